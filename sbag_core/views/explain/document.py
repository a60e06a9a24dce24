"""Worked text as plain blocks, which HTML, Markdown and LaTeX each present in their own way."""

import html
import itertools
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from sbag_core.files.escape import LATEX_PREAMBLE, latex, markdown, one_line
from sbag_core.model.numbers import decimal, show
from sbag_core.model.wording import isolated
from sbag_core.views.explain import maths
from sbag_core.views.explain.maths import Edge, Maths, Token


class Heading(NamedTuple):
    text: str


class Sum(NamedTuple):
    """A formula, the same with the numbers in, and the result."""

    about: str
    formula: Maths
    """May be empty."""
    numbers: Maths
    """Only numbers, brackets and + - *."""
    relation: str
    """= if every number shown is exact, otherwise ≈"""
    outcome: Token

    @property
    def expression(self) -> str:
        return maths.plain(self.numbers)

    @property
    def result(self) -> str:
        return self.outcome.text

    def equation(self) -> str:
        """The numbers and the result, as plain text."""
        return maths.plain(self._replace(formula=()).line)

    @property
    def line(self) -> Maths:
        """All of it. A lone number is not repeated as its own result."""
        relation = Token("sign", self.relation)
        if self.expression != self.result:
            worked = (*self.numbers, relation, self.outcome)
        elif self.formula or self.relation == "=":
            worked = self.numbers
        else:
            worked = (relation, *self.numbers)
        return (*self.formula, relation, *worked) if self.formula else worked


class Formula(NamedTuple):
    """Mathematics that has no result, such as a definition or a row of an LP."""

    about: str
    line: Maths


class Given(NamedTuple):
    """A number that knows which edges it comes from, so that a picture can light them."""

    value: Fraction
    edges: tuple[Edge, ...] = ()


class Table(NamedTuple):
    header: Sequence[str]
    rows: Sequence[Sequence[str]]


Block: TypeAlias = Heading | Sum | Formula | Table | str
Term: TypeAlias = Given | Fraction | int
_WIDEST_TABLE = 7

STYLE = (
    maths.STYLE
    + """
.sums { margin: 0; overflow-wrap: anywhere; }
.sums > div { margin-bottom: 0.4em; break-inside: avoid; }
.sums dt { display: inline; font-size: 0.9em; margin-right: 0.5em; }
.sums dd { display: inline-block; max-width: 100%; margin: 0; }
"""
)
"""The CSS that `to_html` needs."""


class NumberStyle:
    """Writes exact numbers as fractions or as decimals, and owns up to any rounding."""

    def __init__(self, fractions: bool) -> None:
        self.fractions = fractions

    def __call__(self, number: Fraction | int) -> str:
        """With a leading ≈ if it is rounded."""
        number = Fraction(number)
        if self.fractions and not (text := show(number)).startswith("≈"):
            return text
        if Fraction(text := decimal(number, 9)) == number:
            return text
        return str(number) if number.denominator <= 12 else "≈" + decimal(number)

    def token(self, number: Term) -> Token:
        """For `maths.parse`. Whether it is rounded is for the caller to say."""
        given = number if isinstance(number, Given) else Given(Fraction(number))
        return Token("number", self(given.value).replace("≈", ""), edges=given.edges)

    def sum(
        self, about: str, template: str, numbers: Iterable[Term], result: Term, formula: str = ""
    ) -> Sum:
        """`template` has a {} for each number. It and `formula` are in the notation of `maths`.

        >>> numbers = [0, 3, Fraction(1, 6)]
        >>> NumberStyle(True).sum("Kept", "{} + {} * {}", numbers, Fraction(1, 2)).equation()
        '3 * 1/6 = 1/2'
        """
        given = [*numbers, result]
        tokens = [self.token(number) for number in given]
        shown = maths.without_zeros(maths.parse(template, *tokens[:-1]))
        rounded = any(
            Fraction(token.text) != (number.value if isinstance(number, Given) else number)
            for token, number in zip(tokens, given, strict=True)
            if token in (*shown, tokens[-1])
        )
        return Sum(about, maths.parse(formula), shown, "≈" if rounded else "=", tokens[-1])

    def products(
        self, about: str, terms: Sequence[Sequence[Term]], result: Term, formula: str = ""
    ) -> Sum:
        """A sum of products."""
        template = " + ".join(" * ".join("{}" for _ in term) for term in terms)
        numbers = (number for term in terms for number in term)
        return self.sum(about, template, numbers, result, formula)


def html_text(words: str) -> str:
    """A user's words, as HTML that shows them as they are."""
    return isolated(html.escape(words), "<bdi>", "</bdi>")


