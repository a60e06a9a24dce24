"""The noisy value in words, and its sum written out."""

import math
from fractions import Fraction

from sbag_core.analysis.fit import Fit
from sbag_core.model.basics.numbers import decimal
from sbag_core.model.basics.wording import counted
from sbag_core.model.game import Game
from sbag_core.model.solution import Solution
from sbag_core.solvers.follower.logit import logit_weights
from sbag_core.solvers.referees import referee_of
from sbag_core.views.documents.blocks import Block, Table
from sbag_core.views.explain.number_style import NumberStyle

_MOST_REPLIES = 12
_FARTHEST = 15
"""A reply that is more temperatures behind gets no row of its own."""
_LEAST_SHARE = 1e-9
_HEADER = ["Reply", "g", "Behind", "Weight", "Probability", "f"]


def noise_words(solution: Solution) -> str:
    """Return one sentence, or nothing if the solution has no noisy value."""
    if solution.noisy_value is None or solution.temperature is None:
        return ""
    return (
        f"Against a noisy follower, at a temperature of {decimal(solution.temperature)}, the "
        f"leader gets {decimal(solution.noisy_value)} on average."
    )


def logit_sums(solution: Solution) -> list[Block]:
    """Return the working for the noisy value, if the solution has one."""
    game, temperature, style = solution.game, solution.temperature, NumberStyle(False)
    if solution.noisy_value is None or temperature is None:
        return []
    blocks: list[Block] = [
        f"A reply's weight is exp(−behind / {decimal(temperature)}), where behind is what it earns "
        "the follower less than a best response. Its probability is its share of all the weights."
    ]
    means = []
    for kind, name in enumerate(game.type_names):
        table, terms, value = _of_one_type(game.only_type(kind), solution, temperature)
        about = "The noisy value"
        if len(game.priors) > 1:
            blocks.append(f"If the follower is {name}:")
            about += f" against {name}"
        blocks += [table, style.products(about, terms, value, "sum probability * f")]
        means.append([game.priors[kind], value])
    if len(means) > 1:
        total = Fraction(solution.noisy_value)
        blocks.append(style.products("The noisy value", means, total, "sum prior * value"))
    return blocks


def _of_one_type(
    game: Game, solution: Solution, temperature: float
) -> tuple[Table, list[list[Fraction]], Fraction]:
    """Return the table, the terms of the sum, and its total. The last row gathers what is left."""
    referee = referee_of(game)
    (((follower,), (leader,)),) = referee.rough_payoffs([solution.mix])
    weights = logit_weights(follower, temperature)
    total, value = float(weights.sum()), float(weights @ leader / weights.sum())
    ranked = referee.rank(referee.play(solution.mix, exact=solution.exact), _MOST_REPLIES).replies
    rows: list[tuple[list[str], float, float]] = []
    # By `follower`, whose differences keep their digits beside a large payoff.
    for row, behind in zip(ranked, sorted(follower.max() - follower), strict=False):
        behind = 0.0 if row.is_best else float(behind)
        if behind > _FARTHEST * temperature and len(rows) > 1:
            break
        start = [row.label, decimal(row.follower), decimal(behind)]
        rows.append((start, math.exp(-behind / temperature), float(row.leader)))
    if len(rows) < len(weights) and (left := total - sum(w for _, w, _ in rows)) > _LEAST_SHARE:
        title = counted(len(weights) - len(rows), "other reply", "other replies")
        rows.append(
            ([title, "", ""], left, (value * total - sum(w * f for _, w, f in rows)) / left)
        )
    cells = [[*own, *map(decimal, (w, w / total, f))] for own, w, f in rows]
    cells.append(["All", "", "", decimal(total), "1", ""])
    terms = [
        [Fraction(w / total), Fraction(f)]
        for _, w, f in rows
        if w / total * (1 + abs(f)) > _LEAST_SHARE
    ]
    return Table(_HEADER, cells), terms, Fraction(value)


def shares_table(fit: Fit) -> Table:
    """Return how often the class chose replies that are so far behind, beside the model."""
    rows = [[share.behind, f"{share.real:.0%}", f"{share.model:.0%}"] for share in fit.shares]
    return Table(["The reply is behind by", "The class", "The model"], rows)
