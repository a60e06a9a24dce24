"""Getting any game ready for the board: where play starts, and what it is compared with."""

from contextlib import suppress
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from sbag_core.analysis.geometry import regions
from sbag_core.analysis.nash import nash_values
from sbag_core.model.basics.errors import Refusal
from sbag_core.model.basics.numbers import Number
from sbag_core.model.basics.progress import Cancel, after
from sbag_core.model.game import Game
from sbag_core.model.solution import Solution
from sbag_core.model.strategy import ExactMix, rescaled
from sbag_core.solvers.referees import referee_of
from sbag_core.solvers.runner import solve, solvers_of
from sbag_core.views.board.scene import ValueMark
from sbag_core.views.explain.number_style import NumberStyle
from sbag_core.views.figures.mixes import Mixes
from sbag_core.views.kinds import view_of

SECONDS_A_SOLVE = 20.0
_SECONDS_FOR_BEST_PURE = 3.0


class Ready(NamedTuple):
    """A game that is solved, for a board that cannot ask the core again."""

    marks: tuple[ValueMark, ValueMark]
    """The best pure value and the optimum."""
    start: ExactMix
    """The best pure strategy."""
    best: ExactMix


def ready(game: Game, cancel: Cancel | None = None) -> Ready:
    """Return the game solved for a board. Raises a Refusal if the board cannot show it."""
    game.check_playable()
    view = view_of(game)
    # Refuses a game that is too large before the solves, which would take long.
    view.board(fractions=False)
    pure = pure_start(game, cancel)
    optimum = solve(game, fractions=True, time_limit=SECONDS_A_SOLVE, cancel=cancel)
    best = solution_mix(optimum)
    if len(best) > view.most_sets:
        raise Refusal(f"The optimum mixes {len(best)} sets, and the board holds {view.most_sets}.")
    return Ready((pure_mark(pure), optimum_mark(optimum)), solution_mix(pure), best)


def invitation(game: Game) -> tuple[str, str]:
    """Return what free play tells the player, and what it asks."""
    return (
        f"You are the leader. {view_of(game).how_to_drag} The follower sees the odds and answers.",
        "Can you beat the best pure strategy, which always does the same? Not in every game.",
    )


def pure_start(game: Game, cancel: Cancel | None = None) -> Solution:
    """Return the best pure strategy.

    Where those are too many to search, it is another baseline's, or else where the handles start.
    """
    for name, solver in solvers_of(game).items():
        if solver.baseline:
            with suppress(Refusal):
                seconds = _SECONDS_FOR_BEST_PURE
                return solve(game, name, time_limit=seconds, fractions=True, cancel=cancel)
    return referee_of(game).play(view_of(game).first_mix([]), exact=True)


def solution_mix(solution: Solution) -> ExactMix:
    """Return a solver's strategy in weights that stay on the right side of their ties."""
    referee = referee_of(solution.game)
    return referee.read(referee.printed(solution).weights, slack=solution.exact_slack)[0]


def pure_mark(best_pure: Solution) -> ValueMark:
    if best_pure.solver == "evaluate":
        return ValueMark("unguarded", best_pure.leader_value)
    if best_pure.solver == "greedy":
        return ValueMark("Greedy", best_pure.leader_value)
    label = "best pure found" if best_pure.status == "stopped" else "best pure"
    return ValueMark(label, best_pure.leader_value)


def optimum_mark(optimum: Solution) -> ValueMark:
    return ValueMark(
        "optimum" if optimum.status == "optimal" else "best known", optimum.leader_value
    )


def mixes_around(solution: Solution, count: int) -> Mixes:
    """Return the mixes of `count` corners, chosen so that the solution's strategy is among them.

    If it has fewer sets than that, they get partners. If it has more, the last corner stands for
    all the rest, in the strategy's own proportions.
    """
    view = view_of(solution.game)
    mix = view.with_partners(solution_mix(solution), count)
    if len(mix) < count:
        raise Refusal(f"This view needs {count} choices for the leader, who has {len(mix)} here.")
    board, sets = view.board(solution.exact, list(mix)), list(mix)
    corners: list[ExactMix] = [{chosen: Fraction(1)} for chosen in sets[: count - 1]]
    names = [board.data["sets"][board.sets.index(chosen)]["label"] for chosen in sets[:count]]
    rest = {chosen: mix[chosen] for chosen in sets[count - 1 :]}
    corners.append(rescaled(rest) if len(rest) > 1 else dict.fromkeys(rest, Fraction(1)))
    if len(rest) > 1:
        names[-1] = f"the strategy's other {len(rest)}"
    # Shaped sets x corners.
    weights = np.array([[own.get(chosen, Fraction(0)) for own in corners] for chosen in board.sets])
    types = [
        own._replace(leader=own.leader @ weights, follower=own.follower @ weights)
        for own in board.types
    ]
    replies = [
        [reply["label"] for reply in board.data["replies"] if reply["type"] == kind]
        for kind in range(len(types))
    ]
    star = (*(mix[chosen] for chosen in sets[: count - 1]), sum(rest.values(), Fraction(0)))
    parts = regions(types, Fraction(int(board.data["tie"]), board.unit))
    style = NumberStyle(solution.exact)
    marks = _to_compare(solution.game) if count == 2 else {}
    return Mixes(names, types, replies, parts, star, solution.leader_value, style, marks)


def _to_compare(game: Game) -> dict[str, Number]:
    """Return the best pure value, and the Nash values if they are quickly found."""
    marks = dict([pure_mark(pure_start(game))])
    with suppress(Refusal):
        worst, best = nash_values(game, after(_SECONDS_FOR_BEST_PURE))
        marks |= {"Nash": best} if worst == best else {"worst Nash": worst, "best Nash": best}
    return marks
