"""The strong Stackelberg equilibrium of a table or a security game, in fractions."""

import numpy as np

from sbag_core.model.basics.errors import Refusal
from sbag_core.model.basics.wording import big
from sbag_core.model.games.typed import TypedGame
from sbag_core.solvers.common import replay as common_replay
from sbag_core.solvers.common.per_reply import Induced, best_reply
from sbag_core.solvers.common.run import Run
from sbag_core.solvers.games import replay, water_level
from sbag_core.solvers.games.types import TypeSearch
from sbag_core.solvers.rational.linear import LinearGame
from sbag_core.solvers.rational.simplex import ExactOptimum

_MOST_PROFILES = 25_000


def solve(game: TypedGame, run: Run) -> None:
    """Use the fastest method that fits: the water level, the replies in turn, or the search."""
    if patrolled := water_level.fitting(game):
        water_level.solve(patrolled, run)
    elif len(game.types) == 1:
        each_reply(game, run, skip=True)
    else:
        linear, run.method = LinearGame(game), replay.TYPES
        search = TypeSearch(game, linear, run)
        search.search()
        assert search.best, "some replies are best responses"
        run.mix = linear.steadiest(*search.best, run.tick)


def each_reply(game: TypedGame, run: Run, skip: bool = False) -> None:
    """One LP for each reply, and the best wins (Conitzer and Sandholm, 2006).

    With `skip`, a reply gets no LP if its best cell cannot beat the best so far.
    """
    if (count := game.count_profiles()) > _MOST_PROFILES:
        raise Refusal(f"One LP for each reply makes {big(count)} LPs here. Use exact instead.")
    linear, profiles = LinearGame(game), list(game.profiles())
    run.method = replay.EACH_REPLY if skip else common_replay.MULTIPLE_LP
    optima: dict[int, ExactOptimum] = {}

    def induce(place: int) -> Induced:
        found = linear.induce(profiles[place], run.tick)
        if found is None:
            return Induced()
        optima[place], value = found, linear.payoff(found.value)
        return Induced(value, value, lambda: linear.mix(found.weights))

    bounds = np.array([linear.payoff(linear.gains(profile).max()) for profile in profiles])
    winner = best_reply(run, profiles, bounds, induce, lambda mix: linear.play(mix)[1], skip)
    assert winner is not None, "some reply is a best response"
    run.mix = linear.steadiest(profiles[winner], optima[winner], run.tick)
    common_replay.best_program(run)
