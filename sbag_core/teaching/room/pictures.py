"""The boards and tables that rounds show."""

from collections.abc import Sequence
from typing import Any

from sbag_core.model.basics.numbers import plain_weight
from sbag_core.model.basics.wording import isolated
from sbag_core.model.strategy import Choice
from sbag_core.teaching.room.game import RoomGame
from sbag_core.views.board.scene import Commitment, Scene
from sbag_core.views.board.tables import Panel
from sbag_core.views.documents.blocks import Table

_MOST_COLUMNS = 40
_OF_THE_MARKET = ("fates", "trials", "variance")


def question(
    game: RoomGame,
    sets: list[Choice],
    is_projector: bool,
    dots: tuple[Commitment, ...] | None = None,
) -> dict[str, Any]:
    """Return the game's own numbers, and a board from which no outcome can be learnt.

    It has the leader's odds only if `dots` are given, even if those are none.
    """
    panels: tuple[Panel, ...] | None = ("market",) if dots is None else None
    scene = Scene(game.board, game.view.first_mix(sets), panels, dots=dots or ()).sealed()
    board = scene.board.data
    if is_projector or dots is None:
        # There is no mix of one's own here, so the market must show no medium as bought.
        board = board | {"sets": [entry | {"media": []} for entry in board["sets"]]}
        scene = scene._replace(has_handle=False)
    return {"board": board, "scene": scene.to_dict(), "tables": _rules(game, sets)}


def for_the_class(
    scene: Scene, dots: Sequence[Commitment], few: tuple[Panel, ...], many: tuple[Panel, ...]
) -> Scene:
    """Return the scene with the class's dots, and the panels for so few or so many sets."""
    # A curve or a triangle shows every mix at once, and gets the whole width.
    panels = few if "odds" in scene.shown and len(scene.mix) <= 3 else many
    has_handle = panels == scene.shown and panels != few
    return scene._replace(dots=tuple(dots), panels=panels, has_handle=has_handle)


def solved(scene: Scene) -> dict[str, Any]:
    board = scene.board
    # The market is not drawn here, and its numbers are most of a large board.
    replies = [
        {field: value for field, value in reply.items() if field not in _OF_THE_MARKET}
        for reply in board.data["replies"]
    ]
    return {"board": board.data | {"replies": replies}, "scene": scene.to_dict()}


def _rules(game: RoomGame, sets: list[Choice]) -> list[dict[str, Any]]:
    """Return the payoffs that define a table or a security game. A market has its picture."""
    tables = []
    for kind, prior in enumerate(game.priors):
        if (rules := game.view.rules(kind, sets, game.say)) is None:
            break
        header, rows = rules
        title = "In each cell: the leader's value, then the follower's."
        if name := game.type_name(kind):
            title = f"Against {name}, with chance {plain_weight(prior)}. {title * (kind == 0)}"
        if len(header) - 1 > _MOST_COLUMNS:
            title += f" These are the first {_MOST_COLUMNS} of {len(header) - 1} columns."
        header, *rows = (row[: _MOST_COLUMNS + 1] for row in (header, *rows))
        tables.append(table(title, Table(header, rows)))
    return tables


def table(title: str, cells: Table) -> dict[str, Any]:
    rows = [list(map(isolated, row)) for row in (cells.header, *cells.rows)]
    return {"title": isolated(title), "rows": rows}
