"""The board's script and style. There is no build step: the files share a scope, in this order."""

from pathlib import Path

from sbag_core.views.colours import FOLLOWER, LEADER, NOBODY
from sbag_core.views.figures import theme

_WEB = Path(__file__).parent / "web"
_SCRIPTS = (
    "graph",
    "numbers",
    "mixes",
    "handles",
    "curve",
    "triangle",
    "odds",
    "market",
    "picker",
    "readouts",
    "campaigns",
    "board",
)


def _read(name: str) -> str:
    return (_WEB / name).read_text(encoding="utf-8")


GRAPH_SCRIPT = _read("graph.js")
"""The part that the drawing canvas shares."""
SCRIPT = "\n".join(_read(f"{name}.js") for name in _SCRIPTS)
STYLE = f"""
.sbag {{ --leader: {LEADER}; --follower: {FOLLOWER}; --nobody: {NOBODY};
  --pill: {theme.PILL}; }}
{_read("board.css")}"""
"""For an element of the class `sbag`, which must get `--ink` and `--paper` from its page."""
