"""Whether an optimum is the only one, in games of classroom size."""

from fractions import Fraction
from typing import NamedTuple

import numpy as np

from sbag_core.model.basics.errors import Refusal
from sbag_core.model.basics.progress import Cancel
from sbag_core.model.payoff_table import PayoffTable, whole
from sbag_core.model.solution import Solution
from sbag_core.model.strategy import Choice, Names
from sbag_core.solvers.rational.proof import STOPPED, Proof
from sbag_core.solvers.rational.simplex import maximise
from sbag_core.solvers.referees import referee_of

_MOST_CELLS_COMPARED, _MOST_ITEMS = 4_000, 5_000


class OtherOptima(NamedTuple):
    ranges: dict[str, tuple[Fraction, Fraction]]
    """For each option whose probability can vary among the optima with the same reply, its ends."""
    replies: list[str]
    """Other replies with which the leader can get the same value."""


def other_optima(solution: Solution, cancel: Cancel = lambda: False) -> OtherOptima | None:
    """Return None if `solution` is not a proved optimum, or if the game is too large to say."""
    game = solution.game
    is_small = game.size.cells <= _MOST_CELLS_COMPARED and game.size.items <= _MOST_ITEMS
    if solution.status != "optimal" or not is_small:
        return None
    try:
        proof = Proof.of(referee_of(game).table(), cancel)
        return optima_in(proof, game.read_reply(solution.played), game.options, cancel)
    except Refusal:
        return None


def optima_in(
    proof: Proof, reply: Choice, options: Names, cancel: Cancel = lambda: False
) -> OtherOptima | None:
    """Return the optima besides one with `reply`. `options` name what the choices are made of."""
    table, optimum = proof.game, proof.optimum
    own = table.replies.index(reply)
    if proof.cases[own].value != optimum:
        return None
    # Replies with the same payoffs against every choice are one reply under two names.
    distinct: dict[tuple[Fraction, ...], int] = {}
    for place in [own, *range(len(proof.cases))]:
        if proof.cases[place].value == optimum:
            distinct.setdefault((*table.leader[place], *table.follower[place]), place)
    others = [table.reply_labels[table.replies[place]] for place in distinct.values()]
    ranges = {} if _is_pinned(proof, own) else _ranges(options, table, own, optimum, cancel)
    return OtherOptima(ranges, others[1:])


def _is_pinned(proof: Proof, reply: int) -> bool:
    """Whether the proof itself shows that only one mix is optimal with this reply.

    An optimum uses only choices that meet the proof's bound, and ties with every reply that has a
    multiplier. That leaves one mix of one choice, or of two that such a tie tells apart.
    """
    table, case = proof.game, proof.cases[reply]
    leads = [
        multiplier * (table.follower[reply] - table.follower[table.replies.index(other)])
        for other, multiplier in case.multipliers.items()
    ]
    tight = np.flatnonzero(sum(leads, table.leader[reply]) == case.value)
    return len(tight) == 1 or (len(tight) == 2 and any(len(set(d[tight])) == 2 for d in leads))


def _ranges(
    options: Names, table: PayoffTable, reply: int, optimum: Fraction, cancel: Cancel
) -> dict[str, tuple[Fraction, Fraction]]:
    rows = table.follower[reply] - table.follower, (table.leader[reply] - optimum)[None]
    is_optimal = np.vstack([whole(part)[0] for part in rows])
    ranges = {}
    for medium, name in enumerate(options):
        if cancel():
            raise Refusal(STOPPED)
        holds = np.array([[int(medium in chosen) for chosen in table.choices]], dtype=object)
        least, most = maximise(-holds, is_optimal), maximise(holds, is_optimal)
        if least and most and -least.value < most.value:
            ranges[name] = -least.value, most.value
    return ranges
