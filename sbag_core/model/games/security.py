"""A security game: the leader posts at most one guard a target, and the follower attacks one.

Only the coverage matters, which is how often each target has a guard. It is held as a mix too: a
target's weight is its share of all the guards, and the empty set has the share that is idle.
Payoffs are linear in those weights, so no set of targets ever has to be listed.
"""

import itertools
import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from sbag_core.model.basics.errors import Refusal, SbagError
from sbag_core.model.basics.numbers import Number, parse_count, stored
from sbag_core.model.basics.tolerances import WEIGHT_DRIFT
from sbag_core.model.basics.wording import counted, quote
from sbag_core.model.comb import sets_with_odds
from sbag_core.model.game import Size, place_of
from sbag_core.model.games.typed import PayoffPlace, Plan, Row, TypedGame, check_choices
from sbag_core.model.notation import check_sum, parse_weight, read_terms, write_mix
from sbag_core.model.payoff_table import Fractions, as_array
from sbag_core.model.strategy import Choice, ExactMix, Names, StrategyLike, label, odds_of, rescaled

MOST_TARGETS = 1_000


class AttackerType(NamedTuple):
    """One kind of follower, with what an attack on each target pays."""

    name: str
    prior: Fraction
    leader_covered: Row
    leader_uncovered: Row
    follower_covered: Row
    follower_uncovered: Row


PAYOFF_FIELDS = AttackerType._fields[2:]


