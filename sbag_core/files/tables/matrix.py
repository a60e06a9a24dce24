"""Tables with one node a row and one a column: matrices, and surveys."""

import re
from collections import Counter
from fractions import Fraction

import numpy as np

from sbag_core.files import limits
from sbag_core.files.escape import read_cell
from sbag_core.files.grids.grid import Cells
from sbag_core.files.importing.asking import rows_are_media
from sbag_core.files.importing.draft import Draft
from sbag_core.files.tables import values
from sbag_core.files.tables.one_cell import split_cells
from sbag_core.files.tables.questions import Question
from sbag_core.files.tables.table import DataTable
from sbag_core.files.tables.ticks import chosen_ticks, decide_ticks
from sbag_core.files.vocabulary import ID, is_blank, plain, role_of, tick
from sbag_core.model.basics.errors import SbagError
from sbag_core.model.basics.numbers import Column, Flags, Ints, read_small_number
from sbag_core.model.basics.wording import counted, quote, some
from sbag_core.model.market.instance import Customer, EdgeTable, Medium

_NO_MEDIUM = re.compile(
    r"(none of (the above|these|them)|no answer|prefer not to (say|answer)"
    r"|(i )?do(n.t| not) (know|use any.*))\.?",
    re.IGNORECASE,
)
# Qualtrics writes a status in words or as a code. The words can be translated; the channel never.
_STATUS_WORDS = re.compile(r"(offline )?survey (preview|test)( spam)?|(imported )?spam")
_STATUS_CODES = re.compile(rf"{_STATUS_WORDS.pattern}|1|2|8|9|12|17")


def drop_previews(table: DataTable) -> None:
    """Leave out the responses that Qualtrics marks as a preview, a test or spam."""
    words = {word: c for c in table.used for word in table.words_over(c)}
    # In any other survey, a status of 1 can mean anything.
    is_qualtrics = table.header.codes or words.keys() >= {"startdate", "responseid"}
    status = _STATUS_CODES if is_qualtrics else _STATUS_WORDS
    marks = {
        "status": status,
        "responsetype": status,
        "distributionchannel": re.compile("preview|test"),
    }
    marked = np.zeros(len(table.rows), dtype=bool)
    for word in marks.keys() & words.keys():
        marked |= table.columns[words[word]].cells.distinct(str.lower).where(marks[word].fullmatch)
    if marked.any():
        table.cautions.append(
            f"Left out {counted(int(marked.sum()), 'response')} marked as a preview, a test or "
            f"spam, first row {table.rows[marked][0]:,}."
        )
        table.keep_rows(~marked)


def stated_side(table: DataTable, names: int | None, size: int | None) -> str | None:
    """'media' or 'customers', if the user or the table says which its rows are."""
    if table.options.rows:
        return table.options.rows
    corner = "" if names is None else table.headers[names]
    role = role_of(re.split(r"[\\/]", corner)[0])
    if role == "medium":
        return "media"
    if names is None:
        return "customers" if table.header.present else None
    is_id = ID.fullmatch(plain(corner)) or names == table.index or table.columns[names].is_times
    said = table.options.ticks is not None or table.options.customer_column
    return "customers" if role == "customer" or is_id or said or size is not None else None


def read(
    table: DataTable, question: Question, names: int | None, size: int | None, is_survey: bool
) -> Draft:
    """`names` is the column that names the rows, and `size` that of their sizes, if any."""
    table.roles = dict.fromkeys(question.options, "ticks")
    if size is not None:
        table.roles[size] = "size"
    if question.kind == "cell":
        ticked = _options_in_cells(table, min(question.options))
    else:
        ticked = _options_in_columns(table, question, is_survey)
    side = "customers" if is_survey else stated_side(table, names, size)
    by_media = rows_are_media(len(table.rows), len(ticked), side)
    if names is not None:
        table.roles[names] = "medium" if by_media else "customer"
    if not by_media and table.options.columns is None:
        ticked = _without_non_media(table, ticked)
    across, down = list(ticked), _row_names(table, names, is_survey)
    column_of, row_of = np.nonzero(np.array(list(ticked.values())).reshape(len(across), len(down)))
    p = Column.unknown(len(row_of))
    if question.kind != "cell":
        columns = {_option_name(question, c): c for c in question.options}
        p = _cells_as_p(table, [columns[name] for name in across], column_of, row_of)

    if by_media:
        table.notes.append(f"Each column is a customer; the media are {some(down)}.")
        media, customers, ends = down, list(map(Customer, across)), (row_of, column_of)
    else:
        table.notes.append(f"Each row is a customer; the media are {some(across)}.")
        kept = np.unique(row_of) if is_survey else np.arange(len(down))
        if len(kept) < len(down):
            silent = counted(len(down) - len(kept), "respondent")
            table.cautions.append(f"Dropped {silent} who ticked none.")
        sizes = _sizes(table, size)
        media, customers = across, [Customer(down[row], sizes[row]) for row in kept.tolist()]
        ends = column_of, np.searchsorted(kept, row_of)
    edges = EdgeTable(*ends, p, Column.unknown(len(row_of)))
    kind = "a survey" if is_survey else "a matrix"
    draft = Draft(kind, list(map(Medium, media)), customers, edges, rows=table.rows[row_of])
    draft.keep_edges(np.argsort(edges.medium, kind="stable"))
    return draft


