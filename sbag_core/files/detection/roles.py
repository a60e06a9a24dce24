"""Gives each role of an edge list its column: as the user says, else by header, else by place."""

from sbag_core.files.detection.layout import Layout
from sbag_core.files.importing.options import CHANCES, ROLES, SIDES, ImportOptions
from sbag_core.files.vocabulary import find_roles, side_hint
from sbag_core.model.errors import SbagError
from sbag_core.model.numbers import read_number


def chosen_roles(layout: Layout, options: ImportOptions) -> dict[str, int]:
    return {role: layout.find(spec) for role in ROLES if (spec := options.column(role))}


def assign_roles(layout: Layout, options: ImportOptions) -> None:
    given = [role for role in ROLES if options.column(role) is not None]
    chosen = chosen_roles(layout, options)
    found = dict(layout.roles)
    for role, columns in find_roles(layout.headers).items():
        if role not in given and len(columns) > 1:
            numbers = " and ".join(str(column + 1) for column in columns)
            raise SbagError(f"Columns {numbers} could each be the {role}. Choose one.")
        found[role] = columns[0]
    layout.roles = roles = {
        role: column
        for role, column in found.items()
        if role not in given and column not in chosen.values()
    } | chosen
    free = [c for c in layout.used if c not in roles.values() and c != layout.index]
    for column in list(free):
        side = side_hint(layout.headers[column])
        if side and side not in roles:
            roles[side] = column
            free.remove(column)
    for side in SIDES:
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
        _unnamed_probabilities(layout, [role for role in CHANCES if role not in given], free)


def _unnamed_probabilities(layout: Layout, wanted: list[str], free: list[int]) -> None:
    """Without a header, only columns that stay within 0 to 1 can be probabilities."""
    columns = []
    for column in free[: len(wanted)]:
        numbers = [read_number(text) for text in layout.columns[column].answers]
        known = [number for number in numbers if number is not None]
        if not known or not all(0 <= number <= 1 for number in known):
            break
        columns.append(column)
    # A lone column of ones is a weight.
    if len(columns) == 2 or any(layout.columns[column].has_fractions for column in columns):
        layout.roles.update(zip(wanted, columns, strict=False))
