"""The exact solver against the textbook method, OpenSpiel, the heuristic and itself."""

import argparse
from collections.abc import Callable
from functools import partial

import sbag_core as sbag
from benchmarks.measure import duration, in_turns, peak_megabytes, report, timed
from benchmarks.textbook import baseline, expand, peer
from sbag_core.model.numbers import Floats

DRAWS = 30
"""As in Table 1. One draw can take the exact solver several times as long as the next."""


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
        self.name = f"{family} {shape}, {leader_budget}, 2" + ", equal degrees" * (exponent == 0)
        self.solve = partial(sbag.solve, self.market)
        self.solution, self.seconds = timed(self.solve)
        if self.solution.status != "optimal":
            raise SystemExit(f"{self.name} ended {self.solution.status}")

    def beats(self, other: Callable[[Floats, Floats], float], target: int) -> None:
        value, seconds = timed(partial(other, *expand(self.market)))
        if abs(value - self.solution.leader_value) > 1e-5 * value:
            raise SystemExit(f"{self.name}: {other.__name__} gives {value}, not {self.solution}")
        ratio = seconds / self.seconds
        measured = (
            f"{duration(self.seconds)}; {other.__name__} {duration(seconds)}: {ratio:,.0f} times"
        )
        report(self.name, measured, f"{target:,} times", ratio >= target)

    def within(self, other: "Row", target: int) -> None:
        own, others = in_turns(self.solve, other.solve, budget=max(6, 7 * self.seconds))
        ratio = own / others
        measured = f"{duration(own)}: {ratio:.1f} times {other.name} ({duration(others)})"
        report(self.name, measured, f"at most {target} times", ratio <= target)

    def fits(self) -> None:
        peak = peak_megabytes(self.solve)
        report(self.name, f"{duration(self.seconds)}, {peak:.0f} MB", "under 1 GB", peak < 1000)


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
    report(
        "Table 1's six settings on MovieLens", measured, "at most 2 times", exact <= 2 * heuristic
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--movielens", help="path to u.data; without it that row is left out")
    parser.add_argument("--quick", action="store_true", help="leave out the runs that take minutes")
    arguments = parser.parse_args()

    first = Row("typical", (20, 844, 3506), 2)
    first.beats(baseline, 400)
    tenfold = Row("typical", (20, 8440, 35060), 2)
    tenfold.within(first, 10)
    small, large = peak_megabytes(first.solve), peak_megabytes(tenfold.solve)
    measured = f"{large:.1f} MB: {large / small:.1f} times the first row ({small:.1f} MB)"
    report(tenfold.name, measured, "at most 10 times", large <= 10 * small)
    hard = Row("hard", (20, 200, 1200), 4)
    Row("hard", (30, 300, 1800), 6).within(hard, 10)
    if arguments.movielens:
        against_heuristic(arguments.movielens)
    hundred = Row("typical", (100, 2000, 8000), 10)
    hundred.within(Row("typical", (50, 447, 871), 4), 10)
    largest = Row("typical", (200, 5000, 20000), 20)
    largest.within(hundred, 20)
    largest.fits()
    for exponent in (None, 0):
        Row("disjoint", (200, 100_000, 100_000), 50, exponent).fits()
    if not arguments.quick:
        Row("typical", (20, 844, 3506), 4).beats(baseline, 15_000)
        hard.beats(baseline, 200)
        first.beats(peer, 20_000)


if __name__ == "__main__":
    main()
