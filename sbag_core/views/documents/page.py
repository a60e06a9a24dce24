"""A page of words, sums and pictures, as one HTML, LaTeX or Markdown file."""

import html
import itertools
import os
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple, TypeAlias

from sbag_core.files.disk import write_bytes
from sbag_core.files.escape import latex, one_line
from sbag_core.views.documents.drawing import TIKZ_PREAMBLE, Picture, to_svg, to_tikz
from sbag_core.views.documents.endings import form_of
from sbag_core.views.explain import document
from sbag_core.views.explain.document import Block, Heading, Table, html_text

STYLE = document.STYLE + Path(__file__).with_name("page.css").read_text(encoding="utf-8")
_WHOLE_PAGE = """
@page { margin: 14mm; }
body { margin: 0; background: #fff; color: #111; }
@media screen { .sbag { margin: 2em auto; padding: 0 1em; } }
"""
_MOST_COLUMNS = 7


class Blank(NamedTuple):
    """A line to write on."""

    label: str
    filled: str = ""


class Chapter(NamedTuple):
    """A heading that starts a new sheet of paper."""

    text: str


Part: TypeAlias = Block | Picture | Blank | Chapter


def _narrow(table: Table) -> list[Table]:
    """A table too wide for paper is cut into several, each with the first column."""
    tables = []
    for start in range(1, max(len(table.header), 2), _MOST_COLUMNS):
        header, *rows = (
            [row[0], *row[start : start + _MOST_COLUMNS]] for row in (table.header, *table.rows)
        )
        tables.append(Table(header, rows))
    return tables


def _html_part(part: Part) -> str:
    if isinstance(part, Picture):
        return f"<figure>{to_svg(part)}<figcaption>{html_text(part.caption)}</figcaption></figure>"
    if isinstance(part, Blank):
        return (
            f'<p class="blank">{html_text(part.label)}: <span>{html_text(part.filled)}</span></p>'
        )
    if isinstance(part, Chapter):
        return f'<h1 class="chapter">{html_text(part.text)}</h1>'
    if isinstance(part, Table):
        return f'<div class="wide">{document.to_html(_narrow(part))}</div>'
    return document.to_html([part])


def fragment(title: str, parts: Sequence[Part]) -> str:
    """For a page that has `STYLE`."""
    pieces = [f"<h1>{html_text(title)}</h1>"] if title else []
    # Sums that follow each other make one list.
    for is_sum, run in itertools.groupby(
        parts, lambda part: isinstance(part, document.Sum | document.Formula)
    ):
        if is_sum:
            pieces.append(document.to_html(plain_blocks(list(run))))
        else:
            pieces += map(_html_part, run)
    return '<div class="sbag">\n' + "\n".join(pieces) + "\n</div>"


def _is_short(table: Table) -> bool:
    widths = (max(map(len, column)) + 3 for column in zip(table.header, *table.rows, strict=True))
    return len(table.rows) <= 20 and sum(widths) <= 100


def _latex_part(part: Part) -> list[str]:
    if isinstance(part, Picture):
        caption = rf"\par{{\footnotesize {latex(part.caption)}\par}}"
        return [r"\begin{minipage}{\linewidth}", *to_tikz(part), caption, r"\end{minipage}\par"]
    if isinstance(part, Blank):
        return [rf"\medskip {latex(part.label)}: {latex(part.filled)} \hrulefill\par"]
    if isinstance(part, Chapter):
        return [rf"\clearpage\section*{{{latex(part.text)}}}"]
    if isinstance(part, Table) and _is_short(part):
        # A longtable would need a second run of LaTeX to line up with its header.
        head, *body = (" & ".join(map(latex, row)) + r" \\" for row in (part.header, *part.rows))
        start = rf"{{\small\begin{{tabular}}{{@{{}}{'l' * len(part.header)}}}"
        return [start, head, r"\hline", *body, r"\end{tabular}\par}\smallskip"]
    return document.latex_lines([part])


def plain_blocks(parts: Sequence[Part]) -> list[Block]:
    """Without the pictures, whose numbers are all in the words and tables too."""
    blocks: list[Block] = []
    for part in parts:
        if isinstance(part, Blank):
            blocks.append(f"{part.label}: {part.filled or '.' * 60}")
        elif isinstance(part, Chapter):
            blocks.append(Heading(part.text))
        elif not isinstance(part, Picture):
            blocks.append(part)
    return blocks


@dataclass(frozen=True, repr=False)
class Page:
    title: str
    parts: Sequence[Part]

    def render(self, form: str = "html") -> str:
        """The whole file, as `html`, `latex` or `markdown`."""
        if form == "markdown":
            return document.to_markdown(self.title, plain_blocks(self.parts))
        if form == "latex":
            lines = [line for part in self.parts for line in _latex_part(part)]
            return document.latex_document(self.title, lines, TIKZ_PREAMBLE)
        return (
            '<!doctype html>\n<html lang="en">\n<head>\n<meta charset="utf-8">\n'
            '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
            f"<title>{html.escape(one_line(self.title))}</title>\n"
            f"<style>{STYLE}{_WHOLE_PAGE}</style>\n</head>\n"
            f"<body>\n{fragment(self.title, self.parts)}\n</body>\n</html>\n"
        )

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write it as the ending says: .html, .tex or .md."""
        write_bytes(Path(path), self.render(form_of(os.fspath(path))).encode())

    def __repr__(self) -> str:
        return f"<Page {self.title!r}: save it as .html, .tex or .md>"

    def _repr_html_(self) -> str:
        return f"<style>{STYLE}</style>{fragment(self.title, self.parts)}"
