"""What the views of a payoff table and of a security game share."""

from abc import abstractmethod
from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import chain
from typing import Any

from sbag_core.analysis.geometry import TypeTable
from sbag_core.model.basics.errors import Refusal
from sbag_core.model.basics.numbers import plain_weight
from sbag_core.model.basics.wording import isolated, joined, shortened
from sbag_core.model.games.typed import Plan, TypedGame
from sbag_core.model.notation import write_mix
from sbag_core.model.solution import Solution
from sbag_core.model.strategy import Names
from sbag_core.solvers.referees.typed import type_payoffs
from sbag_core.views.board.replies import MOST_KEPT
from sbag_core.views.board.tables import Board, Panel, finished_board
from sbag_core.views.documents.blocks import Block, Heading, Sum, Table
from sbag_core.views.explain.number_style import NumberStyle
from sbag_core.views.explain.sentences import listing
from sbag_core.views.kinds.view import GameView

_MOST_TERMS = 12
_MOST_REPLIES_SUMMED = 12
_MOST_CELLS_WORKED = 2_500
_MOST_PAYOFFS_SHOWN = 400
_MOST_TYPES_ON_BOARD = 6


class TypedView(GameView):
    game: TypedGame

    @property
    def is_small(self) -> bool:
        return self.game.size.cells <= _MOST_CELLS_WORKED

    def typed_example(self) -> str:
        first = self.game.options[:2]
        return write_mix(dict.fromkeys(first, Fraction(1, len(first))))

    def answer_words(self, solution: Solution) -> str:
        reply = solution.reply_words()
        return (
            reply if len(reply) <= 110 else f"a reply for each of its {len(self.game.types)} types"
        )

    @abstractmethod
    def type_table(self, kind: int, style: NumberStyle) -> Table: ...

    def for_each_type(self, blocks_of: Callable[[int], list[Block]], opening: str) -> list[Block]:
        """Return each type's blocks, after an `opening` with {name} and {prior} if need be."""
        game, blocks = self.game, list[Block]()
        for kind, (name, prior) in enumerate(zip(game.type_names, game.priors, strict=True)):
            if len(game.types) > 1:
                blocks.append(opening.format(name=name, prior=plain_weight(prior)))
            blocks += blocks_of(kind)
        return blocks

    def type_tables(self, style: NumberStyle) -> list[Block]:
        opening = "With probability {prior}, the follower is {name}:"
        return self.for_each_type(lambda kind: [self.type_table(kind, style)], opening)

    def still(self, solution: Solution | None, fractions: bool) -> list[Block]:
        is_short = self.game.size.items <= _MOST_PAYOFFS_SHOWN
        return self.payoff_blocks(NumberStyle(fractions)) if is_short and not solution else []

    @abstractmethod
    def terms(self, plan: Plan, kind: int, reply: int, player: str) -> list[list[Fraction]]:
        """Return the products whose sum is that player's value."""

    def _reply_sums(self, plan: Plan, kind: int, reply: int, style: NumberStyle) -> tuple[Sum, Sum]:
        def written(letter: str, player: str) -> Sum:
            about = f"{letter}, the {player}'s value with {self.game.replies(kind)[reply]}"
            terms = self.terms(plan, kind, reply, player)
            products = [weight * payoff for weight, payoff in terms]
            if len(terms) > _MOST_TERMS:
                about += f" (the last term gathers {len(terms) - _MOST_TERMS + 1:,} rows)"
                terms[_MOST_TERMS - 1 :] = [[sum(products[_MOST_TERMS - 1 :], Fraction(0))]]
            return style.products(about, terms, sum(products, Fraction(0)))

        return written("g", "follower"), written("f", "leader")

    def value_sums(self, solution: Solution, kind: int, style: NumberStyle) -> tuple[Sum, Sum]:
        reply = self.game.read_reply(solution.played)[kind]
        return self._reply_sums(self.game.plan_of(solution.mix), kind, reply, style)

    def sums(
        self, solution: Solution, style: NumberStyle, reply: Names, customer: int | None = None
    ) -> list[Block]:
        """Return the sums for that reply, and then for each type's best few."""
        game, payoffs = self.game, type_payoffs(self.game, solution.mix)
        plan, first = game.plan_of(solution.mix), game.read_reply(reply)

        def of_type(kind: int) -> list[Block]:
            names, own = game.replies(kind), payoffs[kind]
            order = sorted(range(len(names)), key=lambda r: (r != first[kind], own.behind[r]))
            ties = [name for name, behind in zip(names, own.behind, strict=True) if behind == 0]
            words = f"The largest g is that of {listing(ties)}."
            if len(ties) > 1:
                words += f" Ties go to the leader, who likes {names[own.best()]} best."
            if len(order) > _MOST_REPLIES_SUMMED:
                words += f" These are the best {_MOST_REPLIES_SUMMED} of {len(order):,} replies."
            pairs = (self._reply_sums(plan, kind, r, style) for r in order[:_MOST_REPLIES_SUMMED])
            return [*(line for pair in pairs for line in pair), words]

        blocks = self.for_each_type(of_type, "If the follower is {name}:")
        if len(game.types) > 1:
            played = zip(game.priors, payoffs, game.read_reply(solution.played), strict=True)
            terms = [(prior, own.leader[place]) for prior, own, place in played]
            total = sum(prior * value for prior, value in terms)
            blocks.append(style.products("The leader's value", terms, total, "sum prior * f"))
        return blocks

    def working(self, solution: Solution, style: NumberStyle, in_full: bool) -> list[Block]:
        blocks: list[Block] = []
        if in_full or self.game.size.items <= _MOST_PAYOFFS_SHOWN:
            blocks += [Heading("All payoffs"), *self.payoff_blocks(style)]
        sums = self.sums(solution, style, solution.played)
        return [*blocks, Heading("How the values are worked out"), *sums]

    def table_key(self) -> list[Block]:
        if len(self.game.types) == 1:
            return []
        return [
            f"A reply here says what each type plays, in the order {joined(self.game.type_names)}. "
            "It pays the mean under the priors, and is a best response just if each part is one."
        ]

    def typed_board(self, fractions: bool, panels: tuple[Panel, ...], **more: Any) -> Board:
        game, kinds = self.game, range(len(self.game.types))
        replies = [_entries(game.replies(kind)) for kind in kinds]
        for count, most, what in (
            (len(kinds), _MOST_TYPES_ON_BOARD, "follower types"),
            (sum(map(len, replies)), MOST_KEPT, "columns"),
        ):
            if count > most:
                raise Refusal(f"The board shows up to {most} {what}. This game has {count:,}.")
        idle = {"media": [], "name": "idle", "label": "idle", "typed": ""}
        sets = [*_entries(game.options), idle][: len(game.corners)]
        data = {"fractions": fractions, "sets": sets, "replies": list(chain(*replies)), **more}
        types = [
            TypeTable(name, prior, [(c,) for c in range(len(own))], *game.corner_payoffs(kind))
            for kind, name, prior, own in zip(
                kinds, game.type_names, game.priors, replies, strict=True
            )
        ]
        return finished_board(game.corners, types, data, panels=panels)


def _entries(names: Sequence[str]) -> list[dict[str, Any]]:
    return [
        {
            "media": [place],
            "name": isolated(name),
            "label": isolated(short),
            "typed": write_mix({name: 1}).removesuffix(": 1"),
        }
        for place, (name, short) in enumerate(zip(names, shortened(names, 28), strict=True))
    ]
