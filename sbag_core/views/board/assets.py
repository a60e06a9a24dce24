"""The board's style, and a way to put JavaScript modules into a page that opens from disk."""

import re
from pathlib import Path

from sbag_core.views.colours import FOLLOWER, LEADER, NOBODY
from sbag_core.views.figures import theme

WEB = Path(__file__).parent / "web"
STYLE = f"""
.sbag {{ --leader: {LEADER}; --follower: {FOLLOWER}; --nobody: {NOBODY};
  --faint: {NOBODY}38; --pill: {theme.PILL}; }}
{(WEB / "board.css").read_text(encoding="utf-8")}"""
"""For an element of the class `sbag`, which must get `--ink` and `--paper` from its page."""

_IMPORT = re.compile(r'^import (\{[^}]*\}) from "([^"]+)";$', re.MULTILINE)
_EXPORT = re.compile(r"^export ((?:class|const|function) (\w+))", re.MULTILINE)


def inline_modules(entry: Path) -> str:
    """Return one plain script element that runs the module `entry` and all that it imports.

    A page on disk may not import other files, older phones know no import map, and a course site
    may allow inline scripts only. So each module becomes a function that returns its exports.
    """
    names: dict[Path, str] = {}
    parts: list[str] = []

    def add(path: Path) -> str:
        def imported(found: re.Match[str]) -> str:
            return f"const {found[1]} = {add((path.parent / found[2]).resolve())};"

        if path not in names:
            source = _IMPORT.sub(imported, path.read_text(encoding="utf-8"))
            exports = ", ".join(name for _, name in _EXPORT.findall(source))
            body = _EXPORT.sub(r"\1", source)
            names[path] = f"module{len(names)}"
            parts.append(
                f"const {names[path]} = (() => {{\n{body}return {{ {exports} }};\n}})();\n"
            )
        return names[path]

    add(entry.resolve())
    return f'<script>"use strict";\n{"".join(parts)}</script>'
