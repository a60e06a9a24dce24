"""A solution to hand over: the answer, then the pictures, then the working."""

from sbag_core.analysis.fragility import after_a_slip
from sbag_core.analysis.printing import Printed, printed_weights
from sbag_core.analysis.ranking import rank_replies
from sbag_core.analysis.uniqueness import other_optima
from sbag_core.analysis.verdict import Verdict, judge
from sbag_core.model.basics.errors import Refusal
from sbag_core.model.basics.numbers import Number, decimal, show
from sbag_core.model.basics.tolerances import PROVED
from sbag_core.model.basics.wording import counted, quote
from sbag_core.model.game_solution import AnySolution, GameSolution
from sbag_core.model.games.kinds import AnyGame
from sbag_core.model.market.arrays import constraints_of
from sbag_core.model.market.instance import Instance, describe
from sbag_core.model.market.tabulate import tabulate
from sbag_core.model.notation import read_reply, read_strategy
from sbag_core.model.solution import Solution
from sbag_core.model.strategy import label
from sbag_core.solvers.rational.proof import Proof
from sbag_core.solvers.runner import evaluate, solve
from sbag_core.views.documents.blocks import Block, Heading, Table
from sbag_core.views.documents.page import Page
from sbag_core.views.explain.firmness import how_firm, is_fragile, not_unique
from sbag_core.views.explain.number_style import NumberStyle
from sbag_core.views.explain.sentences import listing, standing
from sbag_core.views.explain.worked import PAYOFFS, worked_solution
from sbag_core.views.reports.game_report import game_report
from sbag_core.views.reports.pictures import market_picture, replies_picture
from sbag_core.views.reports.summary import summary

_MOST_CUSTOMERS, _MOST_PAYOFFS = 20, 400
"""Up to these, every sum is written out."""
_MOST_SETS = 25
_REPLIES = 5
_SECONDS_TO_COMPARE = 10.0


def is_small(instance: AnyGame) -> bool:
    """Whether all of a market's sums are written out, in fractions. A game's always are."""
    if not isinstance(instance, Instance):
        return True
    leader, follower = constraints_of(instance)
    return (
        len(instance.customers) <= _MOST_CUSTOMERS
        and leader.count() * follower.count() <= _MOST_PAYOFFS
    )


def _optimum(instance: Instance, solution: Solution) -> Solution | None:
    """Return the exact solver's result, or None if it refuses the market."""
    if solution.status == "optimal":
        return solution
    exactly = solution.exact or is_small(instance)
    try:
        return solve(instance, time_limit=_SECONDS_TO_COMPARE, fractions=exactly)
    except Refusal:
        return None


def _in_fractions(instance: Instance, solution: Solution, printed: Printed) -> Solution:
    """Return the same result in fractions, or as it is if no fractions give that result."""
    if solution.exact:
        return solution
    forced = solution.response if solution.is_forced else None
    for strategy in (solution.strategy, printed.weights):
        exact = evaluate(instance, strategy, response=forced, fractions=True, slack=solution.slack)
        is_close = decimal(exact.leader_value) == decimal(solution.leader_value)
        if exact.exact and exact.response == solution.response and is_close:
            return exact
    return solution


def _strategy(printed: Printed) -> list[Block]:
    rows = [
        [weight, label(names) if names else "nothing"] for names, weight in printed.short.items()
    ]
    if len(rows) == 1:
        return [f"The leader buys {rows[0][1]}."]
    blocks: list[Block] = [
        "The leader draws one of these sets at random, and buys it. The follower learns the "
        "probabilities, but not the draw.",
        Table(["Probability", "Buy"], rows[:_MOST_SETS]),
    ]
    if len(rows) > _MOST_SETS:
        blocks.append(f"Left out: {counted(len(rows) - _MOST_SETS, 'less likely set')}.")
    return [*blocks, f"To copy: {printed.text}"]


def _claim(instance: Instance, solution: Solution, printed: Printed) -> str:
    if solution.solver != "evaluate":
        return f"Found by the solver {quote(solution.solver)}. {standing(solution)}."
    if not solution.is_forced:
        return ""
    best = evaluate(instance, printed.weights, fractions=solution.exact)
    if best.response == solution.response:
        return ""
    return f"That reply is forced. The best response is {label(best.response)}."


