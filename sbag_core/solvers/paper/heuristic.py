"""The paper's heuristic, Algorithm 1 (section 5.2)."""

from collections import Counter

import numpy as np

from sbag_core.model.constraint import MediaSet
from sbag_core.model.linear import LinearPayoffs
from sbag_core.model.payoffs import Game, first_best
from sbag_core.model.tolerances import ROUNDING
from sbag_core.model.wording import counted
from sbag_core.solvers.common.run import Bars, Run
from sbag_core.solvers.follower.listing import MOST_CELLS, count_replies, list_replies
from sbag_core.solvers.follower.ties import leader_values


def obstacle(game: Game) -> str | None:
    replies = count_replies(game)
    if replies * (len(game.share) + len(game.p)) > MOST_CELLS:
        return f"it tries every medium against each of {counted(replies, 'reply', 'replies')}"
    return None


def solve(game: Game, run: Run, rounds: int, rule: str) -> None:
    """Round i builds a set S greedily to maximise f_BR((i-1)/i * x + 1/i * S), and mixes it in.

    The best mix seen is returned; there is no guarantee. Under the `printed` rule a medium is
    added only if the new mix is no worse than the last round's x. That compares a part-built
    set with full ones and often stalls. The `running` rule compares with the mix that holds
    S as built so far.
    """
    replies = LinearPayoffs.of(game, list_replies(game))
    reach, previous = np.zeros(len(game.share)), 0.0
    played: Counter[MediaSet] = Counter()
    run.offer({(): 1.0}, 0.0)
    for number in range(1, rounds + 1):
        chosen: list[int] = []
        reach = reach * ((number - 1) / number)
        unreached = np.full(len(reach), 1 / number)
        value = float(leader_values(replies, reach[None])[0])
        for _ in range(game.leader.rank):
            run.tick()
            trials = reach + game.p * unreached
            values = np.where(game.leader.addable(chosen), leader_values(replies, trials), -np.inf)
            best = first_best(values)
            bar = previous if rule == "printed" else value
            accepted = values[best] >= bar - ROUNDING
            if accepted:
                chosen.append(best)
                reach, value = trials[best], float(values[best])
                unreached = unreached * (1 - game.p[best])
            mix = _mix(played + Counter([tuple(sorted(chosen))]))
            if number == 1:
                # So that a stop within the first round still has something to show.
                run.mix = mix
            if run.recording:
                run.record(
                    f"Round {number}: {run.label([best])} would make the mix worth "
                    f"{run.amount(values[best])}, against {run.amount(bar)} to match. "
                    f"{'It is added' if accepted else 'It is not added, and the round ends'}.",
                    mix,
                    Bars(
                        "Value of the mix with each medium",
                        [(u,) for u in range(len(values))],
                        values,
                    ),
                    (best,),
                    {"this mix": value, "best finished round": run.value},
                    line=2 if accepted else 3,
                )
            if not accepted:
                break
        played[tuple(sorted(chosen))] += 1
        previous, run.done = value, number / rounds
        if number == 1:
            run.mix = {(): 1.0}
        run.offer(_mix(played), value)


def _mix(played: Counter[MediaSet]) -> dict[MediaSet, float]:
    return {chosen: count / played.total() for chosen, count in played.items()}
