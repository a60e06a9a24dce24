"""Blocks as HTML, with the mathematics as MathML and the pictures as SVG."""

import html
import itertools
from collections.abc import Sequence

from sbag_core.model.basics.wording import isolated
from sbag_core.views.documents import maths
from sbag_core.views.documents.blocks import Blank, Block, Chapter, Formula, Heading, Sum, Table
from sbag_core.views.documents.drawing import Picture, to_svg

STYLE = (
    maths.STYLE
    + """
.sums { margin: 0; overflow-wrap: anywhere; }
.sums > div { margin-bottom: 0.15em; break-inside: avoid; }
.sums dt { display: inline; font-size: 0.9em; margin-right: 0.5em; }
.sums dd { display: inline-block; max-width: 100%; margin: 0; }
"""
)
"""The CSS that `to_html` needs."""


def html_text(words: str) -> str:
    """A user's words, as HTML that shows them as they are."""
    return isolated(html.escape(words), "<bdi>", "</bdi>")


def _html_table(table: Table) -> str:
    def row(cells: Sequence[str], tag: str) -> str:
        return "<tr>" + "".join(f"<{tag}>{html_text(cell)}</{tag}>" for cell in cells) + "</tr>"

    body = "".join(row(cells, "td") for cells in table.rows)
    return f"<table><thead>{row(table.header, 'th')}</thead><tbody>{body}</tbody></table>"


def _html_block(block: Block) -> str:
    if isinstance(block, str):
        return f"<p>{html_text(block)}</p>"
    if isinstance(block, Heading):
        return f"<h2>{html_text(block.text)}</h2>"
    if isinstance(block, Chapter):
        return f'<h1 class="chapter">{html_text(block.text)}</h1>'
    if isinstance(block, Table):
        return f'<div class="wide">{_html_table(block)}</div>'
    if isinstance(block, Blank):
        line = f"<span>{html_text(block.filled)}</span>"
        return f'<p class="blank">{html_text(block.label)}: {line}</p>'
    if isinstance(block, Picture):
        caption = f"<figcaption>{html_text(block.caption)}</figcaption>"
        return f"<figure>{to_svg(block)}{caption}</figure>"
    about = f"{html_text(block.about)}:" if block.about else ""
    return f"<div><dt>{about}</dt><dd>{maths.to_mathml(block.line)}</dd></div>"


def to_html(blocks: Sequence[Block]) -> str:
    """A fragment of a page, with the mathematics as MathML. It needs `STYLE`, and nothing else."""
    parts = []
    for is_maths, run in itertools.groupby(blocks, lambda block: isinstance(block, Sum | Formula)):
        body = "\n".join(map(_html_block, run))
        parts.append(f'<dl class="sums">{body}</dl>' if is_maths else body)
    return "\n".join(parts)
