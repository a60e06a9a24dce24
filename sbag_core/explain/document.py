"""Worked text as plain blocks, which a page, Markdown and LaTeX each present in their own way."""

import re
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from sbag_core.formats.escape import LATEX_PREAMBLE, latex, markdown, one_line
from sbag_core.model.numbers import decimal, show


class Heading(NamedTuple):
    text: str


class Sum(NamedTuple):
    """`expression` holds only numbers, brackets and + - * /."""

    about: str
    expression: str
    relation: str
    """= if every number shown is exact, otherwise ≈"""
    result: str

    def equation(self) -> str:
        if self.expression == self.result:
            return self.result if self.relation == "=" else f"≈ {self.result}"
        return f"{self.expression} {self.relation} {self.result}"


class Table(NamedTuple):
    header: Sequence[str]
    rows: Sequence[Sequence[str]]


Block: TypeAlias = Heading | Sum | Table | str
_WIDEST_TABLE = 7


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

    def sum(
        self, about: str, template: str, numbers: Iterable[Fraction | int], result: Fraction
    ) -> Sum:
        """`template` has a {} for each number."""
        texts = [self(number) for number in numbers]
        expression, shown = template.format(*texts) or "0", self(result)
        relation = "≈" if "≈" in expression + shown else "="
        return Sum(about, expression.replace("≈", ""), relation, shown.replace("≈", ""))

    def products(self, about: str, terms: Sequence[Sequence[Fraction]], result: Fraction) -> Sum:
        """A sum of products."""
        template = " + ".join(" * ".join("{}" for _ in term) for term in terms)
        return self.sum(about, template, (number for term in terms for number in term), result)


def to_markdown(title: str, blocks: Sequence[Block]) -> str:
    lines = [f"# {markdown(title)}"]
    for before, block in zip([None, *blocks], blocks, strict=False):
        if not (isinstance(block, Sum) and isinstance(before, Sum)):
            lines.append("")
        if isinstance(block, Heading):
            lines.append(f"## {markdown(block.text)}")
        elif isinstance(block, Sum):
            lines.append(f"- {markdown(block.about)}: `{block.equation()}`")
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


def latex_document(title: str, body: Sequence[str]) -> str:
    lines = [r"\documentclass{article}", LATEX_PREAMBLE, r"\usepackage{longtable}"]
    lines += [
        r"\usepackage[margin=2cm]{geometry}",
        r"\setlength\parindent{0pt}\setlength\parskip{4pt}",
    ]
    lines += [r"\begin{document}\raggedright", rf"\section*{{{latex(title)}}}"]
    return "\n".join([*lines, *body, r"\end{document}", ""])


def to_latex(title: str, blocks: Sequence[Block]) -> str:
    lines = []
    for block in blocks:
        if isinstance(block, Heading):
            lines.append(rf"\subsection*{{{latex(block.text)}}}")
        elif isinstance(block, Sum):
            formula = re.sub(
                r"e([+-]\d+)", lambda power: rf"\times 10^{{{int(power[1])}}}", block.equation()
            )
            formula = formula.replace("*", r"\cdot").replace("≈", r"\approx")
            lines.append(rf"\quad {latex(block.about)}: ${formula}$\par")
        elif isinstance(block, Table):
            lines += _latex_table(block)
        else:
            lines.append(latex(block) + r"\par")
    return latex_document(title, lines)


def render(title: str, blocks: Sequence[Block], form: str) -> str:
    return (to_latex if form == "latex" else to_markdown)(title, blocks)
