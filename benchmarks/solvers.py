"""The solvers against the textbook method, OpenSpiel and each other."""

import argparse
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import partial

import sbag_core as sbag
from benchmarks.measure import duration, in_turns, peak_megabytes, report, timed
from benchmarks.textbook import baseline, expand, peer
from sbag_core.model.basics.numbers import Floats
from sbag_core.model.market.arrays import MarketArrays
from sbag_core.solvers.follower.responder import FloatResponder

DRAWS = 30
"""As in Table 1. One draw can take the exact solver several times as long as the next."""


def firmness_cost(markets: Sequence[sbag.Instance]) -> str:
    """What the margin and the worst value add, as a share of a solve without them.

    They come from one list with the best response, so all the work on that list is counted.
    """
    played = [
        (MarketArrays.of(market), market.read_mix(sbag.solve(market).strategy)[0])
        for market in markets
    ]
    whole, firmness = in_turns(
        lambda: [sbag.solve(market) for market in markets],
        lambda: [FloatResponder(game, mix).firmness(Fraction(0)) for game, mix in played],
        budget=1,
    )
    return f"the margin and worst value add {firmness / (whole - firmness):.1%}"


class Row:
    """One seeded market, solved to a proved optimum and timed."""

    def __init__(
        self,
        family: str,
        shape: tuple[int, int, int],
        leader_budget: int,
        exponent: float | None = None,
    ) -> None:
        self.market = sbag.generate(
            family, *shape, leader_budget=leader_budget, follower_budget=2, exponent=exponent
        )
        self.name = f"{family} {shape}, {leader_budget}, 2"
        if exponent == 0:
            self.name += ", equal degrees"
        self.solve = partial(sbag.solve, self.market)
        self.solution, self.seconds = timed(self.solve)
        if self.solution.status != "optimal":
            raise SystemExit(f"{self.name} ended {self.solution.status}")
        report(self.name, f"{duration(self.seconds)}; {firmness_cost([self.market])}")

    def beats(self, other: Callable[[Floats, Floats], float]) -> None:
        value, seconds = timed(partial(other, *expand(self.market)))
        if abs(value - self.solution.leader_value) > 1e-5 * value:
            raise SystemExit(f"{self.name}: {other.__name__} gives {value}, not {self.solution}")
        ratio = seconds / self.seconds
        measured = (
            f"{duration(self.seconds)}; {other.__name__} {duration(seconds)}: {ratio:,.0f} times"
        )
        report(self.name, measured)

    def within(self, other: "Row") -> None:
        own, others = in_turns(self.solve, other.solve, budget=max(6, 7 * self.seconds))
        ratio = own / others
        measured = f"{duration(own)}: {ratio:.1f} times {other.name} ({duration(others)})"
        report(self.name, measured)

    def fits(self) -> None:
        peak = peak_megabytes(self.solve)
        report(self.name, f"{duration(self.seconds)}, {peak:.0f} MB")


def against_heuristic(ratings: str) -> None:
    markets = [
        sbag.load(ratings, top_media=20, p="0..0.2", p_recapture=spread, seed=seed)
        for spread in ("0..0.2", "0.1..0.9")
        for seed in range(DRAWS)
    ]
    games = [market.with_budgets(budget, 2) for market in markets for budget in (1, 2, 4)]

    def solve_all(solver: str) -> None:
        for game in games:
            sbag.solve(game, solver)

    times = in_turns(partial(solve_all, "exact"), partial(solve_all, "heuristic"), budget=20)
    exact, heuristic = (seconds / DRAWS for seconds in times)
    measured = (
        f"{duration(exact)}: {exact / heuristic:.2f} times the heuristic ({duration(heuristic)})"
    )
    report("Table 1's six settings on MovieLens", f"{measured}; {firmness_cost(games)}")


def stopped_gaps(unit: Row) -> None:
    """Markets that cannot be proved, each stopped after ten times the time of `unit`."""
    for family, shape, budget in (
        ("typical", (100, 2000, 8000), 10),
        ("hard", (60, 600, 4800), 12),
        ("hard", (40, 400, 2400), 8),
    ):
        market = sbag.generate(family, *shape, leader_budget=budget, follower_budget=2, exponent=0)
        solution = sbag.solve(market, time_limit=10 * unit.seconds)
        gap = 1 - solution.leader_value / (solution.upper_bound or 1)
        report(
            f"{family} {shape}, {budget}, 2, equal degrees",
            f"a gap of {gap:.1%} after {duration(solution.seconds)}",
        )


def on_movielens(ratings: str) -> None:
    market = sbag.load(ratings, top_media=20, p="0..0.2", p_recapture="0.1..0.9")
    for budget in (2, 4):
        game = market.with_budgets(budget, 2)
        robust, exact = in_turns(
            partial(sbag.solve, game, "robust", slack=1), partial(sbag.solve, game), budget=3
        )
        measured = f"{duration(robust)}: {robust / exact:.1f} times exact ({duration(exact)})"
        report(f"robust on MovieLens, {budget}, 2, slack 1", measured)

    def sweep(solver: str) -> None:
        for budget in range(9):
            sbag.solve(market.with_budgets(budget, 2), solver)

    pure, exact = in_turns(partial(sweep, "best-pure"), partial(sweep, "exact"), budget=3)
    measured = f"{duration(pure)}: {pure / exact:.1f} times exact ({duration(exact)})"
    report("best-pure on MovieLens, leader's budgets 0 to 8", measured)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--movielens", help="path to u.data; without it those rows are left out")
    parser.add_argument("--quick", action="store_true", help="leave out the runs that take minutes")
    arguments = parser.parse_args()

    first = Row("typical", (20, 844, 3506), 2)
    first.beats(baseline)
    tenfold = Row("typical", (20, 8440, 35060), 2)
    tenfold.within(first)
    small, large = peak_megabytes(first.solve), peak_megabytes(tenfold.solve)
    measured = f"{large:.1f} MB: {large / small:.1f} times the first row ({small:.1f} MB)"
    report(tenfold.name, measured)
    hard = Row("hard", (20, 200, 1200), 4)
    harder = Row("hard", (30, 300, 1800), 6)
    harder.within(hard)
    stopped_gaps(harder)
    if arguments.movielens:
        against_heuristic(arguments.movielens)
        on_movielens(arguments.movielens)
    hundred = Row("typical", (100, 2000, 8000), 10)
    hundred.within(Row("typical", (50, 447, 871), 4))
    largest = Row("typical", (200, 5000, 20000), 20)
    largest.within(hundred)
    largest.fits()
    for exponent in (None, 0):
        Row("disjoint", (200, 100_000, 100_000), 50, exponent).fits()
    if not arguments.quick:
        Row("typical", (20, 844, 3506), 4).beats(baseline)
        hard.beats(baseline)
        first.beats(peer)


if __name__ == "__main__":
    main()
