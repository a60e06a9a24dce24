"""Who may run in a worker, so that short work never waits behind long work.

Nobody knows beforehand how long a task will take. So each starts in the short lane. One that
runs long moves to the long lane if there is room there, and must otherwise start again later.
"""

import threading


class Lanes:
    def __init__(self, short: int, long: int) -> None:
        self._short, self._long = map(threading.BoundedSemaphore, (short, long))

    def enter(self, is_long: bool, seconds: float) -> "Slot | None":
        """Return a slot in that lane, or None if none came free in that time."""
        lane = self._long if is_long else self._short
        return Slot(lane, self._long) if lane.acquire(timeout=seconds) else None


class Slot:
    """One worker's place, in either lane."""

    def __init__(self, lane: threading.Semaphore, long_lane: threading.Semaphore) -> None:
        self._lane, self._long_lane = lane, long_lane

    @property
    def is_long(self) -> bool:
        return self._lane is self._long_lane

    def move_to_long_lane(self) -> bool:
        """Move to the long lane, and return whether it had room."""
        if not self.is_long:
            if not self._long_lane.acquire(blocking=False):
                return False
            self._lane.release()
            self._lane = self._long_lane
        return True

    def leave(self) -> None:
        self._lane.release()
