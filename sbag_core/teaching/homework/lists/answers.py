"""Reads a form's or a quiz's export: who answered, when, and the columns that hold the answers."""

import html
import re
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from itertools import pairwise
from typing import NamedTuple

from sbag_core.files.grids.grid import Rows, extent
from sbag_core.files.vocabulary import plain
from sbag_core.model.basics.errors import SbagError
from sbag_core.model.basics.wording import joined, quote, some
from sbag_core.model.grammar import mentions, split_terms
from sbag_core.model.strategy import Names
from sbag_core.teaching.homework.lists.attempts import When, is_later, read_order
from sbag_core.teaching.homework.lists.people import EMAIL, Directory, Person
from sbag_core.teaching.homework.lists.table import (
    ClassList,
    find_header,
    first_wide_row,
    named_columns,
    read_rows,
    rejoined,
    tidy,
)

CODE = re.compile(r"(?:\b(?:sheet|code):?\s*)*\(?\bSB[-–\s]?(\d{5,9})\b\)?[:.]?", re.IGNORECASE)
"""A sheet's code where a student quotes it. The group is its digits."""
LONGEST_ANSWER = 1000
_NOBODY = Directory({})
_ANSWER = re.compile(r".*strateg.*|(your)?answers?|solution|onlinetext|response1?")
_BREAK = re.compile(r"</?(p|div|br|li|ul|ol|pre|h\d|t[rdh]|table|tbody|thead)(\s[^<>]*)?/?>")
# What is struck out, raised or lowered keeps its tags, and so cannot be read.
_STYLE = re.compile(r"</?(span|b|i|u|em|strong|code|font)(?![^<>]*line-through)(\s[^<>]*)?>")
_SHORTEST_ID = 4
"""A column with no known title holds ids only if they are too long to be scores or attempts."""


class Answer(NamedTuple):
    row: int
    """Its number in the file, from 1."""
    person: Person
    texts: dict[str, str]
    """What was typed for each part."""
    codes: tuple[str, ...] = ()
    """The digits of the sheets' codes in the row's other cells."""
    when: When = When()


def plain_answer(cell: str) -> str:
    """Return a cell without an editor's HTML. It is empty if it holds no answer, as a dash does."""
    text = _STYLE.sub("", _BREAK.sub("\n", cell))
    text = re.sub(r"&#?\w+;", lambda entity: html.unescape(entity[0]), text)
    text = "\n".join(filter(None, (" ".join(line.split()) for line in text.splitlines())))
    return "" if text in ("-", "–", "—") else text


def latest(attempts: Sequence[Answer]) -> list[Answer]:
    """Return one person's latest attempt, or several if their order is not certain."""
    last = [a for a in attempts if not any(is_later(b.when, a.when) for b in attempts)]
    return last or list(attempts)


def is_student(known: Directory, cell: str) -> bool:
    """Return whether the cell names a student, once it is tidied as every row's name is."""
    return bool(known.named(tidy(cell)))


def read_table(
    rows: Rows, separator: str, titles: Sequence[str], is_data: Callable[[str], bool]
) -> ClassList:
    """Return the table. With no known title, its header is its first wide row, if not data."""
    top = find_header(rows, titles, narrowest=2)
    if top is None:
        first = first_wide_row(rows)
        top = None if any(map(is_data, rows[first])) else first
    table = ClassList(rows, top, separator, verbatim=True)
    return table.mended(bool(_ANSWER.fullmatch(plain(table.header[extent(table.header) - 1]))))


def _name_columns(table: ClassList, known: Directory) -> list[int]:
    """Return the columns of names: by the header, or else those with the most known names."""
    if named := named_columns(table.header):
        return named
    columns = table.columns()
    choices = [[c] for c in columns]
    choices += map(list, pairwise(columns))

    def count(choice: list[int]) -> int:
        people = (table.person(line, choice, ()) for line in table.lines)
        return sum(bool(known.named(p.name)) for p in people if not _is_small_number(p.name))

    best = max(choices, key=count, default=[])
    if count(best) or table.titled_ids() or known is _NOBODY:
        return best if count(best) else []
    raise table.ask("Which column says whose answer a row is?", "student_column", columns)


def _is_small_number(text: str) -> bool:
    return text.isdigit() and len(text) < _SHORTEST_ID


def _holds_keys(table: ClassList, column: int, names: list[int], known: Directory) -> bool:
    """Return whether a column holds ids or emails, and not a form's or a section's numbers."""
    values, is_titled = table.values(column), column in table.titled_ids()
    are_small = all(map(_is_small_number, values))
    could_be_numbering = plain(table.header[column]) == "id" and are_small and column not in names
    if table.mostly(column, EMAIL.fullmatch) or (is_titled and not (could_be_numbering and names)):
        return True
    kind = known.kind_of(text for text in values if is_titled or len(text) >= _SHORTEST_ID)
    if kind is None or not table.mostly(column, re.compile(r"\d").search):
        return False
    pairs = [
        (known.with_id(kind, line.cells[column]), known.named(table.person(line, names, ()).name))
        for line in table.lines
    ]
    if is_titled:
        return all(holders & named for holders, named in pairs if holders)
    return sum(1 if holders & named else -1 for holders, named in pairs if holders and named) >= 0


