"""Games with types against DOBSS, and tables and a security game against their LPs."""

from collections.abc import Callable
from fractions import Fraction
from functools import partial
from itertools import product

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, differential_evolution, linprog, milp
from scipy.special import softmax

import sbag_core as sbag
from benchmarks.measure import duration, peak_megabytes, report, timed
from sbag_core.model.basics.numbers import Floats
from sbag_core.model.games.typed import TypedGame

GAMES = 5
BIG = 1000
"""DOBSS's constant: more than any gap between two payoffs."""


def dobss(leader: Floats, follower: Floats) -> float:
    """The integer program of Paruchuri and others (2008). Payoffs are types x rows x replies.

    For each type, z is the chance of a row with a reply, q marks the reply, and a is its value.
    """
    types, rows, replies = leader.shape
    size = rows * replies + replies + 1
    gains, whole, least = np.zeros((3, types, size))
    gains[:, : rows * replies] = leader.reshape(types, -1) / types
    whole[:, rows * replies : -1], least[:, -1] = 1, -np.inf
    by_row, by_reply = np.eye(rows).repeat(replies, axis=1), np.tile(np.eye(replies), rows)

    def of_type(kind: int, z: Floats, q: Floats | float = 0, a: float = 0) -> Floats:
        matrix = np.zeros((len(z), types, size))
        matrix[:, kind, : rows * replies], matrix[:, kind, -1] = z, a
        matrix[:, kind, rows * replies : -1] = q
        return matrix.reshape(len(z), -1)

    limits = []
    for kind in range(types):
        earned = -follower[kind].T @ by_row
        limits += [
            LinearConstraint(of_type(kind, np.ones((1, rows * replies))), 1, 1),
            LinearConstraint(of_type(kind, np.zeros((1, rows * replies)), 1), 1, 1),
            LinearConstraint(of_type(kind, by_reply, -np.eye(replies)), 0, np.inf),
            LinearConstraint(of_type(kind, earned, 0, 1), 0, np.inf),
            LinearConstraint(of_type(kind, earned, BIG * np.eye(replies), 1), -np.inf, BIG),
            LinearConstraint(of_type(kind, by_row) + of_type(0, -by_row), 0, 0),
        ]
    bounds = Bounds(least.ravel(), np.where(least.ravel() < 0, np.inf, 1))
    found = milp(
        -gains.ravel(), constraints=limits, integrality=whole.ravel().astype(int), bounds=bounds
    )
    return -float(found.fun or 0)


def lp_for_each_target(payoffs: Floats, guards: int) -> float:
    f_covered, f_bare, g_covered, g_bare = payoffs
    drops, values = g_covered - g_bare, []
    for target in range(len(drops)):
        own = np.eye(len(drops))[target]
        rows = np.vstack([np.diag(drops) - drops[target] * own, np.ones(len(drops))])
        room = np.append(g_bare[target] - g_bare, guards)
        found = linprog((f_bare - f_covered) * own, rows, room, bounds=(0, 1))
        if found.fun is not None:
            values.append(f_bare[target] - found.fun)
    return float(max(values))


def lp_for_each_reply(leader: Floats, follower: Floats) -> float:
    """Both are shaped rows x replies."""
    rows, replies = leader.shape
    programs = (
        linprog(
            -leader[:, y], (follower - follower[:, [y]]).T, np.zeros(replies), [[1] * rows], [1]
        )
        for y in range(replies)
    )
    return max(-found.fun for found in programs if found.fun is not None)


def tall_tables(random: np.random.Generator) -> None:
    costs = []
    for rows in (125, 1_250, 12_500):
        solve = partial(sbag.solve, sbag.table_game(*random.integers(-1000, 1001, (2, rows, 2))))
        costs.append((timed(solve, 1)[1], peak_megabytes(solve)))
        growth = ""
        if len(costs) > 1:
            times, memory = np.divide(costs[-1], costs[-2])
            growth = f": {times:.1f} times the time, and {memory:.1f} times the memory"
        report(f"{rows:,} by 2", f"{duration(costs[-1][0])}, {costs[-1][1]:.2f} MB{growth}")


