from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
import scipy.stats
from pytest import approx

import sbag_core as sbag
from sbag_core.analysis.experiments.compare import compare
from sbag_core.analysis.experiments.generators import stand_in
from sbag_core.model.basics.progress import Watch

GRAPH = sbag.load("southern-women")


@pytest.mark.parametrize(
    ("family", "edges"), [("typical", 3506), ("hard", 3506), ("disjoint", 844)]
)
def test_generators_have_the_shape_asked_for(family, edges):
    market = sbag.generate(family, 20, 844, edges, seed=3)
    assert len({edge[:2] for edge in market.edges}) == edges
    assert len({edge.customer for edge in market.edges}) == 844
    degrees = np.bincount(market.table.medium)
    assert degrees[0] / degrees[9] == approx(1 if family == "hard" else 10**0.7, rel=0.03)
    assert market == sbag.generate(family, 20, 844, edges, seed=3)
    assert market.table != sbag.generate(family, 20, 844, edges, seed=4).table


def test_generators_cap_degrees_and_refuse_the_impossible():
    assert len(set(sbag.generate("typical", 4, 5, 20, exponent=3).edges)) == 20
    with pytest.raises(sbag.SbagError, match="from 5 to 20 edges"):
        sbag.generate("typical", 4, 5, 21)
    assert "Generated" in stand_in("yahoo-shaped").name


def test_compare_gives_shares_and_reasons():
    entries = {entry.solver: entry for entry in compare(Watch(), sbag.load("example-4.2"))}
    assert (entries["greedy"].optimum, entries["greedy"].is_optimal) == (approx(1.1), False)
    assert entries["multiple-lp"].is_optimal
    assert "'v2' has both" in entries["disjoint-lp"].refusal


def test_table_1_is_the_same_however_it_is_run():
    study = sbag.run_experiment(GRAPH, draws=3)
    assert len(study.draws()) == 18
    assert all(
        row["exact"] >= max(row["greedy"], row["approx"], row["heuristic"]) for row in study.draws()
    )
    with ThreadPoolExecutor(3) as executor:
        assert sbag.run_experiment(GRAPH, draws=3, executor=executor) == study

    done = []
    partial = sbag.run_experiment(
        GRAPH, draws=3, cancel=lambda: len(done) == 7, progress=lambda *n: done.append(n)
    )
    assert (len(partial.trials), partial.complete) == (7, False)
    assert sbag.run_experiment(GRAPH, draws=3, resume=partial) == study
    with pytest.raises(sbag.SbagError, match="another graph"):
        sbag.run_experiment(GRAPH, seed=1, resume=partial)

    values = [row["greedy"] for row in study.draws()[:3]]
    low, high = scipy.stats.ttest_1samp(values, 0).confidence_interval()
    first = study.summary("movielens")[0]
    assert (first.mean - first.ci95, first.mean + first.ci95, first.paper) == approx(
        (low, high, 37.05)
    )
