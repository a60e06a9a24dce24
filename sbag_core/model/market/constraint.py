"""Which sets of media a player may choose: a budget, and caps per category."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, TypeAlias

import numpy as np

from sbag_core.model.basics.numbers import Flags, Floats, Ints

MediaSet: TypeAlias = tuple[int, ...]
"""Indices of media, ascending."""


def by_size(chosen: MediaSet) -> tuple[int, MediaSet]:
    """The order in which equal sets are preferred: the smallest, then file order."""
    return len(chosen), chosen


@dataclass(frozen=True, eq=False)
class BudgetConstraint:
    """At most `budget` media, and at most its cap from each group.

    This is a matroid, so every set to which nothing can be added has the same size, `rank`.
    """

    budget: int
    group: Ints
    """Each medium's index into `caps`. Group 0 holds the media with no cap."""
    caps: Ints
    """For each group, how many of its media a set may hold."""

    @classmethod
    def of(
        cls, categories: Sequence[str | None], budget: int, caps: Mapping[str, int]
    ) -> "BudgetConstraint":
        """Return the rule for media that have these categories, one each."""
        count = len(categories)
        number: dict[str | None, int] = {name: index + 1 for index, name in enumerate(caps)}
        group = np.array([number.get(category, 0) for category in categories], dtype=np.intp)
        limits = np.array([count, *(min(cap, count) for cap in caps.values())], dtype=np.intp)
        return cls(min(budget, count), group, limits)

    @property
    def capped(self) -> bool:
        return len(self.caps) > 1

    @cached_property
    def rank(self) -> int:
        if not self.capped:
            return min(self.budget, len(self.group))
        return min(self.budget, int(np.minimum(self._used(slice(None)), self.caps).sum()))

    def _used(self, media: list[int] | slice) -> Ints:
        """How many of `media` each group holds."""
        return np.bincount(self.group[media], minlength=len(self.caps))

    def allows(self, chosen: Sequence[int]) -> bool:
        return len(chosen) <= self.budget and bool((self._used(list(chosen)) <= self.caps).all())

    def addable(self, chosen: Sequence[int]) -> Flags:
        """Which media may join `chosen`."""
        allowed = np.full(len(self.group), len(chosen) < self.budget)
        if self.capped:
            allowed &= (self._used(list(chosen)) < self.caps)[self.group]
        allowed[list(chosen)] = False
        return allowed

    def allowed_pairs(self) -> Flags:
        """Return which pairs of media no cap forbids: media x media, above the diagonal."""
        allowed = ~np.tri(len(self.group), dtype=bool)
        if self.capped:
            allowed &= (self.group[:, None] != self.group) | (self.caps[self.group] >= 2)
        return allowed

    def among(self, media: Ints, after: Sequence[int] = ()) -> "BudgetConstraint":
        """The rule for choosing from `media`, renumbered from 0, once `after` is taken."""
        caps = self.caps - self._used(list(after)) if self.capped else self.caps
        return BudgetConstraint(self.budget - len(after), self.group[media], caps)

    def count(self, maximal: bool = False) -> int:
        """How many sets there are, without listing them."""
        if not self.capped:
            sizes = [self.rank] if maximal else range(self.rank + 1)
            return sum(math.comb(len(self.group), size) for size in sizes)
        of_each_size = [1]
        for members, cap in zip(self._used(slice(None)).tolist(), self.caps.tolist(), strict=True):
            ways = [math.comb(members, size) for size in range(min(members, cap, self.rank) + 1)]
            product = np.convolve(
                np.array(of_each_size, dtype=object), np.array(ways, dtype=object)
            )
            of_each_size = product[: self.rank + 1].tolist()
        return of_each_size[-1] if maximal else sum(of_each_size)

    def of_size(self, size: int) -> Ints:
        """All sets of that size, one a row, in file order."""
        count = len(self.group)
        sets = np.zeros((1, 0), dtype=np.intp)
        for held in range(1, size + 1):
            first = sets[:, -1] + 1 if held > 1 else np.zeros(1, dtype=np.intp)
            choices = np.maximum(count - (size - held) - first, 0)
            parent = np.repeat(np.arange(len(sets)), choices)
            offset = np.repeat(np.cumsum(choices) - choices - first, choices)
            sets = np.column_stack([sets[parent], np.arange(len(parent)) - offset])
            if self.capped:
                sets = sets[self._completable(sets, size - held)]
        return sets

    def _completable(self, sets: Ints, missing: int) -> Flags:
        """Which rows keep the caps, and have room for `missing` later media."""
        within = np.ones(len(sets), dtype=bool)
        room = np.zeros(len(sets), dtype=np.intp)
        for group, cap in enumerate(self.caps):
            member = self.group == group
            spare = cap - member[sets].sum(axis=1)
            within &= spare >= 0
            room += np.minimum(spare, member.sum() - np.cumsum(member)[sets[:, -1]])
        return within & (room >= missing)

    def sets(self, sizes: Iterable[int] | None = None) -> Ints:
        """Sets by size, then file order. Short rows are padded with the number of media."""
        levels = [self.of_size(size) for size in (range(self.rank + 1) if sizes is None else sizes)]
        width = max(level.shape[1] for level in levels)
        rows = np.full((sum(map(len, levels)), width), len(self.group), dtype=np.intp)
        start = 0
        for level in levels:
            rows[start : start + len(level), : level.shape[1]] = level
            start += len(level)
        return rows

    def unpad(self, row: Ints) -> MediaSet:
        return tuple(medium for medium in row.tolist() if medium < len(self.group))

    def listed(self) -> list[MediaSet]:
        """All sets, in the order of `sets`."""
        return [self.unpad(row) for row in self.sets()]

    def within_caps(self, values: Floats) -> Floats:
        """`values` (..., media), with negatives and all but each group's best `cap` set to 0."""
        kept = np.maximum(values, 0.0)
        for group in range(1, len(self.caps)):
            members = np.flatnonzero(self.group == group)
            worst = np.argsort(-kept[..., members], axis=-1)[..., self.caps[group] :]
            np.put_along_axis(kept, members[worst], 0.0, axis=-1)
        return kept

    def best_sum(self, values: Floats) -> Floats:
        """The largest sum of `values` (..., media) over an allowed set."""
        ordered = np.sort(self.within_caps(values), axis=-1)
        return np.asarray(ordered[..., len(self.group) - self.rank :].sum(axis=-1))


class Constraints(NamedTuple):
    leader: BudgetConstraint
    follower: BudgetConstraint
