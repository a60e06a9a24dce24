"""KONECT's out.* files: a '% bip' line, then one edge a line, people first."""

import re
from dataclasses import replace

from sbag_core.files.importing.draft import Draft
from sbag_core.files.importing.options import ImportOptions
from sbag_core.files.tables.grid import TextGrid
from sbag_core.files.tables.table import read_table
from sbag_core.model.errors import SbagError

BANNER = re.compile(r"\s*%\s*(bip|sym|asym)\b")


def read(text: str, options: ImportOptions) -> Draft:
    banner = BANNER.match(text)
    if banner and banner[1] != "bip":
        raise SbagError(f"This KONECT network is marked '{banner[1]}': one kind of node, not two.")
    grid = TextGrid(re.sub(r"(?m)^%.*$", "", text).replace("\t", " "), " ")
    columns = replace(
        options,
        layout="edges",
        header=False,
        medium_column=options.medium_column or 2,
        customer_column=options.customer_column or 1,
        p_column=options.p_column or (3 if options.values == "p" else ""),
        p_recapture_column=options.p_recapture_column or "",
    )
    return replace(read_table(grid, columns), kind="a KONECT network")
