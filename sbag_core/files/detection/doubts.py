"""Signs that a table is not what it was taken for. Any of them makes us ask."""

import re
from collections import Counter
from collections.abc import Sequence

from sbag_core.files.detection.header import extent, is_data
from sbag_core.files.detection.layout import Layout
from sbag_core.files.foreign import SIF
from sbag_core.files.importing.asking import LISTS, Reading, Unsure
from sbag_core.files.importing.options import SIDES
from sbag_core.files.surveys.asides import sign_of_an_aside
from sbag_core.files.surveys.questions import Question, offer
from sbag_core.files.surveys.splitting import may_hold_lists
from sbag_core.files.tables.grid import HEAD_ROWS, Grid
from sbag_core.files.vocabulary import (
    TIME,
    is_fraction,
    is_question,
    names_an_id,
    role_of,
    side_hint,
    tick,
)
from sbag_core.model.errors import SbagError
from sbag_core.model.wording import quote

_SYNTAX = re.compile(r"[{}\[\]]+;?|--|->|<-|=|:=|</?\w+>|\*[A-Za-z]+")
_SIF_RELATIONS = {"pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp"}
_MOST_OFFERED = 12


def as_edges(layout: Layout, medium: int, customer: int) -> Reading:
    return Reading(
        f"one edge a row, from the medium in {layout.name(medium)} to the customer in "
        f"{layout.name(customer)}",
        {"layout": "edges", "medium_column": medium + 1, "customer_column": customer + 1},
    )


def likely_readings(layout: Layout, ends: Sequence[int] = ()) -> list[Reading]:
    """What else the table could be, the likelier first. `ends` may be an edge's two columns."""
    columns = layout.columns
    readings = offer(layout.questions)
    taken = {column for question in layout.questions for column in question.options}
    named = [
        c
        for c in layout.used
        if c not in taken
        and columns[c].answers
        and not layout.is_metadata(c)
        and not (columns[c].is_times or columns[c].is_row_numbers)
        # Qualtrics writes the options 1 and 3 as 1,3.
        and (layout.is_qualtrics or not columns[c].has_fractions)
    ]
    readings += [
        Reading(
            f"one customer a row, whose media are in {layout.name(c)}",
            {"question": c + 1} if layout.header.present else {"question": c + 1, "header": False},
        )
        for c in named[:_MOST_OFFERED]
        if (columns[c].is_words or layout.is_qualtrics) and c != layout.corner
    ]
    if sum(columns[c].is_values for c in layout.used if c != layout.corner) > 1:
        readings.append(Reading("a matrix, with one node a column", {"layout": "matrix"}))
    pairs = [ends, named[:2], [layout.roles[side] for side in SIDES if side in layout.roles]]
    for pair in dict.fromkeys(map(tuple, pairs)):
        if len(pair) == 2:
            readings += [as_edges(layout, *pair), as_edges(layout, *reversed(pair))]
    return list({reading.title: reading for reading in readings}.values())


def check_guessed_edges(layout: Layout, grid: Grid) -> None:
    """For an edge list whose header, if it has one, does not say which column is which."""
    if not layout.header.present:
        _check_row_lengths(layout, grid)
    if sign := _sign(layout, whole=len(grid.head) < HEAD_ROWS):
        raise Unsure(
            f"This does not look like one edge a row: {sign}. Say how to read it:",
            likely_readings(layout),
        )
    if not layout.header.present and _first_row_stands_apart(layout):
        raise Unsure(
            f"Row {layout.start + 1} could be a header: its names are in no other row.",
            [
                Reading("it is a header", {"header": True}),
                Reading("it is the first edge", {"header": False, "layout": "edges"}),
            ],
        )


