"""The words of a replay on a table or a security game. `common/replay.py` has a market's."""

import math
from fractions import Fraction
from typing import TypeAlias

import numpy as np

from sbag_core.model.basics.numbers import Number, decimal
from sbag_core.model.basics.wording import counted
from sbag_core.model.games.security import SecurityGame
from sbag_core.model.games.typed import Plan, TypedGame
from sbag_core.model.step import Branch
from sbag_core.model.strategy import Choice, ExactMix
from sbag_core.solvers.common.replay import MULTIPLE_LP, if_recording
from sbag_core.solvers.common.run import Bars, Run

EACH_REPLY = (
    "For each reply y whose best cell is above the best value so far:",
    *MULTIPLE_LP[1:],
)
WATER_LEVEL = (
    "Start with no guards, and the level at the most tempting target. While guards are left:",
    "  lower the level to the next target, and cover those above it just enough to hold it.",
    "Of the targets at the level, let the attacker take the one that is best for the leader.",
    "Return that coverage, with any spare guards on the other targets.",
)
TYPES = (
    "Start with one case, in which each type may play any reply. While a case is open:",
    "  take the one with the highest bound, and solve its LP, in which a type may mix its replies;",
    "  close it, if every type's reply is settled or it cannot beat the best so far,",
    "  and otherwise split it: the most divided type plays its main reply, or it does not.",
    "Return the best plan.",
)
ROBUST = (
    "Start with one case that holds every plan. While a case is open:",
    "  take the one with the highest bound, and find the most that the leader can hope for in it;",
    "  close it, if it cannot beat the best worst value so far,",
    "  and otherwise split it: by the best response, and then on a reply within the slack that "
    "hurts.",
    "Return the plan with the best worst value.",
)
_MOST_BRANCHES = 31

Claim: TypeAlias = tuple[int, int, bool | str] | None
"""What a case adds to its parent: a type, a reply, and whether it is played, or words for that."""


@if_recording
def pure_choice(run: Run, mix: ExactMix, reply: Choice, values: dict[str, Number]) -> None:
    name, value = list(values.items())[-1]
    run.record(
        f"To {name}, the follower answers with {run.reply_label(reply)}. That leaves the leader "
        f"{run.amount(value)}.",
        mix,
        Bars("Value of each choice so far", list(values), np.array(list(values.values()))),
        name,
        {"best so far": run.value},
    )


@if_recording
def water(run: Run, game: SecurityGame, level: Fraction, plan: Plan) -> None:
    used, held = sum(plan, Fraction(0)), [t for t, c in zip(game.targets, plan, strict=True) if c]
    text = f"With no guards, the best attack is worth {decimal(level)}."
    if held:
        text = (
            f"The level falls to {decimal(level)}. Holding {counted(len(held), 'target')} there "
            f"takes {decimal(used, 3)} of the {counted(game.guards, 'guard')}."
        )
    track = {"follower's best attack": level}
    run.record(text, game.mix_of(plan), track=track, line=1 if held else 0)


@if_recording
def attacks(run: Run, values: dict[str, Fraction], attacked: str) -> None:
    run.record(
        f"The level can fall no further. Of the attacks that it leaves, the one on {attacked} is "
        f"best for the leader: {run.amount(values[attacked])}.",
        bars=Bars("What each attack leaves", list(values), np.array(list(values.values()))),
        picked=attacked,
        line=2,
    )


class Tree:
    """Numbers the cases of a search, and records each as it is explored."""

    def __init__(self, game: TypedGame, run: Run) -> None:
        self._game, self._run, self._count = game, run, 0
        self._branches: list[Branch] = []
        self._best: int | None = None

    def add(self, parent: int | None, bound: Number, claim: Claim = None) -> int:
        """Return the new case's number."""
        if self._run.recording:
            words = self._words(claim) if claim else "any plan" if parent is None else "again"
            self._branches.append(Branch(parent, words, float(bound), "open"))
        self._count += 1
        return self._count - 1

    def _words(self, claim: tuple[int, int, bool | str]) -> str:
        kind, reply, how = claim
        verb = how if isinstance(how, str) else "plays" if how else "does not play"
        return f"{self._game.type_names[kind]} {verb} {self._game.replies(kind)[reply]}"

    def explored(self, number: int, bound: Number, is_split: bool, before: Number) -> None:
        run, branches = self._run, self._branches
        if not run.recording:
            return
        own = branches[number] = branches[number]._replace(
            bound=None if bound == -math.inf else float(bound),
            state="split" if is_split else "closed",
        )
        text = "At the start, " if own.parent is None else f"If {own.label}, "
        if own.bound is None:
            text += "no plan fits, so the case is closed."
        else:
            text += f"the leader gets at most {decimal(bound)}."
            if run.value > before:
                self._best = number
                text += f" A plan found here raises the best so far to {decimal(run.value)}."
            text += " The case is split." if is_split else " Nothing better is left in the case."
        shown = [
            branch._replace(state="best") if place == self._best else branch
            for place, branch in enumerate(branches[:_MOST_BRANCHES])
        ]
        bounds = [b.bound for b in branches if b.state == "open" and b.bound is not None]
        track = {"best so far": run.value, "upper bound": max([*bounds, run.value])}
        run.record(text, track=track, line=3 if is_split else 2, tree=shown)
