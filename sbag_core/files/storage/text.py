"""Bytes to text, whichever way the file was saved."""

import chardet

from sbag_core.files.storage import foreign
from sbag_core.model.basics.errors import SbagError
from sbag_core.model.basics.wording import quote

# Unicode, and what Windows saves. Rarer candidates win by chance in a file with few accents.
_CANDIDATES = (
    *("ascii", "utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"),
    *("cp1250", "cp1251", "cp1252", "cp1253", "cp1254", "cp1255", "cp1256"),
    *("cp932", "cp949", "gb18030"),
)


def decode(data: bytes, notes: list[str], encoding: str | None = None) -> str:
    """The file's text. A note names the encoding if it had to be detected and is not Unicode."""
    foreign.refuse_binary(data)
    if encoding is None:
        sample = 100_000 if data.isascii() else len(data) + 1  # An accent may come last.
        found = chardet.detect(data, max_bytes=sample, include_encodings=_CANDIDATES)
        if (encoding := found["encoding"]) is None:
            raise SbagError("This is not a text file, or its encoding must be named (--encoding).")
        if not data.isascii() and not encoding.lower().startswith("utf"):
            notes.append(f"The text was read as {encoding}. Check its accents (--encoding).")
    try:
        text = data.decode(encoding).removeprefix("\ufeff")
    except UnicodeDecodeError as error:
        raise SbagError(f"Byte {error.start:,} is not {encoding} text (--encoding).") from None
    except (LookupError, ValueError):
        raise SbagError(f"There is no encoding {quote(encoding)}. Try utf-8 or cp1250.") from None
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise SbagError(f"Line {line:,} holds a zero byte, so this is not a text file.")
    if not text or text.isspace():
        raise SbagError("The file is empty.")
    return text
