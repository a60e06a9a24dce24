"""Climb from a few good plans, and then prove the best one where that is possible."""

import itertools
import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable
from contextlib import suppress
from fractions import Fraction
from functools import partial
from typing import Any

import numpy as np

from sbag_core.model.basics.errors import Refusal
from sbag_core.model.basics.numbers import Floats
from sbag_core.model.basics.progress import Stopped
from sbag_core.model.basics.wording import counted
from sbag_core.model.games.typed import TypedGame
from sbag_core.model.market.arrays import MarketArrays
from sbag_core.model.market.linear import LinearPayoffs
from sbag_core.model.strategy import Choice, ExactMix, rescaled
from sbag_core.solvers import best_pure, dispatch
from sbag_core.solvers.common.run import AnyMix, Clock, MarketRun, Run
from sbag_core.solvers.follower.logit import logit_chances
from sbag_core.solvers.follower.shortlist import can_list, every_reply
from sbag_core.solvers.games import best_pure as pure_in_games
from sbag_core.solvers.games import equilibrium, water_level
from sbag_core.solvers.games import robust as robust_in_games
from sbag_core.solvers.noisy import patrol, simplices
from sbag_core.solvers.noisy.climb import Landscape, NoisyType, pulls
from sbag_core.solvers.paper import greedy
from sbag_core.solvers.robust import tree as robust
from sbag_core.solvers.search.greedy import local_search

LINES = (
    "Start from the best pure strategy, the strong equilibrium and three robust plans.",
    "  From each, climb by the slope of the noisy value, and keep the highest peak.",
    "Where the game allows, prove that no plan is higher.",
    "Return the best plan.",
)
_SLACKS = (1, 3, 10)
"""In temperatures."""
_TICKS_A_START = 3_000
"""A start needs no proof. Counting its work, and not its seconds, lets a run repeat."""
_MOST_ROUNDS = 30
_MOST_ADDED = 30
_MOST_PULLING = 500


class _Search(ABC):
    """The climbs. `choices` grows, on a market, as the slopes point to new sets."""

    choices: list[Choice]
    land: Landscape

    def __init__(self, run: Run, temperature: float) -> None:
        self.run, self.temperature = run, temperature
        least, most = run.game.follower_range
        # A peak is about a temperature wide, so these decimals lose next to nothing.
        widths = max(float(most - least) / temperature, 10)
        self._unit = 10 ** min(4 + math.ceil(math.log10(widths)), 15)

    @abstractmethod
    def new_run(self, clock: Clock) -> Run: ...

    @abstractmethod
    def shortened(self, mix: ExactMix) -> AnyMix:
        """Return the mix with weights that are short decimals."""

    def take_in(self, choices: Iterable[Choice]) -> None:  # noqa: B027
        """Make room for choices that the landscape may lack."""

    def look_around(self, mix: AnyMix) -> None:  # noqa: B027
        """Take in the choices that the slopes point to."""

    def decimals(self, numbers: Iterable[Fraction]) -> list[Fraction]:
        """Round the running totals, so that the sum stays what it was."""
        half = Fraction(1, 2)
        totals = [math.floor(total * self._unit + half) for total in itertools.accumulate(numbers)]
        return [Fraction(b - a, self._unit) for a, b in itertools.pairwise([0, *totals])]

    def weights(self, mix: AnyMix) -> Floats:
        self.take_in(mix)
        return np.array([float(mix.get(choice, 0)) for choice in self.choices])

    def mix_of(self, weights: Floats) -> AnyMix:
        exact = {self.choices[place]: Fraction(weights[place]) for place in np.flatnonzero(weights)}
        return self.shortened(rescaled(exact))

    def offer(self, weights: Floats) -> float:
        """Offer the run that mix, in short decimals, and return its noisy value."""
        mix = self.mix_of(weights)
        weights = self.weights(mix)
        self.run.offer(mix, value := self.land.height(weights)[0])
        return value

    def climb_from(self, title: str, method: Callable[[Any], None]) -> None:
        run, ticks = self.run, itertools.count()

        def is_over() -> bool:
            run.tick()
            return next(ticks) > _TICKS_A_START

        inner = self.new_run(Clock(run.deadline, is_over))
        with suppress(Stopped, Refusal):
            method(inner)
        weights = self.weights(inner.mix)
        before = value = self.offer(weights)
        for _ in range(_MOST_ROUNDS):
            self.look_around(mix := dict(zip(self.choices, weights, strict=True)))
            weights = self.weights(mix)
            steepest = np.argsort(-self.land.height(weights)[1])[:_MOST_ADDED]
            places = np.union1d(np.flatnonzero(weights), steepest)
            weights[places] = self.land.among(places).climbed(weights[places], run.tick)
            last, value = value, self.offer(weights)
            if value <= last + run.noise or len(places) == run.game.size.choices:
                break
        if run.recording:
            words = f"{title} has a noisy value of {run.amount(before)}."
            words += f" The climb from it ends at {run.amount(value)}."
            run.record(words, self.mix_of(weights), track={"Best noisy value so far": run.value})

    def search(self, methods: Iterable[Callable[..., None]], is_whole_table: bool) -> None:
        """`methods` take a run, and find the best pure, the strong and the robust plan."""
        pure, strong, firm = methods
        run, slack = self.run, Fraction(f"{self.temperature:.3g}")
        starts = {"The best pure strategy": pure, "The strong equilibrium": strong}
        for count in _SLACKS:
            title = f"The robust plan for a slack of {counted(count, 'temperature')}"
            starts[title] = partial(firm, slack=count * slack)
        for done, (title, method) in enumerate(starts.items()):
            run.done = done / (len(starts) + 1)
            self.climb_from(title, method)
        if is_whole_table and len(self.choices) <= simplices.MOST_ROWS:
            run.goal_bound = simplices.prove(self.land, float(run.value), self.offer, run.tick)
        _record_bound(run, "Cutting the mixes into small pieces")


