"""Mixed strategies by name: the typed form, and the check against a market."""

import json
import re
from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from typing import Any, TypeAlias

from sbag_core.model.constraint import MediaSet
from sbag_core.model.errors import SbagError
from sbag_core.model.instance import Instance
from sbag_core.model.numbers import Number, decimal, parse_number, plain_weight, read_number, stored
from sbag_core.model.payoffs import constraints_of
from sbag_core.model.tolerances import WEIGHT_DRIFT
from sbag_core.model.wording import counted, quote, suggest

Names: TypeAlias = tuple[str, ...]
Strategy: TypeAlias = Mapping[Names, Number]
StrategyLike: TypeAlias = str | Mapping[Any, Any]
ExactMix: TypeAlias = dict[MediaSet, Fraction]

_NOTHING = ("{}", "∅", "nothing", "none")
_QUOTED = r'"(?:[^"\\]|\\.)*"'
_ROUNDED = re.compile(r"\d*(?:[.,](?P<decimals>\d+))?\s*(?P<percent>%)?")
_WEIGHT_THEN_SET = re.compile(
    r"(?:by |and )?(?P<weight>[\d./%]+)(?: \([\d.e-]+\))?(?: on)?\s+(?P<set>\{[^{}]*\})\s*[,;]?\s*"
)
"""As the board and the proof print a mix, "1/3 on {a, b}, 2/3 on {c}", and as `solve` lists it."""
_SET_THEN_WEIGHT = re.compile(r"(?P<set>[^():]+?) \((?P<weight>[\d./%]+)\)(?:, | and |\.?$)")
"""As a sentence has it: "a + b (1/3) and c (2/3)"."""
_LONGEST_PRINTED = 5_000
_WEIGHT = re.compile(r"\s*(0,\d+(?=\s*(?:[,;\n]|$))|[^,;\n]*)\s*[,;\n]?\s*")


def label(names: Iterable[str]) -> str:
    """A set of media as the paper writes it."""
    return "{" + ", ".join(names) + "}"


def write_set(names: Names) -> str:
    def plain(name: str) -> bool:
        return name == name.strip() and name not in _NOTHING and not re.search(r'[+:,;"{}\n]', name)

    quoted = (name if plain(name) else json.dumps(name, ensure_ascii=False) for name in names)
    return "+".join(quoted) or "{}"


def write_strategy(strategy: Strategy) -> str:
    """The typed form, which `read_weights` reads back."""
    return ", ".join(
        f"{write_set(names)}: {weight if isinstance(weight, Fraction) else decimal(weight, 12)}"
        for names, weight in strategy.items()
    )


def write_plainly(strategy: Mapping[Names, Fraction]) -> str:
    """The typed form again, with each weight as a decimal if a short one is exactly that."""
    return ", ".join(f"{write_set(names)}: {plain_weight(w)}" for names, w in strategy.items())


def in_words(strategy: Strategy, write: Callable[[Any], str]) -> str:
    """Such as '1/3 on {a, b}, 2/3 on {c}'. `write` turns a weight into text."""
    return ", ".join(f"{write(weight)} on {label(names)}" for names, weight in strategy.items())


def _read_set(instance: Instance, text: str, place: int) -> tuple[list[str], int]:
    """The names that start at `place`, and where they end. Known names need no quotes."""
    if empty := re.compile(r"\s*\{\}(?=\s*(:|$))").match(text, place):
        return [], empty.end()
    known = sorted(instance.media_names, key=len, reverse=True)
    braced = re.compile(r"\s*\{").match(text, place)
    opens = bool(braced and not any(text.startswith(name, braced.end() - 1) for name in known))
    ends = re.compile(r"\s*(?:[+,}]|$)" if opens else r"\s*(?:[+:\n]|$)")
    place = braced.end() if braced and opens else place
    names: list[str] = []
    while True:
        place += len(text[place:]) - len(text[place:].lstrip())
        if quoted := re.compile(_QUOTED).match(text, place):
            try:
                name, place = json.loads(quoted[0], strict=False), quoted.end()
            except ValueError:
                raise SbagError(f"The quoted name {quote(quoted[0])} has a stray \\.") from None
        else:
            fits = (
                n for n in known if text.startswith(n, place) and ends.match(text, place + len(n))
            )
            stop = ends.search(text, place)
            name = next(fits, text[place : stop.start() if stop else None])
            place += len(name)
        if name in known or (name and name.casefold() not in _NOTHING):
            names.append(name)
        joint = re.compile(r"\s*[+,]" if opens else r"\s*\+").match(text, place)
        if not joint:
            closing = re.compile(r"\s*\}?" if opens else "").match(text, place)
            return names, closing.end() if closing else place
        place = joint.end()


def _in_typed_form(instance: Instance, text: str) -> str:
    """A mix in any form that SBAG prints. Other text stays as it is."""
    could_be_names = any(re.search(r"[({]", name) for name in instance.media_names)
    if could_be_names or len(text) > _LONGEST_PRINTED:
        return text
    for form in (_WEIGHT_THEN_SET, _SET_THEN_WEIGHT):
        if text and not form.sub("", text):
            return form.sub(r"\g<set>: \g<weight>; ", text).strip()
    return text


