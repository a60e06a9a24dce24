"""Mixed strategies, with their choices given by name or by place."""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import Any, TypeAlias, TypeVar

from sbag_core.model.basics.numbers import Number

Names: TypeAlias = tuple[str, ...]
Strategy: TypeAlias = Mapping[Any, Number]
"""From a tuple of media or targets, or from a row's name, to its probability."""
StrategyLike: TypeAlias = str | Mapping[Any, Any]
Choice: TypeAlias = tuple[int, ...]
"""A pure strategy of either player, by its places. In a market, it is a set of media."""
ExactMix: TypeAlias = dict[Choice, Fraction]
Weight = TypeVar("Weight", bound=Number)


def label(names: Iterable[str]) -> str:
    """Return a set of media as the paper writes it."""
    return "{" + ", ".join(names) + "}"


def choice_words(choice: str | Names) -> str:
    """Return a key of a strategy as it stands in a table: a row's name, or a set in braces."""
    return choice if isinstance(choice, str) else label(choice)


def rescaled(mix: Mapping[Choice, Number]) -> ExactMix:
    """Return exact weights that sum to 1. A float counts as the decimal that it prints as."""
    exact = {c: Fraction(str(w)) if isinstance(w, float) else w for c, w in mix.items()}
    total = sum(exact.values(), Fraction(0))
    return {choice: weight / total for choice, weight in exact.items()}


def likeliest_first(mix: Mapping[Choice, Weight]) -> dict[Choice, Weight]:
    order = sorted(mix, key=lambda choice: (-round(float(mix[choice]), 9), len(choice), choice))
    return {choice: mix[choice] for choice in order}


def odds_of(options: Names, strategy: Strategy) -> dict[str, Number]:
    """Return how likely each medium, row or target is to be chosen."""
    odds: dict[str, Number] = dict.fromkeys(options, 0)
    for choice, weight in strategy.items():
        for name in [choice] if isinstance(choice, str) else choice:
            odds[name] += weight
    return odds
