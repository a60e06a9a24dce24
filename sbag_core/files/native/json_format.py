"""The instance file: the one format that holds everything."""

import json
from collections import Counter
from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Any

from sbag_core.files import limits
from sbag_core.model.basics.errors import Refusal, SbagError
from sbag_core.model.basics.numbers import (
    parse_count,
    parse_size,
    quick_probability,
    read_number,
    stored,
)
from sbag_core.model.basics.wording import quote, suggest
from sbag_core.model.market.instance import Customer, EdgeTable, Instance, Medium

FORMAT = "sbag-instance"
VERSION = 1
_REQUIRED = ("format", "version", "leader_budget", "follower_budget", "media", "customers", "edges")
_TEXTS = ("name", "description", "published_strategy")
_CAPS = ("leader_caps", "follower_caps")
SETTINGS = (*_TEXTS, "leader_budget", "follower_budget", *_CAPS)
_CHANCES = ("p", "p_recapture")
_EDGE = ("medium", "customer", *_CHANCES)


def parse(text: str) -> Any:
    """Return JSON with decimals kept exact and repeated keys refused."""

    def unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        result = dict(pairs)
        if len(result) < len(pairs):
            uses = Counter(key for key, _ in pairs)
            repeated = next(key for key in uses if uses[key] > 1)
            raise SbagError(f"The key {quote(repeated)} appears twice in one object.")
        return result

    def number(digits: str) -> float | Decimal:
        value = float(digits)
        return value if repr(value) == digits else Decimal(digits)

    try:
        return json.loads(text, parse_float=number, object_pairs_hook=unique)
    except json.JSONDecodeError as error:
        near = text[max(error.pos - 20, 0) : error.pos + 20]
        raise SbagError(
            f"Line {error.lineno}, column {error.colno}: not valid JSON near {quote(near)}. "
            f"{error.msg}."
        ) from None
    except RecursionError:
        raise Refusal("The JSON is nested far deeper than any instance file.") from None
    except SbagError:
        raise
    except (ValueError, ArithmeticError):
        raise SbagError("The JSON holds a number with too many digits.") from None


def from_dict(document: Mapping[str, Any]) -> Instance:
    """Return the instance that an instance file's content describes.

    >>> document = to_dict(load("example-4.2")) | {"leader_budget": 2}
    >>> from_dict(document).leader_budget
    2
    """
    check_format(plain_keys(document))
    top = fields_of(document, "The file", _REQUIRED, _TEXTS + _CAPS)
    media = tuple(_medium(item, n) for n, item in enumerate(list_in(top, "media"), 1))
    customers = tuple(_customer(item, n) for n, item in enumerate(list_in(top, "customers"), 1))
    settings: dict[str, Any] = {key: text_of(top[key], key) for key in _TEXTS if key in top}
    for key in _CAPS:
        settings[key] = top.get(key, {})
        if not isinstance(settings[key], Mapping):
            raise SbagError(f'{key} must look like {{"audio": 1}}, not {quote(top[key])}.')
    table = _edges(list_in(top, "edges"), media, customers)
    return Instance(
        media, customers, table, top["leader_budget"], top["follower_budget"], **settings
    )


def plain_keys(document: object) -> dict[str, Any]:
    """Return an object's fields by their keys in lower case, and nothing for any other value."""
    items = document.items() if isinstance(document, Mapping) else ()
    return {str(key).strip().lower(): value for key, value in items}


def check_format(top: dict[str, Any]) -> None:
    if top.get("format") == "sbag-result":
        raise SbagError(
            "This is a result file. It holds a strategy, but not the market. Load the market, "
            "then open the result on Check by hand, or with 'sbag evaluate --result'."
        )
    if str(top.get("format", FORMAT)).strip().lower() != FORMAT:
        raise SbagError(f"format must be {quote(FORMAT)}, not {quote(top['format'])}.")
    check_version(top)


def check_version(top: dict[str, Any]) -> None:
    version = parse_count(top.get("version", VERSION), "version")
    if version != VERSION:
        advice = "Update SBAG to open it." if version > VERSION else "Versions start at 1."
        raise SbagError(f"The file has version {version}; this SBAG reads {VERSION}. {advice}")


def fields_of(
    item: object, where: str, required: Sequence[str], optional: Sequence[str]
) -> dict[str, Any]:
    if not isinstance(item, Mapping):
        raise SbagError(f"{where} must be an object with {', '.join(required)}, not {quote(item)}.")
    known, fields = (*required, *optional), {}
    for key, value in item.items():
        name = str(key).strip().lower()
        if name not in known:
            raise SbagError(f"{where} has an unknown key {quote(key)}.{suggest(name, known)}")
        if name in fields:
            raise SbagError(f"{where} has the key {quote(name)} twice.")
        if value is not None:
            fields[name] = value
    for name in required:
        if name not in fields:
            raise SbagError(f"{where} lacks the field {quote(name)}.")
    return fields


def list_in(top: dict[str, Any], key: str) -> Sequence[Any]:
    items = top[key]
    if not isinstance(items, list | tuple):
        raise SbagError(f"{key} must be a list, not {quote(items)}.")
    limits.check(len(items), limits.MOST_FILE_ROWS, key)
    return items


def text_of(value: object, where: str) -> str:
    if not isinstance(value, str):
        raise SbagError(f"{where} must be text in quotes, not {quote(value)}.")
    return value


