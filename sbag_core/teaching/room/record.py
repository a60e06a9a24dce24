"""The finished rounds as CSV, with a row for each player in each round."""

import json
import math
from collections.abc import Iterable, Sequence

from sbag_core.files.escape import csv_bytes
from sbag_core.teaching.room.rounds import AnyRound, Follow, Lead, Player

COLUMNS = (
    "round",
    "kind",
    "subject",
    "player",
    "nickname",
    "pretend",
    "answer",
    "leader_value",
    "follower_value",
    "best_response",
    "leader",
    "commitment",
    "type",
    "theory_value",
    "given_up",
    "margin",
    "offered",
)


def header() -> str:
    """Return the first line, with its byte-order mark."""
    return csv_bytes([COLUMNS]).decode("utf-8")


def lines(number: int, finished: AnyRound, players: Iterable[Player]) -> str:
    """Return one round's lines. Those of a player who did not answer have no answer."""
    subject = finished.game.game.name if isinstance(finished, Lead | Follow) else finished.question
    rows: list[Sequence[object]] = []
    for player in players:
        cells: dict[str, object] = {
            "round": number,
            "kind": finished.kind,
            "subject": subject,
            "player": player.number,
            "nickname": player.nickname,
            "pretend": "yes" if player.is_pretend else "no",
        }
        if player in finished.answers:
            cells |= _answer_cells(finished, player)
        rows.append([cells.get(column) for column in COLUMNS])
    return csv_bytes(rows).decode("utf-8-sig")


def _answer_cells(finished: AnyRound, player: Player) -> dict[str, object]:
    if isinstance(finished, Lead):
        game, committed = finished.game, finished.answers[player]
        responses = zip(game.reply_entries, committed.responses, strict=True)
        return {
            "answer": game.typed(committed.mix),
            "leader_value": float(committed.leader_value),
            "follower_value": float(committed.follower_value),
            "best_response": "; ".join(own[place]["typed"] for own, place in responses),
        }
    if isinstance(finished, Follow):
        game, deal, reply = finished.game, finished.deals[player], finished.answers[player]
        entries = game.reply_entries[deal.kind]
        offered = [entries[own.place]["typed"] for own in deal.offered]
        has_all = len(offered) == game.game.only_type(deal.kind).size.replies
        return {
            "answer": entries[reply.place]["typed"],
            "leader_value": float(reply.leader),
            "follower_value": float(reply.follower),
            "best_response": entries[deal.best.place]["typed"],
            "leader": deal.leader.number,
            "commitment": game.typed(deal.mix),
            "type": game.type_name(deal.kind),
            "theory_value": float(deal.best.leader),
            "given_up": float(reply.behind),
            "margin": None if deal.margin in (None, math.inf) else float(deal.margin or 0),
            "offered": None if has_all else json.dumps(offered, ensure_ascii=False),
        }
    return {"answer": finished.choices[finished.answers[player]]}