def noisy_by_evolution(leader: Floats, follower: Floats, temperature: float) -> float:
    """SciPy's global search, which proves nothing. Payoffs are shaped rows x replies."""

    def loss(point: Floats) -> float:
        mix = point / (point.sum() or 1)
        return -float(softmax(mix @ follower / temperature) @ (mix @ leader))

    return -float(differential_evolution(loss, Bounds(0, np.ones(len(leader))), rng=0).fun)


def noisy_games(random: np.random.Generator) -> None:
    for rows in (3, 4):
        ours = theirs = 0.0
        cases = list(product(random.integers(-100, 101, (GAMES, 2, rows, rows)), (2.0, 10.0, 40.0)))
        for (f, g), temperature in cases:
            solve = partial(sbag.solve, sbag.table_game(f, g), "noisy", temperature=temperature)
            found, seconds = timed(solve, 0.2)
            value, other_seconds = timed(partial(noisy_by_evolution, f, g, temperature), 0.2)
            bound = float(found.noisy_value_bound or -np.inf)
            if not value <= bound <= (found.noisy_value or 0) + 1e-4 * np.ptp(f):
                raise SystemExit(f"noisy, {rows} rows: the bound {bound} against {value}")
            ours, theirs = ours + seconds / len(cases), theirs + other_seconds / len(cases)
        ratio = f"{ours / theirs:.2f} times differential_evolution ({duration(theirs)})"
        report(f"noisy, {rows} by {rows}", f"{duration(ours)}: {ratio}")
    a, b, c, d = random.integers(1, 101, (4, 200)) * np.array([1.0, -1, -1, 1])[:, None]
    solve = partial(sbag.solve, sbag.security_game(a, b, c, d, guards=20))
    ours, theirs = timed(partial(solve, "noisy"), 1)[1], timed(solve, 1)[1]
    report("noisy, 200 targets", f"{duration(ours)}: {ours / theirs:.1f} times exact")


def compare(
    what: str, games: list[TypedGame], others: list[Callable[[], float]], other: str
) -> None:
    ours = theirs = 0.0
    for game, solve_otherwise in zip(games, others, strict=True):
        solution, seconds = timed(partial(sbag.solve, game), 0.5)
        value, other_seconds = timed(solve_otherwise, 0.5)
        if solution.status != "optimal" or abs(solution.leader_value - value) > 1e-2:
            raise SystemExit(f"{what}: {solution.leader_value} against {value}")
        ours, theirs = ours + seconds / len(games), theirs + other_seconds / len(games)
    ratio = f"{ours / theirs:.2f} times as long as"
    if theirs > 5 * ours:
        ratio = f"{theirs / ours:.0f} times faster than"
    report(what, f"{duration(ours)}: {ratio} {other} ({duration(theirs)})")


def main() -> None:
    random = np.random.default_rng(0)
    for size, types in ((5, 10), (10, 5)):
        drawn = random.integers(-100, 101, (GAMES, 2, types, size, size)).astype(float)
        games = [
            sbag.with_types(
                {f"T{n}": (Fraction(1, types), sbag.table_game(f[n], g[n])) for n in range(types)}
            )
            for f, g in drawn
        ]
        others: list[Callable[[], float]] = [partial(dobss, f, g) for f, g in drawn]
        compare(f"{size} by {size}, {types} types", games, others, "DOBSS in HiGHS")

    drawn = random.integers(1, 101, (GAMES, 4, 200)) * np.array([1.0, -1, -1, 1])[:, None]
    games = [sbag.security_game(a, b, c, d, guards=20) for a, b, c, d in drawn]
    others = [partial(lp_for_each_target, payoffs, 20) for payoffs in drawn]
    compare("200 targets, 20 guards", games, others, "its 200 LPs in SciPy")

    for size, is_zero_sum, are_whole in product((50, 100), (False, True), (True, False)):
        drawn = random.uniform(-100, 100, (2, 2, size, size)).round(0 if are_whole else 15)
        pairs = [(f, -f if is_zero_sum else g) for f, g in drawn]
        kind = f"{'zero-sum' if is_zero_sum else 'random'}, {'whole' if are_whole else '17 digits'}"
        games = [sbag.table_game(f, g) for f, g in pairs]
        others = [partial(lp_for_each_reply, f, g) for f, g in pairs]
        compare(f"{size} by {size}, {kind}", games, others, "one SciPy LP for each reply")
    tall_tables(random)
    noisy_games(random)


if __name__ == "__main__":
    main()
