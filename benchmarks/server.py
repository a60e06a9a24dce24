"""A local server and a browser, for the benchmarks and the browser tests."""

import os
import shutil
import socket
import subprocess
import sys
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from playwright.sync_api import Browser, sync_playwright

SBAG_APP = (sys.executable, "-m", "sbag_core", "app")
_QUIET = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
    "--disable-gpu",
]


class Server(NamedTuple):
    url: str
    pid: int
    log: Path


def free_port() -> int:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return int(probe.getsockname()[1])


def _listening(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


@contextmanager
def serve(
    folder: Path,
    command: Sequence[str] = SBAG_APP,
    environment: Mapping[str, str] | None = None,
    port: int = 0,
) -> Iterator[Server]:
    """Runs a Streamlit command in `folder`, on a port of this machine: a free one by default."""
    port = port or free_port()
    log = folder / f"server-{port}.log"
    options = [f"--server.port={port}", "--server.headless=true", "--server.address=127.0.0.1"]
    variables = {
        **os.environ,
        "PYTHONWARNINGS": "default::DeprecationWarning,default::FutureWarning",
        **(environment or {}),
    }
    with (
        log.open("wb") as output,
        subprocess.Popen(
            [*command, *options], cwd=folder, env=variables, stdout=output, stderr=output
        ) as process,
    ):
        try:
            deadline = time.monotonic() + 90
            while not _listening(port):
                if process.poll() is not None or time.monotonic() > deadline:
                    raise RuntimeError(f"The server did not start:\n{log.read_text()}")
                time.sleep(0.05)
            yield Server(f"http://127.0.0.1:{port}", process.pid, log)
        finally:
            process.kill()


def system_chromium() -> str | None:
    names = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome", "chrome")
    return next(filter(None, map(shutil.which, names)), None)


@contextmanager
def chromium(*flags: str) -> Iterator[Browser]:
    """The Chromium on the PATH, or else Playwright's own."""
    with sync_playwright() as playwright:
        path = system_chromium()
        browser = playwright.chromium.launch(executable_path=path, args=[*_QUIET, *flags])
        try:
            yield browser
        finally:
            browser.close()
