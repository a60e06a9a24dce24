"""The referee of a table or a security game. It works exactly, and rounds only at the end."""

import math
import operator
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

import numpy as np

from sbag_core.model.basics.errors import Refusal
from sbag_core.model.basics.frozen import FrozenDict
from sbag_core.model.basics.numbers import Number, decimal
from sbag_core.model.games.typed import TypedGame
from sbag_core.model.notation import Printed, has_float_weights
from sbag_core.model.payoff_table import TOO_LONG, PayoffTable
from sbag_core.model.solution import Firmness, Margin, Solution, Status, TypeResponse
from sbag_core.model.strategy import Choice, ExactMix, StrategyLike, rescaled
from sbag_core.solvers.common.entry import Obstacle, Solver
from sbag_core.solvers.common.run import Clock, Run
from sbag_core.solvers.follower.best_response import ReplyPayoffs
from sbag_core.solvers.follower.responder import decimals_note
from sbag_core.solvers.games.rounding import unrounded_plan
from sbag_core.solvers.referees.referee import (
    Ranked,
    Ranking,
    Referee,
    RoughPayoffs,
    with_claims_of,
)

_QUICK_PAYOFFS = 600
_LONGEST_DENOMINATOR = 10**1000
_SHORT_DENOMINATOR = 10**9


def type_payoffs(game: TypedGame, mix: ExactMix) -> list[ReplyPayoffs]:
    """Return, for each type, what each of its replies pays against the mix."""
    plan = game.plan_of(mix)
    pairs = (game.against(kind, plan) for kind in range(len(game.types)))
    return [ReplyPayoffs((), g, f, g.max() - g) for g, f in pairs]


