"""A page of words, sums and pictures, as one HTML, LaTeX or Markdown file."""

import html
import os
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from sbag_core.files.escape import one_line
from sbag_core.files.storage.disk import write_bytes
from sbag_core.views.documents.blocks import Block, Table
from sbag_core.views.documents.endings import form_of
from sbag_core.views.documents.to_html import STYLE, html_text, to_html
from sbag_core.views.documents.to_latex import to_latex
from sbag_core.views.documents.to_markdown import to_markdown

_STYLE = STYLE + Path(__file__).with_name("page.css").read_text(encoding="utf-8")
_WHOLE_PAGE = """
@page { margin: 14mm; }
body { margin: 0; background: #fff; color: #111; }
@media screen { .sbag { margin: 2em auto; padding: 0 1em; } }
"""
_MOST_COLUMNS = 7


def _fragment(title: str, blocks: Sequence[Block]) -> str:
    """Return HTML for a page that has `_STYLE`. Tables too wide for paper are cut."""
    narrow: list[Block] = []
    for block in blocks:
        narrow += block.cut(_MOST_COLUMNS) if isinstance(block, Table) else [block]
    heading = f"<h1>{html_text(title)}</h1>\n" if title else ""
    return f'<div class="sbag">\n{heading}{to_html(narrow)}\n</div>'


@dataclass(frozen=True, repr=False)
class Page:
    title: str
    blocks: Sequence[Block]

    def render(self, form: str = "html") -> str:
        """The whole file, as `html`, `latex` or `markdown`."""
        if form == "markdown":
            return to_markdown(self.title, self.blocks)
        if form == "latex":
            return to_latex(self.title, self.blocks)
        return (
            '<!doctype html>\n<html lang="en">\n<head>\n<meta charset="utf-8">\n'
            '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
            f"<title>{html.escape(one_line(self.title))}</title>\n"
            f"<style>{_STYLE}{_WHOLE_PAGE}</style>\n</head>\n"
            f"<body>\n{_fragment(self.title, self.blocks)}\n</body>\n</html>\n"
        )

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write it as the ending says: .html, .tex or .md."""
        write_bytes(Path(path), self.render(form_of(os.fspath(path))).encode())

    def __repr__(self) -> str:
        return f"<Page {self.title!r}: save it as .html, .tex or .md>"

    def _repr_html_(self) -> str:
        return f"<style>{_STYLE}</style>{_fragment(self.title, self.blocks)}"
