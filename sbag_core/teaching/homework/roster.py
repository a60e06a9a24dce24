"""Reads a roster: who gets a sheet, and the table that the marks go back into."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from sbag_core.files.grids.grid import Rows, extent
from sbag_core.files.vocabulary import TIME, plain
from sbag_core.model.basics.errors import Refusal, SbagError
from sbag_core.model.basics.wording import big, quote
from sbag_core.teaching.homework import lists
from sbag_core.teaching.homework.lists import ClassList
from sbag_core.teaching.homework.people import EMAIL, Person, loosely

MOST_STUDENTS = 2_000


class Roster(NamedTuple):
    table: ClassList
    people: dict[int, Person]
    """Each student, by the number of their row from 1."""
    name_column: int = 0


def is_canvas(table: ClassList) -> bool:
    """Canvas's gradebook has the student's name, an ID and a Section."""
    words = set(map(plain, table.header))
    return words >= {"id", "section"} and not words.isdisjoint(("student", "lastname"))


def _is_key(cell: str) -> bool:
    """An email, or what looks like a student's number."""
    is_id = re.fullmatch(r"[^\W_][\w-]{3,}", cell) and re.search(r"\d{3}", cell)
    return bool(EMAIL.fullmatch(cell) or (is_id and not TIME.match(cell)))


def _single_column(rows: Rows, separator: str) -> bool:
    """'Silva, Ana' is one name, but 'Ana,ana@example.org' is not."""
    used = {c for cells in rows for c, cell in enumerate(cells) if cell.strip()}
    has_more = any(re.search(r"[@\d]", cell) or len(r) > 3 for r in rows for cell in r[1:])
    return len(used) == 1 or (separator == "," and not has_more)


def _table(rows: Rows, separator: str, chosen: Sequence[str]) -> ClassList:
    top = lists.find_header(rows, lambda cells: lists.holds_title(cells, chosen))
    if top is None:
        top = lists.find_header(rows, lists.named_columns)
    if top is None and not chosen and _single_column(rows, separator):
        names = [[lists.rejoined([c for c in cells if c.strip()] or [""], ",")] for cells in rows]
        return ClassList(names, None)
    if top is None:
        # A header in any language has words where the rows below have ids or emails.
        first = lists.first_wide_row(rows)
        below = ClassList(rows, first)
        keys = [c for c in below.columns() if below.mostly(c, _is_key)]
        if keys and not any(_is_key(below.header[c]) for c in keys):
            top = first
    table = ClassList(rows, top, separator)
    for number in table.overflowing():
        if extent(table.header) > 1:
            raise SbagError(
                f"Row {number} has more cells than the header. Put quotes around any name that "
                "holds the separator."
            )
        rows[number - 1] = [lists.rejoined(rows[number - 1], separator)]
    return ClassList(rows, top, separator)


def _key_columns(table: ClassList) -> list[int]:
    """Columns of ids or emails: by their title, or by what they hold, each only once."""
    own = [c for c in table.columns() if len(set(table.values(c))) == len(table.values(c))]
    return sorted({*table.titled_ids(), *(c for c in own if table.mostly(c, _is_key))})


def _name_columns(table: ClassList, keys: list[int]) -> list[int]:
    """By the header, or else the one or two columns of words that mostly differ."""
    if named := lists.named_columns(table.header):
        return named
    if len(table.columns()) <= 1:
        return table.columns()
    worded = [
        c
        for c in table.columns()
        if not table.mostly(c, re.compile(r"[\d@]").search)
        and 2 * len(set(table.values(c))) > len(table.values(c))
    ]
    if keys and len(worded) <= 2:
        return worded or keys[:1]
    raise table.ask("Which column names the students?", "student_column", table.columns())


def read_roster(
    data: bytes, notes: list[str], student_column: Sequence[str] = (), encoding: str | None = None
) -> Roster:
    """`student_column` are the titles or numbers of the columns that make up a name."""
    table = _table(*lists.read_rows(data, notes, encoding), student_column)
    keys = _key_columns(table)
    names = list(map(table.find, student_column)) or _name_columns(table, keys)
    people: dict[int, Person] = {}
    seen: dict[tuple[str, ...], int] = {}
    for line in table.lines:
        person = table.person(line, names, keys)
        if is_canvas(table) and not person.described():
            # The row that says which grades are posted by hand.
            continue
        if not person.name or lists.is_filler(person.name):
            notes.append(f"Row {line.number} names no student, and is left out.")
        elif is_canvas(table) and loosely(person.name) == "student test":
            notes.append(f"Row {line.number} is Canvas's test student, and is left out.")
        elif (first := seen.setdefault((person.name, *person.keys()), line.number)) != line.number:
            raise SbagError(
                f"Rows {first} and {line.number} both name {quote(person.name)}. Remove one, or "
                "add a column of ids or emails that tells the two apart."
            )
        else:
            people[line.number] = person
    if not people:
        raise SbagError("The roster names no student.")
    if len(people) > MOST_STUDENTS:
        raise Refusal(
            f"The roster has {big(len(people))} students; the limit is {big(MOST_STUDENTS)}."
        )
    if table.top is None or not (student_column or lists.named_columns(table.header)):
        how = "There is no header" if table.top is None else f"Row {table.top + 1} is the header"
        notes.append(f"{how}, so the first student is {quote(people[min(people)].described())}.")
    return Roster(table, people, names[0])


def with_more(roster: Roster, more: Roster, notes: list[str]) -> Roster:
    """The roster with a row added for each further student, which holds only their name."""
    rows, people = list(roster.table.rows), dict(roster.people)
    names = {loosely(person.name) for person in people.values()}
    for person in more.people.values():
        if loosely(person.name) in names:
            notes.append(f"{quote(person.name)} is on the roster already.")
            continue
        rows.append([""] * roster.name_column + [person.name])
        people[len(rows)] = person
    return roster._replace(table=replace(roster.table, rows=rows), people=people)
