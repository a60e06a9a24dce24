"""What the commands print."""

import sys
from collections.abc import Sequence
from fractions import Fraction

from sbag_core.explain.sentences import standing, what_happens
from sbag_core.formats.escape import one_line
from sbag_core.model.instance import Instance, describe
from sbag_core.model.numbers import Number, decimal
from sbag_core.model.solution import Solution
from sbag_core.model.strategy import label
from sbag_core.progress import Progress

_MOST_SETS = 20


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
            note(f"{progress.seconds:.0f} s: {progress.done:.0%} done{figures}")


def _number(value: Number) -> str:
    if isinstance(value, Fraction) and value.denominator > 1:
        return f"{value} ({decimal(value)})"
    return str(value) if isinstance(value, Fraction) else decimal(value)


def report(
    instance: Instance, solution: Solution, forced: bool = False, more: Sequence[str] = ()
) -> str:
    sets = [(_number(weight), label(names)) for names, weight in solution.strategy.items()]
    width = max(len(weight) for weight, _ in sets)
    claim = "" if solution.solver == "evaluate" else f": {standing(solution).lower()}"
    lines = [
        f"{instance.name or 'Market'} ({describe(instance)}; budgets {instance.leader_budget} and "
        f"{instance.follower_budget})",
        f"{solution.solver}{claim} ({solution.seconds:.3f} s)",
        "",
        f"Leader's value    {_number(solution.leader_value)}",
        f"Follower's value  {_number(solution.follower_value)}",
        f"{'Forced reply ' if forced else 'Best response'}     {label(solution.response)}",
        "Strategy",
        *(f"  {weight:<{width}}  {names}" for weight, names in sets[:_MOST_SETS]),
        *[f"  and {len(sets) - _MOST_SETS} more sets; --json lists them all"]
        * (len(sets) > _MOST_SETS),
        "",
        what_happens(solution),
        *more,
    ]
    return "\n".join(map(one_line, lines))
