"""Keeps a user's text as text in spreadsheets, Markdown and LaTeX."""

import csv
import io
import re
import unicodedata
from collections.abc import Iterable, Sequence

from sbag_core.model.basics.errors import SbagError
from sbag_core.model.basics.wording import quote
from sbag_core.model.market.instance import Instance

_RISKY_CELL = re.compile(r"[=+\-@'#%_:`]|//|sep=|(grand |sub)?(totals?|sum):?$", re.IGNORECASE)
_CONTROL = re.compile("[\x00-\x08\x0b-\x1f\ufffe\uffff]")
_LATEX = {
    **{character: "\\" + character for character in "#$%&_{}"},
    **{character: "{" + character + "}" for character in "[]*-"},
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': r"\textquotedbl{}",
    "`": r"\textasciigrave{}",
    "≈": r"$\approx$",
    "±": r"$\pm$",
    "×": r"$\times$",
    "…": r"\dots{}",
    "–": "--",
    "’": "'",
}
LATEX_PREAMBLE = r"""\usepackage[T1]{fontenc}
\usepackage{iftex}
% pdfLaTeX lacks most of Unicode, so it prints the code point instead.
\ifPDFTeX\newcommand\wide[2]{[U+#1]}\else\usepackage{fontspec}\newcommand\wide[2]{#2}\fi"""


def tidy_name(cell: str) -> str:
    if cell.isascii():
        return cell.strip()
    return unicodedata.normalize("NFC", cell.strip().replace("\xa0", " "))


def _needs_guard(text: str) -> bool:
    return bool(_RISKY_CELL.match(text)) or text != tidy_name(text)


def guard_cell(text: str) -> str:
    """Return the text behind an apostrophe if a spreadsheet would run it, or a reader tidy it."""
    is_negative_number = re.fullmatch(r"-\d[\d.,/]*(e[-+]?\d+)?%?", text)
    return "'" + text if _needs_guard(text) and not is_negative_number else text


def read_cell(cell: str) -> str:
    """Return a cell's text: trimmed, or as it was before `guard_cell` guarded it."""
    return cell[1:] if cell.startswith("'") and _needs_guard(cell[1:]) else tidy_name(cell)


def csv_bytes(rows: Iterable[Sequence[object]]) -> bytes:
    """Return the rows as CSV, with the byte-order mark without which Excel misreads UTF-8."""
    out = io.StringIO()
    csv.writer(out).writerows(
        [guard_cell(cell) if isinstance(cell, str) else cell for cell in row] for row in rows
    )
    return out.getvalue().encode("utf-8-sig")


def all_names(instance: Instance) -> list[str]:
    """Return the names of the market's media, customers and categories."""
    return [
        *instance.media_names,
        *instance.customer_names,
        *(m.category or "" for m in instance.media),
    ]


def require_printable(texts: list[str], format_name: str) -> None:
    if _CONTROL.search("".join(texts)):
        culprit = next(text for text in texts if _CONTROL.search(text))
        raise SbagError(
            f"{format_name} cannot hold the control character in {quote(culprit)}. "
            "Rename it, or save as JSON."
        )


def one_line(text: str) -> str:
    """Return the text without line breaks or control characters, which could drive a terminal."""
    return re.sub("[\x00-\x1f\x7f-\x9f\u2028\u2029]", " ", text)


def markdown(text: str) -> str:
    text = re.sub(r"([\\`*_\[\]<>#|$~&])", r"\\\1", one_line(text)).strip()
    return re.sub(r"^(\d*)([-+.)=])(?=\s|$|[-=])", r"\1\\\2", text)


def latex(text: str) -> str:
    def escaped(character: str) -> str:
        if character in _LATEX:
            return _LATEX[character]
        known = ord(character) < 127 or (character.isalpha() and 0xC0 <= ord(character) <= 0xFF)
        return character if known else rf"\wide{{{ord(character):04X}}}{{{character}}}"

    return "".join(map(escaped, unicodedata.normalize("NFC", one_line(text))))
