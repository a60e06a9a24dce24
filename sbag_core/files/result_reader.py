"""A result file, read back as the solution that it was written from."""

from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import Any

import numpy as np

from sbag_core.files import limits
from sbag_core.files.json_format import check_version, fields_of, list_in, parse, text_of
from sbag_core.files.text import decode
from sbag_core.model.basics.errors import SbagError
from sbag_core.model.basics.frozen import FrozenDict
from sbag_core.model.basics.numbers import Number, parse_count, parse_number
from sbag_core.model.basics.wording import quote
from sbag_core.model.game_solution import AnySolution, GameSolution, TypeResponse
from sbag_core.model.solution import Fate, Fates, Firmness, Margin, MarketLabel, Solution
from sbag_core.model.strategy import Names, label

_NUMBERS = ("leader_value", "follower_value", "strategy")
_REQUIRED = ("format", "version", "solver", "status", "seconds", *_NUMBERS)
_MORE_NUMBERS = (
    "upper_bound",
    "slack",
    "worst_value",
    "worst_value_bound",
    "margin",
    "margin_value",
    "coverage",
)
_OPTIONAL = (
    *_MORE_NUMBERS,
    "market",
    "game",
    "worst_response",
    "margin_response",
    "details",
    "notes",
    "fractions",
)
_STATUSES = ("optimal", "feasible", "stopped")


def read_any_result(data: bytes) -> AnySolution:
    """The file's own claims: nothing is recomputed, since it does not hold the market."""
    limits.check(len(data), limits.MOST_BYTES, "bytes")
    document = parse(decode(data, []))
    keys = document.items() if isinstance(document, Mapping) else ()
    head = {key.strip().lower(): value for key, value in keys}
    if str(head.get("format")).strip().lower() != "sbag-result":
        raise SbagError("This is not a result file, as 'sbag solve --json' and Explore write them.")
    check_version(head)
    own = ["responses"] if "responses" in head else ["customers", "response"]
    numbers = top = fields_of(document, "The file", (*_REQUIRED, *own), _OPTIONAL)
    if top["status"] not in _STATUSES:
        raise SbagError(f"status must be {' or '.join(_STATUSES)}, not {quote(top['status'])}.")
    read: Callable[[object, str], Number] = _float
    if "fractions" in top:
        numbers, read = (
            fields_of(top["fractions"], "fractions", (*_NUMBERS, own[0]), _MORE_NUMBERS),
            _exact,
        )
    details = top.get("details", {})
    if not isinstance(details, Mapping):
        raise SbagError(f"details must be an object, not {quote(details)}.")
    figures: dict[str, Any] = {
        "solver": text_of(top["solver"], "solver"),
        "status": top["status"],
        "leader_value": read(numbers["leader_value"], "leader_value"),
        "follower_value": read(numbers["follower_value"], "follower_value"),
        "upper_bound": _optional(numbers, "upper_bound", read),
        "seconds": _float(top["seconds"], "seconds"),
        "details": FrozenDict({key: _float(value, quote(key)) for key, value in details.items()}),
        "notes": _texts(top, "notes") if "notes" in top else (),
        "firmness": _firmness(top, numbers, read, margin_is_known="margin" in head),
        "worst_value_bound": _optional(numbers, "worst_value_bound", read),
    }
    if "responses" in top:
        return _game_solution(figures, numbers, read)
    return Solution(
        **figures,
        strategy=FrozenDict(_strategy(numbers, read)),
        response=_texts(top, "response"),
        customers=_fates(numbers, read),
        source=_market(top["market"]) if "market" in top else None,
    )


def read_result(data: bytes) -> Solution:
    """Return a market's result."""
    result = read_any_result(data)
    if not isinstance(result, Solution):
        raise SbagError("This is the result of a table game or a security game, not of a market.")
    return result


def read_game_result(data: bytes) -> GameSolution:
    result = read_any_result(data)
    if not isinstance(result, GameSolution):
        raise SbagError("This is the result of a market, not of a table game or a security game.")
    return result


