"""What of a market fits in one picture: all of it, or its main media and groups of customers."""

import operator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from sbag_core.model.instance import Instance, sizes_of
from sbag_core.model.numbers import Floats, Number, decimal, show
from sbag_core.model.solution import Solution
from sbag_core.model.strategy import medium_odds
from sbag_core.model.wording import counted
from sbag_core.views.figures.theme import shortened

MOST_ROWS = 20
_GROUPS = (
    "see both sides' media",
    "see only the leader's",
    "see only the follower's",
    "see neither's",
)


class Link(NamedTuple):
    medium: int
    row: int
    weight: float
    """From 0 to 1: how heavy to draw it."""
    label: str
    details: str


@dataclass
class MarketView:
    media: list[str]
    odds: list[Number]
    rows: list[str]
    """Customers, or groups of them."""
    row_labels: list[str]
    """The same, short enough for an axis."""
    fates: Floats | None
    """kept, recaptured, fresh, nobody x rows"""
    links: list[Link]
    grouped: bool
    note: str


def fate_shares(solution: Solution) -> Floats:
    _, reached, kept, recaptured, fresh = solution.customers.numbers.astype(np.float64)
    return np.array([kept, recaptured, fresh, np.maximum(1 - reached - fresh, 0)])


def _customer_rows(instance: Instance, fractions: bool) -> tuple[list[str], list[str]]:
    """Each customer with its size, in full and short. Only the name is ever cut."""
    sizes = [
        "" if size == 1 else f" ({show(size if fractions else float(size))})"
        for _, size, _ in instance.customers
    ]
    room = max(24 - max(map(len, sizes), default=0), 12)
    names, short = instance.customer_names, shortened(instance.customer_names, room)
    return list(map(operator.add, names, sizes)), list(map(operator.add, short, sizes))


def view(instance: Instance, solution: Solution | None, fractions: bool) -> MarketView:
    table, names = instance.table, instance.media_names
    odds = list(medium_odds(instance, solution.strategy if solution else {}).values())
    led = np.array([weight > 0 for weight in odds], dtype=bool)
    followed = np.array(
        [bool(solution and name in solution.response) for name in names], dtype=bool
    )
    degrees = np.bincount(table.medium, minlength=len(names))
    shown = np.sort(
        np.lexsort((-degrees, -np.array(odds, dtype=float), ~followed))[:MOST_ROWS]
    ).tolist()
    notes = []
    if left_out := len(names) - len(shown):
        notes.append(f"Left out: {counted(left_out, 'less used medium', 'less used media')}.")
    fates = fate_shares(solution) if solution else None
    links: list[Link] = []

    grouped = len(instance.customers) > MOST_ROWS
    if grouped:
        sees = [
            np.bincount(table.customer, side[table.medium], len(instance.customers)) > 0
            for side in (led, followed)
        ]
        kinds, group = np.unique(2 * ~sees[0] + ~sees[1], return_inverse=True)
        sizes = sizes_of(instance)
        totals = np.bincount(group, sizes)
        rows = [
            f"{decimal(total)} {_GROUPS[kind] if solution else 'customers'}"
            for total, kind in zip(totals, kinds, strict=True)
        ]
        row_labels = rows
        if fates is not None:
            fates = np.array([np.bincount(group, sizes * share) / totals for share in fates])
        pair, cells = table.medium * len(rows) + group[table.customer], len(names) * len(rows)
        counts, p, again = (
            np.bincount(pair, w, cells) for w in (None, table.p.floats, table.p_recapture.floats)
        )
        for place, medium in enumerate(shown):
            for row in range(len(rows)):
                if count := int(counts[cell := medium * len(rows) + row]):
                    means = (
                        f"mean p {decimal(p[cell] / count, 3)}, mean p_recapture "
                        f"{decimal(again[cell] / count, 3)}"
                    )
                    links.append(
                        Link(
                            place,
                            row,
                            count / counts.max(),
                            "",
                            f"{counted(count, 'edge')}: {means}",
                        )
                    )
        notes.insert(0, f"The {len(sizes):,} customers are grouped; a thicker line is more edges.")
    else:
        rows, row_labels = _customer_rows(instance, fractions)
        for edge in np.flatnonzero(np.isin(table.medium, shown)).tolist():
            p_text, again_text = (
                show(column[edge])
                if fractions or edge in column.odd
                else decimal(column.floats[edge])
                for column in (table.p, table.p_recapture)
            )
            ends = shown.index(int(table.medium[edge])), int(table.customer[edge])
            details = f"p {p_text}, p_recapture {again_text}"
            links.append(
                Link(*ends, float(table.p.floats[edge]) / 3, f"{p_text}, {again_text}", details)
            )
    return MarketView(
        [names[m] for m in shown],
        [odds[m] for m in shown],
        rows,
        row_labels,
        fates,
        links,
        grouped,
        " ".join(notes),
    )
