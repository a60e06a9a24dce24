"""The finished rounds as CSV, with a row for each player in each round."""

from collections.abc import Iterable, Sequence
from typing import Any

from sbag_core.files.escape import csv_bytes
from sbag_core.teaching.room.rounds.round import Player, Round

COLUMNS = (
    *("round", "kind", "subject", "player", "nickname", "pretend"),
    *("answer", "leader_value", "follower_value", "best_response"),
    *("leader", "commitment", "type", "theory_value", "given_up", "margin", "offered"),
    *("temperature", "noisy_value", "side"),
)


def header() -> str:
    """Return the first line, with its byte-order mark."""
    return csv_bytes([COLUMNS]).decode("utf-8")


def lines(number: int, finished: Round[Any], players: Iterable[Player]) -> str:
    """Return one round's lines. Those of a player who did not answer have no answer."""
    rows: list[Sequence[object]] = []
    for player in players:
        cells: dict[str, object] = {
            "round": number,
            "kind": finished.kind,
            "subject": finished.title,
            "player": player.number,
            "nickname": player.nickname,
            "pretend": "yes" if player.is_pretend else "no",
        }
        if player in finished.answers:
            cells |= finished.cells(player)
        rows.append([cells.get(column) for column in COLUMNS])
    return csv_bytes(rows).decode("utf-8-sig")
