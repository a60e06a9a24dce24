"""The public API: what `import sbag_core` offers. Every other module is internal.

Plotly, pandas and networkx are imported by the functions that need them, so a solve never waits.
"""

import functools
import inspect
import os
import warnings
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar, cast

import numpy as np

from sbag_core.analysis.commitment import worth_of_commitment
from sbag_core.analysis.experiments import generators, table1
from sbag_core.analysis.experiments.counterexample import counterexample as find_counterexample
from sbag_core.analysis.experiments.study import Study, paper_for
from sbag_core.analysis.experiments.sweeps import sweep_rows
from sbag_core.analysis.fit import Fit, fit_plays
from sbag_core.analysis.plays import COLUMNS, read_plays
from sbag_core.analysis.stored import adopted
from sbag_core.analysis.verdict import Verdict, check_strategy
from sbag_core.files.editing.replacing import replaced
from sbag_core.files.native import arrays, game_json
from sbag_core.files.native.link import encode
from sbag_core.files.native.result_reader import read_result
from sbag_core.files.native.samples import any_sample, game_names, sample_names
from sbag_core.files.storage.disk import read_bytes, write_bytes
from sbag_core.files.writer import extension_of, loss, written
from sbag_core.model.basics.errors import ReadingWarning, Refusal, SbagError
from sbag_core.model.basics.numbers import parse_number
from sbag_core.model.basics.progress import Cancel
from sbag_core.model.basics.wording import quote
from sbag_core.model.game import Game
from sbag_core.model.games import making
from sbag_core.model.market.instance import Instance
from sbag_core.model.notation import write_mix, write_set
from sbag_core.model.solution import Solution
from sbag_core.model.strategy import StrategyLike
from sbag_core.solvers import runner
from sbag_core.solvers.own import OwnSolver
from sbag_core.views import plots

if TYPE_CHECKING:
    from concurrent.futures import Executor

    import networkx as nx
    import pandas as pd
    import plotly.graph_objects as go

    from sbag_core.files.importing.draft import Draft
    from sbag_core.views.documents.page import Page
    from sbag_core.views.frames import PayoffTables

# ---- Arguments. A slip gets a plain message, by the parameter's name. Numbers and options are
# left to the functions, which read them in several spellings.

Function = TypeVar("Function", bound=Callable[..., Any])


class Kind(NamedTuple):
    words: str
    fits: Callable[[Any], bool]


def _is_set(value: object) -> bool:
    if isinstance(value, Collection):
        return all(isinstance(name, str) for name in value)
    return isinstance(value, Iterable)


def _is_strategy(value: Any) -> bool:
    if hasattr(value, "items"):
        return all(_is_set(names) for names, _ in value.items())
    return isinstance(value, str)


def _is_single(value: object) -> bool:
    return not getattr(value, "shape", ())


def _is_path(value: object) -> bool:
    return isinstance(value, str | os.PathLike) and "\0" not in str(value)


MARKET = Kind("a market, as sbag.load returns it", lambda value: isinstance(value, Instance))
_GAME_OR_FUNCTION = Kind(
    "a game, or a function that makes one",
    lambda value: isinstance(value, Game) or callable(value),
)
_PATH = Kind("a file's path", _is_path)
_NAME = Kind("a name", lambda value: isinstance(value, str))
_FUNCTION = Kind("a function", callable)
_SWITCH = Kind("True or False", _is_single)
_BY_NAME = {
    "instance": Kind(
        "a market or a game, as sbag.load returns it", lambda value: isinstance(value, Game)
    ),
    "market": MARKET,
    "like": MARKET,
    "graph": Kind("a networkx graph", lambda value: hasattr(value, "is_directed")),
    "source": Kind("a sample's name or a file's path", _is_path),
    "path": _PATH,
    "journal": _PATH,
    "frame": Kind("a pandas DataFrame", lambda value: hasattr(value, "itertuples")),
    "solver": Kind("a name or a function", lambda value: isinstance(value, str) or callable(value)),
    "solvers": Kind(
        "a list of names and functions",
        lambda value: isinstance(value, Iterable) and not isinstance(value, str | Mapping),
    ),
    "solution": Kind(
        "a solution, as sbag.solve returns it, or a strategy",
        lambda value: isinstance(value, Solution) or _is_strategy(value),
    ),
    "plays": Kind(
        'a data frame, or a list such as [("Up: 0.2, Down: 0.8", "Right")]',
        lambda value: isinstance(value, Iterable) and not isinstance(value, str | bytes | Mapping),
    ),
    "view": _NAME,
    "app": Kind("an address", lambda value: isinstance(value, str)),
    "full": _SWITCH,
    "family": _NAME,
    "strategy": Kind(
        'text such as "u1: 1/2, u2: 1/2", or a dict such as {("u1",): 1}', _is_strategy
    ),
    "response": Kind('text such as "u1+u2", or a list of names', _is_set),
    "time_limit": Kind("a number of seconds", _is_single),
    "cancel": _FUNCTION,
    "progress": _FUNCTION,
    "fractions": _SWITCH,
    "record": _SWITCH,
    "leader_budgets": Kind("a list of budgets", lambda value: isinstance(value, Iterable)),
    "executor": Kind("an Executor", lambda value: hasattr(value, "submit")),
    "resume": Kind("an earlier experiment's result", lambda value: hasattr(value, "trials")),
}


