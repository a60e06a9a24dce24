"""A solution to hand over: the answer, then the pictures, then the working."""

from fractions import Fraction
from typing import NamedTuple

from sbag_core.analysis.fragility import after_a_slip
from sbag_core.analysis.printing import Printed, printed_weights
from sbag_core.analysis.ranking import Ranking, rank_replies
from sbag_core.analysis.uniqueness import other_optima
from sbag_core.model.errors import Refusal
from sbag_core.model.instance import Instance, describe
from sbag_core.model.numbers import Number, decimal, show
from sbag_core.model.payoffs import constraints_of
from sbag_core.model.solution import Solution
from sbag_core.model.strategy import label, read_reply, read_strategy
from sbag_core.model.tolerances import PROVED
from sbag_core.model.wording import big, counted, quote
from sbag_core.solvers.rational.rounding import unrounded
from sbag_core.solvers.runner import evaluate, solve
from sbag_core.views.documents.drawing import Picture
from sbag_core.views.documents.page import Page, Part
from sbag_core.views.documents.pictures import Bar, bars_picture, market_picture
from sbag_core.views.documents.rules import PAYOFFS
from sbag_core.views.documents.summary import summary
from sbag_core.views.explain.document import Heading, NumberStyle, Table
from sbag_core.views.explain.firmness import how_firm, is_fragile, not_unique
from sbag_core.views.explain.sentences import listing, standing, weight_words
from sbag_core.views.explain.worked import Proof, worked_solution
from sbag_core.views.figures.theme import FOLLOWER, LEADER, set_labels

_MOST_CUSTOMERS, _MOST_PAYOFFS = 20, 400
"""Up to these, every sum is written out."""
_MOST_SETS = 25
_REPLIES = 5
_SECONDS_TO_COMPARE = 10.0


class _Findings(NamedTuple):
    played: Solution
    """The strategy against the reply that the report is about."""
    is_forced: bool
    printed: Printed | None
    """None for a user's own weights, which stay as they were given."""
    claim: str


def is_small(instance: Instance) -> bool:
    leader, follower = constraints_of(instance)
    return (
        len(instance.customers) <= _MOST_CUSTOMERS
        and leader.count() * follower.count() <= _MOST_PAYOFFS
    )


def _findings(instance: Instance, solution: Solution, exactly: bool) -> _Findings:
    """The values come from playing the strategy here, in the arithmetic of the working."""
    strategy, slack = solution.strategy, solution.slack
    played = evaluate(instance, strategy, fractions=exactly, slack=slack)
    if solution.solver != "evaluate":
        claim = f"Found by the solver {quote(solution.solver)}. {standing(solution)}."
        return _Findings(played, False, printed_weights(instance, played), claim)
    if played.response == solution.response:
        return _Findings(played, False, None, "")
    forced = evaluate(instance, strategy, response=solution.response, fractions=exactly)
    claim = f"That reply is forced. The best response is {label(played.response)}."
    return _Findings(forced, True, None, claim)


def _strategy(found: _Findings) -> list[Part]:
    rows = [
        [weight, label(names) if names else "nothing"]
        for names, weight in weight_words(found.played.strategy, found.printed).items()
    ]
    if len(rows) == 1:
        return [f"The leader buys {rows[0][1]}."]
    parts: list[Part] = [
        "The leader draws one of these sets at random, and buys it. The follower learns the "
        "probabilities, but not the draw.",
        Table(["Probability", "Buy"], rows[:_MOST_SETS]),
    ]
    if len(rows) > _MOST_SETS:
        left_out = counted(len(rows) - _MOST_SETS, "less likely set")
        parts.append(f"Left out: {left_out}. The result file has them all.")
    return parts


def _gain(own: Number, other: Number) -> str:
    gain = own - other
    if abs(float(gain)) <= PROVED * float(own):
        return "none"
    share = f" ({float(gain / other):+.1%})" if other else ""
    return f"{show(gain, 4)}{share}"


