"""The market, and bars of values, as still pictures. They look like the app's charts."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from sbag_core.analysis.ranking import Ranking
from sbag_core.model.games import AnyGame
from sbag_core.model.instance import Instance
from sbag_core.model.numbers import Floats, decimal, show
from sbag_core.model.solution import Solution
from sbag_core.model.wording import big
from sbag_core.views.colours import FOLLOWER, LEADER, NOBODY
from sbag_core.views.documents.drawing import WIDTH, Box, Dot, Line, Picture, Shape, Words
from sbag_core.views.explain.sentences import odds_words
from sbag_core.views.figures.graph import label_spots
from sbag_core.views.figures.market_view import MarketView, view
from sbag_core.views.figures.theme import set_labels, shortened

_MOST_LABELS = 12
_LEFT, _RIGHT = 135, 315
"""Where the media and the customers stand."""
_FATE_WIDTH = 46
_KEY_HEIGHT = 16
_FATES = {
    "kept by the leader": (LEADER, 1.0),
    "stolen": (FOLLOWER, 0.45),
    "won fresh": (FOLLOWER, 1.0),
    "nobody": (NOBODY, 0.25),
}


def _places(count: int, height: float) -> Floats:
    return height * (np.arange(count) + 0.5) / max(count, 1)


def _edges(market: MarketView, ends: Floats, reply: Sequence[str]) -> list[Shape]:
    idle: list[Shape] = []
    led: list[Shape] = []
    followed: list[Shape] = []
    for link, (left, right) in zip(market.links, ends.tolist(), strict=True):
        line = Line((_LEFT, left), (_RIGHT, right), NOBODY, 0.6 + 1.8 * link.weight)
        is_led, is_followed = market.odds[link.medium], market.media[link.medium] in reply
        if is_led:
            led.append(line._replace(colour=LEADER))
        if is_followed:
            followed.append(line._replace(colour=FOLLOWER, dashed=True, width=line.width + 0.4))
        if not (is_led or is_followed):
            idle.append(line._replace(opacity=1 if len(ends) <= _MOST_LABELS else 0.4))
    return idle + led + followed


def _media(market: MarketView, places: Floats, size: float, reply: Sequence[str]) -> list[Shape]:
    shapes: list[Shape] = []
    names = shortened(market.media, 18 if any(market.odds) else 24)
    for full, name, odds, y in zip(market.media, names, market.odds, places.tolist(), strict=True):
        node = Box(_LEFT - size, y, size, size, LEADER if odds else NOBODY)
        shapes.append(node)
        if full in reply:
            shapes.append(Box(node.left - 2, y, size + 4, size + 4, FOLLOWER, hollow=True))
        words = f"{name} ({odds_words(odds)})" if odds else name
        shapes.append(Words(node.left - 6, y, words, "end"))
    return shapes


def _customers(market: MarketView, places: Floats, size: float) -> list[Shape]:
    shapes: list[Shape] = []
    for row, (name, y) in enumerate(zip(market.row_labels, places.tolist(), strict=True)):
        shapes.append(Dot(_RIGHT + size / 2, y, size / 2))
        left = _RIGHT + size + 5
        if market.fates is None:
            shapes.append(Words(left, y, name))
            continue
        # A group's name is long, and its row is tall.
        shapes.append(
            Words(left, y - 12, name) if market.grouped else Words(left + _FATE_WIDTH + 4, y, name)
        )
        width = 2.5 * _FATE_WIDTH if market.grouped else _FATE_WIDTH
        for share, paint in zip(market.fates[:, row].tolist(), _FATES.values(), strict=True):
            shapes.append(Box(left, y, width * share, size, *paint))
            left += width * share
    return shapes


def _key(entries: dict[str, tuple[str, float]], left: float, y: float) -> list[Shape]:
    shapes: list[Shape] = []
    for name, paint in entries.items():
        shapes += [Box(left, y, 8, 8, *paint), Words(left + 11, y, name)]
        left += 26 + 4.2 * len(name)
    return shapes


def market_picture(
    instance: Instance, solution: Solution | None = None, fractions: bool = False
) -> Picture:
    market = view(instance, solution, fractions)
    reply = solution.response if solution else ()
    rows = max(len(market.media), len(market.rows), 1)
    height = float(min(40 * rows, max(160, 13 * rows)))
    size = min(12, 0.6 * height / rows)
    left, right = _places(len(market.media), height), _places(len(market.rows), height)
    ends = np.array([(left[link.medium], right[link.row]) for link in market.links]).reshape(-1, 2)
    shapes = [
        *_edges(market, ends, reply),
        *_media(market, left, size, reply),
        *_customers(market, right, size),
    ]
    caption = ["Media are on the left, and customers on the right."]
    if not market.grouped and any(customer.size != 1 for customer in instance.customers):
        caption = ["Media are on the left, and customers on the right with their sizes."]
    if 0 < len(ends) <= _MOST_LABELS and not market.grouped:
        for link, (x, y) in zip(market.links, label_spots(ends / height), strict=True):
            shapes.append(
                Words(_LEFT + x * (_RIGHT - _LEFT), y * height, link.label, "middle", on_card=True)
            )
        caption.append("Each edge gives p, then p_recapture.")
    if solution:
        shapes += _key(_FATES, 190, height + _KEY_HEIGHT / 2)
        height += _KEY_HEIGHT
        caption.append(
            "Solid blue marks the leader's media, with their odds; an orange frame and dashes "
            "mark the follower's. The bars show what becomes of the customers."
        )
    return Picture(shapes, height, " ".join([*caption, market.note]).strip())


class Bar(NamedTuple):
    length: float
    words: str
    colour: str


def bars_picture(rows: Sequence[tuple[str, Sequence[Bar]]], caption: str) -> Picture:
    """Each row has a label, and one bar or several."""
    ends = [0, *(bar.length for _, bars in rows for bar in bars)]
    least, span = min(ends), max(ends) - min(ends) or 1
    shapes: list[Shape] = []
    start, room, top = 190, WIDTH - 190 - 110, 0.0
    for name, bars in rows:
        shapes.append(Words(start - 6, top + 5.5 * len(bars), name, "end"))
        for bar in bars:
            # A bar below 0 runs to the left of the others' start.
            left, width = (
                start + room * (min(bar.length, 0) - least) / span,
                room * abs(bar.length) / span,
            )
            shapes.append(Box(left, top + 5.5, width, 9, bar.colour))
            shapes.append(Words(left + width + 4, top + 5.5, bar.words))
            top += 11
        top += 4
    return Picture(shapes, top, caption)


def replies_picture(game: AnyGame, ranking: Ranking, fractions: bool) -> Picture:
    write = show if fractions else decimal
    names = shortened(list(map(ranking.label, ranking.replies)), 34)
    if isinstance(game, Instance):
        names = set_labels([reply.media for reply in ranking.replies], game.media_names, 34)
    rows = []
    for name, reply in zip(names, ranking.replies, strict=True):
        role = " (played)" if reply.is_played else " (tied)" if reply.is_best else ""
        gets = Bar(float(reply.follower), f"follower {write(reply.follower)}", FOLLOWER)
        keeps = Bar(float(reply.leader), f"leader {write(reply.leader)}", LEADER)
        rows.append((name + role, [gets, keeps]))
    caption = "The follower's replies, best first, and what each leaves the two players."
    if len(rows) < ranking.total:
        caption += f" These are {len(rows)} of {big(ranking.total)}."
    return bars_picture(rows, caption)
