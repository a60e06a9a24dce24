"""How a security game is shown."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from fractions import Fraction

from sbag_core.model.basics.errors import Refusal, SbagError
from sbag_core.model.basics.numbers import Number
from sbag_core.model.basics.wording import counted
from sbag_core.model.game import Game
from sbag_core.model.games.security import PAYOFF_FIELDS, SecurityGame
from sbag_core.model.games.typed import Plan
from sbag_core.model.notation import Printed, write_mix
from sbag_core.model.solution import Solution
from sbag_core.model.strategy import Choice, ExactMix
from sbag_core.solvers.games import water_level
from sbag_core.views.board.scene import Scene
from sbag_core.views.board.tables import Board
from sbag_core.views.documents.blocks import Block, Table
from sbag_core.views.explain.number_style import NumberStyle
from sbag_core.views.explain.water_level import level_proof
from sbag_core.views.figures.targets import targets_chart
from sbag_core.views.figures.theme import Chart
from sbag_core.views.kinds.typed import TypedView
from sbag_core.views.kinds.view import Dial

_MOST_TARGETS_ON_BOARD = 30


class SecurityView(TypedView):
    game: SecurityGame
    intro = (
        "A defender, the leader, commits to how often each target has a guard. An attacker, the "
        "follower, sees those odds and strikes where it gains most."
    )
    how_to_drag = "Drag the blue handles to say how often each target has a guard."
    plays, odds_words = "guards", "how often each target has a guard"
    plots = ("targets", "strategy", "replies")
    picture_title, clicked_panel = "What an attack is worth", "targets"
    panels = ("meter", "targets", "replies")
    # Every target always has its handle.
    most_sets = math.inf

    def __init__(self, game: SecurityGame) -> None:
        self.game = game
        self.how_to_type = f"Each target with its coverage, as in {self.typed_example()}."

    def sentence(self, solution: Solution, printed: Printed) -> str:
        move = write_mix(printed.weights, "sentence", printed.short_style, short=True)
        covered = sum(map(bool, printed.weights.values()))
        if not 0 < covered <= 4 or len(move) >= 110:
            move = counted(covered, "target")
            if covered > self.game.guards:
                move += " part of the time"
        return f"The leader covers {move}; the follower attacks {self.answer_words(solution)}."

    def plans(self, solution: Solution, printed: Printed) -> dict[str, Printed]:
        is_exact = all(isinstance(odds, Fraction) for odds in printed.weights.values())
        patrols = self.game.strategy_of(solution.mix) if is_exact else solution.strategy
        return {"Coverage": printed} | super().plans(solution, printed._replace(weights=patrols))

    def dials(self) -> list[Dial]:
        def applied(guards: int) -> Game:
            return replace(self.game, guards=guards)

        return [Dial("guards", "Guards", self.game.usable_guards, len(self.game.targets), applied)]

    def setting(self) -> str:
        return counted(self.game.guards, "guard")

    def pure_mixes(self, sets: Sequence[Choice]) -> Iterable[tuple[Choice, ExactMix]]:
        return self.game.pure_mixes()

    def payoff_blocks(self, style: NumberStyle) -> list[Block]:
        key = (
            f"The leader has {counted(self.game.guards, 'guard')}. The attacker sees how often "
            "each target is covered, and attacks one. Each player's payoff depends on that target, "
            "and on whether a guard was there."
        )
        return [key, *self.type_tables(style)]

    def type_table(self, kind: int, style: NumberStyle) -> Table:
        header = ["Target", *(key.replace("_", ", ").capitalize() for key in PAYOFF_FIELDS)]
        rows = zip(self.game.targets, *self.game.types[kind][2:], strict=True)
        return Table(header, [[target, *map(style, row)] for target, *row in rows])

    def rules(self, kind: int, sets: Sequence[Choice], say: Callable[[Number], str]) -> Table:
        payoffs = zip(self.game.targets, *self.game.types[kind][2:], strict=True)
        rows = [
            [target, f"{say(f_covered)}, {say(g_covered)}", f"{say(f_bare)}, {say(g_bare)}"]
            for target, f_covered, f_bare, g_covered, g_bare in payoffs
        ]
        return Table(["An attack on", "if guarded", "if not"], rows)

    def terms(self, plan: Plan, kind: int, reply: int, player: str) -> list[list[Fraction]]:
        own = self.game.types[kind]._asdict()
        covered, bare = own[f"{player}_covered"][reply], own[f"{player}_uncovered"][reply]
        return [[plan[reply], covered], [1 - plan[reply], bare]]

    def short_proof(self, style: NumberStyle) -> list[Block]:
        return level_proof(self.game, style) if water_level.fitting(self.game) else []

    def table_key(self) -> list[Block]:
        return ["In this table, a row is a set of targets that get a guard.", *super().table_key()]

    def picture(
        self, solution: Solution, height: int, kind: int = 0, customer: int | None = None
    ) -> Chart:
        return targets_chart(self.game, solution, height, kind)

    def own_chart(self, name: str, solution: Solution, height: int) -> Chart:
        return self.picture(solution, height)

    def board(
        self, fractions: bool, sets: Sequence[Choice] = ((),), also_reply: Choice | None = None
    ) -> Board:
        game = self.game
        if not game.guards:
            raise Refusal("With no guards, there is nothing to move on the board.")
        if (count := len(game.targets)) > _MOST_TARGETS_ON_BOARD:
            most = _MOST_TARGETS_ON_BOARD
            raise Refusal(f"The board shows up to {most} targets. This game has {count:,}.")
        return self.typed_board(fractions, self.panels[:2], guards=game.usable_guards)

    def first_mix(self, sets: Sequence[Choice]) -> ExactMix:
        return self.game.mix_of(self.game.plan_of({}))

    def corner_texts(self, mix: ExactMix) -> list[str]:
        return []

    def check_clicks(self, scene: Scene) -> None:
        if scene.clicks != "reply":
            raise SbagError('In a security game, only "reply" can be clicked.')
