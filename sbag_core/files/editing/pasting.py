"""Pasted rows, which go to the nodes and edges that they name."""

from typing import Any, NamedTuple

from sbag_core.files.editing.edits import SIDES, edge_name, editable, edited, node_name, read_value
from sbag_core.files.editing.market_cells import COLUMNS
from sbag_core.files.escape import read_cell
from sbag_core.files.grids.reader import read_grid
from sbag_core.files.importing.asking import Unsure, merges_look_alikes
from sbag_core.files.importing.fates import Fates, mark_header, settle_doubts, sort_rows
from sbag_core.files.importing.options import CHANCES, ImportOptions
from sbag_core.files.vocabulary import find_roles, folded, plain
from sbag_core.model.basics.errors import SbagError
from sbag_core.model.basics.wording import quote, some
from sbag_core.model.market.instance import Instance

_ROLES = {
    "edges": COLUMNS["edges"],
    "media": ("medium", "category"),
    "customers": ("customer", "size"),
}
"""What each table's columns hold, for rows that come without a header."""
_MOST_TITLE_ROWS = 5


class Pasted(NamedTuple):
    market: Instance
    changes: list[str]
    """A sentence for each node or edge that is added, and each value that changes."""
    notes: list[str]
    """How the columns were understood."""
    fates: Fates


def paste_rows(
    instance: Instance, kind: str, text: str, options: ImportOptions | None = None
) -> Pasted:
    """Return the market with the pasted rows matched by name. Nothing is renamed or removed.

    A header says which column is which; without one they are those of the table `kind`. A blank
    cell keeps its value. Any bad row is an error, so that a paste is taken whole or not at all.
    """
    options, grid = options or ImportOptions(), read_grid(text)
    fates = sort_rows(grid)
    roles = {role: column for column, role in enumerate(_ROLES[kind])}
    width, notes = len(roles), [f"There is no header, so the columns are {', '.join(roles)}."]
    for number, row in grid.rows_at(fates.rows()[:_MOST_TITLE_ROWS]).items():
        if titled := _titled_roles(row, kind):
            mark_header(grid, fates, number, number)
            named = ", ".join(f"{role} = {quote(row[c])}" for role, c in titled.items())
            roles, width, notes = titled, len(row), [f"Columns: {named}."]
            if unused := [cell for c, cell in enumerate(row) if cell and c not in roles.values()]:
                notes.append(f"Not used: {some(unused)}.")
        if titled or len(row) > 1:
            break
    settle_doubts(grid, fates, options.doubtful_rows)
    merger = _Merger(instance, options.look_alikes)
    for number, row in grid.rows_at(fates.rows()).items():
        try:
            if "".join(row[width:]).strip():
                raise SbagError("It has more cells than the table has columns.")
            merger.take({role: read_cell("".join(row[c : c + 1])) for role, c in roles.items()})
        except Unsure:
            raise
        except SbagError as error:
            raise SbagError(f"Row {number:,}: {error}") from None
    return Pasted(edited(instance, merger.document), merger.changes, notes, fates)


def _titled_roles(row: list[str], kind: str) -> dict[str, int]:
    """Return each role's column if the row is a header, and else nothing."""
    found = find_roles(row)
    named = [column for column, cell in enumerate(row) if plain(cell) == "name"]
    if named and not found.keys() & set(SIDES):
        side = "customer" if "size" in found else "medium" if "category" in found else None
        found[side or _ROLES[kind][0]] = named
    # One known word alone, such as Film, may be a name.
    is_plain = len(row) == 1 and plain(row[0]) in (*SIDES, *SIDES.values())
    if len(found) < 2 and not (found.keys() & set(SIDES) and (named or is_plain)):
        return {}
    if twice := [role for role, columns in found.items() if len(columns) > 1]:
        raise SbagError(f"More than one column could be the {twice[0]}. Paste only one.")
    return {role: found[role][0] for role in sorted(found, key=found.__getitem__)}


class _Merger:
    """Takes pasted rows into a market's document, and lists what that changes."""

    def __init__(self, instance: Instance, look_alikes: str | None) -> None:
        self.document, self._look_alikes = editable(instance), look_alikes
        self.changes: list[str] = []
        self._nodes = {
            side: {node["name"]: node for node in self.document[key]} for side, key in SIDES.items()
        }
        self._spellings = {(s, folded(name)): name for s in SIDES for name in self._nodes[s]}
        self._edges = {(edge["medium"], edge["customer"]): edge for edge in self.document["edges"]}
        self._given: dict[tuple[int, str], object] = {}
        """What earlier rows said of each item's field, by the item's id."""

    def take(self, cells: dict[str, str]) -> None:
        for side, field in (("medium", "category"), ("customer", "size")):
            if name := cells.get(side):
                known = self._spellings.setdefault((side, folded(name)), name)
                is_alike = name != known and name not in self._nodes[side]
                if is_alike and merges_look_alikes(SIDES[side], [known, name], self._look_alikes):
                    name = cells[side] = known
                self._set(self._node(side, name), node_name(side, name), field, cells)
            elif any(cells.get(needy) for needy in (field, *CHANCES)):
                raise SbagError(f"It has no {side}, or no column is titled {quote(side)}.")
        if not (cells.get("medium") and cells.get("customer")):
            return
        pair = cells["medium"], cells["customer"]
        if pair in self._edges:
            for field in CHANCES:
                self._set(self._edges[pair], edge_name(*pair), field, cells)
            return
        chances = {key: read_value(key, cells.get(key, ""), edge_name(*pair)) for key in CHANCES}
        edge = self._edges[pair] = dict(zip(SIDES, pair, strict=True)) | chances
        self._given |= {(id(edge), key): value for key, value in chances.items()}
        self.document["edges"].append(edge)
        self.changes.append(
            f"{edge_name(*pair)} is added, with {edge['p']} and {edge['p_recapture']}."
        )

    def _node(self, side: str, name: str) -> dict[str, Any]:
        if name not in self._nodes[side]:
            self._nodes[side][name] = {"name": name}
            self.document[SIDES[side]].append(self._nodes[side][name])
            other = next(other for other in SIDES if other != side)
            though = f", though a {other} has that name" if name in self._nodes[other] else ""
            self.changes.append(f"{node_name(side, name)} is added{though}.")
        node: dict[str, Any] = self._nodes[side][name]
        return node

    def _set(self, item: dict[str, Any], title: str, field: str, cells: dict[str, str]) -> None:
        if not cells.get(field):
            return
        value = cells[field] if field == "category" else read_value(field, cells[field], title)
        if self._given.setdefault((id(item), field), value) != value:
            raise SbagError(f"{title} has another {field} in an earlier row.")
        old = item.get(field, 1 if field == "size" else None)
        if value != old:
            item[field] = value
            self.changes.append(
                f"{title}: {field} goes from {'none' if old is None else old} to {value}."
            )
