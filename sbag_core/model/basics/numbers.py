"""Exact numbers: reading them, holding columns of them, and printing them."""

import math
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from sbag_core.model.basics.errors import SbagError
from sbag_core.model.basics.wording import quote

Floats: TypeAlias = NDArray[np.float64]
Ints: TypeAlias = NDArray[np.intp]
Flags: TypeAlias = NDArray[np.bool_]
Number: TypeAlias = float | Fraction

# The lengths are bounded because Fraction("1e999999999") would not return.
_DECIMAL = r"(?:\d{1,1000}(?:\.\d{0,400})?|\.\d{1,400})(?:[eE][+-]?\d{1,3})?"
_NUMBER = re.compile(rf"([+-]?{_DECIMAL})\s*(?:/\s*({_DECIMAL}))?\s*(%)?")
_SHORT_DECIMAL = re.compile(r"0\.[0-9]{1,15}")
_LONGEST_FRACTION = 21
_DASH = re.compile("[\\u2010-\\u2014\\u2212\\ufe63\\uff0d]")
_OTHER_MARK = {".": ",", ",": "."}
# For each decimal mark, digits in groups of three: 1,200,000 or 1 200 or 1'200.
_THOUSANDS = {
    mark: re.compile(
        rf"(?<![\d.,])[1-9]\d{{0,2}}([{other} '’\xa0\u2009\u202f])\d{{3}}(?:\1\d{{3}})*(?!\d)"
    )
    for mark, other in _OTHER_MARK.items()
}


@lru_cache(maxsize=4096)
def read_with_mark(text: str, mark: str) -> Fraction | None:
    """Return the number that the text is if `mark` is the decimal mark, or else None.

    >>> read_with_mark("1,200", "."), read_with_mark("1,200", ","), read_with_mark("1,2", ".")
    (Fraction(1200, 1), Fraction(6, 5), None)
    """
    text = _THOUSANDS[mark].sub(lambda digits: digits[0].replace(digits[1], ""), text.strip())
    match = _NUMBER.fullmatch(_DASH.sub("-", text).replace(",", "."))
    if not match or _OTHER_MARK[mark] in text or (match[2] and not Fraction(match[2])):
        return None
    return Fraction(match[1]) / Fraction(match[2] or 1) / (100 if match[3] else 1)


def read_number(value: object, mark: str | None = None, where: str = "") -> Fraction | None:
    """Return the exact value of 0.25, '0,25', '1/4', '25%' or '1 200'; None for anything else.

    Every number that a user writes is read here. A float means the decimal that it prints as, so
    0.599 is 599/1000. '1,200' has two readings: the decimal `mark` picks one, and without it an
    error shows both.
    """
    if isinstance(value, Fraction):
        return value
    if isinstance(value, bool) or not isinstance(value, str | int | float | Decimal | np.number):
        return None
    if not isinstance(value, str):
        return Fraction(value) if isinstance(value, int) else read_with_mark(str(value), ".")
    number = read_with_mark(value, mark or ".")
    if number is None:
        return read_with_mark(value, _OTHER_MARK[mark or "."])
    if not mark and "," in value and (other := read_with_mark(value, ",")) is not None:
        raise SbagError(
            f"{where}{': ' if where else ''}{quote(value)} could be {plain_weight(number)} or "
            f"{plain_weight(other)}. Write the one that you mean."
        )
    return number


def read_small_number(value: object) -> Fraction | None:
    """Return `read_number` of a value that cannot have thousands, as a probability cannot."""
    return read_number(value, "," if isinstance(value, str) and "," in value else ".")


def parse_number(value: object, where: str, mark: str | None = None) -> Fraction:
    number = read_number(value, mark, where)
    if number is None:
        raise SbagError(f"{where}: {quote(value)} is not a number. Write 0.25, 1/4 or 25%.")
    return number


def parse_probability(value: object, where: str) -> Fraction:
    number = read_small_number(value) or parse_number(value, where)
    if not 0 <= number <= 1:
        raise SbagError(f"{where}: {quote(value)} is not a probability between 0 and 1.")
    if number and number < 1e-100:
        raise SbagError(f"{where}: {quote(value)} is below 1e-100. Write 0 instead.")
    return number


def quick_probability(value: object, where: str) -> Number:
    """`parse_probability`, but a float where that is just as exact: it is far cheaper."""
    if type(value) is float and 1e-99 <= value <= 1:
        return value
    if isinstance(value, str) and _SHORT_DECIMAL.fullmatch(value):
        return float(value)
    return parse_probability(value, where)


