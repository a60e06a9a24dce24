"""How the numbers in a sum are written: as fractions or as decimals."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from sbag_core.model.basics.numbers import decimal, show
from sbag_core.model.notation import WeightStyle
from sbag_core.views.documents import maths
from sbag_core.views.documents.blocks import Sum
from sbag_core.views.documents.maths import Edge, Token


class Given(NamedTuple):
    """A number that knows which edges it comes from, so that a picture can light them."""

    value: Fraction
    edges: tuple[Edge, ...] = ()


Operand: TypeAlias = Given | Fraction | int


@dataclass(frozen=True)
class NumberStyle:
    """Writes exact numbers as fractions or as decimals, and marks any that is rounded."""

    fractions: bool

    @property
    def weights(self) -> WeightStyle:
        """The same choice, for `write_mix`."""
        return "fraction" if self.fractions else "decimal"

    def __call__(self, number: Fraction | int) -> str:
        """Return the number as text, with a leading ≈ if it is rounded."""
        number = Fraction(number)
        if self.fractions and not (text := show(number)).startswith("≈"):
            return text
        if Fraction(text := decimal(number, 9)) == number:
            return text
        return str(number) if number.denominator <= 12 else "≈" + decimal(number)

    def token(self, number: Operand) -> Token:
        """Return the number for `maths.parse`, without any ≈."""
        given = number if isinstance(number, Given) else Given(Fraction(number))
        return Token("number", self(given.value).replace("≈", ""), edges=given.edges)

    def sum(
        self,
        about: str,
        template: str,
        numbers: Iterable[Operand],
        result: Operand,
        formula: str = "",
    ) -> Sum:
        """Return a written sum. `template` is in the notation of `maths`, with a {} a number.

        >>> numbers = [0, 3, Fraction(1, 6)]
        >>> NumberStyle(True).sum("Kept", "{} + {} * {}", numbers, Fraction(1, 2)).equation()
        '3 * 1/6 = 1/2'
        """
        given = [*numbers, result]
        tokens = [self.token(number) for number in given]
        shown = maths.without_zeros(maths.parse(template, *tokens[:-1]))
        rounded = any(
            Fraction(token.text) != (number.value if isinstance(number, Given) else number)
            for token, number in zip(tokens, given, strict=True)
            if token in (*shown, tokens[-1])
        )
        return Sum(about, maths.parse(formula), shown, "≈" if rounded else "=", tokens[-1])

    def products(
        self, about: str, terms: Sequence[Sequence[Operand]], result: Operand, formula: str = ""
    ) -> Sum:
        """A sum of products."""
        template = " + ".join(" * ".join("{}" for _ in term) for term in terms)
        numbers = (number for term in terms for number in term)
        return self.sum(about, template, numbers, result, formula)
