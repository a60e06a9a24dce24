"""Variations on a teacher's own market: its graph, other round numbers, the same kind of answer."""

import itertools
from dataclasses import replace

import numpy as np

from sbag_core.model.basics.errors import Refusal, SbagError
from sbag_core.model.basics.numbers import Floats
from sbag_core.model.basics.wording import counted, quote
from sbag_core.model.market.instance import Instance, sizes_of
from sbag_core.model.market.tabulate import tabulate
from sbag_core.model.notation import write_set
from sbag_core.solvers.follower.best_response import pure_values
from sbag_core.solvers.rational.proof import Proof, best_case
from sbag_core.teaching.exercises import LIKE, Exercise, Numbers, round_optimum
from sbag_core.teaching.homework.typed import read_written
from sbag_core.teaching.screening import CLEARLY, Payoffs, holding

MOST_MEDIA, MOST_CUSTOMERS, MOST_PAYOFFS = 6, 6, 200
_TRIES, _MOST_SOLVES = 20_000, 300
_MOST_SUPPORTS = 200
"""Choices of three or more sets that are tried, which keeps a try quick."""
_SMALLEST_SIZE = 30


def _check(market: Instance) -> None:
    leader, follower = (rule.count() for rule in market.constraints)
    media, customers = len(market.media), len(market.customers)
    if media > MOST_MEDIA or customers > MOST_CUSTOMERS or leader * follower > MOST_PAYOFFS:
        raise Refusal(
            f"This market has {counted(media, 'medium', 'media')} and "
            f"{counted(customers, 'customer')}, and its payoff table has {leader * follower:,} "
            f"cells. A sheet holds {MOST_MEDIA}, {MOST_CUSTOMERS} and {MOST_PAYOFFS} at most."
        )
    if leader < 2 or not len(market.table):
        raise SbagError("In this market the leader has nothing to decide.")
    for name in market.media_names:
        try:
            read = read_written(market.media_names, 2, f"{write_set((name,))}: 1/2, nothing: 1/2")
        except SbagError:
            read = None
        if not any(map(str.isalpha, name)) or read is None or (name,) not in read.weights:
            raise SbagError(f"An answer could not name the medium {quote(name)}. Rename it.")


class Variations:
    """The kind of answer is how many sets the leader mixes, and how many media each one has."""

    def __init__(self, market: Instance) -> None:
        _check(market)
        self.market, game = market, tabulate(market)
        proof, pure = Proof.of(game), pure_values(game)
        is_pure = max(pure) == proof.optimum
        best = [game.choices[pure.index(max(pure))]] if is_pure else best_case(proof.cases).mix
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

    def make(self, seed: int) -> Exercise:
        random = np.random.default_rng(seed)
        likely = filter(self._could_fit, (self._draw(random) for _ in range(_TRIES)))
        for numbers in itertools.islice(likely, _MOST_SOLVES):
            market = self._market(numbers)
            optimum = round_optimum(market, len(self.shape))
            is_new = market.game_fingerprint != self.market.game_fingerprint
            if optimum and is_new and sorted(map(len, optimum.strategy)) == self.shape:
                return Exercise(LIKE, market, optimum)
        raise Refusal(
            "No variation with round numbers was found that has this market's kind of answer. "
            "Try a market whose answer depends less on its exact numbers."
        )
