"""A payoff table and the proof of its optimum, written out. None of it needs a market."""

import math
from fractions import Fraction

from sbag_core.model.basics.wording import counted, shortened
from sbag_core.model.notation import write_mix
from sbag_core.model.payoff_table import Fractions, PayoffTable
from sbag_core.solvers.follower.best_response import tied
from sbag_core.solvers.rational.proof import Case, Proof, best_case
from sbag_core.views.colours import LEADER, NOBODY
from sbag_core.views.documents.blocks import Block, Formula, Table
from sbag_core.views.documents.drawing import Bar, bars_picture
from sbag_core.views.documents.maths import Maths, Token, parse
from sbag_core.views.explain.number_style import NumberStyle

MOST_CHOICES = 30
_MOST_CONDITIONS = 15
_MOST_BARS = 6


def payoff_cells(game: PayoffTable, style: NumberStyle) -> Table:
    """'f, g' for each choice (rows) and reply (columns). A star marks a best response."""
    # Both have shape (replies, sets), like the payoffs.
    leader_best, follower_best = tied(game.leader, 0), tied(game.follower.T, 0).T

    def starred(payoff: Fraction, is_best: bool) -> str:
        return f"{style(payoff)}*" if is_best else style(payoff)

    def cell(reply: int, chosen: int) -> str:
        f = starred(game.leader[reply, chosen], leader_best[reply, chosen])
        g = starred(game.follower[reply, chosen], follower_best[reply, chosen])
        return f"{f}, {g}"

    rows = [
        [game.choice_labels[chosen], *(cell(reply, place) for reply in range(len(game.replies)))]
        for place, chosen in enumerate(game.choices)
    ]
    return Table(["Leader", *game.reply_labels.values()], rows)


PAYOFF_KEY = (
    "Rows are the leader's choices and columns the follower's replies. Each cell gives f, the "
    "leader's value, then g, the follower's. A star marks that player's best answer to the "
    "other's choice."
)


PROOF_IDEA = (
    "Take each reply in turn, and find the most that the leader can get while the follower prefers "
    "it: the best of these is the optimum."
)
PROOF_METHOD: list[Block] = [
    "Every strategy makes some reply a best response; it is said to induce that reply. So it is "
    "enough to bound f, the leader's value, over the strategies that induce each one.",
    "A reply's lead over another is how much more g, the follower's value, it earns. While it is "
    "induced, none of its leads is negative. So adding leads to f, each times a number of 0 or "
    "more called a multiplier, gives a total that is at least f.",
    "A mix's total is the weighted mean of its choices' totals, so no mix has more than the best "
    "single choice. That largest total is therefore a bound for all mixes. If the leads alone add "
    "up to less than 0 for every choice, the reply cannot be induced at all.",
    "Every f and g is a cell of the payoff table. A linear program searches for the multipliers "
    "that make the bound lowest, but you need not trust it: any multipliers of 0 or more give a "
    "true bound.",
]


def best_bounds(proof: Proof) -> dict[str, Fraction]:
    """Return the most for the leader under each of the best few replies that can be induced."""
    labels = proof.game.reply_labels
    bounds = {labels[case.reply]: case.value for case in proof.cases if case.value is not None}
    return dict(sorted(bounds.items(), key=lambda pair: -pair[1])[:_MOST_BARS])


def proof_opening(proof: Proof, style: NumberStyle) -> list[Block]:
    """Return the idea, its picture and its table, and then why the bounds hold."""
    bounds = best_bounds(proof)
    top = max(bounds.values())
    rows = [
        (name, [Bar(float(bound), style(bound), LEADER if bound == top else NOBODY)])
        for name, bound in zip(shortened(list(bounds), 34), bounds.values(), strict=True)
    ]
    picture = bars_picture(rows, "The most for the leader, under the replies that are best for it.")
    return [PROOF_IDEA, picture, proof_table(proof, style), *PROOF_METHOD]


