"""Between spaces an empty cell mostly vanishes. These are the two traces that it can leave."""

import csv
import io
import itertools
import re

from sbag_core.files.vocabulary import find_roles, tick

_FIRST_CELL = re.compile(r'"[^"]*"|\S+')


def gaps_as_tabs(text: str) -> str | None:
    """The table with tabs, if it has empty cells and exactly one space stands between any two."""
    if not re.search(r"^ |  | $", text[:100_000], re.MULTILINE):
        return None
    reader = csv.reader(io.StringIO(text), delimiter=" ")
    try:
        rows = [next(reader), next(reader, [])]
        first, width = rows[0], len(rows[1])
        # R's header is one cell short. Aligned columns would leave empty cells in the header.
        if width < 3 or width - len(first) not in (0, 1) or not all(first[1:-1]):
            return None
        for row in reader:
            if len(row) not in (0, width):
                return None
            rows.append(row)
    except csv.Error:
        return None
    names, *values = zip(*filter(None, rows[1:]), strict=True)
    if not all(names) or not all(map(any, values)):
        return None
    out = io.StringIO()
    csv.writer(out, delimiter="\t", lineterminator="\n").writerows(rows)
    return out.getvalue()


def has_blank_corner(text: str, head: list[list[str]]) -> bool:
    """Whether a matrix's header is indented beyond all the names that stand below it."""
    first, *lines = text[:100_000].split("\n")[: len(head)]
    indent = len(first) - len(first.lstrip(" "))
    names = [_FIRST_CELL.match(line) for line in lines if line.strip()]
    if not names or not all(name and len(name[0]) < indent for name in names):
        return False
    values = itertools.chain.from_iterable(row[1:] for row in head[1:])
    is_edge_list = {"medium", "customer"} <= find_roles(head[0]).keys()
    return any(head[0]) and not is_edge_list and all(tick(cell) is not None for cell in values)
