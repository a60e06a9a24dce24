"""How a market is shown."""

from collections.abc import Sequence

from sbag_core.model.basics.errors import SbagError
from sbag_core.model.basics.numbers import show
from sbag_core.model.basics.wording import brief, counted
from sbag_core.model.game import Game
from sbag_core.model.market.arrays import MarketArrays
from sbag_core.model.market.instance import Instance
from sbag_core.model.market.tabulate import tabulate
from sbag_core.model.notation import Printed, write_mix
from sbag_core.model.solution import Solution
from sbag_core.model.strategy import Choice, Names
from sbag_core.solvers.referees import referee_of
from sbag_core.solvers.referees.referee import Ranked
from sbag_core.solvers.runner import evaluate
from sbag_core.views.board.partners import partner_set
from sbag_core.views.board.replies import ALL_KEPT
from sbag_core.views.board.scene import Scene
from sbag_core.views.board.tables import MOST_SETS, Board, market_board
from sbag_core.views.documents.blocks import Block, Heading, Sum
from sbag_core.views.explain.number_style import NumberStyle
from sbag_core.views.explain.proof import PAYOFF_KEY, payoff_cells
from sbag_core.views.explain.sentences import listing
from sbag_core.views.explain.summary import summary
from sbag_core.views.explain.sums import MOST_CUSTOMERS_SUMMED, Contest, Sums
from sbag_core.views.explain.worked import worked_solution
from sbag_core.views.figures.fates import fates_chart
from sbag_core.views.figures.graph import market_chart
from sbag_core.views.figures.stills import market_picture
from sbag_core.views.figures.theme import Chart, set_labels
from sbag_core.views.kinds.view import Dial, GameView

_MOST_CUSTOMERS_WORKED, _MOST_CELLS_WORKED = 20, 400
_USUAL_BUDGETS = {"leader": ("$k_L$", 30), "follower": ("$k_F$", 8)}
_SPARE_SETS = 2


