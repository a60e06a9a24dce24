"""The exact solver's steps in words, for the Algorithms page. Nothing here affects a result."""

import numpy as np

from sbag_core.model.constraint import MediaSet
from sbag_core.model.numbers import Floats, Ints
from sbag_core.model.wording import counted
from sbag_core.solvers.common.run import Bars, Run
from sbag_core.solvers.exact.reply_bounds import ReplyBounds

_MOST_LISTED = 100


def started(run: Run, replies: Ints) -> None:
    if run.recording:
        listed = replies[:_MOST_LISTED]
        _record(
            run,
            0,
            f"Start from the greedy set. {counted(len(replies), 'reply', 'replies')} could be "
            f"best, and none leaves the leader more than it can reach: at most "
            f"{run.amount(run.bound)}.",
            _bars(listed, np.full(len(listed), run.bound)),
        )


def closed(run: Run, bounds: ReplyBounds, reply: MediaSet, before: float, others: int) -> None:
    """`before` is the best value before this reply's LP, whose multipliers closed `others`."""
    if run.recording:
        verdict = "cannot beat the best so far"
        if run.value > before:
            verdict = f"raises the value to {run.amount(run.value)}"
        _record(
            run,
            3 if others else 2,
            f"Inducing {run.label(reply)} {verdict}. Its LP's multipliers close {others:,} more.",
            _bars(bounds.replies, np.where(bounds.open, bounds.values, -np.inf)),
        )


def finished(run: Run) -> None:
    if run.recording:
        _record(run, 4, "Every reply is closed. Of the optima met, take the steadiest.")


def _bars(replies: Ints, bounds: Floats) -> Bars:
    return Bars("Upper bound of each open reply", [tuple(row) for row in replies.tolist()], bounds)


def _record(run: Run, line: int, text: str, bars: Bars | None = None) -> None:
    run.record(
        text, bars=bars, track={"best so far": run.value, "upper bound": run.bound}, line=line
    )
