"""Whether a table is an edge list, and which of its columns is what."""

import re

import numpy as np

from sbag_core.files.foreign import SIF
from sbag_core.files.importing.asking import Reading, Unsure
from sbag_core.files.importing.options import CHANCES, ROLES, SIDES
from sbag_core.files.tables import lists
from sbag_core.files.tables.header import extent
from sbag_core.files.tables.one_cell import holds_lists
from sbag_core.files.tables.table import DataColumn, DataTable
from sbag_core.files.vocabulary import COUNT, find_roles, plain
from sbag_core.model.basics.errors import SbagError
from sbag_core.model.basics.numbers import read_small_number
from sbag_core.model.basics.wording import quote

# The paper's two sources come without a header, and with the customer first or third.
_PUBLISHED = {
    "MovieLens ratings": (r"\d+\t\d+\t[0-5]([.,]\d)?\t\d{9,10}", {"medium": 1, "customer": 0}),
    "Yahoo's bid log": (
        r"\d\d?/\d\d?/\d{4} [\d:]+\t\d+\t\d+\t[\d.,]+\t[01]",
        {"medium": 1, "customer": 2},
    ),
}
_SIF_RELATIONS = {"pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp"}


def published(table: DataTable) -> tuple[str, dict[str, int]]:
    """The published data set that has this layout, and its columns. Empty if there is none."""
    lines = ["\t".join(row[c] for c in table.used) for row in table.first_rows(20).values()]
    for source, (pattern, places) in _PUBLISHED.items():
        if sum(bool(re.fullmatch(pattern, line)) for line in lines) > len(lines) / 2:
            return source, {side: table.used[place] for side, place in places.items()}
    return "", {}


def named_roles(table: DataTable, known: dict[str, int], skip: set[int]) -> dict[str, int]:
    """Each role's column as the user says, or else as `known`, or else by its header."""
    options, found = table.options, dict(known)
    chosen = {role: table.find(spec) for role in ROLES if (spec := options.column(role))}
    if len(set(chosen.values())) < len(chosen):
        raise SbagError("One column was chosen for two roles.")
    headers = ["" if c in skip else header for c, header in enumerate(table.headers)]
    for role, columns in find_roles(headers).items():
        if len(columns) > 1 and options.column(role) is None:
            numbers = " and ".join(str(column + 1) for column in columns)
            raise Unsure(
                f"Columns {numbers} could each be the {role}. Choose one:",
                [Reading(f"column {c + 1}", {f"{role}_column": c + 1}) for c in columns],
            )
        found[role] = columns[0]
    return {
        role: column
        for role, column in found.items()
        if options.column(role) is None and column not in chosen.values()
    } | chosen


def by_place(table: DataTable, roles: dict[str, int]) -> dict[str, int]:
    """`roles`, with the first free columns as the sides that it lacks.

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
        if not holds_chances(table.columns[c]):
            break
        chances[role] = c
    # A lone column of ones is a weight.
    if len(chances) == 2 or any(table.columns[c].has_fractions for c in chances.values()):
        roles |= chances
    return roles


def holds_chances(column: DataColumn) -> bool:
    """Whether it has numbers, and all of them lie within 0 to 1."""
    numbers = (
        number for number in map(read_small_number, column.cells.texts) if number is not None
    )
    return all(0 <= n <= 1 for n in numbers) and bool(column.answers) and not column.is_words


def is_one_medium(table: DataTable, roles: dict[str, int]) -> bool:
    """In 'user, Film, Radio' over ticks, Film is one medium and not the column of media."""
    medium, customer = (table.columns[roles[side]] for side in SIDES)
    if "p" in roles or not customer.is_unique or re.match("medi|item|.*id$", plain(medium.header)):
        return False
    for c in set(table.used) - {table.index, *roles.values()}:
        other = table.columns[c]
        if COUNT.fullmatch(plain(other.header)) or plain(other.header) == "rating":
            continue
        if medium.answers.keys() & other.answers.keys() or medium.positives <= {medium.header}:
            return True
        if not (medium.is_words or other.is_words or table.is_bookkeeping(c)):
            return True
    return False


def both_ways(table: DataTable, first: int, second: int) -> list[Reading]:
    """The two edge lists that these columns could be."""
    return [
        Reading(
            f"one edge a row: media in {table.name(medium)}, customers in {table.name(customer)}",
            {"medium_column": medium + 1, "customer_column": customer + 1},
        )
        for medium, customer in ((first, second), (second, first))
    ]


def refuse_sif(table: DataTable) -> None:
    """Cytoscape's SIF has a relation, such as 'reaches' or 'pp', between the two names."""
    if table.grid.separator in (" ", "\t") and len(table.used) > 2 and len(table.rows) > 1:
        relations, targets = (table.columns[c] for c in table.used[1:3])
        is_relation = len(relations.answers) == 1 or relations.answers.keys() <= _SIF_RELATIONS
        if is_relation and relations.is_words and targets.is_words:
            raise SIF.refusal()


