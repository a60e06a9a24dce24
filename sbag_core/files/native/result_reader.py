"""A result file, read back as the solution that it was written from."""

from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import Any, TypeAlias, cast, get_args

import numpy as np

from sbag_core.files import limits
from sbag_core.files.native.json_format import check_version, fields_of, list_in, parse, text_of
from sbag_core.files.storage.text import decode
from sbag_core.model.basics.errors import SbagError
from sbag_core.model.basics.frozen import FrozenDict
from sbag_core.model.basics.numbers import Number, parse_count, parse_number
from sbag_core.model.basics.wording import quote
from sbag_core.model.fates import Fate, Fates
from sbag_core.model.game import FOLLOWER, GameLabel
from sbag_core.model.solution import NO_CUSTOMERS, Firmness, Goal, Margin, Solution, TypeResponse
from sbag_core.model.strategy import Names, Strategy, choice_words

Read: TypeAlias = Callable[[object, str], Number]

_GOALS = get_args(Goal)[1:]
_NUMBERS = ("leader_value", "follower_value", "strategy")
_REQUIRED = ("format", "version", "solver", "status", "seconds", *_NUMBERS)
_MORE_NUMBERS = (
    "upper_bound",
    "slack",
    "worst_value",
    *(f"{goal}_bound" for goal in _GOALS),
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
    "sbag_version",
    "options",
    "week",
    "drawn",
    "temperature",
    "noisy_value",
)
_STATUSES = ("optimal", "feasible", "stopped")


def read_result(data: bytes) -> Solution:
    """Return the file's own claims. Nothing is recomputed, since it does not hold the game."""
    limits.check(len(data), limits.MOST_FILE_BYTES, "bytes")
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
    read: Read = _float
    if "fractions" in top:
        numbers, read = (
            fields_of(top["fractions"], "fractions", (*_NUMBERS, own[0]), _MORE_NUMBERS),
            _exact,
        )
    details, options = (_object(top, key) for key in ("details", "options"))
    goal = next((goal for goal in _GOALS if f"{goal}_bound" in head), "leader_value")
    holder = top if goal == "noisy_value" else numbers
    f, g = (read(numbers[key], key) for key in ("leader_value", "follower_value"))
    if "responses" in top:
        responses, key = _responses(numbers, read), "choice"
    else:
        responses, key = (TypeResponse(FOLLOWER, _texts(top, "response"), g, f),), "media"
    coverage = {
        name: read(odds, quote(name)) for name, odds in _object(numbers, "coverage").items()
    }
    return Solution(
        text_of(top["solver"], "solver"),
        top["status"],
        leader_value=f,
        follower_value=g,
        upper_bound=_optional(numbers, "upper_bound", read),
        strategy=FrozenDict(_strategy(numbers, key, read)),
        responses=responses,
        customers=_fates(numbers, read) if "customers" in numbers else NO_CUSTOMERS,
        coverage=FrozenDict(coverage) or None,
        firmness=_firmness(top, numbers, read, margin_is_known="margin" in head),
        temperature=_optional(top, "temperature", _float),
        noisy_value=_optional(top, "noisy_value", _float),
        goal=cast(Goal, goal),
        goal_bound=_optional(holder, f"{goal}_bound", read if holder is numbers else _float),
        details=FrozenDict({key: _float(value, quote(key)) for key, value in details.items()}),
        notes=_texts(top, "notes") if "notes" in top else (),
        options=FrozenDict(options),
        seconds=_float(top["seconds"], "seconds"),
        source=_label(top),
        exact_slack=_exact(numbers.get("slack", 0), "slack"),
        version=text_of(top["sbag_version"], "sbag_version") if "sbag_version" in top else None,
    )


def _object(fields: dict[str, Any], key: str) -> Mapping[str, Any]:
    found = fields.get(key, {})
    if not isinstance(found, Mapping):
        raise SbagError(f"{key} must be an object, not {quote(found)}.")
    return found


def _strategy(numbers: dict[str, Any], key: str, read: Read) -> Strategy:
    strategy: dict[str | Names, Number] = {}
    for number, item in enumerate(list_in(numbers, "strategy"), 1):
        term = fields_of(item, f"Choice {number}", (key, "probability"), ())
        is_row = key == "choice" and isinstance(term[key], str)
        if (choice := term[key] if is_row else _texts(term, key)) in strategy:
            raise SbagError(f"Choice {number}, {choice_words(choice)}, is listed twice.")
        strategy[choice] = read(term["probability"], f"Choice {number}'s probability")
    return strategy


def _responses(numbers: dict[str, Any], read: Read) -> tuple[TypeResponse, ...]:
    responses = []
    for number, item in enumerate(list_in(numbers, "responses"), 1):
        answer = fields_of(item, f"Response {number}", TypeResponse._fields, ())
        kind, reply = (text_of(answer[key], key) for key in TypeResponse._fields[:2])
        g, f = (read(answer[key], key) for key in TypeResponse._fields[2:])
        responses.append(TypeResponse(kind, reply, g, f))
    if not responses:
        raise SbagError("responses must list the reply of at least one type.")
    return tuple(responses)


def _optional(numbers: dict[str, Any], key: str, read: Read) -> Any:
    return read(numbers[key], key) if key in numbers else None


def _firmness(
    top: dict[str, Any],
    numbers: dict[str, Any],
    read: Read,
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


def _label(top: dict[str, Any]) -> GameLabel | None:
    key = "market" if "market" in top else "game"
    if key not in top:
        return None
    budgets = GameLabel._fields[1:3]
    required = ("fingerprint", *(budgets if key == "market" else ()))
    about = fields_of(top[key], key, required, ("name",))
    leader, follower = (parse_count(about.get(own, 0), f"The {key}'s {own}") for own in budgets)
    name = text_of(about.get("name", ""), f"The {key}'s name")
    return GameLabel(name, leader, follower, text_of(about["fingerprint"], "The fingerprint"))


def _exact(value: object, where: str) -> Fraction:
    number = parse_number(value, where)
    if abs(number) > 1e300:
        raise SbagError(f"{where}: {quote(value)} is too large.")
    return number


def _float(value: object, where: str) -> float:
    return value if type(value) is float and abs(value) <= 1e300 else float(_exact(value, where))


def _texts(fields: dict[str, Any], key: str) -> Names:
    return tuple(text_of(item, f"Each item of {key}") for item in list_in(fields, key))


def _fates(numbers: dict[str, Any], read: Read) -> Fates:
    names, rows, keys = [], [], Fate._fields[1:]
    for number, item in enumerate(list_in(numbers, "customers"), 1):
        fate = fields_of(item, f"Customer {number}", Fate._fields, ())
        names.append(text_of(fate["name"], f"Customer {number}'s name"))
        rows.append([read(fate[key], f"Customer {number}'s {key}") for key in keys])
    return Fates(tuple(names), np.array(rows).reshape(-1, len(keys)).T)
