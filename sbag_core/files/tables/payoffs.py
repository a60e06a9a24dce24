"""Tables whose cells are pairs of payoffs. They are games, and never markets."""

import re
from fractions import Fraction

from sbag_core.model.numbers import read_number

_NUMBER = r"[-+−]?\d+(?:[./]\d+)?"
_PAIR = re.compile(rf"[(\[]?\s*({_NUMBER})\s*[,;| ]\s*({_NUMBER})\s*[)\]]?")


def payoff_pairs(rows: list[list[str]]) -> list[list[tuple[Fraction, Fraction]]] | None:
    """Both players' payoffs, if every cell is a pair such as '2, 1' or '(2;1)'. Otherwise None.

    `rows` are the cells without the names of the rows and columns. Probabilities with a decimal
    comma, such as 0,5, are no pairs.
    """
    pairs: list[list[tuple[Fraction, Fraction]]] = []
    for row in rows:
        pairs.append([])
        for cell in row:
            match = _PAIR.fullmatch(cell)
            leader, follower = map(read_number, match.groups()) if match else (None, None)
            if leader is None or follower is None:
                return None
            pairs[-1].append((leader, follower))
    cells = {cell for row in rows for cell in row}
    are_chances = all(re.fullmatch(r"0,\d+|1,0+", cell) for cell in cells)
    if not cells or (are_chances and not cells <= {"0,0", "0,1", "1,0"}):
        return None
    return pairs
