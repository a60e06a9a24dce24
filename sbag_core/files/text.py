"""Bytes to text, whichever way the file was saved."""

import codecs
import re

from sbag_core.model.errors import SbagError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)


def decode(data: bytes, notes: list[str]) -> str:
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), "utf-8")
    start = data[:2000]
    if encoding == "utf-8" and start.count(0) > len(start) / 5:
        encoding = "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        if encoding != "utf-8":
            raise SbagError(f"Byte {error.start:,} is not valid {encoding} text.") from None
        notes.append("The file is not UTF-8, so it was read as Windows-1252.")
        # Python leaves five of that code page's bytes undefined; Windows passes them through.
        table = {
            code: bytes([code]).decode("cp1252", "ignore") or chr(code) for code in range(128, 160)
        }
        text = data.decode("latin-1").translate(table)
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise SbagError(
            f"Line {line:,} holds a zero byte, so this is not a text file that SBAG reads."
        )
    if text.startswith("```"):
        text = re.sub(r"\A```.*|```\s*\Z", "", text)
    if not text or text.isspace():
        raise SbagError("The file is empty.")
    return text
