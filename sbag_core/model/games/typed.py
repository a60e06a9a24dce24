"""What a payoff table and a security game share: listed payoffs, and one follower type or more.

In both, the leader's plan is a list of numbers, and every payoff is linear in it. In a table the
numbers are the weights of the rows. In a security game they are the coverage of the targets.
"""

import hashlib
import itertools
import json
import math
import operator
from abc import abstractmethod
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import fields
from fractions import Fraction
from functools import cached_property, reduce
from typing import Any, NamedTuple, Self, TypeAlias, cast

import numpy as np

from sbag_core.model.basics.errors import Refusal, SbagError
from sbag_core.model.basics.numbers import Number, stored
from sbag_core.model.basics.wording import big, counted, quote
from sbag_core.model.game import Game, check_names, place_of
from sbag_core.model.payoff_table import Fractions, PayoffTable
from sbag_core.model.strategy import Choice, ExactMix, Names

Row: TypeAlias = tuple[Fraction, ...]
Plan: TypeAlias = tuple[Fraction, ...]
"""A weight for each row, or a coverage for each target."""

MOST_PAYOFF_PAIRS = 25_000
"""In a table, over all its types, and in any game that is written out as one table."""
MOST_TYPES = 50


class PayoffPlace(NamedTuple):
    """Where one payoff stands among a type's fields."""

    title: str
    field: str
    indices: tuple[int, ...]


