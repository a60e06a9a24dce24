"""The public API: what `import sbag_core` offers. Every other module is internal.

Plotly, pandas and networkx are imported by the functions that need them, so a solve never waits.
"""

import functools
import inspect
import os
import warnings
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar, cast

from sbag_core.analysis.commitment import commitment as market_commitment
from sbag_core.analysis.experiments import generators, table1
from sbag_core.analysis.experiments.counterexample import counterexample as find_counterexample
from sbag_core.analysis.experiments.study import Study, paper_for
from sbag_core.analysis.experiments.sweeps import sweep_rows
from sbag_core.analysis.games import game_commitment, judge_game, replayed
from sbag_core.analysis.verdict import Verdict, judge
from sbag_core.files import arrays, game_json
from sbag_core.files.disk import read_bytes, write_bytes
from sbag_core.files.editing.replacing import replaced
from sbag_core.files.link import encode
from sbag_core.files.result_reader import read_any_result
from sbag_core.files.samples import any_sample, game_names, sample_names
from sbag_core.files.writer import extension_of, loss, written
from sbag_core.model.basics.errors import ReadingWarning, Refusal, SbagError
from sbag_core.model.basics.progress import Cancel
from sbag_core.model.basics.wording import quote
from sbag_core.model.game_solution import AnySolution, GameSolution
from sbag_core.model.games import making
from sbag_core.model.games.kinds import AnyGame, SecurityGame, TableGame, describe_game
from sbag_core.model.market.instance import Instance
from sbag_core.model.solution import Result
from sbag_core.model.strategy import StrategyLike
from sbag_core.solvers import runner
from sbag_core.solvers.own import OwnSolver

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
    lambda value: isinstance(value, AnyGame) or callable(value),
)
_PATH = Kind("a file's path", _is_path)
_NAME = Kind("a name", lambda value: isinstance(value, str))
_FUNCTION = Kind("a function", callable)
_SWITCH = Kind("True or False", _is_single)
_BY_NAME = {
    "instance": Kind(
        "a market or a game, as sbag.load returns it", lambda value: isinstance(value, AnyGame)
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
        lambda value: isinstance(value, Result) or _is_strategy(value),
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
) -> AnyGame:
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
    return read_any_result(read_bytes(Path(path)))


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
def save(instance: AnyGame, path: str | os.PathLike[str]) -> str | None:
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
    source: AnyGame | Callable[..., AnyGame],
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
    `leader_budget`, `follower_budget`, `p` and `p_recapture`, and a security game `guards`. `slack`
    goes to the solver. `solvers`, `executor`, `cancel` and `progress` are as in `run_experiment`.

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


def _belonging(
    instance: AnyGame, given: AnySolution | StrategyLike, fractions: bool
) -> AnySolution:
    """A strategy is played. A solution must be this market's, or its numbers would mislead."""
    if not isinstance(given, AnySolution):
        return evaluate(instance, given, fractions=fractions)
    if isinstance(given, GameSolution) and not isinstance(instance, Instance):
        return replayed(instance, given)
    if isinstance(given, GameSolution) or not isinstance(instance, Instance):
        raise SbagError("This solution is for another kind of game.")
    if given.market is None:
        return evaluate(instance, given.strategy, response=given.response, fractions=fractions)
    if given.market.fingerprint != instance.game_fingerprint:
        raise SbagError(
            f"This solution is for another market or other budgets: {quote(given.market.name)}, "
            f"with budgets {given.market.leader_budget} and {given.market.follower_budget}. "
            "To play its strategy here, pass solution.strategy."
        )
    if given.solver == "evaluate" and not isinstance(given.source, Instance):
        # A result file does not say whether its reply was forced.
        best = evaluate(instance, given.strategy, fractions=given.exact)
        return replace(given, is_forced=best.response != given.response)
    return given


@checked
def plot(
    instance: AnyGame,
    solution: AnySolution | StrategyLike | None = None,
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
    from sbag_core.views.plots import check_text_size, chosen_view, figure_of

    view = chosen_view(instance, view)
    check_text_size(text_size)
    if solution is not None:
        return figure_of(instance, _belonging(instance, solution, False), view, text_size)
    return figure_of(instance, None if view == "market" else solve(instance), view, text_size)


@checked
def report(
    instance: AnyGame,
    solution: AnySolution | StrategyLike | None = None,
    *,
    fractions: bool = False,
    full: bool = False,
) -> "Page":
    """A page on a solution or a strategy, by default the optimum: answer, pictures and working.

    It displays in a notebook, and `save` writes it as .html, .tex or .md. A large market's working
    is summarised, unless `full` is set.

    >>> report(load("example-4.2")).save("report.html")
    """
    from sbag_core.views.reports.report import is_small, make_report

    in_fractions = fractions or full or is_small(instance)
    if solution is None:
        solution = solve(instance, fractions=in_fractions)
    return make_report(instance, _belonging(instance, solution, in_fractions), fractions, full)


@checked
def payoff_tables(instance: AnyGame, *, fractions: bool = False) -> "PayoffTables":
    """The game as two data frames, `leader` and `follower`: a row a set, and a column a reply.

    >>> float(payoff_tables(load("example-4.2")).leader.loc["{u1}", "{u2}"])
    0.6
    """
    from sbag_core.views.frames import tables_of

    return tables_of(instance, fractions)


@checked
def verdict(
    instance: AnyGame,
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
    if not isinstance(instance, Instance):
        mine = evaluate(instance, strategy, response=response, fractions=True)
        return judge_game(instance, mine, solve(instance, fractions=True, time_limit=time_limit))
    played = evaluate(instance, strategy, response=response, fractions=True)
    optimum = solve(instance, fractions=True, time_limit=time_limit)
    return judge(instance, played, optimum, fractions=False)


@checked
def commitment(instance: AnyGame) -> "pd.DataFrame":
    """What commitment is worth: the equilibrium beside the best pure choice and Nash equilibria.

    A `value` that is out of reach is NaN, and `how` then says why.

    >>> float(commitment(load("example-4.2")).value["Best pure commitment"])
    0.6
    """
    from sbag_core.views.frames import commitment_frame

    if isinstance(instance, Instance):
        return commitment_frame(market_commitment(instance, solve(instance, fractions=True)))
    return commitment_frame(game_commitment(instance, solve(instance, fractions=True)))


@checked
def link(instance: AnyGame, app: str = "http://localhost:8501") -> str:
    """An address that holds the whole market, and opens it in the app that runs at `app`.

    >>> link(load("example-4.2"))[:27]
    'http://localhost:8501/?s=1.'
    """
    word = encode(instance, {})
    if word is None:
        raise Refusal(
            f"A game of {describe_game(instance)} does not fit in a link. Upload it as a file."
        )
    return f"{app.rstrip('/')}/?s={word}"


# ---- Methods that need a floor above their own class, and so are given to it here.


def _as_html(thing: AnyGame | AnySolution | Study) -> str:
    """What a notebook displays."""
    from sbag_core.views.reports.displays import display_html

    return display_html(thing)


def _to_frame(solution: AnySolution, part: str = "strategy") -> "pd.DataFrame":
    """Return a market's 'strategy', 'replies' or 'customers', a row each.

    A game's solution has 'strategy', 'responses', and in a security game 'coverage'.
    """
    from sbag_core.views.frames import solution_frame

    return solution_frame(solution, part)


def _save_study(study: Study, path: str | os.PathLike[str], paper: str | None = None) -> None:
    """Write the summary as `sbag experiment` does: as .csv, .tex or .md."""
    from sbag_core.views.study import exporter

    write_bytes(Path(path), exporter(Path(path))(study, paper or paper_for(study.graph)))


Instance._repr_html_ = Result._repr_html_ = Study._repr_html_ = _as_html
TableGame._repr_html_ = SecurityGame._repr_html_ = _as_html
Result.to_frame = _to_frame
Instance.replace = replaced
Study.save = _save_study
