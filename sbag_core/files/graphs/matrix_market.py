"""Matrix Market files, through scipy."""

import io
import re

import numpy as np
import scipy.io
import scipy.sparse

from sbag_core.files import limits
from sbag_core.files.importing.asking import rows_are_media
from sbag_core.files.importing.market_draft import MarketDraft
from sbag_core.files.importing.options import ImportOptions
from sbag_core.model.basics.errors import SbagError
from sbag_core.model.basics.numbers import Column, parse_count
from sbag_core.model.basics.wording import quote
from sbag_core.model.market.instance import Customer, EdgeTable, Medium


def read(text: str, options: ImportOptions) -> MarketDraft:
    banner, _, rest = text.strip().lower().partition("\n")
    if banner.split()[1:] not in (
        ["matrix", shape, field, "general"]
        for shape in ("coordinate", "array")
        for field in ("real", "integer", "pattern")
    ):
        raise SbagError(
            f"Only a general real, integer or pattern matrix is a market, not {quote(banner)}."
        )
    # scipy's reader is compiled code that trusts its input, so it is given numbers only.
    rest = re.sub(r"(?m)^[ \t]*%.*$", "", rest).replace("\r", "").replace(",", ".")
    if stray := re.search(r"[^-+.e0-9 \t\n]", rest):
        line = rest.count("\n", 0, stray.start()) + 2
        raise SbagError(f"Line {line:,}: {quote(stray[0])} is not part of a number.")
    sizes = [parse_count(word, "The size line") for word in rest.strip().partition("\n")[0].split()]
    if len(sizes) < 2 or not all(sizes[:2]):
        raise SbagError("The size line must give the numbers of rows and columns.")
    rows, columns, *declared = sizes
    limits.check_declared(rows + columns, text)
    entries = declared[0] if "coordinate" in banner and declared else rows * columns
    limits.check(entries, limits.MOST_FILE_ROWS, "entries")
    header = "%%MatrixMarket " + " ".join(banner.split()[1:])
    try:
        matrix = scipy.sparse.coo_array(
            scipy.io.mmread(io.BytesIO(f"{header}\n{rest}\n".encode()), spmatrix=False)
        )
    except (ValueError, OverflowError, RuntimeError) as error:
        raise SbagError(f"The Matrix Market file cannot be read: {error}") from None
    matrix.eliminate_zeros()
    medium, customer = matrix.row.astype(np.intp), matrix.col.astype(np.intp)
    by_rows = rows_are_media(rows, columns, options.rows)
    notes = [f"The media are the {'rows' if by_rows else 'columns'}."]
    counts = (rows, columns) if by_rows else (columns, rows)
    if not by_rows:
        medium, customer = customer, medium
    p = Column.unknown(matrix.nnz)
    if options.values == "p":
        p = Column(matrix.data.astype(np.float64))
        if len(bad := np.flatnonzero(~((p.floats >= 1e-100) & (p.floats <= 1)))):
            place = f"row {matrix.row[bad[0]] + 1}, column {matrix.col[bad[0]] + 1}"
            raise SbagError(f"The entry in {place} is not a probability between 0 and 1.")
    elif "pattern" not in banner:
        notes.append("The entries only mark edges: a weight is not a probability (--values p).")
    media = [Medium(str(number + 1)) for number in range(counts[0])]
    customers = [Customer(str(number + 1)) for number in range(counts[1])]
    table = EdgeTable(medium, customer, p, Column.unknown(matrix.nnz))
    return MarketDraft("a Matrix Market file", media, customers, table, notes=notes)
