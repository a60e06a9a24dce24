"""The paper's heuristic, Algorithm 1 (section 5.2)."""

from collections import Counter

import numpy as np

from sbag_core.model.basics.tolerances import IMPROVEMENT, ROUNDING
from sbag_core.model.basics.wording import counted
from sbag_core.model.market.arrays import MOST_ARRAY_CELLS, MarketArrays, first_best, missed
from sbag_core.model.market.constraint import MediaSet
from sbag_core.model.market.linear import LinearPayoffs
from sbag_core.solvers.common import replay
from sbag_core.solvers.common.run import MarketRun
from sbag_core.solvers.follower.best_response import leader_values
from sbag_core.solvers.follower.dominance import count_replies, list_replies


def obstacle(game: MarketArrays) -> str | None:
    """Return why this market is too large for the heuristic, if it is."""
    replies = count_replies(game)
    if replies * (len(game.share) + len(game.p)) > MOST_ARRAY_CELLS:
        return f"it tries every medium against each of {counted(replies, 'reply', 'replies')}"
    return None


def solve(game: MarketArrays, run: MarketRun, rounds: int, rule: str) -> None:
    """Round i builds a set S greedily, and mixes it in with the weight 1/i. There is no guarantee.

    The numbers in the comments are the lines of the paper's listing. A mix is held as its reach,
    P_v(x) for each customer, since both payoffs depend on nothing else.

    `rule` is "printed" or "running". As printed in the paper, line 7 compares a part-built set with
    the last round's full ones, and often stalls. The running rule compares with the mix that holds
    S as built so far.
    """
    replies = LinearPayoffs.of(game, list_replies(game))
    sets: Counter[MediaSet] = Counter()  # x is the even mix of these

    x, x_value = np.zeros(len(game.share)), 0.0  # 1: x and x* buy nothing
    best, best_value = _even_mix(Counter([()])), 0.0
    for i in range(1, rounds + 1):  # 2
        chosen: MediaSet = ()  # 3: S
        with_set = x * ((i - 1) / i)
        value = float(leader_values(replies, with_set[None])[0])
        for _ in range(game.leader.rank):  # 4: up to k_L times
            run.tick()
            # 5: x^u, for every u. It reaches, with p_uv, those whom S has missed.
            with_each = with_set + game.p * (missed(game.p, chosen) / i)
            values = leader_values(replies, with_each)
            values[~game.leader.addable(chosen)] = -np.inf
            r = first_best(values)  # 6
            to_match = x_value if rule == "printed" else value
            is_added = bool(values[r] >= to_match - ROUNDING)
            if is_added:  # 7
                chosen = tuple(sorted((*chosen, r)))
                with_set, value = with_each[r], float(values[r])
            in_hand = _even_mix(sets + Counter([chosen]))
            replay.heuristic_trial(run, i, values, to_match, is_added, in_hand, value)
            if not is_added:  # 8
                break
            if i == 1:
                run.mix = in_hand  # so that a stop in the first round has something to show
        sets[chosen] += 1
        x, x_value = with_set, value  # 9
        if x_value > best_value + IMPROVEMENT:  # 10
            best, best_value = _even_mix(sets), x_value
        run.mix, run.value, run.done = best, best_value, i / rounds
    replay.heuristic_best(run)  # 11


def _even_mix(sets: Counter[MediaSet]) -> dict[MediaSet, float]:
    return {chosen: count / sets.total() for chosen, count in sets.items()}
