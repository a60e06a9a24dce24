"""Blocks as Markdown. It has no pictures, whose numbers are all in the words and tables too."""

import itertools
from collections.abc import Sequence

from sbag_core.files.escape import markdown
from sbag_core.views.documents import maths
from sbag_core.views.documents.blocks import Blank, Block, Chapter, Formula, Heading, Sum, Table
from sbag_core.views.documents.drawing import Picture


def _markdown_block(block: Block) -> str:
    if isinstance(block, str):
        return markdown(block)
    if isinstance(block, Heading | Chapter):
        return f"## {markdown(block.text)}"
    if isinstance(block, Table):
        rows = [list(map(markdown, row)) for row in (block.header, *block.rows)]
        rows.insert(1, ["---"] * len(block.header))
        return "\n".join("| " + " | ".join(row) + " |" for row in rows)
    if isinstance(block, Blank):
        return markdown(f"{block.label}: {block.filled or '.' * 60}")
    if isinstance(block, Picture):
        return ""
    about = f"{markdown(block.about)}: " if block.about else ""
    return f"- {about}{maths.to_latex(block.line, markdown)}"


def to_markdown(title: str, blocks: Sequence[Block]) -> str:
    """Return a whole file. Sums that follow each other make one list."""
    paragraphs = [f"# {markdown(title)}"]
    for is_maths, run in itertools.groupby(blocks, lambda block: isinstance(block, Sum | Formula)):
        written = filter(None, map(_markdown_block, run))
        paragraphs += ["\n".join(written)] if is_maths else written
    return "\n\n".join(paragraphs) + "\n"
