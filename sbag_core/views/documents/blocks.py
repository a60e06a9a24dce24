"""The blocks that every document is a list of. HTML, LaTeX and Markdown each write them all."""

from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

from sbag_core.views.documents import maths
from sbag_core.views.documents.drawing import Picture
from sbag_core.views.documents.maths import Maths, Token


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


class Table(NamedTuple):
    header: Sequence[str]
    rows: Sequence[Sequence[str]]

    def cut(self, columns: int) -> list["Table"]:
        """Return narrower tables, each with the first column and up to `columns` more."""
        tables = []
        for start in range(1, max(len(self.header), 2), columns):
            header, *rows = (
                [row[0], *row[start : start + columns]] for row in (self.header, *self.rows)
            )
            tables.append(Table(header, rows))
        return tables


class Blank(NamedTuple):
    """A line to write on."""

    label: str
    filled: str = ""


class Chapter(NamedTuple):
    """A heading that starts a new sheet of paper."""

    text: str


Block: TypeAlias = str | Heading | Chapter | Sum | Formula | Table | Picture | Blank
"""A string is a paragraph."""
