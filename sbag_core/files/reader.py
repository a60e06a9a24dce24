"""Any supported file to a draft. The content decides the format; the name only helps."""

import re
from dataclasses import replace
from pathlib import PurePath
from typing import Any

import pandas as pd

from sbag_core.files import archive, foreign, json_format, limits
from sbag_core.files.escape import read_cell
from sbag_core.files.game_json import is_game
from sbag_core.files.grids import delimited
from sbag_core.files.grids.grid import Grid
from sbag_core.files.importing.asking import NotAMarket
from sbag_core.files.importing.draft import Draft, select_media
from sbag_core.files.importing.options import ImportOptions
from sbag_core.files.nfg import is_nfg
from sbag_core.files.tables.layout import read_table
from sbag_core.files.text import decode
from sbag_core.model.basics.errors import SbagError

_KONECT_BANNER = re.compile(r"\s*%\s*(bip|sym|asym)\b")
_TEXTBOOK_ROW = re.compile(r'(?m)^ *\w[^,;"(\n]*( +\([-−\d./]+, *[-−\d./]+\)){2}')
"""A name, and then pairs in brackets with only spaces between them: Top (3, 1) (5, 0)."""


def read_draft(data: bytes, name: str, options: ImportOptions) -> Draft:
    """What the file holds. `draft.complete` then makes an Instance of it."""
    limits.check(len(data), limits.MOST_BYTES, "bytes")
    titles = None
    if data.startswith(b"\x1f\x8b"):
        data, name = archive.gunzip(data), name.removesuffix(".gz")
    elif data.startswith(b"PK\x03\x04") and not archive.is_workbook(data):
        name, data, titles = archive.unzip(data)
        limits.check(len(data), limits.MOST_BYTES, "or more bytes")
    draft = _by_format(data, name.lower(), options)
    if titles := options.titles or titles:
        draft.titles = _read_titles(titles)
    # A file that holds budgets was saved whole, so a missing name is meant.
    if "leader_budget" not in draft.settings and not draft.settings.get("name"):
        draft.settings["name"] = PurePath(name).name.encode(errors="replace").decode()
    return select_media(draft, options)


def read_frame_draft(frame: pd.DataFrame, options: ImportOptions) -> Draft:
    """A frame's index counts as its first column, unless it only numbers the rows."""
    headers: list[object] = (
        list(frame.columns) if not isinstance(frame.columns, pd.RangeIndex) else []
    )
    if any(frame.index.names) or not pd.api.types.is_integer_dtype(frame.index):
        headers = [*frame.index.names, *frame.columns]
        frame = pd.concat([frame.index.to_frame(index=False), frame.reset_index(drop=True)], axis=1)
    if headers and options.header is None:
        options = replace(options, header=True)
    return select_media(read_table(Grid([headers] if headers else [], frame), options), options)


def _read_titles(data: bytes) -> dict[str, str]:
    """MovieLens's u.item, movies.dat or movies.csv: from each film's id to its title."""
    try:
        text = decode(data, [])
        if re.match(r"\s*\d+::", text):
            text = text.replace("::", "\t")
        # The mark after the first id, since the genres hold bars and the titles commas.
        mark = re.search(r"(?m)^\d+([\t|,;])", text)
        grid = delimited.split(text, mark[1] if mark else None)
        if grid.width < 2:
            raise SbagError("It needs two columns: the id, then the title.")
    except SbagError as error:
        raise SbagError(f"The titles file: {error}") from None
    return {read_cell(row[0]): read_cell(row[1]) for row in grid.rows() if len(row) > 1}


def _by_format(data: bytes, name: str, options: ImportOptions) -> Draft:
    # Readers that pull in a large library are imported only when they are needed.
    if archive.is_workbook(data):
        from sbag_core.files.tables import workbook

        return workbook.read(data, options)
    foreign.refuse_binary(data)
    notes: list[str] = []
    draft = _by_text(decode(data, notes, options.encoding), name, options)
    draft.cautions += notes
    return draft


def _by_json(document: Any, options: ImportOptions) -> Draft:
    if is_game(document):
        raise NotAMarket
    keys = set(document) if isinstance(document, dict) else set()
    if "format" not in keys and "elements" in keys:
        raise foreign.CYTOSCAPE_JSON.refusal()
    if "format" not in keys and "nodes" in keys and keys & {"links", "edges"}:
        from sbag_core.files.graphs import node_link

        return node_link.read(document, options)
    if isinstance(document, list) and all(
        isinstance(item, dict) and item.keys() & {"data", "numberVerification"}
        for item in document[:1] or [0]
    ):
        raise foreign.CYTOSCAPE_JSON.refusal()
    return Draft.of(json_format.from_dict(document), "an SBAG instance")


def _by_text(text: str, name: str, options: ImportOptions) -> Draft:
    start = text[:20_000].lstrip()
    is_table = name.endswith((".csv", ".tsv"))
    if is_nfg(start) or (not options.layout and _TEXTBOOK_ROW.search(start[:2000])):
        raise NotAMarket
    foreign.refuse_text(start, name, as_table=options.wanted_layout() is not None)
    if name.endswith(".json") or re.match(r'\{\s*["}]|\[\s*[\[{]', start):
        return _by_json(json_format.parse(text), options)
    if start.lower().startswith("%%matrixmarket") or name.endswith(".mtx"):
        from sbag_core.files.graphs import matrix_market

        return matrix_market.read(text, options)
    if _KONECT_BANNER.match(start) or (
        PurePath(name).name.startswith("out.") and start.startswith("%")
    ):
        return _by_konect(text, options)
    if not is_table and (
        re.search(r"(?im)^\s*\*vertices\s", start) or name.endswith((".net", ".paj"))
    ):
        from sbag_core.files.graphs import pajek

        return pajek.read(text, options)
    for kind, pattern in (
        ("GraphML", r"<graphml\b"),
        ("GEXF", r"<gexf\b"),
        ("GML", r"(?m)^\s*graph\s*\["),
    ):
        if name.endswith("." + kind.lower()) or (not is_table and re.search(pattern, start)):
            from sbag_core.files.graphs import graph_files

            return graph_files.read(text, kind, options)
    if re.match(r"<(\?xml|!doctype|html)", start, re.IGNORECASE):
        raise SbagError(
            "This is XML or a web page, but neither GraphML nor GEXF. Export it as one of those."
        )
    if re.search(r"(?m)^\d+::\d+::[\d.,]+::\d+\s*$", start[:2000]):  # MovieLens's ratings.dat
        text = text.replace("::", "\t")
    return read_table(delimited.split(text, options.separator_mark(), spaces=True), options)


def _by_konect(text: str, options: ImportOptions) -> Draft:
    """KONECT's out.* files: a '% bip' line, then one edge a line, people first."""
    banner = _KONECT_BANNER.match(text)
    if banner and banner[1] != "bip":
        raise SbagError(f"This KONECT network is marked '{banner[1]}': one kind of node, not two.")
    grid = delimited.split(re.sub(r"(?m)^%.*$", "", text).replace("\t", " "), " ")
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
