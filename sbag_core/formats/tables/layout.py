"""Works out from a table's first rows where it starts, what it is and which column is what."""

import re
from collections import Counter
from dataclasses import dataclass, field

from sbag_core.errors import SbagError
from sbag_core.formats.importing.choices import expand
from sbag_core.formats.importing.options import ROLES, ImportOptions
from sbag_core.formats.tables.grid import Grid
from sbag_core.formats.tables.vocabulary import TOTAL, find_roles, is_blank, role_of, tick
from sbag_core.model.numbers import read_number
from sbag_core.wording import quote, suggest

Rows = list[list[str]]
_HEADER_WITHIN = 50


@dataclass
class Layout:
    kind: str
    """edges, matrix or survey"""
    start: int
    """The first row of data, from 0."""
    headers: list[str]
    """Empty texts if the table has no header."""
    used: list[int]
    """The columns that hold anything."""
    roles: dict[str, int] = field(default_factory=dict)
    options: list[int] = field(default_factory=list)
    """A survey's option columns."""
    corner: int | None = None
    """The column that names a matrix's or survey's rows."""
    remarks: list[int] = field(default_factory=list)
    """A matrix's columns of free text."""
    source: str = ""
    skipped: int = 0

    def name(self, column: int) -> str:
        return quote(self.headers[column]) if self.headers[column] else f"column {column + 1}"

    def find(self, spec: str | int) -> int:
        folded = [header.casefold() for header in self.headers]
        text = str(spec).strip()
        if isinstance(spec, str) and text.casefold() in folded:
            if folded.count(text.casefold()) > 1:
                raise SbagError(f"Several columns are called {quote(text)}. Give its number.")
            return folded.index(text.casefold())
        if re.fullmatch("[0-9]{1,9}", text) and 1 <= int(text) <= len(folded):
            return int(text) - 1
        raise SbagError(f"The table has no column {quote(spec)}.{suggest(text, self.headers)}")


def detect(grid: Grid, options: ImportOptions) -> Layout:
    """The layout, with its roles left to `assign`."""
    rows = [[cell.strip() for cell in row] for row in grid.head]
    if not any(map(any, rows)):
        raise SbagError("The table is empty.")
    kind = options.layout or ("survey" if options.columns is not None else None)
    top = _known_header(rows, options) if kind in (None, "edges") else None
    known = top is not None
    top = _table_start(rows) if top is None else top
    first, body = rows[top], [row for row in rows[top + 1 :] if any(row)]
    used = [c for c in range(len(first)) if first[c] or any(row[c] for row in body)]
    layout = Layout("edges", top, [""] * len(first), used, skipped=sum(map(any, rows[:top])))
    if (
        not known
        and kind in (None, "edges")
        and not options.header
        and _published(layout, [first, *body])
    ):
        return layout
    headed = known or kind in ("matrix", "survey") or _looks_like_header(first, body, used)
    if options.header is not None:
        headed = options.header
    if not headed:
        layout.kind = kind or ("matrix" if _bare_matrix([first, *body], used) else "edges")
        return layout
    layout.headers, layout.start = list(first), top + 1
    if not known and kind != "edges" and _second_header(first, rows[top + 1 : top + 2], used):
        second, body = body[0], body[1:]
        layout.start += 1
        layout.headers = [
            lower
            if lower and lower.casefold() not in ("response", "open-ended response")
            else upper
            for upper, lower in zip(first, second, strict=True)
        ]
    layout.corner = _corner(layout, body)
    layout.options = _option_columns(layout, body)
    layout.kind = kind or ("edges" if known else _headed_kind(layout, body))
    return layout


def _known_header(rows: Rows, options: ImportOptions) -> int | None:
    if options.header is False:
        return None
    for number, row in enumerate(rows[:_HEADER_WITHIN]):
        folded, roles = [cell.casefold() for cell in row], find_roles(row)
        named = {
            side: str(options.column(side) or "").casefold() for side in ("medium", "customer")
        }
        if all(
            side in roles or (name in folded and name and not name.isdigit())
            for side, name in named.items()
        ):
            return number
    return None


