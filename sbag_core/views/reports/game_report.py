"""The report on a table game or a security game: the answer, a picture, the sums and the proof."""

from sbag_core.analysis.games import (
    exactly,
    game_commitment,
    judge_game,
    known_types,
    other_game_optima,
    printed_mix,
    printed_plan,
    ranked_replies,
)
from sbag_core.files.link import count_items
from sbag_core.model.basics.errors import Refusal
from sbag_core.model.basics.numbers import decimal, show
from sbag_core.model.basics.progress import after
from sbag_core.model.basics.wording import brief, quote
from sbag_core.model.game_solution import GameSolution
from sbag_core.model.games.kinds import describe_game
from sbag_core.model.strategy import label
from sbag_core.solvers.games.playing import as_asked
from sbag_core.solvers.games.runner import solve_game
from sbag_core.views.documents.blocks import Block, Heading, Table
from sbag_core.views.documents.page import Page
from sbag_core.views.explain.firmness import how_firm, not_unique
from sbag_core.views.explain.games import game_proof, game_sums, game_tables, knowing_table
from sbag_core.views.explain.number_style import NumberStyle
from sbag_core.views.explain.sentences import standing
from sbag_core.views.reports.pictures import replies_picture

_SECONDS_TO_COMPARE = 10.0
_MOST_CHOICES = 25
_MOST_PAYOFFS = 400
"""Up to this many pairs of payoffs, the game itself is written out."""
_REPLIES = 6


def plan_blocks(solution: GameSolution) -> list[Block]:
    """Return the leader's plan as tables, with the text that gives it back when typed."""
    printed = printed_plan(solution)
    mix = printed_mix(solution).short
    rows = [[w, choice if isinstance(choice, str) else label(choice)] for choice, w in mix.items()]
    blocks: list[Block] = [Table(["Probability", "Play"], rows[:_MOST_CHOICES])]
    if solution.coverage is not None:
        covered = [[target, share] for target, share in printed.short.items()]
        blocks = [
            Table(["Target", "Coverage"], covered[:_MOST_CHOICES]),
            "To cover the targets that often, draw one of these patrols afresh each time.",
            Table(["Probability", "Guard"], rows[:_MOST_CHOICES]),
        ]
    if max(len(rows), len(printed.weights)) > _MOST_CHOICES:
        blocks.append(f"A table here shows its first {_MOST_CHOICES} rows only.")
    return [*blocks, f"To copy: {printed.text}"]


def answer_words(solution: GameSolution) -> str:
    """Return the reply, both values, and what the solver claims."""
    mean = ", on average over its types" if len(solution.responses) > 1 else ""
    words = (
        f"The follower answers with {solution.reply_words(solution.played)}. The leader's value "
        f"is {show(solution.leader_value)}. The follower's is {show(solution.follower_value)}"
        f"{mean}."
    )
    if solution.solver != "evaluate":
        return f"{words} Found by the solver {quote(solution.solver)}. {standing(solution)}."
    return f"{words} That reply is forced." if solution.is_forced else words


def game_report(
    solution: GameSolution, fractions: bool = False, optimum: GameSolution | None = None
) -> Page:
    """Return the report on `solution`. `optimum` is the exact solver's result, if it is known."""
    game, style, write = solution.game, NumberStyle(fractions), show if fractions else decimal
    shown = as_asked(exactly(game, solution), fractions)
    if optimum is None and solution.status == "optimal":
        optimum = solution
    optimum = optimum or solve_game(game, seconds=_SECONDS_TO_COMPARE)
    optimum = as_asked(exactly(game, optimum), fractions)
    verdict = judge_game(game, shown, optimum)
    worth = [
        [row.name, "" if row.value is None else write(row.value), row.how]
        for row in game_commitment(game, optimum, after(_SECONDS_TO_COMPARE))
    ]
    blocks: list[Block] = [
        f"The game has {describe_game(game)}. {brief(game.description, 600)}".strip(),
        Heading("The answer"),
        *plan_blocks(shown),
        answer_words(shown),
        f"{verdict.answer} {verdict.reason}",
        "" if shown.is_forced else how_firm(shown),
        not_unique(other_game_optima(game, solution)),
        " ".join(solution.notes),
        replies_picture(
            game, ranked_replies(shown, max(_REPLIES // len(game.types), 2)), fractions
        ),
        Heading("What commitment is worth"),
        Table(["If the leader has", "Value", "How"], worth),
    ]
    if len(game.types) > 1:
        blocks += [Heading("What not knowing costs"), *knowing_table(known_types(shown), write)]
    if count_items(game) <= _MOST_PAYOFFS:
        blocks += [Heading("All payoffs"), *game_tables(game, style)]
    blocks += [Heading("How the values are worked out"), *game_sums(game, shown, style)]
    try:
        proof = game_proof(game, style, after(_SECONDS_TO_COMPARE))
    except Refusal as error:
        proof = [f"{error} The exact solver's own result stands in: {standing(optimum)}."]
    blocks += [Heading("Why no commitment does better"), *proof]
    return Page(game.name or "Worked solution", [block for block in blocks if block != ""])
