"""Workers for a command that runs many trials.

The standard ProcessPoolExecutor does not serve. Its workers hear Ctrl-C while they start, a busy
one cannot be ended, and Windows allows it only 61. Here each thread has a worker of its own.
"""

import threading
from collections.abc import Callable
from concurrent.futures import BrokenExecutor, Future, ThreadPoolExecutor
from functools import partial
from typing import Any, TypeVar

from sbag_core.jobs.worker import Call, CallResult, Worker

Result = TypeVar("Result")


class Pool(ThreadPoolExecutor):
    """Shutting it down ends its workers at once. A call whose worker died is BrokenExecutor."""

    def __init__(self, processes: int) -> None:
        super().__init__(processes)
        self._workers: dict[threading.Thread, Worker] = {}
        self._starting = threading.Lock()
        self._closed = False

    def submit(
        self, function: Callable[..., Result], /, *arguments: Any, **options: Any
    ) -> Future[Result]:
        call = Call(_call, (partial(function, *arguments, **options),))
        return super().submit(self._run, call)

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = True) -> None:
        with self._starting:
            self._closed = True
        for worker in self._workers.values():
            worker.kill()
        super().shutdown(cancel_futures=True)
        for worker in self._workers.values():
            worker.close()

    def _own_worker(self) -> Worker:
        thread = threading.current_thread()
        with self._starting:
            if self._closed:
                raise BrokenExecutor("The pool was shut down.")
            if thread not in self._workers:
                self._workers[thread] = Worker()
            return self._workers[thread]

    def _run(self, call: Call) -> Any:
        worker = self._own_worker()
        worker.send(call)
        answer = worker.receive()
        if not isinstance(answer, CallResult):
            raise BrokenExecutor("A worker process ended before its work did.")
        if answer.error is not None:
            raise answer.error
        return answer.result


def _call(function: Callable[[], Result]) -> Result:
    return function()
