"""The leader's plan in a table game or a security game: read from text, and carried out."""

import itertools
import math
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import TypeAlias

import numpy as np

from sbag_core.model.basics.errors import SbagError
from sbag_core.model.basics.numbers import stored
from sbag_core.model.basics.tolerances import WEIGHT_DRIFT
from sbag_core.model.basics.wording import counted, joined, quote, suggest
from sbag_core.model.games.kinds import OwnGame, SecurityGame, TableGame
from sbag_core.model.notation import NOTHING, check_sum, parse_weight, read_terms, write_mix
from sbag_core.model.strategy import Names, StrategyLike, label

Plan: TypeAlias = tuple[Fraction, ...]
"""A weight for each row, or a coverage for each target."""


def read_plan(game: OwnGame, strategy: StrategyLike) -> tuple[Plan, str | None]:
    """Return a checked plan, and a note if its weights were rounded ones and had to be rescaled.

    In a security game, a number beside each single target is its coverage. A mix of sets of
    targets, such as 'Gate+Pier: 1/2, Dock: 1/2', stands for the coverage that it gives.
    """
    terms = [(_places(game, names), weight) for names, weight in read_terms(game.options, strategy)]
    if not terms:
        raise SbagError(f"The strategy is empty. Write it as '{write_mix({game.options[0]: 1})}'.")
    plan, total = [Fraction(0)] * len(game.options), Fraction(0)
    for places, written in terms:
        names = joined([quote(game.options[place]) for place in places])
        weight = parse_weight(written, f"The weight of {names}")
        total += weight
        for place in places:
            plan[place] += weight
    if isinstance(game, SecurityGame) and all(len(places) == 1 for places, _ in terms):
        return _coverage(game, plan), None
    note = check_sum(total, [written for _, written in terms])
    return tuple(weight / total for weight in plan), note


def _places(game: OwnGame, names: str | Iterable[str]) -> list[int]:
    listed = [names] if isinstance(names, str) else list(names)
    if isinstance(game, TableGame):
        # A market's row, such as u1+u4, may be typed with spaces or braces.
        return [place_of("+".join(map(str, listed)) or NOTHING, game.rows, "row")]
    places = [place_of(name, game.targets, "target") for name in listed]
    if len(set(places)) < len(places):
        raise SbagError(f"The set {label(listed)} names a target twice.")
    if len(places) > max(game.guards, 1):
        raise SbagError(f"The set {label(listed)} needs more than {counted(game.guards, 'guard')}.")
    return places


def place_of(name: object, names: Names, what: str) -> int:
    if name not in names:
        raise SbagError(f"There is no {what} called {quote(name)}.{suggest(str(name), names)}")
    return names.index(name)


def _coverage(game: SecurityGame, plan: list[Fraction]) -> Plan:
    for target, coverage in zip(game.targets, plan, strict=True):
        if coverage > 1:
            raise SbagError(f"The coverage of {quote(target)} is {stored(coverage)}, above 1.")
    total = sum(plan, Fraction(0))
    if total > game.guards + WEIGHT_DRIFT:
        guards = counted(game.guards, "guard")
        raise SbagError(f"The coverage sums to {stored(total)}, which is too much for {guards}.")
    if total > game.guards:
        return tuple(coverage * game.guards / total for coverage in plan)
    return tuple(plan)


def read_replies(game: OwnGame, response: str | Iterable[str]) -> tuple[int, ...]:
    """Return the place of each type's reply, from a name, or from a name for each type."""
    names = [response] if isinstance(response, str) else list(response)
    if isinstance(response, str) and len(game.types) > 1:
        names = [name.strip() for name in response.split(";")]
    if len(names) != len(game.types):
        raise SbagError(
            f"Give one reply for each of the {len(game.types)} types, in order: 'Left; Right'."
        )
    return tuple(place_of(name, game.replies(kind), "reply") for kind, name in enumerate(names))


def posted(coverage: Sequence[Fraction], offset: Fraction) -> tuple[int, ...]:
    """Return the targets that get a guard, for an `offset` from 0 up to 1.

    The coverages are laid end to end, and guards stand at offset, offset + 1 and so on. A uniform
    offset then guards each target exactly as often as its coverage says.
    """
    ends = [math.ceil(end - offset) for end in itertools.accumulate(coverage, initial=Fraction(0))]
    return tuple(target for target in range(len(coverage)) if ends[target + 1] > ends[target])


def patrol_mix(coverage: Sequence[Fraction]) -> dict[tuple[int, ...], Fraction]:
    """Return a mix of sets with that coverage. It has at most one more set than targets."""
    # The guards change places only where the offset passes an end.
    moves: dict[Fraction, list[int]] = {Fraction(0): []}
    ends = list(itertools.accumulate(coverage, initial=Fraction(0)))
    for target, end in enumerate(ends):
        moves.setdefault(end % 1, []).append(target)
    passed = np.array([math.ceil(end) for end in ends])
    mix: dict[tuple[int, ...], Fraction] = {}
    for offset, next_offset in itertools.pairwise([*sorted(moves), Fraction(1)]):
        if offset:
            passed[moves[offset]] -= 1
        guarded = tuple(np.flatnonzero(np.diff(passed)).tolist())
        mix[guarded] = mix.get(guarded, 0) + next_offset - offset
    return mix
