"""An exercise: a small game, and the exact answer to each part that a sheet may ask."""

import random
import re
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import TypeAlias

from sbag_core.analysis import nash
from sbag_core.analysis.uniqueness import OtherOptima, optima_in
from sbag_core.model.basics.errors import Refusal, SbagError
from sbag_core.model.basics.numbers import parse_size
from sbag_core.model.basics.wording import quote, some, suggest
from sbag_core.model.game import Game
from sbag_core.model.notation import write_mix
from sbag_core.model.payoff_table import PayoffTable
from sbag_core.model.solution import Solution
from sbag_core.model.strategy import Choice, Names
from sbag_core.solvers.follower.best_response import pure_values, tied
from sbag_core.solvers.rational.proof import Proof
from sbag_core.solvers.referees import referee_of
from sbag_core.solvers.runner import evaluate, solve

PARTS = ("reply", "pure", "nash", "strategy", "value", "worst")
Ask: TypeAlias = Mapping[str, Fraction]
"""The parts that a sheet asks, in the order of PARTS, each with its share of the points."""
USUAL_ASK = {"strategy": Fraction(1)}
LIKE = "like"
"""The kind of an exercise on a teacher's own game."""
LARGEST_DENOMINATOR = 10
_MIXES_TRIED = 100


def read_ask(text: str) -> Ask:
    """Return the parts and their shares, from 'reply,value' or 'strategy=2,value=1'."""
    weights: dict[str, Fraction] = {}
    for item in filter(None, re.split(r"[,\s]+", re.sub(r"\s*=\s*", "=", text.casefold()))):
        part, equals, weight = item.partition("=")
        if part not in PARTS:
            hint = suggest(part, PARTS) or f" The parts are {some(PARTS)}."
            raise SbagError(f"There is no part {quote(part)} (--ask).{hint}")
        if part in weights:
            raise SbagError(f"The part {quote(part)} is asked twice (--ask).")
        weights[part] = parse_size(weight if equals else 1, f"The share of {quote(part)}")
    if not weights:
        raise SbagError(f"Ask for at least one of {some(PARTS)} (--ask).")
    return {part: weights[part] / sum(weights.values()) for part in PARTS if part in weights}


@dataclass(frozen=True, eq=False)
class Exercise:
    """Every number is a fraction, and is worked out when it is first needed."""

    kind: str
    game: Game
    printed_mix: str = ""
    """The mix of the part 'reply', if a sheet that was handed out has fixed it."""

    @cached_property
    def optimum(self) -> Solution:
        return solve(self.game, "multiple-lp", fractions=True)

    @cached_property
    def table(self) -> PayoffTable:
        return referee_of(self.game).table()

    @cached_property
    def reply_names(self) -> Names:
        """Every name that a reply can have in it."""
        names = (name for reply in self.table.replies for name in self.game.reply_names(reply))
        return tuple(dict.fromkeys(names))

    @cached_property
    def proof(self) -> Proof:
        return Proof.of(self.table)

    @cached_property
    def other_optima(self) -> OtherOptima | None:
        """None if the optimum is the only one."""
        others = optima_in(self.proof, self.game.read_reply(self.optimum.played), self.game.options)
        return others if others and any(others) else None

    @cached_property
    def best_pure(self) -> tuple[Fraction, list[Choice]]:
        """The most that a pure commitment gets, and every choice that gets it."""
        values = dict(zip(self.table.choices, pure_values(self.table), strict=True))
        best = max(values.values())
        return best, [choice for choice, value in values.items() if value == best]

    @cached_property
    def equilibria(self) -> list[nash.Nash]:
        """The leader's worst and best Nash equilibrium."""
        nash.check_size(self.game)
        return [nash.extreme_nash(self.table, best) for best in (False, True)]

    @cached_property
    def given(self) -> Solution:
        """What comes of the mix that the part 'reply' gives: in tenths, and on no tie."""
        if self.printed_mix:
            return evaluate(self.game, self.printed_mix, fractions=True)
        draw, choices = random.Random(self.game.game_fingerprint), self.table.choices
        full = [choice for choice in choices if len(choice) == len(choices[-1])]
        for _ in range(_MIXES_TRIED):
            weight = Fraction(draw.randint(1, 9), 10)
            one, other = draw.sample(full if len(full) > 1 else choices, 2)
            mix = {one: weight, other: 1 - weight}
            played = self.play(mix)
            if tied(self.table.against(mix)[0], 0).sum() == 1 and played.mix != self.optimum.mix:
                return played
        raise Refusal("the follower has several best replies to every mix that was tried.")

    def play(self, mix: Mapping[Choice, Fraction]) -> Solution:
        """Return what comes of a mix of the table's choices."""
        by_name = {self.game.names(choice): weight for choice, weight in mix.items()}
        return evaluate(self.game, by_name, fractions=True)

    def is_round(self, denominator: int = LARGEST_DENOMINATOR) -> bool:
        """Return whether the optimum's weights are simple fractions."""
        largest = max(Fraction(weight).denominator for weight in self.optimum.typed.values())
        return self.optimum.exact and largest <= denominator

    def answer(self, part: str) -> str | Fraction:
        """Return a right answer, as it is typed. Refuses a part that has no single answer."""
        game, optimum = self.game, self.optimum
        if part == "reply":
            return game.write_reply(self.given.played)
        if part == "pure":
            choice = self.best_pure[1][0]
            return write_mix(self.play({choice: Fraction(1)}).strategy).removesuffix(": 1")
        if part == "nash":
            least, most = (own.leader_value for own in self.equilibria)
            if least != most:
                raise Refusal(f"its Nash equilibria give the leader from {least} to {most}.")
            return most
        if part == "worst":
            if self.other_optima:
                raise Refusal("it has several optimal strategies.")
            if optimum.worst_value in (None, optimum.leader_value):
                raise Refusal("at its optimum, no tie could go against the leader.")
            return Fraction(optimum.worst_value or 0)
        return write_mix(optimum.typed) if part == "strategy" else Fraction(optimum.leader_value)

    def why_not(self, *parts: str) -> str:
        """Return why one of the parts cannot be asked, or nothing if all can."""
        for part in parts:
            try:
                self.answer(part)
            except Refusal as cause:
                return f"The part {quote(part)} has no single answer on this game: {cause}"
        return ""
