"""Checks the kind of each argument of a public function, so that a slip gets a plain message.

Numbers and options are left to the functions, which read them in several spellings.
"""

import functools
import inspect
import os
from collections.abc import Callable, Collection, Iterable, Mapping
from typing import Any, NamedTuple, ParamSpec, TypeVar

from sbag_core.model.errors import SbagError
from sbag_core.model.instance import Instance
from sbag_core.model.solution import Solution
from sbag_core.model.wording import quote

Parameters = ParamSpec("Parameters")
Result = TypeVar("Result")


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
NETWORK = Kind("a networkx graph", lambda value: hasattr(value, "is_directed"))
_PATH = Kind("a file's path", _is_path)
_NAME = Kind("a name", lambda value: isinstance(value, str))
_FUNCTION = Kind("a function", callable)
_SWITCH = Kind("True or False", _is_single)
_BY_NAME = {
    "instance": MARKET,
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


def checked(function: Callable[Parameters, Result], **kinds: Kind) -> Callable[Parameters, Result]:
    """`kinds` is for parameters whose name does not settle what they are."""
    parameters, kinds = inspect.signature(function).parameters, _BY_NAME | kinds

    @functools.wraps(function)
    def checking(*arguments: Parameters.args, **keywords: Parameters.kwargs) -> Result:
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
    return checking
