"""The tables behind a board.

For fixed leader sets, everything on the board is linear in their weights. So the payoffs and the
fates of each set against each reply are worked out here, once, and the browser only takes weighted
sums. Payoffs go to it as whole numbers over one denominator, so that its ties are exact.
"""

import hashlib
import itertools
import json
import math
import re
from collections.abc import Sequence
from fractions import Fraction
from typing import Any, Literal, NamedTuple, TypeAlias

import numpy as np

from sbag_core.analysis.geometry import TypeTable
from sbag_core.model.basics.errors import Refusal, SbagError
from sbag_core.model.basics.numbers import Floats
from sbag_core.model.basics.tolerances import ROUNDING
from sbag_core.model.basics.wording import isolated
from sbag_core.model.market.arrays import MarketArrays, padded
from sbag_core.model.market.constraint import MediaSet, by_size
from sbag_core.model.market.instance import Instance, sizes_of
from sbag_core.model.market.outcome import Chances
from sbag_core.model.market.tabulate import tabulate
from sbag_core.model.notation import write_set
from sbag_core.model.payoff_table import Fractions
from sbag_core.model.strategy import Choice, ExactMix, Names, label, rescaled
from sbag_core.views.board.campaigns import Crowd
from sbag_core.views.board.replies import RANKED, payoffs_of, replies_that_matter
from sbag_core.views.figures.theme import set_labels
from sbag_core.views.market_picture import MOST_CUSTOMERS_DRAWN, MarketPicture, picture_of

MOST_SETS = 12
"""In one mix."""
_MOST_HELD = 40
_MOST_FATES = 30_000
"""Within these two limits a board holds every leader set, and never has to ask for another."""
_PLACES = 10**14
"""A payoff in floats is rounded to this many parts of the market: a tenth of a tie's width."""
_LONGEST_WEIGHT = 40
"""Digits, in a mix that comes from a browser."""

Panel: TypeAlias = Literal[
    "meter",
    "odds",
    "lines",
    "targets",
    "replies",
    "market",
    "fates",
    "table",
    "campaigns",
    "answers",
]
"""`lines` go beneath the curve in `odds`, and `fates` fills in the customers of `market`."""
USUAL: tuple[Panel, ...] = ("meter", "odds", "lines", "replies", "market", "fates")
"""For a market."""


class Board(NamedTuple):
    """The leader's sets against the follower's replies, for any kind of game."""

    sets: list[Choice]
    replies: list[list[Choice]]
    """For each type of follower."""
    unit: int
    """The denominator of all payoffs."""
    panels: tuple[Panel, ...]
    """Those that suit the game."""
    data: dict[str, Any]
    """For the browser. Its `key` differs whenever anything else in it does."""
    types: Sequence[TypeTable] = ()
    """The payoffs that `data` was made from."""

    def profile_of(self, reply: Choice | None) -> list[int] | None:
        """Return the place of each type's reply in the data's list. None if it is not there.

        In a market, `reply` is a set of media. In another game, it has a column for each type.
        """
        if reply is None:
            return None
        parts = [reply] if len(self.replies) == 1 else [(column,) for column in reply]
        if any(part not in own for part, own in zip(parts, self.replies, strict=True)):
            return None
        starts = itertools.accumulate(map(len, self.replies), initial=0)
        places = zip(starts, self.replies, parts, strict=False)
        return [start + own.index(part) for start, own, part in places]

    @property
    def guards(self) -> int:
        """A target's weight is its share of the guards. Any other game counts as having one."""
        return int(self.data.get("guards", 1))

    def limits(self, sets: Sequence[Choice]) -> Fractions:
        """Return the conditions on those sets' weights that give no target two guards."""
        limits = 1 - self.guards * np.eye(len(sets), dtype=int).astype(object)
        return np.asarray(limits[[bool(chosen) and self.guards > 1 for chosen in sets]])

    def sealed(self) -> "Board":
        """Return the board without its payoffs. A market's picture stays."""
        nothing = ["0"] * len(self.sets)
        reply = {"media": [], "name": "", "label": "", "typed": "", "type": 0}
        data = {name: value for name, value in self.data.items() if name != "replyCount"} | {
            "key": f"{self.data['key']}-sealed",
            "isSealed": True,
            "types": [{"name": "", "prior": "1"}],
            "replies": [reply | {"leader": nothing, "follower": nothing}],
            "unit": "1",
            "tie": "0",
        }
        panels = tuple(panel for panel in self.panels if panel in ("odds", "targets", "market"))
        return Board(self.sets, [[()]], 1, panels, data)

    def read_mix(self, sent: object) -> ExactMix:
        """Return the mix that a browser got from its board's `mix()`. Raises if it is not one."""
        places, texts = (
            sent.get(key) if isinstance(sent, dict) else None for key in ("sets", "weights")
        )
        is_mix = (
            isinstance(places, list)
            and isinstance(texts, list)
            and all(type(place) is int and 0 <= place < len(self.sets) for place in places)
            and len(set(places)) == len(places) == len(texts)
            and all(re.fullmatch(f"[0-9]{{1,{_LONGEST_WEIGHT}}}", str(text)) for text in texts)
        )
        weights = [Fraction(int(text)) for text in texts or ()] if is_mix else []
        if not any(weights):
            raise SbagError("That is not a mix of this board's sets.")
        mix = rescaled(dict(zip((self.sets[p] for p in places or ()), weights, strict=True)))
        if any(chosen and weight * self.guards > 1 for chosen, weight in mix.items()):
            raise SbagError("A target cannot be guarded more than all of the time.")
        return mix