def _gain(own: Number, other: Number) -> str:
    gain = own - other
    if abs(float(gain)) <= PROVED * float(own):
        return "none"
    share = f" ({float(gain / other):+.1%})" if other else ""
    return f"{show(gain, 4)}{share}"


def _comparison(
    instance: Instance, shown: Solution, optimum: Solution | None, is_optimum: bool
) -> Table:
    """Return the strategy's value beside Greedy's, the best single set's and the optimum."""

    def found_by(solver: str) -> Solution | None:
        try:
            return solve(instance, solver, time_limit=_SECONDS_TO_COMPARE, fractions=shown.exact)
        except Refusal:
            return None

    is_best_pure = optimum and optimum.status == "optimal" and len(optimum.strategy) == 1
    others = {
        "Greedy, which ignores the follower": found_by("greedy"),
        "The best single set": optimum if is_best_pure else found_by("best-pure"),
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
        value = other.leader_value if shown.exact else float(other.leader_value)
        first, *more = other.strategy
        buys = f"a mix of {len(more) + 1} sets" if more else listing(first)
        rows.append([title, buys, show(value), _gain(shown.leader_value, value)])
    return Table(["Compared with", "Buys", "Value", "This strategy gains"], rows)


def _firmness(instance: Instance, shown: Solution) -> str:
    if shown.is_forced:
        return ""
    words = [how_firm(shown)]
    if not shown.slack and is_fragile(instance, shown):
        if erring := after_a_slip(instance, shown):
            words.append(how_firm(erring.in_floats()))
        words.append("The solver 'robust' finds a plan that survives a small slip.")
    return " ".join(filter(None, words))


def make_report(
    instance: AnyGame,
    solution: AnySolution,
    fractions: bool = False,
    full: bool = False,
    optimum: AnySolution | None = None,
) -> Page:
    """Return the report on `solution`, whose reply and values it shows as they are.

    With `full`, every sum is written out, however long that gets. `optimum` is the exact solver's
    result, if the caller has it.
    """
    if isinstance(solution, GameSolution):
        assert not isinstance(optimum, Solution)
        return game_report(solution, fractions, optimum)
    assert isinstance(instance, Instance)
    assert not isinstance(optimum, GameSolution)
    proof = Proof.of(tabulate(instance)) if full or is_small(instance) else None
    optimum = optimum or _optimum(instance, solution)
    verdict = Verdict(None, "The market is too large for the exact solver.")
    if optimum:
        verdict = judge(instance, solution, optimum, fractions)
    printed, style = printed_weights(instance, solution), NumberStyle(fractions)
    worked = _in_fractions(instance, solution, printed) if fractions or proof else solution
    if fractions and worked.exact:
        shown, printed = worked, printed_weights(instance, worked)
    else:
        shown = solution.in_floats()

    claim = _claim(instance, solution, printed)
    blocks: list[Block] = [
        f"The market has {describe(instance)}. The leader's budget is {instance.leader_budget}, "
        f"and the follower's {instance.follower_budget}.",
        Heading("The answer"),
        *_strategy(printed if fractions else printed._replace(style="decimal")),
        f"The follower answers with {label(shown.response)}. The leader's value, the "
        f"expected number of customers that it keeps, is {show(shown.leader_value)}. The "
        f"follower's is {show(shown.follower_value)}. {claim}".strip(),
        f"{verdict.answer} {verdict.reason}",
        _firmness(instance, shown),
        not_unique(other_optima(instance, solution)),
        _comparison(instance, shown, optimum, bool(verdict.equilibrium)),
        " ".join(solution.notes),
        market_picture(instance, shown, fractions),
        replies_picture(instance, rank_replies(instance, worked, _REPLIES), fractions),
    ]
    mix = read_strategy(instance, worked.strategy if worked.exact else printed.weights)
    if proof:
        reply = read_reply(instance, solution.response)
        blocks += [Heading("How the values are worked out"), *PAYOFFS]
        blocks += worked_solution(instance, proof, mix, style, reply, bool(verdict.equilibrium))
    else:
        blocks += summary(instance, mix, shown, optimum, style)
    return Page(instance.name or "Worked solution", [block for block in blocks if block != ""])
