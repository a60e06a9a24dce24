"""One task for the app, in a worker of its own: it cannot slow the server, and can be killed."""

import threading
import time
import traceback
from collections.abc import Callable
from typing import Any

from sbag_core.jobs.lanes import Slot
from sbag_core.jobs.worker import Call, CallResult, PartialResult, Stop, Worker
from sbag_core.model.basics.errors import Refusal, SbagError
from sbag_core.model.basics.progress import Progress

SHORT_SECONDS = 2.5
"""The CPU time that a task may use in the short lane, its worker's start included."""
_SECONDS_TO_STOP = 5.0
"""Between asking a worker to stop and killing it."""
_SECONDS_UNATTENDED = 600.0
"""A job that nobody has asked about for this long has lost its visitor for good."""


class Job:
    """Starts at once, and is stopped after `seconds`. It frees its `slot` when it has ended."""

    def __init__(
        self,
        task: Callable[..., Any],
        arguments: tuple[Any, ...],
        seconds: float,
        megabytes: int,
        slot: Slot,
    ) -> None:
        self.reports: list[Progress] = []
        self.so_far: Any = None
        """The latest part of the result that the task has shown."""
        self.result: Any = None
        self.error: SbagError | None = Refusal("The computation ended before it had a result.")
        self.crashed = True
        """Like `result` and `error`, this is settled once the job has ended."""
        self.stopped = self.timed_out = False
        self.needs_long_lane = False
        """Whether it was ended because it ran long, and the long lane was full."""
        self.deserted = False
        """Whether it was stopped because nobody was waiting for it."""
        self.started_in = "long" if slot.is_long else "short"
        self._slot = slot
        self._call = Call(task, arguments, megabytes, SHORT_SECONDS)
        self._asked = time.monotonic()
        self._deadline = self._asked + seconds
        self._ended, self._stop = threading.Event(), threading.Event()
        threading.Thread(target=self._run, daemon=True).start()

    def wait(self, seconds: float) -> bool:
        """Whether the job has ended. Asking keeps it alive."""
        self._asked = time.monotonic()
        return self._ended.wait(seconds)

    def stop(self) -> None:
        self._stop.set()

    def stop_if_deserted(self, seconds: float) -> None:
        """Stop, if nobody has asked about the job for that long."""
        if time.monotonic() > self._asked + seconds and not self._ended.is_set():
            self.deserted = True
            self.stop()

    def _run(self) -> None:
        try:
            worker = Worker()
            reader = threading.Thread(target=self._read_messages, args=(worker,), daemon=True)
            reader.start()
            try:
                self._supervise(worker, reader)
            finally:
                worker.kill()
                reader.join()
                worker.close()
        except OSError as error:
            self.error = Refusal(f"The worker process failed: {error}.")
        finally:
            self._slot.leave()
            self._ended.set()

    def _supervise(self, worker: Worker, reader: threading.Thread) -> None:
        """Sends the call. Returns when it is answered, or has had its time to stop."""
        if self._slot.is_long:
            worker.lower_priority()
        worker.send(self._call)
        while reader.is_alive():
            self.timed_out = time.monotonic() > self._deadline
            self.stop_if_deserted(_SECONDS_UNATTENDED)
            if self._stop.is_set() or self.timed_out:
                self.stopped = True
                worker.send(Stop())
                reader.join(_SECONDS_TO_STOP)
                return
            reader.join(0.05)

    def _read_messages(self, worker: Worker) -> None:
        while (message := worker.receive()) is not None:
            if isinstance(message, CallResult):
                self._take(message)
                return
            if isinstance(message, Progress):
                self.reports.append(message)
            elif isinstance(message, PartialResult):
                self.so_far = message.result
            elif self._stop.is_set() or self._slot.move_to_long_lane():
                worker.lower_priority()
            else:
                self.needs_long_lane = True
                return

    def _take(self, answer: CallResult) -> None:
        result, error = answer
        if isinstance(error, MemoryError):
            error = Refusal(
                f"This needs more than one visitor's {self._call.megabytes:,} MB. The sbag command "
                "has no such limit."
            )
        if error is None or isinstance(error, SbagError):
            self.result, self.error, self.crashed = result, error, False
        else:
            # A fault of ours, which belongs in the server's log.
            traceback.print_exception(error)