def _option_name(question: Question, column: int) -> str:
    return read_cell(question.options[column]) or f"column {column + 1}"


def _options_in_columns(table: DataTable, question: Question, is_survey: bool) -> dict[str, Flags]:
    """For each option, whether each row ticked it; shape (rows,)."""
    columns = list(question.options)
    if is_survey and table.options.columns is None:
        if empty := [question.options[c] for c in columns if not table.columns[c].answers]:
            table.cautions.append(f"Left out, as all is blank there: {some(empty)}.")
        columns = [c for c in columns if table.columns[c].answers]
        if not columns:
            raise SbagError("Nobody answered this question.")
    names = [_option_name(question, c) for c in columns]
    if repeated := [name for name, uses in Counter(names).items() if uses > 1]:
        raise SbagError(f"More than one column is called {some(repeated)}.")
    if table.options.ticks is None and any(table.columns[c].has_fractions for c in columns):
        _require_numbers(table, columns)
    ticks = decide_ticks(table, [table.columns[c] for c in columns], question.kind == "grouped")
    return {
        name: table.columns[c].cells.where(ticks.__contains__)
        for name, c in zip(names, columns, strict=True)
    }


def _require_numbers(table: DataTable, columns: list[int]) -> None:
    """Among decimals a word is a slip, and not an answer to ask about."""
    for c in columns:
        cells = table.columns[c].cells
        if len(words := np.flatnonzero(cells.where(lambda text: tick(text) is None))):
            raise SbagError(
                f"Row {table.rows[words[0]]:,}, {table.name(c)}: "
                f"{quote(cells.texts[cells.codes[words[0]]])} is neither a number nor a tick. "
                "Correct it, or say which answers count as an edge (--ticks)."
            )


def _options_in_cells(table: DataTable, column: int) -> dict[str, Flags]:
    """For each option, in order of first mention, whether each row lists it; shape (rows,)."""
    cells = table.columns[column].cells
    listed = split_cells(table.columns[column].answers, table.options)
    holders: dict[str, list[int]] = {}
    for code, text in enumerate(cells.texts):
        for option in listed.get(text, ()):
            if not is_blank(option):
                holders.setdefault(read_cell(option), []).append(code)
    if table.options.ticks is not None:
        wanted = chosen_ticks(table, holders)
        holders = {option: codes for option, codes in holders.items() if option in wanted}
    if not holders:
        raise SbagError(f"Nobody answered {table.name(column)}.")
    limits.check(len(holders) * len(cells.codes), limits.MOST_CELLS, "options times respondents")
    return {option: np.isin(cells.codes, codes) for option, codes in holders.items()}


def _without_non_media(table: DataTable, ticked: dict[str, Flags]) -> dict[str, Flags]:
    if odd := list(filter(_NO_MEDIUM.fullmatch, ticked)):
        table.cautions.append(f"Left out, as no medium: {some(odd)}.")
    return {name: rows for name, rows in ticked.items() if name not in odd}


def _row_names(table: DataTable, column: int | None, is_survey: bool) -> list[str]:
    if column is not None:
        cells = table.columns[column].raw.distinct(read_cell)
        names = cells.listed()
        if "" not in cells.texts and len(cells.texts) == len(names):
            return names
        if not is_survey:
            place = next(n for n, name in enumerate(names) if not name or cells.codes[n] != n)
            cause = f"repeats the name {quote(names[place])}" if names[place] else "has no name"
            raise SbagError(f"Row {table.rows[place]:,} {cause}. In a matrix each row is one node.")
    if is_survey:
        table.notes.append("Respondents are named by their row, as ids repeat or are missing.")
    return [f"row {row}" for row in table.rows.tolist()]


def _cells_as_p(table: DataTable, columns: list[int], column_of: Ints, row_of: Ints) -> Column:
    """The ticked cells as p, if they are probabilities and not just ticks or ratings."""
    options, body = table.options, [table.columns[c].cells for c in columns]
    if not len(row_of):
        return Column.unknown(0)
    # All columns' texts go in one list; `starts` holds where each column's begin.
    starts = np.cumsum([0, *(len(cells.texts) for cells in body)])
    codes = np.array([cells.codes for cells in body], dtype=np.intp)[column_of, row_of]
    texts = [text for cells in body for text in cells.texts]
    ticked = Cells(codes + starts[column_of], texts).distinct(str.strip)
    numbers = [read_small_number(text) for text in ticked.texts]
    plausible = all(n is not None and 0 <= n <= 1 for n in numbers) and any(n != 1 for n in numbers)
    if options.values == "p" or (options.values is None and options.ticks is None and plausible):
        table.notes.append("The cells were read as p.")
        return values.probabilities(ticked, table.rows[row_of], "p")
    if options.ticks is None and any(number not in (None, 1) for number in numbers):
        table.notes.append("The numbers only mark edges: a rating or weight is not a probability.")
    return Column.unknown(len(row_of))


def _sizes(table: DataTable, column: int | None) -> list[Fraction | int]:
    if column is None:
        return [1] * len(table.rows)
    sizes, codes = values.sizes(table, column)
    if None in sizes:
        table.cautions.append("A size that is blank was taken as 1.")
    return [sizes[code] or 1 for code in codes.tolist()]
