"""A class's homework: a sheet for each student, the key, and the markets for marking."""

import hashlib
import hmac
import io
import itertools
import json
import os
import unicodedata
import zipfile
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path, PurePosixPath
from typing import Any, NamedTuple

from sbag_core.files import json_format
from sbag_core.files.archive import members
from sbag_core.files.disk import check_writable, read_bytes, write_bytes
from sbag_core.files.escape import csv_bytes
from sbag_core.files.text import decode
from sbag_core.model.errors import SbagError
from sbag_core.model.instance import Instance
from sbag_core.model.notation import write_mix, write_set
from sbag_core.model.progress import Watch
from sbag_core.model.strategy import label
from sbag_core.model.wording import quote
from sbag_core.teaching.exercises import Exercise, find_kind, make_exercise
from sbag_core.teaching.homework.key import answer
from sbag_core.teaching.homework.sheet import sheet
from sbag_core.views.documents.blocks import Block, Chapter, Table
from sbag_core.views.documents.page import Page

RECORD = "homework.json"
_FORMAT, _VERSION = "sbag-homework", 1
_LONGEST_NAME = 100
"""In bytes. File systems allow 255."""


class Assigned(NamedTuple):
    sheet: str
    """The file, within the folder."""
    market: Instance


def _seed(secret: str, kind: str, student: str, attempt: int) -> int:
    """Without the secret, neither a name nor another student's sheet leads to it."""
    message = json.dumps([kind, student, attempt]).encode()
    digest = hmac.digest(secret.encode(errors="surrogatepass"), message, "sha256")
    return int.from_bytes(digest[:8]) % 10**18


def file_names(students: Sequence[str], kind: str) -> list[str]:
    """Only letters, digits and hyphens, and distinct even where case is ignored."""

    def stem(student: str) -> str:
        kept = (c if unicodedata.category(c)[0] in "LMN" else " " for c in student)
        words = "-".join("".join(kept).split())
        return words.encode()[:_LONGEST_NAME].decode(errors="ignore")

    stems = list(map(stem, students))
    uses = Counter(name.casefold() for name in stems)
    names = []
    for student, name in zip(students, stems, strict=True):
        if not name or uses[name.casefold()] > 1:
            name += "_" + hashlib.sha256(student.encode()).hexdigest()[:8]
        names.append(f"sheets/{kind}-{name}.html")
    return names


def assign(students: Sequence[str], kind: str, secret: str, watch: Watch) -> list[Exercise]:
    """A different market for each. Fewer than there are students if `watch` cancels."""
    title = f"Homework: {find_kind(kind).title.lower()}"
    if not secret.strip():
        raise SbagError("The secret is empty. Choose words that no student can guess.")
    exercises, taken = list[Exercise](), set[str]()
    for student in students:
        for attempt in itertools.count():
            exercise = make_exercise(kind, _seed(secret, kind, student, attempt))
            if exercise.market.game_fingerprint not in taken:
                break
        taken.add(exercise.market.game_fingerprint)
        # The exercise's own name holds the seed, which would open the answer in the app.
        exercises.append(exercise._replace(market=replace(exercise.market, name=title)))
        watch.step(len(exercises), len(students))
        if watch.cancel():
            break
    return exercises


def _key_page(students: Sequence[str], exercises: Sequence[Exercise]) -> Page:
    overview, chapters = [], list[Block]()
    for student, exercise in zip(students, exercises, strict=True):
        best = exercise.optimum
        overview.append(
            [student, write_mix(best.strategy), label(best.response), str(best.leader_value)]
        )
        chapters += [Chapter(student), *answer(exercise)]
    table = Table(["Student", "An optimal strategy", "Response", "Leader's value"], overview)
    return Page(f"{exercises[0].market.name} (key)", [table, *chapters])