def _game_solution(
    figures: dict[str, Any], numbers: dict[str, Any], read: Callable[[object, str], Number]
) -> GameSolution:
    strategy, responses = {}, []
    for number, item in enumerate(list_in(numbers, "strategy"), 1):
        term = fields_of(item, f"Choice {number}", ("choice", "probability"), ())
        choice = term["choice"] if isinstance(term["choice"], str) else _texts(term, "choice")
        strategy[choice] = read(term["probability"], f"Choice {number}'s probability")
    for number, item in enumerate(list_in(numbers, "responses"), 1):
        answer = fields_of(item, f"Response {number}", TypeResponse._fields, ())
        kind, reply = (text_of(answer[key], key) for key in TypeResponse._fields[:2])
        g, f = (read(answer[key], key) for key in TypeResponse._fields[2:])
        responses.append(TypeResponse(kind, reply, g, f))
    coverage = numbers.get("coverage")
    if coverage is not None:
        if not isinstance(coverage, Mapping):
            raise SbagError(f"coverage must be an object, not {quote(coverage)}.")
        coverage = FrozenDict({name: read(share, quote(name)) for name, share in coverage.items()})
    return GameSolution(
        **figures, strategy=FrozenDict(strategy), responses=tuple(responses), coverage=coverage
    )


def _optional(
    numbers: dict[str, Any], key: str, read: Callable[[object, str], Number]
) -> Number | None:
    return read(numbers[key], key) if key in numbers else None


def _firmness(
    top: dict[str, Any],
    numbers: dict[str, Any],
    read: Callable[[object, str], Number],
    margin_is_known: bool,
) -> Firmness | None:
    """A margin of null says that no reply hurts the leader; a missing one, that it is unknown."""
    if not {"slack", "worst_value", "margin"} & numbers.keys():
        return None
    margin = None
    if "margin" in numbers:
        response = _texts(top, "margin_response") if "margin_response" in top else None
        value = _optional(numbers, "margin_value", read)
        margin = Margin(read(numbers["margin"], "margin"), response, value)
    return Firmness(
        read(numbers.get("slack", 0), "slack"),
        _optional(numbers, "worst_value", read),
        _texts(top, "worst_response") if "worst_response" in top else None,
        margin,
        margin_is_known or margin is not None,
    )


def _market(item: object) -> MarketLabel:
    market = fields_of(item, "market", MarketLabel._fields[1:], ("name",))
    return MarketLabel(
        text_of(market.get("name", ""), "The market's name"),
        parse_count(market["leader_budget"], "The market's leader_budget"),
        parse_count(market["follower_budget"], "The market's follower_budget"),
        text_of(market["fingerprint"], "The market's fingerprint"),
    )


def _exact(value: object, where: str) -> Fraction:
    number = parse_number(value, where)
    if abs(number) > 1e300:
        raise SbagError(f"{where}: {quote(value)} is too large.")
    return number


def _float(value: object, where: str) -> float:
    return value if type(value) is float and abs(value) <= 1e300 else float(_exact(value, where))


def _texts(fields: dict[str, Any], key: str) -> Names:
    return tuple(text_of(item, f"Each item of {key}") for item in list_in(fields, key))


def _strategy(
    numbers: dict[str, Any], read: Callable[[object, str], Number]
) -> dict[Names, Number]:
    strategy: dict[Names, Number] = {}
    for number, item in enumerate(list_in(numbers, "strategy"), 1):
        term = fields_of(item, f"Set {number}", ("media", "probability"), ())
        if (names := _texts(term, "media")) in strategy:
            raise SbagError(f"Set {number}, {label(names)}, is listed twice.")
        strategy[names] = read(term["probability"], f"Set {number}'s probability")
    return strategy


def _fates(numbers: dict[str, Any], read: Callable[[object, str], Number]) -> Fates:
    names, rows, keys = [], [], Fate._fields[1:]
    for number, item in enumerate(list_in(numbers, "customers"), 1):
        fate = fields_of(item, f"Customer {number}", Fate._fields, ())
        names.append(text_of(fate["name"], f"Customer {number}'s name"))
        rows.append([read(fate[key], f"Customer {number}'s {key}") for key in keys])
    return Fates(tuple(names), np.array(rows).reshape(-1, len(keys)).T)
