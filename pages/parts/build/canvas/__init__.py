"""The drawing canvas. Each of its messages is one edit."""

from pathlib import Path
from typing import Any

import streamlit as st

from pages.parts import scripts
from pages.parts.state.visitor import current_visitor
from pages.parts.widgets import say
from sbag_core.files import editable, market_cells
from sbag_core.model import Instance, SbagError, as_market
from sbag_core.views import EDGE_KEY, LEADER, NOBODY, PILL

MOST_NODES = 25
MOST_EDGES = 120
_KEY = "canvas"
_HERE = Path(__file__).parent
_HTML = (_HERE / "canvas.html").read_text(encoding="utf-8").replace("EDGE_KEY", EDGE_KEY)
_STYLE = (_HERE / "canvas.css").read_text(encoding="utf-8")
_STYLE += f".canvas {{ --medium: {LEADER}; --plain: {NOBODY}; --pill: {PILL}; }}"


def fits(market: Instance) -> bool:
    return (
        max(len(market.media), len(market.customers)) <= MOST_NODES
        and len(market.table) <= MOST_EDGES
    )


def take_edits() -> None:
    """Call first, since Streamlit may have cut their callback short."""
    scripts.hear(_KEY, _apply)


def _apply(edit: dict[str, Any]) -> None:
    visitor = current_visitor()
    if edit["op"] == "undo":
        visitor.undo()
    elif edit["op"] == "redo":
        visitor.redo()
    else:
        past = [version.game for version in visitor.past]
        try:
            market, problems = market_cells.apply_edit(as_market(visitor.game), edit, past)
            visitor.change(market)
        except SbagError as error:
            problems = [f"{error} That change was not made."]
        visitor.canvas_problems += problems


def show() -> None:
    visitor = current_visitor()
    document = editable(as_market(visitor.game))
    market = {
        "medium": document["media"],
        "customer": document["customers"],
        "edges": document["edges"],
    }
    scripts.mount("build/canvas/canvas", _KEY, {"market": market}, _apply, html=_HTML, css=_STYLE)
    # Not above the canvas, which can be far taller than the window.
    while visitor.canvas_problems:
        st.toast(say.literal(visitor.canvas_problems.pop(0)), duration="long")
