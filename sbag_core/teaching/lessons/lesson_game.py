"""One game of a lesson, with the solutions and boards that its steps share."""

from collections.abc import Iterable
from fractions import Fraction
from typing import Any

from sbag_core.model.basics.errors import Refusal, SbagError
from sbag_core.model.basics.progress import Cancel
from sbag_core.model.game import Game
from sbag_core.model.solution import Solution
from sbag_core.model.strategy import Choice, ExactMix
from sbag_core.solvers.referees import referee_of
from sbag_core.solvers.runner import solve
from sbag_core.views.board.tables import Board
from sbag_core.views.explain.number_style import NumberStyle
from sbag_core.views.kinds import view_of
from sbag_core.views.playing import SECONDS_A_SOLVE, solution_mix

SOLVERS = {"optimum": "exact", "best pure": "best-pure", "robust": "robust"}
"""The words that stand for a strategy, each with the solver that finds it."""


class LessonGame:
    """Everything is played in fractions, and shown in the learner's choice of numbers."""

    def __init__(self, game: Game, fractions: bool, cancel: Cancel | None = None) -> None:
        game.check_playable()
        self.view = view_of(game)
        self.game, self.style, self.cancel = game, NumberStyle(fractions), cancel
        self._boards: dict[object, Board] = {}
        self._solved: dict[object, ExactMix] = {}

    def board(self, sets: Iterable[Choice], reply: Choice | None) -> Board:
        key = tuple(sets), reply
        if key not in self._boards:
            self._boards[key] = self.view.board(self.style.fractions, *key)
        return self._boards[key]

    def solve(self, game: Game, solver: str, slack: Fraction | None = None) -> ExactMix:
        """Return the solver's strategy for this game, or for one that was made from it."""
        key = game.fingerprint, solver, slack
        if key not in self._solved:
            options: dict[str, Any] = {"slack": slack} if slack and solver == "robust" else {}
            found = solve(
                game,
                solver,
                fractions=True,
                time_limit=SECONDS_A_SOLVE,
                cancel=self.cancel,
                **options,
            )
            if found.status == "stopped":
                raise Refusal(f"The game was not solved in {SECONDS_A_SOLVE:g} seconds.")
            self._solved[key] = solution_mix(found)
        return self._solved[key]

    def mix(self, text: str, slack: Fraction | None = None) -> ExactMix:
        """Return the strategy that is typed as on Check by hand, or named by a word of SOLVERS."""
        if text in SOLVERS:
            return self.solve(self.game, SOLVERS[text], slack)
        return referee_of(self.game).read(text)[0]

    def choice(self, text: str) -> Choice:
        """Return one set of media, or one row."""
        mix = referee_of(self.game).read(text)[0]
        if len(mix) != 1:
            raise SbagError("Each entry must be one set of media, or one row of a table.")
        return next(iter(mix))

    def reply(self, text: str) -> Choice:
        try:
            return self.game.read_reply(text)
        except SbagError:
            # A name is put in quotes if it holds a word of a placeholder, such as "against".
            return self.game.read_reply(text.strip('"'))

    def play(
        self, mix: ExactMix, reply: Choice | None = None, slack: Fraction | None = None
    ) -> Solution:
        """Return what comes of `mix` against `reply`, which is by default the best response."""
        used = {chosen: weight for chosen, weight in mix.items() if weight}
        return referee_of(self.game).play(used, reply, True, slack or Fraction(0))
