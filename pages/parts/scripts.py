"""The app's JavaScript modules: the route that serves them, and components that load them."""

from pathlib import Path
from typing import Any

import streamlit as st
from starlette.requests import Request
from starlette.responses import Response
from starlette.routing import Route

import pages
import sbag_core

_FOLDER = "sbag-modules"
_NAMES = {
    path: f"{package.__name__}/{path.relative_to(package.__path__[0]).as_posix()}"
    for package in (sbag_core, pages)
    for path in Path(package.__path__[0]).rglob("*.js")
}
"""Each module is served under its path in the checkout, so that its relative imports hold."""
_CONTENTS = {name: path.read_bytes() for path, name in _NAMES.items()}


async def _module(request: Request) -> Response:
    content = _CONTENTS.get(request.path_params["name"])
    if content is None:
        return Response(status_code=404)
    # Not cached, so that no browser mixes the modules of two releases.
    return Response(content, headers={"Cache-Control": "no-cache"}, media_type="text/javascript")


ROUTE = Route(f"/{{base:path}}{_FOLDER}/{{name:path}}", _module)
"""`base` is the path under which the app is served, if any."""


def source(folder: Path, file_name: str, function: str = "default") -> str:
    """A component's script, which loads that module and hands Streamlit its `function`."""
    address = f'new URL("{_FOLDER}/{_NAMES[folder / file_name]}", location.href)'
    # Not a top-level await: WebKit hands such a module out half made if two ask for it at once.
    return f"""const loading = import({address});
export default async (component) => (await loading).{function}(component);"""


def run(name: str, script: str, key: str, data: object = None, **callbacks: Any) -> None:
    """Mounts a script that shows nothing. It is called at once, and whenever `data` changes."""
    # Registered on each run, since the registry belongs to the runtime and not to this module.
    component = st.components.v2.component(f"sbag_{name}", js=script)
    with st.container(key=f"unseen-{key}"):
        component(key=key, data=data, **callbacks)
