"""Solving the current market, and the headline of any result."""

import math
from functools import partial
from typing import Any

import streamlit as st

from pages.parts import browser
from pages.parts.state import settings
from pages.parts.state.memory import Done, StoppedSolve
from pages.parts.state.visitor import current_visitor
from pages.parts.widgets import controls, downloads, jobs, say
from sbag_core.files import result_csv, result_json
from sbag_core.jobs import games, tasks
from sbag_core.model import (
    AnySolution,
    GameSolution,
    Instance,
    Number,
    OwnGame,
    SbagError,
    Solution,
    decimal,
    show,
)
from sbag_core.solvers import SECONDS_FOR_OPTIMUM, SOLVERS
from sbag_core.views import (
    Chart,
    Table,
    game_sentence,
    is_proved,
    replies_chart,
    replies_table,
    standing,
    what_happens,
)

_MOST_STOPPED = 5


def solve(
    market: Instance, solver: str = "exact", options: dict[str, Any] | None = None
) -> tasks.Solved:
    """Solves within the server's limits. A solve that was stopped is shown again as it was."""
    visitor = current_visitor()
    options = {"fractions": visitor.fractions, **(options or {})}
    heavy = tasks.is_heavy(market, options["fractions"])
    key = jobs.key_of(tasks.solved, market, solver, options)
    if (stopped := visitor.stopped_solves.get(key)) and not jobs.known(key):
        restored = jobs.compute(tasks.ranked_and_printed, market, stopped.solution, heavy=heavy)
        jobs.remember(key, Done(restored, None, stopped.cut))
    solved = jobs.compute(tasks.solved, market, solver, options, heavy=heavy, key=key, score=_score)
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


def best_known(market: Instance) -> tasks.Solved:
    """In fractions if the market allows. A solve that was stopped on another page is used as is."""
    in_floats = jobs.key_of(tasks.solved, market, "exact", {"fractions": False})
    done = jobs.known(in_floats)
    was_stopped = bool(done and done.cut) or in_floats in current_visitor().stopped_solves
    return solve(market, options={"fractions": not was_stopped})


def _score(solved: tasks.Solved) -> float:
    """What the solver was out to raise, plus 1. It is 0 for buying nothing, where solvers start."""
    solution = solved.solution
    if solution.status == "stopped" and list(solution.strategy) == [()]:
        return 0
    value = solution.worst_value if solution.solver == "robust" else solution.leader_value
    return 1 + float(value or 0)


def replies(market: Instance, outcome: tasks.Outcome | tasks.Solved, **size: int) -> Chart:
    """The chart of the best few replies. Its table, once asked for, goes on to list them all."""

    def table() -> Table:
        ranking = outcome.ranking
        if len(ranking.replies) < ranking.total:
            heavy = tasks.is_heavy(market, outcome.solution.exact)
            ranking = jobs.compute(tasks.ranked, market, outcome.solution, heavy=heavy)
        return replies_table(ranking)

    return replies_chart(market, outcome.ranking, **size)._replace(table=table)


def needs_market(market: Instance) -> bool:
    """Says what to do, and returns True, if there is nothing to show yet."""
    empty = not market.media or not market.customers
    if empty:
        say.info(
            "This market needs at least one medium and one customer. Pick a sample in the "
            "sidebar, or build your own."
        )
        st.page_link(current_visitor().pages["build"], label="Go to Build")
    return empty


def shown(number: Number) -> str:
    """As the fractions switch says, even if the number is exact."""
    return show(number) if current_visitor().fractions else decimal(number)


def value(label: str, number: Number, key: str) -> None:
    with st.container(key=key, width="content"):
        st.metric(label, say.literal(shown(number)), width="content")


def solve_game(game: OwnGame, solver: str = "exact", **options: Any) -> GameSolution:
    """Solves a table game or a security game within the server's limits."""
    options = {"fractions": current_visitor().fractions, **options}
    return jobs.compute(
        games.solved, game, solver, options, heavy=games.is_heavy(game), score=_game_score
    )


def _game_score(solution: GameSolution) -> float:
    """Rises with the value, and is above 0 since even a stopped search has a plan."""
    return 2 + math.atan(solution.leader_value)


def headline(outcome: tasks.Solved | GameSolution) -> None:
    solution: AnySolution
    if isinstance(outcome, GameSolution):
        solution, sentence, unit = outcome, game_sentence(outcome), "payoffs"
    else:
        solution, sentence, unit = (
            outcome.solution,
            what_happens(outcome.solution, outcome.printed),
            "customers",
        )
    with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
        value("Leader's value", solution.leader_value, "leader-value")
        value("Follower's value", solution.follower_value, "follower-value")
        st.html(f'<p class="sbag-small">{unit},<br>on average</p>', width="content")
        with st.container(key="standing", width="content"):
            if is_proved(solution):
                st.badge(say.literal(f"✓ {standing(solution)}"), color="blue")
            else:
                st.badge(say.literal(standing(solution)), color="gray")
    with st.container():
        say.sentence(sentence)
        for note in solution.notes:
            say.small(note)


def result_buttons(solution: AnySolution) -> None:
    for form, write in (("JSON", result_json), ("CSV", result_csv)):
        name = downloads.file_name(f"-result.{form.lower()}")
        downloads.button(f"Result as {form}", partial(write, solution), name)


def details(market: Instance, solution: Solution) -> None:
    """What the solver has to say about its own details, if anything."""

    def find_optimum() -> Solution | None:
        try:
            return solve(market, options={"time_limit": SECONDS_FOR_OPTIMUM}).solution
        except SbagError:
            return None

    if lines := SOLVERS[solution.solver].explain(solution, find_optimum):
        say.heading("The guarantee")
        say.text(". ".join(lines))


def selected_customer(market: Instance) -> int | None:
    place = current_visitor().get(settings.CUSTOMER)
    return place if 0 <= place < len(market.customers) else None


def select_customer(place: int) -> None:
    controls.put(settings.CUSTOMER, place)
