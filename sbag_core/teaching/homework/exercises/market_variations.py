"""Variations on a teacher's own market: its graph, other round numbers, the same kind of answer."""

import itertools
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from sbag_core.model.basics.numbers import Floats
from sbag_core.model.market.instance import Instance, sizes_of
from sbag_core.solvers.rational.proof import best_case
from sbag_core.teaching.homework.exercises.built_in import Numbers
from sbag_core.teaching.homework.exercises.exercise import LIKE, Exercise
from sbag_core.teaching.homework.exercises.screening import CLEARLY, Payoffs, holding

_TRIES = 20_000
_MOST_SUPPORTS = 200
"""Choices of three or more sets that are tried, which keeps a try quick."""
_SMALLEST_SIZE = 30


class MarketVariations:
    """The kind of answer is how many sets the leader mixes, and how many media each one has."""

    def __init__(self, market: Instance) -> None:
        self.market, model = market, Exercise(LIKE, market)
        game, proof, (pure, choices) = model.table, model.proof, model.best_pure
        best = choices[:1] if pure == proof.optimum else list(best_case(proof.cases).mix)
        self.shape = sorted(map(len, best))
        supports = itertools.combinations(range(len(game.choices)), len(best))
        fitting = (s for s in supports if sorted(len(game.choices[n]) for n in s) == self.shape)
        self._supports = np.array(list(itertools.islice(fitting, _MOST_SUPPORTS)))
        self._sets = holding(game.choices, len(market.media))
        self._replies = holding(game.replies, len(market.media))
        linked = np.zeros((len(market.media), len(market.customers)), dtype=bool)
        linked[market.table.medium, market.table.customer] = True
        sizes = sizes_of(market)
        # Sizes such as 1 leave no room for round neighbours.
        sizes = sizes * (_SMALLEST_SIZE / sizes.min() if sizes.min() < 20 else 1)
        self._numbers = Numbers(linked, *market.to_arrays(), sizes)

    def _draw(self, random: np.random.Generator) -> Numbers:
        # A delicate answer survives only if few numbers change.
        share = random.choice([1, 0.5, 0.25])

        def moves(like: Floats, most: float) -> Floats:
            changes = random.uniform(-most, most, like.shape)
            return np.where(random.random(like.shape) < share, changes, 0)

        def tenths(chances: Floats) -> Floats:
            moved = (chances + moves(chances, 0.25)).round(1).clip(0.1, 1)
            return np.where((chances == 0) | (chances == 1), chances, moved)

        linked, p, p_recapture, sizes = self._numbers
        step = 10 ** np.floor(np.log10(sizes / 2))
        varied = (sizes * 2 ** moves(sizes, 1) / step).round() * step
        return Numbers(linked, tenths(p), tenths(p_recapture), varied)

    def _market(self, numbers: Numbers) -> Instance:
        pairs = zip(self.market.customers, numbers.sizes, strict=True)
        customers = tuple(customer._replace(size=int(size)) for customer, size in pairs)
        blank = replace(self.market, description="", published_strategy="")
        return replace(blank, customers=customers, table=numbers.edges())

    def _could_fit(self, numbers: Numbers) -> bool:
        payoffs = Payoffs.of(*numbers[1:], self._sets, self._replies)
        pure, two = payoffs.pure_values().max(), payoffs.best_mix_of_two()
        if len(self.shape) == 1:
            return bool(two <= pure + CLEARLY)
        if len(self.shape) == 2:
            return bool(two > pure + CLEARLY) and payoffs.best_round_mix() >= two - CLEARLY
        return payoffs.best_round_corner(self._supports) > two + CLEARLY

    def candidates(self, random: np.random.Generator) -> Iterator[Instance]:
        """Yield variations that pass a quick test in floats."""
        drawn = (self._draw(random) for _ in range(_TRIES))
        return map(self._market, filter(self._could_fit, drawn))

    def fits(self, exercise: Exercise) -> bool:
        return exercise.is_round() and sorted(map(len, exercise.optimum.strategy)) == self.shape
