"""Gambit's strategic-form format, with exact payoffs. Player 1 is the leader."""

import html
import re
from dataclasses import replace
from typing import Any

from sbag_core.files.escape import one_line
from sbag_core.model.basics.errors import Refusal, SbagError
from sbag_core.model.basics.numbers import parse_count
from sbag_core.model.basics.wording import counted, quote
from sbag_core.model.game import Game
from sbag_core.model.games.making import table_game
from sbag_core.model.games.table import TableGame
from sbag_core.model.games.typed import check_cells
from sbag_core.solvers.referees import referee_of

# As in Gambit, a backslash escapes a quote and nothing else.
_TOKEN = re.compile(r'"(?:\\"|[^"])*+"|[{}"]|[^\s{},"]+')
_DEEPEST_BRACES = 3


def _quoted(text: str) -> str:
    """Return a name in quotes as Gambit takes it: printable ASCII, without doubled spaces."""
    plain = re.sub(r'\\(?=["\\]|$)', "&#92;", " ".join(one_line(text).split()))
    return '"' + plain.encode("ascii", "xmlcharrefreplace").decode().replace('"', r"\"") + '"'


def write(instance: Game) -> bytes:
    """Return the game as pairs of payoffs, with the first player's strategy changing fastest."""
    game = referee_of(instance).table()
    choices = (
        " ".join(map(_quoted, side.values())) for side in (game.choice_labels, game.reply_labels)
    )
    lines = [
        f'NFG 1 R {_quoted(instance.name)} {{ "Leader" "Follower" }}',
        "{ " + " ".join("{ " + names + " }" for names in choices) + " }",
        '"The leader commits first; this file holds the payoffs only."',
        "",
        *(
            " ".join(f"{f} {g}" for f, g in zip(leader, follower, strict=True))
            for leader, follower in zip(game.leader, game.follower, strict=True)
        ),
    ]
    return ("\n".join(lines) + "\n").encode()


def is_nfg(text: str) -> bool:
    return bool(re.match(r"\s*NFG\s+1\s+[RD]\s", text))


def _nested(text: str) -> list[Any]:
    """Return the file's words as lists within lists, one for each pair of braces."""
    open_lists: list[list[Any]] = [[]]
    tokens = list(_TOKEN.finditer(text))
    if any(token[0] == '"' for token in tokens):
        # The open quote has taken the next name's first quote for its end, or found no end.
        quoted = [token for token in tokens if _is_text(token[0])]
        start = next(
            (t for t in quoted if text[t.end() : t.end() + 1].strip(" \r\n\t{},")), quoted[-1]
        ).start()
        line, words = text.count("\n", 0, start) + 1, text[start : start + 20].splitlines()[0]
        raise SbagError(f"Line {line}: the quote that starts {quote(words)} is never closed.")
    for token in (token[0] for token in tokens):
        if token == "{" and len(open_lists) < _DEEPEST_BRACES:
            open_lists[-1].append([])
            open_lists.append(open_lists[-1][-1])
        elif token == "}" and len(open_lists) > 1:
            open_lists.pop()
        elif token in "{}":
            raise SbagError("The braces in this Gambit file do not match.")
        else:
            open_lists[-1].append(token)
    if len(open_lists) > 1:
        raise SbagError("This Gambit file ends inside a pair of braces.")
    return open_lists[0]


def _unquoted(token: object) -> str:
    if not _is_text(token):
        raise SbagError(f"This Gambit file has {quote(token)} where a name in quotes should be.")
    plain = str(token)[1:-1].replace('\\"', '"')
    return re.sub(r"&#\d{1,7};", lambda code: html.unescape(code[0]), plain)


def _is_text(token: object) -> bool:
    return isinstance(token, str) and token.startswith('"')


def _strategies(listed: object, word: str) -> list[str]:
    """Return a player's names. Gambit gives a count, or names that may be blank or repeat."""
    if not isinstance(listed, list):
        count = parse_count(listed, "The number of strategies")
        check_cells(count)
        return [f"{word} {number + 1}" for number in range(count)]
    names = [_unquoted(token).strip() for token in listed]
    if all(names) and len(set(names)) == len(names):
        return names
    return [f"{word} {number} {name}".strip() for number, name in enumerate(names, 1)]


def read(text: str) -> TableGame:
    """Return the game in either layout: a list of payoffs, or outcomes and their numbers."""
    _, _, _, title, players, choices, *rest = [*_nested(text), None, None, None]
    rest = [item for item in rest if item is not None]
    if not isinstance(players, list) or not isinstance(choices, list):
        raise SbagError("This Gambit file lacks its list of players or of strategies.")
    if len(players) != 2 or len(choices) != 2:
        raise Refusal(
            f"This game has {counted(len(players), 'player')}. SBAG solves games of two: a leader "
            "and a follower."
        )
    rows, columns = _strategies(choices[0], "Row"), _strategies(choices[1], "Column")
    cells = len(rows) * len(columns)
    check_cells(cells)
    comment = _unquoted(rest.pop(0)) if rest and _is_text(rest[0]) else ""
    payoffs = _from_outcomes(rest[0], rest[1:]) if rest and isinstance(rest[0], list) else rest
    if len(payoffs) != 2 * cells:
        raise SbagError(
            f"A game of {len(rows)} by {len(columns)} has {2 * cells:,} payoffs, but this file "
            f"gives {len(payoffs):,}."
        )
    # The first player's strategy changes fastest.
    leader, follower = (
        [payoffs[2 * row + player :: 2 * len(rows)] for row in range(len(rows))]
        for player in (0, 1)
    )
    game = table_game(leader, follower, rows=rows, columns=columns, name=_unquoted(title))
    return replace(game, description=comment)


def _from_outcomes(outcomes: list[Any], numbers: list[Any]) -> list[Any]:
    """Return each cell's two payoffs. Outcome 0 pays nothing."""
    pairs = [[0, 0]]
    for number, outcome in enumerate(outcomes, 1):
        if not isinstance(outcome, list) or len(outcome) != 3:
            raise SbagError(
                f"Outcome {number} must be a name and two payoffs, not {quote(outcome)}."
            )
        pairs.append(outcome[1:])
    payoffs = []
    for cell, token in enumerate(numbers, 1):
        if (number := parse_count(token, f"The outcome of cell {cell}")) >= len(pairs):
            raise SbagError(f"Cell {cell} has outcome {number}, but there are {len(outcomes)}.")
        payoffs += pairs[number]
    return payoffs
