"""Every solver can be stopped at any moment. Work is counted in function calls, not timed."""

import random
import sys
from contextlib import suppress

import pytest

import sbag_core as sbag
from sbag_core.model.basics import progress
from sbag_core.solvers.referees import market_claims
from sbag_core.solvers.registry import SOLVERS
from tests.games import FULL, document

MOST_BETWEEN_CHECKS, MOST_AFTER_CANCEL = 25_000, 250_000


def alike(count, leader_budget, follower_budget):
    names = [f"n{number}" for number in range(count)]
    edges = [(name, name, 0.5, 0.5) for name in names]
    return sbag.from_dict(document(names, names, edges, leader_budget, follower_budget))


def generated(family, shape, leader_budget, follower_budget):
    market = sbag.generate(family, *shape, exponent=0)
    return market.with_budgets(leader_budget, follower_budget)


SHAPES = {
    "a follower who takes everything": lambda: generated("hard", (300, 60, 6000), 2, 2000),
    "a leader who takes everything": lambda: generated("typical", (300, 300, 1500), 2000, 1),
    "a long proof": lambda: generated("hard", (40, 200, 1200), 8, 2),
    "many sets": lambda: generated("hard", (18, 100, 600), 7, 2),
    "many replies": lambda: generated("typical", (30, 60, 240), 2, 4),
    "ties everywhere": lambda: alike(30, 3, 3),
    "disjoint": lambda: generated("disjoint", (120, 2000), 30, 2),
}


class Counter:
    """Cancels after some checks, and keeps the most calls that it saw between two of them."""

    def __init__(self, checks):
        self.checks, self.calls, self.longest = checks, 0, 0

    def count(self, frame, event, argument):
        self.calls += event in ("call", "c_call")

    def cancel(self):
        self.longest, self.calls = max(self.longest, self.calls), 0
        self.checks -= 1
        return self.checks < 0


@pytest.mark.parametrize("solver", SOLVERS)
@pytest.mark.parametrize("shape", SHAPES)
def test_little_work_passes_between_checks_or_after_a_cancel(shape, solver, monkeypatch):
    monkeypatch.setattr(market_claims, "_OVERTIME", 1e9)
    market, rng = SHAPES[shape](), random.Random(shape + solver)
    # Once without counting, for whatever is imported late.
    sbag.solve(sbag.load("example-4.4"), solver)
    import scipy.sparse  # noqa: F401

    for most in (5, 60, 600, 3000, 3000, 3000) if FULL else (5, 60, 200):
        counter = Counter(rng.randrange(most))
        sys.setprofile(counter.count)
        try:
            with suppress(sbag.Refusal):
                sbag.solve(market, solver, cancel=counter.cancel)
        finally:
            sys.setprofile(None)
        assert counter.longest < MOST_BETWEEN_CHECKS
        assert counter.calls < MOST_AFTER_CANCEL


def test_setting_up_a_huge_market_is_cut_into_blocks(monkeypatch):
    market = sbag.generate("typical", 40, 2000, leader_budget=2, follower_budget=2)

    def checks():
        seen = []
        return sbag.solve(market, cancel=lambda: seen.append(1)).leader_value, len(seen)

    value, usual = checks()
    monkeypatch.setattr(progress, "BLOCK_CELLS", 2000)
    again, more = checks()
    assert again == pytest.approx(value)
    assert more > usual + 50
