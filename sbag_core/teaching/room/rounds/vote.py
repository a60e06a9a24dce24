"""Vote: everyone picks one of the teacher's choices."""

import random

from sbag_core.model.basics.errors import SbagError
from sbag_core.model.basics.wording import counted
from sbag_core.teaching.room import limits, pictures
from sbag_core.teaching.room.game import RoomGame
from sbag_core.teaching.room.rounds.round import Player, Round, Shown, place_in, tally


class Vote(Round[int]):
    kind, name = "vote", "Vote"

    def __init__(self, game: RoomGame, question: object, choices: object) -> None:
        super().__init__(game)
        self.title = limits.short_text(question, "A question", limits.LONGEST_QUESTION)
        lines = choices if isinstance(choices, list) else []
        texts = (limits.short_text(line, "A choice", limits.LONGEST_CHOICE) for line in lines)
        self.choices = list(dict.fromkeys(filter(None, texts)))
        if not self.title or not 2 <= len(self.choices) <= limits.MOST_CHOICES:
            raise SbagError(
                f"A vote needs a question, and 2 to {limits.MOST_CHOICES} different choices."
            )
        self.task = f"Choose one. The room's game is {game.title}."

    def answer(self, player: Player, sent: object) -> None:
        self.answers[player] = place_in(self.choices, sent)

    def pretend(self, player: Player, dice: random.Random) -> None:
        self.answer(player, dice.randrange(len(self.choices)))

    def question(self, is_projector: bool) -> Shown:
        shown = pictures.question(self.game, self.game.all_sets, is_projector)
        bars = {"title": "", "choices": self.choices, "counts": None}
        return shown | {"columns": [{"tallies": [bars]}] if is_projector else []}

    def for_player(self, player: Player) -> Shown:
        return {"choices": self.choices, "choice": self.answers.get(player)}

    def reveal(self, is_projector: bool) -> Shown:
        bars = tally("", self.choices, (self.choices[own] for own in self.answers.values()))
        return {"text": f"{counted(len(self.answers), 'vote')}.", "columns": [{"tallies": [bars]}]}

    def verdict(self, player: Player) -> str:
        return f"You chose: {self.choices[self.answers[player]]}"

    def cells(self, player: Player) -> dict[str, object]:
        return {"answer": self.choices[self.answers[player]]}
