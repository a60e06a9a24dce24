"""Keeping two experiments from writing to one file."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from sbag_core.model.errors import SbagError


@contextmanager
def sole_writer(path: Path) -> Iterator[None]:
    """Refuses if another run holds `path`. The system frees the lock of a run that is killed."""
    lock = Path(f"{os.path.realpath(path)}.lock")
    try:
        file = lock.open("ab")
    except (OSError, ValueError) as error:
        raise SbagError(f"Cannot write {path}: {getattr(error, 'strerror', error)}.") from None
    with file:
        if not _take(file, lock):
            raise SbagError(
                f"Another experiment is writing {path}. Wait for it, or write to another file."
            )
        try:
            yield
        finally:
            # Elsewhere the file must go while it is locked. Windows removes no file that is open.
            if sys.platform == "win32":
                file.close()
            with suppress(OSError):
                lock.unlink()


def _take(file: BinaryIO, lock: Path) -> bool:
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        # The last holder may have removed the file since we opened it.
        return os.path.samestat(os.fstat(file.fileno()), lock.stat())
    except (BlockingIOError, PermissionError, FileNotFoundError):
        return False
    except OSError:
        # Some network drives have no locks. A run there is better than none.
        return True
