"""The one description of a market's picture, which charts, the board and handouts all draw.

A medium is a square that fills with blue as the leader's odds of buying it rise. An orange diamond
beside it says that the follower buys it. A customer is a circle, with a bar of its fates.
"""

from collections.abc import Iterable
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from sbag_core.model.basics.numbers import Floats, Ints, Number, decimal
from sbag_core.model.basics.wording import counted, isolated, shortened
from sbag_core.model.market.instance import Instance, sizes_of
from sbag_core.model.solution import Solution
from sbag_core.model.strategy import odds_of
from sbag_core.views.explain.number_style import NumberStyle

MOST_MEDIA = 20
MOST_CUSTOMERS_DRAWN = 20
MOST_EDGE_LABELS = 14
_GROUPS = 12

KEY = {
    "bought": "leader buys",
    "marker": "follower buys",
    "kept": "leader keeps",
    "stolen": "follower steals",
    "fresh": "follower wins unopposed",
    "nobody": "nobody",
}
"""The words for each mark. The last four are a customer's fates, in the order of its bar."""
EDGE_KEY = "the chance to win a customer, then to steal one from the leader"


class Link(NamedTuple):
    """The edge, or the edges, between a medium and a row."""

    medium: int
    """Its place in the picture's `media`."""
    row: int
    label: str
    """'p, p_recapture', or nothing if the row is a group."""


class MarketPicture(NamedTuple):
    market: Instance
    media: list[int]
    """Those that fit, as places in the market."""
    rows: list[str]
    """The customers, or groups of them."""
    sizes: list[str]
    """Each row's size, or nothing where that is 1."""
    links: list[Link]
    grouped: bool
    note: str
    """What is left out."""
    row_of: Ints
    """For each customer, its row."""
    share: Floats
    """For each customer, its size over its row's."""

    @property
    def media_names(self) -> list[str]:
        return [self.market.media_names[medium] for medium in self.media]

    @property
    def has_edge_labels(self) -> bool:
        return 0 < len(self.links) <= MOST_EDGE_LABELS and not self.grouped

    def row_labels(self, room: int = 24) -> list[str]:
        """Return each row's name and size in about `room` letters. Only the name is ever cut."""
        sizes = [f" ({size})" if size else "" for size in self.sizes]
        names = shortened(self.rows, max(room - max(map(len, sizes), default=0), 12))
        return [name + size for name, size in zip(names, sizes, strict=True)]

    def by_row(self, chances: Floats) -> Floats:
        """From one chance for each customer to the mean in each row."""
        return np.bincount(self.row_of, self.share * chances, len(self.rows)).astype(np.float64)

    def to_dict(self) -> dict[str, Any]:
        """Return the picture as the board takes it."""
        totals = np.bincount(self.row_of, sizes_of(self.market)).tolist()
        media = zip(self.media, self.media_names, shortened(self.media_names, 18), strict=True)
        rows = zip(self.rows, shortened(self.rows, 20), totals, self.sizes, strict=True)
        return {
            "media": [
                {"id": medium, "name": isolated(name), "label": isolated(short)}
                for medium, name, short in media
            ],
            "rows": [
                {"name": isolated(name), "label": isolated(short), "size": total, "sizeText": size}
                for name, short, total, size in rows
            ],
            "links": [link._asdict() | {"medium": self.media[link.medium]} for link in self.links],
            "grouped": self.grouped,
            "note": self.note,
            "key": KEY,
            "edgeKey": EDGE_KEY,
        }


def picture_of(market: Instance, in_play: Iterable[int], fractions: bool) -> MarketPicture:
    """Return the market's picture. If not all media fit, those `in_play` come first."""
    sizes, style = sizes_of(market), NumberStyle(fractions)
    degrees = np.bincount(market.table.medium, minlength=len(market.media))
    by_degree = np.argsort(-degrees, kind="stable").tolist()
    media = sorted(list(dict.fromkeys([*in_play, *by_degree]))[:MOST_MEDIA])
    notes = []
    grouped = len(market.customers) > MOST_CUSTOMERS_DRAWN
    if grouped:
        row_of, rows = _groups(market)
        texts = [decimal(size) for size in np.bincount(row_of, sizes)]
        notes.append(f"The {len(sizes):,} customers are grouped by the medium that they see best.")
    else:
        row_of, rows = np.arange(len(sizes)), list(market.customer_names)
        texts = [style(Fraction(customer.size)) for customer in market.customers]
    if left_out := len(market.media) - len(media):
        notes.append(f"Left out: {counted(left_out, 'medium', 'media')}.")
    return MarketPicture(
        market,
        media,
        rows,
        ["" if text == "1" else text for text in texts],
        _links(market, media, row_of, None if grouped else style),
        grouped,
        " ".join(notes),
        row_of,
        sizes / np.bincount(row_of, sizes)[row_of],
    )


def _groups(market: Instance) -> tuple[Ints, list[str]]:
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
    names = [f"Fans of {market.media_names[medium]}" for medium in named]
    if row_of.max() == len(named):
        names.append("Others")
    return row_of, names


def _links(
    market: Instance, media: list[int], row_of: Ints, style: NumberStyle | None
) -> list[Link]:
    """Return a line for each medium and row that an edge joins, with numbers if given a style."""
    table = market.table
    edges = np.flatnonzero(np.isin(table.medium, media))
    ends = np.column_stack([np.searchsorted(media, table.medium), row_of[table.customer]])[edges]
    if style is None:
        return [Link(medium, row, "") for medium, row in np.unique(ends, axis=0).tolist()]
    return [
        Link(medium, row, f"{style(table.p[edge])}, {style(table.p_recapture[edge])}")
        for edge, (medium, row) in zip(edges.tolist(), ends.tolist(), strict=True)
    ]


class Marks(NamedTuple):
    """What a solution adds to the picture."""

    odds: list[Number]
    """For each of the picture's media, how likely the leader buys it."""
    followed: list[bool]
    fates: Floats | None
    """Shaped fates x rows."""


def fate_shares(solution: Solution) -> Floats:
    """Return each customer's chances to be kept, stolen, won unopposed and left, in four rows."""
    _, reached, kept, recaptured, fresh = solution.customers.numbers.astype(np.float64)
    return np.array([kept, recaptured, fresh, np.maximum(1 - reached - fresh, 0)])


def marked_picture(
    market: Instance, solution: Solution | None, fractions: bool
) -> tuple[MarketPicture, Marks]:
    odds = odds_of(market.options, solution.strategy if solution else {})
    reply = solution.response if solution else ()
    in_play = [*reply, *sorted(filter(odds.get, odds), key=lambda name: -odds[name])]
    picture = picture_of(market, map(market.media_names.index, in_play), fractions)
    fates = np.array(list(map(picture.by_row, fate_shares(solution)))) if solution else None
    names = picture.media_names
    return picture, Marks([odds[name] for name in names], [name in reply for name in names], fates)
