"""Reads a table of answers: who gave each, when, and the column that holds the strategies."""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from sbag_core.files.grids.grid import Rows, extent
from sbag_core.files.vocabulary import plain
from sbag_core.model.basics.errors import SbagError
from sbag_core.model.basics.wording import joined
from sbag_core.model.strategy import Names
from sbag_core.teaching.homework import lists
from sbag_core.teaching.homework.attempts import When, read_order
from sbag_core.teaching.homework.lists import ClassList
from sbag_core.teaching.homework.people import Directory, Person
from sbag_core.teaching.homework.record import CODE, Homework
from sbag_core.teaching.homework.typed import names_a_medium, plain_answer, read_written

_ANSWER = re.compile(r".*strateg.*|(your)?answers?|solution|onlinetext|response1?")
_SHORTEST_ID = 4
"""A column with no known title holds ids only if they are too long to be scores or attempts."""


class Answer(NamedTuple):
    row: int
    """Its number in the file, from 1."""
    person: Person
    text: str
    codes: tuple[str, ...] = ()
    """The sheets' codes in the row's other cells."""
    when: When = When()


def _is_strategy(media: Names, cell: str) -> bool:
    """Whether the cell names a medium, or reads as a mix. A lone 'None' may be anything."""
    text = CODE.sub("", plain_answer(cell))
    try:
        return names_a_medium(media, text) or any(read_written(media, 1, text).weights)
    except SbagError:
        return False


def _table(rows: Rows, separator: str, chosen: Sequence[str], known: Directory) -> ClassList:
    def is_header(cells: list[str]) -> bool:
        has_titles = lists.named_columns(cells) and extent(cells) > 1
        return bool(has_titles) or lists.holds_title(cells, chosen)

    top = lists.find_header(rows, is_header)
    if top is None:
        first = lists.first_wide_row(rows)
        names_somebody = any(known.named(lists.tidy(cell)) for cell in rows[first])
        top = None if names_somebody else first
    table = ClassList(rows, top, separator)
    last = extent(table.header) - 1
    for number in table.overflowing():
        if not _ANSWER.fullmatch(plain(table.header[last])):
            raise SbagError(
                f"Row {number} has more cells than the header. Put quotes around any name or "
                "strategy that holds the separator."
            )
        cells = rows[number - 1]
        rows[number - 1] = [*cells[:last], lists.rejoined(cells[last:], separator)]
    return ClassList(rows, top, separator)


def _name_columns(table: ClassList, known: Directory) -> list[int]:
    """By the header, or else the column, or the two neighbours, with the most known names."""
    if named := lists.named_columns(table.header):
        return named
    columns = table.columns()
    choices = [[c] for c in columns]
    choices += map(list, pairwise(columns))

    def count(choice: list[int]) -> int:
        people = (table.person(line, choice, ()) for line in table.lines)
        return sum(bool(known.named(p.name)) for p in people if not _is_small_number(p.name))

    best = max(choices, key=count, default=[])
    if count(best) or table.titled_ids():
        return best if count(best) else []
    raise table.ask("Which column says whose answer a row is?", "student_column", columns)


def _is_small_number(text: str) -> bool:
    return text.isdigit() and len(text) < _SHORTEST_ID


def _id_columns(table: ClassList, names: list[int], known: Directory) -> list[int]:
    def is_own_numbering(column: int) -> bool:
        """Forms number their responses under 'ID'. Those are ids only if the names agree."""
        if plain(table.header[column]) != "id" or column in names or not names:
            return False
        if not all(map(_is_small_number, table.values(column))):
            return False
        kind = known.kind_of(table.values(column))
        pairs = [
            (known.with_id(kind, line.cells[column]), table.person(line, names, ()).name)
            for line in table.lines
            if kind
        ]
        agree = [bool(holders & known.named(name)) for holders, name in pairs if holders]
        return not (agree and all(agree))

    def holds_ids(column: int) -> bool:
        kind = known.kind_of(text for text in table.values(column) if len(text) >= _SHORTEST_ID)
        return kind is not None and table.mostly(column, lambda text: re.search(r"\d", text))

    titled = table.titled_ids()
    untitled = [c for c in table.columns() if c not in titled and holds_ids(c)]
    return [c for c in titled if not is_own_numbering(c)] + untitled


def _answer_column(table: ClassList, taken: list[int], media: Names) -> int:
    """The one called 'strategy', or else the only one that holds strategies."""
    free = [c for c in range(len(table.header)) if c not in taken]
    exact = [c for c in free if table.header[c].casefold() == "strategy"]
    holding = [c for c in free if any(_is_strategy(media, text) for text in set(table.values(c)))]
    titled = [c for c in free if _ANSWER.fullmatch(plain(table.header[c]))]
    filled = [c for c in titled if any(map(plain_answer, table.values(c)))]
    candidates = exact or sorted({*holding, *filled}) or titled
    if len(candidates) == 1:
        return candidates[0]
    if candidates:
        raise table.ask("Several columns could hold the answers.", "answer_column", candidates)
    if not (others := [c for c in table.columns() if c in free]):
        raise SbagError("The answers need a column for the student, and one for the strategy.")
    raise table.ask("No column seems to hold strategies.", "answer_column", others)


def read_answers(
    data: bytes,
    homework: Homework,
    notes: list[str],
    student_column: Sequence[str] = (),
    answer_column: str | None = None,
    encoding: str | None = None,
) -> list[Answer]:
    """The rows that hold an answer. With `student_column`, no other column says who a row is."""
    known = homework.directory()
    chosen = [*student_column, *filter(None, [answer_column])]
    table = _table(*lists.read_rows(data, notes, encoding), chosen, known)
    names = list(map(table.find, student_column)) or _name_columns(table, known)
    keys = sorted({*_id_columns(table, names, known), *table.email_columns()})
    if student_column:
        keys = [c for c in keys if c in names]
    media = homework.sheets[0].market.media_names
    column = table.find(answer_column) if answer_column else None
    if column is None:
        column = _answer_column(table, names + keys, media)
    who = joined([table.name(c) for c in dict.fromkeys(names + keys)])
    notes.append(f"The answers are in {table.name(column)}. Students are found by {who}.")

    lines = [line for line in table.lines if plain_answer(line.cells[column])]
    answers = []
    for line, when in zip(lines, read_order(table.header, lines), strict=True):
        others = " ".join(cell for c, cell in enumerate(line.cells) if c not in (column, *keys))
        text, person = plain_answer(line.cells[column]), table.person(line, names, keys)
        answers.append(Answer(line.number, person, text, tuple(CODE.findall(others)), when))
    return answers