def _sign(layout: Layout, whole: bool) -> str | None:
    """`whole` says that the profiles cover every row."""
    medium, customer = (layout.columns[layout.roles[side]] for side in SIDES)
    for side, column in (("media", medium), ("customers", customer)):
        if column.is_times:
            return f"the {side} would be dates or times"
        if column.is_boxes and any(len(text) > 1 and text.isalpha() for text in column.answers):
            return f"the {side} would be ticks, such as {quote(min(column.answers))}"
        if column.is_values and column.has_fractions:
            example = min(filter(is_fraction, column.answers))
            return f"the {side} would be numbers such as {quote(example)}"
        if column.is_lists or may_hold_lists(column.answers):
            return f"a cell seems to hold several {side}"
        if is_question(column.header) or (
            column.is_background and side_hint(medium.header) is None
        ):
            return f"the {side} would be the answers to {quote(column.header)}"
        if syntax := next(filter(_SYNTAX.fullmatch, column.answers), None):
            return f"{quote(syntax)} would be a name"
    rows = len(layout.body)
    if rows > 2 and sum(map(bool, customer.cells)) < rows / 2:
        return "most rows would have no customer"
    if side_hint(medium.header) != "medium":
        numbered = medium.is_row_numbers and (rows >= 10 or (rows > 2 and customer.is_words))
        if numbered or (names_an_id(medium.header) and medium.is_unique):
            return "the media would be the rows' own numbers or ids"
    if whole and len(customer.answers) == 1 and len(medium.answers) > 2:
        return f"{quote(min(customer.answers))} would be the only customer"
    hints = {side_hint(medium.header), side_hint(customer.header)}
    # If both headers are our own words, the table got here because its cells speak against them.
    if hints == set(SIDES) and not (role_of(medium.header) and role_of(customer.header)):
        return None
    if role_of(medium.header, sure=True) and medium.is_words and names_an_id(customer.header):
        return None
    one_each = medium.is_unique and len(customer.answers) <= rows / 4 and customer.is_words
    if one_each and layout.header.present and len(layout.used) == 2 and hints == {None}:
        return "each row has a name of its own and one of a few answers, as in a survey"
    unused = [c for c in layout.used if c not in layout.roles.values() and c != layout.index]
    if len(unused) > len(layout.roles):
        return f"{len(unused)} of its {len(layout.used)} columns would go unused"
    if medium.is_unique and rows > 2 and sum(layout.columns[c].is_values for c in unused) > 1:
        return "each row has a name of its own and several values, as in a matrix"
    rated = [c for c in unused if layout.columns[c].answers.keys() & medium.answers.keys()]
    if customer.is_unique and rows > 2 and layout.header.present and medium.is_values and rated:
        return "the media would be numbers like those in the next column"
    return None


def check_no_gaps(layout: Layout, grid: Grid) -> None:
    """Between spaces, an empty cell leaves no trace, and the cells after it move to the left."""
    for number, row in list(enumerate(grid.head, 1))[layout.start :]:
        if is_data(row) and extent(row) < extent(layout.headers):
            raise SbagError(
                f"Row {number:,} has fewer cells than the header. Spaces cannot show which are "
                "empty: write 0 there, or separate the cells with commas or tabs."
            )


