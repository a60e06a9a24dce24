"""The referee of a market. It works in floats, and in fractions on request or at a close call."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np

from sbag_core.model.basics.errors import Refusal
from sbag_core.model.basics.numbers import decimal
from sbag_core.model.basics.progress import BLOCK_CELLS
from sbag_core.model.basics.wording import counted
from sbag_core.model.games.table import TableGame
from sbag_core.model.games.typed import TypedGame
from sbag_core.model.market.arrays import MOST_ARRAY_CELLS, MarketArrays
from sbag_core.model.market.instance import Instance
from sbag_core.model.market.tabulate import MOST_PAYOFFS, merge_alike, tabulate
from sbag_core.model.notation import Printed, has_float_weights
from sbag_core.model.payoff_table import PayoffTable
from sbag_core.model.solution import Solution
from sbag_core.model.strategy import Choice, ExactMix, StrategyLike
from sbag_core.solvers.common.entry import Obstacle, Solver, no_obstacle
from sbag_core.solvers.common.run import Clock, MarketRun, Run
from sbag_core.solvers.follower.dominance import contenders
from sbag_core.solvers.follower.printing import shortest_weights, value_noise
from sbag_core.solvers.follower.responder import responder_to
from sbag_core.solvers.follower.rounding import unrounded
from sbag_core.solvers.follower.shortlist import every_reply
from sbag_core.solvers.referees import market_claims
from sbag_core.solvers.referees.referee import (
    Ranked,
    Ranking,
    Referee,
    RoughPayoffs,
    with_claims_of,
)

_MOST_EXACT_TERMS = 100_000


class MarketReferee(Referee):
    game: Instance

    def __init__(self, game: Instance) -> None:
        self.game = game

    @cached_property
    def _arrays(self) -> MarketArrays:
        return MarketArrays.of(self.game)

    def read(
        self, strategy: StrategyLike, exact: bool = True, slack: Fraction = Fraction(0)
    ) -> tuple[ExactMix, str | None]:
        mix, note = self.game.read_mix(strategy)
        if exact and has_float_weights(self.game.options, strategy):
            mix = unrounded(self.game, mix, slack) or mix
        return mix, note

    def play(
        self,
        mix: ExactMix,
        reply: Choice | None = None,
        exact: bool = False,
        slack: Fraction = Fraction(0),
    ) -> Solution:
        responder = responder_to(self.game, {s: w for s, w in mix.items() if w}, exact)
        if reply is None:
            return responder.play(slack=slack)
        return replace(responder.outcome(reply), is_forced=True, notes=tuple(responder.notes))

    def rank(self, solution: Solution, count: int = 30) -> Ranking:
        market, played = self.game, self.game.read_reply(solution.played)
        leading = responder_to(market, solution.mix, solution.exact).leading(count, played)
        rows = [
            Ranked(market.names(media), market.choice_label(media), g, f, is_best, media == played)
            for (media, g, f), is_best in leading
        ]
        best = sorted((r for r in rows if r.is_best), key=lambda r: (not r.is_played, -r.leader))
        rest = sorted((row for row in rows if not row.is_best), key=lambda row: -row.follower)
        shown = [row for place, row in enumerate(best + rest) if place < count or row.is_played]
        return Ranking(shown, market.size.replies)

    def printed(self, solution: Solution) -> Printed:
        if solution.exact:
            return Printed(solution.strategy, "fraction")
        return Printed(self.game.named(shortest_weights(self.game, solution)), "decimal")

    def exactly(self, solution: Solution) -> Solution:
        if solution.exact:
            return solution
        forced = self.game.read_reply(solution.played) if solution.is_forced else None
        for strategy in (solution.strategy, self.printed(solution).weights):
            mix, _ = self.read(strategy, slack=solution.exact_slack)
            exact = self.play(mix, forced, True, solution.exact_slack)
            is_close = decimal(exact.leader_value) == decimal(solution.leader_value)
            if exact.exact and exact.played == solution.played and is_close:
                return with_claims_of(solution, exact)
        return solution

    def is_better(self, one: Solution, other: Solution) -> bool:
        noise = 0 if one.exact and other.exact else value_noise(self.game, one.leader_value)
        return one.leader_value - other.leader_value > noise

    def table(self) -> PayoffTable:
        return tabulate(self.game)

    def rough_table(self) -> PayoffTable:
        market, (rows, columns, _) = self.game, self.game.size
        if max(rows * columns, (rows + columns) * len(market.customers)) > MOST_ARRAY_CELLS:
            raise Refusal(
                f"{counted(rows, 'leader set')}, {counted(columns, 'reply', 'replies')} and "
                f"{counted(len(market.customers), 'customer')} are too many to tabulate. "
                "Lower a budget, or keep fewer media."
            )
        if rows * columns * len(market.customers) <= _MOST_EXACT_TERMS:
            with suppress(Refusal):
                return super().rough_table()
        return tabulate(market, exact=False)

    def listed(self) -> TypedGame:
        return TableGame.of(tabulate(merge_alike(self.game, range(len(self.game.media)))))

    def rough_payoffs(self, mixes: Sequence[ExactMix]) -> list[RoughPayoffs]:
        arrays, tables = self._arrays, []
        for mix in mixes:
            reach = arrays.reach({chosen: float(weight) for chosen, weight in mix.items()})
            table = every_reply(arrays, reach)
            tables.append([table.follower, table.leader])
        return [RoughPayoffs(*np.array(tables).swapaxes(0, 1) * arrays.total)]

    def is_heavy(self, fractions: bool = False) -> bool:
        market, size = self.game, self.game.size
        if len(market.media) * len(market.customers) > 2_000_000 or size.replies > 200_000:
            return True
        return fractions and 4_000 < size.cells <= MOST_PAYOFFS

    def takes(self, solver: Solver) -> bool:
        return True

    def obstacle(self, solver: Solver) -> str | None:
        return solver.obstacle(self._arrays)

    def new_run(self, clock: Clock) -> Run:
        return MarketRun(self._arrays, clock)

    def search(self, solver: Solver, run: MarketRun, options: Mapping[str, Any]) -> None:
        if run.arrays.p.size > BLOCK_CELLS and solver.obstacle is not no_obstacle:
            # Counting a solver's work needs these. On a huge market that must be able to stop.
            contenders(run.arrays, tick=run.tick)
        if reason := self.obstacle(solver):
            raise Obstacle(f"{solver.name} cannot solve this market: {reason}.")
        run.has_matroid = bool(options.get("independent"))
        solver.on_markets(run.arrays, run, **options)

    def conclude(
        self, solver: Solver, run: MarketRun, slack: Fraction, fractions: bool
    ) -> Solution:
        return market_claims.conclude(solver, run, slack, fractions)
