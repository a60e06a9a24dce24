"""Reading and writing files, with plain errors."""

import os
import secrets
import shutil
from pathlib import Path

from sbag_core.files import limits
from sbag_core.model.basics.errors import SbagError
from sbag_core.model.basics.wording import quote


def read_bytes(path: Path) -> bytes:
    try:
        limits.check(path.stat().st_size, limits.MOST_FILE_BYTES, "bytes")
        with path.open("rb") as file:
            return file.read(limits.MOST_FILE_BYTES + 1)
    except OSError as error:
        raise SbagError(f"Cannot read {path}: {error.strerror}.") from None


def is_same_file(one: str | Path, other: str | Path) -> bool:
    """Return whether two paths lead to one file, by whatever link or spelling."""
    try:
        return Path(one).samefile(other) and Path(one).is_file()
    except OSError:
        return os.path.realpath(one) == os.path.realpath(other)


def check_writable(path: Path) -> None:
    """Refuse a read-only file. Replacing it would need no right to the file, only to its folder."""
    if os.path.isfile(path) and not (path.stat().st_mode & 0o222 and os.access(path, os.W_OK)):  # noqa: PTH113
        raise SbagError(f"Cannot write {path}: it is read-only. Choose another name.")


def write_bytes(path: Path, content: bytes) -> None:
    """Write the file atomically, so that it is either as it was, or complete."""
    if "\0" in str(path) or not path.name:
        raise SbagError(f"Cannot write {quote(str(path))}: that is not a file's name.")
    check_writable(path)
    target = Path(os.path.realpath(path))
    scratch = target.with_name(f".sbag-{secrets.token_hex(6)}.tmp")
    try:
        if path.exists() and not path.is_file():
            # A device or pipe must not be replaced by a file.
            path.write_bytes(content)
            return
        try:
            with scratch.open("xb") as file:
                file.write(content)
                file.flush()
                os.fsync(file.fileno())
            if target.exists():
                shutil.copymode(target, scratch)
            scratch.replace(target)
        finally:
            scratch.unlink(missing_ok=True)
    except OSError as error:
        raise SbagError(f"Cannot write {path}: {error.strerror}.") from None
