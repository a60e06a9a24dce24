"""Gives each student of a roster a game of their own. A sheet, once made, never changes."""

import hashlib
import hmac
import json
import secrets
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import partial

from sbag_core.model.basics.errors import Refusal, SbagError
from sbag_core.model.basics.wording import quote
from sbag_core.teaching.homework.exercises.built_in import EXERCISE_KINDS, make_exercise
from sbag_core.teaching.homework.exercises.exercise import LIKE, Exercise
from sbag_core.teaching.homework.lists.people import Person
from sbag_core.teaching.homework.lists.roster import Roster, with_more
from sbag_core.teaching.homework.setting.record import Homework, Recipe, Sheet, new_code
from sbag_core.teaching.homework.sheets.kinds import variations_on

_LONGEST_NAME = 100
"""In bytes. File systems allow 255."""
_MOST_DRAWS = 60
_SHORTEST_SAFE_SECRET = 16


def new_secret() -> str:
    return secrets.token_urlsafe(18)


class Setter:
    """Draws each student's game from their name and the secret: the teacher's, or a drawn one."""

    def __init__(
        self, recipe: Recipe, secret: str | None, before: Homework | None, notes: list[str]
    ) -> None:
        self.recipe, kind, like = recipe, recipe.kind, recipe.like
        secret = recipe.drawn if secret is None else secret
        if secret is None or (kind == LIKE and like is None):
            raise SbagError("Give the same secret and game as when these sheets were first made.")
        if not secret.strip():
            raise SbagError("The secret is empty. Leave it out, and SBAG draws a safe one.")
        if len(secret) < _SHORTEST_SAFE_SECRET:
            notes.append(
                "The secret is short enough to guess, and whoever guesses it can make the key. "
                "Leave it out (--secret), and SBAG draws a safe one."
            )
        self._secret = secret.encode(errors="surrogatepass")
        # The usual name of an exercise holds the seed, which would open the answer in the app.
        self._make: Callable[[int], Exercise]
        if like and kind == LIKE:
            name = f"Homework: {like.name}" if like.name else "Homework"
            self._make = partial(variations_on(like, self.recipe.ask), name=name)
        else:
            name = f"Homework: {EXERCISE_KINDS[kind].title.lower()}"
            self._make = partial(make_exercise, kind, name=name)
        if before and not self._made(before):
            raise SbagError(
                "The homework that is there has another kind, secret or parts, and its key would "
                "be lost. Give the same ones, or start a new homework in another folder."
            )

    def draws(self, student: str) -> Iterator[Exercise]:
        """Yield the student's exercise, and then others in case a classmate has it."""
        reasons = []
        for attempt in range(_MOST_DRAWS):
            # Without the secret, neither a name nor another student's sheet leads to the seed.
            message = json.dumps([self.recipe.kind, student, attempt]).encode()
            seed = int.from_bytes(hmac.digest(self._secret, message, "sha256")[:8]) % 10**18
            exercise = self._make(seed)
            reasons.append(exercise.why_not(*self.recipe.ask))
            if not reasons[-1]:
                yield exercise
        if all(reasons):
            raise Refusal(reasons[0])

    def _made(self, homework: Homework) -> bool:
        """Return whether the homework is of this recipe. Its first sheet had the first draw."""
        first = homework.sheets[0]
        if homework.recipe.ask != self.recipe.ask:
            return False
        drawn = next(self.draws(first.student))
        return drawn.game.game_fingerprint == first.exercise.game.game_fingerprint


def _file_names(students: Sequence[str], kind: str, taken: Sequence[str]) -> list[str]:
    """Return paths of letters, digits and hyphens, which differ even where case is ignored."""

    def path(student: str) -> str:
        kept = (c if unicodedata.category(c)[0] in "LMN" else " " for c in student)
        words = "-".join("".join(kept).split())
        return f"sheets/{kind}-{words.encode()[:_LONGEST_NAME].decode(errors='ignore')}"

    uses = Counter(path(student).casefold() for student in students)
    uses.update(name.removesuffix(".html").casefold() for name in taken)
    names = []
    for student in students:
        name = path(student)
        if name.endswith("-") or uses[name.casefold()] > 1:
            name += "_" + hashlib.sha256(student.encode()).hexdigest()[:8]
        names.append(f"{name}.html")
    return names


def _staying(before: Homework, roster: Roster) -> dict[str, int]:
    """Return the roster's row for each student who has a sheet already."""
    rows: dict[str, int] = {}
    matches = before.directory().match_all(list(roster.people.values()), by_title=True)
    claims = Counter(match.student for match in matches)
    for (row, person), match in zip(roster.people.items(), matches, strict=True):
        student = match.student
        # A newcomer's name may differ from a classmate's only in its case or its order.
        if student is None or (claims[student] > 1 and person.name != student):
            continue
        if student in rows:
            raise SbagError(
                f"Rows {rows[student]} and {row} both fit the sheet of {quote(student)}. Add "
                "something to the newcomer's name."
            )
        rows[student] = row
    return rows


def _distinct_names(people: Sequence[Person], taken: Sequence[str]) -> list[str]:
    """Return each name, with an id or email added where two students share it."""
    uses = Counter([*(person.name for person in people), *taken])
    names = [person.described() if uses[person.name] > 1 else person.name for person in people]
    for name, count in Counter([*names, *taken]).items():
        if count > 1:
            raise SbagError(f"Two students are called {quote(name)}. Give each an id of their own.")
    return names


def joined_roster(before: Homework, roster: Roster, notes: list[str]) -> Roster:
    """Return the class as it is now. A roster with none of the earlier students adds to them."""
    return roster if _staying(before, roster) else with_more(before.roster(), roster, notes)


def assign(roster: Roster, setter: Setter, before: Homework | None) -> Iterator[Sheet]:
    """Yield the sheets of `before`, whether or not their students stay, and then the newcomers'."""
    old = before.sheets if before else []
    rows = _staying(before, roster) if before else {}
    joining = {row: person for row, person in roster.people.items() if row not in rows.values()}
    students = _distinct_names(list(joining.values()), [sheet.student for sheet in old])
    files = _file_names(students, setter.recipe.kind, [sheet.file for sheet in old])
    games, codes = {s.exercise.game.game_fingerprint for s in old}, {s.code for s in old}

    for sheet in old:
        row = rows.get(sheet.student)
        person = sheet.person if row is None else _updated(sheet.person, roster.people[row])
        codes.add(code := sheet.code or new_code(sheet.exercise.game, codes))
        yield sheet._replace(row=row, person=person, code=code)
    for (row, person), student, file in zip(joining.items(), students, files, strict=True):
        new = (own for own in setter.draws(student) if own.game.game_fingerprint not in games)
        if (exercise := next(new, None)) is None:
            raise Refusal(
                f"This game has too few round variations: they ran out after {len(games)} sheets. "
                "Set it for each section of the class apart, or choose another game."
            )
        games.add(exercise.game.game_fingerprint)
        codes.add(code := new_code(exercise.game, codes))
        yield Sheet(student, person, file, code, exercise, row)


def _updated(old: Person, new: Person) -> Person:
    """Return the new name with all ids and emails, so that a roster of bare names forgets none."""
    return Person(new.name, old.ids | new.ids, list(dict.fromkeys(new.emails + old.emails)))
