"""What commitment is worth: the equilibrium beside what the leader would get without it."""

from typing import NamedTuple

from sbag_core.explain.nash import extreme_nash
from sbag_core.model.bimatrix import Bimatrix
from sbag_core.model.errors import SbagError
from sbag_core.model.numbers import Number, decimal
from sbag_core.model.response import tied
from sbag_core.model.rule import MediaSet
from sbag_core.model.solution import Solution
from sbag_core.model.strategy import label, read_strategy


class Benchmark(NamedTuple):
    name: str
    value: Number | None
    how: str
    """The strategies behind the value, or why there is none."""


def commitment(game: Bimatrix, optimum: Solution) -> list[Benchmark]:
    mix = read_strategy(game.instance, optimum.strategy)
    follower, leader = game.against(mix)
    ties = [place for place, is_best in enumerate(tied(follower, 0)) if is_best]
    worst = min(ties, key=leader.__getitem__)
    pure = [
        game.leader[tied(column, 0), place].max() for place, column in enumerate(game.follower.T)
    ]
    rows = [
        Benchmark(
            "Stackelberg equilibrium",
            optimum.leader_value,
            f"the follower plays {label(optimum.response)}",
        ),
        Benchmark(
            "Best pure commitment",
            max(pure),
            f"always {game.label(game.sets[pure.index(max(pure))])}",
        ),
        Benchmark(
            "Ties against the leader",
            leader[worst],
            f"the same mix, but the follower plays {game.label(game.replies[worst])}",
        ),
    ]

    def words(weights: dict[MediaSet, float]) -> str:
        return ", ".join(
            f"{decimal(weight, 4)} on {game.label(s)}" for s, weight in weights.items()
        )

    for name, best in (("Best Nash equilibrium", True), ("Worst Nash equilibrium", False)):
        try:
            nash = extreme_nash(game, best)
            how = f"leader {words(nash.leader)}; follower {words(nash.follower)}"
            rows.append(Benchmark(name, nash.leader_value, how))
        except SbagError as error:
            rows.append(Benchmark(name, None, str(error)))
    return rows
