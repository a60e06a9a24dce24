"""Work that the app may hand to a worker process, where no single function of the core does it."""

from typing import TYPE_CHECKING, Any, NamedTuple

from sbag_core.analysis.experiments.counterexample import Counterexample
from sbag_core.analysis.experiments.counterexample import counterexample as find_counterexample
from sbag_core.analysis.experiments.study import Study
from sbag_core.analysis.experiments.table1 import TRIALS_A_DRAW, run_experiment, with_draws
from sbag_core.analysis.verdict import Verdict, check_strategy
from sbag_core.files.importing.options import ImportOptions
from sbag_core.model.basics.errors import SbagError
from sbag_core.model.basics.progress import Cancel, Stopped, Watch
from sbag_core.model.game import Game
from sbag_core.model.market.instance import Instance
from sbag_core.model.notation import Printed
from sbag_core.model.solution import Solution
from sbag_core.model.strategy import Names
from sbag_core.solvers.rational.proof import Proof
from sbag_core.solvers.referees import referee_of
from sbag_core.solvers.referees.referee import Ranking
from sbag_core.solvers.runner import solve, with_temperature
from sbag_core.teaching.homework.exercises.exercise import Ask, Exercise
from sbag_core.teaching.homework.sheets.kinds import exercise_for
from sbag_core.views.kinds import view_of

if TYPE_CHECKING:
    from sbag_core.files.importing.draft import Draft
    from sbag_core.teaching.homework.lists.answers import Answer
    from sbag_core.teaching.homework.lists.roster import Roster
    from sbag_core.teaching.homework.marking.class_marks import Marks
    from sbag_core.teaching.homework.setting.record import Homework, Recipe


_MOST_OFFERED = 100
"""Replies that the follower can be made to play."""


class Solved(NamedTuple):
    """A solver's result, with all that the pages show of it and that can take time."""

    solution: Solution
    ranking: Ranking
    printed: Printed
    sentence: str


def solved(watch: Watch, game: Game, solver: str, options: dict[str, Any]) -> Solved:
    return shown(solve(game, solver, cancel=watch.cancel, progress=watch.progress, **options))


def shown(solution: Solution) -> Solved:
    view, referee = view_of(solution.game), referee_of(solution.game)
    printed = referee.printed(solution)
    sentence = f"{view.sentence(solution, printed)} {view.aside(solution)}".strip()
    return Solved(solution, referee.rank(solution), printed, sentence)


def checked(
    optimum: Solution,
    strategy: str,
    temperature: float | None,
    reply: Names | None,
    fractions: bool,
) -> tuple[Solution, Ranking, Verdict]:
    played, verdict = check_strategy(optimum, strategy, reply, fractions)
    return (
        with_temperature(played, temperature),
        referee_of(played.game).rank(played, _MOST_OFFERED),
        verdict,
    )


def refereed(game: Game, method: str, *arguments: Any) -> Any:
    """Return what a method of the game's referee gives."""
    return getattr(referee_of(game), method)(*arguments)


def viewed(game: Game, method: str, *arguments: Any) -> Any:
    """Return what a method of the game's view gives."""
    return getattr(view_of(game), method)(*arguments)


def proved(game: Game, cancel: Cancel) -> Proof:
    return Proof.of(referee_of(game).table(), cancel)


def exercise(watch: Watch, source: str | Game, seed: int | None, ask: Ask) -> Exercise | None:
    """Return the exercise of that kind or game and that seed, or None if it was stopped."""
    try:
        return exercise_for(source, seed, ask, watch.cancel)
    except Stopped:
        return None


def homework(
    watch: Watch, roster: "Roster", recipe: "Recipe", secret: str | None, before: "Homework | None"
) -> tuple[bytes, list[str]] | None:
    """As a zip file, with notes on who joined or left. None if it was stopped."""
    # Imported late, as in `read`.
    from sbag_core.teaching.homework.setting.folder import homework_files, zipped

    notes: list[str] = []
    files = homework_files(roster, recipe, secret, before, watch, notes)
    return (zipped(files), notes) if files else None


def marked(watch: Watch, homework: "Homework", answers: list["Answer"]) -> "Marks | None":
    """None if it was stopped: part of a class must not pass for the whole."""
    from sbag_core.teaching.homework.marking.class_marks import mark_class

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
    sizes: dict[str, Any] = {"media": media, "customers": customers, "seed": seed, "tries": tries}
    return find_counterexample(solver, **sizes, cancel=watch.cancel, progress=watch.step)


def top_media(market: Instance, count: int) -> Instance:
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