def _check_row_lengths(layout: Layout, grid: Grid) -> None:
    """Without a header, a third name in a row is not a remark that may be left out."""
    first, second, *more = (layout.columns[c] for c in layout.used)
    edges = as_edges(layout, layout.roles["medium"], layout.roles["customer"])
    numbered = [
        (number, [cell.strip() for cell in row])
        for number, row in enumerate(grid.head, 1)
        if number > layout.start and is_data([cell.strip() for cell in row])
    ]
    lengths = Counter(extent(row) for _, row in numbered if extent(row) > 1)
    if not more or not any(column.answers.keys() - {"{}"} for column in more):
        return
    # Had a name been cut in two, its end would stand among the probabilities.
    if "p" in layout.roles and more[0].is_values:
        return
    spaced = grid.separator == " "
    # SIF has a relation, such as 'reaches' or 'pp', between the two names.
    relations = len(second.answers) == 1 or second.answers.keys() <= _SIF_RELATIONS
    if grid.separator in (" ", "\t") and relations and len(second.cells) > 1 and more[0].is_words:
        raise SIF.refusal()
    named = [column for column in more if column.is_words and not column.is_times]
    alike = second.is_integers and not any(column.has_fractions for column in more)
    shares_names = any(column.answers.keys() & second.answers.keys() for column in named)
    skipped = layout.start > 0 and len(lengths) > 1
    if first.is_unique and (shares_names or (len(lengths) > 1 and (named or alike or skipped))):
        raise Unsure(
            "This looks like an adjacency list, with several customers in a row. Say how to read "
            "it:",
            [*LISTS, edges],
        )
    usual = max(lengths, key=lengths.__getitem__, default=0)
    # In 'Night Owl Cy' or 'Gazette Ana Lee', one word settles the next. A remark is free.
    pairs = set(zip(first.cells, second.cells, strict=True))
    endings = set(zip(second.cells, more[0].cells, strict=True))
    is_remark = len(pairs) == len(first.cells) and len(endings) > len(second.answers)
    is_remark |= first.is_integers and second.is_integers
    # Rows that write out an empty last cell have no remark, and are not shorter.
    has_gaps = is_remark and not grid.ragged and not shares_names
    for number, row in numbered:
        extra = [cell for cell in row[layout.used[1] + 1 :] if cell]
        worded = any(tick(cell) is None and not TIME.match(cell) for cell in extra)
        longer = extent(row) > min(lengths, default=0) and not has_gaps
        if (worded and (longer or (spaced and named and not is_remark))) or (
            spaced and extent(row) > usual and "p" not in layout.roles
        ):
            raise Unsure(
                f"Row {number:,} has more cells than a medium and a customer: "
                f"{quote(grid.separator.join(row).strip())}. Put quotes around any name that "
                "holds the separator, or say how to read it:",
                [edges, *LISTS],
            )


def _first_row_stands_apart(layout: Layout) -> bool:
    """In a long list, every name on one side comes again, but the first row's names never do."""
    sides = [layout.columns[layout.roles[side]] for side in SIDES]
    if len(layout.body) < 12 or "p" in layout.roles or len(layout.used) > len(layout.roles) + 1:
        return False
    if any(side.answers[side.cells[0]] != 1 for side in sides):
        return False
    return any(side.is_words and list(side.answers.values()).count(1) == 1 for side in sides)


def check_named_edges(layout: Layout) -> None:
    """For a header with our words, which a survey can also have by chance."""
    if "p" in layout.roles:
        return
    medium, customer = (layout.roles[side] for side in SIDES)
    edges = as_edges(layout, medium, customer)
    for column, swap in ((medium, {}), (customer, {"swap": True})):
        if layout.columns[column].is_lists:
            several = Reading("each cell lists several", {"question": column + 1, **swap})
            raise Unsure(
                f"The cells of {layout.name(column)} seem to hold several names each:",
                [several, edges],
            )
    asked = [q for q in layout.questions if not q.loose and is_question(q.title)]
    if asked and layout.columns[customer].is_unique:
        raise Unsure("This could be a survey or an edge list. Choose one:", [*offer(asked), edges])


def check_picked_question(layout: Layout, picked: Question) -> None:
    """For a question that we picked by its shape alone, if the survey asks anything else."""
    others = [c for c in layout.used if c not in picked.options and c != layout.corner]
    asks_more = len(layout.questions) > 1 or any(
        layout.columns[c].is_words and not layout.columns[c].is_background for c in others
    )
    if asks_more and (sign := sign_of_an_aside(picked, layout.columns)):
        (last,) = offer([picked])
        raise Unsure(
            f"{quote(picked.title)} is hardly the question about media, as {sign}. Choose the "
            "one that says who uses which media:",
            [*(reading for reading in likely_readings(layout) if reading != last), last],
        )
