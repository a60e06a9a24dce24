"""The paper's Table 1 on the Experiments page."""

from dataclasses import replace
from functools import partial
from typing import NamedTuple

import streamlit as st

from pages.parts import browser
from pages.parts.state import settings
from pages.parts.state.memory import MOST_STUDIES
from pages.parts.state.visitor import current_visitor
from pages.parts.widgets import charts, controls, downloads, jobs, say
from sbag_core.analysis import STAND_INS, Study, paper_for, stand_in, study_identity, with_draws
from sbag_core.jobs import tasks
from sbag_core.model import Instance, SbagError, as_market, brief
from sbag_core.views import Chart, draws_csv, study_chart, summary_csv, summary_latex

_GRAPHS = {name: f"Generated, of {source}'s shape" for name, (source, _, _) in STAND_INS.items()}
_GRAPHS["current"] = "The current market's graph"
_PAPERS = {"": "None", "movielens": "MovieLens", "yahoo": "Yahoo"}
_PAPERS_MEDIA = {"movielens": 20, "yahoo": 50}
"""How many of the top media the paper keeps of each data set."""


class Setup(NamedTuple):
    graph: Instance
    draws: int
    seed: int
    paper: str
    """Which of the paper's data sets to compare with, if any."""


def _setup() -> Setup:
    """Draws the controls, and returns what they say."""
    kept = None
    with st.container(horizontal=True):
        source = controls.select("Graph", settings.GRAPH, _GRAPHS, width=290)
        if source == "current":
            graph = as_market(current_visitor().game)
            guess = paper_for(graph.name)
            paper = controls.select("The paper's figures for", settings.PAPER, _PAPERS, guess or "")
            most = _PAPERS_MEDIA.get(paper, max(_PAPERS_MEDIA.values()))
            if len(graph.media) > most:
                kept = controls.number(
                    "Top media",
                    replace(settings.TOP_MEDIA, default=most),
                    help="Only the media with the most edges are used. The paper keeps 20 films "
                    "of MovieLens, and 50 phrases of Yahoo.",
                )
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
    if kept is not None:
        with st.container():
            graph = jobs.compute(tasks.top_media, graph, kept)
    if source == "current":
        used = (
            "Its edges, its customers' sizes and its caps are used. The probabilities are drawn, "
            "and the budgets are the paper's."
        )
    else:
        used = (
            "This is not the paper's data. For real MovieLens or Yahoo data, load your copy on "
            "the Build page with any probabilities, and choose the current market."
        )
    say.small(f"{brief(graph.name, 80) or 'Your market'}: {graph.describe()}. {used}")
    return Setup(graph, draws, seed, paper)


def _study(setup: Setup) -> Study | None:
    """The study for the controls as they are, as far as it has come. None if it has no trials."""
    memory = current_visitor().table1
    # Only what the experiment uses is in the key, so that a budget slider discards nothing.
    identity = study_identity(setup.graph, setup.seed)
    key = jobs.key_of(tasks.table1, identity, setup.draws)

    def so_far() -> Study | None:
        known = memory.studies.get(identity)
        return known and with_draws(known, setup.draws)

    def request() -> None:
        memory.requested = key

    if memory.requested == key:
        _run(setup, key, so_far())
    study = so_far()
    if study and study.complete:
        return study
    with st.container(horizontal=True, vertical_alignment="center"):
        if memory.cuts.get(key):
            say.warning(f"{memory.cuts[key]}.")
        else:
            say.text(
                "Greedy, Approx and the heuristic with our running rule, as in section 7 of the "
                "paper, beside the exact optimum that the paper could not compute."
            )
        st.button("Continue" if study else "Run", type="primary", on_click=request)
    if not study and len(memory.studies) == MOST_STUDIES:
        say.warning(f"{MOST_STUDIES} runs are kept, so this one will replace the oldest.")
    return study


def _run(setup: Setup, key: str, study: Study | None) -> None:
    """Goes on from `study`. Its trials are kept as they come, here and in the browser."""
    visitor = current_visitor()
    memory, unseen = visitor.table1, st.container(key="unseen-table-1").empty()

    def keep(study: Study) -> None:
        memory.keep(study)
        with unseen:
            browser.update_copy(visitor)

    def keep_and_draw(study: Study) -> Chart:
        keep(study)
        return study_chart(study, setup.paper)

    arguments = setup.graph, setup.draws, setup.seed, study
    done = jobs.in_worker(key, tasks.table1, arguments, keep_and_draw)
    memory.requested, memory.cuts = "", {key: done.cut}
    if done.result is not None:
        keep(done.result)
    elif not done.cut:
        raise SbagError(str(done.error))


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
    charts.plot(chart, "table-1", "Table 1 as a chart", subject=study.graph)
    stem = downloads.file_name("-table-1", study.graph)
    with st.container(horizontal=True):
        downloads.button("Table as CSV", partial(summary_csv, study, paper), f"{stem}.csv")
        downloads.button("Table as LaTeX", partial(summary_latex, study, paper), f"{stem}.tex")
        downloads.button("Every draw as CSV", partial(draws_csv, study), f"{stem}-draws.csv")
