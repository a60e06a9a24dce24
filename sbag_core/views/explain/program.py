"""One reply's linear program (Section 6.1 of the paper), with the numbers in."""

from sbag_core.model.payoff_table import Fractions, PayoffTable
from sbag_core.model.wording import counted
from sbag_core.solvers.rational.proof import Case
from sbag_core.views.documents.blocks import Block, Formula
from sbag_core.views.documents.maths import Maths, parse
from sbag_core.views.explain.number_style import NumberStyle

MOST_SETS = 30
_MOST_CONDITIONS = 15


def program_blocks(game: PayoffTable, case: Case, style: NumberStyle) -> list[Block]:
    if len(game.choices) > MOST_SETS:
        return [f"The linear program is written out for up to {MOST_SETS} leader sets."]
    own, name = game.replies.index(case.reply), game.reply_labels[case.reply]
    leads = game.follower[own] - game.follower
    # A lead that is never negative holds for every mix, and so says nothing.
    binding = [other for other, lead in enumerate(leads) if min(lead) < 0]
    binding.sort(key=lambda other: game.replies[other] not in case.multipliers)
    key = ", ".join(
        f"{place} is {game.choice_labels[s]}" for place, s in enumerate(game.choices, 1)
    )
    blocks: list[Block] = [
        f"The unknowns x are the weights of the leader's sets, where {key}. They are 0 or more, "
        f"and sum to 1. In the first line each weight is multiplied by its set's f against {name}, "
        "and in the others by its set's lead.",
        Formula("Maximise f", _weighted(game.leader[own], style)),
        *(
            Formula(
                f"Lead over {game.reply_labels[game.replies[other]]}",
                (*_weighted(leads[other], style), *parse(">= 0")),
            )
            for other in binding[:_MOST_CONDITIONS]
        ),
    ]
    if idle := len(leads) - 1 - len(binding):
        blocks.append(f"Left out: {counted(idle, 'lead')} that no mix can make negative.")
    if (cut := len(binding) - _MOST_CONDITIONS) > 0:
        blocks.append(f"Left out for room: {counted(cut, 'more lead')}.")
    if any("≈" in style(number) for number in (*game.leader[own], *leads[binding].flat)):
        blocks.append("Some of these numbers are rounded.")
    return blocks


def _weighted(numbers: Fractions, style: NumberStyle) -> Maths:
    """The sum of each number times its set's weight, without the terms that are 0."""
    used = [(place, number) for place, number in enumerate(numbers, 1) if number]
    notation = " ".join(f"{'-' if number < 0 else '+'} {{}} x_{place}" for place, number in used)
    tokens = (style.token(abs(number)) for _, number in used)
    return parse(notation.removeprefix("+") or "0", *tokens)
