"""Variations on a table or a security game: other round payoffs, and the same kind of answer.

Each distinct payoff of a player moves a little, and all keep their order and their sign. So ties
stay ties, 0 stays 0, and whatever was dominant still is.
"""

import math
from collections.abc import Iterator
from fractions import Fraction

import numpy as np

from sbag_core.model.basics.numbers import Floats
from sbag_core.model.games.typed import TypedGame
from sbag_core.teaching.homework.exercises.exercise import LARGEST_DENOMINATOR, LIKE, Exercise
from sbag_core.teaching.homework.exercises.screening import CLEARLY, against_best_reply

_BATCHES, _BATCH = 80, 500
_RIVALS = 1000
"""Mixes that a draw's weights must beat before a solver sees it."""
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
        self.own = np.array([level / self.unit for level in self.levels], dtype=float)
        # Payoffs are linear in the levels, so each level's part is worked out once.
        alone, side = [self.put(game, own) for own in np.eye(len(self.own))], player == "follower"
        self._parts = [
            np.array(
                [own.corner_payoffs(kind)[side] / self.unit for own in alone], dtype=float
            ).reshape(len(alone), len(game.replies(kind)), len(game.corners))
            for kind in kinds
        ]

    def tables(self, levels: Floats) -> list[Floats]:
        """Return the payoffs against each type. The last two axes are replies and corners."""
        return [np.tensordot(levels, part, 1) for part in self._parts]

    def draw(self, random: np.random.Generator, least_move: int) -> Floats:
        """Return a batch of other levels, in units; shape (draws, levels)."""
        own, drawn = self.own, np.zeros((_BATCH, len(self.own)))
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

    def put(self, game: TypedGame, units: Floats) -> TypedGame:
        """Return the game with each of this player's levels replaced by so many units."""
        new = dict(zip(self.levels, map(int, units), strict=True))
        for place, payoff in zip(self.places, self.payoffs, strict=True):
            game = game.with_payoff(*place, new.get(payoff, 0) * self.unit)
        return game


class GameVariations:
    """The kind of answer is which rows or targets the leader uses, and which reply it induces."""

    def __init__(self, game: TypedGame) -> None:
        self._game, self._model = game, Exercise(LIKE, game)
        self._leader, self._follower = _Levels(game, "leader"), _Levels(game, "follower")
        optimum, corners = self._model.optimum, game.corners
        # Three weights or more are seldom all in tenths or coarser.
        self._denominator = LARGEST_DENOMINATOR * (1 if len(optimum.typed) < 3 else 2)
        weights = np.array([optimum.mix.get(corner, 0) for corner in corners], dtype=float)
        self._used = np.flatnonzero(weights)
        self._plans = np.array([game.plan_of({corner: 1}) for corner in corners], dtype=float)
        # The optimum is where the weights sum to 1, and where enough of the rows are at 0.
        rows, self._ties = self._rows(self._follower.own[None])[0], [0]
        for row in np.flatnonzero(abs(rows @ weights[self._used]) < CLEARLY):
            if np.linalg.matrix_rank(rows[[*self._ties, int(row)]]) > len(self._ties):
                self._ties.append(int(row))

        spread = np.random.default_rng(0).dirichlet([0.3] * len(corners), _RIVALS)
        rivals = np.vstack([np.eye(len(corners)), spread])
        self._rivals = rivals[(rivals @ game.limits.astype(float).T >= 0).all(axis=1)]

    def _rows(self, levels: Floats) -> Floats:
        """Return ones, the limits, and the induced reply's lead over each other one.

        The shape is (draws, rows, corners in use).
        """
        fixed = np.vstack([np.ones(len(self._plans)), self._game.limits.astype(float)])
        replies = self._game.read_reply(self._model.optimum.played)
        tables = zip(self._follower.tables(levels), replies, strict=True)
        leads = [g[:, [reply]] - g for g, reply in tables]
        return np.hstack([np.tile(fixed, (len(levels), 1, 1)), *leads])[:, :, self._used]

    def _promising(self, f: Floats, g: Floats, random: np.random.Generator) -> Iterator[int]:
        """Yield the draws in which the model's ties give simple weights that seem optimal."""
        if len(self._ties) < len(self._used):
            yield from range(_BATCH)
            return
        rows, weights = self._rows(g), np.zeros((_BATCH, len(self._plans)))
        is_corner = abs(np.linalg.det(rows[:, self._ties])) > CLEARLY
        solved = np.linalg.inv(rows[is_corner][:, self._ties])[:, :, 0]
        weights[np.ix_(is_corner, self._used)] = solved
        multiples = (weights @ self._plans)[:, :, None] * np.arange(1, self._denominator + 1)
        is_round = (abs(multiples - multiples.round()) < CLEARLY).any(axis=2).all(axis=1)
        used = weights[:, self._used]
        is_induced = (rows @ used[:, :, None] > -CLEARLY).all(axis=(1, 2))
        draws = np.flatnonzero(is_round & is_induced & (used > CLEARLY).all(axis=1))
        if len(self._used) > 1:
            # Each set of weights comes once, so that the most common one is no good blind guess.
            draws = draws[np.unique(used[draws].round(6), axis=0, return_index=True)[1]]
        for draw in random.permutation(draws):
            mixes = np.vstack([weights[draw], self._rivals]).T
            tables = zip(self._leader.tables(f[draw]), self._follower.tables(g[draw]), strict=True)
            values = [against_best_reply(own @ mixes, other @ mixes) for own, other in tables]
            mean = np.array(self._game.priors, dtype=float) @ values
            if mean[0] > mean.max() - CLEARLY:
                yield draw

    def candidates(self, random: np.random.Generator) -> Iterator[TypedGame]:
        """Yield variations that pass a quick test in floats."""
        leader, follower = self._leader, self._follower
        move = max(3, _FEW_PAYOFFS // max(len(leader.own) + len(follower.own), 3))
        is_zero_sum = leader.payoffs == [-payoff for payoff in follower.payoffs]
        for _ in range(_BATCHES):
            g = follower.draw(random, 2 * move if is_zero_sum else move)
            f = -g[:, ::-1] if is_zero_sum else leader.draw(random, move)
            for draw in self._promising(f, g, random):
                yield leader.put(follower.put(self._game, g[draw]), f[draw])

    def fits(self, exercise: Exercise) -> bool:
        own, model = exercise.optimum, self._model.optimum
        is_alike = own.played == model.played and own.typed.keys() == model.typed.keys()
        if not (is_alike and exercise.is_round(self._denominator)):
            return False
        return bool(self._model.other_optima or not exercise.other_optima)
