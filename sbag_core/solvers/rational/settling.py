"""Close calls between replies in floats, settled so that no tolerance changes an answer silently.

A reply that is within TIE of the best may be a true tie, blurred by the rounding of the weights.
It may also be truly behind, in a market whose sizes lie far apart. The same holds at the edge of
a slack. Three things tell these apart, the cheapest first:

1. Replies with the same payoffs need no telling apart.
2. If the weights are rounded, and moving them within that rounding makes the call clear, it stands.
3. Otherwise the close replies are worked out in fractions, if the market is small enough.
"""

from collections.abc import Mapping
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from sbag_core.model.constraint import MediaSet
from sbag_core.model.errors import Refusal
from sbag_core.model.numbers import Flags, Number
from sbag_core.model.payoffs import Game
from sbag_core.model.strategy import ExactMix, rescaled
from sbag_core.model.tolerances import AGREEMENT, TIE, WEIGHT_DRIFT
from sbag_core.solvers.follower.nudge import leads_over, nudged
from sbag_core.solvers.follower.standings import Standings
from sbag_core.solvers.rational.bimatrix import Bimatrix
from sbag_core.solvers.rational.rounding import SIMPLE, on_the_ties, simple_fractions


class Settled(NamedTuple):
    standings: Standings
    in_doubt: bool
    """Whether the tolerance had to decide, and that matters to the leader."""


def settle(game: Game, mix: Mapping[MediaSet, Number], raw: Standings, slack: Fraction) -> Settled:
    """`raw` is in shares and as computed. `slack` counts customers."""
    edge = float(slack / game.exact_total)
    at_tie = raw.behind <= TIE
    at_edge = (np.abs(raw.behind - edge) <= TIE) & (edge > 0)
    rounded = raw._replace(behind=np.where(at_tie, 0.0, np.where(at_edge, edge, raw.behind)))
    best = rounded.best()
    # These must truly be no better for the follower than the chosen reply, or a slack behind it.
    must_trail = at_tie & (
        rounded.harmful(best) | (np.abs(raw.follower - raw.follower[best]) > raw.noise)
    )
    must_be_deterred = at_edge & rounded.harmful(rounded.worst(edge))
    value_is_sharp = raw.noise <= AGREEMENT * raw.leader[best] or at_tie.sum() == 1
    if value_is_sharp and not (must_trail.any() or must_be_deterred.any()):
        return Settled(rounded, in_doubt=False)

    weights = rescaled({chosen: Fraction(weight) for chosen, weight in mix.items()})
    simple = simple_fractions(weights, SIMPLE)

    def is_only_rounding() -> bool:
        return _clear_after_a_nudge(game, weights, rounded, must_trail, must_be_deterred, edge)

    if simple is None and value_is_sharp and is_only_rounding():
        return Settled(rounded, in_doubt=False)
    try:
        close = at_tie | at_edge
        return Settled(_in_fractions(game, weights, simple, raw, close, slack), in_doubt=False)
    except Refusal:
        matters = (at_tie & rounded.harmful(best)).any() or must_be_deterred.any()
        return Settled(rounded, in_doubt=bool(matters) and not is_only_rounding())


def _clear_after_a_nudge(
    game: Game,
    mix: ExactMix,
    standings: Standings,
    must_trail: Flags,
    must_be_deterred: Flags,
    edge: float,
) -> bool:
    places = np.flatnonzero(must_trail | must_be_deterred)
    others = [standings.replies[place] for place in places.tolist()]
    leads = leads_over(game, list(mix), standings.replies[standings.best()], others)
    if leads is None:
        return False
    leads[must_be_deterred[places]] -= edge
    weights = np.array([float(weight) for weight in mix.values()])
    return nudged(weights, leads, WEIGHT_DRIFT * weights, float(standings.noise)) is not None


def _in_fractions(
    game: Game,
    mix: ExactMix,
    simple: ExactMix | None,
    raw: Standings,
    close: Flags,
    slack: Fraction,
) -> Standings:
    """`raw`, with the `close` replies' figures put right."""
    places = np.flatnonzero(close)
    table = Bimatrix(game.instance, list(mix), [raw.replies[place] for place in places.tolist()])
    meant = simple or on_the_ties(table, mix, slack) or mix
    if any(abs(meant[chosen] - weight) > AGREEMENT * weight / 2 for chosen, weight in mix.items()):
        # A tiny weight on a huge customer: moving it would change the value.
        meant = mix
    exact = table.standings(meant)
    edge = float(slack / game.exact_total)
    behind = (exact.behind / game.exact_total).astype(float)
    # Rounding back to floats must not carry a reply over the edge.
    inside = exact.behind < slack
    behind[inside] = np.minimum(behind[inside], np.nextafter(edge, 0))
    settled = raw._replace(behind=raw.behind.copy(), leader=raw.leader.copy())
    settled.behind[places] = behind
    settled.leader[places] = (exact.leader / game.exact_total).astype(float)
    most = settled.leader[settled.behind == 0].max()
    return settled._replace(noise=min(raw.noise, AGREEMENT * most / 100))
