"""A table of plays, such as the room's CSV, read against a game."""

import json
from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import cache

import numpy as np

from sbag_core.analysis.fit import Play
from sbag_core.files.escape import read_cell
from sbag_core.model.basics.errors import SbagError
from sbag_core.model.basics.numbers import Floats, decimal, read_number
from sbag_core.model.basics.tolerances import AGREEMENT, ROUNDING
from sbag_core.model.basics.wording import counted, quote, some
from sbag_core.model.game import Game, place_of
from sbag_core.model.strategy import Choice
from sbag_core.solvers.referees import referee_of

COLUMNS = ("commitment", "answer", "type")
_MOST_NAMED = 20
_MOST_EXACT_ITEMS = 500


def read_plays(
    game: Game, rows: Sequence[Sequence[str]], first: int = 1
) -> tuple[list[Play], list[str]]:
    """Return the plays, and a note on each row that is none. `rows` include the header.

    In a note, the first of them has the number `first`.
    """
    titles = [[read_cell(cell).casefold() for cell in row] for row in rows[:50]]
    top = next((n for n, row in enumerate(titles) if set(COLUMNS[:2]) <= set(row)), None)
    if top is None:
        found = some(next((row for row in rows if any(row)), ["nothing"]))
        raise SbagError(f"The plays need the columns commitment and answer. The table has {found}.")
    header = titles[top]
    if twice := next((name for name in COLUMNS if header.count(name) > 1), None):
        raise SbagError(f"The plays have two columns called {twice}. Keep one of them.")
    reader, real, pretend, faults, others = _Reader(game), list[Play](), list[Play](), [], 0
    for number, row in enumerate(rows[top + 1 :], top + 1 + first):
        cells = dict(zip(header, map(read_cell, row), strict=False))
        if not any(cells.values()):
            continue
        if "kind" in cells and not cells.get("commitment"):
            others += 1
            continue
        try:
            if any(row[len(header) :]):
                raise SbagError("It has more cells than the header. Put a mix in double quotes.")
            (pretend if cells.get("pretend") == "yes" else real).append(reader.play(cells))
        except SbagError as error:
            faults.append(f"Row {number} is left out. {error}")
    notes = faults[:_MOST_NAMED]
    for count, why in (
        (len(faults) - len(notes), "that cannot be read either"),
        (others, "with no reply of a Follow round"),
        (len(pretend) if real else 0, "of pretend players"),
    ):
        notes += [f"Left out: {counted(count, 'row')} {why}."] if count else []
    if pretend and not real:
        notes.append("All these plays are by pretend players.")
    if faults and not (real or pretend):
        raise SbagError(f"No play could be read. {faults[0]}")
    return real or pretend, notes


class _Reader:
    """A class meets the same few commitments again and again, so each is played once."""

    def __init__(self, game: Game) -> None:
        self._game, self._is_small = game, game.size.items <= _MOST_EXACT_ITEMS
        self._value, self._all_gaps = cache(self._value_of), cache(self._all_gaps_of)

    def play(self, cells: Mapping[str, str]) -> Play:
        game, (commitment, answer, name) = self._game, (cells.get(key, "") for key in COLUMNS)
        if not commitment or not answer:
            raise SbagError(f"It has no {'answer' if commitment else 'commitment'}.")
        if not name and len(game.priors) > 1:
            raise SbagError(f"It needs a type, one of {some(game.type_names)}.")
        kind = place_of(name, game.type_names, "type") if len(game.priors) > 1 else 0
        own = game.only_type(kind)
        value, behind = self._value(commitment, kind, _reply(own, answer))
        # The room's CSV may hold rounds on several games.
        stated = read_number(cells.get("follower_value", "")) if "kind" in cells else None
        if stated is not None and abs(stated - value) > AGREEMENT * (abs(value) + AGREEMENT):
            raise SbagError(
                f"It is from another game: its follower got {decimal(stated)}, and here would "
                f"get {decimal(value)}."
            )
        if not cells.get("offered"):
            return Play(behind, self._all_gaps(commitment, kind))
        offered = {_reply(own, reply) for reply in (answer, *_listed(cells["offered"]))}
        gaps = np.array([self._value(commitment, kind, reply)[1] for reply in sorted(offered)])
        return Play(behind - gaps.min(), gaps - gaps.min())

    def _value_of(self, commitment: str, kind: int, reply: Choice) -> tuple[float, float]:
        """Return what a reply earns the follower, and how far behind that is."""
        referee = referee_of(self._game.only_type(kind))
        mix, _ = referee.read(commitment)
        own, best = (referee.play(mix, y, self._is_small) for y in (reply, None))
        behind = best.follower_value - own.follower_value
        is_tie = not own.exact and behind <= ROUNDING * best.follower_value
        return float(own.follower_value), 0.0 if is_tie else float(behind)

    def _all_gaps_of(self, commitment: str, kind: int) -> Floats:
        referee = referee_of(self._game.only_type(kind))
        (((follower,), _),) = referee.rough_payoffs([referee.read(commitment)[0]])
        gaps = follower.max() - follower
        return np.where(gaps <= ROUNDING * follower.max(), 0.0, gaps)


def _reply(game: Game, answer: str) -> Choice:
    """The room writes a name in double quotes if it could be misread."""
    try:
        return game.read_reply(answer)
    except SbagError:
        with suppress(json.JSONDecodeError):
            return game.read_reply([str(json.loads(answer))])
        raise


def _listed(cell: str) -> list[str]:
    try:
        return [str(reply) for reply in json.loads(cell)]
    except (ValueError, TypeError):
        raise SbagError(f'offered must be a list such as ["A", "B"], not {quote(cell)}.') from None
