"""A task in a process of its own: it cannot slow the server's threads, and it can be killed.

The parent sends one pickled call on standard input, and closes that to ask for a stop. The
worker answers with pickled reports, and then one Ending.
"""

import os
import pickle
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from typing import Any, NamedTuple

from sbag_core.jobs.lanes import Place
from sbag_core.jobs.process import claim_output, start_process
from sbag_core.model.errors import Refusal, SbagError
from sbag_core.model.progress import Progress, Watch

_GRACE = 5.0
"""Seconds between asking a worker to stop and killing it."""
_PATIENCE = 600.0
"""A job that nobody has asked about for this long has lost its visitor for good."""
SHORT_SECONDS = 2.5
"""The CPU time that a task may use in the short lane, its worker's start included."""
_LOW_PRIORITY = 19


class _SoFar(NamedTuple):
    result: Any


class _Outstayed(NamedTuple):
    """The task has used up its time in the short lane."""


class Ending(NamedTuple):
    result: Any
    error: SbagError | None


_SILENCE = Ending(None, Refusal("The computation ended before it had a result."))


class Job:
    """It leaves its `place` once the process is gone."""

    def __init__(
        self,
        task: Callable[..., Any],
        arguments: tuple[Any, ...],
        seconds: float,
        megabytes: int,
        place: Place,
    ) -> None:
        self.reports: list[Progress] = []
        self.so_far: Any = None
        """The latest part of the result that the task has shown."""
        self.stopped = self.timed_out = False
        self.needs_long_lane = False
        """Whether it was ended because it outstayed the short lane, and the long one was full."""
        self._place = place
        self.started_in = "long" if place.is_long else "short"
        self.deserted = False
        """Whether it was stopped because nobody was waiting for it."""
        self.ending = _SILENCE
        self._asked = time.monotonic()
        self._deadline = self._asked + seconds
        self._ended, self._stop = threading.Event(), threading.Event()
        call = pickle.dumps((task, arguments, megabytes, SHORT_SECONDS))
        threading.Thread(target=self._supervise, args=(call,), daemon=True).start()

    def wait(self, seconds: float) -> bool:
        """Whether the job has ended. Asking keeps it alive."""
        self._asked = time.monotonic()
        return self._ended.wait(seconds)

    @property
    def crashed(self) -> bool:
        return self.ending is _SILENCE

    def stop(self) -> None:
        self._stop.set()

    def stop_if_deserted(self, seconds: float) -> None:
        """Stop, if nobody has asked about the job for that long."""
        if time.monotonic() > self._asked + seconds and not self._ended.is_set():
            self.deserted = True
            self.stop()

    def _supervise(self, call: bytes) -> None:
        try:
            with start_process(__name__) as process:
                reader = threading.Thread(target=self._listen, args=(process,), daemon=True)
                reader.start()
                if self._place.is_long:
                    _lower_priority(process)
                self._attend(process, call, reader)
                process.kill()
                reader.join()
        except OSError as error:
            self.ending = Ending(None, Refusal(f"The worker process failed: {error}."))
        finally:
            self._place.leave()
            self._ended.set()

    def _attend(
        self, process: "subprocess.Popen[bytes]", call: bytes, reader: threading.Thread
    ) -> None:
        assert process.stdin
        process.stdin.write(call)
        process.stdin.flush()
        while reader.is_alive():
            self.timed_out = time.monotonic() > self._deadline
            self.stop_if_deserted(_PATIENCE)
            if self._stop.is_set() or self.timed_out:
                self.stopped = True
                process.stdin.close()
                reader.join(_GRACE)
                return
            reader.join(0.05)

    def _listen(self, process: "subprocess.Popen[bytes]") -> None:
        assert process.stdout
        with suppress(EOFError, pickle.UnpicklingError):
            while not isinstance(message := pickle.load(process.stdout), Ending):
                if isinstance(message, Progress):
                    self.reports.append(message)
                elif isinstance(message, _SoFar):
                    self.so_far = message.result
                elif self._stop.is_set() or self._place.move_to_long_lane():
                    _lower_priority(process)
                else:
                    self.needs_long_lane = True
                    return
            self.ending = message


def _lower_priority(process: "subprocess.Popen[bytes]") -> None:
    if sys.platform != "win32":
        with suppress(OSError):
            os.setpriority(os.PRIO_PROCESS, process.pid, _LOW_PRIORITY)


def _limit_memory(megabytes: int) -> None:
    if sys.platform != "win32":
        import resource

        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_DATA, (megabytes << 20, megabytes << 20))


def serve() -> None:
    out = claim_output()
    task, arguments, megabytes, short_seconds = pickle.load(sys.stdin.buffer)
    stop, sending = threading.Event(), threading.Lock()

    def await_stop() -> None:
        os.read(0, 1)
        stop.set()
        # In case the parent is gone, and so cannot kill this process.
        time.sleep(2 * _GRACE)
        os._exit(1)

    def send(message: object) -> None:
        with sending:
            pickle.dump(message, out)
            out.flush()

    def await_long_task() -> None:
        # CPU time, not the clock: a busy server must not make a short task look long.
        while time.process_time() < short_seconds:
            time.sleep(0.1)
        with suppress(BrokenPipeError):
            send(_Outstayed())

    threading.Thread(target=await_stop, daemon=True).start()
    threading.Thread(target=await_long_task, daemon=True).start()
    _limit_memory(megabytes)
    try:
        watch = Watch(stop.is_set, send, lambda result: send(_SoFar(result)))
        ending = Ending(task(watch, *arguments), None)
    except SbagError as error:
        ending = Ending(None, error)
    except MemoryError:
        ending = Ending(
            None,
            Refusal(
                f"This needs more than one visitor's {megabytes:,} MB. The sbag command has no "
                "such limit."
            ),
        )
    with suppress(BrokenPipeError):
        send(ending)
    os._exit(0)
