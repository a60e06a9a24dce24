"""The views of the Check by hand page."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple, TypeVar

import streamlit as st

from pages.parts.board import live
from pages.parts.state import settings
from pages.parts.state.visitor import current_visitor
from pages.parts.widgets import charts, controls, downloads, jobs, results, say
from sbag_core.analysis import (
    MOST_STRATEGIES,
    Benchmark,
    Printed,
    Verdict,
    most_contested,
    pure_strategies,
)
from sbag_core.jobs import documents, tasks
from sbag_core.model import (
    AnyGame,
    AnySolution,
    ExactMix,
    Instance,
    MediaSet,
    Result,
    SbagError,
    Solution,
    label,
    names_of,
    read_reply,
)
from sbag_core.solvers import Proof, best_case
from sbag_core.views import (
    FORMS,
    MOST_CUSTOMERS_DRAWN,
    MOST_CUSTOMERS_SUMMED,
    PAYOFF_KEY,
    PROOF_IDEA,
    PROOF_METHOD,
    NumberStyle,
    Sums,
    Table,
    best_bounds,
    case_blocks,
    exact_mix,
    optimum_mark,
    program_blocks,
    proof_table,
    pure_mark,
    value_bars,
)

Found = TypeVar("Found")

_TITLES = {
    "sums": "Board and sums",
    "payoffs": "Payoff table",
    "proof": "Proof",
    "commitment": "What commitment is worth",
    "download": "Download",
}
_QUICK_NASH = 16
_SUMS_HEIGHT = 480


class Work(NamedTuple):
    market: Instance
    mix: ExactMix
    forced: MediaSet | None
    """The reply that the follower is made to play, if any."""
    outcome: tasks.Outcome
    optimum: Solution
    printed: Printed
    """The optimum's weights."""


def chosen() -> str:
    return controls.switch("Look at", settings.VIEW, _TITLES)


def values(played: Result, optimum: Result) -> None:
    with st.container(horizontal=True, gap="small"):
        results.value("Your value", played.leader_value, "leader-value")
        best = "Optimum" if optimum.status == "optimal" else "Best known"
        results.value(best, optimum.leader_value, "optimum")
        results.value("Follower's value", played.follower_value, "follower-value")


def verdict(judged: Verdict, notes: Sequence[str]) -> None:
    with st.container(key=f"{live.AFTER_MOVE}-verdict"):
        with st.container(key="verdict", horizontal=True, vertical_alignment="center", wrap=False):
            box = st.success if judged.equilibrium else st.warning
            box(f"**{judged.answer}** {say.literal(judged.reason)}")
            if judged.suggestion:
                propose = current_visitor().propose
                st.button("Try that strategy", on_click=propose, args=(judged.suggestion,))
        for note in notes:
            say.small(note)


def sums(work: Work) -> None:
    """The board, beside the sums for one customer and one reply."""
    market, (solution, ranking), visitor = work.market, work.outcome, current_visitor()
    customer = results.selected_customer(market)
    if customer is None:
        customer = most_contested(solution)
    replies = [row.media for row in ranking.replies]
    summed = visitor.summed_reply if visitor.summed_reply in replies else None
    summed = solution.response if summed is None else summed

    def pick_reply(place: int) -> None:
        visitor.summed_reply = replies[place]

    def picked(what: dict[str, Any]) -> None:
        if "customer" in what:
            results.select_customer(int(what["customer"]))
        else:
            visitor.summed_reply = names_of(market, tuple(what["reply"]))

    left, right = st.columns([13, 8], gap="medium")
    with left:
        live.show(
            market,
            work.mix,
            picked,
            forced=work.forced,
            played=read_reply(market, solution.response),
            marks=(pure_mark(live.best_pure(market)), optimum_mark(work.optimum)),
            # The star promises the optimum, which a forced reply need not leave.
            star=exact_mix(market, work.optimum, work.printed) if work.forced is None else None,
            customer=customer if len(market.customers) <= MOST_CUSTOMERS_DRAWN else None,
        )
    with right, st.container(key=f"{live.AFTER_MOVE}-sums", height=_SUMS_HEIGHT, border=False):
        written = Sums(market, work.mix, NumberStyle(visitor.fractions))
        names = dict(enumerate(market.customer_names[:MOST_CUSTOMERS_SUMMED]))
        names[customer] = market.customer_names[customer]
        with st.container(horizontal=True):
            controls.for_setting(st.selectbox, "Customer", settings.CUSTOMER, customer, names)
            labels = dict(enumerate(map(label, replies)))
            place = replies.index(summed)
            controls.tied(st.selectbox, "Reply", "summed", place, pick_reply, labels)
        say.small("Point at a number to light the edges that it comes from.")
        with st.container(key="customer-sums"):
            say.blocks(written.customer(customer, read_reply(market, summed)))
        say.heading("All customers")
        with st.container(key="reply-sums"):
            if len(market.customers) > MOST_CUSTOMERS_SUMMED:
                say.info(f"Totals are written out for up to {MOST_CUSTOMERS_SUMMED:,} customers.")
            else:
                say.blocks(written.totals(read_reply(market, summed)))


