"""Solving the current game, and the headline of any result."""

from typing import Any

import streamlit as st

from pages.parts import browser
from pages.parts.state import settings
from pages.parts.state.memory import Done, StoppedSolve
from pages.parts.state.visitor import current_visitor
from pages.parts.widgets import charts, controls, jobs, say
from sbag_core.analysis import adopted
from sbag_core.jobs import tasks
from sbag_core.model import Game, Number, Refusal, SbagError, Solution, decimal, show
from sbag_core.solvers import MOST_RANKED, SECONDS_FOR_OPTIMUM, SOLVERS
from sbag_core.views import Chart, Table, noise_words, replies_table, standing, view_of

_MOST_STOPPED = 5


def solve(game: Game, solver: str = "exact", options: dict[str, Any] | None = None) -> tasks.Solved:
    """Solves within the server's limits. A solve that was stopped is shown again as it was."""
    visitor = current_visitor()
    options = {"fractions": visitor.fractions, **(options or {})}
    heavy = jobs.is_heavy(game, options["fractions"])
    key = jobs.key_of(tasks.solved, game, solver, options)
    if (stopped := visitor.stopped_solves.get(key)) and not jobs.known(key):
        restored = jobs.compute(tasks.shown, adopted(game, stopped.solution), heavy=heavy)
        jobs.remember(key, Done(restored, None, stopped.cut))
    solved = jobs.compute(tasks.solved, game, solver, options, heavy=heavy, key=key, score=_score)
    done = jobs.known(key)
    # A result file holds no steps, so a replay cannot be brought back from one.
    if done and done.cut and not options.get("record"):
        _keep_stopped(key, StoppedSolve(solved.solution, done.cut))
    else:
        visitor.stopped_solves.pop(key, None)
    return solved


def _keep_stopped(key: str, stopped: StoppedSolve) -> None:
    visitor = current_visitor()
    known = visitor.stopped_solves.get(key)
    if known is None or known.solution.seconds != stopped.solution.seconds:
        solves = visitor.stopped_solves | {key: stopped}
        visitor.stopped_solves = dict(list(solves.items())[-_MOST_STOPPED:])
        browser.update_copy(visitor)


def best_known(game: Game) -> tasks.Solved:
    """Return the optimum, in fractions if the game allows.

    A solve that was stopped on another page is used as it is.
    """
    in_floats = jobs.key_of(tasks.solved, game, "exact", {"fractions": False})
    done = jobs.known(in_floats)
    was_stopped = bool(done and done.cut) or in_floats in current_visitor().stopped_solves
    return solve(game, options={"fractions": not was_stopped})


def _score(solved: tasks.Solved) -> float:
    """Rises with what the solver was out to raise. It is 0 if a stopped one still buys nothing."""
    solution = solved.solution
    if solution.status == "stopped" and list(solution.strategy) == [()]:
        return 0
    value = float(solution.goal_value or 0)
    return 1 + value if value >= 0 else 1 / (1 - value)


def replies(solved: tasks.Solved, height: int) -> Chart:
    """Return the chart of the best few replies. Its table, once asked for, lists them all."""
    solution, game = solved.solution, solved.solution.game

    def table() -> Table:
        ranking, heavy = solved.ranking, jobs.is_heavy(game, solution.exact)
        if len(ranking.replies) < ranking.total:
            ranking = jobs.compute(tasks.refereed, game, "rank", solution, MOST_RANKED, heavy=heavy)
        return replies_table(ranking, view_of(game).gets)

    return view_of(game).replies_chart(solved.ranking, height)._replace(table=table)


def strategy(solved: tasks.Solved, height: int, title: str = "The leader's strategy") -> None:
    chart = view_of(solved.solution.game).strategy_chart(solved.solution, solved.printed, height)
    charts.show(chart, "strategy", title)


def is_bare(game: Game) -> bool:
    """Says what to do, and returns True, if there is nothing to show yet."""
    try:
        game.check_playable()
    except Refusal as error:
        say.info(f"{error} Pick a sample in the sidebar, or build your own.")
        st.page_link(current_visitor().pages["build"], label="Go to Build")
        return True
    return False


def shown(number: Number) -> str:
    """Return the number as a fraction or a decimal, as the fractions switch says."""
    return show(number) if current_visitor().fractions else decimal(number)


def value(label: str, number: Number, key: str) -> None:
    with st.container(key=key, width="content"):
        st.metric(label, say.literal(shown(number)), width="content")


def headline(solved: tasks.Solved, story: str = "") -> None:
    solution, unit = solved.solution, view_of(solved.solution.game).unit
    with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
        if solution.noisy_value is not None:
            value("Noisy value", solution.noisy_value, "noisy-value")
        value("Leader's value", solution.leader_value, "leader-value")
        value("Follower's value", solution.follower_value, "follower-value")
        st.html(f'<p class="sbag-small">{unit},<br>on average</p>', width="content")
        with st.container(key="standing", width="content"):
            if solution.is_proved:
                st.badge(say.literal(f"✓ {standing(solution)}"), color="blue")
            else:
                st.badge(say.literal(standing(solution)), color="gray")
        if story:
            with st.container(key="story"):
                say.small(story)
    with st.container():
        say.sentence(solved.sentence)
        if words := noise_words(solution):
            say.text(f"{words} The other values are against a best response.")
        for note in solution.notes:
            say.small(note)


def details(solution: Solution) -> None:
    """What the solver has to say about its own details, if anything."""

    def find_optimum() -> Solution | None:
        try:
            return solve(solution.game, options={"time_limit": SECONDS_FOR_OPTIMUM}).solution
        except SbagError:
            return None

    if lines := SOLVERS[solution.solver].explain(solution, find_optimum):
        say.heading("The guarantee")
        say.text(". ".join(lines))


def selected_customer(game: Game) -> int | None:
    place = current_visitor().get(settings.CUSTOMER)
    return place if 0 <= place < len(view_of(game).customers) else None


def select_customer(place: int) -> None:
    controls.put(settings.CUSTOMER, place)


def check_by_hand(solved: tasks.Solved, view: str) -> None:
    # With nothing typed, that page starts from the optimum, in fractions where it can.
    current_visitor().propose("" if solved.solution.solver == "exact" else solved.printed.text)
    controls.put(settings.TEMPERATURE, str(solved.solution.options.get("temperature", "")))
    current_visitor().go("check", view)