class MarketView(GameView):
    game: Instance
    intro = (
        "An advertiser, the leader, commits to odds for which media it buys. A rival, the "
        "follower, sees those odds and buys media to win and steal customers."
    )
    how_to_type = (
        "Sets joined by +, each with its weight: u1+u4: 1/3, u2: 2/3. Write {} for buying nothing."
    )
    how_to_drag = "Drag the blue handle to change your odds, and click media to mix in other sets."
    unit, gets, plays = "customers", "keeps", "buys"
    plots = ("market", "strategy", "replies", "fates", "curve", "triangle")
    figures = ("fates", "curve", "triangle")
    picture_title, clicked_panel = "The market", "market"
    panels = ("meter", "odds", "lines", "replies", "table", "market", "fates", "campaigns")
    free_panels = ("campaigns",)

    def __init__(self, game: Instance) -> None:
        self.game, self.customers = game, game.customer_names

    def heading(self) -> str:
        return f"{self.game.describe()}; {self.setting()}"

    def setting(self) -> str:
        return "budgets {} and {}".format(*self.game.budgets)

    def means(self) -> str:
        leader, follower = (counted(own, "medium", "media") for own in self.game.budgets)
        caps = ", within their caps" if self.game.leader_caps or self.game.follower_caps else ""
        return f"The leader may buy {leader}, and the follower {follower}{caps}."

    def sentence(self, solution: Solution, printed: Printed) -> str:
        strategy = printed.weights
        if len(strategy) == 1:
            names = next(iter(strategy))
            move = f"always buys {listing(names)}" if names else "buys nothing"
        elif len(strategy) <= 3 and sum(len(name) + 3 for names in strategy for name in names) < 70:
            move = "mixes " + write_mix(strategy, "sentence", printed.short_style, short=True)
        else:
            move = f"mixes {len(strategy)} sets of media"
        reached, kept, stolen, fresh = (show(total, 4) for total in solution.customers.totals())
        if not solution.played:
            return (
                f"The leader {move}; the follower stays out, so the leader keeps all {kept} that "
                "it reaches."
            )
        steals = "steals none" if stolen == "0" else f"steals {stolen}"
        customers = "customer" if reached == "1" else "customers"
        return (
            f"The leader {move}, reaching {reached} {customers}; the follower answers with "
            f"{listing(solution.played)}, {steals} and wins {fresh} unopposed."
        )

    def remark(self, fractions: bool) -> str:
        try:
            published = evaluate(self.game, self.game.published_strategy, fractions=fractions)
        except SbagError:
            # There is none, or it does not fit the budget as it is now.
            return ""
        return (
            f"The published strategy is {self.game.published_strategy}. The follower answers it "
            f"with {published.reply_words()} and gets {show(published.follower_value)}; the "
            f"leader keeps {show(published.leader_value)}."
        )

    def reply_labels(self, rows: Sequence[Ranked], room: int) -> list[str]:
        return set_labels([row.reply for row in rows], self.game.media_names, room)

    def dials(self) -> list[Dial]:
        def dial(player: str) -> Dial:
            (symbol, usual), media = _USUAL_BUDGETS[player], len(self.game.media)
            budget, label = getattr(self.game, f"{player}_budget"), f"{player.title()}'s budget"
            most = max(min(media, usual), min(budget, max(media, 9)), 3)
            label += f" ({symbol})" + (f": {budget:,}, which is every medium" * (budget > most))

            def applied(new: int) -> Game:
                return self.game.with_budgets(**{player: new})

            return Dial(f"{player}-budget", label, min(budget, most), most, applied)

        return [dial("leader"), dial("follower")]

    def caps(self) -> list[tuple[Dial, Dial]]:
        def dial(player: str, category: str) -> Dial:
            caps = getattr(self.game, f"{player}_caps")

            def applied(new: int | None) -> Game:
                kept = {
                    name: cap for name, cap in {**caps, category: new}.items() if cap is not None
                }
                return self.game.changed(**{f"{player}_caps": kept})

            label = f"{player.title()}: {brief(category)}"
            return Dial(f"cap-{player}-{category}", label, caps.get(category), 10**6, applied)

        categories = dict.fromkeys(medium.category for medium in self.game.media)
        return [(dial("leader", name), dial("follower", name)) for name in categories if name]

    @property
    def is_small(self) -> bool:
        few_customers = len(self.customers) <= _MOST_CUSTOMERS_WORKED
        return few_customers and self.game.size.cells <= _MOST_CELLS_WORKED

    def payoff_blocks(self, style: NumberStyle) -> list[Block]:
        return [PAYOFF_KEY, payoff_cells(tabulate(self.game), style)]

    def sums(
        self, solution: Solution, style: NumberStyle, reply: Names, customer: int | None = None
    ) -> list[Block]:
        sums, faced = Sums(self.game, solution.mix, style), self.game.read_reply(reply)
        totals: list[Block] = [
            f"Totals are written out for up to {MOST_CUSTOMERS_SUMMED:,} customers."
        ]
        if len(self.customers) <= MOST_CUSTOMERS_SUMMED:
            totals = [*sums.totals(faced)]
        own = [] if customer is None else sums.customer(customer, faced)
        return [*own, Heading("All customers"), *totals]

    def value_sums(self, solution: Solution, kind: int, style: NumberStyle) -> tuple[Sum, Sum]:
        return Sums(self.game, solution.mix, style).values(self.game.read_reply(solution.played))

    def customer_sums(
        self, solution: Solution, customer: int, style: NumberStyle
    ) -> tuple[list[Sum], Contest]:
        sums = Sums(self.game, solution.mix, style)
        return sums.reach(customer), sums.contest(customer, self.game.read_reply(solution.played))

    def most_telling_customer(self, solution: Solution) -> int:
        """Return the customer whose sum teaches most: one with all three fates, if there is one."""
        _, reached, _, recaptured, fresh = solution.customers.numbers
        return int((reached + fresh + recaptured * (1 + (fresh > 0))).argmax())

    def working(self, solution: Solution, style: NumberStyle, in_full: bool) -> list[Block]:
        mix = solution.mix
        if not solution.exact:
            mix, _ = self.game.read_mix(referee_of(self.game).printed(solution).weights)
        if in_full:
            return worked_solution(self.game, mix, style, self.game.read_reply(solution.played))
        return summary(self.game, mix, solution, style)

    def picture(
        self, solution: Solution, height: int, kind: int = 0, customer: int | None = None
    ) -> Chart:
        return market_chart(self.game, solution, solution.exact, customer, height=height)

    def bare_chart(self, height: int) -> Chart:
        return market_chart(self.game, height=height)

    def own_chart(self, name: str, solution: Solution, height: int) -> Chart:
        return fates_chart(solution, height) if name == "fates" else self.picture(solution, height)

    def still(self, solution: Solution | None, fractions: bool) -> list[Block]:
        return [market_picture(self.game, solution, fractions)]

    def board(
        self, fractions: bool, sets: Sequence[Choice] = ((),), also_reply: Choice | None = None
    ) -> Board:
        return market_board(self.game, fractions, sets, also_reply)

    def partner(self, held: list[Choice]) -> Choice | None:
        return partner_set(MarketArrays.of(self.game), held)

    def round_size(self, needed: int) -> int:
        return min(needed + _SPARE_SETS, MOST_SETS)

    def check_clicks(self, scene: Scene) -> None:
        data = scene.board.data
        if not data["complete"] or len(data["market"]["media"]) < len(self.game.media):
            raise SbagError("This market has too many sets to click. List a few under 'sets'.")
        if scene.clicks == "reply" and (data["replyCount"] > ALL_KEPT or self.game.follower_caps):
            raise SbagError(f"The follower must have no caps, and {ALL_KEPT} replies at most.")
        if scene.clicks == "payoffs":
            raise SbagError("Only a payoff table can be edited.")