def _shown(value: object) -> str:
    if value is None or isinstance(value, str | int | float | list | tuple | dict):
        return quote(value)
    return f"this {type(value).__name__}"


def checked(function: Function, **kinds: Kind) -> Function:
    """Return `function` with its arguments checked. `kinds` overrides what a name stands for."""
    parameters, kinds = inspect.signature(function).parameters, _BY_NAME | kinds

    @functools.wraps(function)
    def checking(*arguments: Any, **keywords: Any) -> Any:
        for name, value in (dict(zip(parameters, arguments, strict=False)) | keywords).items():
            if name not in kinds or name not in parameters or value is parameters[name].default:
                continue
            if not kinds[name].fits(value):
                raise SbagError(
                    f"{function.__name__}: {name} must be {kinds[name].words}, not {_shown(value)}."
                )
        return function(*arguments, **keywords)

    # Pickle finds a function by its module and name.
    checking.__module__ = "sbag_core"
    return cast(Function, checking)


# ---- Markets and games in and out.

from_arrays = checked(arrays.from_arrays)
generate = checked(generators.generate)
to_dict = checked(game_json.to_dict)
table_game = checked(making.table_game)
security_game = checked(making.security_game)
with_prices = checked(making.with_prices)
with_types = checked(making.with_types)


@checked
def load(source: str | os.PathLike[str], **options: Any) -> Any:
    """Read a market or a game: a sample by name, or a file in any supported format.

    The options are those of `sbag convert`, such as `top_media=20, p="0..0.2"`. What the
    reader left out or filled in comes as a `ReadingWarning`.

    >>> load("example-4.2", leader_budget=2).media_names
    ('u1', 'u2', 'u3')
    """
    return load_with_notes(source, _warn, **options)


def _warn(draft: "Draft") -> None:
    """Pass on what the reader left out, merged or filled in."""
    for sentence in draft.warnings():
        warnings.warn(sentence, ReadingWarning, stacklevel=2)


def load_with_notes(
    source: str | os.PathLike[str], tell: Callable[["Draft"], None], **options: Any
) -> Game:
    """`load`, which first hands `tell` what it understood of a file."""
    name = os.fspath(source)
    # Not Path.exists, which raises on a name that is too long.
    known = not os.path.isfile(name) and name in (*sample_names(), *game_names())  # noqa: PTH113
    found = any_sample(name) if known or not os.path.exists(name) else None  # noqa: PTH110
    if found and not options:
        return found
    if isinstance(found, Instance) and options.keys() <= {"leader_budget", "follower_budget"}:
        return found.with_budgets(options.get("leader_budget"), options.get("follower_budget"))

    from sbag_core.files.importing.options import ImportOptions
    from sbag_core.files.reader import draft_of, read_draft

    if isinstance(options.get("titles"), str | os.PathLike):
        options["titles"] = read_bytes(Path(options["titles"]))
    chosen = ImportOptions.of(options)
    if found:
        draft = draft_of(found, "a sample")
        draft.adjust(chosen)
    else:
        draft = read_draft(read_bytes(Path(name)), name, chosen)
    tell(draft)
    return draft.complete(chosen)


@checked
def load_result(path: str | os.PathLike[str]) -> Any:
    """Read a result file. To check it, pass its `strategy` to `evaluate` with its market.

    >>> import json, pathlib
    >>> _ = pathlib.Path("result.json").write_text(json.dumps(solve(load("example-4.2")).to_dict()))
    >>> load_result("result.json").response
    ('u3',)
    """
    return read_result(read_bytes(Path(path)))


@checked
def from_frame(frame: "pd.DataFrame", **options: Any) -> Instance:
    """Read an edge list, matrix or survey from pandas. The options are those of `load`.

    >>> import pandas as pd
    >>> survey = pd.DataFrame({"id": [1, 2], "TV": ["Daily", "Never"], "Web": ["Never", "Daily"]})
    >>> [edge.medium for edge in from_frame(survey, ticks="Daily", p=0.5, p_recapture=0).edges]
    ['TV', 'Web']
    """
    from sbag_core.files.importing.options import ImportOptions
    from sbag_core.files.reader import read_frame

    chosen = ImportOptions.of(options)
    draft = read_frame(frame, chosen)
    draft.adjust(chosen)
    _warn(draft)
    return draft.complete(chosen)


