"""What the commands print."""

import sys
from collections.abc import Sequence
from fractions import Fraction
from functools import partial
from typing import TYPE_CHECKING

from sbag_core.analysis import (
    Printed,
    after_a_slip,
    known_types,
    other_game_optima,
    printed_mix,
    printed_plan,
    printed_weights,
)
from sbag_core.files import one_line
from sbag_core.model import (
    GameSolution,
    Instance,
    Number,
    Progress,
    Result,
    Solution,
    decimal,
    describe,
    describe_game,
    show,
    write_mix,
    write_weight,
)
from sbag_core.views import game_sentence, gap_words, how_firm, not_unique, standing, what_happens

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
            if progress.value and progress.upper_bound:
                figures += f", {gap_words(progress.value, progress.upper_bound)}"
            note(f"{progress.seconds:.0f} s: {progress.done:.0%} done{figures}")


def _number(value: Number) -> str:
    if isinstance(value, Fraction) and value.denominator > 1:
        return f"{value} ({decimal(value)})"
    return str(value) if isinstance(value, Fraction) else decimal(value)


def _claim_and_values(solution: Result) -> list[str]:
    claim = "" if solution.solver == "evaluate" else f": {standing(solution).lower()}"
    reply = solution.reply_words(solution.played)
    return [
        f"{solution.solver}{claim} ({solution.seconds:.3f} s)",
        "",
        f"Leader's value    {_number(solution.leader_value)}",
        f"Follower's value  {_number(solution.follower_value)}",
        f"{'Forced reply ' if solution.is_forced else 'Best response'}     {reply}",
        *_firmness_lines(solution),
    ]


def game_lines(solution: GameSolution) -> str:
    game, printed = solution.game, printed_plan(solution)
    lines = [f"{game.name or 'Game'} ({describe_game(game)})", *_claim_and_values(solution)]
    if solution.coverage is not None:
        lines += ["Coverage", *_strategy_lines(solution, printed)]
    lines += ["Strategy", *_strategy_lines(solution, printed_mix(solution))]
    closing = [game_sentence(solution), how_firm(solution)]
    closing.append(not_unique(other_game_optima(game, solution)))
    if len(game.types) > 1 and solution.status == "optimal":
        closing += [
            f"Against {row.name} the leader gets {show(row.now)}, and {show(row.if_known)} if it "
            "knew the type."
            for row in known_types(solution)
        ]
    return "\n".join(map(one_line, [*lines, "", *filter(None, closing)]))


def report(solution: Solution, more: Sequence[str] = ()) -> str:
    instance = solution.source
    assert isinstance(instance, Instance)
    printed, forced = printed_weights(instance, solution), solution.is_forced
    lines = [
        f"{instance.name or 'Market'} ({describe(instance)}; budgets {instance.leader_budget} and "
        f"{instance.follower_budget})",
        *_claim_and_values(solution),
        "Strategy",
        *_strategy_lines(solution, printed),
        "",
        what_happens(solution, printed),
    ]
    erring = None if forced else after_a_slip(instance, solution)
    closing = [how_firm(solution), how_firm(erring) if erring else ""]
    closing += more
    return "\n".join(map(one_line, [*lines, *filter(None, closing)]))


def _firmness_lines(solution: Result) -> list[str]:
    lines = []
    if solution.worst_value is not None and solution.worst_response is not None:
        line = f"Worst value       {_number(solution.worst_value)}"
        line += f", against {solution.reply_words(solution.worst_response)}"
        if solution.slack:
            line += f", at a slack of {decimal(solution.slack)}"
        lines.append(line)
    if solution.margin is not None:
        lines.append(f"Margin            {_number(solution.margin)}")
    return lines


def _strategy_lines(solution: Result, printed: Printed) -> list[str]:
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
