"""Any grid to a draft: decide which layout the table has, or ask, and hand it to that reader."""

import re
from dataclasses import replace

from sbag_core.files.grids.grid import HEAD_ROWS, Grid
from sbag_core.files.importing.asking import NotAMarket, Reading, TableError, TableView, Unsure
from sbag_core.files.importing.draft import Draft
from sbag_core.files.importing.options import SIDES, ImportOptions
from sbag_core.files.tables import edge_columns, edge_list, lists, matrix, questions, wide
from sbag_core.files.tables.header import extent
from sbag_core.files.tables.one_cell import holds_lists
from sbag_core.files.tables.payoffs import cells_of, holds_pairs, split_pair
from sbag_core.files.tables.table import DataTable
from sbag_core.files.vocabulary import find_roles, is_question
from sbag_core.model.basics.errors import Refusal, SbagError
from sbag_core.model.basics.numbers import read_small_number
from sbag_core.model.basics.wording import quote, some
from sbag_core.model.market.instance import shape_of

_ROWS_SHOWN = 5
_MOST_NAMED = 8
_MOST_TRIED = 12
_MOST_CELLS_TRIED = 200_000
_LAYOUTS = {"a matrix": "matrix", "a survey": "survey", "an adjacency list": "lists"}


def read_table(grid: Grid, options: ImportOptions, verbatim: bool = False) -> Draft:
    """The market in the grid. Raises Unsure, with the candidates, if the rules leave it open."""
    _refuse_payoffs(grid, options)
    table = DataTable(grid, options, verbatim)
    try:
        draft = _read(table)
    except Refusal:
        raise
    except SbagError as cause:
        # Blanks in place of a formula's values may well be why the table made no sense.
        _require_calculated(table, list(grid.unreadable))
        error = cause if isinstance(cause, TableError) else TableError(str(cause))
        if isinstance(error, Unsure):
            error.readings = _with_outcomes(table, error.readings)
        error.view = _view(table, options.wanted_layout() or "")
        raise error from None
    _require_calculated(table, list(table.roles))
    if unused := [table.name(c) for c in table.used if c not in table.roles]:
        if len(unused) > _MOST_NAMED:
            unused[_MOST_NAMED:] = [f"{len(unused) - _MOST_NAMED:,} more"]
        table.notes.append(f"Not used: {', '.join(unused)}.")
    draft.notes, draft.cautions = table.notes, table.cautions
    layout = "baskets" if draft.kind == "baskets" else _LAYOUTS.get(draft.kind, "edges")
    draft.view = _view(table, layout)
    return draft


def _read(table: DataTable) -> Draft:
    """The rules, in the order in which they apply."""
    options, wanted = table.options, table.options.wanted_layout()
    if not len(table.rows) and not table.verbatim:
        raise SbagError("The table has a header but no rows.")
    if wanted in ("lists", "baskets"):
        return lists.read(table, are_baskets=wanted == "baskets")
    if not table.header.present and wanted in (None, "edges"):
        source, columns = edge_columns.published(table)
        if source:
            return edge_list.read(table, edge_columns.named_roles(table, columns, set()), source)
    _refuse_resaved(table)
    if not table.header.present and wanted is None:
        edge_columns.refuse_sif(table)
    if table.header.in_doubt:
        raise _ask_about_header(table)
    if table.is_header_short() and table.columns[0].is_unique and not options.untitled:
        raise Unsure(
            "The header is one cell short. Say which column has no title:",
            [
                Reading("the first, as R writes it", {"untitled": "first"}),
                Reading("the last", {"untitled": "last"}),
            ],
        )
    matrix.drop_previews(table)
    if wanted == "edges":
        return _read_edges(table, edge_columns.named_roles(table, {}, set()))
    if wanted is None and table.header.present:
        return _read_headed(table)
    is_bare = len(table.used) > 2 and all(
        edge_columns.holds_chances(table.columns[c]) for c in table.used
    )
    if wanted is None and not is_bare:
        roles = edge_columns.by_place(table, edge_columns.named_roles(table, {}, set()))
        if not options.customer_column:
            edge_columns.check_headerless(table, roles)
        table.notes.append(f"There is no header, so row {table.rows[0]:,} is the first edge.")
        return edge_list.read(table, roles)
    return wide.read(table)


def _read_edges(table: DataTable, roles: dict[str, int]) -> Draft:
    roles = edge_columns.by_place(table, roles)
    edge_columns.check_no_overflow(table, roles)
    return edge_list.read(table, roles)