def check_headerless(table: DataTable, roles: dict[str, int]) -> None:
    """Ask, unless every row is two names and then only numbers or times."""
    medium, customer = (table.columns[roles[side]] for side in SIDES)
    others = [table.columns[c] for c in table.used if c not in roles.values()]
    if doubt := _odd_row(table, roles) or _odd_column(medium, customer, others):
        readings = [*lists.READINGS, *both_ways(table, *(roles[side] for side in SIDES))]
        if customer.is_words and medium.is_unique and not others:
            listing = {"question": roles["customer"] + 1, "header": False}
            readings.append(Reading("one customer a row, with its media in one cell", listing))
        if others and not any(column.is_words for column in (customer, *others)):
            readings.append(Reading("a matrix", {"layout": "matrix", "header": False}))
        if table.options.header is None:
            readings.append(Reading("the first row is a header", {"header": True}))
        raise Unsure(f"{doubt} Say how to read it:", readings)


def _odd_row(table: DataTable, roles: dict[str, int]) -> str | None:
    """A row with a name too many or too few."""
    if "p" in roles:
        return None
    first = table.columns[roles["medium"]]
    last = roles["customer"]
    for c in (c for c in table.used if c > last):
        column = table.columns[c]
        is_filled = column.cells.where(bool)
        is_ragged = not is_filled.all() and (first.is_unique or table.grid.separator == " ")
        # networkx writes {} for an edge without attributes.
        could_be_names = column.answers.keys() - {"{}"} and not column.is_times
        if could_be_names and (column.is_words or is_ragged):
            return (
                f"Row {table.rows[np.argmax(is_filled)]:,} has more cells than a medium and a "
                "customer. A name that holds the separator needs quotes."
            )
    for number in table.rows[table.columns[last].cells.where(lambda text: not text)].tolist():
        if number <= len(table.grid.top) and len(table.grid.top[number - 1]) <= last:
            return f"Row {number:,} has only one name."
    return None


def _odd_column(medium: DataColumn, customer: DataColumn, others: list[DataColumn]) -> str | None:
    """A column that does not hold what an edge list's does."""
    for side, column in (("media", medium), ("customers", customer)):
        if column.is_times or (column.has_fractions and not column.is_words):
            return f"The {side} would be times or numbers, such as {quote(min(column.answers))}."
        if holds_lists(column.answers):
            return f"A cell seems to hold several {side}."
    if medium.is_row_numbers and len(medium.answers) > 2:
        return "The media would be the rows' own numbers."
    if medium.is_words and (shared := medium.answers.keys() & customer.answers.keys()):
        return f"{quote(min(shared))} would be both a medium and a customer."
    if medium.is_unique and others and not customer.is_words and len(medium.answers) > 1:
        return "Each row has a name of its own and several numbers, as in a matrix."
    return None


def check_no_overflow(table: DataTable, roles: dict[str, int]) -> None:
    """In text, a cell to the right of the header means that a name held the separator."""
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