def _html_table(table: Table) -> str:
    def row(cells: Sequence[str], tag: str) -> str:
        return "<tr>" + "".join(f"<{tag}>{html_text(cell)}</{tag}>" for cell in cells) + "</tr>"

    body = "".join(row(cells, "td") for cells in table.rows)
    return f"<table><thead>{row(table.header, 'th')}</thead><tbody>{body}</tbody></table>"


def _html_block(block: Block) -> str:
    if isinstance(block, Heading):
        return f"<h2>{html_text(block.text)}</h2>"
    if isinstance(block, Table):
        return _html_table(block)
    if isinstance(block, str):
        return f"<p>{html_text(block)}</p>"
    about = f"{html_text(block.about)}:" if block.about else ""
    return f"<div><dt>{about}</dt><dd>{maths.to_mathml(block.line)}</dd></div>"


def to_html(blocks: Sequence[Block]) -> str:
    """A fragment of a page, with the mathematics as MathML. It needs `STYLE`, and nothing else."""
    parts = []
    for is_maths, run in itertools.groupby(blocks, lambda block: isinstance(block, Sum | Formula)):
        body = "\n".join(map(_html_block, run))
        parts.append(f'<dl class="sums">{body}</dl>' if is_maths else body)
    return "\n".join(parts)


def _lead_in(about: str) -> str:
    return f"{about}: " if about else ""


def to_markdown(title: str, blocks: Sequence[Block]) -> str:
    lines = [f"# {markdown(title)}"]
    for before, block in zip([None, *blocks], blocks, strict=False):
        if not (isinstance(block, Sum | Formula) and isinstance(before, Sum | Formula)):
            lines.append("")
        if isinstance(block, Heading):
            lines.append(f"## {markdown(block.text)}")
        elif isinstance(block, Sum | Formula):
            about = _lead_in(markdown(block.about))
            lines.append(f"- {about}{maths.to_latex(block.line, markdown)}")
        elif isinstance(block, Table):
            rows = [list(map(markdown, row)) for row in (block.header, *block.rows)]
            rows.insert(1, ["---"] * len(block.header))
            lines += ["| " + " | ".join(row) + " |" for row in rows]
        else:
            lines.append(markdown(block))
    return "\n".join(lines) + "\n"


def _latex_table(table: Table) -> list[str]:
    """Wide tables are cut into several, each with the first column."""
    longest = max(
        len(one_line(cell)) for row in (table.header, *table.rows) for cell in row[1:] or [""]
    )
    width = min(max(75 // max(longest + 2, 1), 1), _WIDEST_TABLE)
    wrap = longest > 40
    if wrap:
        width = len(table.header)
    lines = []
    for start in range(1, max(len(table.header), 2), width):
        rows = [[row[0], *row[start : start + width]] for row in (table.header, *table.rows)]
        column = rf"p{{{0.88 / len(rows[0]):.2f}\linewidth}}" if wrap else "l"
        head, *body = (" & ".join(map(latex, row)) + r" \\" for row in rows)
        lines += [rf"{{\footnotesize\begin{{longtable}}{{{column * len(rows[0])}}}", head]
        lines += [r"\hline\endhead", *body, r"\end{longtable}}"]
    return lines


def latex_document(title: str, body: Sequence[str], preamble: Sequence[str] = ()) -> str:
    lines = [r"\documentclass{article}", LATEX_PREAMBLE, r"\usepackage{longtable}", *preamble]
    lines += [
        r"\usepackage[margin=2cm]{geometry}",
        r"\setlength\parindent{0pt}\setlength\parskip{4pt}",
    ]
    lines += [r"\begin{document}\raggedright", rf"\section*{{{latex(title)}}}"]
    return "\n".join([*lines, *body, r"\end{document}", ""])


def latex_lines(blocks: Sequence[Block]) -> list[str]:
    lines = []
    for block in blocks:
        if isinstance(block, Heading):
            lines.append(rf"\subsection*{{{latex(block.text)}}}")
        elif isinstance(block, Sum | Formula):
            lines.append(rf"\quad {_lead_in(latex(block.about))}{maths.to_latex(block.line)}\par")
        elif isinstance(block, Table):
            lines += _latex_table(block)
        else:
            lines.append(latex(block) + r"\par")
    return lines


def to_latex(title: str, blocks: Sequence[Block]) -> str:
    return latex_document(title, latex_lines(blocks))


def render(title: str, blocks: Sequence[Block], form: str) -> str:
    return (to_latex if form == "latex" else to_markdown)(title, blocks)
