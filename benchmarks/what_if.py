"""A map of 40 by 40 against the same solves one by one, and the search for a counterexample."""

import itertools
import statistics
import time
from fractions import Fraction
from functools import partial

import sbag_core as sbag
from benchmarks.measure import duration, in_turns, report, timed
from sbag_core.analysis.experiments.parameters import Parameter
from sbag_core.analysis.experiments.sweeps import Axis, Sweep, what_if
from sbag_core.model.basics.progress import Watch
from sbag_core.views.figures.what_if import map_chart

SIDE = 40


def main() -> None:
    market = sbag.load("example-4.4")
    parameters = Parameter("p", 0), Parameter("p_recapture", 1)
    axes = [Axis(p, p.values(market, Fraction(1, SIDE), Fraction(1), SIDE)) for p in parameters]
    edges = [edge[:2] for edge in market.edges[:2]]
    firsts: list[float] = []

    def one_by_one() -> None:
        for p, p_recapture in itertools.product(*(axis.values for axis in axes)):
            sbag.solve(market.replace(p={edges[0]: p}, p_recapture={edges[1]: p_recapture}))

    def as_a_map() -> None:
        start, drawn = time.perf_counter(), list[float]()

        def show(sweep: Sweep) -> None:
            if not drawn and all(map(sweep.stand_in, sweep.cells())):
                map_chart(market, sweep, "value")
                drawn.append(time.perf_counter() - start)

        what_if(Watch(show=show), market, axes, ["exact"], {})
        firsts.extend(drawn)

    plain, ours = in_turns(one_by_one, as_a_map, budget=40)
    first = statistics.median(firsts) / plain
    report(
        f"A map of {SIDE} by {SIDE} on Example 4.4",
        f"{duration(ours)}: {ours / plain:.2f} times {SIDE**2:,} calls of solve "
        f"({duration(plain)}); its first whole picture after {first:.3f} of that",
    )
    for seed in range(3):
        found, seconds = timed(partial(sbag.counterexample, "heuristic", seed=seed), 0)
        measured = f"a ratio of {found.ratio} after {found.tries:,} tries, in {duration(seconds)}"
        report(f"A counterexample to Algorithm 1, seed {seed}", measured)


if __name__ == "__main__":
    main()
