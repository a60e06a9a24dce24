"""The drawing canvas.

The browser sends a log of numbered edits and keeps each until Python acknowledges it. Trigger
values would be simpler, but Streamlit drops those that arrive during a rerun.
"""

from pathlib import Path

import streamlit as st

from pages.parts import scripts
from pages.parts.state.visitor import current_visitor, session_value
from sbag_core.files import editable, market_cells
from sbag_core.model import Instance, SbagError, as_market, isolated
from sbag_core.views import EDGE_KEY, LEADER, NOBODY, PILL

MOST_NODES = 25
MOST_EDGES = 120
_KEY = "canvas"
_HERE = Path(__file__).parent
_HTML = (_HERE / "canvas.html").read_text(encoding="utf-8").replace("EDGE_KEY", EDGE_KEY)
_STYLE = (_HERE / "canvas.css").read_text(encoding="utf-8")
_SCRIPT = scripts.source(_HERE, "canvas.js")


def fits(market: Instance) -> bool:
    return (
        max(len(market.media), len(market.customers)) <= MOST_NODES
        and len(market.table) <= MOST_EDGES
    )


def take_edits() -> None:
    """Apply the edits not yet seen. Safe to call twice, or from two overlapping runs."""
    visitor = current_visitor()
    log = (session_value(_KEY) or {}).get("log")
    if not log:
        return
    with visitor.lock:
        seen = visitor.canvas.seen
        for edit in log["edits"]:
            if edit["number"] <= seen.get(log["author"], 0):
                continue
            seen[log["author"]] = edit["number"]
            if edit["number"] == log["edits"][0]["number"]:
                visitor.canvas.problem = ""
            try:
                if edit["op"] == "undo":
                    visitor.undo()
                elif edit["op"] == "redo":
                    visitor.redo()
                else:
                    past = [version.game for version in visitor.past]
                    market, problems = market_cells.apply_edit(as_market(visitor.game), edit, past)
                    visitor.change(market)
                    if problems:
                        visitor.canvas.problem = " ".join(problems)
            except SbagError as error:
                visitor.canvas.problem = f"{error} That change was not made."


def show() -> None:
    visitor = current_visitor()
    document = editable(as_market(visitor.game))
    data = {
        "market": {
            "medium": document["media"],
            "customer": document["customers"],
            "edges": document["edges"],
        },
        "seen": visitor.canvas.seen,
        "problem": isolated(visitor.canvas.problem),
        "canUndo": bool(visitor.past),
        "canRedo": bool(visitor.future),
        "colours": {"medium": LEADER, "plain": NOBODY, "pill": PILL},
    }
    # Registered on each run, since the registry belongs to the runtime and not to this module.
    component = st.components.v2.component("sbag_canvas", html=_HTML, css=_STYLE, js=_SCRIPT)
    component(key=_KEY, data=data, on_log_change=take_edits)