@dataclass(frozen=True, repr=False)
class SecurityGame(TypedGame):
    targets: Names
    guards: int
    types: tuple[AttackerType, ...]
    name: str = ""
    description: str = ""

    def __post_init__(self) -> None:
        self.check_types()
        if len(self.targets) > MOST_TARGETS:
            count = counted(len(self.targets), "target")
            raise Refusal(f"{count} are more than the limit of {MOST_TARGETS:,}.")
        check_choices("target", self.targets)
        object.__setattr__(self, "guards", parse_count(self.guards, "guards"))

    @property
    def options(self) -> Names:
        return self.targets

    def replies(self, kind: int) -> Names:
        return self.targets

    @property
    def usable_guards(self) -> int:
        return min(self.guards, len(self.targets))

    @cached_property
    def size(self) -> Size:
        count = len(self.targets)
        patrols = sum(math.comb(count, size) for size in range(self.usable_guards + 1))
        return Size(patrols, self.count_profiles(), 2 * count * len(self.types))

    def describe(self) -> str:
        guards = counted(self.guards, "guard")
        return f"{counted(len(self.targets), 'target')}, {guards}{self.types_words()}"

    def payoff_places(self, player: str, kind: int) -> Iterator[PayoffPlace]:
        for place, target in enumerate(self.targets):
            for state in ("covered", "uncovered"):
                yield PayoffPlace(f"{target} {state}", f"{player}_{state}", (place,))

    @property
    def corners(self) -> list[Choice]:
        """One for each target, with all the guards there, and a last one with none anywhere."""
        return [*((target,) for target in range(len(self.targets) if self.guards else 0)), ()]

    @property
    def limits(self) -> Fractions:
        """The conditions that keep each coverage at 1 or less."""
        count = len(self.corners)
        limits = 1 - self.usable_guards * np.eye(count - 1, count, dtype=int)
        return np.array(limits[limits.min(axis=1) < 0], dtype=object)

    def _payoffs(self, kind: int, coverage: Fractions) -> tuple[Fractions, Fractions]:
        """Return f and g, shaped like `coverage`: targets x plans."""
        f_covered, f_bare, g_covered, g_bare = as_array(self.types[kind][2:])[:, :, None]
        return f_bare + coverage * (f_covered - f_bare), g_bare + coverage * (g_covered - g_bare)

    def corner_payoffs(self, kind: int) -> tuple[Fractions, Fractions]:
        # A target's payoff is the same at every corner but its own.
        is_own = np.eye(len(self.targets), len(self.corners), dtype=bool)
        f, g = self._payoffs(kind, np.array([[0, self.usable_guards]], dtype=object))
        return np.where(is_own, f[:, 1:], f[:, :1]), np.where(is_own, g[:, 1:], g[:, :1])

    def pure_payoffs(self, kind: int) -> tuple[Fractions, Fractions]:
        plans = [self.plan_of(mix) for _, mix in self.pure_mixes()]
        return self._payoffs(kind, as_array(plans).T)

    def against(self, kind: int, plan: Plan) -> tuple[Fractions, Fractions]:
        leader, follower = self._payoffs(kind, as_array([plan]).T)
        return follower[:, 0], leader[:, 0]

    def plan_of(self, mix: Mapping[Choice, Number]) -> Plan:
        shares = (Fraction(mix.get((target,), 0)) for target in range(len(self.targets)))
        return tuple(self.usable_guards * share for share in shares)

    def mix_of(self, plan: Plan) -> ExactMix:
        """Return a weight for every corner, even those at 0, so that each target has a handle."""
        shares = {corner: plan[corner[0]] / self.usable_guards for corner in self.corners[:-1]}
        return shares | {(): 1 - sum(shares.values(), Fraction(0))}

    def coverage_of(self, plan: Plan) -> dict[str, Fraction]:
        return dict(zip(self.targets, plan, strict=True))

    def pure_mixes(self) -> Iterator[tuple[Choice, ExactMix]]:
        share = Fraction(1, self.usable_guards or 1)
        for size in range(self.usable_guards + 1):
            for patrol in itertools.combinations(range(len(self.targets)), size):
                yield patrol, {(target,): share for target in patrol} | {(): 1 - size * share}

    def named(self, mix: Mapping[Choice, Number]) -> dict[Any, Number]:
        coverage = self.coverage_of(self.plan_of(mix)).items()
        return {target: odds for target, odds in coverage if odds} or {self.targets[0]: Fraction(0)}

    def strategy_of(self, mix: Mapping[Choice, Number]) -> dict[Any, Number]:
        """Return a patrol that gives the coverage."""
        return {self.names(s): weight for s, weight in sets_with_odds(self.plan_of(mix)).items()}

    def read_choice(self, names: str | Iterable[str]) -> Choice:
        listed = [names] if isinstance(names, str) else list(names)
        places = {place_of(name, self.targets, "target") for name in listed}
        if len(places) < len(listed):
            raise SbagError(f"The set {label(listed)} names a target twice.")
        if len(places) > max(self.guards, 1):
            guards = counted(self.guards, "guard")
            raise SbagError(f"The set {label(listed)} needs more than {guards}.")
        return tuple(sorted(places))

    def read_mix(self, strategy: StrategyLike) -> tuple[ExactMix, str | None]:
        """A number beside each single target is its coverage.

        A mix of sets, such as 'Gate+Pier: 1/2, Dock: 1/2', stands for the coverage that it gives.
        """
        terms = [(self.read_choice(s), w) for s, w in read_terms(self.targets, strategy)]
        if not terms:
            example = write_mix({self.targets[0]: 1})
            raise SbagError(f"The strategy is empty. Write it as {quote(example)}.")
        weights: ExactMix = {}
        for patrol, written in terms:
            weight = parse_weight(written, f"The weight of {self.choice_label(patrol)}")
            weights[patrol] = weights.get(patrol, 0) + weight
        note = None
        if any(len(patrol) != 1 for patrol in weights):
            note = check_sum(weights, [written for _, written in terms], self.names)
            weights = rescaled(weights)
        coverage = odds_of(self.targets, {self.names(s): w for s, w in weights.items()})
        return self.mix_of(self._checked(coverage)), note

    def _checked(self, coverage: Mapping[str, Number]) -> Plan:
        plan = tuple(Fraction(odds) for odds in coverage.values())
        for target, odds in zip(self.targets, plan, strict=True):
            if odds > 1:
                raise SbagError(f"The coverage of {quote(target)} is {stored(odds)}, above 1.")
        total = sum(plan, Fraction(0))
        if total > self.guards + WEIGHT_DRIFT:
            guards = counted(self.guards, "guard")
            raise SbagError(
                f"The coverage sums to {stored(total)}, which is too much for {guards}."
            )
        if total > self.guards:
            return tuple(odds * self.guards / total for odds in plan)
        return plan