def market_board(
    market: Instance,
    fractions: bool,
    sets: Sequence[MediaSet] = ((),),
    also_reply: MediaSet | None = None,
) -> Board:
    """Holds `sets`, or all sets if they are few, and `also_reply` even if it is never played."""
    game = MarketArrays.of(market)
    rows = min(len(market.customers), MOST_CUSTOMERS_DRAWN)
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
    picture = picture_of(market, media, fractions)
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
        "market": picture.to_dict(),
        "people": crowd.people.tolist(),
        "budgets": {"leader": game.leader.rank, "follower": game.follower.rank},
        "complete": complete,
        "fractions": fractions,
        "sets": _entries(market, held),
        "replies": reply_entries,
        "replyCount": game.follower.count(),
    }
    return finished_board(held, [TypeTable("", Fraction(1), replies, leader, follower)], data, tie)


def _payoffs(
    game: MarketArrays, sets: list[MediaSet], replies: list[MediaSet]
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
        return leader, follower, round(ROUNDING * _PLACES) * part
    return table.leader, table.follower, Fraction(0)


def _entries(market: Instance, sets: list[MediaSet]) -> list[dict[str, Any]]:
    names = [market.names(chosen) for chosen in sets]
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
    """Return short labels that all differ. Large sets that are cut would read the same."""
    labels = set_labels(sets, market.media_names)
    if len(set(labels)) == len(sets):
        return labels
    shared = set(sets[0]).intersection(*sets)
    own = [[name for name in names if name not in shared] for names in sets]
    labels = [f"{rest} + {len(shared)} shared" for rest in set_labels(own, market.media_names)]
    return labels if shared and len(set(labels)) == len(sets) else list(map(label, sets))


def _fates(
    picture: MarketPicture, reaches: list[Floats], steal: Floats, win: Floats
) -> list[list[float]]:
    """For each set, the shares kept, stolen and won unopposed: the first row's, then the next's."""
    fates = []
    for reach in reaches:
        shares = map(picture.by_row, (reach * (1 - steal), reach * steal, (1 - reach) * win))
        flat = np.column_stack(list(shares)).ravel().tolist()
        fates.append([float(f"{share:.8g}") or 0 for share in flat])
    return fates


def finished_board(
    sets: list[Choice],
    types: Sequence[TypeTable],
    data: dict[str, Any],
    tie: Fraction = Fraction(0),
    panels: tuple[Panel, ...] = USUAL,
) -> Board:
    """Return the board, with the payoffs put into `data`, which names the sets and the replies."""
    payoffs = (n for own in types for table in (own.leader, own.follower) for n in table.flat)
    # A multiple of 100, so that a slack or an edited payoff with two decimals is whole too.
    unit = math.lcm(100, tie.denominator, *{number.denominator for number in payoffs})

    def whole(number: Fraction) -> str:
        """Return the numerator as text, since a JSON number is a float."""
        return str(number.numerator * (unit // number.denominator))

    rows = (
        {"type": kind, "leader": list(map(whole, f)), "follower": list(map(whole, g))}
        for kind, own in enumerate(types)
        for f, g in zip(own.leader, own.follower, strict=True)
    )
    for entry, row in zip(data["replies"], rows, strict=True):
        entry |= row
    scale = math.lcm(*(own.prior.denominator for own in types))
    data["types"] = [{"name": isolated(own.name), "prior": str(own.prior * scale)} for own in types]
    data |= {"unit": str(unit), "tie": whole(tie), "ranked": RANKED, "mostSets": MOST_SETS}
    data["key"] = hashlib.sha256(json.dumps(data).encode()).hexdigest()[:16]
    return Board(sets, [own.replies for own in types], unit, panels, data, types)
