"""Approx: multiplicative weights on the zero-sum relaxation (section 5.1 of the paper)."""

import math
from collections import Counter

import numpy as np

from sbag_core.model.basics.numbers import decimal
from sbag_core.model.basics.wording import counted
from sbag_core.model.market.arrays import MarketArrays, missed
from sbag_core.model.market.constraint import MediaSet
from sbag_core.model.market.linear import LinearPayoffs
from sbag_core.model.solution import Solution
from sbag_core.solvers.common import replay
from sbag_core.solvers.common.entry import FindOptimum
from sbag_core.solvers.common.run import MarketRun
from sbag_core.solvers.search.greedy import greedy_set

_MOST_REPLY_CELLS = 20_000_000


def obstacle(game: MarketArrays) -> str | None:
    replies = game.follower.count()
    if replies * (len(game.share) + 10) > _MOST_REPLY_CELLS:
        return f"it keeps a weight and a row for each of {counted(replies, 'reply', 'replies')}"
    return None


def solve(game: MarketArrays, run: MarketRun, rounds: int, epsilon: float, step: float) -> None:
    """Play greedily against a weighted follower, and return the uniform mix of the rounds.

    h_y(S) = reach(S) - g(S, y) + C, where C is the most the follower reaches unopposed. Each
    round multiplies reply y's weight by (1 - epsilon) ** (step * h_y(S) / max h). The paper
    gives no scaling; this one is free of the unit of size. Theorem 5.2 is the guarantee.
    """
    sets = game.follower.sets()
    replies = LinearPayoffs.of(game, sets)
    unopposed = float(replies.follower_constant.max())
    run.details.update(C=unopposed * game.total, epsilon=epsilon)
    logs = np.zeros(len(sets))
    played: Counter[MediaSet] = Counter()
    for number in range(1, rounds + 1):
        weights = np.exp(logs - logs.max())
        weights /= weights.sum()
        chosen = greedy_set(game.p, game.leader, game.share - weights @ replies.follower_slope)
        reach = 1 - missed(game.p, chosen)
        scores = (
            game.share @ reach
            - replies.follower_slope @ reach
            - replies.follower_constant
            + unopposed
        )
        if scores.max() > 0:
            logs += math.log1p(-epsilon) * step * scores / scores.max()
        played[chosen] += 1
        run.mix = {media: count / number for media, count in played.items()}
        run.done = number / rounds
        replay.approx_round(run, number, chosen, sets, weights, replies)
        run.tick()


def fresh_term(solution: Solution) -> dict[str, float]:
    """Lemma 5.1's epsilon1: the customers whom the follower wins fresh."""
    return {"epsilon1": float(solution.customers.totals().fresh)}


def guarantee(approx: Solution, optimum: Solution | None) -> tuple[dict[str, float], str]:
    """The terms of Theorem 5.2 for a run of `approx`, and what they promise."""
    terms = {name: approx.details[name] for name in ("epsilon", "C", "epsilon1")}
    if optimum is None or optimum.status != "optimal":
        return terms, "The rest of Theorem 5.2's bound needs the optimum, which is not known here."
    terms["epsilon2"] = float(optimum.customers.totals().fresh)
    loss = 1 / math.e + terms["epsilon"]
    terms["beta"] = (1 - 1 / math.e) * terms["epsilon2"] - terms["epsilon1"] + loss * terms["C"]
    terms["bound"] = bound = (1 - loss) * float(optimum.leader_value) - terms["beta"]
    claim = f"Theorem 5.2's bound, (1 - 1/e - epsilon) * optimum - beta, is {decimal(bound, 4)}"
    if bound > 0:
        return terms, f"{claim}: given enough rounds, the leader gets at least that."
    size = "below zero" if bound < 0 else "zero"
    return terms, f"{claim}. That is {size}, so it promises nothing here."


def explain(solution: Solution, find_optimum: FindOptimum) -> list[str]:
    terms, meaning = guarantee(solution, find_optimum())
    return [", ".join(f"{name} = {decimal(term, 4)}" for name, term in terms.items()), meaning]
