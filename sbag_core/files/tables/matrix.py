"""Tables with one node a row and one a column: matrices, and surveys."""

import re
from collections import Counter
from fractions import Fraction

import numpy as np
import pandas as pd

from sbag_core.files import limits
from sbag_core.files.escape import read_cell
from sbag_core.files.grids.grid import Cells, extent
from sbag_core.files.importing.asking import rows_are_media
from sbag_core.files.importing.fates import USED
from sbag_core.files.importing.market_draft import MarketDraft
from sbag_core.files.importing.options import SIDES
from sbag_core.files.tables.one_cell import split_cells
from sbag_core.files.tables.questions import Question
from sbag_core.files.tables.table import DataColumn, DataTable, probabilities
from sbag_core.files.tables.ticks import are_plain, chosen_ticks, decide_ticks
from sbag_core.files.vocabulary import is_blank, is_id, is_question, plain, role_of, tick
from sbag_core.model.basics.errors import SbagError
from sbag_core.model.basics.numbers import (
    Column,
    Flags,
    Ints,
    parse_number,
    parse_size,
    read_small_number,
)
from sbag_core.model.basics.wording import quote, some
from sbag_core.model.market.instance import Customer, EdgeTable, Medium

_NO_MEDIUM = re.compile(
    r"(none of (the above|these|them)|no answer|prefer not to (say|answer)"
    r"|(i )?do(n.t| not) (know|use any.*))\.?",
    re.IGNORECASE,
)


def name_and_size(table: DataTable) -> tuple[int | None, int | None]:
    """Return the column that names the rows, and that of their sizes."""
    names, size, medium = map(table.chosen.get, ("customer", "size", "medium"))
    if table.options.size_column is None:
        size = next((c for c in table.used if role_of(table.headers[c]) == "size"), None)
    # A column of media without repeats or lists names the rows of a matrix.
    column = None if medium is None or names is not None else table.columns[medium]
    if column and column.is_unique and not column.is_lists:
        return medium, size
    return _name_column(table) if table.options.customer_column is None else names, size


def _name_column(table: DataTable) -> int | None:
    """Return a column with a known header for names, or else a first one without repeats."""
    columns = [c for c in table.used if c != table.index]
    for c in columns:
        header, column = re.split(r"[\\/]", table.headers[c])[0], table.columns[c]
        is_name = any(map(is_id, (header, *table.words_over(c)))) or plain(header) == "name"
        is_customer = role_of(header) == "customer" and (c == columns[0] or column.is_words)
        if (is_name or is_customer) and column.is_unique:
            return c
    for c, column in ((c, table.columns[c]) for c in columns):
        is_media = role_of(column.header) == "medium" and column.is_words and not column.is_lists
        if is_media and not column.has_one_yes and (column.is_unique or c == columns[0]):
            return c
    first = table.columns[columns[0]]
    if table.header.present and (not first.header or is_id(first.header)):
        return columns[0]
    is_answers = first.is_boxes or first.has_fractions or first.is_lists
    if not first.is_unique or is_answers or is_question(first.header):
        return table.index
    is_names = first.is_words and not first.is_times
    return columns[0] if is_names or table.index is None else table.index


def _row_side(table: DataTable, names: int | None, is_asked: bool) -> str | None:
    """Return 'media' or 'customers', if the user or the table says which a matrix's rows are."""
    if table.options.rows or names is None:
        return table.options.rows or ("customers" if table.header.present else None)
    corner = table.headers[names]
    said = [side for side in SIDES if table.chosen.get(side) == names]
    role = said[0] if said else role_of(re.split(r"[\\/]", corner)[0])
    if role == "medium":
        return "media"
    has_ids = is_id(corner) or names == table.index or table.columns[names].is_times
    return "customers" if role == "customer" or has_ids or is_asked else None


