"""A solution to hand over: the answer, then the pictures, then the working and the proof."""

import math
from contextlib import suppress

from sbag_core.analysis.commitment import known_types, worth_of_commitment
from sbag_core.analysis.fragility import is_fragile
from sbag_core.analysis.uniqueness import other_optima
from sbag_core.analysis.verdict import Verdict, judge
from sbag_core.model.basics.errors import Refusal
from sbag_core.model.basics.numbers import decimal, show
from sbag_core.model.basics.progress import after
from sbag_core.model.basics.wording import brief, counted, joined, quote
from sbag_core.model.game import Game
from sbag_core.model.notation import Printed
from sbag_core.model.solution import Solution
from sbag_core.model.strategy import choice_words
from sbag_core.solvers.rational.proof import Proof, best_case
from sbag_core.solvers.referees import referee_of
from sbag_core.solvers.runner import solve, solvers_of
from sbag_core.views.documents.blocks import Block, Heading, Table
from sbag_core.views.documents.page import Page
from sbag_core.views.explain.firmness import all_on_firmness, knowing_table, not_unique, worth_table
from sbag_core.views.explain.noise import logit_sums, noise_words
from sbag_core.views.explain.number_style import NumberStyle
from sbag_core.views.explain.proof import (
    PROOF_IDEA,
    case_blocks,
    payoff_cells,
    proof_opening,
    proof_table,
)
from sbag_core.views.explain.sentences import standing
from sbag_core.views.figures.mixes import curve_picture
from sbag_core.views.figures.stills import replies_picture
from sbag_core.views.kinds import view_of
from sbag_core.views.kinds.view import GameView
from sbag_core.views.playing import mixes_around

_MOST_CHOICES = 25
_REPLIES = 5
_MOST_BOUNDS = 6
_MOST_CELLS_PROVED = 400
"""Up to this many cells, the bound of every reply is written out."""
_MOST_CELLS_COMPARED = 4_000
_SECONDS_EACH = 10.0


def plan_blocks(plans: dict[str, Printed], most: int) -> list[Block]:
    """Return the leader's plan as tables of up to `most` rows."""
    blocks: list[Block] = []
    for title, printed in plans.items():
        rows = [[weight, choice_words(choice)] for choice, weight in printed.short.items()]
        if title == "Strategy" and len(rows) > 1:
            blocks.append(
                "The leader draws one of these at random. The follower learns the probabilities, "
                "but not the draw."
            )
        header = ["Probability", "Choice"] if title == "Strategy" else [title, "Of"]
        blocks.append(Table(header, rows[:most]))
        if len(rows) > most:
            blocks.append(f"Left out: {counted(len(rows) - most, 'more line')}.")
    return blocks


def answer_words(solution: Solution) -> str:
    """Return the reply, both values, and what the solver claims."""
    mean = ", on average over its types" if len(solution.responses) > 1 else ""
    words = (
        f"The follower answers with {solution.reply_words()}. The leader's value is "
        f"{show(solution.leader_value)}. The follower's is {show(solution.follower_value)}{mean}."
    )
    if solution.solver != "evaluate":
        return f"{words} Found by the solver {quote(solution.solver)}. {standing(solution)}."
    return f"{words} That reply is forced." if solution.is_forced else words


def made_by(solution: Solution) -> str:
    """Return which version and options made a result."""
    options = joined([f"{name} = {value}" for name, value in solution.options.items()])
    version = f"SBAG {solution.version}" if solution.version else "an earlier SBAG"
    return f"Made by {version}" + (f", with {options}." if solution.options else ".")


def _found_by(solver: str, game: Game, fractions: bool) -> Solution | None:
    try:
        return solve(game, solver, time_limit=_SECONDS_EACH, fractions=fractions)
    except Refusal:
        return None


def _comparison(shown: Solution, optimum: Solution | None, is_optimum: bool) -> Table:
    """Return the strategy's value beside the baselines' and the optimum."""
    game, referee = shown.game, referee_of(shown.game)
    others = {
        solver.baseline: _found_by(name, game, shown.exact)
        for name, solver in reversed(solvers_of(game).items())
        if solver.baseline
    }
    if not is_optimum:
        others["The optimum"] = optimum
    rows = []
    for title, other in others.items():
        if other is None:
            rows.append([title, "", "out of reach", ""])
            continue
        if other.status == "stopped":
            title += ", as far as the search went"
        value, gain = other.leader_value if shown.exact else float(other.leader_value), "none"
        if referee.is_better(shown, other) or referee.is_better(other, shown):
            gain = show(shown.leader_value - value, 4)
            gain += f" ({float(shown.leader_value / value - 1):+.1%})" if value > 0 else ""
        first, *more = other.strategy
        plays = f"a mix of {len(more) + 1}" if more else brief(choice_words(first), 90)
        rows.append([title, plays, show(value), gain])
    return Table(["Compared with", "Choice", "Value", "This strategy gains"], rows)


def _worth(shown: Solution, optimum: Solution | None, fractions: bool) -> list[Block]:
    write, blocks = show if fractions else decimal, list[Block]()
    if optimum and shown.game.size.cells <= _MOST_CELLS_COMPARED:
        rows = worth_of_commitment(optimum, after(_SECONDS_EACH))
        blocks += [Heading("What commitment is worth"), worth_table(rows, write)]
    if known := known_types(shown, after(_SECONDS_EACH)):
        blocks += [Heading("What not knowing costs"), *knowing_table(known, write)]
    return blocks


