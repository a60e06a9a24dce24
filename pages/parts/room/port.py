"""The room's own port: a second server on the app's event loop, with only the phones' routes."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

import uvicorn
from starlette.applications import Starlette

from pages.parts.room import network, routes
from sbag_core.teaching import MOST_MESSAGE_BYTES


@asynccontextmanager
async def lifespan(app: object) -> AsyncIterator[None]:
    if network.OWN_PORT is None:
        yield
        return
    address, port = network.OWN_PORT
    config = uvicorn.Config(
        Starlette(routes=routes.ON_OWN_PORT),
        address,
        port,
        lifespan="off",
        log_config=None,
        proxy_headers=False,
        ws_max_size=MOST_MESSAGE_BYTES,
        # It would pack the same round once for each phone.
        ws_per_message_deflate=False,
        timeout_graceful_shutdown=2,
    )
    # It hears Ctrl-C first, and hands that on to the app's server when it has stopped.
    server = uvicorn.Server(config)
    serving = asyncio.create_task(server.serve([config.bind_socket()]))
    try:
        yield
    finally:
        server.should_exit = True
        await serving
