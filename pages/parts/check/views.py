"""The views of the Check by hand page."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple, TypeVar

import streamlit as st

from pages.parts.board import live
from pages.parts.state import settings
from pages.parts.state.visitor import current_visitor
from pages.parts.widgets import charts, controls, downloads, jobs, results, say
from sbag_core.analysis import Verdict, worth_of_commitment
from sbag_core.jobs import documents, tasks
from sbag_core.model import Game, SbagError, Solution
from sbag_core.solvers import Proof, Ranking, best_case, referee_of
from sbag_core.views import (
    FORMS,
    MOST_CUSTOMERS_DRAWN,
    MOST_CUSTOMERS_SUMMED,
    PROOF_IDEA,
    PROOF_METHOD,
    NumberStyle,
    best_bounds,
    case_blocks,
    logit_sums,
    optimum_mark,
    program_blocks,
    proof_table,
    pure_mark,
    pure_start,
    value_bars,
    view_of,
    worth_table,
)

Found = TypeVar("Found")

_SUMS_HEIGHT = 480


class Work(NamedTuple):
    text: str
    """The strategy, as it is typed."""
    played: Solution
    ranking: Ranking
    best: tasks.Solved
    """The optimum, or the best that is known."""


def values(played: Solution, optimum: Solution) -> None:
    with st.container(horizontal=True, gap="small"):
        results.value("Your value", played.leader_value, "leader-value")
        best = "Optimum" if optimum.status == "optimal" else "Best known"
        results.value(best, optimum.leader_value, "optimum")
        if played.noisy_value is None:
            results.value("Follower's value", played.follower_value, "follower-value")
        else:
            results.value("Your noisy value", played.noisy_value, "noisy-value")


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
    """The board, beside the sums for one reply, and for one customer if the game has any."""
    (text, played, ranking, best), visitor = work, current_visitor()
    game, view = played.game, view_of(played.game)
    customer = results.selected_customer(game)
    if customer is None:
        customer = view.most_telling_customer(played)
    replies = [row.reply for row in ranking.replies]
    summed = played.played
    if visitor.summed_reply is not None and visitor.summed_reply in replies:
        summed = visitor.summed_reply

    def pick_reply(place: int) -> None:
        visitor.summed_reply = replies[place]

    def picked(what: dict[str, Any]) -> None:
        if "customer" in what:
            results.select_customer(int(what["customer"]))
        else:
            visitor.summed_reply = game.names(what["reply"])

    left, right = st.columns([13, 8], gap="medium")
    with left:
        reply, plan = game.read_reply(played.played), best.printed
        temperature = None if played.noisy_value is None or played.is_forced else played.temperature
        if temperature:
            marks, plan = live.against_noise(game, temperature)
        else:
            marks = pure_mark(jobs.compute(pure_start, game)), optimum_mark(best.solution)
        live.show(
            game,
            referee_of(game).read(text)[0],
            picked if view.customers else None,
            forced=reply if played.is_forced else None,
            played=reply,
            marks=marks,
            temperature=temperature,
            # The star promises the optimum, which a forced reply need not leave.
            star=None if played.is_forced else referee_of(game).read(plan.weights)[0],
            customer=customer if len(view.customers) <= MOST_CUSTOMERS_DRAWN else None,
        )
    with right, st.container(key=f"{live.AFTER_MOVE}-sums", height=_SUMS_HEIGHT, border=False):
        with st.container():
            if played.noisy_value is not None:
                say.heading("Against the noisy follower")
                say.blocks(jobs.compute(logit_sums, played))
                say.heading("Against a best response")
        if customer is not None:
            names = dict(enumerate(view.customers[:MOST_CUSTOMERS_SUMMED]))
            names[customer] = view.customers[customer]
            with st.container(horizontal=True):
                controls.for_setting(st.selectbox, "Customer", settings.CUSTOMER, customer, names)
                titles, place = (
                    dict(enumerate(map(played.reply_words, replies))),
                    replies.index(summed),
                )
                controls.tied(st.selectbox, "Reply", "summed", place, pick_reply, titles)
            say.small("Point at a number to light the edges that it comes from.")
        with st.container(key="sums"):
            say.blocks(view.sums(played, NumberStyle(visitor.fractions), summed, customer))


def _in_fractions(task: Callable[..., Found], game: Game, *more: object) -> Found | None:
    """Return the task's result, or None after saying that the game is too large to write out."""
    try:
        return jobs.compute(task, game, *more, heavy=jobs.is_heavy(game, fractions=True))
    except SbagError as error:
        say.info(
            f"{error} Take a smaller game, or lower its budgets. The board, the sums and what "
            "commitment is worth still work here."
        )
        return None


def payoffs(work: Work) -> None:
    style = NumberStyle(current_visitor().fractions)
    say.blocks(_in_fractions(tasks.viewed, work.played.game, "payoff_blocks", style) or [])


def proof(work: Work) -> None:
    game, style = work.played.game, NumberStyle(current_visitor().fractions)
    if short := view_of(game).short_proof(style):
        say.blocks(short)
    elif proven := _in_fractions(tasks.proved, game):
        say.blocks(view_of(game).table_key())
        _show_proof(proven, style)


def _show_proof(proven: Proof, style: NumberStyle) -> None:
    cases = proven.cases
    left, right = st.columns([12, 13], gap="small")
    with right:
        labels = (proven.game.reply_labels[case.reply] for case in cases)
        options = {place: f"The bound for {label}" for place, label in enumerate(labels)}
        first, label = cases.index(best_case(cases)), "Check the bound for"
        place = controls.select(label, settings.CASE, options, first, label_visibility="collapsed")
        words, total, *lines = case_blocks(proven.game, cases[place], style)
        say.blocks(lines)
    with left:
        say.text(PROOF_IDEA)
        bounds = best_bounds(proven)
        best = [name for name, bound in bounds.items() if bound == max(bounds.values())]
        values = [bound if style.fractions else float(bound) for bound in bounds.values()]
        title = "The most for the leader, by reply"
        charts.show(value_bars(list(bounds), values, title, best), "bounds", title)
        say.blocks([words, total])
    with st.container(key="more"):
        if st.toggle("Show its linear program"):
            say.blocks(program_blocks(proven.game, cases[place], style))
        say.table(proof_table(proven, style), wrap=len(cases) <= 40)
        say.heading("Why such a total is a bound")
        say.blocks(PROOF_METHOD)


def commitment(work: Work) -> None:
    heavy, fractions = jobs.is_heavy(work.played.game, True), current_visitor().fractions
    rows = jobs.compute(worth_of_commitment, work.best.solution, heavy=heavy)
    known = {r.name: r.value if fractions else float(r.value) for r in rows if r.value is not None}
    left, right = st.columns([2, 3], gap="medium")
    with left:
        bars = value_bars(list(known), list(known.values()), "Leader's value")
        charts.show(bars, "commitment", "The leader's value")
        say.small("In a Nash equilibrium both move at once, so the leader cannot commit.")
    with right:
        say.table(worth_table(rows, results.shown), wrap=True)


def download(work: Work) -> None:
    say.text(
        "A report on your strategy: the answer, the pictures and the working. In a small game "
        "it has every sum, the payoff table and the proof."
    )
    arguments = work.played, work.best.solution, current_visitor().fractions
    with st.container(horizontal=True):
        for form, ending in (("html", "html"), ("markdown", "md"), ("latex", "tex")):
            content = partial(jobs.compute, documents.report, *arguments, form, private=True)
            name = downloads.file_name(f"-worked-solution.{ending}")
            downloads.button(f"Download as {FORMS[form]}", content, name)
