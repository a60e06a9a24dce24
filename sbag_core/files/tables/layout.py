"""A table to a market's draft: decide which layout it has, or ask, and hand it to that reader."""

import re

from sbag_core.files.grids.grid import extent
from sbag_core.files.importing.asking import HEADER_OR_DATA, Reading, TableError, Unsure, ask
from sbag_core.files.importing.market_draft import MarketDraft
from sbag_core.files.importing.options import CHANCES, SIDES
from sbag_core.files.tables import edge_columns, edge_list, matrix, questions
from sbag_core.files.tables.questions import Question
from sbag_core.files.tables.table import DataTable
from sbag_core.files.vocabulary import TOTAL
from sbag_core.model.basics.errors import Refusal, SbagError
from sbag_core.model.basics.wording import some

_LISTS = (
    Reading("an adjacency list: a medium, then all its customers", {"layout": "lists"}),
    Reading("a customer, then all its media", {"layout": "lists", "swap": True}),
    Reading("baskets: one customer a row, listing its media", {"layout": "baskets"}),
)
_WITHOUT_HEADER = (
    Reading("one customer a row, with its media in one cell", {"question": 2, "header": False}),
    Reading("a matrix", {"layout": "matrix", "header": False}),
    Reading("the first row is a header", {"header": True}),
)


def read_market(table: DataTable) -> MarketDraft:
    """Return the market in the table. Raises Unsure, with the candidates, if that is left open."""
    table.view.layout = table.options.layout or ""
    try:
        draft = _read(table)
    except Refusal:
        raise
    except SbagError as cause:
        # Blanks in place of a formula's values may well be why the table made no sense.
        table.grid.require_calculated()
        error = cause if isinstance(cause, TableError) else TableError(str(cause))
        error.view = table.view
        raise error from None
    draft.view = table.view
    return draft


def _read(table: DataTable) -> MarketDraft:
    """Apply the rules in order. Each option settles one of them, and leaves the others alone."""
    wanted = table.options.wanted_layout()
    table.settle_rows()
    if wanted in ("lists", "baskets"):
        return edge_list.read_lists(table, are_baskets=wanted == "baskets")
    source, known = edge_columns.published(table)
    if not source:
        _check_header(table)
    if wanted not in (None, "edges"):
        return _read_wide(table, table.chosen)
    roles = edge_columns.named_roles(table, known)
    if not wanted and table.header.present and not edge_columns.is_edge_list(table, roles):
        return _read_wide(table, roles)
    if not wanted and not roles:
        if len(table.used) > 2 and all(table.columns[c].is_chances for c in table.used):
            return _read_wide(table, roles)
        if doubt := edge_columns.doubt_without_header(table, edge_columns.by_place(table, roles)):
            edges = edge_columns.both_ways(table, *table.used[:2])
            raise Unsure(f"{doubt} Say how to read it:", [*_LISTS, *edges, *_WITHOUT_HEADER])
    if not source:
        roles = edge_columns.by_place(table, roles)
    edge_columns.check_no_overflow(table, roles)
    return edge_list.read(table, roles, source)


def _read_wide(table: DataTable, roles: dict[str, int]) -> MarketDraft:
    """Read a matrix or a survey: one node a row, and one question's options as the other side."""
    names, size = matrix.name_and_size(table)
    # A column of sums is no option, but one of ticks is, whatever its title.
    free = table.free((names, size))
    free = [c for c in free if table.columns[c].is_boxes or not TOTAL.match(table.headers[c])]
    found = questions.find_questions(table, free)
    others = [c for c in free if not any(c in question.options for question in found)]
    chosen = questions.chosen_question(table, found, names)
    question = chosen or questions.only_question(table, found, others)
    is_open = not chosen and not table.options.wanted_layout()
    if not question or (is_open and _could_be_edges(table, roles, question, names)):
        raise _ask(table, roles, found, others)
    if strays := table.chosen.keys() & {*CHANCES, "category"}:
        raise SbagError(f"A column for {min(strays)} needs one for the medium and the customer.")
    for c in (c for c in others if not table.headers[c] and c not in question.options):
        table.cautions.append(f"Left out, for want of a title: {table.name(c)}.")
    draft = matrix.read(table, question, names, size)
    draft.other_readings = [other.reading() for other in found if not chosen and other != question]
    return draft


def _could_be_edges(
    table: DataTable, roles: dict[str, int], question: Question, names: int | None
) -> bool:
    """Return whether an edge list is as good a reading as this question is."""
    has_sides = roles.keys() >= set(SIDES) and "customer" not in table.chosen
    if has_sides and not (table.header.codes or table.header.topics):
        return roles["medium"] not in question.options
    if question.kind != "alike" or table.options.ticks is not None:
        return False
    ends = {*[c for c in table.used if c != table.index][:2]} & {*table.free(question.options)}
    if "p" in roles or sum(table.columns[c].is_words for c in ends) == 2:
        return True
    columns = [table.columns[c] for c in question.options]
    has_ids = not all(c.is_boxes or c.is_words or c.is_chances for c in columns)
    return has_ids and (names in (None, table.index) or len(columns) == 1)


def _ask(
    table: DataTable, roles: dict[str, int], found: list[Question], others: list[int]
) -> Unsure:
    """Return the choice among the table's questions, its single choices, and an edge list."""
    singles = [c for c in others if table.columns[c].is_words or not found]
    readings = [question.reading() for question in found] + [
        Reading(f"one customer a row, with media in {table.name(c)}", {"question": c + 1})
        for c in singles
    ]
    has_sides = roles.keys() >= set(SIDES)
    if has_sides and table.columns[roles["customer"]].is_lists:
        listing = {"question": roles["customer"] + 1, "swap": True}
        readings = [Reading("one medium a row, with its customers in one cell", listing)]
    ends = [roles[side] for side in SIDES] if has_sides else table.free(())
    is_survey = table.header.codes or table.header.topics or table.options.layout == "survey"
    if len(ends) > 1 and not is_survey and (has_sides or all(q.kind == "alike" for q in found)):
        cause = "The header does not say which columns hold the media and customers. Choose one:"
        cause = "This could be a survey or an edge list. Choose one:" if has_sides else cause
        return Unsure(cause, edge_columns.both_ways(table, *ends[:2]) + readings)
    return Unsure("Which question says who uses which media (--columns 4-9)? Choose one:", readings)


def _check_header(table: DataTable) -> None:
    """Ask about a header that is in doubt or one cell short, and refuse one that was mangled."""
    options, rows = table.options, [row for row in table.head if any(row)]
    # Excel in much of Europe puts each line of a CSV in one cell, and cuts it at semicolons.
    is_cut = table.grid.separator == ";" and len(rows) > 2 and extent(rows[0]) == 1
    if is_cut and all(re.search(r",\S", row[0]) for row in rows):
        raise SbagError(
            "The header's cells are separated by commas, but a spreadsheet has since cut the "
            "rows at their semicolons. Use the file as it was first exported."
        )
    if table.header.in_doubt:
        readings = list(HEADER_OR_DATA)
        if not table.options.says_market():
            readings += _LISTS if len(table.used) > 2 else _LISTS[-1:]
        first = some(filter(None, table.head[table.header.top]))
        raise Unsure(f"Row {table.header.top + 1} could be a header or data: {first}.", readings)
    if table.is_header_short() and table.columns[0].is_unique and not options.untitled:
        question = "The header is one cell short. Say which column has no title:"
        raise ask(question, "untitled", {"first": "the first, as in R", "last": "the last"})
