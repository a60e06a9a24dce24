"""The board on the current market. The visitor's strategy is a setting, which a move rewrites."""

from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction
from typing import Any

import streamlit as st

from pages.parts.board.mount import mount
from pages.parts.state import settings
from pages.parts.state.visitor import current_visitor
from pages.parts.widgets import controls, jobs, say
from sbag_core.jobs import boards, tasks
from sbag_core.model.constraint import MediaSet
from sbag_core.model.errors import SbagError
from sbag_core.model.instance import Instance
from sbag_core.model.notation import read_weights, write_mix, write_set
from sbag_core.model.solution import Solution
from sbag_core.model.strategy import ExactMix, by_name, names_of, rescaled
from sbag_core.views.board.scene import Scene
from sbag_core.views.board.tables import MOST_SETS

AFTER_MOVE = "after-move"
"""A container whose key starts so is hidden while the board is ahead of Python."""


def put_strategy(market: Instance, mix: ExactMix) -> None:
    bought = {chosen: weight for chosen, weight in mix.items() if weight}
    controls.put(settings.STRATEGY, write_mix(by_name(market, bought), style="decimal"))


def _put_mix(market: Instance, mix: ExactMix) -> None:
    """Sets with the weight 0 stay on the board too."""
    texts = [write_set(names_of(market, chosen)) for chosen in mix]
    for text in texts:
        read_weights(market, text)  # Raises if the set breaks a budget or a cap.
    put_strategy(market, mix)
    controls.put(settings.CORNERS, texts)


def best_pure(market: Instance) -> Solution:
    return jobs.compute(boards.best_pure, market, heavy=tasks.is_heavy(market))


def show(
    market: Instance,
    mix: ExactMix,
    on_pick: Callable[[dict[str, Any]], None] | None = None,
    **scene: Any,
) -> None:
    """`scene` has the other fields of a Scene."""
    mix, fractions = _with_idle_sets(market, mix), current_visitor().fractions
    star = scene.get("star") or {}
    if len(mix) > MOST_SETS:
        say.info(f"The board shows mixes of up to {MOST_SETS} sets. This one has {len(mix)}.")
        return
    sets = sorted({*mix, *star})
    try:
        heavy = tasks.is_heavy(market)
        board = jobs.compute(
            boards.board, market, fractions, sets, scene.get("forced"), heavy=heavy
        )
    except jobs.Unfinished:
        raise
    except SbagError as error:
        say.info(error)
        return

    def heard(message: dict[str, Any]) -> None:
        if message["about"] != current_visitor().market.fingerprint:
            return
        if "picked" not in message:
            _put_mix(market, _moved(message))
        elif on_pick:
            on_pick(message["picked"])

    data = {
        "about": market.fingerprint,
        "board": board.data,
        "scene": Scene(board, mix, clicks="mix", **scene).to_dict(),
        "canPick": on_pick is not None,
    }
    with st.container():
        mount("board", data, heard)


def _moved(message: dict[str, Any]) -> ExactMix:
    sets = (tuple(sorted(map(int, media))) for media in message["sets"])
    return rescaled(dict(zip(sets, map(Fraction, message["weights"]), strict=True)))


def _with_idle_sets(market: Instance, mix: ExactMix) -> ExactMix:
    """The sets that were on the board keep their places, as long as they can make this mix."""
    visitor = current_visitor()
    idle: dict[MediaSet, Fraction] = {}
    for text in visitor.get(settings.CORNERS)[:MOST_SETS]:
        with suppress(SbagError):
            idle |= dict.fromkeys(read_weights(market, text), Fraction(0))
    # A link to the view "geometry" names its corners, whatever the strategy.
    if mix.keys() <= idle.keys() or (idle and visitor.get(settings.VIEW) == "geometry"):
        return idle | mix
    if len(mix) > 1:
        return mix
    return jobs.compute(boards.handled, market, mix, heavy=tasks.is_heavy(market))
