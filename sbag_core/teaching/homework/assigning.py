"""Gives each student of a roster a market of their own. A sheet, once made, never changes."""

import hashlib
import hmac
import json
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial

from sbag_core.model.basics.errors import Refusal, SbagError
from sbag_core.model.basics.wording import quote
from sbag_core.model.market.instance import Instance
from sbag_core.teaching.exercises import LIKE, Exercise, exact_optimum, find_kind, make_exercise
from sbag_core.teaching.homework.people import Person
from sbag_core.teaching.homework.record import Homework, Sheet, new_code
from sbag_core.teaching.homework.roster import Roster
from sbag_core.teaching.homework.variations import Variations

_LONGEST_NAME = 100
"""In bytes. File systems allow 255."""
_MOST_DRAWS = 60


class Setter:
    """Draws markets of a kind, or like a given market, from a secret and a student's name."""

    def __init__(self, kind: str | Instance, secret: str) -> None:
        if not secret.strip():
            raise SbagError("The secret is empty. Choose words that no student can guess.")
        self._secret = secret.encode(errors="surrogatepass")
        self._make: Callable[[int], Exercise]
        if isinstance(kind, Instance):
            self.kind, self._title = LIKE, f"Homework: {kind.name}" if kind.name else "Homework"
            self._make = Variations(kind).make
        else:
            self.kind, self._title = kind, f"Homework: {find_kind(kind).title.lower()}"
            self._make = partial(make_exercise, kind)

    def draws(self, student: str) -> Iterator[Exercise]:
        """The student's market, and then others in case a classmate has it."""
        for attempt in range(_MOST_DRAWS):
            # Without the secret, neither a name nor another student's sheet leads to the seed.
            message = json.dumps([self.kind, student, attempt]).encode()
            seed = int.from_bytes(hmac.digest(self._secret, message, "sha256")[:8]) % 10**18
            exercise = self._make(seed)
            # The exercise's own name holds the seed, which would open the answer in the app.
            yield exercise._replace(market=replace(exercise.market, name=self._title))
        raise Refusal("This market has too few round variations for so many students.")

    def made(self, homework: Homework) -> bool:
        """Whether the homework is of this kind and secret. Its first sheet had the first draw."""
        first = homework.sheets[0]
        drawn = next(self.draws(first.student)).market
        return drawn.game_fingerprint == first.market.game_fingerprint


def _file_names(students: Sequence[str], kind: str, taken: Sequence[str]) -> list[str]:
    """Only letters, digits and hyphens, and distinct even where case is ignored."""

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
    """The roster's row for each student who has a sheet already."""
    rows: dict[str, int] = {}
    matches = before.directory().match_all(list(roster.people.values()))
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
    """Each name, with an id or email added where two students share it."""
    uses = Counter([*(person.name for person in people), *taken])
    names = [person.described() if uses[person.name] > 1 else person.name for person in people]
    for name, count in Counter([*names, *taken]).items():
        if count > 1:
            raise SbagError(f"Two students are called {quote(name)}. Give each an id of their own.")
    return names


def assign(
    roster: Roster, setter: Setter, before: Homework | None = None
) -> Iterator[tuple[Sheet, Exercise]]:
    """The sheets of `before`, whether or not their students stay, and then the newcomers'."""
    old = before.sheets if before else []
    if before and not setter.made(before):
        raise SbagError(
            "The homework that is there has another kind or secret, and its key would be lost. "
            "Give the same ones, or start a new homework in another folder."
        )
    rows = _staying(before, roster) if before else {}
    joining = {row: person for row, person in roster.people.items() if row not in rows.values()}
    students = _distinct_names(list(joining.values()), [sheet.student for sheet in old])
    files = _file_names(students, setter.kind, [sheet.file for sheet in old])
    markets, codes = {s.market.game_fingerprint for s in old}, {s.code for s in old}

    for sheet in old:
        row = rows.get(sheet.student)
        person = sheet.person if row is None else _updated(sheet.person, roster.people[row])
        codes.add(code := sheet.code or new_code(sheet.market, codes))
        exercise = Exercise(setter.kind, sheet.market, exact_optimum(sheet.market))
        yield sheet._replace(row=row, person=person, code=code), exercise
    for (row, person), student, file in zip(joining.items(), students, files, strict=True):
        exercise = next(
            e for e in setter.draws(student) if e.market.game_fingerprint not in markets
        )
        markets.add(exercise.market.game_fingerprint)
        codes.add(code := new_code(exercise.market, codes))
        yield Sheet(student, person, file, code, exercise.market, row), exercise


def _updated(old: Person, new: Person) -> Person:
    """A roster of bare names must not make the folder forget the ids."""
    return Person(new.name, old.ids | new.ids, list(dict.fromkeys(new.emails + old.emails)))