class TypedGame(Game):
    types: tuple[Any, ...]

    @property
    def type_names(self) -> Names:
        return tuple(kind.name for kind in self.types)

    @property
    def priors(self) -> tuple[Fraction, ...]:
        return tuple(kind.prior for kind in self.types)

    def with_types(self, types: Iterable[Any]) -> Self:
        """Return the game with other follower types, which must be of its own kind."""
        return self.changed(types=tuple(types))

    def only_type(self, kind: int) -> Self:
        return self.with_types([self.types[kind]._replace(prior=Fraction(1))])

    @abstractmethod
    def replies(self, kind: int) -> Names: ...

    @abstractmethod
    def payoff_places(self, player: str, kind: int) -> Iterator[PayoffPlace]:
        """Yield the place of each payoff of the "leader" or the "follower" against one type."""

    def payoff_at(self, kind: int, place: PayoffPlace) -> Fraction:
        payoffs = getattr(self.types[kind], place.field)
        return cast(Fraction, reduce(operator.getitem, place.indices, payoffs))

    def with_payoff(self, kind: int, place: PayoffPlace, payoff: Fraction) -> Self:
        def changed(items: Any, indices: tuple[int, ...]) -> Any:
            if not indices:
                return payoff
            first = indices[0]
            return (*items[:first], changed(items[first], indices[1:]), *items[first + 1 :])

        types, field = list(self.types), place.field
        payoffs = changed(getattr(types[kind], field), place.indices)
        types[kind] = types[kind]._replace(**{field: payoffs})
        return self.with_types(types)

    # ---- Plans and mixes

    @property
    @abstractmethod
    def corners(self) -> list[Choice]:
        """The few choices of which every plan is a mix."""

    @property
    def limits(self) -> Fractions:
        """Weights of the corners make a plan only if limits @ weights >= 0."""
        return np.zeros((0, len(self.corners)), dtype=object)

    @abstractmethod
    def corner_payoffs(self, kind: int) -> tuple[Fractions, Fractions]:
        """Return f and g against one type, each shaped replies x corners."""

    @abstractmethod
    def against(self, kind: int, plan: Plan) -> tuple[Fractions, Fractions]:
        """Return g and f for each reply of the type at place `kind`."""

    @abstractmethod
    def plan_of(self, mix: Mapping[Choice, Number]) -> Plan: ...

    @abstractmethod
    def mix_of(self, plan: Plan) -> ExactMix: ...

    def coverage_of(self, plan: Plan) -> dict[str, Fraction] | None:
        """Return how often each target has a guard, in a game that has guards."""
        return None

    @abstractmethod
    def pure_mixes(self) -> Iterator[tuple[Choice, ExactMix]]:
        """Yield each of the leader's pure strategies, with the mix of corners that it is."""

    def profiles(self) -> Iterator[Choice]:
        """Yield each way in which every type can pick a reply."""
        return itertools.product(*(range(len(self.replies(k))) for k in range(len(self.types))))

    def count_profiles(self) -> int:
        return math.prod(len(self.replies(kind)) for kind in range(len(self.types)))

    def as_one_table(self) -> PayoffTable:
        """Return every pure strategy against every reply.

        With several types, a reply says what each type plays, and pays the mean under the priors.
        It is a best response just if every type's part is one (Harsanyi's transformation).
        """
        if self.size.cells > MOST_PAYOFF_PAIRS:
            raise Refusal(
                f"The leader's {counted(self.size.choices, 'choice')} and the follower's "
                f"{counted(self.size.replies, 'reply', 'replies')} are too many to write out."
            )
        choices, replies = [choice for choice, _ in self.pure_mixes()], list(self.profiles())
        leader = follower = np.zeros((len(replies), len(choices)), dtype=object)
        for kind, (prior, picks) in enumerate(zip(self.priors, np.array(replies).T, strict=True)):
            f, g = self.pure_payoffs(kind)
            leader, follower = leader + prior * f[picks], follower + prior * g[picks]
        return PayoffTable(
            choices,
            replies,
            leader,
            follower,
            choice_labels={choice: self.choice_label(choice) for choice in choices},
            reply_labels={reply: self.write_reply(self.reply_names(reply)) for reply in replies},
        )

    def pure_payoffs(self, kind: int) -> tuple[Fractions, Fractions]:
        """Return f and g against one type, each shaped replies x pure strategies."""
        return self.corner_payoffs(kind)

    # ---- Replies

    def read_reply(self, reply: str | Iterable[str]) -> Choice:
        names = [reply] if isinstance(reply, str) else list(reply)
        if isinstance(reply, str) and len(self.types) > 1:
            names = [name.strip() for name in reply.split(";")]
        if len(names) != len(self.types):
            raise SbagError(
                f"Give one reply for each of the {len(self.types)} types, in order: 'Left; Right'."
            )
        return tuple(place_of(name, self.replies(kind), "reply") for kind, name in enumerate(names))

    def reply_names(self, reply: Choice) -> Names:
        return tuple(self.replies(kind)[place] for kind, place in enumerate(reply))

    def write_reply(self, names: Names) -> str:
        return "; ".join(names)

    # ---- The game as a whole

    @cached_property
    def follower_range(self) -> tuple[Fraction, Fraction]:
        payoffs = [
            self.payoff_at(kind, place)
            for kind in range(len(self.types))
            for place in self.payoff_places("follower", kind)
        ]
        return min(payoffs), max(payoffs)

    @cached_property
    def fingerprint(self) -> str:
        return hashlib.sha256(repr(self._fields()).encode()).hexdigest()

    @cached_property
    def game_fingerprint(self) -> str:
        unnamed = (*self._fields()[:-2], "", "")
        return hashlib.sha256(json.dumps(unnamed, default=str).encode()).hexdigest()[:16]

    def _fields(self) -> tuple[object, ...]:
        """The last two are the name and the description."""
        return tuple(getattr(self, field.name) for field in fields(cast(Any, self)))

    def types_words(self) -> str:
        return f", {len(self.types)} follower types" if len(self.types) > 1 else ""

    def check_types(self) -> None:
        types = self.types
        if len(types) > MOST_TYPES:
            raise Refusal(f"{counted(len(types), 'follower type')} are more than {MOST_TYPES}.")
        check_choices("follower type", self.type_names)
        for kind in types:
            if not 0 < kind.prior <= 1:
                raise SbagError(
                    f"The prior of {quote(kind.name)} must be above 0 and at most 1, "
                    f"not {stored(kind.prior)}."
                )
        total = sum(self.priors, Fraction(0))
        if total != 1:
            priors = ", ".join(f"{quote(kind.name)} has {stored(kind.prior)}" for kind in types)
            raise SbagError(f"The priors sum to {stored(total)}, not 1: {priors}.")


def check_cells(count: int) -> None:
    if count > MOST_PAYOFF_PAIRS:
        limit = f"the limit of {MOST_PAYOFF_PAIRS:,}"
        raise Refusal(f"{big(count)} pairs of payoffs are more than {limit}.")


def check_choices(what: str, names: Names) -> None:
    if not names:
        raise SbagError(f"A game needs at least one {what}.")
    check_names(what, names)