class TypedReferee(Referee):
    game: TypedGame

    def __init__(self, game: TypedGame) -> None:
        self.game = game

    def read(
        self, strategy: StrategyLike, exact: bool = True, slack: Fraction = Fraction(0)
    ) -> tuple[ExactMix, str | None]:
        game = self.game
        mix, note = game.read_mix(strategy)
        plan = game.plan_of(mix)
        if has_float_weights(game.options, strategy):
            plan = unrounded_plan(game, plan, slack)
        return game.mix_of(plan), note

    def play(
        self,
        mix: ExactMix,
        reply: Choice | None = None,
        exact: bool = False,
        slack: Fraction = Fraction(0),
    ) -> Solution:
        return _as_asked(self._played(mix, reply, slack), exact)

    def _played(self, mix: ExactMix, forced: Choice | None, slack: Fraction) -> Solution:
        game = self.game
        plan, payoffs = game.plan_of(mix), type_payoffs(game, mix)
        mix = game.mix_of(plan)

        def mean(numbers: Iterable[Number]) -> Fraction:
            return Fraction(sum(map(operator.mul, game.priors, numbers)))

        def value_of(profile: Choice) -> Fraction:
            return mean(own.leader[reply] for own, reply in zip(payoffs, profile, strict=True))

        # Each type may err by the slack. The margin is the smallest slip by any one of them.
        best, worst = zip(*((own.best(), own.worst(slack)) for own in payoffs), strict=True)
        margins = []
        for kind, own in enumerate(payoffs):
            if (reply := own.nearest_harm()) is not None:
                slipped = (*best[:kind], reply, *best[kind + 1 :])
                margins.append(
                    Margin(own.behind[reply], game.reply_names(slipped), value_of(slipped))
                )
        margin = min(margins, key=lambda margin: (margin.size, margin.value or 0), default=None)
        firmness = Firmness(slack, value_of(worst), game.reply_names(worst), margin)

        profile = best if forced is None else forced
        answers = zip(game.type_names, game.reply_names(profile), payoffs, profile, strict=True)
        responses = tuple(
            TypeResponse(kind, name, own.follower[reply], own.leader[reply])
            for kind, name, own, reply in answers
        )
        coverage = game.coverage_of(plan)
        return Solution(
            "evaluate",
            "feasible",
            leader_value=value_of(profile),
            follower_value=mean(answer.follower_value for answer in responses),
            upper_bound=None,
            strategy=FrozenDict(game.strategy_of(mix)),
            responses=responses,
            coverage=coverage and FrozenDict(coverage),
            firmness=firmness if forced is None else None,
            is_forced=forced is not None,
            source=game,
            mix=mix,
            exact_slack=slack,
        )

    def rank(self, solution: Solution, count: int = 30) -> Ranking:
        game, played, number = self.game, solution.played, Fraction if solution.exact else float
        listed, total = [], 0
        for kind, own in enumerate(type_payoffs(game, solution.mix)):
            names = game.replies(kind)
            who = f"{game.type_names[kind]}: " if len(game.types) > 1 else ""
            chosen = names.index(played[kind])
            order = sorted(
                range(len(names)), key=lambda r: (own.behind[r], r != chosen, -own.leader[r])
            )
            for reply in dict.fromkeys([*order[:count], chosen]):
                whole_reply = (*played[:kind], names[reply], *played[kind + 1 :])
                values = number(own.follower[reply]), number(own.leader[reply])
                roles = own.behind[reply] == 0, reply == chosen
                listed.append(Ranked(whole_reply, who + names[reply], *values, *roles))
            total += len(names)
        return Ranking(listed, total)

    def printed(self, solution: Solution) -> Printed:
        """Exact weights are printed while they are short, or if floats would not do."""
        exact = Printed(self.game.named(solution.mix), "fraction" if solution.exact else "decimal")
        weights = self.game.plan_of(solution.mix)
        if solution.exact or max(w.denominator for w in weights) <= _SHORT_DENOMINATOR:
            return exact
        rounded, slack = Printed(solution.typed, "decimal"), solution.exact_slack
        if not has_float_weights(self.game.options, rounded.text):
            # A weight a hair from 1 prints as 1, which would then be taken at its word.
            return exact
        again = self.play(self.read(rounded.text, slack=slack)[0], slack=slack)

        def shown(own: Solution) -> tuple[object, ...]:
            figures = own.leader_value, own.follower_value, own.worst_value or 0
            return own.played, *map(decimal, figures)

        is_too_long = max(weight.denominator for weight in weights) > _LONGEST_DENOMINATOR
        return rounded if is_too_long or shown(again) == shown(solution) else exact

    def exactly(self, solution: Solution) -> Solution:
        if solution.exact:
            return solution
        forced = self.game.read_reply(solution.played) if solution.is_forced else None
        return with_claims_of(solution, self._played(solution.mix, forced, solution.exact_slack))

    def is_better(self, one: Solution, other: Solution) -> bool:
        return self.exactly(one).leader_value > self.exactly(other).leader_value

    def table(self) -> PayoffTable:
        return self.game.as_one_table()

    def listed(self) -> TypedGame:
        return self.game

    def rough_payoffs(self, mixes: Sequence[ExactMix]) -> list[RoughPayoffs]:
        by_type = zip(*(type_payoffs(self.game, mix) for mix in mixes), strict=True)
        return [
            RoughPayoffs(*np.array([[-p.behind for p in own], [p.leader for p in own]], float))
            for own in by_type
        ]

    def is_heavy(self, fractions: bool = False) -> bool:
        return self.game.size.items > _QUICK_PAYOFFS

    def takes(self, solver: Solver) -> bool:
        return solver.on_games is not None

    def new_run(self, clock: Clock) -> Run:
        # The last corner is a plan in any game: the last row, or no guards.
        return Run(self.game, clock, {self.game.corners[-1]: Fraction(1)})

    def search(self, solver: Solver, run: Run, options: Mapping[str, Any]) -> None:
        if solver.on_games is None:
            raise Obstacle(
                f"{solver.name} works on media and customers, so it needs a market, such as "
                "example-4.2."
            )
        if options.get("independent"):
            raise Refusal("A matroid limits the sets of media, so independent needs a market.")
        options = {name: value for name, value in options.items() if name != "independent"}
        solver.on_games(self.game, run, **options)

    def conclude(self, solver: Solver, run: Run, slack: Fraction, fractions: bool) -> Solution:
        solution = replace(self._played(rescaled(run.mix), None, slack), goal=solver.goal)
        status: Status = "stopped" if run.was_stopped else "feasible"
        bound = goal_bound = None
        if run.was_stopped or run.bound < math.inf:
            bound = max(min(run.bound, self._most_for_the_leader()), solution.leader_value)
            if bound == solution.leader_value and not run.was_stopped:
                status = "optimal"
        if solver.goal != "leader_value":
            goal_bound = bound if run.goal_bound is None else run.goal_bound
        solution = replace(solution, status=status, upper_bound=bound, goal_bound=goal_bound)
        return _as_asked(solution.with_note(*run.notes), fractions)

    def _most_for_the_leader(self) -> Fraction:
        game = self.game
        tops = (
            max(game.payoff_at(kind, place) for place in game.payoff_places("leader", kind))
            for kind in range(len(game.types))
        )
        return Fraction(sum(map(operator.mul, game.priors, tops)))


def _as_asked(solution: Solution, fractions: bool) -> Solution:
    """Return an exact solution in floats, unless fractions were asked for and can be read."""
    if fractions and max(w.denominator for w in solution.mix.values()) > _LONGEST_DENOMINATOR:
        return solution.in_floats().with_note(decimals_note(TOO_LONG))
    return solution if fractions else solution.in_floats()
