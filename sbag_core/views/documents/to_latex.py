"""Blocks as LaTeX, with the pictures in TikZ."""

from collections.abc import Iterable, Sequence

from sbag_core.files.escape import LATEX_PREAMBLE, latex, one_line
from sbag_core.views.documents import maths
from sbag_core.views.documents.blocks import Blank, Block, Chapter, Heading, Table
from sbag_core.views.documents.drawing import TIKZ_PREAMBLE, Picture, to_tikz

_MOST_COLUMNS = 7
_MOST_SHORT_ROWS = 20
_SIZES = {100: r"\small", 150: r"\scriptsize\setlength\tabcolsep{3pt}"}
"""The type size for a short table that is up to so many characters wide."""


def _rows(rows: Iterable[Sequence[str]]) -> list[str]:
    return [" & ".join(map(latex, row)) + r" \\" for row in rows]


def _table(table: Table) -> list[str]:
    columns = zip(table.header, *table.rows, strict=True)
    width = sum(max(map(len, column)) + 3 for column in columns)
    size = next((size for most, size in _SIZES.items() if width <= most), None)
    if size is None or len(table.rows) > _MOST_SHORT_ROWS:
        return _long_table(table)
    # A longtable would need a second run of LaTeX to line up with its header.
    head, *body = _rows([table.header, *table.rows])
    start = rf"{{{size}\begin{{tabular}}{{@{{}}{'l' * len(table.header)}}}"
    return [start, head, r"\hline", *body, r"\end{tabular}\par}\smallskip"]


def _long_table(table: Table) -> list[str]:
    """Return a table that fits the page: long cells wrap, and a wide one is cut into several."""
    cells = (cell for row in (table.header, *table.rows) for cell in row[1:])
    longest = max((len(one_line(cell)) for cell in cells), default=0)
    wraps = longest > 40
    columns = len(table.header) if wraps else min(max(75 // (longest + 2), 1), _MOST_COLUMNS)
    lines = []
    for part in table.cut(columns):
        count = len(part.header)
        column = rf"p{{{0.88 / count:.2f}\linewidth}}" if wraps else "l"
        head, *body = _rows([part.header, *part.rows])
        lines += [rf"{{\footnotesize\begin{{longtable}}{{{column * count}}}", head]
        lines += [r"\hline\endhead", *body, r"\end{longtable}}"]
    return lines


def _latex_block(block: Block) -> list[str]:
    if isinstance(block, str):
        return [latex(block) + r"\par"]
    if isinstance(block, Heading):
        return [rf"\subsection*{{{latex(block.text)}}}"]
    if isinstance(block, Chapter):
        return [rf"\clearpage\section*{{{latex(block.text)}}}"]
    if isinstance(block, Table):
        return _table(block)
    if isinstance(block, Blank):
        return [rf"\medskip {latex(block.label)}: {latex(block.filled)} \hrulefill\par"]
    if isinstance(block, Picture):
        caption = rf"\par{{\footnotesize {latex(block.caption)}\par}}"
        return [r"\begin{minipage}{\linewidth}", *to_tikz(block), caption, r"\end{minipage}\par"]
    about = f"{latex(block.about)}: " if block.about else ""
    return [rf"\quad {about}{maths.to_latex(block.line)}\par"]


def to_latex(title: str, blocks: Sequence[Block]) -> str:
    """Return a whole file, which pdflatex compiles in one run."""
    lines = [r"\documentclass{article}", LATEX_PREAMBLE, r"\usepackage{longtable}"]
    if any(isinstance(block, Picture) for block in blocks):
        lines += TIKZ_PREAMBLE
    lines += [
        r"\usepackage[margin=2cm]{geometry}",
        r"\setlength\parindent{0pt}\setlength\parskip{4pt}",
        r"\begin{document}\raggedright",
        rf"\section*{{{latex(title)}}}",
    ]
    for block in blocks:
        lines += _latex_block(block)
    return "\n".join([*lines, r"\end{document}", ""])