def _read_headed(table: DataTable) -> Draft:
    """An edge list if the header names a medium and a customer, and otherwise a wide table."""
    if table.header.codes or table.header.topics:
        return wide.read(table)
    grouped = questions.grouped_questions(table, table.used)
    in_questions = {c for question in grouped for c in question.options}
    if not find_roles(table.headers) and not table.options.customer_column:
        return wide.read(table)
    roles = edge_columns.named_roles(table, {}, in_questions)
    sides = [table.columns[roles[side]] for side in SIDES if side in roles]
    others = [c for c in table.used if c not in roles.values() and c != table.index]
    # Beside one known side whose names repeat, the only other column must be the other side.
    has_other_side = len(sides) == len(others) == 1 and not table.is_bookkeeping(others[0])
    # Unless both hold the same two values, such as 0 and 1: those are ticks.
    if has_other_side and "p" not in roles:
        has_other_side = len({*sides[0].answers, *table.columns[others[0]].answers}) > 2
    if has_other_side and ("p" in roles or not sides[0].is_unique):
        roles, others = edge_columns.by_place(table, roles), []
    if not roles.keys() >= set(SIDES) or edge_columns.is_one_medium(table, roles):
        return wide.read(table)
    if "p" in roles:
        return _read_edges(table, roles)

    medium, customer = (table.columns[roles[side]] for side in SIDES)
    as_edges = edge_columns.both_ways(table, roles["medium"], roles["customer"])[0]
    if customer.is_unique:
        asked = [c for c in others if is_question(table.headers[c]) and c not in in_questions]
        rivals = grouped + [q for q in questions.find_questions(table, asked) if q.kind == "cell"]
        if rivals:
            readings = [*(question.reading() for question in rivals), as_edges]
            raise Unsure("This could be a survey or an edge list. Choose one:", readings)
        if holds_lists(medium.answers):
            question = questions.one_column(table, roles["medium"])
            return matrix.read(table, question, roles["customer"], roles.get("size"), True)
    for side, swap in (("medium", {}), ("customer", {"swap": True})):
        if holds_lists(table.columns[roles[side]].answers):
            several = Reading("each cell lists several", {"question": roles[side] + 1, **swap})
            cause = f"The cells of {table.name(roles[side])} seem to hold several names each:"
            raise Unsure(cause, [several, as_edges])
    return _read_edges(table, roles)


def _ask_about_header(table: DataTable) -> Unsure:
    readings = [
        Reading("it is a header", {"header": True}),
        Reading("it is data", {"header": False}),
    ]
    if len(table.used) > 2 and not table.options.wanted_layout():
        readings += lists.READINGS
    elif len(table.used) == 2 and not table.options.wanted_layout():
        named = DataTable(table.grid, replace(table.options, header=True))
        edges = edge_columns.both_ways(named, *table.used)
        readings[:1] = [
            Reading(f"it is a header over {edge.title}", {"header": True, **edge.options})
            for edge in edges
        ]
        readings.append(Reading("it is a survey's header", {"header": True, "layout": "survey"}))
        readings.append(lists.READINGS[-1])
    first = some(filter(None, table.head[table.header.top]))
    return Unsure(f"Row {table.header.top + 1} could be a header or data: {first}.", readings)


def _refuse_payoffs(grid: Grid, options: ImportOptions) -> None:
    """A table of pairs is a game, unless each pair could be one number with a decimal comma."""
    if options.values or options.ticks or options.wanted_layout() == "survey":
        return
    rows = cells_of(grid, HEAD_ROWS)
    if not holds_pairs(rows):
        return
    pairs = [cell for row in rows for cell in row if split_pair(cell)]
    if grid.separator not in ("", ",") and all(
        read_small_number(pair) is not None for pair in pairs
    ):
        raise Unsure(
            f"A cell such as {quote(pairs[0])} could be two payoffs or one decimal.",
            [
                Reading("it is a game's table of payoff pairs", {"layout": "game"}),
                Reading("the decimals mark a market's edges", {"values": "ticks"}),
            ],
        )
    raise NotAMarket("This is a table of payoff pairs: a game, not a market.")


def _refuse_resaved(table: DataTable) -> None:
    """Excel in much of Europe puts each line of a CSV in one cell, and cuts it at semicolons."""
    rows = [row for row in table.head if any(row)]
    is_cut = table.grid.separator == ";" and len(rows) > 2 and extent(rows[0]) == 1
    if is_cut and all(re.search(r",\S", row[0]) for row in rows):
        raise SbagError(
            "The header's cells are separated by commas, but a spreadsheet has since cut the "
            "rows at their semicolons. Use the file as it was first exported."
        )


def _require_calculated(table: DataTable, columns: list[int]) -> None:
    for column, refusal in table.grid.unreadable.items():
        if column in columns:
            raise SbagError(refusal) from None


def _with_outcomes(table: DataTable, readings: tuple[Reading, ...]) -> tuple[Reading, ...]:
    """Each reading with the market that it gives. A long table is tried on its first rows."""
    grid, scope = table.grid, ""
    if len(grid) * grid.width > _MOST_CELLS_TRIED and len(grid) > HEAD_ROWS:
        grid = Grid(grid.rows(HEAD_ROWS), separator=grid.separator)
        scope = f"in the first {HEAD_ROWS} rows, "
    tried = []
    for reading in readings[:_MOST_TRIED]:
        options = replace(table.options, **reading.options)
        try:
            draft = _read(DataTable(grid, options))
        except Unsure:
            outcome = "one more question follows"
        except SbagError:
            continue
        else:
            sides = [[node.name for node in nodes] for nodes in (draft.media, draft.customers)]
            media, customers = reversed(sides) if options.swap else sides
            shape = shape_of(len(media), len(customers), len(draft.table))
            outcome = f"{scope}{shape}; the media are {some(media)}"
        tried.append(reading._replace(outcome=outcome))
    return (*tried, *readings[_MOST_TRIED:]) or readings


def _view(table: DataTable, layout: str) -> TableView:
    return TableView(
        table.headers,
        table.first_rows(_ROWS_SHOWN),
        table.roles,
        layout,
        table.answers,
        table.questions,
    )
