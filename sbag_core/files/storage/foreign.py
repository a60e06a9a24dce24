"""Formats that SBAG does not read. Taken for tables, they would give a wrong market."""

import re
from typing import NamedTuple

from sbag_core.model.basics.errors import SbagError


class Foreign(NamedTuple):
    title: str
    advice: str
    endings: tuple[str, ...] = ()
    start: str = r"(?!)"
    """A pattern for how such a file begins."""

    def refusal(self) -> SbagError:
        return SbagError(f"This is {self.title}, which SBAG does not read. {self.advice}")


_GRAPHML = "Export it as GraphML, or as a CSV edge list."
_CSV = "Export it as CSV."
_SIF = Foreign("Cytoscape's SIF format", _GRAPHML, (".sif",))
_DICTIONARIES = Foreign(
    "an edge list with attribute dictionaries, as networkx's write_edgelist makes",
    "Export it as GraphML (write_graphml), or as CSV (to_pandas_edgelist).",
    start=r"(?:.*\n){0,200}?[^\n{]+[ \t,;]\{'[^'\n]+': .*\}\s*?(?:\n|\Z)",
)
_NEVER_TABLES = (
    Foreign(
        "Graphviz's DOT format",
        "Export it as GraphML or GML (gv2gml), or as a CSV edge list.",
        (".dot", ".gv"),
        r"(?:(?://|#).*\n\s*|/\*(?:[^*]|\*(?!/))*\*/\s*)*+(?:strict\s+)?(?:di)?graph\b\s*"
        r'(?:"[^"]*"|\w+)?\s*\{',
    ),
    Foreign(
        "UCINET's DL format",
        "Export it as a two-mode Pajek network, or as a CSV matrix.",
        (".dl",),
        r"dl[\s,]+(?:n|nr|nc|nm|format)\s*(?:=|\d+\s+(?:nc|format|labels|data))",
    ),
    Foreign(
        "a game tree or a workbook of Gambit's",
        "Export its strategic form as .nfg.",
        (".efg", ".gbt"),
        r'EFG 2 [RD] "',
    ),
    Foreign("a GDF graph", _GRAPHML, (".gdf",), "nodedef>"),
    Foreign("a VNA graph", _GRAPHML, (".vna",), r"\*(?:node|tie) data"),
    Foreign("a Tulip, LEDA or TGF graph", _GRAPHML, (".tlp", ".tgf"), r"\(tlp |LEDA\.GRAPH"),
    Foreign(
        "a list of outcomes, as GAMUT writes it",
        "Export the game as Gambit's .nfg (-output GambitOutput).",
        start=r"(?:#.*\n\s*)*+\[ *\d+(?: +\d+)+ *\] *:",
    ),
    Foreign("a GameTracer or action-graph game", "Export it as Gambit's .nfg.", (".gam", ".agg")),
    Foreign(
        "a Git LFS pointer", "Download the file that it stands for.", (), r"version \S+git-lfs"
    ),
    Foreign(
        "Cytoscape JSON",
        _GRAPHML,
        (".cyjs", ".cx", ".cx2"),
        r'(?s)(?=[{[]).*?("elements"\s*:|\[\s*\{\s*"(data"\s*:\s*\{|numberVerification))',
    ),
)
_BINARY = {
    b"\xd0\xcf\x11\xe0": Foreign("an old or locked Excel file", "Save it as .xlsx or CSV."),
    b"PK\x03\x04": Foreign("a zip or OpenDocument file", "Save its table as .xlsx or CSV."),
    b"%PDF-": Foreign("a PDF document", "Export its table as CSV."),
    b"PAR1\x15": Foreign("a Parquet file", _CSV),
    b"$FL2": Foreign("an SPSS file", _CSV),
    b"<stata_dta>": Foreign("a Stata file", _CSV),
    b"RDX3\n": Foreign("an R data file", _CSV),
    b"X\n\0\0\0": Foreign("an R data file", _CSV),
}


def refuse_binary(data: bytes) -> None:
    for start, foreign in _BINARY.items():
        if data.startswith(start):
            raise foreign.refusal()


def refuse_text(start: str, name: str, as_table: bool) -> None:
    """Refuse text in a foreign format. Some pass if the user says to read them `as_table`."""
    for foreign in _NEVER_TABLES if as_table else (*_NEVER_TABLES, _SIF, _DICTIONARIES):
        if name.endswith(foreign.endings) or re.match(foreign.start, start, re.IGNORECASE):
            raise foreign.refusal()
