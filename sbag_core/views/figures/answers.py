"""Both players' best answers over the leader's payoff, in a table whose choices are numbers."""

import itertools
import re
from collections.abc import Collection, Sequence

import numpy as np

from sbag_core.model.basics.numbers import decimal
from sbag_core.model.games.table import TableGame
from sbag_core.model.payoff_table import as_array
from sbag_core.views.colours import FOLLOWER, LEADER, NOBODY
from sbag_core.views.documents.drawing import Box, Diamond, Line, Picture, Shape, Words

_NUMBER = re.compile(r"(?!(?i:r|row|c|col|column) ?\d)\D*?(-?\d+(?:\.\d+)?)\D*")
"""A name with one number in it, which does not just count the rows or columns."""
_FEWEST, _MOST, _MOST_NAMED = 3, 30, 7
_LEFT, _TOP, _WIDTH, _HEIGHT = 20, 12, 180, 132


def _by_number(names: Sequence[str]) -> dict[int, float] | None:
    """Return each choice's place with the one number in its name, the lowest first."""
    found = [float(own[1]) for own in map(_NUMBER.fullmatch, names) if own]
    if not _FEWEST <= len(set(found)) == len(names) <= _MOST:
        return None
    return dict(sorted(enumerate(found), key=lambda pair: pair[1]))


def answers_picture(game: TableGame, wanted: Collection[str]) -> Picture | None:
    """Return None unless every name holds one number, as "Make 4" does.

    The marks that may be `wanted` are "Nash" and "commit".
    """
    rows, columns = _by_number(game.rows), _by_number(game.replies(0))
    if not rows or not columns or len(game.types) > 1:
        return None
    f, g = (as_array(own)[np.ix_(list(rows), list(columns))] for own in game.types[0][3:])
    width, height = _WIDTH / len(rows), _HEIGHT / len(columns)
    follows, leads = g == g.max(axis=1, keepdims=True), f == f.max(axis=0, keepdims=True)

    def at(row: float, column: float, down: float = 0) -> tuple[float, float]:
        return _LEFT + width * (row + 0.5), _TOP + _HEIGHT - height * (column + 0.5) + down

    shapes: list[Shape] = [Words(0, 4, "The follower's choice")]
    for (row, column), payoff in np.ndenumerate(f):
        x, y = at(row, column)
        depth = 0.04 + 0.4 * float((payoff - f.min()) / (f.max() - f.min() or 1))
        shapes.append(Box(x - width / 2, y, width, height, LEADER, depth))
    for row, number in list(enumerate(rows.values()))[:: -(-len(rows) // _MOST_NAMED)]:
        shapes.append(Words(at(row, 0)[0], _TOP + _HEIGHT + 6, decimal(number), "middle"))
    for column, number in list(enumerate(columns.values()))[:: -(-len(columns) // _MOST_NAMED)]:
        shapes.append(Words(_LEFT - 3, at(0, column)[1], decimal(number), "end"))
    shapes.append(Words(_LEFT + _WIDTH, _TOP + _HEIGHT + 16, "The leader's choice", "end"))

    answers = [(row, column) for row, column in np.argwhere(follows).tolist()]
    choices = [(row, column) for column, row in np.argwhere(leads.T).tolist()]
    # Where best answers tie, the line passes between them.
    leaders = [at(np.flatnonzero(own).mean(), column) for column, own in enumerate(leads.T)]
    followers = [at(row, np.flatnonzero(own).mean()) for row, own in enumerate(follows)]
    for points, colour in ((leaders, LEADER), (followers, FOLLOWER)):
        shapes += (Line(start, end, colour, 1.5) for start, end in itertools.pairwise(points))
    shapes += (Box(at(*cell)[0] - 3.5, at(*cell)[1], 7, 7, LEADER) for cell in choices)
    shapes += (Diamond(*at(*cell), 3.5) for cell in answers)
    if len(rows) <= _MOST_NAMED >= len(columns):
        shapes += (Words(*at(r + 0.08, c, -6), decimal(f[r, c], 4)) for r, c in answers)
    marks = {max(answers, key=f.__getitem__): "commit"} if "commit" in wanted else {}
    for cell in [cell for cell in answers if leads[cell] and "Nash" in wanted]:
        marks[cell] = "both" if cell in marks else "Nash"
    for cell, word in marks.items():
        shapes.append(
            Box(at(*cell)[0] - width / 2, at(*cell)[1], width, height, NOBODY, hollow=True)
        )
        shapes.append(Words(*at(cell[0] - 0.15, cell[1], height / 2 + 4), word, "end"))
    caption = (
        "Bluer pays the leader more. Squares are the leader's best answers, and diamonds the "
        "follower's, each beside what it leaves the leader."
    )
    return Picture(shapes, _TOP + _HEIGHT + 21, caption, _LEFT + _WIDTH)
