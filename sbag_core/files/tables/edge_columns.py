"""Whether a table is an edge list, and which of its columns is what."""

import re

import numpy as np

from sbag_core.files.grids.grid import extent
from sbag_core.files.importing.asking import Reading, ask
from sbag_core.files.importing.options import CHANCES, SIDES
from sbag_core.files.tables.questions import find_questions, grouped_questions
from sbag_core.files.tables.table import DataTable
from sbag_core.files.vocabulary import COUNT, find_roles, is_question, plain
from sbag_core.model.basics.errors import SbagError
from sbag_core.model.basics.wording import joined, quote, some

# The paper's two sources come without a header, and with the customer first or third.
_PUBLISHED = {
    "MovieLens ratings": (r"\d+\t\d+\t[0-5]([.,]\d)?\t\d{9,10}", {"medium": 1, "customer": 0}),
    "Yahoo's bid log": (
        r"\d\d?/\d\d?/\d{4} [\d:]+\t\d+\t\d+\t[\d.,]+\t[01]",
        {"medium": 1, "customer": 2},
    ),
}


def published(table: DataTable) -> tuple[str, dict[str, int]]:
    """Return the published data set that has this layout, and its columns. Empty if none has."""
    lines = ["\t".join(row[c] for c in table.used) for row in table.head[:20] if any(row)]
    for source, (pattern, places) in () if table.header.present else _PUBLISHED.items():
        if sum(bool(re.fullmatch(pattern, line)) for line in lines) > len(lines) / 2:
            return source, {side: table.used[place] for side, place in places.items()}
    return "", {}


def named_roles(table: DataTable, known: dict[str, int]) -> dict[str, int]:
    """Return each role's column as the user says, or else as `known`, or else by its header."""
    # The option 'Film' of a question is one medium, and not the column of media.
    taken = {c for question in grouped_questions(table, table.used) for c in question.options}
    headers = ["" if c in taken else header for c, header in enumerate(table.headers)]
    roles = dict(table.chosen)
    for role, columns in ({r: [c] for r, c in known.items()} | find_roles(headers)).items():
        if table.options.column(role) is None and len(columns) > 1:
            titles = {c + 1: f"column {c + 1}" for c in columns}
            question = f"Columns {joined([*map(str, titles)])} could each be the {role}:"
            raise ask(question, f"{role}_column", titles)
        if table.options.column(role) is None and columns[0] not in roles.values():
            roles[role] = columns[0]
    # Once the user has named a side, the only column of names that is left is the other.
    missing = [side for side in SIDES if side not in roles and table.options.column(side) is None]
    if table.chosen and len(missing) == 1 == len(free := table.free(roles.values())):
        other = table.columns[free[0]]
        is_listing = any(table.columns[c].is_lists for c in (*free, *roles.values()))
        if not (other.is_chances or other.is_boxes or is_listing):
            roles[missing[0]] = free[0]
    return roles


def is_edge_list(table: DataTable, roles: dict[str, int]) -> bool:
    """Return whether the columns for a medium and a customer plainly make an edge list.

    They do unless it could be a survey. That has no p, and either lists names in a cell, or has
    one row for each customer and a question.
    """
    if not roles.keys() >= set(SIDES):
        return False
    if table.header.codes or table.header.topics:
        return table.chosen.keys() >= set(SIDES) and not table.columns[roles["medium"]].is_lists
    if "p" in roles or any(table.columns[roles[side]].is_lists for side in SIDES):
        return "p" in roles
    if "medium" in table.chosen or not table.columns[roles["customer"]].is_unique:
        return True
    # In 'user, Film, Radio' over ticks, Film is one medium. In 'user, item, stars' it is not.
    is_general = re.match("medi|item|.*id$", plain(table.headers[roles["medium"]]))
    free = table.free([c for role, c in roles.items() if role != "medium" or is_general])
    free = [c for c in free if not re.fullmatch(f"{COUNT.pattern}|rating", plain(table.headers[c]))]
    return not any(
        roles["medium"] in question.options and len(question.options) > 1
        if question.kind == "alike"
        else question.kind == "grouped" or is_question(question.title)
        for question in find_questions(table, free)
    )


