"""What the phones and the projector are sent. web/types.js has the shapes.

Each screen has a part for the round, which is large and seldom changes, and a small part that
changes with every answer.
"""

from fractions import Fraction
from typing import Any

from sbag_core.model.basics.numbers import plain_weight
from sbag_core.model.basics.wording import brief, isolated
from sbag_core.teaching.room import results
from sbag_core.teaching.room.room import Room
from sbag_core.teaching.room.rounds import AnyRound, Follow, Lead, Player, Vote
from sbag_core.views.board.scene import Commitment, Scene, mix_data
from sbag_core.views.board.tables import Panel
from sbag_core.views.documents.blocks import Table

_MOST_COLUMNS = 40
_OF_THE_MARKET = ("fates", "trials", "variance")


def for_phones(room: Room) -> dict[str, Any] | None:
    """Return the round as every phone gets it. It never holds anybody's answer."""
    current = room.current
    if current is None:
        return None
    shown = _outline(room, current)
    if isinstance(current, Vote):
        return shown
    lead = current if isinstance(current, Lead) else current.lead
    if current.is_open:
        return shown | _question(lead, current is lead)
    return shown | _with_payoffs(_solution(lead)) if current is lead else shown


def for_player(room: Room, token: str) -> dict[str, Any]:
    """Return what only this phone gets."""
    player, current = room.players.get(token), room.current
    if player is None:
        return {"player": None}
    own: dict[str, Any] = {"player": {"number": player.number, "nickname": player.nickname}}
    if current is None:
        return own
    if not current.is_open:
        own["verdict"] = results.verdict(current, player)
    if isinstance(current, Follow) and current.is_open:
        own |= _dealt(current, player)
    elif isinstance(current, Lead) and player in current.answers:
        own["mix"] = mix_data(current.game.board, current.answers[player].mix)
    elif isinstance(current, Vote):
        own["choice"] = current.answers.get(player)
    return own


def for_projector(room: Room) -> dict[str, Any] | None:
    """Return the round for the projector. The class sees it, so it too keeps the secrets."""
    current = room.current
    if current is None:
        return None
    shown = _outline(room, current)
    if isinstance(current, Vote):
        return shown
    lead = current if isinstance(current, Lead) else current.lead
    before = lead.earlier.answers.values() if current is lead and lead.earlier else ()
    if current.is_open:
        faint = tuple(Commitment(committed.mix, None, True) for committed in before)
        shown |= _question(lead, current is lead, faint)
        # The projector has no mix of its own, so its market must show no medium as bought.
        sets = [entry | {"media": []} for entry in shown["board"]["sets"]]
        shown["board"]["sets"], shown["scene"]["hasHandle"] = sets, False
        return shown
    dots = [Commitment(committed.mix, committed.leader_value, True) for committed in before]
    if isinstance(current, Lead):
        dots += [Commitment(new.mix, new.leader_value) for new in current.answers.values()]
    elif current.answers:
        deals = current.deals
        dots += [Commitment(deals[p].mix, reply.leader) for p, reply in current.answers.items()]
        shown["tables"] = [_table("", results.by_margin(current))]
    scene = _solution(lead)._replace(dots=tuple(dots))
    # A curve or a triangle shows every mix at once, and gets the whole width.
    if "odds" in scene.shown and len(lead.sets) <= 3:
        panels: tuple[Panel, ...] = ("odds", "lines") if current is lead else ("odds",)
        scene = scene._replace(panels=panels, has_handle=False)
    elif current is not lead:
        scene = scene._replace(panels=("meter",), has_handle=False)
    return shown | _with_payoffs(scene)


def for_teacher(room: Room) -> dict[str, Any]:
    """Return who is there and what can be done. Nicknames are sent only if they are on show."""
    current, game = room.current, room.game

    def name(player: Player) -> str:
        return isolated(player.nickname) if room.switches["names"] else ""

    best = []
    if room.switches["best"] and isinstance(current, Lead | Follow) and not current.is_open:
        earned, present = results.earnings(current), set(room.players.values())
        ranked = sorted(present & earned.keys(), key=lambda player: (-earned[player], player))
        best = [
            [f"Player {player.number} {name(player)}".strip(), current.game.say(earned[player])]
            for player in ranked[: results.BEST_FEW]
        ]
    players = [
        {
            "number": player.number,
            "nickname": name(player),
            "isPretend": player.is_pretend,
            "hasAnswered": current is not None and current.is_open and player in current.answers,
        }
        for player in room.players.values()
    ]
    return {
        "game": {"name": title_of(game.game.name), "fingerprint": game.game.fingerprint},
        "setCounts": list(game.set_counts),
        "setWord": game.view.sets_word,
        "canFollow": room.last_lead() is not None,
        "switches": room.switches,
        "players": players,
        "best": best,
    }


