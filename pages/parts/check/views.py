"""The parts of the Check by hand page."""

from typing import NamedTuple

import numpy as np
import streamlit as st

from pages.parts.check import strategy_entry
from pages.parts.state import settings
from pages.parts.state.visitor import current_visitor
from pages.parts.widgets import charts, controls, downloads, jobs, results, say
from sbag_core.analysis.geometry import Slice
from sbag_core.analysis.nash import MOST_STRATEGIES, pure_strategies
from sbag_core.errors import Refusal, SbagError
from sbag_core.explain import worked
from sbag_core.explain.document import NumberStyle, Table, render
from sbag_core.explain.sums import MOST_CUSTOMERS, Sums
from sbag_core.figures.bars import value_bars
from sbag_core.figures.geometry import segment_chart, triangle_chart
from sbag_core.figures.graph import market_chart
from sbag_core.jobs import tasks
from sbag_core.model.constraint import MediaSet
from sbag_core.model.instance import Instance
from sbag_core.model.solution import Solution
from sbag_core.model.strategy import ExactMix, label, names_of, read_reply, read_weights, write_set
from sbag_core.rational.proof import best_case

_QUICK_NASH = 16


class Work(NamedTuple):
    market: Instance
    mix: ExactMix
    forced: MediaSet | None
    """The reply that the follower is made to play, if any."""
    outcome: tasks.Outcome
    optimum: Solution


def sums(work: Work) -> None:
    market, (solution, ranking), visitor = work.market, work.outcome, current_visitor()
    written = Sums(market, work.mix, NumberStyle(current_visitor().fractions))
    left, right = st.columns([6, 5], gap="medium")
    with left:
        customer = results.selected_customer(market)
        if customer is None:
            # The most contested customer has the most telling sum.
            _, reached, _, recaptured, fresh = solution.customers.numbers
            customer = int((reached + fresh + recaptured * (1 + (fresh > 0))).argmax())
        charts.show(
            market_chart(market, solution, current_visitor().fractions, customer, 340),
            "graph",
            "Click a customer",
            results.select_customer,
        )
    with right:
        names = dict(enumerate(market.customer_names[:MOST_CUSTOMERS]))
        names[customer] = market.customer_names[customer]
        controls.for_setting(st.selectbox, "Customer", settings.CUSTOMER, customer, names)
        with st.container(key="customer-sums"):
            say.blocks(written.customer(customer, read_reply(market, solution.response)))

    def pick(place: int) -> None:
        visitor.summed_reply = ranking.replies[place].media

    replies = [row.media for row in ranking.replies]
    summed = visitor.summed_reply
    if summed is None or summed not in replies:
        summed = solution.response
    left, right = st.columns([6, 5], gap="medium")
    with left:
        charts.show(
            results.replies(market, work.outcome, height=340, most=7),
            "replies",
            "Click a reply",
            pick,
        )
    with right:
        labels = dict(enumerate(map(label, replies)))
        controls.tied(st.selectbox, "Reply", "summed", replies.index(summed), pick, labels)
        with st.container(key="reply-sums"):
            if len(market.customers) > MOST_CUSTOMERS:
                say.info(f"Totals are written out for up to {MOST_CUSTOMERS:,} customers.")
            else:
                say.blocks(written.totals(read_reply(market, summed)))


def _proof(market: Instance) -> worked.Proof | None:
    try:
        return jobs.compute(tasks.proved, market, heavy=tasks.is_heavy(market, True))
    except SbagError as error:
        say.info(
            f"{error} Lower the budgets or take a smaller market. The sums, the geometry and "
            "what commitment is worth still work here."
        )
        return None


def payoffs(work: Work) -> None:
    if proven := _proof(work.market):
        say.text(worked.PAYOFF_KEY)
        table = worked.payoff_table(proven.game, NumberStyle(current_visitor().fractions))
        say.table(table, wrap=len(table.header) <= 7 and len(table.rows) <= 20)


def proof(work: Work) -> None:
    if proven := _proof(work.market):
        style, cases = NumberStyle(current_visitor().fractions), proven.cases
        left, right = st.columns(2, gap="medium")
        with left:
            say.text(worked.PROOF_KEY)
            say.table(worked.proof_table(proven, style), wrap=len(cases) <= 40)
        with right:
            options = {place: proven.game.label(case.reply) for place, case in enumerate(cases)}
            place = controls.select(
                "Check the bound for", settings.CASE, options, cases.index(best_case(cases))
            )
            say.blocks(worked.case_blocks(proven.game, cases[place], style))


def geometry(work: Work) -> None:
    market = work.market
    sets = strategy_entry.known_sets(market, read_weights(market, work.optimum.strategy), work.mix)
    by_text = {write_set(names_of(market, chosen)): chosen for chosen in sets}
    stored = current_visitor().get(settings.CORNERS)
    texts = list(by_text)[: min(max(len(work.optimum.strategy), 2), 3)]
    # An empty choice is a choice too, and differs from never having chosen.
    if settings.CORNERS.name in current_visitor().settings and set(stored) <= set(by_text):
        texts = list(dict.fromkeys(stored))[:3]
    left, right = st.columns([1, 3], gap="medium")
    with left:
        labels = {text: sets[chosen] for text, chosen in by_text.items()}
        controls.for_setting(
            st.multiselect,
            "Mix two or three sets",
            settings.CORNERS,
            texts,
            labels,
            max_selections=3,
            wrap=True,
        )
        say.small("Two sets make a line, and three a triangle. Click a point to play it.")
    corners = [by_text[text] for text in texts]
    if len(corners) < 2:
        return

    def play(weights: list[float]) -> None:
        terms = zip(corners, map(float, weights), strict=True)
        strategy_entry.put_computed(market, {names_of(market, s): w for s, w in terms if w})

    with right:
        try:
            cut = Slice(market, corners)
        except Refusal as error:
            say.info(error)
            return
        here = (
            np.array([float(work.mix.get(s, 0)) for s in corners])
            if set(work.mix) <= set(corners)
            else None
        )
        chart = (
            triangle_chart(cut, here)
            if len(corners) == 3
            else segment_chart(cut, None if here is None else here[0])
        )
        charts.show(chart, "geometry", "Where each reply is best", play)


def commitment(work: Work) -> None:
    strategies = pure_strategies(work.market)
    heavy = _QUICK_NASH < strategies <= MOST_STRATEGIES or tasks.is_heavy(work.market, True)
    rows = jobs.compute(tasks.commitment_worth, work.market, work.optimum, heavy=heavy)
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
    if proven := _proof(work.market):
        style, title = (
            NumberStyle(current_visitor().fractions),
            work.market.name or "Worked solution",
        )
        say.text(
            "The whole worked solution for your strategy: every sum, the payoff table and the "
            "proof."
        )
        with st.container(horizontal=True):
            for form, name, ending in (("markdown", "Markdown", "md"), ("latex", "LaTeX", "tex")):

                def content(form: str = form) -> str:
                    return render(
                        title, worked.worked_solution(proven, work.mix, style, work.forced), form
                    )

                downloads.button(f"Download as {name}", content, f"worked-solution.{ending}")
