"""The paper's Table 1 on the Experiments page."""

from dataclasses import replace
from functools import partial
from typing import NamedTuple

import streamlit as st

from pages.parts.state import settings
from pages.parts.state.visitor import current_visitor
from pages.parts.widgets import charts, controls, downloads, jobs, say
from sbag_core.analysis.experiments.generators import STAND_INS, stand_in
from sbag_core.analysis.experiments.study import Study, paper_for
from sbag_core.analysis.experiments.table1 import gathered, study_identity
from sbag_core.jobs import tasks
from sbag_core.model.instance import Instance, describe
from sbag_core.model.wording import brief
from sbag_core.views.figures.experiments import study_chart
from sbag_core.views.study import draws_csv, summary_csv, summary_latex

_GRAPHS = {name: f"Generated, of {source}'s shape" for name, (source, _, _) in STAND_INS.items()}
_GRAPHS["current"] = "The current market's graph"
_PAPERS = {"": "None", "movielens": "MovieLens", "yahoo": "Yahoo"}


class Setup(NamedTuple):
    graph: Instance
    draws: int
    seed: int
    paper: str
    """Which of the paper's data sets to compare with, if any."""


def _setup() -> Setup:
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
        seed = controls.seed("Seed", settings.TABLE_SEED)
    if source == "current":
        used = (
            "Its edges, its customers' sizes and its caps are used. The probabilities are drawn, "
            "and the budgets are the paper's."
        )
    else:
        used = (
            "This is not the paper's data. For real MovieLens or Yahoo data, load your copy on "
            "the Build page and choose the current market."
        )
    say.small(f"{brief(graph.name, 80) or 'Your market'}: {describe(graph)}. {used}")
    return Setup(graph, draws, seed, paper)


def _so_far(identity: str, draws: int) -> Study | None:
    """The trials of all runs that were finished, stopped, or left for another page."""
    visitor = current_visitor()
    left = visitor.job if visitor.job and visitor.job.job.deserted else visitor.abandoned_job
    is_table = left is not None and left.key == visitor.table1.requested
    if left and is_table and left.job.wait(2) and left.job.ending.result:
        _keep(left.key, left.job.ending.result)
    return gathered(visitor.table1.studies.values(), identity, draws)


def _keep(key: str, study: Study) -> bool:
    """Returns whether the study has more trials than the one that was kept."""
    memory = current_visitor().table1
    known = len(memory.studies[key].trials) if key in memory.studies else 0
    if len(study.trials) > known:
        memory.keep(key, study)
    return len(study.trials) > known


def _study(setup: Setup) -> Study | None:
    """The study for the controls as they are; None before it has been asked for."""
    memory = current_visitor().table1
    # Only what the experiment uses is in the key, so that a budget slider discards nothing.
    identity = study_identity(setup.graph, setup.seed)
    key = jobs.key_of(tasks.table1, identity, setup.draws)
    study = _so_far(identity, setup.draws)
    if study and study.complete:
        return study

    def run() -> None:
        memory.requested = key

    if memory.requested != key:
        say.text(
            "Greedy, Approx and the heuristic, as in section 7 of the paper, beside the exact "
            "optimum that the paper could not compute."
        )
        st.button("Continue" if study else "Run", type="primary", on_click=run)
        return study
    study = jobs.compute(
        tasks.table1,
        setup.graph,
        setup.draws,
        setup.seed,
        study,
        heavy=True,
        key=key,
        again="Continue",
        is_empty=lambda study: not study.trials,
    )
    if _keep(key, study):
        # The browser gets its copy at the start of a run.
        st.rerun()
    return study


def show() -> None:
    setup = _setup()
    with st.container():
        study = _study(setup)
    if study is None:
        return
    study, paper = replace(study, graph=setup.graph.name), setup.paper
    chart = study_chart(study, paper)
    say.table(chart.table(), wrap=True)
    say.small(chart.note)
    charts.plot(chart, "table-1", "Table 1 as a chart")
    with st.container(horizontal=True):
        downloads.button("Table as CSV", partial(summary_csv, study, paper), "table-1.csv")
        downloads.button("Table as LaTeX", partial(summary_latex, study, paper), "table-1.tex")
        downloads.button("Every draw as CSV", partial(draws_csv, study), "table-1-draws.csv")
