"""What the commands print."""

import sys
from collections.abc import Sequence
from fractions import Fraction
from functools import partial
from typing import TYPE_CHECKING

from sbag_core.files import one_line
from sbag_core.model import (
    Number,
    Printed,
    Progress,
    Solution,
    decimal,
    write_mix,
    write_weight,
)
from sbag_core.solvers import referee_of
from sbag_core.views import all_on_firmness, gap_words, standing, view_of

if TYPE_CHECKING:
    from sbag_core.files import Draft


def note(text: str) -> None:
    print(one_line(text), file=sys.stderr)


class ProgressLines:
    """A line on standard error every few seconds, so that a quick solve prints none."""

    def __init__(self) -> None:
        self._due = 2.0

    def __call__(self, progress: Progress) -> None:
        if progress.seconds >= self._due:
            self._due = progress.seconds + 2
            known = {"best so far": progress.value, "upper bound": progress.upper_bound}
            figures = "".join(
                f", {name} {decimal(v)}" for name, v in known.items() if v is not None
            )
            if progress.value is not None and progress.upper_bound is not None:
                figures += f", {gap_words(progress.value, progress.upper_bound)}"
            note(f"{progress.seconds:.0f} s: {progress.done:.0%} done{figures}")


def _number(value: Number) -> str:
    if isinstance(value, Fraction) and value.denominator > 1:
        return f"{value} ({decimal(value)})"
    return str(value) if isinstance(value, Fraction) else decimal(value)


def report(solution: Solution, more: Sequence[str] = ()) -> str:
    game, view = solution.game, view_of(solution.game)
    printed = referee_of(game).printed(solution)
    how = "Forced reply " if solution.is_forced else "Best response"
    claim = "" if solution.solver == "evaluate" else f": {standing(solution).lower()}"
    lines = [
        f"{game.name or 'Your game'} ({view.heading()})",
        f"{solution.solver}{claim} ({solution.seconds:.3f} s)",
        "",
        f"Leader's value    {_number(solution.leader_value)}",
        f"Follower's value  {_number(solution.follower_value)}",
        f"{how}     {solution.reply_words()}",
        *_firmness_lines(solution),
    ]
    for title, plan in view.plans(solution, printed).items():
        lines += [title, *_strategy_lines(solution, plan)]
    closing = [
        view.sentence(solution, printed),
        view.aside(solution),
        all_on_firmness(solution),
        *more,
    ]
    return "\n".join(map(one_line, [*lines, "", *filter(None, closing)]))


def _firmness_lines(solution: Solution) -> list[str]:
    lines = []
    if solution.worst_value is not None and solution.worst_response is not None:
        line = f"Worst value       {_number(solution.worst_value)}"
        line += f", against {solution.reply_words(solution.worst_response)}"
        if solution.slack:
            line += f", at a slack of {decimal(solution.slack)}"
        lines.append(line)
    if solution.margin is not None:
        lines.append(f"Margin            {_number(solution.margin)}")
    if solution.noisy_value is not None and solution.temperature:
        line = f"Noisy value       {decimal(solution.noisy_value)}"
        lines.append(f"{line}, at a temperature of {decimal(solution.temperature)}")
    return lines


def _strategy_lines(solution: Solution, printed: Printed) -> list[str]:
    write = _number if solution.exact else partial(write_weight, style=printed.style)
    sets = [(write(weight), names) for names, weight in printed.weights.items()]
    width = max(len(weight) for weight, _ in sets)
    # All of them, however many: a strategy with sets left out could not be typed back.
    return [f"  {weight:<{width}}  {write_mix({names: 1}, 'prose')}" for weight, names in sets]


def note_reading(draft: "Draft") -> None:
    """Say what was understood of a file."""
    others = [f"It also reads as {r.title} ({r.flags()})." for r in draft.other_readings]
    for line in [*draft.summary(), *draft.warnings(), *others]:
        note(line)