def _table_start(rows: Rows) -> int:
    """The first row after any titles, comments and 'key, value' lines."""
    extents = [
        0 if re.match(r"[#%](\s|$)", row[0]) and tick(row[0][1:]) is None
        else max((column + 1 for column, cell in enumerate(row) if cell), default=0)
        for row in rows
    ]  # fmt: skip
    wide = [extent for extent, row in zip(extents, rows, strict=True) if sum(map(bool, row)) > 1]
    usual = Counter(wide).most_common(1)[0][0] if wide else 1
    start = 0
    for number in range(1, min(len(rows) - 1, 15)):
        if not any(rows[number]) and max(extents[:number]) < extents[number + 1]:
            start = number + 1
    for number in range(start, len(rows)):
        if extents[number] >= min(usual, max(usual // 2 + 1, 2)) and (
            sum(map(bool, rows[number])) > 1 or not rows[number][0] or not wide
        ):
            return number
    return next(number for number, row in enumerate(rows) if any(row))


def _published(layout: Layout, rows: Rows) -> bool:
    """The paper's two sources come without a header, and with the customer first or third."""
    lines = ["\t".join(row[column] for column in layout.used) for row in rows[:20]]
    for source, pattern, medium, customer in (
        ("MovieLens ratings", r"\d+\t\d+\t[0-5]([.,]\d)?\t\d{9,10}", 1, 0),
        ("Yahoo's bid log", r"\d\d?/\d\d?/\d{4} [\d:]+\t\d+\t\d+\t[\d.,]+\t[01]", 1, 2),
    ):
        if sum(bool(re.fullmatch(pattern, line)) for line in lines) > len(lines) / 2 and any(
            cell[:1].isdigit() for cell in rows[0]
        ):
            layout.source = source
            layout.roles = {"medium": layout.used[medium], "customer": layout.used[customer]}
            return True
    return False


def _looks_like_header(first: list[str], body: Rows, used: list[int]) -> bool:
    if not first[used[0]]:
        return True
    # A header does not hold 0.25, so beside such a cell a word is just a bad value.
    data_like = any((read_number(cell) or 0) % 1 for cell in first)
    for column in used:
        below = [row[column] for row in body if row[column]]
        if not first[column] or first[column] in below:
            continue
        numeric = below and not data_like and all(tick(cell) is not None for cell in below)
        if role_of(first[column], sure=True) or (numeric and tick(first[column]) is None):
            return True
    # In some surveys a ticked cell repeats its column's header.
    echoes = [c for c in used if {row[c] for row in body} == {first[c], ""}]
    return len(echoes) > 1 or _second_header(first, body[:1], used)


def _second_header(first: list[str], following: Rows, used: list[int]) -> bool:
    """Survey tools put the question in one row and its options in the next."""
    return any(
        not row[used[0]] and sum(tick(row[column]) is None for column in used) > 1
        for row in following
    )


def _bare_matrix(rows: Rows, used: list[int]) -> bool:
    cells = [read_number(row[column] or "0") for row in rows for column in used]
    return len(used) > 2 and all(cell is not None and 0 <= cell <= 1 for cell in cells)


def _corner(layout: Layout, body: Rows) -> int:
    """The column that names the rows: the first, unless that holds values and another names."""

    def names(column: int) -> bool:
        cells = [row[column] for row in body]
        return (
            all(cells)
            and len(set(cells)) >= 0.9 * len(cells)
            and not any((read_number(c) or 0) % 1 for c in cells)
        )

    return next(filter(names, layout.used[:50]), layout.used[0])


def _option_columns(layout: Layout, body: Rows) -> list[int]:
    echoes, boxes = [], []
    for column in layout.used:
        if column == layout.corner:
            continue
        answers = {row[column] for row in body if not is_blank(row[column])}
        if answers == {layout.headers[column]}:
            echoes.append(column)
        elif answers and all(
            tick(cell) is not None and read_number(cell) in (None, 0, 1) for cell in answers
        ):
            boxes.append(column)
    return echoes or boxes


def _headed_kind(layout: Layout, body: Rows) -> str:
    others = [column for column in layout.used if column != layout.corner]
    names = [row[layout.corner or 0] for row in body]
    roles = {role_of(layout.headers[column], sure=True) for column in others}
    if not others or len(set(names)) < 0.9 * len(names) or roles - {None, "size", "category"}:
        return "edges"
    worded = {c: sum(tick(row[c]) is None for row in body) for c in others}
    remarks = [c for c in others if worded[c] > sum(bool(row[c]) for row in body) / 2]
    # Among probabilities, a column of words such as 'checked' is a remark and not a node.
    numbers = {c: [read_number(row[c]) for row in body if not is_blank(row[c])] for c in others}
    wordy = [c for c in others if set(numbers[c]) == {None} and c not in remarks]
    if wordy and sum(any(n and n % 1 for n in numbers[c]) for c in others) > len(wordy):
        layout.options, remarks = [], remarks + wordy
    values = [column for column in others if column not in remarks]
    if remarks and len(layout.options) > 1:
        return "survey"
    # With text or ids in the second column, the first two may well be an edge's ends.
    ends = others[0] in remarks or (
        len(others) <= 2
        and others[0] not in layout.options
        and all(row[others[0]].isdigit() for row in body)
    )
    if not values or (ends and layout.headers[layout.corner or 0]):
        return "edges"
    layout.remarks = remarks
    return "matrix"


def assign(layout: Layout, head: Rows, options: ImportOptions) -> None:
    """Give each role its column: as the user says, else by header, else by position."""
    roles = layout.roles
    given = {role: options.column(role) for role in ROLES if options.column(role) is not None}
    chosen = {role: layout.find(spec) for role, spec in given.items() if spec}
    if layout.kind != "edges":
        if options.columns is not None:
            specs = expand(options.columns, layout.headers)
            numbers = {str(spec) for spec in options.columns if isinstance(spec, int)}
            layout.options = [layout.find(int(s) if s in numbers else s) for s in specs]
        roles.update(chosen)
        return
    for role, columns in find_roles(layout.headers).items():
        if role not in given and len(columns) > 1:
            numbers_shown = " and ".join(str(column + 1) for column in columns)
            raise SbagError(f"Columns {numbers_shown} could each be the {role}. Choose one.")
        roles[role] = columns[0]
    for role in [
        role for role, column in roles.items() if role in given or column in chosen.values()
    ]:
        del roles[role]
    roles.update(chosen)
    free = [column for column in layout.used if column not in roles.values()]
    for side in ("medium", "customer"):
        if side not in roles:
            if not free:
                raise SbagError(
                    f"Found no column for the {side}. An edge list needs a medium and a "
                    "customer in each row, separated by a comma, semicolon or tab."
                )
            roles[side] = free.pop(0)
    if len(set(roles.values())) < len(roles):
        raise SbagError("One column was chosen for two roles.")
    if not any(layout.headers) and not layout.source and options.values != "ticks":
        _unnamed_probabilities(
            layout, head, [r for r in ("p", "p_recapture") if r not in given], free
        )


def _unnamed_probabilities(layout: Layout, head: Rows, wanted: list[str], free: list[int]) -> None:
    """Without a header, only columns that stay within 0 to 1 can be probabilities."""
    columns = []
    for column in free[: len(wanted)]:
        numbers = [
            read_number(row[column])
            for row in head[layout.start :]
            if not any(map(TOTAL.match, row[:2]))
        ]
        known = [number for number in numbers if number is not None]
        if not known or not all(0 <= number <= 1 for number in known):
            break
        columns.append((column, any(number % 1 for number in known)))
    # A lone column of ones is a weight.
    if len(columns) == 2 or any(fractional for _, fractional in columns):
        layout.roles.update(zip(wanted, (column for column, _ in columns), strict=False))
