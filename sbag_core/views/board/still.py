"""The mixes around a solution that a still curve or triangle shows."""

from fractions import Fraction

import numpy as np

from sbag_core.analysis.geometry import regions
from sbag_core.model.basics.errors import Refusal
from sbag_core.model.game_solution import AnySolution
from sbag_core.model.games.kinds import AnyGame
from sbag_core.model.strategy import ExactMix, rescaled
from sbag_core.views.board.games import board_of
from sbag_core.views.board.opening import solution_mix, with_partners
from sbag_core.views.explain.number_style import NumberStyle
from sbag_core.views.figures.mixes import Mixes


def mixes_around(game: AnyGame, solution: AnySolution, count: int) -> Mixes:
    """Return the mixes of `count` corners, chosen so that the solution's strategy is among them.

    If it has fewer sets than that, they get partners. If it has more, the last corner stands for
    all the rest, in the strategy's own proportions.
    """
    mix = with_partners(game, solution_mix(game, solution), count)
    if len(mix) < count:
        raise Refusal(f"This view needs {count} choices for the leader, who has {len(mix)} here.")
    board, sets = board_of(game, solution.exact, list(mix)), list(mix)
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
    return Mixes(names, types, replies, parts, star, solution.leader_value, style)
