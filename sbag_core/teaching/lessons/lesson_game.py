"""One game of a lesson, with the solutions and boards that its steps share."""

from collections.abc import Iterable
from fractions import Fraction

from sbag_core.model.basics.errors import Refusal, SbagError
from sbag_core.model.basics.progress import Cancel
from sbag_core.model.game_solution import AnySolution
from sbag_core.model.games.kinds import AnyGame
from sbag_core.model.market.instance import Instance
from sbag_core.model.payoff_table import Choice
from sbag_core.model.strategy import ExactMix, Names, names_of
from sbag_core.solvers.runner import evaluate, solve
from sbag_core.views.board.games import board_mix, board_of, board_reply, named_mix
from sbag_core.views.board.opening import solution_mix
from sbag_core.views.board.tables import Board
from sbag_core.views.explain.number_style import NumberStyle

SECONDS_A_SOLVE = 20.0
SOLVERS = {"optimum": "exact", "best pure": "best-pure", "robust": "robust"}
"""The words that stand for a strategy, each with the solver that finds it."""


class LessonGame:
    """Everything is played in fractions, and shown in the learner's choice of numbers."""

    def __init__(self, game: AnyGame, fractions: bool, cancel: Cancel | None = None) -> None:
        if isinstance(game, Instance) and not (game.media and game.customers):
            raise Refusal("The market needs at least one medium and one customer.")
        self.game, self.style, self.cancel = game, NumberStyle(fractions), cancel
        self._boards: dict[object, Board] = {}
        self._solved: dict[object, ExactMix] = {}

    def board(self, sets: Iterable[Choice], reply: Choice | None) -> Board:
        key = tuple(sets), reply
        if key not in self._boards:
            self._boards[key] = board_of(self.game, self.style.fractions, *key)
        return self._boards[key]

    def solve(self, game: AnyGame, solver: str, slack: Fraction | None = None) -> ExactMix:
        """Return the solver's strategy for this game, or for one that was made from it."""
        key = game.fingerprint, solver, slack
        if key not in self._solved:
            options = {"slack": slack} if slack and solver == "robust" else {}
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
            self._solved[key] = solution_mix(game, found)
        return self._solved[key]

    def mix(self, text: str, slack: Fraction | None = None) -> ExactMix:
        """Return the strategy that is typed as on Check by hand, or named by a word of SOLVERS."""
        if text in SOLVERS:
            return self.solve(self.game, SOLVERS[text], slack)
        return board_mix(self.game, text)

    def choice(self, text: str) -> Choice:
        """Return one set of media, or one row."""
        mix = board_mix(self.game, text)
        if len(mix) != 1:
            raise SbagError("Each entry must be one set of media, or one row of a table.")
        return next(iter(mix))

    def reply(self, text: str) -> Choice:
        return board_reply(self.game, text if isinstance(self.game, Instance) else text.strip('"'))

    def reply_names(self, reply: Choice) -> Names:
        if isinstance(self.game, Instance):
            return names_of(self.game, reply)
        return tuple(self.game.replies(kind)[column] for kind, column in enumerate(reply))

    def play(
        self, mix: ExactMix, reply: Choice | None = None, slack: Fraction | None = None
    ) -> AnySolution:
        """Return what comes of `mix` against `reply`, which is by default the best response."""
        return evaluate(
            self.game,
            named_mix(self.game, mix),
            response=None if reply is None else self.reply_names(reply),
            fractions=True,
            slack=slack or 0,
        )
