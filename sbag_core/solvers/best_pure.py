"""The best commitment to a single set."""

from sbag_core.follower.listing import MOST_CELLS, count_replies, list_replies
from sbag_core.follower.ties import leader_values
from sbag_core.model.linear import LinearPayoffs
from sbag_core.model.payoffs import Game, first_best, missed_by_each
from sbag_core.solvers.common.run import Bars, Run
from sbag_core.wording import counted

MOST_SETS = 2_000_000
MOST_WORK = 300_000_000_000
_BLOCK_CELLS = 500_000


def obstacle(game: Game) -> str | None:
    sets, replies, columns = game.leader.count(), count_replies(game), len(game.share) + 30
    if sets > MOST_SETS or replies * columns > MOST_CELLS or sets * replies * columns > MOST_WORK:
        return (
            f"it tries {counted(sets, 'leader set')} against {counted(replies, 'reply', 'replies')}"
        )
    return None


def solve(game: Game, run: Run) -> None:
    """Maximise f_BR(S) over all sets S. Draws go to the smallest set, then file order."""
    replies = LinearPayoffs.of(game, list_replies(game))
    sets = game.leader.sets()
    size = max(1, _BLOCK_CELLS // max(replies.leader_slope.shape))
    for start in range(0, len(sets), size):
        block = sets[start : start + size]
        values = leader_values(replies, 1 - missed_by_each(game.p, block))
        best = first_best(values)
        chosen = game.leader.unpad(block[best])
        run.offer({chosen: 1.0}, float(values[best]))
        run.done = (start + len(block)) / len(sets)
        if run.recording:
            run.record(
                f"Of sets {start + 1:,} to {start + len(block):,}, {run.label(chosen)} does best "
                f"against the follower's best response: {run.amount(values[best])}.",
                bars=Bars("Value of each set", [game.leader.unpad(row) for row in block], values),
                picked=chosen,
                track={"best so far": run.value},
            )
        run.tick()
