"""Worker processes for a command that runs many trials.

The standard ProcessPoolExecutor does not serve. Its workers hear Ctrl-C while they start, a busy
one cannot be ended, and Windows allows it only 61. Here each thread hands its calls to a process
of its own, pickled on standard input, and reads the answers from standard output.
"""

import os
import pickle
import queue
import subprocess
import sys
import threading
from collections.abc import Callable
from concurrent.futures import BrokenExecutor, Future, ThreadPoolExecutor
from contextlib import suppress
from typing import Any, TypeVar

from sbag_core.jobs.process import claim_output, start_process

Result = TypeVar("Result")


class Pool(ThreadPoolExecutor):
    """Shutting it down ends its processes at once. A call whose process died is BrokenExecutor."""

    def __init__(self, processes: int) -> None:
        super().__init__(processes)
        self._own = threading.local()
        self._started: list[subprocess.Popen[bytes]] = []
        self._starting = threading.Lock()
        self._closed = False

    def submit(
        self, function: Callable[..., Result], /, *arguments: Any, **options: Any
    ) -> Future[Result]:
        return super().submit(self._call, (function, arguments, options))

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = True) -> None:
        with self._starting:
            self._closed = True
        for process in self._started:
            process.kill()
        super().shutdown(cancel_futures=True)
        for process in self._started:
            with suppress(OSError), process:
                pass  # Leaving closes its pipes.

    def _process(self) -> "subprocess.Popen[bytes]":
        with self._starting:
            if self._closed:
                raise BrokenExecutor("The pool was shut down.")
            if not hasattr(self._own, "process"):
                self._own.process = start_process(__name__)
                self._started.append(self._own.process)
        process: subprocess.Popen[bytes] = self._own.process
        return process

    def _call(self, call: object) -> Any:
        process, message = self._process(), pickle.dumps(call)
        assert process.stdin and process.stdout
        try:
            process.stdin.write(message)
            process.stdin.flush()
            result, error = pickle.load(process.stdout)
        except (OSError, EOFError, pickle.UnpicklingError):
            raise BrokenExecutor("A worker process ended before its work did.") from None
        if error is not None:
            raise error
        return result


def serve() -> None:
    out = claim_output()
    calls: queue.SimpleQueue[Any] = queue.SimpleQueue()

    def listen() -> None:
        try:
            with suppress(EOFError, pickle.UnpicklingError):
                while True:
                    calls.put(pickle.load(sys.stdin.buffer))
        finally:
            # The parent is gone, perhaps killed. Nobody wants the rest of this call.
            os._exit(1)

    threading.Thread(target=listen, daemon=True).start()
    while True:
        function, arguments, options = calls.get()
        answer: tuple[Any, Exception | None]
        try:
            answer = function(*arguments, **options), None
        except Exception as error:
            answer = None, error
        with suppress(BrokenPipeError):
            pickle.dump(answer, out)
            out.flush()
