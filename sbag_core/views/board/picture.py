"""What the board draws of a market: its media, its customers or groups of them, and the links."""

from collections.abc import Iterable
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from sbag_core.model.instance import Instance, sizes_of
from sbag_core.model.numbers import Floats, Ints, decimal
from sbag_core.model.wording import counted, isolated
from sbag_core.views.explain.number_style import NumberStyle
from sbag_core.views.figures.theme import shortened

MOST_MEDIA = 20
MOST_CUSTOMERS = 20
_GROUPS = 12


class Picture(NamedTuple):
    data: dict[str, Any]
    """`media`, `rows`, `links` and a `note` on what is left out."""
    row_of: Ints
    """For each customer, its row."""
    share: Floats
    """For each customer, its size over its row's."""

    def by_row(self, chances: Floats) -> Floats:
        """From one chance for each customer to the mean in each row."""
        means = np.bincount(self.row_of, self.share * chances, len(self.data["rows"]))
        return means.astype(np.float64)


def picture_of(market: Instance, in_play: Iterable[int], style: NumberStyle) -> Picture:
    """If not all media fit, those `in_play` come first, and then those with the most edges."""
    table, sizes = market.table, sizes_of(market)
    degrees = np.bincount(table.medium, minlength=len(market.media))
    by_degree = np.argsort(-degrees, kind="stable").tolist()
    shown = sorted(list(dict.fromkeys([*in_play, *by_degree]))[:MOST_MEDIA])
    notes = []
    if len(market.customers) > MOST_CUSTOMERS:
        row_of, names = _grouped(market)
        size_texts = [decimal(size) for size in np.bincount(row_of, sizes)]
        notes.append(f"The {len(sizes):,} customers are grouped by the medium that they see best.")
    else:
        row_of, names = np.arange(len(sizes)), list(market.customer_names)
        size_texts = [style(Fraction(customer.size)) for customer in market.customers]
    if left_out := len(market.media) - len(shown):
        notes.append(f"Left out: {counted(left_out, 'medium', 'media')}.")

    totals = np.bincount(row_of, sizes)
    media_labels = shortened([market.media_names[medium] for medium in shown], 18)
    data = {
        "media": [
            {"id": medium, "name": isolated(market.media_names[medium]), "label": isolated(short)}
            for medium, short in zip(shown, media_labels, strict=True)
        ],
        "rows": [
            {
                "name": isolated(name),
                "label": isolated(short),
                "size": total,
                "sizeText": "" if text == "1" else text,
            }
            for name, short, total, text in zip(
                names, shortened(names, 20), totals.tolist(), size_texts, strict=True
            )
        ],
        "links": _links(market, shown, row_of, style),
        "grouped": len(market.customers) > MOST_CUSTOMERS,
        "note": " ".join(notes),
    }
    return Picture(data, row_of, sizes / totals[row_of])


def _grouped(market: Instance) -> tuple[Ints, list[str]]:
    """Each customer's group, and the groups' names. Small groups are merged into the last."""
    table, nobody = market.table, len(market.media)
    likeliest_first = np.lexsort((-table.p.floats, table.customer))
    customers, firsts = np.unique(table.customer[likeliest_first], return_index=True)
    favourite = np.full(len(market.customers), nobody)
    favourite[customers] = table.medium[likeliest_first[firsts]]
    sizes = np.bincount(favourite, sizes_of(market), nobody + 1)[:nobody]
    largest = np.argsort(-sizes, kind="stable")[: _GROUPS - 1]
    named = np.sort(largest[sizes[largest] > 0])
    group_of_medium = np.full(nobody + 1, len(named))
    group_of_medium[named] = np.arange(len(named))
    row_of = group_of_medium[favourite]
    names = [f"{market.media_names[medium]} fans" for medium in named]
    if row_of.max() == len(named):
        names.append("Others")
    return row_of, names


def _links(
    market: Instance, shown: list[int], row_of: Ints, style: NumberStyle
) -> list[dict[str, Any]]:
    """One for each medium and row that an edge joins. Only a single customer's has numbers."""
    table = market.table
    edges = np.flatnonzero(np.isin(table.medium, shown))
    if len(market.customers) > MOST_CUSTOMERS:
        pairs = np.unique(np.column_stack([table.medium, row_of[table.customer]])[edges], axis=0)
        return [{"medium": medium, "row": row, "label": ""} for medium, row in pairs.tolist()]
    return [
        {
            "medium": int(table.medium[edge]),
            "row": int(table.customer[edge]),
            "label": f"{style(table.p[edge])}, {style(table.p_recapture[edge])}",
        }
        for edge in edges.tolist()
    ]
