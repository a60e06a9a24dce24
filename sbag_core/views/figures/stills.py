"""The market, and bars of values, as still pictures. They look like the app's charts."""

from collections.abc import Sequence

import numpy as np

from sbag_core.model.basics.numbers import Floats, decimal, show
from sbag_core.model.basics.wording import big, shortened
from sbag_core.model.market.instance import Instance
from sbag_core.model.solution import Solution
from sbag_core.solvers.referees.referee import Ranking
from sbag_core.views.colours import FOLLOWER, LEADER, NOBODY
from sbag_core.views.documents.drawing import (
    Bar,
    Box,
    Diamond,
    Dot,
    Line,
    Picture,
    Shape,
    Words,
    bars_picture,
)
from sbag_core.views.explain.sentences import odds_words
from sbag_core.views.figures.graph import label_spots
from sbag_core.views.market_picture import EDGE_KEY, KEY, MarketPicture, Marks, marked_picture

_LEFT, _RIGHT = 135, 300
"""Where the edges start and end."""
_FATE_WIDTH = 46
_KEY_HEIGHT = 16
_FATES = {
    "kept": (LEADER, 1.0),
    "stolen": (FOLLOWER, 0.3),
    "fresh": (FOLLOWER, 1.0),
    "nobody": (NOBODY, 0.25),
}


def _places(count: int, height: float) -> Floats:
    return height * (np.arange(count) + 0.5) / max(count, 1)


def _edges(picture: MarketPicture, marks: Marks, ends: Floats) -> list[Shape]:
    idle: list[Shape] = []
    led: list[Shape] = []
    followed: list[Shape] = []
    is_sparse = len(ends) <= 30
    for link, (left, right) in zip(picture.links, ends.tolist(), strict=True):
        line = Line((_LEFT, left), (_RIGHT, right), NOBODY, 1.4 if is_sparse else 0.7)
        is_led, is_followed = marks.odds[link.medium], marks.followed[link.medium]
        if is_led:
            led.append(line._replace(colour=LEADER))
        if is_followed:
            followed.append(line._replace(colour=FOLLOWER, dashed=True))
        if not (is_led or is_followed):
            idle.append(line._replace(opacity=1 if is_sparse else 0.4))
    return idle + led + followed


def _square(left: float, y: float, size: float, odds: float) -> list[Shape]:
    level = Box(left, y + size * (1 - odds) / 2, size, size * odds, LEADER)
    return [level, Box(left, y, size, size, LEADER, hollow=True)]


def _fate(left: float, y: float, width: float, height: float, fate: str) -> list[Shape]:
    box = Box(left, y, width, height, *_FATES[fate])
    return [box, *(box.stripes() if fate == "stolen" else [])]


def _media(picture: MarketPicture, marks: Marks, places: Floats, size: float) -> list[Shape]:
    shapes: list[Shape] = []
    names = shortened(picture.media_names, 16 if any(marks.odds) else 24)
    left = _LEFT - size * (2.1 if any(marks.followed) else 1)
    for name, odds, is_followed, y in zip(names, *marks[:2], places.tolist(), strict=True):
        shapes += _square(left, y, size, float(odds))
        if is_followed:
            shapes.append(Diamond(_LEFT - size / 2, y, size / 2))
        shapes.append(Words(left - 6, y, f"{name} ({odds_words(odds)})" if odds else name, "end"))
    return shapes


def _customers(picture: MarketPicture, marks: Marks, places: Floats, size: float) -> list[Shape]:
    shapes: list[Shape] = []
    for row, (name, y) in enumerate(zip(picture.row_labels(), places.tolist(), strict=True)):
        shapes.append(Dot(_RIGHT + size / 2, y, size / 2))
        left = _RIGHT + size + 5
        if marks.fates is not None:
            for share, fate in zip(marks.fates[:, row].tolist(), _FATES, strict=True):
                shapes += _fate(left, y, _FATE_WIDTH * share, size, fate)
                left += _FATE_WIDTH * share
        shapes.append(Words(left + 4, y, name))
    return shapes


def _key(y: float) -> list[Shape]:
    shapes: list[Shape] = []
    left = 0.0
    for mark, words in KEY.items():
        if mark == "bought":
            shapes += _square(left, y, 8, 0.5)
        elif mark == "marker":
            shapes.append(Diamond(left + 4, y, 4))
        else:
            shapes += _fate(left, y, 9, 8, mark)
        shapes.append(Words(left + 12, y, words))
        left += 22 + 4.1 * len(words)
    return shapes


def market_picture(
    instance: Instance, solution: Solution | None = None, fractions: bool = False
) -> Picture:
    picture, marks = marked_picture(instance, solution, fractions)
    rows = max(len(picture.media), len(picture.rows), 1)
    height = float(min(40 * rows, max(160, 13 * rows)))
    size = min(12, 0.6 * height / rows)
    left, right = _places(len(picture.media), height), _places(len(picture.rows), height)
    ends = np.array([(left[link.medium], right[link.row]) for link in picture.links]).reshape(-1, 2)
    shapes = [
        *_edges(picture, marks, ends),
        *_media(picture, marks, left, size),
        *_customers(picture, marks, right, size),
    ]
    sizes = " with their sizes" if any(picture.sizes) else ""
    caption = [f"Media are on the left, and customers on the right{sizes}."]
    if picture.has_edge_labels:
        for link, (x, y) in zip(picture.links, label_spots(ends / height), strict=True):
            shapes.append(
                Words(_LEFT + x * (_RIGHT - _LEFT), y * height, link.label, "middle", on_card=True)
            )
        caption.append(f"Each edge gives p and p_recapture: {EDGE_KEY}.")
    if solution:
        shapes += _key(height + _KEY_HEIGHT / 2)
        height += _KEY_HEIGHT
    return Picture(shapes, height, " ".join([*caption, picture.note]).strip())


def replies_picture(ranking: Ranking, names: Sequence[str], fractions: bool) -> Picture:
    write, rows = show if fractions else decimal, []
    for name, reply in zip(names, ranking.replies, strict=True):
        role = " (played)" if reply.is_played else " (tied)" if reply.is_best else ""
        gets = Bar(float(reply.follower), f"follower {write(reply.follower)}", FOLLOWER)
        keeps = Bar(float(reply.leader), f"leader {write(reply.leader)}", LEADER)
        rows.append((name + role, [gets, keeps]))
    caption = "The follower's replies, best first, and what each leaves the two players."
    if len(rows) < ranking.total:
        caption += f" These are {len(rows)} of {big(ranking.total)}."
    return bars_picture(rows, caption)
