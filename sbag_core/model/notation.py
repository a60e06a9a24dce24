"""A mix as text: the one writer, whose every form `grammar` reads back, and checks of weights.

typed       u1+u4: 1/3, u2: 2/3
prose       1/3 on {u1, u4} and 2/3 on {u2}
sentence    u1 + u4 (1/3) and u2 (2/3)
"""

import json
import re
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from typing import Any, Literal, NamedTuple, TypeAlias

from sbag_core.model.basics.errors import SbagError
from sbag_core.model.basics.numbers import (
    Number,
    decimal,
    parse_number,
    plain_weight,
    read_number,
    stored,
)
from sbag_core.model.basics.tolerances import WEIGHT_DRIFT, WEIGHT_NOISE
from sbag_core.model.basics.wording import joined, quote
from sbag_core.model.grammar import NOTHING, ODD_NAME, split_terms
from sbag_core.model.strategy import Choice, ExactMix, Names, Strategy, StrategyLike, label

MixForm: TypeAlias = Literal["typed", "prose", "sentence"]
WeightStyle: TypeAlias = Literal["fraction", "decimal", "percent"]
"""A weight such as 1/3, which no decimal is, stays a fraction unless it is to be short."""
_LONGEST_SHORT = 9
_SIMPLE_DENOMINATOR = 1000

_ROUNDED = re.compile(r"\d*(?:[.,](?P<decimals>\d+))?\s*(?P<percent>%)?")
_FLOAT_DIGITS = re.compile(r"[.,]\d{13}")


def write_weight(weight: Number, style: WeightStyle = "fraction", short: bool = False) -> str:
    """Return the weight exactly. If `short`, it may be rounded, and then starts with ≈.

    >>> write_weight(0.25, "percent"), write_weight(1 / 3), write_weight(0.6180339887, short=True)
    ('25%', '1/3', '≈0.618')
    """
    exact = Fraction(weight).limit_denominator(_SIMPLE_DENOMINATOR)
    if not isinstance(weight, float):
        exact = Fraction(weight)
    elif abs(exact - weight) > WEIGHT_NOISE:
        exact, style = Fraction(repr(float(weight))), "decimal" if style == "fraction" else style

    unit, sign = (100, "%") if style == "percent" else (1, "")
    text = plain_weight(exact * unit) + sign
    is_no_decimal = style != "fraction" and "/" in text
    if style == "fraction" or is_no_decimal:
        text = str(exact)
    if short and (is_no_decimal or len(text) > _LONGEST_SHORT):
        return f"≈{decimal(exact * unit, 3)}{sign}"
    return text


def _write_name(name: str, signs: str = r'[+:,;"{}\n]|^(∅|nothing|none)$') -> str:
    """Return the name, in quotes if it holds one of the `signs` or could be misread otherwise."""
    is_plain = not (re.search(signs, name) or ODD_NAME.search(name))
    return name if is_plain else json.dumps(name, ensure_ascii=False)


def write_set(names: Names, form: MixForm = "typed") -> str:
    """Return a set as it stands in a mix of that form."""
    written = list(map(_write_name, names))
    if form == "prose":
        return label(written)
    if form == "sentence":
        return " + ".join(written) or NOTHING
    return "+".join(written) or "{}"


def write_mix(
    strategy: Strategy,
    form: MixForm = "typed",
    style: WeightStyle = "fraction",
    short: bool = False,
) -> str:
    """Return the mix as text. Unless `short` rounds a weight, it reads back as exactly this mix.

    A key is a set of names, or a row's name.
    """
    terms = []
    for names, number in strategy.items():
        weight = write_weight(number, style, short)
        # A row's name stands alone, so it needs quotes more seldom than a medium's.
        choice = _write_name(names, "[:\n]") if isinstance(names, str) else write_set(names, form)
        if form == "typed":
            terms.append(f"{choice}: {weight}")
        elif form == "sentence":
            terms.append(f"{choice} ({weight})")
        else:
            terms.append(choice if number == 1 else f"{weight} on {choice}")
    return ", ".join(terms) if form == "typed" else joined(terms)


def read_terms(known: Sequence[str], strategy: StrategyLike) -> Iterable[tuple[Any, object]]:
    """Return each set or choice of a strategy with its weight, neither of them checked yet."""
    return split_terms(known, strategy) if isinstance(strategy, str) else strategy.items()


def parse_weight(value: object, where: str) -> Fraction:
    if str(value).startswith("≈"):
        raise SbagError(f"{where} is rounded, as ≈ says. Take the weights after 'To copy'.")
    weight = parse_number(value, where)
    if not 0 <= weight <= 10**9:
        raise SbagError(f"{where}: {quote(value)} is not a probability between 0 and 1.")
    return weight


class WrongSum(SbagError):
    """Weights that do not sum to 1. `rescaled` is the strategy's text with weights that do."""

    rescaled = ""


def check_sum(mix: ExactMix, written: list[object], names: Callable[[Choice], Names]) -> str | None:
    """Refuse weights that miss 1 by more than their rounding. Return a note if they miss it."""
    total = sum(mix.values(), Fraction(0))
    if abs(total - 1) <= WEIGHT_DRIFT:
        return None
    if abs(total - 1) < _rounding_of(written):
        return f"The weights sum to {stored(total)}, as rounded ones may. They were rescaled."
    error = WrongSum(f"The weights sum to {stored(total)}, not 1.")
    if total:
        error.rescaled = write_mix({names(c): w / total for c, w in mix.items()}, style="decimal")
    raise error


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


def has_float_weights(known: Sequence[str], strategy: StrategyLike) -> bool:
    """Return whether a weight is a float, or is typed with as many digits as a float prints."""
    weights = (weight for _, weight in read_terms(known, strategy))
    return any(isinstance(w, float) or _FLOAT_DIGITS.search(str(w)) for w in weights)


class Printed(NamedTuple):
    """A solution's weights as they are shown. Typed back, they give that solution."""

    weights: Strategy
    """By set of media, or by a row's or a target's name."""
    style: WeightStyle

    @property
    def text(self) -> str:
        """The typed form, with every digit."""
        return write_mix(self.weights, style=self.style)

    @property
    def short_style(self) -> WeightStyle:
        """The style for a sentence or a chart."""
        return "percent" if self.style == "decimal" else self.style

    @property
    def short(self) -> dict[Any, str]:
        """Each weight for a sentence or a chart, where a long one is rounded."""
        return {s: write_weight(w, self.short_style, short=True) for s, w in self.weights.items()}

    @property
    def note(self) -> str:
        """What must stand beside the `short` weights: nothing, unless one of them is rounded."""
        is_rounded = any(weight.startswith("≈") for weight in self.short.values())
        return f"To copy: {self.text}" if is_rounded else ""