def homework_files(
    students: Sequence[str], kind: str, secret: str, watch: Watch
) -> dict[str, bytes]:
    """Each file's path and content. Nothing if `watch` cancels."""
    exercises = assign(students, kind, secret, watch)
    if len(exercises) < len(students):
        return {}
    files, entries = {}, []
    rows: list[list[object]] = [["sheet", "student", "leader_value", "strategy", "response"]]
    for student, name, exercise in zip(
        students, file_names(students, kind), exercises, strict=True
    ):
        best = exercise.optimum
        files[name] = sheet(exercise, student=student).render().encode()
        # A decimal, since a spreadsheet would take 25/2 for a date.
        value = float(best.leader_value)
        rows.append([name, student, value, write_mix(best.strategy), write_set(best.response)])
        market = json_format.to_dict(exercise.market)
        entries.append({"student": student, "sheet": name, "market": market})
    record = {"format": _FORMAT, "version": _VERSION, "kind": kind, "students": entries}
    return files | {
        "key.csv": csv_bytes(rows),
        "key.html": _key_page(students, exercises).render().encode(),
        RECORD: json.dumps(record, ensure_ascii=False, indent=1).encode(),
    }


def zipped(files: Mapping[str, bytes]) -> bytes:
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return packed.getvalue()


def _unzipped_record(data: bytes) -> bytes:
    names = [name for name in members(data) if PurePosixPath(name).name == RECORD]
    if len(names) != 1:
        raise SbagError(f"The zip file must hold one {RECORD}, but it has {len(names)}.")
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            return archive.read(names[0])
    except Exception as error:  # zipfile lets through whatever its decompressors raise
        raise SbagError(f"The zip file is damaged or locked: {quote(error)}.") from None


def read_record(data: bytes) -> dict[str, Assigned]:
    """Each student's sheet, from `RECORD` or from a zip file that holds it."""
    text = decode(_unzipped_record(data) if data.startswith(b"PK\x03\x04") else data, [])
    record: Any = json_format.parse(text) if text.lstrip().startswith("{") else {}
    if record.get("format") != _FORMAT:
        raise SbagError(f"This is not the {RECORD} that was written with the sheets.")
    if record.get("version") != _VERSION:
        version = quote(record.get("version"))
        raise SbagError(f"The homework has version {version}. Update SBAG to open it.")
    try:
        return {
            str(entry["student"]): Assigned(
                str(entry["sheet"]), json_format.from_dict(entry["market"])
            )
            for entry in record["students"]
        }
    except (KeyError, TypeError):
        raise SbagError(
            f"{RECORD} is damaged. The same roster, kind and secret make it again."
        ) from None


def read_folder(folder: Path) -> dict[str, Assigned]:
    """`folder` may also be the app's zip file."""
    if folder.is_dir() and not (folder / RECORD).exists():
        raise SbagError(f"{folder} has no {RECORD}. Give the folder that sbag homework wrote.")
    return read_record(read_bytes(folder / RECORD if folder.is_dir() else folder))


def write_folder(folder: Path, files: Mapping[str, bytes]) -> None:
    """The same homework may be written again with another roster. Another must not replace it."""
    before = read_folder(folder) if (folder / RECORD).exists() else {}
    now = read_record(files[RECORD])
    staying = before.keys() & now.keys()
    if before and (not staying or any(before[s].market != now[s].market for s in staying)):
        raise SbagError(
            f"{folder} holds homework with other markets, whose key would be lost. "
            "Choose another folder, or delete that one."
        )
    for name in files:
        check_writable(folder / name)
        is_ours = not name.startswith("sheets/") or any(
            name == old.sheet for old in before.values()
        )
        if (folder / name).exists() and not (before and is_ours):
            raise SbagError(
                f"{folder / name} was not written by sbag homework, and would be lost. "
                "Choose another folder, or move that file."
            )
    try:
        os.fsencode("".join(files))
    except UnicodeEncodeError:
        raise SbagError(
            "This system's file names cannot hold the students' names. Set PYTHONUTF8=1."
        ) from None
    try:
        (folder / "sheets").mkdir(parents=True, exist_ok=True)
        for old in before.values():
            if old.sheet not in files:
                (folder / "sheets" / PurePosixPath(old.sheet).name).unlink(missing_ok=True)
    except OSError as error:
        raise SbagError(f"Cannot write to {folder}: {error.strerror}.") from None
    for name, content in files.items():
        write_bytes(folder / name, content)
