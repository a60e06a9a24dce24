"""A worker process, and the one protocol by which the app and the commands speak to it.

Both sides send pickles, over the worker's standard input and output. The parent sends a `Call`,
and may follow it with a `Stop`. The worker answers with any number of `Progress`, `PartialResult`
and `RunsLong` messages, and then one `CallResult`. It takes calls until its input ends.
"""

import os
import pickle
import queue
import subprocess
import sys
import threading
import time
import traceback
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, BinaryIO, NamedTuple

from sbag_core.model.basics.progress import Progress, Watch

_LOWEST_PRIORITY = 19


class Call(NamedTuple):
    task: Callable[..., Any]
    """`Watch.run` calls it."""
    arguments: tuple[Any, ...]
    megabytes: int | None = None
    """A limit on the worker's memory, which only Linux enforces."""
    long_after: float | None = None
    """The worker's CPU seconds, its start included, after which it sends `RunsLong`."""


class Stop:
    """Asks the task to return what it has so far."""


class PartialResult(NamedTuple):
    result: Any


class RunsLong:
    """The call has passed its `long_after`."""


class CallResult(NamedTuple):
    result: Any
    error: Exception | None = None


Message = Progress | PartialResult | RunsLong | CallResult


class Worker:
    """The parent's end. The process is in a group of its own, so Ctrl-C reaches only the parent."""

    def __init__(self) -> None:
        paths = [str(Path(__file__).resolve().parents[2]), os.environ.get("PYTHONPATH")]
        settings = {"OPENBLAS_NUM_THREADS": "1", "PYTHONPATH": os.pathsep.join(filter(None, paths))}
        flags = 0
        if sys.platform == "win32":
            flags = subprocess.CREATE_NEW_PROCESS_GROUP
        self._process = subprocess.Popen(
            # Without -P, Python would import from the current folder first.
            [sys.executable, "-P", "-c", f"from {__name__} import serve; serve()"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=os.environ | settings,
            process_group=None if sys.platform == "win32" else 0,
            creationflags=flags,
        )

    def send(self, message: Call | Stop) -> None:
        """Send the message. If the worker has ended, `receive` will say so."""
        assert self._process.stdin
        content = pickle.dumps(message)
        with suppress(OSError):
            self._process.stdin.write(content)
            self._process.stdin.flush()

    def receive(self) -> Message | None:
        """Waits for the next message. Returns None if the worker has ended."""
        assert self._process.stdout
        try:
            message: Message = pickle.load(self._process.stdout)
        except (OSError, EOFError, pickle.UnpicklingError):
            return None
        return message

    def lower_priority(self) -> None:
        if sys.platform != "win32":
            with suppress(OSError):
                os.setpriority(os.PRIO_PROCESS, self._process.pid, _LOWEST_PRIORITY)

    def kill(self) -> None:
        self._process.kill()

    def close(self) -> None:
        """Frees the pipes of a killed worker. No thread may be using them any more."""
        with suppress(OSError), self._process:
            pass


def serve() -> None:
    """The worker's end: runs each call that comes, and sends its answer."""
    incoming, outgoing = _private_pipes()
    calls: queue.SimpleQueue[Call] = queue.SimpleQueue()
    stop, sending = threading.Event(), threading.Lock()

    def listen() -> None:
        try:
            with suppress(EOFError, pickle.UnpicklingError):
                while True:
                    message = pickle.load(incoming)
                    if isinstance(message, Stop):
                        stop.set()
                    else:
                        stop.clear()
                        calls.put(message)
        finally:
            # The parent is gone, perhaps killed. Nobody wants the rest of this call.
            os._exit(1)

    def send(message: Message) -> None:
        with sending, suppress(BrokenPipeError):
            outgoing.write(pickle.dumps(message))
            outgoing.flush()

    def report_long_run(seconds: float) -> None:
        # CPU time, not the clock: a busy server must not make a short task look long.
        while time.process_time() < seconds:
            time.sleep(0.1)
        send(RunsLong())

    threading.Thread(target=listen, daemon=True).start()
    watch = Watch(stop.is_set, send, lambda result: send(PartialResult(result)))
    while True:
        call = calls.get()
        if call.long_after is not None:
            threading.Thread(target=report_long_run, args=(call.long_after,), daemon=True).start()
        if call.megabytes is not None:
            _limit_memory(call.megabytes)
        try:
            answer = CallResult(watch.run(call.task, *call.arguments))
        except Exception as error:
            # A pickle drops the traceback, but keeps the notes.
            error.add_note(f"In the worker:\n{traceback.format_exc()}")
            answer = CallResult(None, error.with_traceback(None))
        send(answer)


def _private_pipes() -> tuple[BinaryIO, BinaryIO]:
    """Moves the pipes off standard input and output, where libraries could touch them.

    One that prints would break a pickle. On Windows, one that looks at standard input as it loads,
    as scipy does, would hang for as long as a thread is reading from there.
    """
    incoming, outgoing = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    with Path(os.devnull).open("rb") as nothing:
        os.dup2(nothing.fileno(), 0)
    os.dup2(2, 1)
    return incoming, outgoing


def _limit_memory(megabytes: int) -> None:
    if sys.platform != "win32":
        import resource

        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_DATA, (megabytes << 20, megabytes << 20))
