"""What a result may claim: its status and bounds, from what the run proved."""

import math
from dataclasses import replace

from sbag_core.model.frozen import FrozenDict
from sbag_core.model.numbers import decimal
from sbag_core.model.solution import Solution
from sbag_core.model.tolerances import AGREEMENT, GAP, PROVED, ROUNDING
from sbag_core.solvers.common.run import Run

_MOST_NOTES = 3


def with_claims(played: Solution, run: Run, stopped: bool, in_doubt: bool) -> tuple[Solution, bool]:
    """The result, and whether floats settled it: its value is sharply what the solver sought.

    `in_doubt` says that a tolerance had to decide the reply.
    """
    game, value = run.game, float(played.leader_value)
    # Nobody keeps more than the sum of what their media reach one by one.
    most = min(float(game.leader.best_sum(game.p @ game.share)), 1.0) * (1 + ROUNDING)

    def proved(bound: float) -> float:
        """In customers. Replies were closed within GAP of the run's value, not at it."""
        return min(max(bound, run.value) + GAP, most) * game.total

    def meets(figure: float, bound: float) -> bool:
        return not (stopped or in_doubt) and bound <= figure * (1 + AGREEMENT)

    solution, notes = replace(played, status="stopped" if stopped else "feasible"), []
    is_sharp = meets(value, proved(run.value))
    if stopped or math.isfinite(run.bound):
        bound = max(proved(run.bound), value)
        solution = replace(solution, upper_bound=bound)
        is_near = not stopped and bound <= value + PROVED * game.total
        is_sharp = is_near and meets(value, bound)
        if is_sharp:
            solution = replace(solution, status="optimal", upper_bound=value)
        elif is_near and not in_doubt:
            notes.append(
                f"The optimum is proved only to within {decimal(bound - value, 2)}. The leader's "
                "value is tiny beside the market, and that could not be settled in fractions."
            )

    if run.worst_value_bound is not None:
        worst = float(played.worst_value or 0)
        bound = max(proved(run.worst_value_bound), worst)
        is_sharp = meets(worst, bound)
        solution = replace(solution, worst_value_bound=worst if is_sharp else bound)
    if not is_sharp:
        notes += run.notes[:_MOST_NOTES]
    bounds = {game.names(reply): bound * game.total for reply, bound in run.reply_bounds.items()}
    solution = replace(solution, notes=(*played.notes, *notes), reply_bounds=FrozenDict(bounds))
    return solution, is_sharp
