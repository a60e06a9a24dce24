"""The board on the current game. The visitor's strategy is a setting, which a move rewrites."""

from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction
from typing import Any

import streamlit as st

from pages.parts.board.mount import mount
from pages.parts.state import settings
from pages.parts.state.visitor import current_visitor
from pages.parts.widgets import controls, jobs, say
from sbag_core.jobs import boards, games, tasks
from sbag_core.model import (
    AnyGame,
    AnySolution,
    ExactMix,
    Instance,
    SbagError,
    SecurityGame,
    rescaled,
    write_mix,
)
from sbag_core.views import MOST_SETS, Board, Scene, board_mix, named_mix

AFTER_MOVE = "after-move"
"""A container whose key starts so is hidden while the board is ahead of Python."""


def is_heavy(game: AnyGame) -> bool:
    return tasks.is_heavy(game) if isinstance(game, Instance) else games.is_heavy(game)


def put_strategy(game: AnyGame, mix: ExactMix) -> None:
    controls.put(settings.STRATEGY, write_mix(named_mix(game, mix), style="decimal"))


def _put_mix(game: AnyGame, mix: ExactMix) -> None:
    """Sets with the weight 0 stay on the board too."""
    if not isinstance(game, SecurityGame):
        texts = [write_mix(named_mix(game, {chosen: Fraction(1)})) for chosen in mix]
        for text in texts:
            board_mix(game, text)  # Raises if the set breaks a budget or a cap.
        controls.put(settings.CORNERS, texts)
    put_strategy(game, mix)


def best_pure(game: AnyGame) -> AnySolution:
    return jobs.compute(boards.best_pure, game, heavy=is_heavy(game))


def show(
    game: AnyGame,
    mix: ExactMix,
    on_pick: Callable[[dict[str, Any]], None] | None = None,
    with_campaigns: bool = False,
    **scene: Any,
) -> None:
    """Shows the board, or says why this game has none.

    `mix` is from `board_mix`, and `scene` has the other fields of a Scene.
    """
    if not isinstance(game, SecurityGame):
        mix = _with_idle_sets(game, mix)
        if len(mix) > MOST_SETS:
            say.info(f"The board shows mixes of up to {MOST_SETS} sets. This one has {len(mix)}.")
            return
    sets, fractions = sorted({*mix, *(scene.get("star") or {})}), current_visitor().fractions
    try:
        board: Board = jobs.compute(
            boards.board, game, fractions, sets, scene.get("forced"), heavy=is_heavy(game)
        )
    except jobs.Unfinished:
        raise
    except SbagError as error:
        say.info(error)
        return

    def heard(message: dict[str, Any]) -> None:
        if message["about"] != current_visitor().game.fingerprint:
            return
        if "picked" not in message:
            _put_mix(game, _moved(message))
        elif on_pick:
            on_pick(message["picked"])

    if with_campaigns and isinstance(game, Instance):
        scene["panels"] = (*board.panels, "campaigns")
    data = {
        "about": game.fingerprint,
        "board": board.data,
        "scene": Scene(board, mix, clicks="mix", **scene).to_dict(),
        "canPick": on_pick is not None,
    }
    with st.container():
        mount("board", data, heard)


def _moved(message: dict[str, Any]) -> ExactMix:
    sets = (tuple(sorted(map(int, media))) for media in message["sets"])
    return rescaled(dict(zip(sets, map(Fraction, message["weights"]), strict=True)))


def _with_idle_sets(game: AnyGame, mix: ExactMix) -> ExactMix:
    """The sets that were on the board keep their places, as long as they can make this mix."""
    visitor = current_visitor()
    idle: ExactMix = {}
    for text in visitor.get(settings.CORNERS)[:MOST_SETS]:
        with suppress(SbagError):
            idle |= dict.fromkeys(board_mix(game, text), Fraction(0))
    # A link to the view "geometry" names its corners, whatever the strategy.
    if mix.keys() <= idle.keys() or (idle and visitor.get(settings.VIEW) == "geometry"):
        return idle | mix
    if len(mix) > 1 and isinstance(game, Instance):
        return mix
    return jobs.compute(boards.handled, game, mix, heavy=is_heavy(game))
