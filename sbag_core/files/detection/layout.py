"""What was worked out about a table: its kind, and which column is what."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from sbag_core.files.detection.header import Header, Rows
from sbag_core.files.detection.profile import Profile
from sbag_core.files.surveys.questions import Question
from sbag_core.files.vocabulary import names_metadata
from sbag_core.model.errors import SbagError
from sbag_core.model.wording import quote, suggest


@dataclass
class Layout:
    """Columns are counted from 0."""

    header: Header
    body: Rows
    """The first rows of data."""
    columns: list[Profile]
    used: list[int]
    """The columns that hold anything."""
    kind: str = "edges"
    """edges, lists, matrix or survey"""
    roles: dict[str, int] = field(default_factory=dict)
    index: int | None = None
    """The column of row numbers that R or pandas added."""
    corner: int | None = None
    """The column that names a matrix's or survey's rows."""
    options: Mapping[int, str] = field(default_factory=dict)
    """A matrix's or survey's columns of values, each with the name of its node."""
    questions: Sequence[Question] = ()
    question: Question | None = None
    """The one that is read."""
    answers: Mapping[str, int] = field(default_factory=dict)
    """How often each answer was given, if the user has a say in which of them are edges."""
    source: str = ""
    """The published data set that has this layout."""

    @property
    def start(self) -> int:
        return self.header.start

    @property
    def headers(self) -> list[str]:
        return self.header.names

    def name(self, column: int) -> str:
        return quote(self.headers[column]) if self.headers[column] else f"column {column + 1}"

    @cached_property
    def is_qualtrics(self) -> bool:
        """Also if only one of its header rows was kept, as R and pandas leave it."""
        names = {header.casefold().replace(" ", "") for header in self.headers}
        return bool(self.header.codes) or names >= {"startdate", "progress", "responseid"}

    def is_metadata(self, column: int) -> bool:
        """Qualtrics translates its headers, but not the codes above them."""
        code = self.header.codes[column] if self.header.codes else ""
        return names_metadata(self.headers[column]) or names_metadata(code)

    def find(self, spec: str | int) -> int:
        """The column with this header, or else with this number from 1."""
        text = str(spec).strip()
        for names in (self.headers, self.header.codes or []):
            folded = [name.casefold() for name in names]
            if isinstance(spec, str) and text.casefold() in folded:
                if folded.count(text.casefold()) > 1:
                    raise SbagError(f"Several columns are called {quote(text)}. Give its number.")
                return folded.index(text.casefold())
        if re.fullmatch("[0-9]{1,9}", text) and 1 <= int(text) <= len(self.headers):
            return int(text) - 1
        raise SbagError(f"The table has no column {quote(spec)}.{suggest(text, self.headers)}")
