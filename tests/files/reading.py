"""Shorthands for the readers' tests."""

import io
import zipfile

import openpyxl

from sbag_core.files.importing.options import ImportOptions
from sbag_core.files.reader import read_draft

FILL = {"p": 0.5, "p_recapture": 0.5}


def draft(content, name="file.csv", **options):
    data = content.encode() if isinstance(content, str) else content
    return read_draft(data, name, ImportOptions(**options))


def read(content, name="file.csv", **options):
    return draft(content, name, **options).complete(ImportOptions(**options))


def edges(market):
    return [(*edge[:2], float(edge.p), float(edge.p_recapture)) for edge in market.edges]


def pairs(content, name="file.csv", **options):
    return sorted(edge[:2] for edge in read(content, name, **FILL, **options).edges)


def zipped(files):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return out.getvalue()


def workbook(**sheets):
    out, book = io.BytesIO(), openpyxl.Workbook(write_only=True)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(out)
    return out.getvalue()
