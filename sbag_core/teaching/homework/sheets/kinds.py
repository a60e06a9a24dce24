"""The table of kinds: each game's Paper, and the exercises that are made of a teacher's game."""

import itertools
import re
from collections.abc import Callable
from typing import Any

import numpy as np

from sbag_core.files.native.samples import sample_described_as
from sbag_core.model.basics.errors import Refusal
from sbag_core.model.basics.numbers import parse_count
from sbag_core.model.basics.progress import Cancel, Stopped
from sbag_core.model.game import Game
from sbag_core.model.games.security import SecurityGame
from sbag_core.model.games.table import TableGame
from sbag_core.model.market.instance import Instance
from sbag_core.teaching.homework.exercises.built_in import make_exercise
from sbag_core.teaching.homework.exercises.exercise import LIKE, Ask, Exercise
from sbag_core.teaching.homework.sheets.games import SecurityPaper, TablePaper
from sbag_core.teaching.homework.sheets.market import MarketPaper
from sbag_core.teaching.homework.sheets.paper import Paper

_PAPERS: dict[type[Game], Callable[[Any], Paper]] = {
    Instance: MarketPaper,
    TableGame: TablePaper,
    SecurityGame: SecurityPaper,
}
_MOST_SOLVES = 300


def paper_of(game: Game) -> Paper:
    return _PAPERS[type(game)](game)


def _story(game: Game, is_varied: bool) -> str:
    """Return as much of the description as is sure to be true, and to give nothing away.

    A sample's goes on to discuss its answer, and a number need not hold for a variation.
    """
    is_sample = sample_described_as(game) is not None
    if not (is_sample or is_varied):
        return game.description
    sentences = re.split(r"(?<=[.!?])\s+", game.description)[: 1 if is_sample else None]
    return " ".join(itertools.takewhile(lambda text: not re.search(r"\d", text), sentences))


def exercise_on(game: Game, ask: Ask) -> Exercise:
    """Return the game itself as an exercise, or refuse it with the reason."""
    if reason := paper_of(game).too_large():
        raise Refusal(reason)
    shown = game.changed(name=game.name or "Exercise", description=_story(game, False))
    exercise = Exercise(LIKE, shown)
    if game.size.choices < 2 or len(set(exercise.table.leader.flat)) < 2:
        raise Refusal("In this game the leader has nothing to decide.")
    if reason := exercise.why_not(*ask):
        raise Refusal(reason)
    return exercise


def variations_on(game: Game, ask: Ask, cancel: Cancel | None = None) -> Callable[..., Exercise]:
    """Return a function from a seed, and perhaps a name, to a variation on the game."""
    title = exercise_on(game, ask).game.name
    variations = paper_of(game).variations(game.changed(description=_story(game, True)))

    def vary(seed: int, name: str = "") -> Exercise:
        random = np.random.default_rng(parse_count(seed, "The seed"))
        for varied in itertools.islice(variations.candidates(random), _MOST_SOLVES):
            if cancel and cancel():
                raise Stopped
            exercise = Exercise(LIKE, varied.changed(name=name or f"{title} ({seed})"))
            is_new = varied.game_fingerprint != game.game_fingerprint
            if is_new and variations.fits(exercise) and not exercise.why_not(*ask):
                return exercise
        raise Refusal(
            "No variation with round numbers was found that has this game's kind of answer. "
            "Try a game whose answer depends less on its exact numbers."
        )

    return vary


def exercise_for(
    source: str | Game, seed: int | None, ask: Ask, cancel: Cancel | None = None
) -> Exercise:
    """Return an exercise of a built-in kind, or on a game: itself, or with a seed a variation."""
    if isinstance(source, str):
        exercise = make_exercise(source, seed or 0, cancel=cancel)
        if reason := exercise.why_not(*ask):
            raise Refusal(f"{reason} Try another seed.")
        return exercise
    return exercise_on(source, ask) if seed is None else variations_on(source, ask, cancel)(seed)
