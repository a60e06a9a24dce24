"""How does this solver get there?"""

import streamlit as st

from pages.parts.algorithms import player
from pages.parts.board import picture
from pages.parts.state import settings
from pages.parts.state.visitor import current_visitor
from pages.parts.widgets import charts, controls, jobs, results, say, sidebar
from sbag_core.model import Game, Printed, Step
from sbag_core.solvers import MOST_BARS, SOLVERS, evaluate
from sbag_core.views import strategy_chart, track_chart, tree_chart, value_bars, view_of


def show() -> None:
    sidebar.game()
    game = current_visitor().game
    solver, options = sidebar.solver()
    sidebar.display()
    sidebar.story()
    is_presenting = current_visitor().get(settings.PRESENTING)
    if not is_presenting:
        say.title(f"{SOLVERS[solver].title}, step by step")
    if results.is_bare(game):
        return
    with st.container():
        solved = results.solve(game, solver, {**options, "record": True})
    steps = solved.solution.steps
    number = player.choose_step(len(steps))
    step, is_last = steps[number - 1], number == len(steps)

    left, right = st.columns([4, 5], gap="medium")
    with left:
        if is_presenting:
            say.heading(f"{SOLVERS[solver].title}: {step.method[step.line].strip()}")
        else:
            say.heading("The method")
            say.method(step.method, step.line)
        with st.container(key="step-text"):
            say.sentence(step.text)
        if step.bars:
            _weighed(step)
        elif is_last:
            results.headline(solved)
    parts = {"game": "The game", "strategy": "The strategy"}
    parts |= {"track": "Over the steps"} if any(own.track for own in steps) else {}
    with right:
        # A projector has room for one of them at a time.
        shown = [controls.switch("Show", settings.REPLAY_PART, parts)] if is_presenting else parts
        if "game" in shown:
            _game_at(game, step)
        if "strategy" in shown and is_last:
            results.strategy(solved, 110, "The strategy in hand")
        elif "strategy" in shown and step.strategy:
            in_hand = Printed({name: float(w) for name, w in step.strategy.items()}, "decimal")
            chart = strategy_chart(game.options, in_hand, 110)
            charts.show(chart, "strategy", "The strategy in hand")
    if "track" in shown:
        with right if is_presenting else st.container():
            charts.show(track_chart(steps, number, view_of(game).unit), "track", parts["track"])
    if current_visitor().fractions:
        say.small("The steps are shown in decimals.")
    results.details(solved.solution)


def _weighed(step: Step) -> None:
    picked = [step.picked] if step.picked else []
    bars = value_bars(list(step.bars), list(step.bars.values()), step.bars_title, picked)
    note = f"The largest {MOST_BARS} at most." if len(step.bars) == MOST_BARS else ""
    charts.show(bars._replace(note=note), "weighed", step.bars_title)


def _game_at(game: Game, step: Step) -> None:
    """Show the game, with the step's strategy played out if it is a whole one yet."""
    title = f"{view_of(game).picture_title} at this step"
    if step.tree:
        charts.show(tree_chart(step.tree), "tree", "The cases so far")
    elif step.is_whole:
        with st.container():
            played = jobs.compute(evaluate, game, dict(step.strategy))
        picture.show(played, 310, title)
    elif chart := view_of(game).bare_chart(310):
        charts.show(chart, "graph", title)
