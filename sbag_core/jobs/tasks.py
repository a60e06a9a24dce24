"""Work that the app may hand to a worker process. Each task takes a Watch first."""

from typing import TYPE_CHECKING, Any, NamedTuple

from sbag_core.analysis.commitment import Benchmark, commitment
from sbag_core.analysis.experiments.counterexample import Counterexample
from sbag_core.analysis.experiments.counterexample import counterexample as find_counterexample
from sbag_core.analysis.experiments.study import Study
from sbag_core.analysis.experiments.table1 import TRIALS_A_DRAW, run_experiment, with_draws
from sbag_core.analysis.fragility import after_a_slip
from sbag_core.analysis.printing import Printed, printed_weights
from sbag_core.analysis.ranking import Ranking, rank_replies
from sbag_core.analysis.uniqueness import other_optima
from sbag_core.analysis.verdict import Verdict, judge
from sbag_core.files import writer
from sbag_core.files.importing.options import ImportOptions
from sbag_core.model.basics.errors import SbagError
from sbag_core.model.basics.progress import Stopped, Watch
from sbag_core.model.games.kinds import AnyGame
from sbag_core.model.market.arrays import constraints_of
from sbag_core.model.market.constraint import MediaSet
from sbag_core.model.market.instance import Instance
from sbag_core.model.market.tabulate import MOST_PAYOFFS, tabulate
from sbag_core.model.solution import Solution
from sbag_core.model.strategy import ExactMix, Strategy
from sbag_core.solvers.follower.responder import evaluate_mix
from sbag_core.solvers.rational.proof import Proof
from sbag_core.solvers.runner import evaluate, solve
from sbag_core.teaching.exercises import Exercise, make_exercise
from sbag_core.views.documents.blocks import Table
from sbag_core.views.explain.firmness import not_unique
from sbag_core.views.explain.number_style import NumberStyle
from sbag_core.views.explain.proof import payoff_cells

if TYPE_CHECKING:
    from sbag_core.files.importing.draft import Draft
    from sbag_core.teaching.homework.answers import Answer
    from sbag_core.teaching.homework.class_marks import Marks
    from sbag_core.teaching.homework.record import Homework
    from sbag_core.teaching.homework.roster import Roster

MOST_RANKED = 2_000
"""Replies in the table under a chart."""


class Outcome(NamedTuple):
    solution: Solution
    ranking: Ranking


class Solved(NamedTuple):
    solution: Solution
    ranking: Ranking
    printed: Printed
    """A solver's weights, as they are to be shown."""


def is_heavy(market: Instance, fractions: bool = False) -> bool:
    """Whether a step that cannot be interrupted may take more than a moment."""
    leader, follower = constraints_of(market)
    if len(market.media) * len(market.customers) > 2_000_000 or follower.count() > 200_000:
        return True
    return fractions and 4_000 < leader.count() * follower.count() <= MOST_PAYOFFS


def solved(watch: Watch, market: Instance, solver: str, options: dict[str, Any]) -> Solved:
    solution = solve(market, solver, cancel=watch.cancel, progress=watch.progress, **options)
    return ranked_and_printed(watch, market, solution)


def ranked_and_printed(watch: Watch, market: Instance, solution: Solution) -> Solved:
    return Solved(solution, rank_replies(market, solution), printed_weights(market, solution))


def played(watch: Watch, market: Instance, strategy: Strategy) -> Solution:
    return evaluate(market, strategy)


def optima_besides(watch: Watch, market: Instance, solution: Solution) -> str:
    return not_unique(other_optima(market, solution, watch.cancel))


def ranked(watch: Watch, market: Instance, solution: Solution) -> Ranking:
    return rank_replies(market, solution, MOST_RANKED)


def checked(
    watch: Watch,
    market: Instance,
    mix: ExactMix,
    forced: MediaSet | None,
    optimum: Solution,
    fractions: bool,
) -> tuple[Outcome, Verdict]:
    solution = evaluate_mix(market, mix, forced, exact=fractions or optimum.exact)
    ranking = rank_replies(market, solution, 100)
    return Outcome(solution, ranking), judge(market, solution, optimum, fractions)


def proved(watch: Watch, market: Instance) -> Proof:
    return Proof.of(tabulate(market))


def tabulated(watch: Watch, market: Instance, fractions: bool) -> Table:
    return payoff_cells(tabulate(market), NumberStyle(fractions))


def near_misses(watch: Watch, market: Instance, solution: Solution) -> list[Solution]:
    """One or none."""
    erring = after_a_slip(market, solution)
    return [erring] if erring else []


def commitment_worth(watch: Watch, market: Instance, optimum: Solution) -> list[Benchmark]:
    return commitment(market, optimum, watch.cancel)


def exercise(watch: Watch, kind: str, seed: int) -> Exercise | None:
    """None if it was stopped."""
    try:
        return make_exercise(kind, seed, watch.cancel)
    except Stopped:
        return None


def homework(
    watch: Watch, roster: "Roster", kind: str | Instance, secret: str, before: "Homework | None"
) -> tuple[bytes, list[str]] | None:
    """As a zip file, with notes on who joined or left. None if it was stopped."""
    # Imported late, as in `read`.
    from sbag_core.teaching.homework.assigning import Setter
    from sbag_core.teaching.homework.folder import homework_files, zipped

    notes: list[str] = []
    files = homework_files(roster, Setter(kind, secret), watch, notes, before)
    return (zipped(files), notes) if files else None


def marked(watch: Watch, homework: "Homework", answers: list["Answer"]) -> "Marks | None":
    """None if it was stopped: part of a class must not pass for the whole."""
    from sbag_core.teaching.homework.class_marks import mark_class

    marks = mark_class(homework, answers, watch=watch)
    return None if watch.cancel() else marks


def table1(watch: Watch, graph: Instance, draws: int, seed: int, study: Study | None) -> Study:
    """Goes on from `study`, if there is one. It shows the study after each draw."""
    finished = len(study.trials) // TRIALS_A_DRAW if study else 0
    while True:
        finished = min(finished + 1, draws)
        study = run_experiment(graph, draws=finished, seed=seed, resume=study, cancel=watch.cancel)
        study = with_draws(study, draws)
        if finished == draws or watch.cancel():
            return study
        watch.step(finished, draws)
        watch.show(study)


def counterexample(
    watch: Watch, solver: str, media: int, customers: int, seed: int, tries: int
) -> Counterexample:
    return find_counterexample(
        solver,
        media=media,
        customers=customers,
        seed=seed,
        tries=tries,
        cancel=watch.cancel,
        progress=watch.step,
    )


def top_media(watch: Watch, market: Instance, count: int) -> Instance:
    """The market with only the media that have the most edges, as `--top-media` reads it."""
    # Imported late, as in `read`.
    from sbag_core.files.importing.market_draft import MarketDraft

    options = ImportOptions(top_media=count)
    draft = MarketDraft.of(market, "a market")
    draft.adjust(options)
    return draft.complete(options)


def read(watch: Watch, data: bytes, name: str, options: ImportOptions) -> "Draft | SbagError":
    """An error is a result here: it may carry the columns for the user to choose among."""
    # Imported late, so that a worker that only solves does not wait for pandas.
    from sbag_core.files.reader import read_draft

    try:
        return read_draft(data, name, options)
    except SbagError as error:
        return error.with_traceback(None)


def written(watch: Watch, game: AnyGame, extension: str) -> bytes:
    return writer.written(game, extension)
