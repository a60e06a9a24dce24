"""Close calls between replies in floats, settled so that no tolerance changes an answer silently.

A reply that is within TIE of the best may be a true tie, blurred by the rounding of the weights.
It may also be truly behind, in a market whose sizes lie far apart. The same holds at the edge of
a slack. Three things tell these apart, the cheapest first:

1. Replies with the same payoffs need no telling apart.
2. If the weights are rounded, and moving them within that rounding makes the call clear, it stands.
3. Otherwise the close replies are worked out in fractions, with alike customers taken together.

If even then the customers are too many, floats still settle every call that is wider than their
own error. What is left is in doubt, and a result that rests on it claims nothing.
"""

from collections.abc import Mapping
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from sbag_core.model.basics.errors import Refusal
from sbag_core.model.basics.numbers import Flags, Floats, Number
from sbag_core.model.basics.tolerances import AGREEMENT, TIE, WEIGHT_DRIFT
from sbag_core.model.market.arrays import MarketArrays
from sbag_core.model.market.constraint import MediaSet
from sbag_core.model.market.tabulate import merge_alike, tabulate
from sbag_core.model.strategy import ExactMix, rescaled
from sbag_core.solvers.follower.best_response import ReplyPayoffs, reply_payoffs
from sbag_core.solvers.follower.rounding import (
    SIMPLE,
    leads_over,
    nudged,
    on_the_ties,
    simple_fractions,
)

_LONGEST_TYPED = 10**12


class Settled(NamedTuple):
    payoffs: ReplyPayoffs
    in_doubt: bool
    """Whether the tolerance had to decide, and that matters to the leader."""


def settle(
    game: MarketArrays, mix: Mapping[MediaSet, Number], raw: ReplyPayoffs, slack: Fraction
) -> Settled:
    """Return the payoffs with each close call decided. `raw` is in shares, `slack` in customers."""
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
    narrowed = raw._replace(behind=np.where(raw.behind <= raw.noise, 0.0, raw.behind))
    is_typed = all(weight.denominator <= _LONGEST_TYPED for weight in weights.values())
    is_ahead = narrowed.behind[best] == 0 and narrowed.behind[must_trail].all()
    if is_typed and is_ahead and value_is_sharp and not must_be_deterred.any():
        # Short weights mean just what they say, so a lead that floats can see is no tie.
        behind = np.where(at_tie, narrowed.behind, rounded.behind)
        return Settled(raw._replace(behind=behind), in_doubt=False)
    simple = simple_fractions(weights, SIMPLE)

    leads = _leads(game, weights, rounded, must_trail, must_be_deterred, edge)

    def can_lead_by(least: Number) -> bool:
        """Whether some weights that round to these put the chosen reply that far ahead."""
        floats = np.array([float(weight) for weight in weights.values()])
        room = WEIGHT_DRIFT * floats
        return leads is not None and nudged(floats, leads, room, float(least)) is not None

    if simple is None and value_is_sharp and can_lead_by(raw.noise):
        return Settled(rounded, in_doubt=False)
    try:
        close = at_tie | at_edge
        return Settled(_in_fractions(game, weights, simple, raw, close, slack), in_doubt=False)
    except Refusal:
        matters = (at_tie & rounded.harmful(best)).any() or must_be_deterred.any()

    if not matters or can_lead_by(raw.noise):
        return Settled(rounded, in_doubt=False)
    if leads is None or can_lead_by(-raw.noise):
        return Settled(rounded, in_doubt=True)
    # No rounding of the weights explains the gap, so it is a real one.
    still_close = (narrowed.behind == 0) & narrowed.harmful(narrowed.best())
    still_close |= must_be_deterred & (np.abs(raw.behind - edge) <= raw.noise)
    return Settled(narrowed, in_doubt=bool(still_close.any()))


def _leads(
    game: MarketArrays,
    mix: ExactMix,
    payoffs: ReplyPayoffs,
    must_trail: Flags,
    must_be_deterred: Flags,
    edge: float,
) -> Floats | None:
    """Return what the chosen reply has to spare over each close one, shaped replies x sets."""
    places = np.flatnonzero(must_trail | must_be_deterred)
    others = [payoffs.replies[place] for place in places.tolist()]
    leads = leads_over(game, list(mix), payoffs.replies[payoffs.best()], others)
    if leads is not None:
        leads[must_be_deterred[places]] -= edge
    return leads


def _in_fractions(
    game: MarketArrays,
    mix: ExactMix,
    simple: ExactMix | None,
    raw: ReplyPayoffs,
    close: Flags,
    slack: Fraction,
) -> ReplyPayoffs:
    """`raw`, with the `close` replies' figures put right."""
    places = np.flatnonzero(close)
    replies = [raw.replies[place] for place in places.tolist()]
    media = {medium for chosen in (*mix, *replies) for medium in chosen}
    table = tabulate(merge_alike(game.instance, media), list(mix), replies)
    meant = simple or on_the_ties(table, mix, slack) or mix
    if any(abs(meant[chosen] - weight) > AGREEMENT * weight / 2 for chosen, weight in mix.items()):
        # A tiny weight on a huge customer: moving it would change the value.
        meant = mix
    exact = reply_payoffs(table, meant)
    edge = float(slack / game.exact_total)
    behind = (exact.behind / game.exact_total).astype(float)
    # Rounding back to floats must not carry a reply over the edge.
    inside = exact.behind < slack
    behind[inside] = np.minimum(behind[inside], np.nextafter(edge, 0))
    settled = raw._replace(behind=raw.behind.copy(), leader=raw.leader.copy())
    settled.behind[places] = behind
    settled.leader[places] = (exact.leader / game.exact_total).astype(float)
    most = settled.leader[settled.behind == 0].max()
    # The other replies are still in floats, and their rounding must not pass for harm.
    settled.leader[~close & (np.abs(raw.leader - most) <= raw.noise)] = most
    return settled._replace(noise=min(raw.noise, AGREEMENT * most / 100))