def _read_terms(instance: Instance, text: str) -> list[tuple[Iterable[str], object]]:
    terms: list[tuple[Iterable[str], object]] = []
    text, place = _in_typed_form(instance, text.strip()), 0
    while place < len(text):
        names, place = _read_set(instance, text, place)
        colon = re.compile(r"\s*:").match(text, place)
        weight = colon and _WEIGHT.match(text, colon.end())
        if not weight:
            if terms or text[place:].strip():
                raise SbagError(f"The set {label(names)} has no weight. Write it as 'a+b: 1/3'.")
            return [(names, 1)]
        terms.append((names, weight[1].strip()))
        place = weight.end()
    return terms


def _indices(instance: Instance, names: Iterable[str], player: str) -> MediaSet:
    listed = [names] if isinstance(names, str) else list(names)
    for name in listed:
        if name not in instance.media_names:
            hint = suggest(str(name), instance.media_names)
            raise SbagError(f"There is no medium called {quote(name)}.{hint}")
    chosen = tuple(sorted({instance.media_names.index(name) for name in listed}))
    if len(chosen) < len(listed):
        raise SbagError(f"The set {label(listed)} names a medium twice.")
    rule = getattr(constraints_of(instance), player)
    if len(chosen) > rule.budget:
        raise SbagError(
            f"The set {label(listed)} has {counted(len(chosen), 'medium', 'media')}, "
            f"but the {player}'s budget is {rule.budget}."
        )
    for category, cap in getattr(instance, f"{player}_caps").items():
        if sum(instance.media[medium].category == category for medium in chosen) > cap:
            raise SbagError(
                f"The set {label(listed)} breaks the {player}'s cap of {cap} on {quote(category)}."
            )
    return chosen


def read_reply(instance: Instance, reply: str | Iterable[str]) -> MediaSet:
    if not isinstance(reply, str):
        return _indices(instance, reply, "follower")
    names, end = _read_set(instance, reply, 0)
    if reply[end:].strip():
        raise SbagError(f"A reply is one set, such as 'a+b', without {quote(reply[end:])}.")
    return _indices(instance, names, "follower")


def _terms(instance: Instance, strategy: StrategyLike) -> Iterable[tuple[Any, object]]:
    return _read_terms(instance, strategy) if isinstance(strategy, str) else strategy.items()


def read_weights(instance: Instance, strategy: StrategyLike) -> ExactMix:
    """Allowed sets with their exact weights, which need not sum to 1 yet."""
    mix: ExactMix = {}
    for names, value in _terms(instance, strategy):
        chosen = _indices(instance, names, "leader")
        where = f"The weight of {label(names_of(instance, chosen))}"
        weight = parse_number(value, where)
        if not 0 <= weight <= 10**9:
            raise SbagError(f"{where}: {quote(value)} is not a probability between 0 and 1.")
        if weight:
            mix[chosen] = mix.get(chosen, 0) + weight
    if not mix:
        raise SbagError("The strategy gives no set a weight. Write it as 'a+b: 1/3, c: 2/3'.")
    return mix


def rescaled(mix: ExactMix) -> ExactMix:
    total = sum(mix.values())
    return {chosen: weight / total for chosen, weight in mix.items()}


def read_typed(instance: Instance, strategy: StrategyLike) -> tuple[ExactMix, str | None]:
    """A checked strategy, and a note if its weights were rounded ones and had to be rescaled."""
    mix = read_weights(instance, strategy)
    total = Fraction(sum(mix.values()))
    if abs(total - 1) <= WEIGHT_DRIFT:
        return rescaled(mix), None
    if abs(total - 1) >= _rounding_of([value for _, value in _terms(instance, strategy)]):
        raise SbagError(f"The weights sum to {stored(total)}, not 1.")
    return (
        rescaled(mix),
        f"The weights sum to {stored(total)}, as rounded ones may. They were rescaled.",
    )


def read_strategy(instance: Instance, strategy: StrategyLike) -> ExactMix:
    return read_typed(instance, strategy)[0]


def _rounding_of(weights: list[object]) -> Fraction:
    """How far rounding can have moved the sum: half a unit in each decimal's last place."""
    places = []
    for weight in weights:
        written = _ROUNDED.fullmatch(str(weight).strip())
        if written and read_number(weight) not in (0, 1):
            places.append(len(written["decimals"] or "") + (2 if written["percent"] else 0))
    # Beside 0.47, a 0.5 means 0.50.
    fewest = min(max(places, default=0), 2)
    return sum(
        (Fraction(1, 2 * 10 ** max(count, fewest)) for count in places if count), Fraction(0)
    )


def names_of(instance: Instance, chosen: MediaSet) -> Names:
    return tuple(instance.media_names[medium] for medium in chosen)


def by_name(instance: Instance, mix: ExactMix) -> dict[Names, Fraction]:
    """In the mix's own order."""
    return {names_of(instance, chosen): weight for chosen, weight in mix.items()}


def named(instance: Instance, mix: Mapping[MediaSet, Number]) -> dict[Names, Number]:
    """By name, likeliest set first."""
    order = sorted(mix, key=lambda chosen: (-round(float(mix[chosen]), 9), len(chosen), chosen))
    return {names_of(instance, chosen): mix[chosen] for chosen in order}


def medium_odds(instance: Instance, strategy: Strategy) -> dict[str, Number]:
    """How likely each medium is to be chosen."""
    odds: dict[str, Number] = dict.fromkeys(instance.media_names, 0)
    for names, weight in strategy.items():
        for name in names:
            odds[name] += weight
    return odds
