"""The paper's experiment (section 7), with the exact optimum beside its three algorithms."""

import hashlib
import os
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import Executor
from contextlib import closing, nullcontext, suppress
from dataclasses import replace
from pathlib import Path

import numpy as np

from sbag_core.analysis.experiments.journal import Journal, sole_writer
from sbag_core.analysis.experiments.running import lineup_identity, read_lineup, run_each, solve_as
from sbag_core.analysis.experiments.study import SOLVERS, SPREADS, Study, Trial, TrialKey
from sbag_core.model.basics.errors import SbagError
from sbag_core.model.basics.numbers import parse_count
from sbag_core.model.market.instance import Instance
from sbag_core.model.market.spread import Spread, draw_probabilities
from sbag_core.solvers.own import OwnSolver

P = "0..0.2"
FOLLOWER_BUDGET = 2
MOST_DRAWS = 100_000
LEADER_BUDGETS = (1, 2, 4)
TRIALS_A_DRAW = len(SPREADS) * len(LEADER_BUDGETS)


def drawn_market(graph: Instance, seed: int, draw: int, spread: str) -> Instance:
    """A draw depends on the seed and its number alone, so every solver and budget shares it."""
    spreads = Spread.parse(P, "p"), Spread.parse(spread, "p_recapture")
    return replace(
        graph, table=draw_probabilities(graph.table, *spreads, np.random.default_rng([seed, draw]))
    )


def run_trial(
    graph: Instance,
    seed: int,
    key: TrialKey,
    cancel: Callable[[], bool] | None = None,
    solvers: Sequence[str | OwnSolver] = SOLVERS,
) -> Trial | None:
    """Every solver on one draw. None if cancelled."""
    market = drawn_market(graph, seed, key.draw, key.spread).with_budgets(key.leader_budget)
    values = []
    for solver in solvers:
        try:
            solution = solve_as(market, solver, cancel=cancel)
        except SbagError as error:
            where = f"draw {key.draw}, p_recapture {key.spread} and budget {key.leader_budget}"
            raise type(error)(f"{error} This was at {where}.") from error
        if solution.status == "stopped":
            return None
        if solver == "exact" and solution.status != "optimal":
            raise SbagError(
                f"The optimum of draw {key.draw} could not be proved. Try another seed."
            )
        # Rounded, since the last bits depend on how many threads BLAS happens to use.
        values.append(float(f"{solution.leader_value:.10g}"))
    return Trial(key, tuple(values))


def run_experiment(
    graph: Instance,
    *,
    solvers: Iterable[str | OwnSolver] = SOLVERS,
    draws: int = 30,
    seed: int = 0,
    leader_budgets: Sequence[int] = LEADER_BUDGETS,
    follower_budget: int = FOLLOWER_BUDGET,
    executor: Executor | None = None,
    journal: str | os.PathLike[str] | None = None,
    resume: Study | None = None,
    cancel: Callable[[], bool] | None = None,
    progress: Callable[[int, int], None] | None = None,
) -> Study:
    """Rerun Table 1 on the edges, sizes and caps of `graph`, but not its probabilities or budgets.

    `solvers` are names, and functions of your own as for `solve`. All get the same draws.
    "heuristic" has our running rule, and "heuristic-printed" is Algorithm 1 as printed.

    The numbers are the same with any `executor`. Each finished trial is added to the file
    `journal`, and a later call with the same graph and seed resumes from it, even with more draws.
    A journal that another call is writing is refused. On `cancel()` or Ctrl-C the trials finished
    so far are returned, and can be passed back as `resume`. `progress` gets (done, total).

    >>> run_experiment(load("example-4.1"), draws=2, leader_budgets=[1]).complete
    True
    """
    draws, seed = parse_count(draws, "draws"), parse_count(seed, "seed")
    budgets = sorted({parse_count(budget, "A leader's budget") for budget in leader_budgets})
    if not 1 <= draws <= MOST_DRAWS or not budgets:
        raise SbagError(
            f"An experiment needs a leader's budget, and from 1 to {MOST_DRAWS:,} draws."
        )
    graph = graph.with_budgets(0, follower_budget)
    keys = [
        TrialKey(spread, budget, draw)
        for draw in range(draws)
        for spread in SPREADS
        for budget in budgets
    ]
    lineup = read_lineup(solvers)
    names, entrants = tuple(lineup), tuple(lineup.values())
    identity = study_identity(graph, seed, follower_budget, entrants)
    if resume and resume.identity != identity:
        raise SbagError(
            "The study to resume had another graph, seed or follower's budget, or the solvers "
            "have changed."
        )
    known = {trial.key: trial for trial in (resume.trials if resume else ())}
    with nullcontext() if journal is None else sole_writer(Path(journal)):
        log = None if journal is None else Journal(Path(journal), identity, names)
        known |= log.read() if log else {}
        trials = {key: known[key] for key in keys if key in known}
        todo, stop = [key for key in keys if key not in trials], cancel or (lambda: False)
        results = run_each(
            run_trial, ((graph, seed, key) for key in todo), entrants, executor, stop
        )
        with closing(results), suppress(KeyboardInterrupt):
            for trial in results:
                if trial is None:
                    break
                trials[trial.key] = trial
                if log:
                    log.add(trial)
                if progress:
                    progress(len(trials), len(keys))
    return Study(
        graph.name,
        graph.follower_budget,
        tuple(sorted(trials.values())),
        len(keys),
        identity,
        names,
        seed,
    )


def with_draws(study: Study, draws: int) -> Study:
    """The study as if that many draws had been planned, at the paper's budgets."""
    trials = tuple(trial for trial in study.trials if trial.key.draw < draws)
    return replace(study, trials=trials, planned=draws * TRIALS_A_DRAW)


def study_identity(
    graph: Instance,
    seed: int,
    follower_budget: int = FOLLOWER_BUDGET,
    solvers: Sequence[str | OwnSolver] = SOLVERS,
) -> str:
    """Return a digest of all that the trials depend on. Journals hold it, so it must stay."""
    graph = graph.with_budgets(0, follower_budget)
    bare = replace(
        drawn_market(graph, seed, 0, SPREADS[0]), name="", description="", published_strategy=""
    )
    identity = hashlib.sha256(f"{bare.fingerprint} {seed}".encode()).hexdigest()[:32]
    lineup = read_lineup(solvers)
    return identity if tuple(lineup) == SOLVERS else lineup_identity(identity, lineup)
