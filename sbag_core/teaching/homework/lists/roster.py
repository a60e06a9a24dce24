"""Reads a roster: who gets a sheet, and the table that the marks go back into."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from sbag_core.files.grids.grid import Grid, Rows, extent
from sbag_core.files.importing.fates import HEADER, USED, settle_doubts
from sbag_core.files.vocabulary import TIME, plain
from sbag_core.model.basics.errors import Refusal, SbagError
from sbag_core.model.basics.wording import big, quote
from sbag_core.teaching.homework.lists.people import EMAIL, Person, loosely
from sbag_core.teaching.homework.lists.table import (
    ClassList,
    find_header,
    first_wide_row,
    named_columns,
    read_rows,
    rejoined,
    tidy,
)

MOST_STUDENTS = 2_000
_COUNT = re.compile(r"totals?:?|\(?\d+ (rows?|students)\)?", re.IGNORECASE)


class Roster(NamedTuple):
    table: ClassList
    people: dict[int, Person]
    """Each student, by the number of their row from 1."""


def is_canvas(table: ClassList) -> bool:
    """Return whether the header is one that Canvas's gradebook imports."""
    start = "|".join(table.header[:3]) + "|"
    return start.startswith(("Student|ID|", "LastName|FirstName|ID|")) and "Section" in table.header


def _is_key(cell: str) -> bool:
    """Return whether the cell is an email, or looks like a student's number."""
    is_id = re.fullmatch(r"[^\W_][\w-]{3,}", cell) and re.search(r"\d{3}", cell)
    return bool(EMAIL.fullmatch(cell) or (is_id and not TIME.match(cell)))


def _single_column(rows: Rows, separator: str) -> bool:
    """Return whether each row is one name, as 'Silva, Ana' is and '7001,Ana' is not."""
    used = {c for cells in rows for c, cell in enumerate(cells) if cell.strip()}
    has_more = any(len(r) > 3 or (len(r) > 1 and re.search(r"[@\d]", "".join(r))) for r in rows)
    return len(used) == 1 or (separator == "," and not has_more)


def _table(rows: Rows, separator: str, chosen: Sequence[str]) -> ClassList:
    top = find_header(rows, chosen)
    if top is None and not chosen and _single_column(rows, separator):
        names = [[rejoined([c for c in cells if c.strip()] or [""], ",")] for cells in rows]
        return ClassList(names, None)
    if top is None:
        # A header in any language has words where the rows below have ids or emails.
        below = ClassList(rows, first_wide_row(rows))
        keys = [c for c in below.columns() if below.mostly(c, _is_key)]
        if keys and not any(_is_key(below.header[c]) for c in keys):
            top = below.top
    table = ClassList(rows, top, separator)
    return table.mended(is_last_free=extent(table.header) == 1)


def _key_columns(table: ClassList) -> list[int]:
    """Return the columns of ids or emails: by their title, or by what they hold, each once."""
    own = [c for c in table.columns() if len(set(table.values(c))) == len(table.values(c))]
    return sorted({*table.titled_ids(), *(c for c in own if table.mostly(c, _is_key))})


def _name_columns(table: ClassList, keys: list[int]) -> list[int]:
    """Return the columns that name the students: by the header, or else by their words."""
    if named := named_columns(table.header):
        if keys or 2 * max(len(table.values(c)) for c in named) >= len(table.lines):
            return named
        raise table.ask(
            "Most rows have no name. Which column has?", "student_column", table.columns()
        )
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
    data: bytes,
    notes: list[str],
    student_column: Sequence[str] = (),
    encoding: str | None = None,
    doubtful_rows: str | None = None,
) -> Roster:
    """Return the students. `student_column` are the titles or numbers of a name's columns."""
    table = _table(*read_rows(data, notes, encoding), student_column)
    keys, fates = _key_columns(table), table.fates
    names = list(map(table.find, student_column)) or _name_columns(table, keys)
    people: dict[int, Person] = {}
    for line in table.lines:
        person, first = table.person(line, names, keys), tidy(next(filter(str.strip, line.cells)))
        if _COUNT.fullmatch(person.name):
            fates.doubts[line.number] = "a total"
        elif person.name and first not in person.name:
            # Beside a name, a '#' or a 'Total' is only a cell.
            fates.doubts.pop(line.number, None)
        is_points = "pointspossible" in map(plain, line.cells)
        if is_points or (is_canvas(table) and not person.described()):
            fates.mark([line.number], HEADER)
        elif not person.described():
            fates.mark([line.number], "no name, id or email")
        elif loosely(person.name) == "student test":
            fates.mark([line.number], "a test student")
        people[line.number] = person._replace(name=person.name or person.described())
    settle_doubts(Grid(table.rows), fates, doubtful_rows)
    people = {row: person for row, person in people.items() if fates[row] == USED}
    _check(people)
    notes += [fates.summary(), *fates.warnings()]
    if table.top is None or not (student_column or named_columns(table.header)):
        how = "There is no header" if table.top is None else f"Row {table.top + 1} is the header"
        notes.append(f"{how}, so the first student is {quote(people[min(people)].described())}.")
    return Roster(table, people)


def _check(people: dict[int, Person]) -> None:
    if not people:
        raise SbagError("The roster names no student.")
    if (count := len(people)) > MOST_STUDENTS:
        raise Refusal(f"The roster has {big(count)} students; the limit is {big(MOST_STUDENTS)}.")
    seen: dict[tuple[str, ...], int] = {}
    for row, person in people.items():
        if (first := seen.setdefault((person.name, *person.keys()), row)) != row:
            raise SbagError(
                f"Rows {first} and {row} both name {quote(person.name)}. Remove one, or add a "
                "column of ids or emails that tells the two apart."
            )


def with_more(roster: Roster, more: Roster, notes: list[str]) -> Roster:
    """Return the roster with a row added for each further student."""
    table, rows, people = roster.table, list(roster.table.rows), dict(roster.people)
    names = {loosely(person.name) for person in people.values()}
    number, first = next(iter(people.items()))
    column = next((c for c, t in enumerate(rows[number - 1]) if t and tidy(t) in first.name), 0)
    for row, person in more.people.items():
        if loosely(person.name) in names and not person.keys():
            notes.append(f"{quote(person.name)} is on the roster already.")
            continue
        own = dict(zip(more.table.header, more.table.rows[row - 1], strict=False))
        rows.append([own.get(title, "") if title else "" for title in table.header])
        rows[-1][column] = rows[-1][column] or person.name
        people[len(rows)] = person
    return Roster(replace(table, rows=rows), people)
