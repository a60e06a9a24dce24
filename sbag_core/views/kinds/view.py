"""What a view offers. Pages, reports and lessons know how a game looks only so."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Iterable, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from sbag_core.model.basics.errors import SbagError
from sbag_core.model.basics.numbers import Number
from sbag_core.model.basics.wording import shortened
from sbag_core.model.game import Game, place_of
from sbag_core.model.notation import Printed, write_mix
from sbag_core.model.solution import Solution
from sbag_core.model.strategy import Choice, ExactMix, Names
from sbag_core.solvers.referees.referee import Ranked, Ranking
from sbag_core.views.board.scene import Scene
from sbag_core.views.board.tables import MOST_SETS, Board, Panel
from sbag_core.views.documents.blocks import Block, Sum, Table
from sbag_core.views.documents.drawing import Picture
from sbag_core.views.explain.number_style import NumberStyle
from sbag_core.views.explain.sums import Contest
from sbag_core.views.figures.bars import replies_chart, strategy_chart
from sbag_core.views.figures.theme import Chart


class Dial(NamedTuple):
    """A whole number of the game that any page can change, such as a budget."""

    key: str
    label: str
    value: int | None
    most: int
    applied: Callable[[Any], Game]


class GameView(ABC):
    game: Game

    # ---- Words

    intro: str
    """The game in two sentences, with the words leader and follower in them."""
    how_to_type: str
    how_to_drag: str
    unit = "payoffs"
    gets = "gets"
    """As in: the leader gets 3."""
    plays = "plays"
    """As in: on Monday the leader plays Up."""
    sets_word = "sets"
    odds_words = "your odds"
    """What the leader sets."""
    customers: Names = ()
    """Those whose sums can be looked at one by one."""

    def heading(self) -> str:
        """Return the game's size in words, with whatever else sets it apart."""
        return self.game.describe()

    def setting(self) -> str:
        """Return what the dials are set to, in a few words."""
        return ""

    def means(self) -> str:
        """Return the same as a sentence, for somebody who is about to play."""
        return ""

    @abstractmethod
    def sentence(self, solution: Solution, printed: Printed) -> str:
        """Return who plays what, and what comes of it."""

    def aside(self, solution: Solution) -> str:
        """Return what to compare the solution with, to follow the sentence."""
        return ""

    def remark(self, fractions: bool) -> str:
        """Return anything else that the game's file has to say."""
        return ""

    def plans(self, solution: Solution, printed: Printed) -> dict[str, Printed]:
        """Return the leader's plan in each form, by its title. The last is what it draws from."""
        by_weight = sorted(printed.weights.items(), key=lambda item: -round(float(item[1]), 9))
        return {"Strategy": printed._replace(weights=dict(by_weight))}

    def reply_labels(self, rows: Sequence[Ranked], room: int) -> list[str]:
        return shortened([row.label for row in rows], room)

    def dials(self) -> list[Dial]:
        return []

    def caps(self) -> list[tuple[Dial, Dial]]:
        """Return the leader's and the follower's cap on each category."""
        return []

    # ---- Sums and proofs

    @property
    @abstractmethod
    def is_small(self) -> bool:
        """Whether a report writes out every sum, in fractions."""

    @abstractmethod
    def payoff_blocks(self, style: NumberStyle) -> list[Block]:
        """Return all the payoffs. Raises a Refusal if they are too many."""

    def rules(
        self, kind: int, sets: Sequence[Choice], say: Callable[[Number], str]
    ) -> Table | None:
        """Return the payoffs that a player of `sets` needs, unless the board's picture has them."""
        return None

    @abstractmethod
    def sums(
        self, solution: Solution, style: NumberStyle, reply: Names, customer: int | None = None
    ) -> list[Block]:
        """Return the sums for one reply, beginning with one customer's if the game has any."""

    @abstractmethod
    def value_sums(self, solution: Solution, kind: int, style: NumberStyle) -> tuple[Sum, Sum]:
        """Return the sums for the follower's and the leader's value, against one type."""

    def customer_place(self, name: str) -> int:
        if not self.customers:
            raise SbagError("Only a market has customers.")
        return place_of(name, self.customers, "customer")

    def customer_sums(
        self, solution: Solution, customer: int, style: NumberStyle
    ) -> tuple[list[Sum], Contest]:
        """Return the sums for how a customer is reached, and for who ends up with it."""
        raise NotImplementedError

    def most_telling_customer(self, solution: Solution) -> int | None:
        return None

    @abstractmethod
    def working(self, solution: Solution, style: NumberStyle, in_full: bool) -> list[Block]:
        """Return a report's part on how the values are worked out."""

    def short_proof(self, style: NumberStyle) -> list[Block]:
        """Return a proof of the optimum that needs no LP, if the game has one."""
        return []

    def table_key(self) -> list[Block]:
        """Return how the proof's table is to be read, where it is not simply the game's own."""
        return []

    # ---- Pictures

    plots: tuple[str, ...]
    """The views that `plot` takes. The first is its default."""
    figures: tuple[str, ...] = ()
    """Those that Explore offers beneath the picture."""
    picture_title: str

    @abstractmethod
    def picture(
        self, solution: Solution, height: int, kind: int = 0, customer: int | None = None
    ) -> Chart | Scene | list[Block]:
        """Return the game with the solution played out on it, against the type at `kind`."""

    def bare_chart(self, height: int) -> Chart | None:
        """Return the game without any strategy, if it has such a chart."""
        return None

    def own_chart(self, name: str, solution: Solution, height: int) -> Chart:
        """Return one of `plots` that only this kind of game has."""
        raise NotImplementedError

    def still(self, solution: Solution | None, fractions: bool) -> list[Block]:
        """Return the game's picture for a document."""
        return []

    def answers(self, marks: Collection[str]) -> Picture | None:
        """Return both players' best answers as a picture, if the game's choices are numbers."""
        return None

    def strategy_chart(self, solution: Solution, printed: Printed, height: int = 130) -> Chart:
        *_, draws = self.plans(solution, printed).values()
        chart = strategy_chart(self.game.options, draws, height)
        return chart._replace(note=f"{chart.note} {printed.note}".strip())

    def replies_chart(self, ranking: Ranking, height: int = 240) -> Chart:
        return replies_chart(ranking, self.reply_labels, self.gets, height)

    # ---- The board

    most_sets: float = MOST_SETS
    """In one mix."""
    panels: tuple[Panel, ...]
    """All that a lesson may show."""
    free_panels: tuple[Panel, ...] = ()
    """Those that free play adds to the usual ones."""

    @abstractmethod
    def board(
        self, fractions: bool, sets: Sequence[Choice] = ((),), also_reply: Choice | None = None
    ) -> Board:
        """Return the board. A large one may hold only `sets`, and the replies that matter."""

    def first_mix(self, sets: Sequence[Choice]) -> ExactMix:
        """Return where the handles start on a board with those sets, before anybody chooses."""
        return dict.fromkeys(sets, Fraction(0)) | {sets[0] if sets else (): Fraction(1)}

    def usual_sets(self) -> list[Choice]:
        """Return the sets that a lesson's board holds, if the lesson names none."""
        return []

    def corner_texts(self, mix: ExactMix) -> list[str]:
        """Return each set on the board as it is typed, so that it can keep its place."""
        return [write_mix(self.game.named({chosen: Fraction(1)})) for chosen in mix]

    def partner(self, held: list[Choice]) -> Choice | None:
        """Return the set that does best when mixed with the first of those `held`."""
        return None

    def with_partners(self, mix: ExactMix, count: int) -> ExactMix:
        """Return the mix with sets of weight 0 added, until it has `count` or none is left."""
        while len(mix) < count and (partner := self.partner(list(mix))) is not None:
            mix = mix | {partner: Fraction(0)}
        return mix

    def with_a_handle(self, mix: ExactMix) -> ExactMix:
        """Return a mix that can be dragged. One set alone cannot, so it gets a partner."""
        return self.with_partners(mix, 2)

    def pure_mixes(self, sets: Sequence[Choice]) -> Iterable[tuple[Choice, ExactMix]]:
        """Return each pure strategy that a board with those sets can make, and its mix there."""
        return ((chosen, {chosen: Fraction(1)}) for chosen in sets)

    def round_size(self, needed: int) -> int:
        """Return how many sets a round in the room may offer, if the optimum needs so many."""
        return MOST_SETS

    clicked_panel: Panel
    """The one in which the learner picks a set or a reply."""

    @abstractmethod
    def check_clicks(self, scene: Scene) -> None:
        """Refuse a lesson's clicks that the board could not follow with the payoffs it holds."""