def _in_fractions(task: Callable[..., Found], market: Instance, *more: object) -> Found | None:
    """None, after saying why, if the market is too large to write out."""
    try:
        return jobs.compute(task, market, *more, heavy=tasks.is_heavy(market, True))
    except SbagError as error:
        say.info(
            f"{error} Lower the budgets or take a smaller market. The board, the sums and what "
            "commitment is worth still work here."
        )
        return None


def payoffs(work: Work) -> None:
    if table := _in_fractions(tasks.tabulated, work.market, current_visitor().fractions):
        say.text(PAYOFF_KEY)
        say.table(table, wrap=len(table.header) <= 7 and len(table.rows) <= 20)


def proof(work: Work) -> None:
    if proven := _in_fractions(tasks.proved, work.market):
        show_proof(proven)


def show_proof(proven: Proof) -> None:
    style, cases = NumberStyle(current_visitor().fractions), proven.cases
    left, right = st.columns(2, gap="medium")
    with left:
        say.text(PROOF_IDEA)
        bounds = best_bounds(proven)
        best = [name for name, bound in bounds.items() if bound == max(bounds.values())]
        values = [bound if style.fractions else float(bound) for bound in bounds.values()]
        title = "The most for the leader, by reply"
        charts.show(value_bars(list(bounds), values, title, best), "bounds", title)
        say.table(proof_table(proven, style), wrap=len(cases) <= 40)
    with right:
        options = {place: proven.game.reply_labels[case.reply] for place, case in enumerate(cases)}
        place = controls.select(
            "Check the bound for", settings.CASE, options, cases.index(best_case(cases))
        )
        if st.toggle("Show its linear program"):
            say.blocks(program_blocks(proven.game, cases[place], style))
        say.blocks(case_blocks(proven.game, cases[place], style))
        say.heading("Why such a total is a bound")
        say.blocks(PROOF_METHOD)


def commitment(work: Work) -> None:
    strategies = pure_strategies(work.market)
    heavy = _QUICK_NASH < strategies <= MOST_STRATEGIES or tasks.is_heavy(work.market, True)
    show_worth(jobs.compute(tasks.commitment_worth, work.market, work.optimum, heavy=heavy))


def show_worth(rows: list[Benchmark]) -> None:
    known = {
        row.name: row.value if current_visitor().fractions else float(row.value)
        for row in rows
        if row.value is not None
    }
    left, right = st.columns([2, 3], gap="medium")
    with left:
        charts.show(
            value_bars(list(known), list(known.values()), "Leader's value"),
            "commitment",
            "The leader's value",
        )
        say.small(
            "In a Nash equilibrium both move at once, so the leader cannot commit. Those values "
            "are found in floating point, and shown as decimals."
        )
    with right:
        cells = [
            [row.name, "" if row.value is None else results.shown(row.value), row.how]
            for row in rows
        ]
        say.table(Table(["If the leader has", "Value", "How"], cells), wrap=True)


def download(work: Work) -> None:
    offer_report(work.market, work.outcome.solution, work.optimum)


def offer_report(game: AnyGame, played: AnySolution, optimum: AnySolution) -> None:
    say.text(
        "A report on your strategy: the answer, the pictures and the working. In a small game "
        "it has every sum, the payoff table and the proof."
    )
    arguments = game, played, optimum, current_visitor().fractions
    with st.container(horizontal=True):
        for form, ending in (("html", "html"), ("markdown", "md"), ("latex", "tex")):
            content = partial(jobs.compute, documents.report, *arguments, form, private=True)
            downloads.button(
                f"Download as {FORMS[form]}",
                content,
                downloads.file_name(f"-worked-solution.{ending}"),
            )
