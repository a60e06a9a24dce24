import itertools
import random

import pytest

import sbag_core as sbag
from sbag_core.solvers.common.run import Run
from sbag_core.solvers.exact import outer_loop, tightening
from sbag_core.solvers.paper import disjoint_lp as reduced_lp
from tests.games import FULL, small_game
from tests.reference import Reference


@pytest.fixture
def tightened(monkeypatch):
    """Makes every proof count as long. Holds the bound before and after each turn."""
    for name, value in {"_FIRST_LOOK": 0, "_LONG_PROOF": 0, "_SCOUTED": 3}.items():
        monkeypatch.setattr(outer_loop, name, value)
    monkeypatch.setattr(reduced_lp, "MOST_REPLIES", 0)
    turns, go_on = [], tightening.Tightening.go_on

    def watched(self, effort, unproved):
        before = self._run.bound
        go_on(self, self.effort + 25, unproved)
        turns.append((before, self._run.bound))

    monkeypatch.setattr(tightening.Tightening, "go_on", watched)
    return turns


def game_and_optimum(seed):
    if seed % 2:
        document = small_game(seed)
        return sbag.from_dict(document), float(Reference(document).optimum())
    family = "hard" if seed % 4 else "typical"
    budgets = {"leader_budget": 2 + seed % 3, "follower_budget": 1 + seed // 4 % 2}
    market = sbag.generate(family, 7, 20, seed=seed, exponent=0, **budgets)
    return market, sbag.solve(market, "multiple-lp").leader_value


def test_stopped_at_any_point_the_tightened_bounds_hold(tightened):
    games, lowered = (1000 if FULL else 50), 0
    for seed in range(games):
        market, optimum = game_and_optimum(seed)
        near, checks, bounds = 1e-8 * float(market.total_size), itertools.count(), []
        tightened.clear()
        with pytest.MonkeyPatch.context() as patch:
            # The bound at every point where the solve could have been stopped.
            tick = Run.tick
            patch.setattr(
                Run,
                "tick",
                lambda run, tick=tick, seen=bounds: (
                    seen.append(max(run.bound, run.value) * run.unit),
                    tick(run),
                ),
            )
            whole = sbag.solve(market)
        assert (whole.status, whole.leader_value) == ("optimal", pytest.approx(optimum, abs=near))
        assert min(bounds, default=optimum) >= optimum - near
        lowered += any(after < before for before, after in tightened)
        after = random.Random(seed).randrange(len(bounds) + 1)
        stopped = sbag.solve(market, cancel=lambda c=checks, n=after: next(c) >= n)
        assert stopped.leader_value - near <= optimum <= stopped.upper_bound + near
    assert lowered > games / 3
