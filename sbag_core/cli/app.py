"""sbag app"""

import argparse
import os
import socket
import subprocess
import sys

from sbag_core.files import APP
from sbag_core.model import SbagError, quote
from sbag_core.teaching import MOST_CONNECTIONS

ROOM_VARIABLE = "SBAG_ROOM"
"""Tells the app where to open the room's own port."""
EVERY_NETWORK = "0.0.0.0"


def room_address(text: str) -> tuple[str, int]:
    """Return the address and the port in `PORT` or `ADDRESS:PORT`."""
    address, _, port = text.rpartition(":")
    if not (port.isdecimal() and len(port) <= 5 and 0 < int(port) < 2**16):
        raise SbagError(f"--room takes a port from 1 to 65535, such as 8600, not {quote(text)}.")
    return address or EVERY_NETWORK, int(port)


def _check_room(text: str, streamlit_options: list[str]) -> None:
    address, port = room_address(text)
    parser = argparse.ArgumentParser(add_help=False, allow_abbrev=False)
    parser.add_argument("--server.port", dest="port", nargs="?", default="8501")
    if parser.parse_known_args(streamlit_options)[0].port == str(port):
        raise SbagError(f"Port {port} is the app's own. Give --room another one.")
    try:
        socket.create_server((address, port)).close()
    except OSError as error:
        raise SbagError(f"Cannot open {quote(text)} for the room: {error.strerror}.") from None


def _allow_many_connections() -> None:
    """Raise the limit on open files: each connection is one, and macOS allows only 256."""
    if sys.platform != "win32":
        import resource

        now, most = resource.getrlimit(resource.RLIMIT_NOFILE)
        wanted = 2 * MOST_CONNECTIONS
        if 0 <= now < wanted:
            resource.setrlimit(
                resource.RLIMIT_NOFILE, (most if 0 <= most < wanted else wanted, most)
            )


def run(words: list[str]) -> int:
    """The settings beside app.py keep the server on localhost unless an option says otherwise."""
    parser = argparse.ArgumentParser(prog="sbag app", add_help=False, allow_abbrev=False)
    parser.add_argument(
        "--room",
        metavar="[ADDRESS:]PORT",
        help="open this port to the local network, for the phones of a room and nothing else",
    )
    own, streamlit_options = parser.parse_known_args(words)
    if "--help" in streamlit_options:
        print(parser.format_help(), "All other options go to Streamlit.\n", sep="\n", flush=True)
    if own.room is not None:
        _check_room(own.room, streamlit_options)
    # Without -P, a random.py in the current folder would take the place of Python's own.
    command = [sys.executable, "-P", "-m", "streamlit", "run", str(APP), *streamlit_options]
    environment = {
        # The matrices are small: more BLAS threads only take cores from other visitors.
        "OPENBLAS_NUM_THREADS": "1",
        # Each click runs in a new thread. Spread over glibc's many heaps, memory keeps creeping up.
        "MALLOC_ARENA_MAX": "1",
        **os.environ,
        ROOM_VARIABLE: own.room or "",
    }
    _allow_many_connections()
    if os.name == "posix":
        os.execve(sys.executable, command, environment)
    return subprocess.call(command, env=environment)