def read(table: DataTable, question: Question, names: int | None, size: int | None) -> MarketDraft:
    """Return the market. `names` is the column that names the rows, and `size` that of sizes."""
    view, options = table.view, table.options
    if names in question.options:
        names = None
    view.roles = dict.fromkeys(question.options, "medium" if question.kind == "cell" else "ticks")
    view.roles |= {} if size is None else {size: "size"}
    body = [table.columns[c] for c in question.options]
    if question.kind != "alike":
        table.notes.append(f"Read the question {question.reading().title}.")
    if question.kind == "cell":
        ticked = _options_in_cells(table, body[0])
    else:
        ticked = _options_in_columns(table, question)

    is_graded = options.ticks is not None and not are_plain(body, is_grouped=False)
    is_survey = question.kind != "alike" or options.layout == "survey"
    is_asked = is_graded or size is not None or options.wanted_layout() == "survey"
    side = "customers" if is_survey else _row_side(table, names, is_asked)
    by_media = rows_are_media(len(table.rows), len(ticked), side)
    # A matrix holds probabilities, or else nothing but names, sizes and plain ticks or numbers.
    has_chances = any(column.has_fractions for column in body)
    if table.header.present and not (by_media or options.layout or has_chances):
        is_survey |= is_graded or names is None or len(table.used) > len(view.roles) + 1
    view.row_side = "media" if by_media else "customers"
    view.layout = "survey" if is_survey else "matrix"
    if names is not None:
        view.roles[names] = "medium" if by_media else "customer"
    columns = {} if question.kind == "cell" else dict(zip(ticked, question.options, strict=True))
    blank = [name for name, c in columns.items() if is_survey and not table.columns[c].answers]
    no_media = [name for name in ticked if not by_media and _NO_MEDIUM.fullmatch(name)]
    for dropped, reason in ((blank, "all is blank there"), (no_media, "no medium")):
        if dropped:
            table.cautions.append(f"Left out, as {reason}: {some(dropped)}.")
    across = [name for name in ticked if name not in (*blank, *no_media)]
    if not across:
        raise SbagError(f"Nobody named a medium in answer to {quote(question.title)}.")

    down = _row_names(table, names, is_survey)
    marks = np.array([ticked[name] for name in across])
    # The edges come medium by medium.
    row_of, column_of = np.nonzero(marks.T) if by_media else np.nonzero(marks)[::-1]
    p = Column.unknown(len(row_of))
    if columns:
        p = _cells_as_p(table, [columns[name] for name in across], column_of, row_of)
    table.notes.append(f"Each row is a {'medium' if by_media else 'customer'}.")
    if by_media:
        media, customers, ends = down, list(map(Customer, across)), (row_of, column_of)
    else:
        stays = marks.any(axis=0) | (not is_survey)
        table.fates.mark(table.rows[~stays], "the respondent ticked no medium")
        sizes = [Fraction(1)] * len(down) if size is None else table.numbers(size, parse_size)
        if size is not None and None in sizes:
            table.cautions.append("A size that is blank was taken as 1.")
        kept = np.flatnonzero(stays)
        media, customers = across, [Customer(down[row], sizes[row] or 1) for row in kept.tolist()]
        ends = column_of, np.searchsorted(kept, row_of)
    return MarketDraft(
        f"a {view.layout}",
        list(map(Medium, media)),
        customers,
        EdgeTable(*ends, p, Column.unknown(len(row_of))),
        rows=table.rows[row_of],
        **table.account(view.roles),
    )


def _options_in_columns(table: DataTable, question: Question) -> dict[str, Flags]:
    """Return for each option whether each row ticked it; shape (rows,)."""
    names = [read_cell(name) or f"column {c + 1}" for c, name in question.options.items()]
    if repeated := [name for name, uses in Counter(names).items() if uses > 1]:
        raise SbagError(f"More than one column is called {some(repeated)}.")
    for number, row in enumerate(table.grid.top if table.grid.separator == " " else (), 1):
        if len(row) < extent(table.headers) and table.fates[number] == USED:
            raise SbagError(
                f"Row {number:,} has fewer cells than the header. Spaces cannot show which are "
                "empty: write 0 there, or separate the cells with commas or tabs."
            )
    body = [table.columns[c] for c in question.options]
    # Among decimals a word is a slip, and not an answer to ask about.
    if table.options.ticks is None and any(column.has_fractions for column in body):
        for c in (c for c in question.options if None in map(tick, table.columns[c].answers)):
            table.numbers(c, parse_number)
    ticks = decide_ticks(table, body, question.kind == "grouped")
    return {name: c.cells.where(ticks.__contains__) for name, c in zip(names, body, strict=True)}


def _options_in_cells(table: DataTable, column: DataColumn) -> dict[str, Flags]:
    """Return for each option, in order of first mention, whether each row lists it."""
    cells, listed = column.cells, split_cells(column.answers, table.options)
    holders: dict[str, list[int]] = {}
    for code, text in enumerate(cells.texts):
        for option in listed.get(text, ()):
            if not is_blank(option):
                holders.setdefault(read_cell(option), []).append(code)
    if table.options.ticks is not None:
        wanted = chosen_ticks(table, holders)
        holders = {option: codes for option, codes in holders.items() if option in wanted}
    limits.check(
        len(holders) * len(cells.codes), limits.MOST_FILE_CELLS, "options times respondents"
    )
    return {option: np.isin(cells.codes, codes) for option, codes in holders.items()}


def _row_names(table: DataTable, column: int | None, is_survey: bool) -> list[str]:
    if column is not None:
        cells = table.columns[column].cells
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
    """Return the ticked cells as p, if they are probabilities and not just ticks or ratings."""
    cells = np.array([table.columns[c].cells.listed() for c in columns], dtype=object)
    codes, texts = pd.factorize(cells[column_of, row_of])
    numbers, said = set(map(read_small_number, texts)), table.options.values
    are_chances = all(n is not None and 0 <= n <= 1 for n in numbers) and numbers - {0, 1}
    if said == "p" or (said is None and are_chances):
        table.notes.append("The cells were read as p.")
        return probabilities(Cells(codes, list(texts)), table.rows[row_of], "p")
    if table.options.ticks is None and numbers - {None, 1}:
        table.notes.append("The numbers only mark edges: a rating or weight is not a probability.")
    return Column.unknown(len(row_of))
