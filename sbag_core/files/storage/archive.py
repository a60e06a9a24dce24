"""Zip and gzip containers, opened only within the limits."""

import gzip
import io
import zipfile
import zlib
from pathlib import PurePosixPath

from sbag_core.files import limits
from sbag_core.model.basics.errors import Refusal, SbagError
from sbag_core.model.basics.wording import big, some

_RATINGS = {"u.data": "u.item", "ratings.dat": "movies.dat", "ratings.csv": "movies.csv"}
_DAMAGE = (zipfile.BadZipFile, zlib.error, OSError, EOFError, RuntimeError, ValueError)


def _allowance(packed: int, most: int) -> int:
    return min(most, max(packed * limits.MOST_PACKING_RATIO, 5_000_000))


def _too_much(allowed: int) -> Refusal:
    return Refusal(f"The file unpacks to more than {big(allowed)} bytes, too much for its size.")


def members(data: bytes) -> list[str]:
    """Return the names in a zip file. Python never unpacks more than the sizes checked here."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            entries = [entry for entry in archive.infolist() if not entry.is_dir()]
    except _DAMAGE as error:
        raise SbagError(f"The zip or Excel file is damaged: {error}.") from None
    allowed = _allowance(len(data), limits.MOST_UNPACKED_BYTES)
    if sum(entry.file_size for entry in entries) > allowed:
        raise _too_much(allowed)
    if any(
        entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for entry in entries
    ):
        raise SbagError("The zip file uses an unusual compression. Unpack it first.")
    return [entry.filename for entry in entries if not entry.filename.startswith("__MACOSX")]


def is_workbook(data: bytes) -> bool:
    return data.startswith(b"PK\x03\x04") and any(name.startswith("xl/") for name in members(data))


def unzip(data: bytes) -> tuple[str, bytes, bytes | None]:
    """The name and content of the one data file, and MovieLens's titles if they are there."""
    paths = {PurePosixPath(path).name: path for path in members(data)}
    names = [name for name in paths if name in _RATINGS] or list(paths)
    if paths.keys() & {"content.xml", "[Content_Types].xml"}:
        raise SbagError(
            "This is a Word, PowerPoint or OpenDocument file, which SBAG does not read. Paste its "
            "table, or save that as .xlsx or CSV."
        )
    if len(names) != 1:
        raise SbagError(f"The zip file holds {some(paths) or 'nothing'}. Unpack the one to read.")

    def content(name: str) -> bytes:
        with zipfile.ZipFile(io.BytesIO(data)) as archive, archive.open(paths[name]) as member:
            return member.read(limits.MOST_FILE_BYTES + 1)

    titles = _RATINGS.get(names[0], "")
    try:
        return names[0], content(names[0]), content(titles) if titles in paths else None
    except _DAMAGE as error:
        raise SbagError(f"The zip file is damaged or locked: {error}.") from None


def gunzip(data: bytes) -> bytes:
    allowed = _allowance(len(data), limits.MOST_FILE_BYTES)
    try:
        with gzip.GzipFile(fileobj=io.BytesIO(data)) as file:
            content = file.read(allowed + 1)
    except _DAMAGE as error:
        raise SbagError(f"The gzip file is damaged: {error}.") from None
    if len(content) > allowed:
        raise _too_much(allowed)
    return content
