"""Any supported file to a draft. The content decides the format; the name only helps."""

import re
from dataclasses import replace
from pathlib import PurePath
from typing import cast

import pandas as pd

from sbag_core.files import limits
from sbag_core.files.games import nfg
from sbag_core.files.grids import delimited, markup
from sbag_core.files.grids.grid import Grid
from sbag_core.files.importing.draft import Draft, GameDraft
from sbag_core.files.importing.market_draft import MarketDraft
from sbag_core.files.importing.options import ImportOptions
from sbag_core.files.market_or_game import read_table
from sbag_core.files.native import json_format
from sbag_core.files.native.game_json import from_dict
from sbag_core.files.storage import archive, foreign
from sbag_core.files.storage.text import decode
from sbag_core.files.tables.layout import read_market
from sbag_core.files.tables.table import DataTable
from sbag_core.model.basics.errors import SbagError
from sbag_core.model.game import Game
from sbag_core.model.games.typed import TypedGame
from sbag_core.model.market.instance import Instance

_OUR_FILE = "an SBAG file"
_GRAPHS = {
    "Matrix Market": ((".mtx",), r"(?i)\A%%matrixmarket"),
    "Pajek": ((".net", ".paj"), r"(?im)^\s*\*vertices\s"),
    "GraphML": ((".graphml",), r"<graphml\b"),
    "GEXF": ((".gexf",), r"<gexf\b"),
    "GML": ((".gml",), r"(?m)^\s*graph\s*\["),
}
_KONECT_BANNER = re.compile(r"\s*%\s*(bip|sym|asym)\b")


def read_draft(data: bytes, name: str, options: ImportOptions) -> Draft:
    """Return what the file holds. The draft's `complete` then makes a market or a game of it."""
    limits.check(len(data), limits.MOST_FILE_BYTES, "bytes")
    if data.startswith(b"\x1f\x8b"):
        data, name = archive.gunzip(data), name.removesuffix(".gz")
    elif data.startswith(b"PK\x03\x04") and not archive.is_workbook(data):
        name, data, titles = archive.unzip(data)
        limits.check(len(data), limits.MOST_FILE_BYTES, "or more bytes")
        options = replace(options, titles=options.titles or titles)
    # Readers that pull in a large library are imported only when they are needed.
    if archive.is_workbook(data):
        from sbag_core.files import workbook

        draft = workbook.read(data, options)
    else:
        notes: list[str] = []
        draft = _by_text(decode(data, notes, options.encoding), name.lower(), options)
        draft.cautions += notes
    # Our own file was saved whole, so a missing name is meant.
    title = "" if draft.kind == _OUR_FILE else PurePath(name).name
    draft.adjust(options, title.encode(errors="replace").decode())
    return draft


def draft_of(game: Game, kind: str) -> Draft:
    """Return the draft of a market or a game that is whole, so that options can adjust it."""
    if isinstance(game, Instance):
        return MarketDraft.of(game, kind)
    return GameDraft(kind, cast(TypedGame, game))


def read_frame(frame: pd.DataFrame, options: ImportOptions) -> MarketDraft:
    """Return the market in a frame, whose index is a first column unless it numbers the rows."""
    headers: list[object] = [] if isinstance(frame.columns, pd.RangeIndex) else list(frame.columns)
    if any(frame.index.names) or not pd.api.types.is_integer_dtype(frame.index):
        headers = [*frame.index.names, *frame.columns]
        frame = pd.concat([frame.index.to_frame(index=False), frame.reset_index(drop=True)], axis=1)
    if headers and options.header is None:
        options = replace(options, header=True)
    return read_market(DataTable(Grid([headers] if headers else [], frame), options))


def _by_text(text: str, name: str, options: ImportOptions) -> Draft:
    start = text[:20_000].lstrip()
    if nfg.is_nfg(start):
        return GameDraft("a Gambit file", nfg.read(text))
    foreign.refuse_text(start, name, as_table=options.says_market())
    if name.endswith(".json") or re.match(r'\{\s*["}]|\[\s*[\[{]', start):
        document = json_format.parse(text)
        if isinstance(document, dict) and "nodes" in document and "format" not in document:
            from sbag_core.files.graphs import node_link

            return node_link.read(document, options)
        return draft_of(from_dict(document), _OUR_FILE)
    is_konect = PurePath(name).name.startswith("out.") and start.startswith("%")
    if is_konect or _KONECT_BANNER.match(start):
        return _by_konect(text, options)
    # A spreadsheet's cell may hold any text, such as a graph's or a LaTeX table's.
    is_spreadsheet = name.endswith((".csv", ".tsv"))
    for kind, (endings, pattern) in _GRAPHS.items():
        if name.endswith(endings) or (not is_spreadsheet and re.search(pattern, start)):
            from sbag_core.files.graphs import graph_files

            return graph_files.read(text, kind, options)
    if re.match(r"<(\?xml|!doctype|html)", start, re.IGNORECASE):
        raise SbagError("This is XML or a web page, but not GraphML or GEXF. Export it as either.")
    if re.search(r"(?m)^\d+::\d+::[\d.,]+::\d+\s*$", start[:2000]):  # MovieLens's ratings.dat
        text = text.replace("::", "\t")
    grid = None if is_spreadsheet or options.separator not in (None, "|") else markup.split(text)
    return read_table(grid or delimited.split(text, options.separator, spaces=True), options)


def _by_konect(text: str, options: ImportOptions) -> Draft:
    """Return the market in a KONECT file: a '% bip' line, then one edge a line, people first."""
    banner = _KONECT_BANNER.match(text)
    if banner and banner[1] != "bip":
        raise SbagError(f"This KONECT network is marked '{banner[1]}': one kind of node, not two.")
    grid = delimited.split(re.sub(r"(?m)^%.*$", "%", text).replace("\t", " "), " ")
    columns = replace(
        options,
        layout="edges",
        header=False,
        medium_column=options.medium_column or 2,
        customer_column=options.customer_column or 1,
        p_column=options.p_column or (3 if options.values == "p" else ""),
        p_recapture_column=options.p_recapture_column or "",
        values=options.values or "ticks",
    )
    return replace(read_table(grid, columns), kind="a KONECT network")
