"""The board's style, and a way to put JavaScript modules into a page that opens from disk."""

import base64
import json
import os
import re
from pathlib import Path

from sbag_core.views.colours import FOLLOWER, LEADER, NOBODY
from sbag_core.views.figures import theme

WEB = Path(__file__).parent / "web"
STYLE = f"""
.sbag {{ --leader: {LEADER}; --follower: {FOLLOWER}; --nobody: {NOBODY};
  --pill: {theme.PILL}; }}
{(WEB / "board.css").read_text(encoding="utf-8")}"""
"""For an element of the class `sbag`, which must get `--ink` and `--paper` from its page."""

_PACKAGE = Path(__file__).resolve().parents[2]
_IMPORTED_PATH = re.compile(r'(?<= from ")\.[^"]+\.js(?=";$)', re.MULTILINE)


def inline_modules(entry: Path) -> str:
    """HTML that runs the module `entry`, and holds it with all that it imports.

    A page on disk may not import other files. So each module becomes a data URL, and is imported
    by its name in an import map.
    """
    urls: dict[str, str] = {}

    def add(path: Path) -> str:
        name = Path(os.path.relpath(path, _PACKAGE.parent)).as_posix()
        if name not in urls:
            urls[name] = ""  # Taken, in case two modules import each other.
            source = path.read_text(encoding="utf-8")
            source = _IMPORTED_PATH.sub(lambda found: add(path.parent / found[0]), source)
            urls[name] = f"data:text/javascript;base64,{base64.b64encode(source.encode()).decode()}"
        return name

    name = add(entry.resolve())
    return (
        f'<script type="importmap">{json.dumps({"imports": urls})}</script>\n'
        f'<script type="module">import "{name}";</script>'
    )
