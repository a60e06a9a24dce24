"""How a payoff table is shown."""

from collections.abc import Callable, Collection, Sequence
from fractions import Fraction

import numpy as np

from sbag_core.model.basics.errors import SbagError
from sbag_core.model.basics.numbers import Number, show
from sbag_core.model.basics.wording import brief, counted
from sbag_core.model.games.table import TableGame
from sbag_core.model.games.typed import Plan
from sbag_core.model.market.arrays import first_best
from sbag_core.model.notation import Printed, write_mix
from sbag_core.model.solution import Solution
from sbag_core.model.strategy import Choice, ExactMix
from sbag_core.solvers.runner import solve
from sbag_core.views.board.partners import MOST_PARTNERS, mixed_values
from sbag_core.views.board.scene import Scene
from sbag_core.views.board.tables import MOST_SETS, Board, Panel
from sbag_core.views.documents.blocks import Block, Table
from sbag_core.views.documents.drawing import Picture
from sbag_core.views.explain.number_style import NumberStyle
from sbag_core.views.explain.proof import PAYOFF_KEY, payoff_cells
from sbag_core.views.figures.answers import answers_picture
from sbag_core.views.kinds.typed import TypedView

_MOST_COLUMNS_ON_BOARD = 12
_MOST_CELLS_SHOWN = 2_000
_LARGEST_EDITED = 99
_USUAL: tuple[Panel, ...] = ("meter", "odds", "lines", "replies", "table")


class TableView(TypedView):
    game: TableGame
    intro = (
        "The leader commits to odds for the rows of a table. The follower sees those odds and "
        "picks the column that pays it most."
    )
    how_to_drag = "Drag the blue handle to change the odds of your rows."
    sets_word = "rows"
    plots = ("strategy", "replies", "curve", "triangle")
    picture_title, clicked_panel = "The payoffs", "table"
    panels = (*_USUAL, "answers")

    def __init__(self, game: TableGame) -> None:
        self.game, self.figures = game, ("curve", "triangle")[: len(game.rows) - 1]
        self.how_to_type = f"Each row with its weight, as in {self.typed_example()}."

    def sentence(self, solution: Solution, printed: Printed) -> str:
        mix = write_mix(printed.weights, "sentence", printed.short_style, short=True)
        if len(printed.weights) == 1:
            move = f"always plays {brief(next(iter(printed.weights)))}"
        elif len(printed.weights) <= 4 and len(mix) < 110:
            move = f"mixes {mix}"
        else:
            move = f"mixes {counted(len(printed.weights), 'row')}"
        return f"The leader {move}; the follower answers with {self.answer_words(solution)}."

    def aside(self, solution: Solution) -> str:
        pure = solve(self.game, "best-pure", fractions=solution.exact)
        if pure.mix == solution.mix:
            return "No other single row earns more."
        row = brief(next(iter(pure.strategy)))
        return f"The best single row, {row}, earns {show(pure.leader_value)}."

    def payoff_blocks(self, style: NumberStyle) -> list[Block]:
        return [PAYOFF_KEY, *self.type_tables(style)]

    def type_table(self, kind: int, style: NumberStyle) -> Table:
        return payoff_cells(self.game.only_type(kind).as_one_table(), style)

    def rules(self, kind: int, sets: Sequence[Choice], say: Callable[[Number], str]) -> Table:
        own, rows = self.game.types[kind], []
        for (row,) in sets:
            pairs = zip(own.leader[row], own.follower[row], strict=True)
            rows.append([self.game.rows[row], *(f"{say(f)}, {say(g)}" for f, g in pairs)])
        return Table(["Leader ↓ Follower →", *own.columns], rows)

    def terms(self, plan: Plan, kind: int, reply: int, player: str) -> list[list[Fraction]]:
        rows = zip(plan, getattr(self.game.types[kind], player), strict=True)
        return [[weight, row[reply]] for weight, row in rows if weight]

    def picture(
        self, solution: Solution, height: int, kind: int = 0, customer: int | None = None
    ) -> Scene | list[Block]:
        game = self.game
        if len(game.rows) <= MOST_SETS and len(game.replies(kind)) <= _MOST_COLUMNS_ON_BOARD:
            board = TableView(game.only_type(kind)).board(solution.exact)
            mix = dict.fromkeys(game.corners, Fraction(0)) | solution.mix
            reply = (game.read_reply(solution.played)[kind],)
            return Scene(board, mix, ("table",), played=reply, has_handle=False)
        if len(game.rows) * len(game.replies(kind)) > _MOST_CELLS_SHOWN:
            return [f"The payoffs are shown here for up to {_MOST_CELLS_SHOWN:,} cells."]
        return [self.type_table(kind, NumberStyle(solution.exact)), PAYOFF_KEY]

    def answers(self, marks: Collection[str]) -> Picture | None:
        return answers_picture(self.game, marks)

    def still(self, solution: Solution | None, fractions: bool) -> list[Block]:
        return [
            *super().still(solution, fractions),
            *filter(None, [self.answers(("Nash", "commit"))]),
        ]

    def board(
        self, fractions: bool, sets: Sequence[Choice] = ((),), also_reply: Choice | None = None
    ) -> Board:
        is_narrow = max(len(kind.columns) for kind in self.game.types) <= _MOST_COLUMNS_ON_BOARD
        return self.typed_board(fractions, _USUAL if is_narrow else _USUAL[:-1])

    def first_mix(self, sets: Sequence[Choice]) -> ExactMix:
        return super().first_mix(sets or [(0,)])

    def usual_sets(self) -> list[Choice]:
        return self.game.corners if len(self.game.rows) <= MOST_SETS else []

    def partner(self, held: list[Choice]) -> Choice | None:
        others = [row for row in self.game.corners if row not in held][:MOST_PARTNERS]
        if not others:
            return None
        rows = [row for (row,) in (held[0], *others)]
        values = sum(
            float(own.prior)
            * mixed_values(*(np.array([t[r] for r in rows], float).T for t in own[3:]))
            for own in self.game.types
        )
        return others[first_best(np.max(values, axis=1))]

    def with_a_handle(self, mix: ExactMix) -> ExactMix:
        """A table of up to three rows has them all, in their order."""
        if len(self.game.rows) <= 3:
            return dict.fromkeys(self.game.corners, Fraction(0)) | mix
        return super().with_a_handle(mix)

    def check_clicks(self, scene: Scene) -> None:
        board = scene.board
        if scene.clicks == "set" and len(board.sets) > MOST_SETS:
            raise SbagError(f"A table of more than {MOST_SETS} rows has no rows to click.")
        if scene.clicks == "payoffs":
            own = board.types[0]
            is_short = board.unit == 100 and abs(np.array(own[3:])).max() <= _LARGEST_EDITED
            if not (is_short and len(board.sets) == len(scene.mix) == 2 and len(board.types) == 1):
                raise SbagError(
                    "A table to edit has two rows, one type of follower, and payoffs from "
                    f"-{_LARGEST_EDITED} to {_LARGEST_EDITED} with two decimals at most."
                )
