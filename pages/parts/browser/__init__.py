"""The script in the browser that writes the address, honours Back and keeps a copy of the work.

It is an invisible component on every page. Each run tells it the address and what to keep.
"""

import itertools
from functools import partial
from typing import Any

from pages.parts import scripts
from pages.parts.state import address, copy
from pages.parts.state.visitor import Visitor

_KEY = "browser"
_serial = itertools.count()


def listen(visitor: Visitor) -> bool:
    """Act on the messages not yet seen. Returns whether there were any."""
    return scripts.hear(_KEY, partial(_act, visitor))


def _act(visitor: Visitor, message: dict[str, Any]) -> None:
    """Any other kind of message only asks for a run."""
    if message["kind"] == "returned":
        address.return_to(visitor, message["place"])
    elif message["kind"] == "restore":
        copy.restore(visitor, message["index"], message["files"])
    elif message["kind"] == "missing":
        visitor.tab.sent.difference_update(message["names"])
    elif message["kind"] == "full":
        visitor.tab.cannot_keep = True


def tell(visitor: Visitor) -> None:
    """Call once a run, before anything slow, so that a reload in mid-solve loses nothing."""
    tab = visitor.tab
    tab.runs += 1
    data: dict[str, Any] = {"session": tab.session, "run": tab.runs}
    if tab.awaited:
        data["awaited"] = tab.awaited
    else:
        index, files = copy.take(visitor)
        data |= {
            "route": visitor.route,
            "routes": list(visitor.pages),
            "query": address.query_string(visitor),
            "place": address.place(visitor),
            "index": index,
            "files": files,
            "atRisk": address.at_risk(visitor),
        }
    scripts.mount("browser/tab", _KEY, data)


def update_copy(visitor: Visitor) -> None:
    """Have the browser keep what this run has changed since `tell`, if anything."""
    told = visitor.tab.index
    index, files = copy.take(visitor)
    if index != told or files:
        data = {"index": index, "files": files, "seen": visitor.seen.get(_KEY, 0)}
        scripts.mount("browser/tab", f"copy-{next(_serial)}", data, function="storeCopy")