def _curve(view: GameView, shown: Solution) -> list[Block]:
    if "curve" in view.plots and view.is_small and not shown.is_forced:
        with suppress(Refusal):
            return [curve_picture(mixes_around(shown, 2))]
    return []


def _conclusion(verdict: Verdict) -> str:
    """Return the line that ends the working."""
    if verdict.equilibrium:
        return "That is the optimum, so this is a strong Stackelberg equilibrium."
    return "" if verdict.equilibrium is None else f"This is not an equilibrium. {verdict.reason}"


def _proof(
    view: GameView, optimum: Solution | None, style: NumberStyle, in_full: bool
) -> list[Block]:
    """Return the proof that Check by hand shows: whole, or only its highest bounds."""
    heading = Heading("Why no commitment does better")
    if short := view.short_proof(style):
        return [heading, *short]
    try:
        proof = Proof.of(
            referee_of(view.game).table(), after(math.inf if in_full else _SECONDS_EACH)
        )
    except Refusal:
        return _solvers_word(optimum)
    table, key = proof.game, view.table_key()
    if not in_full:
        header, rows = proof_table(proof, style)
        cut = f"These are the highest {_MOST_BOUNDS} bounds of {len(rows):,}."
        ending = [cut] if len(rows) > _MOST_BOUNDS else []
        return [heading, *key, PROOF_IDEA, Table(header, rows[:_MOST_BOUNDS]), *ending]
    blocks = [heading, *([*key, payoff_cells(table, style)] if key else [])]
    blocks += proof_opening(proof, style)
    for case in proof.cases:
        if table.leader.size <= _MOST_CELLS_PROVED or case is best_case(proof.cases):
            blocks += case_blocks(table, case, style)
    return blocks


def _solvers_word(optimum: Solution | None) -> list[Block]:
    """Return what the exact solver proved, of a game that is too large to write out."""
    if optimum is None or optimum.upper_bound is None:
        return []
    size, is_proved = optimum.game.size, optimum.status == "optimal"
    found = f"Its best strategy is worth {decimal(optimum.leader_value)}. {standing(optimum)}."
    if is_proved:
        found = (
            f"Each leaves no more than the optimum, {decimal(optimum.leader_value)}, which this "
            f"strategy attains: {referee_of(optimum.game).printed(optimum).text}"
        )
    return [
        Heading("Why no commitment does better" if is_proved else "What is proved"),
        f"The leader has {counted(size.choices, 'choice')} to mix, and the follower "
        f"{counted(size.replies, 'reply', 'replies')}: too many to write out. Every strategy makes "
        "some reply a best response. So for each reply, the exact solver bounded what the leader "
        f"can get while that reply is one. {found}",
    ]


def make_report(
    solution: Solution, fractions: bool = False, full: bool = False, optimum: Solution | None = None
) -> Page:
    """Return the report on `solution`, whose reply and values it shows as they are.

    With `full`, every sum is written out, however long that gets. `optimum` is the exact solver's
    result, if the caller has it.
    """
    game, style = solution.game, NumberStyle(fractions)
    view, referee = view_of(game), referee_of(game)
    in_full = full or view.is_small
    if full:
        # Refuses before any long work.
        referee.table()
    if optimum is None and solution.status == "optimal":
        optimum = solution
    optimum = optimum or _found_by("exact", game, solution.exact or in_full)
    verdict = Verdict(None, "The game is too large for the exact solver.")
    if optimum:
        verdict = judge(solution, optimum, fractions)

    worked = referee.exactly(solution) if fractions or in_full else solution
    shown = worked if fractions and worked.exact else solution.in_floats()
    printed = referee.printed(shown)
    ranking = referee.rank(worked, max(_REPLIES // len(game.priors), 2))
    firmness = all_on_firmness(shown)
    if not shown.slack and is_fragile(shown):
        firmness += " The solver 'robust' finds a plan that survives a small slip."
    blocks: list[Block] = [
        f"The game has {view.heading()}. Values are in {view.unit}, on average.",
        brief(game.description, 600),
        Heading("The answer"),
        *plan_blocks(view.plans(shown, printed), _MOST_CHOICES),
        f"To copy: {printed.text}" if len(shown.strategy) > 1 else "",
        answer_words(shown),
        f"{verdict.answer} {verdict.reason}",
        firmness,
        noise_words(solution),
        not_unique(other_optima(solution, after(_SECONDS_EACH))),
        _comparison(shown, optimum, bool(verdict.equilibrium)),
        " ".join(solution.notes),
        *view.still(shown, fractions),
        *_curve(view, shown),
        replies_picture(ranking, view.reply_labels(ranking.replies, 34), fractions),
        *_worth(shown, optimum and referee.exactly(optimum) if fractions else optimum, fractions),
        *view.working(worked if in_full else shown, style, in_full),
        _conclusion(verdict),
        *([Heading("Against a noisy follower"), *noise] if (noise := logit_sums(solution)) else []),
        *_proof(view, optimum, style, in_full),
        made_by(solution),
    ]
    return Page(game.name or "Worked solution", [block for block in blocks if block != ""])