def read_position(value: object, where: str) -> tuple[float, float] | None:
    if value is None:
        return None
    pair = [value.get("x"), value.get("y")] if isinstance(value, Mapping) else value
    numbers = [read_number(part) for part in pair] if isinstance(pair, list | tuple) else []
    usable = [float(number) for number in numbers if number is not None and abs(number) < 1e300]
    if not len(numbers) == len(usable) == 2:
        raise SbagError(f"{where}: a position is two numbers, [x, y], not {quote(value)}.")
    return usable[0], usable[1]


def _node(item: object, where: str, extra: str) -> tuple[str, Any, tuple[float, float] | None]:
    if not isinstance(item, Mapping):
        return text_of(item, where), None, None
    fields = fields_of(item, where, ("name",), (extra, "position", "x", "y"))
    place = fields.get("position", fields if "x" in fields or "y" in fields else None)
    name = text_of(fields["name"], f"{where}'s name")
    return name, fields.get(extra), read_position(place, where)


def _medium(item: object, number: int) -> Medium:
    name, category, position = _node(item, f"Medium {number}", "category")
    where = f"The category of {quote(name)}"
    return Medium(name, None if category is None else text_of(category, where) or None, position)


def _customer(item: object, number: int) -> Customer:
    name, size, position = _node(item, f"Customer {number}", "size")
    size = 1 if size is None else parse_size(size, f"The size of {quote(name)}")
    return Customer(name, size, position)


def _edges(
    items: Sequence[Any], media: Sequence[Medium], customers: Sequence[Customer]
) -> EdgeTable:
    places = {
        "medium": {node.name: place for place, node in enumerate(media)},
        "customer": {node.name: place for place, node in enumerate(customers)},
    }
    seen: dict[tuple[int, ...], int] = {}
    rows = []
    for number, item in enumerate(items, 1):
        edge = fields_of(item, f"Edge {number}", _EDGE, ())
        for side, known in places.items():
            if text_of(edge[side], f"Edge {number}'s {side}") not in known:
                hint = suggest(edge[side], known)
                raise SbagError(
                    f"Edge {number} names an unknown {side}, {quote(edge[side])}.{hint}"
                )
        pair = places["medium"][edge["medium"]], places["customer"][edge["customer"]]
        where = f"Edge {number} ({quote(edge['medium'])} to {quote(edge['customer'])})"
        if seen.setdefault(pair, number) != number:
            raise SbagError(f"{where} repeats edge {seen[pair]}.")
        p, recapture = (quick_probability(edge[key], f"{where}, {key}") for key in _CHANCES)
        rows.append((*pair, p, recapture))
    return EdgeTable.of(rows)


def edge_rows(instance: Instance) -> list[tuple[str, str, int | float | str, int | float | str]]:
    """Return each edge as it is stored: medium, customer, p, p_recapture."""
    table = instance.table
    media = map(instance.media_names.__getitem__, table.medium.tolist())
    customers = map(instance.customer_names.__getitem__, table.customer.tolist())
    chances = table.p.as_stored(), table.p_recapture.as_stored()
    return list(zip(media, customers, *chances, strict=True))


def to_dict(instance: Instance) -> dict[str, Any]:
    """Return the content of the instance's file.

    >>> to_dict(load("example-4.2"))["media"]
    ['u1', 'u2', 'u3']
    """

    def node(name: str, position: tuple[float, float] | None, **more: object) -> object:
        fields = {**more, "position": position and list(position)}
        fields = {key: value for key, value in fields.items() if value}
        return {"name": name, **fields} if fields else name

    return {
        "format": FORMAT,
        "version": VERSION,
        **{key: getattr(instance, key) for key in _TEXTS if getattr(instance, key)},
        "leader_budget": instance.leader_budget,
        "follower_budget": instance.follower_budget,
        **{key: dict(getattr(instance, key)) for key in _CAPS if getattr(instance, key)},
        "media": [node(m.name, m.position, category=m.category) for m in instance.media],
        "customers": [
            node(c.name, c.position, size=None if c.size == 1 else stored(c.size))
            for c in instance.customers
        ],
        "edges": [dict(zip(_EDGE, row, strict=True)) for row in edge_rows(instance)],
    }


def flatten(instance: Instance) -> dict[str, object]:
    """Return the instance's settings as flat text, for formats that have no nesting."""
    values = {key: getattr(instance, key) for key in SETTINGS}
    return {"format": FORMAT, "version": VERSION} | {
        key: json.dumps(value) if isinstance(value, Mapping) else value
        for key, value in values.items()
        if value or isinstance(value, int)
    }


def unflatten(values: Mapping[str, object]) -> dict[str, Any]:
    if values.get("format") == FORMAT:
        check_format(dict(values))
    settings: dict[str, Any] = {
        k: str(values[k]) for k in SETTINGS if values.get(k) not in (None, "")
    }
    for key in settings.keys() & {"leader_caps", "follower_caps"}:
        settings[key] = parse(settings[key])
        if not isinstance(settings[key], dict):
            raise SbagError(f'{key} must look like {{"audio": 1}}, not {quote(values[key])}.')
    return settings


def dumps(document: Mapping[str, Any]) -> str:
    """Return the document as JSON with one node, edge or set a line, which is easy to edit."""
    encode = json.JSONEncoder(ensure_ascii=False).encode

    def block(value: object) -> str:
        if isinstance(value, list) and any(isinstance(item, dict) for item in value):
            return "[\n    " + ",\n    ".join(map(encode, value)) + "\n  ]"
        return encode(value)

    return "{\n" + ",\n".join(f"  {encode(k)}: {block(v)}" for k, v in document.items()) + "\n}\n"


def write(instance: Instance) -> bytes:
    return dumps(to_dict(instance)).encode()
