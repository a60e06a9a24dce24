"""The board on the current game. The visitor's strategy is a setting, which a move rewrites."""

from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction
from typing import Any

import streamlit as st

from pages.parts.board.mount import mount
from pages.parts.state import settings
from pages.parts.state.visitor import current_visitor
from pages.parts.widgets import controls, jobs, results, say
from sbag_core.jobs import tasks
from sbag_core.model import (
    ExactMix,
    Game,
    Printed,
    SbagError,
    rescaled,
    write_mix,
)
from sbag_core.solvers import referee_of, with_temperature
from sbag_core.views import MOST_SETS, Noise, Scene, ValueMark, view_of

AFTER_MOVE = "after-move"
"""A container whose key starts so is hidden while the board is ahead of Python."""


def put_strategy(game: Game, mix: ExactMix) -> None:
    controls.put(settings.STRATEGY, write_mix(game.named(mix), style="decimal"))


def _put_mix(game: Game, mix: ExactMix) -> None:
    """Keep the mix as the visitor's strategy, and all its sets as the board's corners."""
    texts = view_of(game).corner_texts(mix)
    for text in texts:
        game.read_mix(text)  # Raises if the set breaks a budget or a cap.
    controls.put(settings.CORNERS, texts)
    put_strategy(game, mix)


def against_noise(game: Game, temperature: float) -> tuple[tuple[ValueMark, ...], Printed]:
    """Return what two plans earn against a noisy follower, and the better of them."""
    best = results.solve(game, "noisy", {"temperature": temperature})
    strong = with_temperature(results.best_known(game).solution, temperature)
    title = "best plan" if best.solution.is_proved else "best found"
    marks = ("equilibrium's plan", strong), (title, best.solution)
    return tuple(ValueMark(label, own.noisy_value or 0) for label, own in marks), best.printed


def show(
    game: Game,
    mix: ExactMix,
    on_pick: Callable[[dict[str, Any]], None] | None = None,
    is_free_play: bool = False,
    temperature: float | None = None,
    **scene: Any,
) -> None:
    """Shows the board, or says why this game has none.

    `scene` has the other fields of a Scene.
    """
    view, board = view_of(game), None
    with say.errors(say.info):
        mix = _with_idle_sets(game, mix)
        if len(mix) > view.most_sets:
            raise SbagError(
                f"The board shows mixes of up to {view.most_sets} sets. This one has {len(mix)}."
            )
        sets, fractions = sorted({*mix, *(scene.get("star") or {})}), current_visitor().fractions
        board = jobs.compute(tasks.viewed, game, "board", fractions, sets, scene.get("forced"))
    if board is None:
        return

    def heard(message: dict[str, Any]) -> None:
        if message["about"] != current_visitor().game.fingerprint:
            return
        if "picked" not in message:
            _put_mix(game, _moved(message))
        elif on_pick:
            on_pick(message["picked"])

    if is_free_play:
        scene["panels"] = (*board.panels, *view.free_panels)
    if temperature:
        scene["noise"] = Noise(game, board, mix, temperature)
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


def _with_idle_sets(game: Game, mix: ExactMix) -> ExactMix:
    """The sets that were on the board keep their places, as long as they can make this mix."""
    visitor = current_visitor()
    idle: ExactMix = {}
    for text in visitor.get(settings.CORNERS)[:MOST_SETS]:
        with suppress(SbagError):
            idle |= dict.fromkeys(referee_of(game).read(text)[0], Fraction(0))
    # A link to the view "geometry" names its corners, whatever the strategy.
    if mix.keys() <= idle.keys() or (idle and visitor.get(settings.VIEW) == "geometry"):
        return idle | mix
    heavy = len(mix) == 1 and jobs.is_heavy(game)
    with_partner: ExactMix = jobs.compute(tasks.viewed, game, "with_a_handle", mix, heavy=heavy)
    return with_partner
