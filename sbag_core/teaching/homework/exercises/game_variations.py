"""Variations on a table or a security game: other round payoffs, and the same kind of answer.

Each distinct payoff of a player moves a little, and all keep their order and their sign. So ties
stay ties, 0 stays 0, and whatever was dominant still is.
"""

import math
from collections.abc import Iterator, Mapping
from fractions import Fraction

import numpy as np

from sbag_core.model.basics.numbers import Flags, Floats, Ints
from sbag_core.model.games.typed import TypedGame
from sbag_core.teaching.homework.exercises.exercise import LARGEST_DENOMINATOR, LIKE, Exercise
from sbag_core.teaching.homework.exercises.screening import CLEARLY

_BATCHES, _BATCH = 200, 200
_FEW_PAYOFFS = 30
"""A game with few distinct payoffs must move them further to have enough variations."""


class _Levels:
    """One player's distinct payoffs other than 0, and the unit in which they move."""

    def __init__(self, game: TypedGame, player: str) -> None:
        kinds = range(len(game.types))
        self.places = [(k, place) for k in kinds for place in game.payoff_places(player, k)]
        self.payoffs = [game.payoff_at(*place) for place in self.places]
        self.levels = sorted(set(self.payoffs) - {0})
        top = max(map(abs, self.levels), default=Fraction(1))
        self.unit = Fraction(10) ** math.floor(math.log10(top))
        while top / self.unit < 20 and any(level % self.unit for level in self.levels):
            self.unit /= 10

    def draw(self, random: np.random.Generator, least_move: int) -> Ints:
        """Return a batch of other levels, in units; shape (draws, levels)."""
        own = np.array([level / self.unit for level in self.levels], dtype=float)
        drawn = np.zeros((_BATCH, len(own)), dtype=np.intp)
        # Outwards from 0, each level must lie beyond the one before it.
        for sign in (1, -1):
            places = np.flatnonzero(sign * own > 0)[::sign]
            sizes, steps = abs(own[places]), np.arange(len(places))
            moves = np.maximum(sizes / 2, least_move)
            new = random.uniform(
                np.maximum(sizes - moves, 0.5), sizes + moves, (_BATCH, len(sizes))
            )
            new = np.sort(np.where(new > 40, 5 * (new / 5).round(), new.round()), axis=1)
            drawn[:, places] = sign * (np.maximum.accumulate(new - steps, axis=1) + steps)
        return drawn

    def put(self, game: TypedGame, units: Ints) -> TypedGame:
        """Return the game with each of this player's levels replaced by so many units."""
        new: Mapping[Fraction, int] = dict(zip(self.levels, units.tolist(), strict=True))
        for place, payoff in zip(self.places, self.payoffs, strict=True):
            game = game.with_payoff(*place, new.get(payoff, 0) * self.unit)
        return game


class GameVariations:
    """The kind of answer is which rows or targets the leader uses, and which reply it induces."""

    def __init__(self, game: TypedGame) -> None:
        self._game, self._model = game, Exercise(LIKE, game)
        self._leader, self._follower = _Levels(game, "leader"), _Levels(game, "follower")
        mix = self._model.optimum.mix
        self._used = [place for place, corner in enumerate(game.corners) if mix.get(corner)]
        corners = [game.corners[place] for place in self._used]
        self._plans = np.array([game.plan_of({corner: 1}) for corner in corners], dtype=float)
        self._limits = game.limits[:, self._used].astype(float)
        # The leads are linear in the follower's levels, so each level's part is worked out once.
        alone = np.eye(len(self._follower.levels), dtype=np.intp)
        self._leads = np.array([self._leads_in(self._follower.put(game, own)) for own in alone])

        # The optimum is where the weights sum to 1, and where enough of these rows are at 0.
        rows = np.vstack([np.ones(len(corners)), self._limits, self._leads_in(game)])
        self._ties = [0]
        for row in np.flatnonzero(abs(rows @ [float(mix[corner]) for corner in corners]) < CLEARLY):
            if np.linalg.matrix_rank(rows[[*self._ties, int(row)]]) > len(self._ties):
                self._ties.append(int(row))

    def _leads_in(self, game: TypedGame) -> Floats:
        """Return the induced reply's lead over each other one, in units, at each corner in use."""
        replies = enumerate(game.read_reply(self._model.optimum.played))
        tables = [(game.corner_payoffs(kind)[1][:, self._used], own) for kind, own in replies]
        return np.vstack([(g[own] - g) / self._follower.unit for g, own in tables]).astype(float)

    def _could_fit(self, levels: Ints) -> Flags:
        """Return for each draw whether the model's ties give simple weights and the same reply."""
        if len(self._ties) < len(self._used) or not levels.size:
            return np.ones(len(levels), dtype=bool)
        fixed = np.vstack([np.ones(len(self._used)), self._limits])
        leads = np.tensordot(levels, self._leads, 1)
        rows = np.concatenate([np.tile(fixed, (len(levels), 1, 1)), leads], axis=1)
        is_corner = abs(np.linalg.det(rows[:, self._ties])) > CLEARLY
        weights = np.zeros((len(levels), len(self._used)))
        weights[is_corner] = np.linalg.inv(rows[is_corner][:, self._ties])[:, :, 0]
        multiples = (weights @ self._plans)[:, :, None] * np.arange(1, LARGEST_DENOMINATOR + 1)
        is_round = (abs(multiples - multiples.round()) < CLEARLY).any(axis=2).all(axis=1)
        is_induced = (rows @ weights[:, :, None] > -CLEARLY).all(axis=(1, 2))
        return np.asarray(is_round & is_induced & (weights > CLEARLY).all(axis=1))

    def candidates(self, random: np.random.Generator) -> Iterator[TypedGame]:
        """Yield variations that pass a quick test in floats."""
        leader, follower = self._leader, self._follower
        move = max(3, _FEW_PAYOFFS // max(len(leader.levels) + len(follower.levels), 3))
        is_zero_sum = leader.payoffs == [-payoff for payoff in follower.payoffs]
        for _ in range(_BATCHES):
            g = follower.draw(random, 2 * move if is_zero_sum else move)
            f = -g[:, ::-1] if is_zero_sum else leader.draw(random, move)
            for draw in np.flatnonzero(self._could_fit(g)):
                yield leader.put(follower.put(self._game, g[draw]), f[draw])

    def fits(self, exercise: Exercise) -> bool:
        own, model = exercise.optimum, self._model.optimum
        is_alike = own.played == model.played and own.typed.keys() == model.typed.keys()
        return is_alike and bool(self._model.other_optima or not exercise.other_optima)
