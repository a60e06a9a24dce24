"""The solvers that every page and command offers. A new solver is one more entry here."""

from sbag_core.model.basics.errors import SbagError
from sbag_core.model.basics.wording import quote, suggest
from sbag_core.model.game import USUAL_SLACK, USUAL_TEMPERATURE, check_temperature, parse_slack
from sbag_core.solvers import best_pure
from sbag_core.solvers import dispatch as exact
from sbag_core.solvers.common import replay
from sbag_core.solvers.common.entry import Solver, SolverOption
from sbag_core.solvers.games import best_pure as pure_in_games
from sbag_core.solvers.games import equilibrium
from sbag_core.solvers.games import robust as robust_in_games
from sbag_core.solvers.noisy import solver as noisy
from sbag_core.solvers.paper import approx, disjoint_lp, greedy, heuristic, multiple_lp
from sbag_core.solvers.robust import tree as robust


def _check_slack(slack: object) -> None:
    if parse_slack(slack) == 0:
        raise SbagError(
            "robust needs a slack above 0. At 0 there is often no best strategy, only ever better "
            "ones. Try a small slack, such as 0.01%."
        )


SOLVERS = {
    solver.name: solver
    for solver in (
        Solver(
            "exact",
            "Exact",
            "The true equilibrium, with a proof. If stopped, the best so far and a bound.",
            exact.solve,
            exact.obstacle,
            is_exact=True,
            on_games=equilibrium.solve,
            takes_matroid=True,
            lines=replay.EXACT,
        ),
        Solver(
            "multiple-lp",
            "Multiple LP",
            "The true equilibrium, by one LP for each reply, over all choices. Small games only.",
            multiple_lp.solve,
            multiple_lp.obstacle,
            is_exact=True,
            on_games=equilibrium.each_reply,
            is_slow=True,
            lines=replay.MULTIPLE_LP,
        ),
        Solver(
            "disjoint-lp",
            "Disjoint LP",
            "The true equilibrium, when no customer sees two media.",
            disjoint_lp.solve,
            disjoint_lp.obstacle,
            is_exact=True,
            takes_matroid=True,
            lines=replay.DISJOINT_LP,
        ),
        Solver(
            "best-pure",
            "Best pure",
            "The best that the leader can do without mixing.",
            best_pure.solve,
            best_pure.obstacle,
            on_games=pure_in_games.solve,
            goal="pure_value",
            baseline="The best pure strategy",
            lines=replay.BEST_PURE,
        ),
        Solver(
            "greedy",
            "Greedy",
            "Goes for reach and ignores the follower. No guarantee once there is one.",
            greedy.solve,
            baseline="Greedy, which ignores the follower",
            lines=replay.GREEDY,
        ),
        Solver(
            "approx",
            "Approx",
            "Has a guarantee (Theorem 5.2), but one that is often below zero.",
            approx.solve,
            approx.obstacle,
            (
                SolverOption("rounds", 100, "How many sets are mixed", 1, 100_000),
                SolverOption("epsilon", 0.5, "How fast the replies' weights move", 0.001, 0.999),
                SolverOption("step", 1.0, "Multiplier on each weight update", 0.001, 1000),
            ),
            more_details=approx.fresh_term,
            explain=approx.explain,
            lines=replay.APPROX,
        ),
        Solver(
            "heuristic",
            "Heuristic",
            "The paper's Algorithm 1, by default with our running rule. No guarantee, but usually "
            "close.",
            heuristic.solve,
            heuristic.obstacle,
            (
                SolverOption("rounds", 10, "How many sets are mixed", 1, 100_000),
                SolverOption(
                    "rule",
                    "running",
                    "Add a medium if it helps the set so far (running), or only if the mix "
                    "matches the last round's (printed)",
                    choices=("running", "printed"),
                ),
            ),
            lines=replay.HEURISTIC,
        ),
        Solver(
            "robust",
            "Robust",
            "The most that the leader can be sure of, if the follower may err by up to a slack.",
            robust.solve,
            robust.obstacle,
            (
                SolverOption(
                    "slack",
                    USUAL_SLACK,
                    "How far below its best the follower may settle: in its payoff, such as 0.5, "
                    "or as a share of the most that is at stake, such as 0.1%",
                    check=_check_slack,
                ),
            ),
            on_games=robust_in_games.solve,
            goal="worst_value",
            lines=replay.ROBUST,
        ),
        Solver(
            "noisy",
            "Noisy",
            "The best plan against a follower who favours better replies, but may play any.",
            noisy.on_markets,
            noisy.obstacle,
            (
                SolverOption(
                    "temperature",
                    USUAL_TEMPERATURE,
                    "A reply that is this much worse is about a third as likely: in the follower's "
                    "payoff, such as 0.5, or as a share of the most that is at stake, such as 1%",
                    check=check_temperature,
                ),
            ),
            on_games=noisy.on_games,
            is_search=False,
            goal="noisy_value",
            lines=noisy.LINES,
        ),
    )
}


def find_solver(name: str) -> Solver:
    if name not in SOLVERS:
        hint = suggest(str(name), SOLVERS) or f" Choose from {', '.join(SOLVERS)}."
        raise SbagError(f"There is no solver called {quote(name)}.{hint}")
    return SOLVERS[name]