def _record_bound(run: Run, how: str) -> None:
    if run.recording:
        words = "The best of these peaks is kept. In this game, nothing proves it the highest."
        if run.goal_bound is not None:
            words = f"{how} shows that no plan's noisy value is above {run.amount(run.goal_bound)}."
        run.record(words, track={"Best noisy value so far": run.value}, line=2)


class _InGame(_Search):
    def __init__(self, game: TypedGame, run: Run, temperature: float) -> None:
        super().__init__(run, temperature)
        self.game, self.choices = game, game.corners

    def new_run(self, clock: Clock) -> Run:
        return Run(self.game, clock, {self.choices[-1]: Fraction(1)})

    def shortened(self, mix: ExactMix) -> AnyMix:
        return self.game.mix_of(
            tuple(self.decimals(min(n, Fraction(1)) for n in self.game.plan_of(mix)))
        )


def on_games(game: TypedGame, run: Run, temperature: float) -> None:
    search = _InGame(game, run, temperature)
    if (guarded := water_level.fitting(game)) and patrol.guards_help(guarded):
        run.tick()
        coverage, run.goal_bound = patrol.best_coverage(guarded, temperature)
        exact = list(map(Fraction, coverage))
        scale = min(guarded.guards / (sum(exact) or 1), 1)
        plan = tuple(search.decimals(Fraction(odds * scale) for odds in exact))
        g, f = game.against(0, plan)
        chances = logit_chances((g - g.max()).astype(float), temperature)
        run.offer(game.mix_of(plan), float(chances @ f.astype(float)))
        _record_bound(run, "Putting a price on guards, which lets each target be solved alone,")
        return
    types = []
    for kind, prior in enumerate(game.priors):
        f, g = game.corner_payoffs(kind)
        # Only the differences between replies count, and those must not drown in a large payoff.
        types.append(NoisyType(float(prior), (g - g.max(axis=0)).astype(float), f.astype(float)))
    search.land = Landscape(types, temperature, game.limits.astype(float))
    methods = pure_in_games.solve, equilibrium.solve, robust_in_games.solve
    is_whole_table = len(types) == 1 and not len(game.limits)
    search.search([partial(method, game) for method in methods], is_whole_table)


class _InMarket(_Search):
    def __init__(self, game: MarketArrays, run: MarketRun, temperature: float) -> None:
        super().__init__(run, temperature)
        self.game, self.choices = game, []
        self._replies = every_reply(game, game.reach({})).sets
        none = np.zeros((len(self._replies), 0))
        self.land = Landscape([NoisyType(1, none, none)], temperature / game.total, none[:0])

    def new_run(self, clock: Clock) -> Run:
        return MarketRun(self.game, clock)

    def shortened(self, mix: ExactMix) -> AnyMix:
        short = self.decimals(mix.values())
        return {chosen: float(weight) for chosen, weight in zip(mix, short, strict=True) if weight}

    def take_in(self, choices: Iterable[Choice]) -> None:
        for chosen in [own for own in choices if own not in self.choices]:
            ((_, g, f),), table = (
                self.land.types,
                every_reply(self.game, self.game.reach({chosen: 1})),
            )
            own = NoisyType(1, np.c_[g, table.follower], np.c_[f, table.leader])
            self.choices.append(chosen)
            self.land = self.land._replace(types=[own], limits=own.leader[:0])

    def look_around(self, mix: AnyMix) -> None:
        """The slope is linear in the reach, so the steepest set is a weighted coverage."""
        game, weights, ((_, g, f),) = self.game, self.weights(mix), self.land.types
        _, on_g, on_f = pulls(g @ weights, f @ weights, self.land.temperature)
        likely = np.argsort(-on_f)[:_MOST_PULLING]
        linear = LinearPayoffs.of(game, self._replies[likely])
        slope = on_g[likely] @ linear.follower_slope + on_f[likely] @ linear.leader_slope
        starts = [(), *(chosen for chosen, weight in mix.items() if weight)]
        self.take_in(
            {local_search(game.p, game.leader, slope, s, self.run.tick)[0] for s in starts}
        )


def obstacle(game: MarketArrays) -> str | None:
    if can_list(game, np.flatnonzero(game.follower.addable(()))):
        return None
    return f"it would have to weigh {counted(game.follower.count(), 'reply', 'replies')}"


def on_markets(game: MarketArrays, run: MarketRun, temperature: float) -> None:
    search, is_small = _InMarket(game, run, temperature), game.leader.count() <= _MOST_ADDED
    if is_small:
        search.take_in(
            tuple(u for u in row if u < len(game.p)) for row in game.leader.sets().tolist()
        )
    pure = best_pure.solve if best_pure.obstacle(game) is None else greedy.solve
    methods = pure, dispatch.solve, robust.solve
    search.search([partial(method, game) for method in methods], is_small)
