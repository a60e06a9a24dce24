"""The view "What if": a curve over one number of the game, or a map over two."""

import math
from functools import partial

import streamlit as st

from pages.parts.experiments.views import show_in_explore
from pages.parts.state import settings
from pages.parts.state.visitor import current_visitor
from pages.parts.widgets import charts, controls, jobs, say
from sbag_core.analysis import (
    MEASURES,
    MOST_OFFERED,
    Axis,
    Parameter,
    choices_of,
    knobs_of,
    solvers_for,
    what_if,
)
from sbag_core.model import HOW_IT_ERRS, USUAL_SLACK, USUAL_TEMPERATURE, Game, stored
from sbag_core.solvers import solvers_of
from sbag_core.views import map_chart, regions_key, sweep_chart

_POINTS = 21
_DETAILS = {11: "11 by 11", 21: "21 by 21", 41: "41 by 41"}


def _axis(game: Game, label: str, own: settings.AxisSettings, count: int) -> Axis | None:
    """One row of controls. The second row may choose nothing."""
    visitor = current_visitor()
    knobs = knobs_of(game)
    kinds = {kind: knob.title for kind, knob in knobs.items()}
    if own is settings.UP:
        kinds = {"": "Nothing: draw a curve"} | kinds
    first, second, *ends = st.columns([8, 6, 3, 3], gap="small")
    with first:
        kind = controls.select(label, own.kind, kinds)
    if not kind:
        return None
    what, names = knobs[kind].picks, choices_of(knobs[kind])
    with second:
        if len(names) == MOST_OFFERED:
            what += f" (of the first {MOST_OFFERED})"
        place = own.medium if kind.startswith("medium") else own.place
        parameter = Parameter(
            kind, controls.select(what, place, dict(enumerate(names))) if names else 0
        )

    # A typed range holds for the parameter that it was typed for.
    usual, about = (
        [str(stored(end)) for end in knobs[kind].usual(parameter.place)],
        f"{kind} {parameter.place}",
    )
    kept = visitor.get(own.range)
    typed = list(kept[1:]) if len(kept) == 3 and kept[0] == about else usual

    def changed(end: int, words: str) -> None:
        typed[end] = words.strip() or usual[end]
        visitor.put(own.range, [about, *typed])

    for end, (column, title) in enumerate(zip(ends, ("From", "To"), strict=True)):
        with column:
            controls.tied(
                st.text_input, title, f"{own.range.name}-{end}", typed[end], partial(changed, end)
            )
    low, high = (parameter.read(game, words) for words in typed)
    return Axis(parameter, parameter.values(game, low, high, count))


def show(game: Game) -> None:
    visitor = current_visitor()
    titles = {name: solver.title for name, solver in solvers_of(game).items()}
    is_map = visitor.get(settings.UP.kind) in knobs_of(game)
    count = controls.one_of(settings.DETAIL, list(_DETAILS)) if is_map else _POINTS
    rows = ("What to change", settings.ACROSS), ("And also", settings.UP)
    chosen = [axis for label, own in rows if (axis := _axis(game, label, own, count))]
    # A temperature changes nothing for a follower who best-responds.
    is_noisy = any(axis.parameter.kind == "temperature" for axis in chosen)
    offered = ["value", "worst", "noisy", *(("gain", "shortfall", "regions") if is_map else ())]
    if is_noisy:
        offered = [name for name in offered if name in ("noisy", "regions")]
    judges = {name: MEASURES[name] for name in offered}
    with st.container(horizontal=True, vertical_alignment="bottom"):
        measure = controls.select(
            "Colour by" if is_map else "Judge by", settings.JUDGE, judges, width=330
        )
        if is_map:
            setting = settings.MAPPED_NOISY if is_noisy else settings.MAPPED
            solver = controls.select("Solver", setting, titles, disabled=measure == "gain")
            controls.select("Cells", settings.DETAIL, _DETAILS)
            solvers = solvers_for(measure, solver)
        else:
            swept = settings.SWEPT_NOISY if measure == "noisy" else settings.SWEPT_SOLVERS
            solvers = [name for name in titles if name in visitor.get(swept)]
            controls.for_setting(
                st.pills, "Solvers", swept, solvers, titles, selection_mode="multi"
            )
    _solve_and_draw(game, chosen, solvers, measure)


def _solve_and_draw(game: Game, axes: list[Axis], solvers: list[str], measure: str) -> None:
    is_map = len(axes) == 2
    draw = partial(map_chart if is_map else sweep_chart, game, measure=measure)
    usual = {"slack": USUAL_SLACK} if measure == "worst" or not is_map else {}
    usual |= {"temperature": USUAL_TEMPERATURE} if measure == "noisy" else {}
    with st.container():
        sweep = jobs.compute(
            what_if,
            *(game, axes, solvers, usual),
            heavy=jobs.is_heavy(game) or math.prod(len(axis.values) for axis in axes) > 100,
            score=lambda sweep: len(sweep.answers),
            so_far=draw,
        )

    def clicked(point: list[int]) -> None:
        cell, solver = tuple(point[:-1]), solvers[point[-1]]
        values = sweep.values_at(cell)
        current_visitor().look_at(
            {own: values[own] for own in values if own.kind not in HOW_IT_ERRS}
        )
        show_in_explore(solver, sweep.options_at(cell))

    chart = draw(sweep)
    option = {"worst": "slack", "noisy": "temperature"}.get(measure)
    if option and all(axis.parameter.kind != option for axis in axes):
        chart = chart._replace(note=f"The {option} is {usual[option]}. {chart.note}")
    title = MEASURES[measure] if is_map else f"{MEASURES[measure]}, under each solver"
    if measure != "regions":
        charts.show(chart, "sweep", title, on_click=clicked)
        return
    left, right = st.columns([3, 2], gap="medium")
    with left:
        charts.show(chart, "sweep", title, on_click=clicked)
    with right:
        key = regions_key(sweep)
        say.table(key, wrap=len(key.rows) <= 12)