def proof_table(proof: Proof, style: NumberStyle) -> Table:
    game, top = proof.game, best_case(proof.cases).value

    def row(case: Case) -> list[str]:
        if case.value is None:
            return [
                game.reply_labels[case.reply],
                "cannot be induced",
                beaten_by(game, case, style),
            ]
        mix = write_mix(
            {game.choice_labels[s]: w for s, w in case.mix.items()}, "prose", style.weights
        )
        value = f"{style(case.value)} (the optimum)" if case.value == top else style(case.value)
        return [game.reply_labels[case.reply], value, f"by {mix}"]

    ordered = sorted(proof.cases, key=lambda case: math.inf if case.value is None else -case.value)
    return Table(["Reply", "Most for the leader", "How, or why not"], list(map(row, ordered)))


def beaten_by(game: PayoffTable, case: Case, style: NumberStyle) -> str:
    if len(case.multipliers) == 1:
        better = game.reply_labels[next(iter(case.multipliers))]
    else:
        parts = (
            f"{style(w)} of {game.reply_labels[other]}" for other, w in case.multipliers.items()
        )
        better = "a blend of " + " and ".join(parts)
    return f"{better} always pays the follower at least {style(case.shortfall)} more"


def case_blocks(game: PayoffTable, case: Case, style: NumberStyle) -> list[Block]:
    """One reply's bound, choice by choice."""
    own, name = game.replies.index(case.reply), game.reply_labels[case.reply]
    competing = {game.replies.index(other): weight for other, weight in case.multipliers.items()}
    if case.value is None:
        text = f"{name} cannot be induced, since this total is negative for every choice."
    else:
        text = (
            f"Inducing {name} gives at most {style(case.value)}, since no choice's total is more."
        )
    terms = [] if case.value is None else ["f({})"]
    parts: list[Token | str] = [] if case.value is None else [name]
    for other, weight in competing.items():
        terms.append("{} * (g({}) - g({}))")
        parts += [style.token(weight), name, game.reply_labels[game.replies[other]]]
    rule = parse("total = " + " + ".join(terms), *parts)
    blocks: list[Block] = [text, Formula("For each choice, with the reply in brackets", rule)]
    for place, chosen in enumerate(game.choices):
        # The follower's value of each reply against this set; shape (replies,).
        g: Fractions = game.follower[:, place]
        terms, numbers, total = [], [], Fraction(0)
        if case.value is not None:
            total = game.leader[own, place]
            terms, numbers = ["{}"], [total]
        for other, weight in competing.items():
            if g[own] != g[other]:
                terms.append("{} * ({} - {})")
                numbers += [weight, g[own], g[other]]
                total += weight * (g[own] - g[other])
        blocks.append(style.sum(game.choice_labels[chosen], " + ".join(terms), numbers, total))
    return blocks


def program_blocks(game: PayoffTable, case: Case, style: NumberStyle) -> list[Block]:
    """Return one reply's linear program (section 6.1 of the paper), with the numbers in."""
    if len(game.choices) > MOST_CHOICES:
        return [f"The linear program is written out for up to {MOST_CHOICES} choices."]
    own, name = game.replies.index(case.reply), game.reply_labels[case.reply]
    leads = game.follower[own] - game.follower
    # A lead that is never negative holds for every mix, and so says nothing.
    binding = [other for other, lead in enumerate(leads) if min(lead) < 0]
    binding.sort(key=lambda other: game.replies[other] not in case.multipliers)
    key = ", ".join(
        f"{place} is {game.choice_labels[s]}" for place, s in enumerate(game.choices, 1)
    )
    blocks: list[Block] = [
        f"The unknowns x are the weights of the leader's choices, where {key}. They are 0 or more, "
        f"and sum to 1. In the first line each weight is multiplied by its choice's f against "
        f"{name}, and in the others by its choice's lead.",
        Formula("Maximise f", weighted(game.leader[own], style)),
        *(
            Formula(
                f"Lead over {game.reply_labels[game.replies[other]]}",
                (*weighted(leads[other], style), *parse(">= 0")),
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


def weighted(numbers: Fractions, style: NumberStyle, constant: Fraction | int = 0) -> Maths:
    """Return the constant plus each number times its unknown x, without the terms that are 0."""
    terms = {"": constant} | {f"x_{place}": number for place, number in enumerate(numbers, 1)}
    used = {unknown: number for unknown, number in terms.items() if number}
    notation = " ".join(f"{'-' if number < 0 else '+'} {{}} {x}" for x, number in used.items())
    tokens = (style.token(abs(Fraction(number))) for number in used.values())
    return parse(notation.removeprefix("+") or "0", *tokens)