def title_of(name: str) -> str:
    return isolated(brief(name, 60)) or "Your game"


def _outline(room: Room, current: AnyRound) -> dict[str, Any]:
    shown: dict[str, Any] = {
        "number": len(room.rounds),
        "kind": current.kind,
        "isOpen": current.is_open,
        "text": _task(current) if current.is_open else results.summary(current),
        "tables": [],
    }
    if not isinstance(current, Vote):
        return shown | {"title": title_of(current.game.game.name)}
    shown |= {"title": current.question, "choices": current.choices}
    return shown if current.is_open else shown | {"tally": results.tally(current)}


def _task(current: AnyRound) -> str:
    if isinstance(current, Follow):
        return (
            "You are the follower. A classmate has committed to odds. Which reply is best for you?"
        )
    if isinstance(current, Vote):
        return "Choose one."
    what = current.game.view.odds_words
    return f"You are the leader. Set {what}, and commit. The follower sees the odds and answers."


def _question(lead: Lead, has_odds: bool, dots: tuple[Commitment, ...] = ()) -> dict[str, Any]:
    """Return the game's own numbers, and a board from which no outcome can be learnt."""
    scene = Scene(
        lead.game.board,
        lead.game.view.first_mix(lead.sets),
        None if has_odds else ("market",),
        dots=dots,
    )
    sealed = scene.sealed()
    return {"board": sealed.board.data, "scene": sealed.to_dict(), "tables": _rules(lead)}


def _solution(lead: Lead) -> Scene:
    game, board = lead.game, lead.game.board
    panels = tuple(panel for panel in board.panels if panel not in ("market", "fates", "table"))
    mix = {chosen: game.optimum.get(chosen, Fraction(0)) for chosen in lead.sets}
    return Scene(board, mix, panels, marks=game.marks, star=mix)


def _with_payoffs(scene: Scene) -> dict[str, Any]:
    board = scene.board
    # The market is not drawn here, and its numbers are most of a large board.
    replies = [
        {field: value for field, value in reply.items() if field not in _OF_THE_MARKET}
        for reply in board.data["replies"]
    ]
    return {"board": board.data | {"replies": replies}, "scene": scene.to_dict()}


def _rules(lead: Lead) -> list[dict[str, Any]]:
    """Return the payoffs that define a table or a security game. A market has its picture."""
    tables = []
    for kind, prior in enumerate(lead.game.priors):
        if (table := lead.game.view.rules(kind, lead.sets, lead.game.say)) is None:
            break
        header, rows = table
        title = "In each cell: the leader's value, then the follower's."
        if name := lead.game.type_name(kind):
            title = f"Against {name}, with chance {plain_weight(prior)}. {title}"
        if len(header) - 1 > _MOST_COLUMNS:
            title += f" These are the first {_MOST_COLUMNS} of {len(header) - 1} columns."
        header, *rows = (row[: _MOST_COLUMNS + 1] for row in (header, *rows))
        tables.append(_table(title, Table(header, rows)))
    return tables


def _table(title: str, table: Table) -> dict[str, Any]:
    rows = [list(map(isolated, row)) for row in (table.header, *table.rows)]
    return {"title": isolated(title), "rows": rows}


def _dealt(follow: Follow, player: Player) -> dict[str, Any]:
    game, deal = follow.game, follow.deal(player)
    board, guards = game.board, game.board.data.get("guards")
    rows = [
        [game.set_name(chosen), plain_weight(weight * (guards or 1))]
        for chosen, weight in deal.mix.items()
        if chosen or not guards
    ]
    header = ["The leader guards" if guards else "The leader plays", "with chance"]
    type_name = game.type_name(deal.kind)
    choices = [game.reply_name(deal.kind, reply.place) for reply in deal.offered]
    if follow.shows_payoffs:
        worths = (game.say(reply.follower) for reply in deal.offered)
        choices = [f"{name} earns you {g}" for name, g in zip(choices, worths, strict=True)]
    title = type_name and f"You play as {type_name}. "
    if len(choices) < (count := board.data.get("replyCount", len(board.replies[deal.kind]))):
        title += f"Of your {count:,} replies, these {len(choices)} include the best."
    answer = follow.answers.get(player)
    return {
        "mix": mix_data(board, deal.mix),
        "commitment": _table(title.strip(), Table(header, rows)),
        "choices": choices,
        "choice": None if answer is None else deal.offered.index(answer),
    }
