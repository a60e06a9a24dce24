"""The app's JavaScript modules: the route that serves them, and components that load them.

A component talks back in numbered messages, and keeps each until a run says that it was seen.
Trigger values would be simpler, but Streamlit drops those that arrive during a rerun.
"""

from collections.abc import Callable
from contextlib import nullcontext
from pathlib import Path
from typing import Any

import streamlit as st
from starlette.requests import Request
from starlette.responses import Response
from starlette.routing import Route

import pages
import sbag_core
from pages.parts.state.visitor import current_visitor, session_value

_FOLDER = "sbag-modules"
_CONTENTS = {
    f"{package.__name__}/{path.relative_to(package.__path__[0]).as_posix()}": path.read_bytes()
    for package in (sbag_core, pages)
    for path in Path(package.__path__[0]).rglob("*.js")
}
"""Each module is served under its path in the checkout, so that its relative imports hold."""


async def _module(request: Request) -> Response:
    content = _CONTENTS.get(request.path_params["name"])
    if content is None:
        return Response(status_code=404)
    # Not cached, so that no browser mixes the modules of two releases.
    return Response(content, headers={"Cache-Control": "no-cache"}, media_type="text/javascript")


ROUTE = Route(f"/{{base:path}}{_FOLDER}/{{name:path}}", _module)
"""`base` is the path under which the app is served, if any."""


def mount(
    module: str,
    key: str,
    data: dict[str, Any],
    on_message: Callable[[dict[str, Any]], object] | None = None,
    function: str = "default",
    **html_and_css: Any,
) -> None:
    """Have that function of a module in pages/parts called, now and whenever `data` changes."""
    address = f'new URL("{_FOLDER}/pages/parts/{module}.js", location.href)'
    # Not a top-level await: WebKit hands such a module out half made if two ask for it at once.
    script = f"""const loading = import({address});
export default async (component) => (await loading).{function}(component);"""
    # Registered on each run, since the registry belongs to the runtime and not to this module.
    name = f"sbag_{Path(module).name}_{function}"
    component = st.components.v2.component(name, js=script, **html_and_css)

    def heard() -> None:
        if on_message:
            hear(key, on_message)

    data = {"seen": current_visitor().seen.get(key, 0)} | data
    with nullcontext() if html_and_css else st.container(key=f"unseen-{key}"):
        component(key=key, data=data, on_messages_change=heard)


def hear(key: str, act: Callable[[dict[str, Any]], object]) -> bool:
    """Act once on each of a component's messages, and return whether any was new."""
    visitor, messages = current_visitor(), (session_value(key) or {}).get("messages") or []
    # Two runs may overlap.
    with visitor.lock:
        new = [message for message in messages if message["number"] > visitor.seen.get(key, 0)]
        for message in new:
            visitor.seen[key] = message["number"]
            act(message)
    return bool(new)
