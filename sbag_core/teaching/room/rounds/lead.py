"""Lead: everyone commits to a mix of the same sets, so that all the dots fit on one picture."""

import random
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from sbag_core.model.basics.errors import SbagError
from sbag_core.model.basics.numbers import decimal
from sbag_core.model.basics.wording import counted
from sbag_core.model.strategy import Choice, ExactMix
from sbag_core.teaching.room import pictures
from sbag_core.teaching.room.game import RoomGame
from sbag_core.teaching.room.rounds.round import Player, Round, Shown, mean_words
from sbag_core.views.board.noise import Noise
from sbag_core.views.board.scene import Commitment, Scene, ValueMark, mix_data

_AT_THE_OPTIMUM = 0.3
"""The share of pretend leaders who copy the optimum, once they have seen it."""


class Committed(NamedTuple):
    """A leader's mix, and what comes of it against a follower who best-responds."""

    mix: ExactMix
    responses: list[int]
    """For each type, the place of its best response."""
    leader_value: Fraction
    follower_value: Fraction
    earned: Fraction
    """The leader's value, or its noisy value if the round is against the class."""


class Lead(Round[Committed]):
    kind, name = "lead", "Lead"

    def __init__(
        self,
        game: RoomGame,
        sets: list[Choice],
        earlier: "Lead | None" = None,
        temperature: float | None = None,
    ) -> None:
        super().__init__(game)
        self.sets, self.temperature = sets, temperature
        self.noise = Noise(game.game, game.board, sets, temperature) if temperature else None
        # Values against another follower do not belong on this picture.
        self.earlier = earlier if earlier and earlier.temperature == temperature else None
        answers = "The follower sees the odds and answers."
        if temperature:
            answers = "The follower sees the odds, and is as noisy as this class was."
            self.name = "Lead, against the class"
        self.task = f"You are the leader. Set {game.view.odds_words}, and commit. {answers}"

    def answer(self, player: Player, sent: object) -> None:
        self.commit(player, self.game.board.read_mix(sent))

    def commit(self, player: Player, mix: ExactMix) -> None:
        if any(weight and chosen not in self.sets for chosen, weight in mix.items()):
            raise SbagError("That mix uses a set that this round does not offer.")
        mix = {chosen: mix.get(chosen, Fraction(0)) for chosen in self.sets}
        responses, leader, follower = [], Fraction(0), Fraction(0)
        for kind, prior in enumerate(self.game.priors):
            best = self.game.replies(mix, kind).best()
            responses.append(best.place)
            leader, follower = leader + prior * best.leader, follower + prior * best.follower
        earned = self.noise.value(mix) if self.noise else leader
        self.answers[player] = Committed(mix, responses, leader, follower, earned)

    def pretend(self, player: Player, dice: random.Random) -> None:
        """A mix in hundredths: anywhere at first, and nearer the optimum in a later round."""
        optimum, guards = self.game.optimum, self.game.board.guards
        if self.earlier and dice.random() < _AT_THE_OPTIMUM:
            self.commit(player, optimum)
            return
        pull, draws = 0.7 if self.earlier else 0.0, [dice.expovariate(1) for _ in self.sets]
        mix: ExactMix = {}
        # No target takes more than one guard, and the last set has the idle ones.
        for chosen, draw in zip(self.sets[:-1], draws, strict=False):
            weight = pull * optimum.get(chosen, 0) + (1 - pull) * draw / sum(draws)
            mix[chosen] = Fraction(min(int(100 * guards * weight), 100), 100 * guards)
        self.commit(player, mix | {self.sets[-1]: 1 - sum(mix.values(), Fraction(0))})

    def question(self, is_projector: bool) -> Shown:
        before = self.earlier.answers.values() if self.earlier and is_projector else ()
        dots = tuple(Commitment(committed.mix, None, True) for committed in before)
        return pictures.question(self.game, self.sets, is_projector, dots)

    def for_player(self, player: Player) -> Shown:
        own = self.answers.get(player)
        return {"mix": mix_data(self.game.board, own.mix)} if own else {}

    @cached_property
    def solution(self) -> Scene:
        """The board with the best mix on it. Read it after the reveal."""
        game, noise = self.game, self.noise
        panels = tuple(own for own in game.board.panels if own not in ("market", "fates", "table"))
        mix = {chosen: game.optimum.get(chosen, Fraction(0)) for chosen in self.sets}
        if noise is None:
            return Scene(game.board, mix, panels, marks=game.marks, star=mix)
        played = sorted(self.answers.values(), key=lambda committed: -committed.earned)
        best = noise.best([mix, *(committed.mix for committed in played[:3])])
        marks = ("equilibrium's plan", mix), ("best found", best)
        values = tuple(ValueMark(label, noise.value(own)) for label, own in marks)
        scene = Scene(game.board, best, panels, marks=values, star=best, noise=noise)
        # A phone cannot ask for the noisy value of a mix that is not on the curve.
        return scene._replace(has_handle=len(self.sets) == 2)

    def reveal(self, is_projector: bool) -> Shown:
        scene, values = self.solution, list(self.earnings().values())
        words = f"{counted(len(values), 'leader')} earned {mean_words(values)} on average"
        if self.earlier:
            before = mean_words(self.earlier.earnings().values())
            words += f", after {before} last time (the faint dots)"
        top = scene.marks[-1]
        words += f". The best earned {self._say(max(values))}"
        words += f", and the {top.label} is {self._say(top.value)}."
        if self.temperature:
            strong = self._say(scene.marks[0].value)
            words += f" The equilibrium's plan would earn {strong} against this class."
            words += " The pale line is the theory's." if len(self.sets) == 2 else ""
        if is_projector:
            rounds = [*([(self.earlier, True)] if self.earlier else []), (self, False)]
            dots = [
                Commitment(committed.mix, committed.earned, is_faint)
                for own, is_faint in rounds
                for committed in own.answers.values()
            ]
            scene = pictures.for_the_class(scene, dots, ("odds", "lines"), scene.shown)
        return {"text": words} | pictures.solved(scene)

    def _say(self, value: Fraction | float) -> str:
        return decimal(value, 4) if self.noise else self.game.say(value)

    def verdict(self, player: Player) -> str:
        return f"Your commitment earns {self._say(self.answers[player].earned)}."

    def cells(self, player: Player) -> dict[str, object]:
        game, committed = self.game, self.answers[player]
        responses = zip(game.reply_entries, committed.responses, strict=True)
        return {
            "answer": game.typed(committed.mix),
            "leader_value": float(committed.leader_value),
            "follower_value": float(committed.follower_value),
            "best_response": "; ".join(own[place]["typed"] for own, place in responses),
            "temperature": self.temperature,
            "noisy_value": float(committed.earned) if self.noise else None,
        }

    def earnings(self) -> dict[Player, Fraction]:
        return {player: committed.earned for player, committed in self.answers.items()}
