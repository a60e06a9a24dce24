"""Finished trials on disk, one JSON line each, so that an experiment can resume."""

import json
import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from filelock import FileLock, Timeout

from sbag_core.analysis.experiments.study import SOLVERS, Trial, TrialKey
from sbag_core.files.storage.disk import read_bytes, write_bytes
from sbag_core.model.basics.errors import SbagError


@contextmanager
def sole_writer(path: Path) -> Iterator[None]:
    """Refuses if another run holds `path`. The system frees the lock of a run that is killed."""
    # filelock would make a missing folder, and so hide a slip in the name.
    if not path.parent.is_dir():
        raise SbagError(f"Cannot write {path}: there is no such folder.")
    try:
        lock = FileLock(f"{os.path.realpath(path)}.lock", blocking=False)
        lock.acquire()
    except Timeout:
        raise SbagError(
            f"Another experiment is writing {path}. Wait for it, or write to another file."
        ) from None
    except (OSError, ValueError) as error:
        raise SbagError(f"Cannot write {path}: {getattr(error, 'strerror', error)}.") from None
    try:
        yield
    finally:
        # filelock leaves its file behind, except on Windows, where an open file cannot go.
        with suppress(OSError):
            Path(lock.lock_file).unlink()
        lock.release()


class Journal:
    """The file of one experiment, which `identity` names. Its first line says which that is."""

    def __init__(self, path: Path, identity: str, solvers: Sequence[str] = SOLVERS) -> None:
        self.path, self._solvers = path, solvers
        self._header = json.dumps({"format": "sbag-journal", "version": 1, "experiment": identity})

    def start_from(self, finished: Path) -> None:
        """If this journal is new, begin with the trials of a finished run of the experiment."""
        if finished.is_file() and not self.path.exists():
            content = read_bytes(finished)
            if content.startswith(self._header.encode()):
                write_bytes(self.path, content)

    def read(self) -> dict[TrialKey, Trial]:
        """Return the finished trials. A last line that a kill cut off is dropped from the file."""
        text = read_bytes(self.path).decode(errors="replace") if self.path.exists() else ""
        lines = text.replace("\r", "").split("\n")[:-1] or [text or self._header]
        if lines[0] != self._header:
            raise SbagError(
                f"{self.path} is not the journal of this graph, seed and follower's budget, or "
                "the solvers have changed. Remove it, or write to another file."
            )
        trials = {}
        for number, line in enumerate(lines[1:], 2):
            try:
                spread, budget, draw, *values = json.loads(line)
                key = TrialKey(str(spread), int(budget), int(draw))
                trials[key] = Trial(
                    key, tuple(float(v) for v, _ in zip(values, self._solvers, strict=True))
                )
            except (ValueError, TypeError):
                raise SbagError(
                    f"Line {number} of {self.path} is damaged. Remove that line."
                ) from None
        write_bytes(self.path, "".join(line + "\n" for line in lines).encode())
        return trials

    def add(self, trial: Trial) -> None:
        try:
            with self.path.open("a", encoding="utf-8") as file:
                file.write(json.dumps([*trial.key, *trial.values]) + "\n")
        except OSError as error:
            raise SbagError(f"Cannot write {self.path}: {error.strerror}.") from None
