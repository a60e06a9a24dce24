"""The tables behind a board.

For fixed leader sets, everything on the board is linear in their weights. So the payoffs and the
fates of each set against each reply are worked out here, once, and the browser only takes weighted
sums. Payoffs go to it as whole numbers over one denominator, so that its ties are exact.
"""

import hashlib
import json
import math
from collections.abc import Sequence
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from sbag_core.model.constraint import MediaSet, by_size
from sbag_core.model.errors import Refusal
from sbag_core.model.instance import Instance, sizes_of
from sbag_core.model.notation import write_set
from sbag_core.model.numbers import Floats
from sbag_core.model.outcome import Chances
from sbag_core.model.payoff_table import Fractions
from sbag_core.model.payoffs import Game, padded
from sbag_core.model.strategy import Names, label, names_of
from sbag_core.model.tabulate import tabulate
from sbag_core.model.tolerances import TIE
from sbag_core.model.wording import counted, isolated
from sbag_core.views.board.campaigns import Crowd
from sbag_core.views.board.picture import MOST_CUSTOMERS, Picture, picture_of
from sbag_core.views.board.replies import RANKED, payoffs_of, replies_that_matter
from sbag_core.views.explain.number_style import NumberStyle
from sbag_core.views.figures.theme import set_labels

MOST_SETS = 12
"""In one mix."""
_MOST_HELD = 40
_MOST_FATES = 30_000
"""Within these two limits a board holds every leader set, and never has to ask for another."""
_PLACES = 10**14
"""A payoff in floats is rounded to this many parts of the market, far inside the tie tolerance."""


class Board(NamedTuple):
    sets: list[MediaSet]
    replies: list[MediaSet]
    unit: int
    """The denominator of all payoffs."""
    data: dict[str, Any]
    """For the browser. Its `key` differs whenever anything else in it does."""


def market_board(
    market: Instance,
    fractions: bool,
    sets: Sequence[MediaSet] = ((),),
    also_reply: MediaSet | None = None,
) -> Board:
    """Holds `sets`, or all sets if they are few, and `also_reply` even if it is never played."""
    game = Game.of(market)
    rows = min(len(market.customers), MOST_CUSTOMERS)
    count = game.leader.count()
    complete = count <= _MOST_HELD and count * game.follower.count() * rows <= _MOST_FATES
    held = game.leader.listed() if complete else list(sets)
    playable = replies_that_matter(game, held)
    if also_reply is not None:
        playable[also_reply] = True
    replies = sorted(playable, key=by_size)
    leader, follower, tie = _payoffs(game, held, replies)

    in_play = [*sets, *(reply for reply in replies if playable[reply])]
    media = (medium for chosen in in_play for medium in chosen)
    picture = picture_of(market, media, NumberStyle(fractions))
    reply_entries = _entries(market, replies)
    chances, crowd = Chances(market), Crowd(sizes_of(market), picture.row_of)
    reaches = [chances.reach(chosen) for chosen in held]
    for entry, reply in zip(reply_entries, replies, strict=True):
        if playable[reply]:
            steal = chances.steal(reply)
            entry["fates"] = _fates(picture, reaches, steal, chances.reach(reply))
            binomials = [crowd.binomials(reach * (1 - steal)) for reach in reaches]
            entry["trials"] = [trials for trials, _ in binomials]
            entry["variance"] = [variance for _, variance in binomials]
    data = {
        "market": picture.data,
        "people": crowd.people.tolist(),
        "budgets": {"leader": game.leader.rank, "follower": game.follower.rank},
        "complete": complete,
        "fractions": fractions,
        "sets": _entries(market, held),
        "replies": reply_entries,
    }
    if game.follower.count() > RANKED:
        all_replies = counted(game.follower.count(), "reply", "replies")
        data["repliesNote"] = f"The first {RANKED} of {all_replies}."
    return _finished(held, replies, leader, follower, tie, data)


def table_board(
    rows: Sequence[str],
    columns: Sequence[str],
    leader: Fractions,
    follower: Fractions,
    fractions: bool,
) -> Board:
    """Any game in a table, without a market. The payoffs are shaped columns x rows."""

    def entries(names: Sequence[str]) -> list[dict[str, Any]]:
        return [
            {"media": [place], "name": name, "label": name, "typed": name}
            for place, name in enumerate(names)
        ]

    data = {"fractions": fractions, "sets": entries(rows), "replies": entries(columns)}
    sets: list[MediaSet] = [(row,) for row in range(len(rows))]
    replies: list[MediaSet] = [(column,) for column in range(len(columns))]
    return _finished(sets, replies, leader, follower, Fraction(0), data)


def _payoffs(
    game: Game, sets: list[MediaSet], replies: list[MediaSet]
) -> tuple[Fractions, Fractions, Fraction]:
    """f and g in customers, shaped replies x sets, and how close two payoffs must be to tie."""
    try:
        table = tabulate(game.instance, sets, replies)
    except Refusal:
        part = game.exact_total / _PLACES
        leader, follower = (
            np.rint(shares * _PLACES).astype(np.int64).astype(object) * part
            for shares in payoffs_of(game, padded(game, replies), sets)
        )
        return leader, follower, round(TIE * _PLACES) * part
    return table.leader, table.follower, Fraction(0)


def _entries(market: Instance, sets: list[MediaSet]) -> list[dict[str, Any]]:
    names = [names_of(market, chosen) for chosen in sets]
    labels = _distinct_labels(market, names)
    return [
        {
            "media": list(chosen),
            "name": isolated(label(whole)),
            "label": isolated(short),
            "typed": write_set(whole),
        }
        for chosen, whole, short in zip(sets, names, labels, strict=True)
    ]


def _distinct_labels(market: Instance, sets: list[Names]) -> list[str]:
    """Short, but never alike. Large sets that are cut would all read the same."""
    labels = set_labels(sets, market.media_names)
    if len(set(labels)) == len(sets):
        return labels
    shared = set(sets[0]).intersection(*sets)
    own = [[name for name in names if name not in shared] for names in sets]
    labels = [f"{rest} + {len(shared)} shared" for rest in set_labels(own, market.media_names)]
    return labels if shared and len(set(labels)) == len(sets) else list(map(label, sets))


def _fates(
    picture: Picture, reaches: list[Floats], steal: Floats, win: Floats
) -> list[list[float]]:
    """For each set, the shares kept, stolen and won fresh: the first row's, then the next's."""
    fates = []
    for reach in reaches:
        shares = map(picture.by_row, (reach * (1 - steal), reach * steal, (1 - reach) * win))
        flat = np.column_stack(list(shares)).ravel().tolist()
        fates.append([float(f"{share:.8g}") or 0 for share in flat])
    return fates


def _finished(
    sets: list[MediaSet],
    replies: list[MediaSet],
    leader: Fractions,
    follower: Fractions,
    tie: Fraction,
    data: dict[str, Any],
) -> Board:
    # A multiple of 100, so that a slack or an edited payoff with two decimals is whole too.
    unit = math.lcm(100, *{number.denominator for number in (tie, *leader.flat, *follower.flat)})

    def whole(number: Fraction) -> str:
        """As text, since a JSON number is a float."""
        return str(number.numerator * (unit // number.denominator))

    for entry, f, g in zip(data["replies"], leader, follower, strict=True):
        entry |= {"leader": list(map(whole, f)), "follower": list(map(whole, g))}
    data |= {"unit": str(unit), "tie": whole(tie), "ranked": RANKED, "mostSets": MOST_SETS}
    data["key"] = hashlib.sha256(json.dumps(data).encode()).hexdigest()[:16]
    return Board(sets, replies, unit, data)
