"""Mixed strategies, with their sets given by the media's names or by their places."""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import Any, TypeAlias

from sbag_core.model.basics.numbers import Number
from sbag_core.model.market.constraint import MediaSet
from sbag_core.model.market.instance import Instance

Names: TypeAlias = tuple[str, ...]
Strategy: TypeAlias = Mapping[Names, Number]
StrategyLike: TypeAlias = str | Mapping[Any, Any]
ExactMix: TypeAlias = dict[MediaSet, Fraction]


def label(names: Iterable[str]) -> str:
    """A set of media as the paper writes it."""
    return "{" + ", ".join(names) + "}"


def rescaled(mix: ExactMix) -> ExactMix:
    total = sum(mix.values())
    return {chosen: weight / total for chosen, weight in mix.items()}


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
