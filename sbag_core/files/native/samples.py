"""The catalogue of sample markets and games."""

from functools import cache
from pathlib import Path

from sbag_core.files.native.game_json import game_from_dict
from sbag_core.files.native.json_format import from_dict, parse
from sbag_core.model.basics.errors import SbagError
from sbag_core.model.basics.wording import quote, suggest
from sbag_core.model.game import Game
from sbag_core.model.market.instance import Instance

# The app and the samples are inside the package once it is installed, and else in the checkout.
_PACKAGE = Path(__file__).resolve().parents[2]
_ROOT = _PACKAGE / "bundled" if (_PACKAGE / "bundled").is_dir() else _PACKAGE.parent
APP = _ROOT / "app.py"
LECTURE = _ROOT / "docs" / "lecture.md"
SAMPLES = _ROOT / "sample_instances"
OFF_THE_MENU = ("inspection", "market-entry", "quantity-leadership")
"""Stored files name these. The menu has the textbook's own games in their place."""


@cache
def sample_names() -> tuple[str, ...]:
    """Return the names that `load` knows, the paper's examples first.

    >>> sample_names()[:2]
    ('example-4.1', 'example-4.2')
    """
    names = (path.stem for path in SAMPLES.glob("*.json"))
    return tuple(sorted(names, key=lambda name: (not name.startswith("example"), name)))


@cache
def sample(name: str) -> Instance:
    if name not in sample_names():
        known = [*sample_names(), *game_names()]
        raise SbagError(f"There is no file or sample called {quote(name)}.{suggest(name, known)}")
    return from_dict(parse((SAMPLES / f"{name}.json").read_text(encoding="utf-8")))


@cache
def game_names() -> tuple[str, ...]:
    """Return the sample games that `load` knows, beside the markets of `sample_names`.

    >>> "harbour-patrol" in game_names()
    True
    """
    return tuple(sorted(path.stem for path in (SAMPLES / "games").glob("*.json")))


@cache
def any_sample(name: str) -> Game:
    """Return the sample market or the sample game of that name."""
    if name not in game_names():
        return sample(name)
    return game_from_dict(parse((SAMPLES / "games" / f"{name}.json").read_text(encoding="utf-8")))


def sample_described_as(game: Game) -> Game | None:
    """Return the sample whose description the game has, whatever else was changed, or None."""
    samples = map(any_sample, (*sample_names(), *game_names()))
    return next((own for own in samples if own.description == game.description), None)


def name_of_sample(game: Game) -> str | None:
    """Return the name of the sample that the game is, unchanged, or else None."""
    return next((n for n in (*sample_names(), *game_names()) if any_sample(n) == game), None)
