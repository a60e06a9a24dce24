"""homework.json: every sheet that was handed out, whose it is, and the roster's own table."""

import hashlib
import io
import json
import re
import zipfile
from collections.abc import Container
from fractions import Fraction
from pathlib import PurePosixPath
from typing import Any, NamedTuple

from sbag_core.files.native import game_json, json_format
from sbag_core.files.storage.archive import members
from sbag_core.files.storage.text import decode
from sbag_core.model.basics.errors import SbagError
from sbag_core.model.basics.wording import quote
from sbag_core.model.game import Game
from sbag_core.model.notation import write_mix
from sbag_core.teaching.homework.exercises.exercise import PARTS, USUAL_ASK, Ask, Exercise
from sbag_core.teaching.homework.lists.answers import Answer, read_answers
from sbag_core.teaching.homework.lists.people import Directory, Person
from sbag_core.teaching.homework.lists.roster import Roster
from sbag_core.teaching.homework.lists.table import ClassList
from sbag_core.teaching.homework.sheets.sheet import letters

RECORD = "homework.json"
_FORMAT, _VERSION = "sbag-homework", 2


class Recipe(NamedTuple):
    """What the sheets are made of."""

    kind: str = "mixing"
    like: Game | None = None
    ask: Ask = USUAL_ASK
    drawn: str | None = None
    """A secret that SBAG drew. A teacher's own is kept nowhere, since it may guard other work."""


class Sheet(NamedTuple):
    student: str
    """The name that the game depends on. A namesake's has an id or email added."""
    person: Person
    file: str
    """Within the folder."""
    code: str
    exercise: Exercise
    row: int | None
    """The student's row of the roster, from 1. None if they have left it."""

    @property
    def game_file(self) -> str:
        return f"games/{PurePosixPath(self.file).stem}.json"


class Homework(NamedTuple):
    recipe: Recipe
    sheets: list[Sheet]
    """In the order in which they were made."""
    table: ClassList

    def roster(self) -> Roster:
        return Roster(self.table, {sheet.row: sheet.person for sheet in self.sheets if sheet.row})

    def directory(self) -> Directory:
        return Directory({sheet.student: sheet.person for sheet in self.sheets})

    def read_answers(self, data: bytes, notes: list[str], **how: Any) -> list[Answer]:
        exercise, parts = self.sheets[0].exercise, list(self.recipe.ask)
        words = exercise.reply_names if parts == ["reply"] else exercise.game.options
        own = letters(exercise, self.recipe.ask)
        return read_answers(data, notes, words, parts, self.directory(), letters=own, **how)


def new_code(game: Game, taken: Container[str]) -> str:
    """Return a code such as SB-4829137. It follows from the game, so it gives nothing away."""
    digest = hashlib.sha256(game.game_fingerprint.encode()).digest()
    number = int.from_bytes(digest[:8])
    while (code := f"SB-{10**6 + number % (9 * 10**6)}") in taken:
        number //= 7
    return code


def write_record(homework: Homework) -> bytes:
    (kind, like, ask, secret), sheets, table = homework
    students = [
        {
            "student": sheet.student,
            "sheet": sheet.file,
            "code": sheet.code,
            "row": sheet.row,
            **sheet.person._asdict(),
            "game": game_json.to_dict(sheet.exercise.game),
            "given": write_mix(sheet.exercise.given.typed) if "reply" in ask else "",
        }
        for sheet in sheets
    ]
    record = {
        "format": _FORMAT,
        "version": _VERSION,
        "kind": kind,
        "like": like and game_json.to_dict(like),
        "ask": {part: str(share) for part, share in ask.items()},
        "secret": secret,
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
    """Return a record's homework. The first had only each student's name, sheet and market."""
    sheets, kind = list[Sheet](), str(record["kind"])
    for row, entry in enumerate(record["students"], 2):
        student = str(entry["student"])
        ids = {title: str(text) for title, text in entry.get("ids", {}).items()}
        person = Person(str(entry.get("name", student)), ids, [*map(str, entry.get("emails", []))])
        game = game_json.from_dict(entry["market" if record["version"] == 1 else "game"])
        exercise = Exercise(kind, game, str(entry.get("given", "")))
        if not re.fullmatch(r"sheets/[^/\\:]+\.html", entry["sheet"]):
            raise ValueError("a sheet lies outside the folder")
        code = str(entry.get("code", ""))
        sheets.append(Sheet(student, person, entry["sheet"], code, exercise, entry.get("row", row)))
    names_only = {"rows": [["student"], *([sheet.student] for sheet in sheets)], "top": 0}
    table = record.get("roster", names_only)
    rows = [list(map(str, cells)) for cells in table["rows"]]
    roster = ClassList(rows, table["top"], str(table.get("separator", ",")))
    numbers = {None, *range(1, len(rows) + 1)}
    if not sheets or not roster.header or any(sheet.row not in numbers for sheet in sheets):
        raise ValueError("a student has no row")
    ask = {part: Fraction(share) for part, share in record.get("ask", USUAL_ASK).items()}
    if sum(ask.values()) != 1 or not set(ask) <= set(PARTS):
        raise ValueError("the parts are not known")
    like = game_json.from_dict(record["like"]) if record.get("like") else None
    return Homework(Recipe(kind, like, ask, record.get("secret")), sheets, roster)


def read_record(data: bytes) -> Homework:
    """Return the homework in `RECORD`, or in a zip file that holds it."""
    text = decode(_unzipped(data) if data.startswith(b"PK\x03\x04") else data, [])
    record: Any = json_format.parse(text) if text.lstrip().startswith("{") else {}
    if record.get("format") != _FORMAT:
        raise SbagError(f"This is not the {RECORD} that was written with the sheets.")
    if record.get("version") not in (1, _VERSION):
        version = quote(record.get("version"))
        raise SbagError(f"The homework has version {version}. Update SBAG to open it.")
    try:
        return _homework(record)
    except (LookupError, TypeError, ValueError, AttributeError):
        raise SbagError(
            f"{RECORD} is damaged. The same roster, kind and secret make it again."
        ) from None
