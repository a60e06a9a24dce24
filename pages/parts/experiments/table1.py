"""The paper's Table 1 on the Experiments page."""

from functools import partial

import streamlit as st

from pages.parts.state import settings
from pages.parts.state.memory import KeyedStudy
from pages.parts.state.visitor import current_visitor
from pages.parts.widgets import charts, controls, jobs, say
from sbag_core.experiments import exports
from sbag_core.experiments.generators import STAND_INS, stand_in
from sbag_core.experiments.study import Study, paper_for
from sbag_core.figures.experiments import study_chart
from sbag_core.jobs import tasks
from sbag_core.model.instance import Instance, describe

_GRAPHS = {name: f"Generated, of {source}'s shape" for name, (source, _, _) in STAND_INS.items()}
_GRAPHS["current"] = "The current market's graph"
_PAPERS = {"": "None", "movielens": "MovieLens", "yahoo": "Yahoo"}


def _setup() -> tuple[Instance, int, int, str]:
    with st.container(horizontal=True):
        source = controls.select("Graph", settings.GRAPH, _GRAPHS, width=290)
        if source == "current":
            graph = current_visitor().market
            guess = paper_for(graph.name)
            paper = controls.select("The paper's figures for", settings.PAPER, _PAPERS, guess or "")
        else:
            exponent = controls.number(
                "Degree exponent",
                settings.STAND_IN_EXPONENTS[source],
                step=0.1,
                help="The media's degrees fall as rank to the minus this. What mixing gains "
                "depends on it.",
            )
            graph, paper = stand_in(source, exponent), paper_for(source) or ""
        draws = controls.number("Draws", settings.DRAWS)
        seed = controls.number("Seed", settings.TABLE_SEED)
    real = (
        "For real MovieLens or Yahoo data, load your copy on the Build page and choose the "
        "current market."
    )
    say.small(
        f"{graph.name or 'Your market'}: {describe(graph)}. "
        + (
            "Only its edges are used; the probabilities are drawn."
            if source == "current"
            else f"This is not the paper's data. {real}"
        )
    )
    return graph, draws, seed, paper


def _so_far(key: str) -> Study | None:
    """The trials of a run that was stopped, or left for another page."""
    visitor = current_visitor()
    left = visitor.abandoned_job
    if left and left.key == key and left.job.wait(2) and left.job.ending.result:
        visitor.table1.so_far = KeyedStudy(key, left.job.ending.result)
        visitor.abandoned_job = None
    kept = visitor.table1.so_far
    return kept.study if kept and kept.key == key else None


def show() -> None:
    memory = current_visitor().table1
    graph, draws, seed, paper = _setup()
    key = jobs.key_of(tasks.table1, graph, draws, seed)
    if memory.requested != key and not jobs.known(key):
        say.text(
            "Greedy, Approx and the heuristic, as in section 7 of the paper, beside the exact "
            "optimum that the paper could not compute."
        )
        st.button("Run", type="primary", on_click=setattr, args=(memory, "requested", key))
        return
    with st.container():
        study = jobs.compute(
            tasks.table1, graph, draws, seed, _so_far(key), heavy=True, key=key, again="Continue"
        )
    memory.so_far = KeyedStudy(key, study)
    chart = study_chart(study, paper)
    say.table(chart.table(), wrap=True)
    say.small(chart.note)
    charts.plot(chart, "table-1", "Table 1 as a chart")
    with st.container(horizontal=True):
        charts.download("Table as CSV", partial(exports.summary_csv, study, paper), "table-1.csv")
        charts.download(
            "Table as LaTeX", partial(exports.summary_latex, study, paper), "table-1.tex"
        )
        charts.download("Every draw as CSV", partial(exports.draws_csv, study), "table-1-draws.csv")
