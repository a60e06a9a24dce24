"""Which student a row is: by id or email where both sides have one, and else by a single name."""

import difflib
import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from sbag_core.model.basics.wording import quote

EMAIL = re.compile(r"[^@\s]+@[^@\s]+\.\w+")
_NEAR = 0.75
"""How alike a misspelt name is to the right one."""


class Person(NamedTuple):
    name: str
    ids: dict[str, str]
    """Each under its column's title, since a gradebook has several kinds."""
    emails: list[str]

    def keys(self) -> list[str]:
        return [*self.ids.values(), *self.emails]

    def described(self) -> str:
        key = next((key for key in self.keys() if key != self.name), "")
        return f"{self.name} ({key})" if self.name and key else self.name or key


class Match(NamedTuple):
    student: str | None
    why_not: str = ""
    possible: Sequence[str] = ()
    """If there is no match, the students whom the row could still be."""
    is_one_of_them: bool = False
    """Whether the row is surely one of those, and only its name cannot say which."""


def loosely(text: str) -> str:
    """Return the text without case, accents, the order of a name's words or an id's zeros."""
    if "@" in text:
        return text.casefold()
    text = re.sub(r"^(\d+)\.0$", r"\1", text)  # an id that a spreadsheet took for a number
    bare = re.sub("[\u0300-\u036f'’]", "", unicodedata.normalize("NFKD", text.casefold()))
    words = "".join(c if unicodedata.category(c)[0] in "LMN" else " " for c in bare).split()
    if any(map(str.isdigit, bare)):
        return " ".join(word.lstrip("0") or "0" for word in words)
    return " ".join(sorted(words)) or text


class Directory:
    """The students who have a sheet, each under the name that the marks are printed with."""

    def __init__(self, students: Mapping[str, Person]) -> None:
        self.students = students
        self._exact: dict[str, set[str]] = defaultdict(set)
        self._loose: dict[str, set[str]] = defaultdict(set)
        self._emails: dict[str, set[str]] = defaultdict(set)
        self._ids: dict[str, dict[str, set[str]]] = defaultdict(lambda: defaultdict(set))
        for student, person in students.items():
            for text in (student, person.name, *person.keys()):
                self._exact[text].add(student)
                self._loose[loosely(text)].add(student)
            for email in person.emails:
                self._emails[loosely(email)].add(student)
            for kind, text in person.ids.items():
                self._ids[kind][loosely(text)].add(student)

    def named(self, text: str) -> set[str]:
        """The students who are called this, or who have it as an id or email."""
        return self._exact.get(text) or self._loose.get(loosely(text), set())

    def kind_of(self, ids: Iterable[str]) -> str | None:
        """The roster's column of ids that holds the most of these, if it holds any."""
        keys = set(map(loosely, ids))
        shared = Counter({kind: len(keys & known.keys()) for kind, known in self._ids.items()})
        return next((kind for kind, count in shared.most_common(1) if count), None)

    def with_id(self, kind: str, text: str) -> set[str]:
        return self._ids[kind].get(loosely(text), set())

    def resembling(self, person: Person) -> set[str]:
        """Return the students with one of its ids or emails, all of its name, or the nearest."""
        name = loosely(person.name)
        names = [text for text in self._loose if name and set(name.split()) <= set(text.split())]
        names += difflib.get_close_matches(name[:200], self._loose, 1, _NEAR)
        return {student for text in (*names, *person.keys()) for student in self.named(text)}

    def match_all(self, people: Sequence[Person], by_title: bool = False) -> list[Match]:
        """Return a match for each row of one table.

        A column that shares no id or email with the roster says nothing against a name. With
        `by_title`, one that has the title of the roster's own column does.
        """
        kinds = {}
        for column in dict.fromkeys(column for person in people for column in person.ids):
            kind = self.kind_of(person.ids.get(column, "") for person in people)
            if kind or (by_title and column in self._ids):
                kinds[column] = kind or column
        emails = {loosely(email) for person in people for email in person.emails}
        do_emails_count = by_title or not emails.isdisjoint(self._emails)

        matches, unknown = [], defaultdict[tuple[str | None, str], set[str]](set)
        for name, ids, own_emails in people:
            known = {kinds[column]: text for column, text in ids.items() if column in kinds}
            match = self._match(Person(name, known, own_emails if do_emails_count else []))
            matches.append(match)
            for column, text in (ids or {"": " ".join(own_emails) * (not do_emails_count)}).items():
                if text and not known and column not in kinds:
                    unknown[match.student, column].add(loosely(text))
        # Even ids that the roster lacks show that two rows of one name are two people.
        doubled = {
            student: Match(None, f"Rows with other ids or emails fit {quote(student)}.", [student])
            for (student, _), texts in unknown.items()
            if student and len(texts) > 1
        }
        return [doubled.get(match.student or "", match) for match in matches]

    def _match(self, person: Person) -> Match:
        ids = person.ids.items()
        hits = [self.with_id(kind, text) for kind, text in ids]
        hits += [self._emails.get(loosely(email), set()) for email in person.emails]
        named = self.named(person.name)
        if not any(hits):
            return self._by_name(person, named)
        found = set.intersection(*filter(None, hits))
        for kind, text in ids:
            found -= {s for s in found if kind in self.students[s].ids} - self.with_id(kind, text)
        if not found:
            return Match(None, "Its ids and email are not those of one student.")
        # A mistyped id can be a classmate's.
        if named and not named & found:
            other = quote(min(found))
            return Match(None, f"It has one student's name, and the id or email of {other}.")
        return self._only(found & named or found)

    def _by_name(self, person: Person, named: set[str]) -> Match:
        possible = [s for s, own in self.students.items() if not (person.ids and own.ids)]
        named_possible = named.intersection(possible)
        if named and not named_possible:
            return Match(None, f"Its id is not that of {quote(min(named))}.", possible)
        found = {s for s in named_possible if not (person.emails and self.students[s].emails)}
        if named and not found:
            return Match(None, f"Its email is not that of {quote(min(named))}.", sorted(named))
        return self._only(found) if found else Match(None, "It is not on the roster.", possible)

    def _only(self, found: set[str]) -> Match:
        if len(found) == 1:
            return Match(min(found))
        return Match(None, f"It fits {len(found)} students.", sorted(found), is_one_of_them=True)