@checked
def from_networkx(graph: "nx.Graph[Any]", **options: Any) -> Instance:
    """Read a bipartite graph; nodes with `bipartite=0` are the media. Options as for `load`.

    >>> import networkx as nx
    >>> from_networkx(nx.DiGraph([("TV", "Ana")]), p=0.5, p_recapture=0).customer_names
    ('Ana',)
    """
    from sbag_core.files.graphs.graph import read
    from sbag_core.files.importing.options import ImportOptions

    chosen = ImportOptions.of(options)
    draft = read(graph, chosen)
    draft.adjust(chosen)
    _warn(draft)
    return draft.complete(chosen)


@checked
def save(instance: Game, path: str | os.PathLike[str]) -> str | None:
    """Write atomically, in the format that the extension names.

    Returns a sentence on what that format cannot hold, or None if it holds everything.

    >>> save(load("example-4.2"), "market.json")
    >>> load("market.json") == load("example-4.2")
    True
    """
    extension = extension_of(os.fspath(path))
    write_bytes(Path(path), written(instance, extension))
    return loss(instance, extension)


# ---- Solving, judging and showing.

solve = checked(runner.solve)
evaluate = checked(runner.evaluate)
run_experiment = checked(table1.run_experiment, graph=MARKET)
counterexample = checked(find_counterexample)


def sweep(
    source: Game | Callable[..., Game],
    *,
    solvers: Iterable[str | OwnSolver] = ("exact",),
    executor: "Executor | None" = None,
    time_limit: float | None = None,
    cancel: Cancel | None = None,
    progress: Callable[[int, int], None] | None = None,
    **options: Any,
) -> "pd.DataFrame":
    """Solve a game at every combination of some numbers, each given by name with its values.

    `source` is a game, or a function that makes one from those names. A market has
    `leader_budget`, `follower_budget`, `p` and `p_recapture`, and a security game `guards`. Any
    other number has the name that What if gives it, such as "leader's payoff, Up against Left".
    `slack` and `temperature` go to the solver.
    `solvers`, `executor`, `cancel` and `progress` are as in `run_experiment`.

    >>> market = load("example-4.2")
    >>> sweep(lambda q: market.replace(p={("u3", "v4"): q}), q=[0.5, 0.6]).round(3)
         q solver  leader_value   status
    0  0.5  exact           0.6  optimal
    1  0.6  exact           1.1  optimal
    """
    import pandas as pd

    stop = cancel or (lambda: False)
    header, rows = sweep_rows(source, options, solvers, executor, time_limit, stop, progress)
    return pd.DataFrame(rows, columns=header)


sweep = checked(sweep, source=_GAME_OR_FUNCTION)


def _played(game: Game, given: Solution | StrategyLike | None, fractions: bool) -> Solution:
    """Return the optimum, or what comes of a strategy, or a solution once it is checked."""
    if given is None:
        return solve(game, fractions=fractions)
    if isinstance(given, Solution):
        return adopted(game, given, fractions)
    return evaluate(game, given, fractions=fractions)


@checked
def plot(
    instance: Game,
    solution: Solution | StrategyLike | None = None,
    view: str | None = None,
    *,
    text_size: float = 14,
) -> "go.Figure":
    """One of Explore's charts as a Plotly figure: 'market', 'strategy', 'replies' or 'fates'.

    A game has 'strategy', 'replies', and in a security game 'targets'. A market or a table also has
    the board's 'curve' and 'triangle'. Without a solution or a strategy, 'market' draws the bare
    graph and the others the optimum.

    >>> plot(load("example-4.2"), view="strategy").data[0].x
    (0.5, 0.5)
    """
    from sbag_core.views.kinds import view_of

    view = plots.chosen_view(instance, view)
    plots.check_text_size(text_size)
    height = plots.height_for(text_size)
    is_bare = solution is None and view == "market"
    chart = view_of(instance).bare_chart(height) if is_bare else None
    chart = chart or plots.chart_of(_played(instance, solution, False), view, height)
    return plots.standing_alone(chart, text_size)


@checked
def report(
    instance: Game,
    solution: Solution | StrategyLike | None = None,
    *,
    fractions: bool = False,
    full: bool = False,
) -> "Page":
    """A page on a solution or a strategy, by default the optimum: answer, pictures and working.

    It displays in a notebook, and `save` writes it as .html, .tex or .md. A large market's working
    is summarised, unless `full` is set.

    >>> report(load("example-4.2")).save("report.html")
    """
    from sbag_core.views.kinds import view_of
    from sbag_core.views.reports.report import make_report

    in_fractions = fractions or full or view_of(instance).is_small
    return make_report(_played(instance, solution, in_fractions), fractions, full)