def who_columns(
    table: ClassList, known: Directory, student_column: Sequence[str] = ()
) -> tuple[list[int], list[int]]:
    """Return the columns of names, and those of ids or emails. With `student_column`, only it."""
    names = list(map(table.find, student_column)) or _name_columns(table, known)
    columns = names if student_column else table.columns()
    return names, [c for c in columns if _holds_keys(table, c, names, known)]


def _is_answer(words: Names, cell: str) -> bool:
    """Return whether the cell has one of the words, or reads as a mix. 'None' may be anything."""
    text = CODE.sub("", plain_answer(cell))[:LONGEST_ANSWER]
    try:
        return mentions(words, text) or any(names for names, _ in split_terms(words, text))
    except SbagError:
        return False


def _answer_column(table: ClassList, free: list[int], part: str, words: Names | None) -> int:
    """Return the column with the part's name, or else the only one that could hold it.

    Without `words`, there are several parts, and only a title can tell them apart.
    """
    candidates = [c for c in free if table.header[c].casefold() == part]
    if not candidates and words is None:
        candidates = [c for c in free if mentions([part], table.header[c])]
    elif not candidates and words:
        holding = [c for c in free if any(_is_answer(words, t) for t in set(table.values(c)))]
        titled = [c for c in free if _ANSWER.fullmatch(plain(table.header[c]))]
        filled = [c for c in titled if any(map(plain_answer, table.values(c)))]
        candidates = sorted({*holding, *filled}) or titled
    if len(candidates) == 1:
        return candidates[0]
    if not (others := candidates or [c for c in table.columns() if c in free]):
        raise SbagError(f"The answers need a column for the student, and one called {quote(part)}.")
    question = f"Which column holds the answers to {quote(part)}?"
    raise table.ask(question, "answer_column", others, f"{part}=" * (words is None))


def _lettered(table: ClassList, letters: Mapping[str, str]) -> dict[str, int]:
    """Return each part's column, if each has one under its letter on the sheet, such as (b)."""
    titles = [f"({title})".casefold() for title in table.header]
    found = {part: [c for c, t in enumerate(titles) if own in t] for part, own in letters.items()}
    is_clear = all(len(columns) == 1 for columns in found.values())
    return {part: columns[0] for part, columns in found.items() if is_clear}


def read_answers(
    data: bytes,
    notes: list[str],
    words: Names,
    parts: Sequence[str] = ("strategy",),
    known: Directory = _NOBODY,
    student_column: Sequence[str] = (),
    answer_column: Sequence[str] = (),
    encoding: str | None = None,
    letters: Mapping[str, str] | None = None,
) -> list[Answer]:
    """Return the rows that hold an answer, and note the fate of the others. It needs no roster.

    `words` are the names that an answer would use. Each `answer_column` is a title or a number,
    after 'part=' if there are several parts.
    """
    chosen: dict[str, str] = {}
    for spec in answer_column:
        part, equals, rest = spec.partition("=")
        if not (equals and part in parts) and len(parts) > 1:
            raise SbagError(f"Say which of {some(parts)} it holds, as in {parts[0]}={spec}.")
        chosen |= {part: rest} if equals and part in parts else {parts[0]: spec}
    rows, separator = read_rows(data, notes, encoding)
    is_data = partial(is_student, known)
    if known is _NOBODY:
        is_data = partial(_is_answer, words)
        if any(map(is_data, rows[first_wide_row(rows)][:1])):
            # A list of bare answers, whose commas are their own.
            rows = [[rejoined(cells or [""], separator)] for cells in rows]
    table = read_table(rows, separator, [*student_column, *chosen.values(), *parts], is_data)
    names, keys = who_columns(table, known, student_column)
    columns = {part: table.find(spec) for part, spec in chosen.items()}
    # A title such as 'The value of your strategy' names two parts, so exact titles go first.
    titles = [title.casefold() for title in table.header]
    if letters and parts[1:] and not columns and not set(parts) <= set(titles):
        columns = _lettered(table, {part: letters[part] for part in parts})
    for part in sorted(parts, key=lambda part: part not in titles):
        if part not in columns:
            free = [c for c in range(len(titles)) if c not in (*names, *keys, *columns.values())]
            columns[part] = _answer_column(table, free, part, None if parts[1:] else words)

    lines = [
        row for row in table.lines if any(plain_answer(row.cells[c]) for c in columns.values())
    ]
    table.fates.mark(sorted({n for n, _ in table.lines} - {n for n, _ in lines}), "no answer")
    where = joined([table.name(columns[part]) for part in parts])
    who = [table.name(c) for c in dict.fromkeys(names + keys)]
    how = f"Students are found by {joined(who)}" if who else "With no names, each row is a player"
    notes += [f"The answers are in {where}. {how}.", table.fates.summary(), *table.fates.warnings()]
    answers = []
    for line, when in zip(lines, read_order(table.header, lines), strict=True):
        others = (text for c, text in enumerate(line.cells) if c not in (*columns.values(), *keys))
        texts = {part: plain_answer(line.cells[columns[part]]) for part in parts}
        codes = tuple(CODE.findall(" ".join(others)))
        answers.append(Answer(line.number, table.person(line, names, keys), texts, codes, when))
    return answers