def by_place(table: DataTable, roles: dict[str, int]) -> dict[str, int]:
    """Return `roles` with the first free columns as the sides that it lacks.

    Without a header, the next ones are p and p_recapture if they stay within 0 to 1.
    """
    roles = dict(roles)
    free = [c for c in table.used if c not in roles.values() and c != table.index]
    for side in SIDES:
        if side not in roles:
            if not free:
                raise SbagError(
                    f"Found no column for the {side}. An edge list needs a medium and a "
                    "customer in each row, separated by a comma, semicolon or tab."
                )
            roles[side] = free.pop(0)
    if table.header.present or table.options.values == "ticks":
        return roles
    chances = {}
    for role, c in zip((r for r in CHANCES if table.options.column(r) is None), free, strict=False):
        if not table.columns[c].is_chances:
            break
        chances[role] = c
    # A lone column of ones is a weight.
    if len(chances) == 2 or any(table.columns[c].has_fractions for c in chances.values()):
        roles |= chances
    return roles


def both_ways(table: DataTable, first: int, second: int) -> list[Reading]:
    """Return the two edge lists that these columns could be."""
    return [
        Reading(
            f"one edge a row: media in {table.name(medium)}, customers in {table.name(customer)}",
            {"layout": "edges", "medium_column": medium + 1, "customer_column": customer + 1},
        )
        for medium, customer in ((first, second), (second, first))
    ]


def doubt_without_header(table: DataTable, roles: dict[str, int]) -> str | None:
    """Return why this may be no edge list: in one, a row is two names and then numbers or times."""
    medium, customer = (table.columns[roles[side]] for side in SIDES)
    for column in (
        table.columns[c] for c in table.used if c > roles["customer"] and "p" not in roles
    ):
        is_filled = column.cells.where(bool)
        is_ragged = not is_filled.all() and (medium.is_unique or table.grid.separator == " ")
        # networkx writes {} for an edge without attributes.
        if (
            column.answers.keys() - {"{}"}
            and not column.is_times
            and (column.is_words or is_ragged)
        ):
            return (
                f"Row {table.rows[np.argmax(is_filled)]:,} has more cells than a medium and a "
                "customer. A name that holds the separator needs quotes."
            )
    for number, row in table.grid.rows_at(table.rows[customer.cells.equals("")]).items():
        if len(row) <= roles["customer"] and "p" not in roles:
            return f"Row {number:,} has only one name."
    for side, column in (("media", medium), ("customers", customer)):
        is_amounts = column.has_fractions or any(text[:1] == "-" for text in column.answers)
        if column.is_times or column.is_lists or (is_amounts and not column.is_words):
            return f"The {side} would be times, amounts or lists: {some(column.answers)}."
    if medium.is_words and (shared := medium.answers.keys() & customer.answers.keys()):
        return f"{quote(min(shared))} would be both a medium and a customer."
    if (
        medium.is_unique
        and len(table.rows) > 1
        and (medium.is_row_numbers or not customer.is_words)
    ):
        return "Each row has a name or a number of its own, as in a matrix."
    return None


def check_no_overflow(table: DataTable, roles: dict[str, int]) -> None:
    """Refuse a cell to the right of the header, where a name has held the separator."""
    if not table.grid.separator or not table.header.present or table.options.untitled:
        return
    top = table.header.top
    for c in table.used:
        # A header may end in an empty title, over a column that every row has.
        is_titled = c < extent(table.headers) or c in (table.index, *roles.values())
        is_filled = None if is_titled else table.columns[c].cells.where(bool)
        if is_filled is not None and not (c < len(table.grid.top[top]) and is_filled.all()):
            raise SbagError(
                f"Row {table.rows[np.argmax(is_filled)]:,} has more cells than the table has "
                "columns. Put quotes around any name or number that holds the separator."
            )