@checked
def payoff_tables(instance: Game, *, fractions: bool = False) -> "PayoffTables":
    """The game as two data frames, `leader` and `follower`: a row a set, and a column a reply.

    >>> float(payoff_tables(load("example-4.2")).leader.loc["{u1}", "{u2}"])
    0.6
    """
    from sbag_core.views.frames import tables_of

    return tables_of(instance, fractions)


@checked
def verdict(
    instance: Game,
    strategy: StrategyLike,
    *,
    response: str | Iterable[str] | None = None,
    time_limit: float | None = None,
) -> Verdict:
    """Whether a strategy, with the `response` if one is given, is the equilibrium, and why.

    `equilibrium` is True, False, or None if `time_limit` ended the search for a better one.

    >>> verdict(load("example-4.2"), "u1").suggestion
    'u1: 1/2, u2: 1/2'
    """
    # Before the solve, so that a slip in the strategy is refused at once.
    instance.read_mix(strategy)
    optimum = solve(instance, fractions=True, time_limit=time_limit)
    return check_strategy(optimum, strategy, response, fractions=False)[1]


@checked
def fit(instance: Game, plays: Any) -> Fit:
    """How noisy some followers were: the `temperature`, its `interval`, and the model's `shares`.

    A play is a commitment and the reply that somebody chose, and with several types their type.
    A data frame has them as `commitment`, `answer` and `type`, as the room's CSV does. A play that
    is left out is named in a `ReadingWarning`.

    >>> plays = 9 * [("Up: 0.2, Down: 0.8", "Right")] + [("Up: 0.2, Down: 0.8", "Left")]
    >>> print(fit(load("why-commit"), plays))
    The 10 replies fit a temperature of 0.273. At 95%, it is between 0.117 and 1.14.
    """
    from sbag_core.files.grids.grid import cell_text

    def text(cell: Any) -> str:
        if hasattr(cell, "items"):
            return write_mix({key: parse_number(own, "A weight") for key, own in cell.items()})
        return write_set(tuple(map(str, cell))) if np.ndim(cell) else cell_text(cell)

    header: Sequence[Any] = COLUMNS
    if hasattr(plays, "itertuples"):
        header, plays = list(plays.columns), plays.itertuples(index=False)
    rows = [play if isinstance(play, list | tuple | np.ndarray) else [play] for play in plays]
    found, notes = read_plays(instance, [list(map(text, row)) for row in (header, *rows)], 0)
    for sentence in notes:
        warnings.warn(sentence, ReadingWarning, stacklevel=3)
    return fit_plays(found)


@checked
def commitment(instance: Game) -> "pd.DataFrame":
    """What commitment is worth: the equilibrium beside the best pure choice and Nash equilibria.

    A `value` that is out of reach is NaN, and `how` then says why.

    >>> float(commitment(load("example-4.2")).value["Best pure commitment"])
    0.6
    """
    from sbag_core.views.frames import commitment_frame

    return commitment_frame(worth_of_commitment(solve(instance, fractions=True)))


@checked
def link(instance: Game, app: str = "http://localhost:8501") -> str:
    """An address that holds the whole market, and opens it in the app that runs at `app`.

    >>> link(load("example-4.2"))[:27]
    'http://localhost:8501/?s=1.'
    """
    word = encode(instance, {})
    if word is None:
        raise Refusal(
            f"A game of {instance.describe()} does not fit in a link. Upload it as a file."
        )
    return f"{app.rstrip('/')}/?s={word}"


# ---- Methods that need a floor above their own class, and so are given to it here.


def _display(name: str) -> Callable[[Any], str]:
    """Return the method by which a notebook displays a thing. Its module is imported on use."""
    return lambda thing: getattr(import_module("sbag_core.views.reports.displays"), name)(thing)


def _to_frame(solution: Solution, part: str = "strategy") -> "pd.DataFrame":
    """Return the 'strategy', 'replies', 'responses', 'customers' or 'coverage', a row each."""
    from sbag_core.views.frames import solution_frame

    return solution_frame(solution, part)


def _save_study(study: Study, path: str | os.PathLike[str], paper: str | None = None) -> None:
    """Write the summary as `sbag experiment` does: as .csv, .tex or .md."""
    from sbag_core.views.study import exporter

    write_bytes(Path(path), exporter(Path(path))(study, paper or paper_for(study.graph)))


Game._repr_html_ = _display("game_html")
Solution._repr_html_ = _display("solution_html")
Study._repr_html_ = _display("study_html")
Solution.to_frame = _to_frame
Instance.replace = replaced
Study.save = _save_study
