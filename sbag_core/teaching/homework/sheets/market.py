"""A market on paper. The payoff table has to be worked out first."""

from fractions import Fraction

from sbag_core.model.basics.wording import counted
from sbag_core.model.market.constraint import MediaSet
from sbag_core.model.market.instance import Instance
from sbag_core.model.market.outcome import Chances
from sbag_core.model.solution import Solution
from sbag_core.solvers.follower.best_response import best_response, pure_values, tied
from sbag_core.teaching.homework.exercises.built_in import EXERCISE_KINDS, full_budget_proof
from sbag_core.teaching.homework.exercises.exercise import LIKE, Ask, Exercise
from sbag_core.teaching.homework.exercises.market_variations import MarketVariations
from sbag_core.teaching.homework.sheets.paper import STYLE, Paper, Working, pure_table, tie_equation
from sbag_core.views.documents.blocks import Block, Heading, Table
from sbag_core.views.explain.number_style import NumberStyle
from sbag_core.views.explain.proof import (
    PAYOFF_KEY,
    case_blocks,
    payoff_cells,
    proof_opening,
    proof_table,
)
from sbag_core.views.explain.sentences import listing
from sbag_core.views.explain.sums import Sums
from sbag_core.views.explain.worked import PAYOFFS
from sbag_core.views.figures.stills import market_picture

_MOST_MEDIA, _MOST_CUSTOMERS, _MOST_CELLS, _MOST_PICTURED = 6, 6, 200, 4
_EACH_SET = (
    "For each of the leader's sets, find the follower's best response and both players' values."
)
_ANY_MARKET = "Which single set is the best commitment? How much more, if any, can a mix get?"


