"""The best commitment to a single row, or to a single set of targets."""

from sbag_core.model.basics.errors import Refusal
from sbag_core.model.basics.numbers import Number
from sbag_core.model.basics.wording import counted
from sbag_core.model.games.typed import TypedGame
from sbag_core.solvers.common import replay as common_replay
from sbag_core.solvers.common.run import Run
from sbag_core.solvers.games import replay
from sbag_core.solvers.rational.linear import LinearGame

_MOST_TRIED = 100_000
"""Pure strategies times replies."""


def solve(game: TypedGame, run: Run) -> None:
    """Try every pure strategy against its best response. Draws go to the first."""
    choices = game.size.choices
    if choices * sum(len(game.replies(kind)) for kind in range(len(game.types))) > _MOST_TRIED:
        raise Refusal(f"The leader's {counted(choices, 'choice')} are too many to try.")
    linear, values = LinearGame(game), dict[str, Number]()
    run.method = common_replay.BEST_PURE
    for done, (choice, mix) in enumerate(game.pure_mixes(), 1):
        run.tick()
        reply, value = linear.play(mix)
        run.offer(mix, value)
        run.done = done / choices
        if run.recording:
            values[game.choice_label(choice)] = value
            replay.pure_choice(run, mix, reply, values)
    run.goal_bound = run.value
