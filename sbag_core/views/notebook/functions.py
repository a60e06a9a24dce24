"""The public functions that draw, tabulate and judge. `sbag_core` exports them."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from sbag_core.model.errors import Refusal, SbagError
from sbag_core.model.instance import Instance, describe
from sbag_core.model.solution import Solution
from sbag_core.model.strategy import StrategyLike, read_reply, read_strategy
from sbag_core.model.wording import quote
from sbag_core.solvers.rational.rounding import unrounded
from sbag_core.solvers.rational.solutions import evaluate_mix
from sbag_core.solvers.runner import evaluate, solve

if TYPE_CHECKING:
    import pandas as pd
    import plotly.graph_objects as go

    from sbag_core.analysis.verdict import Verdict
    from sbag_core.views.documents.page import Page
    from sbag_core.views.notebook.frames import PayoffTables


def _belonging(instance: Instance, given: Solution | StrategyLike, fractions: bool) -> Solution:
    """A strategy is played. A solution must be this market's, or its numbers would mislead."""
    if not isinstance(given, Solution):
        return evaluate(instance, given, fractions=fractions)
    if given.market is None:
        return evaluate(instance, given.strategy, response=given.response, fractions=fractions)
    if given.market.fingerprint != instance.game_fingerprint:
        raise SbagError(
            f"This solution is for another market or other budgets: {quote(given.market.name)}, "
            f"with budgets {given.market.leader_budget} and {given.market.follower_budget}. "
            "To play its strategy here, pass solution.strategy."
        )
    return given


def plot(
    instance: Instance,
    solution: Solution | StrategyLike | None = None,
    view: str = "market",
    *,
    text_size: float = 14,
) -> "go.Figure":
    """One of Explore's charts as a Plotly figure: 'market', 'strategy', 'replies' or 'fates'.

    Without a solution or a strategy, 'market' draws the bare graph and the others the optimum.

    >>> plot(load("example-4.2"), view="strategy").data[0].x
    (0.5, 0.5)
    """
    from sbag_core.views.notebook.plots import check_choices, figure_of

    check_choices(view, text_size)
    if solution is not None:
        return figure_of(instance, _belonging(instance, solution, False), view, text_size)
    return figure_of(instance, None if view == "market" else solve(instance), view, text_size)


def report(
    instance: Instance,
    solution: Solution | StrategyLike | None = None,
    *,
    fractions: bool = False,
    full: bool = False,
) -> "Page":
    """A page on a solution or a strategy, by default the optimum: answer, pictures and working.

    It displays in a notebook, and `save` writes it as .html, .tex or .md. A large market's working
    is summarised, unless `full` is set.

    >>> report(load("example-4.2")).save("report.html")
    """
    from sbag_core.views.documents.report import is_small, make_report

    exactly = fractions or full or is_small(instance)
    if solution is None:
        solution = solve(instance, fractions=exactly)
    return make_report(instance, _belonging(instance, solution, exactly), fractions, full)


def payoff_tables(instance: Instance, *, fractions: bool = False) -> "PayoffTables":
    """The game as two data frames, `leader` and `follower`: a row a set, and a column a reply.

    >>> float(payoff_tables(load("example-4.2")).leader.loc["{u1}", "{u2}"])
    0.6
    """
    from sbag_core.views.notebook.frames import tables_of

    return tables_of(instance, fractions)


def verdict(
    instance: Instance,
    strategy: StrategyLike,
    *,
    response: str | Iterable[str] | None = None,
    time_limit: float | None = None,
) -> "Verdict":
    """Whether a strategy, with the `response` if one is given, is the equilibrium, and why.

    `equilibrium` is True, False, or None if `time_limit` ended the search for a better one.

    >>> verdict(load("example-4.2"), "u1").suggestion
    'u1: 1/2, u2: 1/2'
    """
    from sbag_core.analysis.verdict import judge

    forced = None if response is None else read_reply(instance, response)
    mix = unrounded(instance, strategy) or read_strategy(instance, strategy)
    optimum = solve(instance, fractions=True, time_limit=time_limit)
    best = evaluate_mix(instance, mix, None, optimum.exact)
    return judge(instance, mix, best, forced, optimum, fractions=False)


def commitment(instance: Instance) -> "pd.DataFrame":
    """What commitment is worth: the equilibrium beside the best pure choice and Nash equilibria.

    A `value` that is out of reach is NaN, and `how` then says why.

    >>> float(commitment(load("example-4.2")).value["Best pure commitment"])
    0.6
    """
    from sbag_core.views.notebook.frames import commitment_frame

    return commitment_frame(instance, solve(instance, fractions=True))


def link(instance: Instance, app: str = "http://localhost:8501") -> str:
    """An address that holds the whole market, and opens it in the app that runs at `app`.

    >>> link(load("example-4.2"))[:27]
    'http://localhost:8501/?s=1.'
    """
    from sbag_core.files.link import encode

    word = encode(instance, {})
    if word is None:
        raise Refusal(
            f"A market of {describe(instance)} does not fit in a link. Upload it as a file."
        )
    return f"{app.rstrip('/')}/?s={word}"