class MarketPaper(Paper):
    game: Instance
    variations = MarketVariations
    choice, choices = "set", "sets"
    hint = (
        "Take two sets whose best responses differ, and move weight to the one that you would "
        "rather play until the follower is about to switch."
    )

    def __init__(self, game: Instance) -> None:
        example = "A+B: 1/4, C: 3/4" if game.leader_budget > 1 else "A: 1/4, C: 3/4"
        self.game = game
        self.form = f'"{example}", with the names of the media, and {{}} for nothing'

    def too_large(self) -> str:
        market = self.game
        media, customers, cells = len(market.media), len(market.customers), market.size.cells
        if media <= _MOST_MEDIA and customers <= _MOST_CUSTOMERS and cells <= _MOST_CELLS:
            return ""
        return (
            f"This market has {counted(media, 'medium', 'media')} and "
            f"{counted(customers, 'customer')}, and its payoff table has {counted(cells, 'cell')}. "
            f"A sheet holds {_MOST_MEDIA}, {_MOST_CUSTOMERS} and {_MOST_CELLS} at most."
        )

    def picture(self, fractions: bool) -> list[Block]:
        is_small = max(len(self.game.media), len(self.game.customers)) <= _MOST_PICTURED
        return [market_picture(self.game, fractions=fractions)] if is_small else []

    def numbers(self, style: NumberStyle) -> list[Block]:
        market = self.game
        cells = {e[:2]: f"{style(e.p)}, {style(e.p_recapture)}" for e in market.edges}
        header = ["p, p_recapture", *(f"{c.name} ({style(c.size)})" for c in market.customers)]
        rows = [
            [medium, *(cells.get((medium, name), "–") for name in market.customer_names)]
            for medium in market.media_names
        ]
        return [Table(header, rows)]

    def rules(self) -> list[Block]:
        market = self.game
        leader, follower = (counted(budget, "medium", "media") for budget in market.budgets)
        caps = [
            f"The {player} buys at most {cap} of "
            f"{listing([m.name for m in market.media if m.category == category], _MOST_MEDIA)}."
            for player, own in (("leader", market.leader_caps), ("follower", market.follower_caps))
            for category, cap in own.items()
        ]
        return [
            f"The leader buys a set of at most {leader} out of "
            f"{listing(market.media_names, _MOST_MEDIA)}. It commits to a probability for each "
            "set. The follower sees those probabilities, but not the draw, and then buys at most "
            f"{follower}. Either may buy nothing, and both may buy the same medium.",
            *caps,
            *PAYOFFS,
        ]

    def steps(self, kind: str, ask: Ask) -> dict[str, Working]:
        point = _ANY_MARKET if kind == LIKE else EXERCISE_KINDS[kind].question
        return {_EACH_SET: self._each_set} | (
            {point: self._simpler_way} if "strategy" in ask else {}
        )

    def _each_set(self, exercise: Exercise) -> list[Block]:
        table, sums = exercise.table, list[Block]()
        for chosen in filter(None, table.choices):
            pure = {chosen: Fraction(1)}
            reply = best_response(table, pure).media
            follower, leader = Sums(self.game, pure, STYLE).values(reply)
            pair = f"{table.choice_labels[chosen]} against {table.reply_labels[reply]}"
            sums += [leader._replace(about=f"f, {pair}"), follower._replace(about=f"g, {pair}")]
        return [
            pure_table(table),
            "These are the sums behind the table. For each customer, keeps is reached × (1 - "
            "stolen), and gets is reached × stolen + (1 - reached) × won. Terms that are 0 are "
            "left out.",
            *sums,
            f"The same sums give every payoff. {PAYOFF_KEY}",
            payoff_cells(table, STYLE),
        ]

    def _greedy(self) -> tuple[list[Block], MediaSet]:
        market, chances, blocks = self.game, Chances(self.game, exact=True), list[Block]()
        chosen: MediaSet = ()
        for _ in range(market.leader_budget):
            reach = {}
            for medium in sorted(set(range(len(market.media))) - set(chosen)):
                option = tuple(sorted((*chosen, medium)))
                reach[option] = Fraction(chances.sizes @ chances.reach(option))
                terms = list(zip(chances.sizes, chances.reach(option), strict=True))
                about = f"{market.choice_label(option)} reaches"
                blocks.append(STYLE.products(about, terms, reach[option]))
            chosen = max(reach, key=reach.__getitem__)
            blocks.append(f"So Greedy goes on to {market.choice_label(chosen)}.")
        return blocks, chosen

    def _simpler_way(self, exercise: Exercise) -> list[Block]:
        table, (simpler, best) = exercise.table, exercise.best_pure
        sets = " or ".join(map(self.game.choice_label, best))
        blocks: list[Block] = [f"By (a), the largest f is {simpler}, with {sets}."]
        if exercise.kind == "greedy-fails":
            blocks, chosen = self._greedy()
            simpler = pure_values(table)[table.choices.index(chosen)]
            blocks.append(f"By (a), {table.choice_labels[chosen]} leaves the leader {simpler}.")
        elif exercise.kind == "unspent":
            full = full_budget_proof(self.game)
            simpler = full.optimum
            blocks = [
                "Let the leader mix only sets of two media. For each reply, this is the most that "
                "it can get while that reply is a best response, by the method below.",
                proof_table(full, STYLE),
                f"So spending the whole budget gives at most {simpler}.",
            ]
        value = exercise.proof.optimum
        difference = STYLE.sum("The difference", "{} - {}", (value, simpler), value - simpler)
        return [*blocks, f"The equilibrium below gives {value}.", difference]

    def reply_sums(self, exercise: Exercise, played: Solution) -> list[Block]:
        table, totals = exercise.table, exercise.table.against(played.mix)[0]
        blocks: list[Block] = ["Weigh the rows of the payoff table by the leader's probabilities:"]
        for g, total, reply in zip(table.follower, totals, table.replies, strict=True):
            terms = [(weight, g[table.choices.index(s)]) for s, weight in played.mix.items()]
            blocks.append(STYLE.products(f"g with {table.reply_labels[reply]}", terms, total))
        best = f"The largest g, with ties going to the leader, is that of {played.reply_words()}."
        return [*blocks, best]

    def _indifference(self, exercise: Exercise) -> list[Block]:
        """Return where the weights of a mix of two sets come from."""
        table, mix = exercise.table, exercise.optimum.mix
        own = table.replies.index(self.game.read_reply(exercise.optimum.played))
        g = table.follower[:, [table.choices.index(chosen) for chosen in mix]]
        for other, is_best in enumerate(tied(table.against(mix)[0], 0)):
            if len(mix) == 2 and is_best and (g[other] != g[own]).any():
                names = [table.reply_labels[table.replies[reply]] for reply in (own, other)]
                return [
                    f"Let q be the probability of {table.choice_labels[next(iter(mix))]}. The "
                    f"leader goes as far as it can while {names[0]} stays a best response: until "
                    f"it ties with {names[1]}.",
                    tie_equation("The tie in g", g[own], g[other]),
                ]
        return []

    def working(self, exercise: Exercise) -> list[Block]:
        blocks = [
            *self._indifference(exercise),
            *self.reply_sums(exercise, exercise.optimum),
            Heading("Why no commitment does better"),
            *proof_opening(exercise.proof, STYLE),
        ]
        for case in exercise.proof.cases:
            # The other bounds can be read straight off the payoff table.
            if len(case.multipliers) > 1 or (case.multipliers and case.value is not None):
                blocks += case_blocks(exercise.table, case, STYLE)
        return blocks
