"""homework.json: every sheet that was handed out, whose it is, and the roster's own table."""

import hashlib
import io
import json
import re
import zipfile
from collections.abc import Container
from pathlib import PurePosixPath
from typing import Any, NamedTuple

from sbag_core.files.native import json_format
from sbag_core.files.storage.archive import members
from sbag_core.files.storage.text import decode
from sbag_core.model.basics.errors import SbagError
from sbag_core.model.basics.wording import quote
from sbag_core.model.market.instance import Instance
from sbag_core.teaching.homework.lists import ClassList
from sbag_core.teaching.homework.people import Directory, Person

RECORD = "homework.json"
CODE = re.compile(r"(?:\b(?:sheet|code):?\s*)*\(?\bSB[-–\s]?(\d{5,9})\b\)?[:.]?", re.IGNORECASE)
"""A sheet's code where a student quotes it. The group is its digits."""
_FORMAT, _VERSION = "sbag-homework", 1


class Sheet(NamedTuple):
    student: str
    """The name that the market depends on. A namesake's has an id or email added."""
    person: Person
    file: str
    """Within the folder."""
    code: str
    market: Instance
    row: int | None
    """The student's row of the roster, from 1. None if they have left it."""


class Homework(NamedTuple):
    kind: str
    sheets: list[Sheet]
    """In the order in which they were made."""
    roster: ClassList

    def directory(self) -> Directory:
        return Directory({sheet.student: sheet.person for sheet in self.sheets})


def new_code(market: Instance, taken: Container[str]) -> str:
    """Such as SB-4829137. It follows from the market, so it gives nothing away."""
    digest = hashlib.sha256(market.game_fingerprint.encode()).digest()
    number = int.from_bytes(digest[:8])
    while (code := f"SB-{10**6 + number % (9 * 10**6)}") in taken:
        number //= 7
    return code


def write_record(homework: Homework) -> bytes:
    students = [
        {
            "student": sheet.student,
            "sheet": sheet.file,
            "code": sheet.code,
            "row": sheet.row,
            **sheet.person._asdict(),
            "market": json_format.to_dict(sheet.market),
        }
        for sheet in homework.sheets
    ]
    table = homework.roster
    record = {
        "format": _FORMAT,
        "version": _VERSION,
        "kind": homework.kind,
        "students": students,
        "roster": {"rows": table.rows, "top": table.top, "separator": table.separator},
    }
    return json.dumps(record, ensure_ascii=False).encode()


def _unzipped(data: bytes) -> bytes:
    names = [name for name in members(data) if PurePosixPath(name).name == RECORD]
    if len(names) != 1:
        raise SbagError(f"The zip file must hold one {RECORD}, but it has {len(names)}.")
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            return archive.read(names[0])
    except Exception as error:  # zipfile lets through whatever its decompressors raise
        raise SbagError(f"The zip file is damaged or locked: {quote(error)}.") from None


def _homework(record: dict[str, Any]) -> Homework:
    """The first records had only each student's name, sheet and market."""
    sheets: list[Sheet] = []
    for row, entry in enumerate(record["students"], 2):
        student = str(entry["student"])
        ids = {kind: str(text) for kind, text in entry.get("ids", {}).items()}
        person = Person(str(entry.get("name", student)), ids, [*map(str, entry.get("emails", []))])
        market, code = json_format.from_dict(entry["market"]), str(entry.get("code", ""))
        if not re.fullmatch(r"sheets/[^/\\:]+\.html", entry["sheet"]):
            raise ValueError("a sheet lies outside the folder")
        sheets.append(
            Sheet(student, person, str(entry["sheet"]), code, market, entry.get("row", row))
        )
    names_only = {"rows": [["student"], *([sheet.student] for sheet in sheets)], "top": 0}
    table = record.get("roster", names_only)
    rows = [list(map(str, cells)) for cells in table["rows"]]
    roster = ClassList(rows, table["top"], str(table.get("separator", ",")))
    numbers = {None, *range(1, len(rows) + 1)}
    if not sheets or not roster.header or any(sheet.row not in numbers for sheet in sheets):
        raise ValueError("a student has no row")
    return Homework(str(record["kind"]), sheets, roster)


def read_record(data: bytes) -> Homework:
    """From `RECORD`, or from a zip file that holds it."""
    text = decode(_unzipped(data) if data.startswith(b"PK\x03\x04") else data, [])
    record: Any = json_format.parse(text) if text.lstrip().startswith("{") else {}
    if record.get("format") != _FORMAT:
        raise SbagError(f"This is not the {RECORD} that was written with the sheets.")
    if record.get("version") != _VERSION:
        version = quote(record.get("version"))
        raise SbagError(f"The homework has version {version}. Update SBAG to open it.")
    try:
        return _homework(record)
    except (LookupError, TypeError, ValueError, AttributeError):
        raise SbagError(
            f"{RECORD} is damaged. The same roster, kind and secret make it again."
        ) from None