def parse_size(value: object, where: str, mark: str | None = None) -> Fraction:
    number = parse_number(value, where, mark)
    if not 1e-100 <= number <= 1e100:
        raise SbagError(f"{where}: must be positive (1e-100 to 1e100), not {quote(value)}.")
    return number


def parse_count(value: object, where: str) -> int:
    # A whole number has no decimals, so a comma in it marks thousands.
    number = read_number(value, ".")
    if number is None or number.denominator != 1 or not 0 <= number <= 10**18:
        raise SbagError(f"{where}: must be a whole number, 0 or more, not {quote(value)}.")
    return int(number)


def stored(number: Fraction | int) -> int | float | str:
    """The plainest JSON value that reads back as exactly this number."""
    if number.denominator == 1 and abs(number.numerator) < 10**15:
        return int(number)
    nearest = float(number)
    return nearest if Fraction(repr(nearest)) == number else str(number)


def decimal(number: Number, digits: int = 6) -> str:
    """Return the number with `digits` significant digits, or with all of a longer whole part."""
    value = float(number) + 0.0
    if 10 ** (digits - 1) <= abs(value) < 1e15:
        return f"{value:.0f}"
    return f"{value:.{digits}g}"


def plain_weight(weight: Fraction) -> str:
    """Exactly this number: as a decimal if a short one is, and otherwise as a fraction."""
    if 10**12 % weight.denominator == 0:
        return f"{Decimal(weight.numerator) / weight.denominator:f}"
    digits = Decimal(repr(float(weight)))
    return f"{digits:f}" if Fraction(digits) == weight else str(weight)


def show(number: Number, digits: int = 6) -> str:
    """A Fraction as a fraction, unless it is too long to read; a float as a decimal."""
    if isinstance(number, int):
        return f"{number:,}"
    if not isinstance(number, Fraction):
        return decimal(number, digits)
    if number.denominator < 10**_LONGEST_FRACTION and len(str(number)) <= _LONGEST_FRACTION:
        return str(number)
    return "≈" + decimal(number, digits)


@lru_cache(maxsize=20_000)
def _as_printed(number: float) -> Fraction:
    return Fraction(repr(number))


@dataclass(frozen=True, eq=False)
class Column:
    """Exact numbers at the cost of floats. NaN marks a value that is not known yet."""

    floats: Floats
    odd: Mapping[int, Fraction] = field(default_factory=dict)
    """The few values, such as 1/3, that are not the decimal that their float prints as."""

    def __post_init__(self) -> None:
        self.floats.setflags(write=False)

    @classmethod
    def of(cls, numbers: Iterable[Number | None]) -> "Column":
        """Return a column of these numbers. A float stands for the decimal that it prints as."""
        listed = list(numbers)
        odd = {
            index: number
            for index, number in enumerate(listed)
            if isinstance(number, Fraction) and isinstance(stored(number), str)
        }
        return cls(np.array([math.nan if n is None else float(n) for n in listed]), odd)

    @classmethod
    def unknown(cls, length: int) -> "Column":
        return cls(np.full(length, math.nan))

    def __getitem__(self, index: int) -> Fraction:
        return self.odd.get(index) or _as_printed(float(self.floats[index]))

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Column)
            and np.array_equal(self.floats, other.floats)
            and self.odd == other.odd
        )

    def take(self, rows: Ints) -> "Column":
        places = np.flatnonzero(np.isin(rows, list(self.odd))).tolist() if self.odd else []
        return Column(self.floats[rows], {place: self.odd[int(rows[place])] for place in places})

    def codes(self) -> Ints:
        """Return a whole number for each value, equal only where the values are exactly equal."""
        codes = np.unique(self.floats, return_inverse=True)[1]
        odd_codes: dict[Fraction, int] = {}
        for index, number in self.odd.items():
            codes[index] = odd_codes.setdefault(number, -1 - len(odd_codes))
        return codes

    def filled(self, other: "Column") -> "Column":
        """This column, with its unknown values taken from `other`."""
        gaps = np.isnan(self.floats)
        odd = {index: number for index, number in other.odd.items() if gaps[index]}
        return Column(np.where(gaps, other.floats, self.floats), {**self.odd, **odd})

    def as_stored(self) -> list[int | float | str]:
        values: list[int | float | str] = [
            int(value) if value.is_integer() else value for value in self.floats.tolist()
        ]
        for index, number in self.odd.items():
            values[index] = str(number)
        return values