def _comparison(instance: Instance, solution: Solution, value: Number) -> Table:
    """In fractions if `value` is."""
    ways = {"greedy": "Greedy, which ignores the follower", "best-pure": "The best single set"}
    if solution.status != "optimal":
        ways["exact"] = "The optimum"
    rows, exactly = [], isinstance(value, Fraction)
    for solver, title in ways.items():
        if solver == "best-pure" and solution.status == "optimal" and len(solution.strategy) == 1:
            rows.append([title, "the same", show(value), "none"])
            continue
        try:
            other = solve(instance, solver, time_limit=_SECONDS_TO_COMPARE, fractions=exactly)
        except Refusal:
            rows.append([title, "", "out of reach", ""])
            continue
        if other.status == "stopped":
            title += f", as far as {_SECONDS_TO_COMPARE:g} seconds found it"
        first, *more = other.strategy
        buys = f"a mix of {len(more) + 1} sets" if more else listing(first)
        rows.append([title, buys, show(other.leader_value), _gain(value, other.leader_value)])
    return Table(["Compared with", "Buys", "Value", "This strategy gains"], rows)


def _firmness(instance: Instance, found: _Findings, shown: Solution) -> str:
    if found.is_forced:
        return ""
    words = [how_firm(shown)]
    if not shown.slack and is_fragile(instance, shown):
        if erring := after_a_slip(instance, found.played):
            words.append(how_firm(erring.in_floats()))
        words.append("The solver 'robust' finds a plan that survives a small slip.")
    return " ".join(filter(None, words))


def _replies_picture(instance: Instance, ranking: Ranking, fractions: bool) -> Picture:
    write = show if fractions else decimal
    names = set_labels([reply.media for reply in ranking.replies], instance.media_names, 34)
    rows = []
    for name, reply in zip(names, ranking.replies, strict=True):
        role = " (played)" if reply.is_played else " (tied)" if reply.is_best else ""
        gets = Bar(float(reply.follower), f"follower {write(reply.follower)}", FOLLOWER)
        keeps = Bar(float(reply.leader), f"leader {write(reply.leader)}", LEADER)
        rows.append((name + role, [gets, keeps]))
    caption = "The follower's replies, best first, and what each leaves the two players."
    if len(rows) < ranking.total:
        caption += f" These are {len(rows)} of {big(ranking.total)}."
    return bars_picture(rows, caption)


def make_report(
    instance: Instance, solution: Solution, fractions: bool = False, full: bool = False
) -> Page:
    """With `full`, every sum is written out, however long that gets."""
    proof = Proof.of(instance) if full or is_small(instance) else None
    found = _findings(instance, solution, exactly=fractions or proof is not None)
    played, style = found.played, NumberStyle(fractions)
    shown = played if fractions else played.in_floats()
    ranking = rank_replies(instance, played, _REPLIES)
    mix = unrounded(instance, played.strategy) or read_strategy(instance, played.strategy)
    notes = [*solution.notes, found.printed.note if found.printed else ""]
    parts: list[Part] = [
        f"The market has {describe(instance)}. The leader's budget is {instance.leader_budget}, "
        f"and the follower's {instance.follower_budget}.",
        Heading("The answer"),
        *_strategy(found),
        f"The follower answers with {label(played.response)}. The leader's value, the "
        f"expected number of customers that it keeps, is {show(shown.leader_value)}. The "
        f"follower's is {show(shown.follower_value)}. {found.claim}".strip(),
        _firmness(instance, found, shown),
        not_unique(other_optima(instance, solution)),
        _comparison(instance, solution, shown.leader_value),
        " ".join(filter(None, notes)),
        market_picture(instance, shown, fractions),
        _replies_picture(instance, ranking, fractions),
    ]
    if proof:
        forced = read_reply(instance, played.response) if found.is_forced else None
        parts += [Heading("How the values are worked out"), *PAYOFFS]
        parts += worked_solution(proof, mix, style, forced)
    else:
        parts += summary(instance, mix, shown, solution, style)
    return Page(instance.name or "Worked solution", [part for part in parts if part != ""])
