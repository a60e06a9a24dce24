"""A homework's files: a sheet for each student, the key, and the record that marking needs."""

import io
import os
import tempfile
import zipfile
from collections import Counter
from collections.abc import Mapping
from pathlib import Path

from sbag_core.files.escape import csv_bytes
from sbag_core.files.storage.disk import check_writable, read_bytes, write_bytes
from sbag_core.model.basics.errors import SbagError
from sbag_core.model.basics.progress import Watch
from sbag_core.model.basics.wording import some
from sbag_core.model.notation import write_mix, write_set
from sbag_core.model.strategy import label
from sbag_core.teaching.homework.assigning import Setter, assign
from sbag_core.teaching.homework.key import answer
from sbag_core.teaching.homework.record import RECORD, Homework, read_record, write_record
from sbag_core.teaching.homework.roster import Roster
from sbag_core.teaching.homework.sheet import sheet
from sbag_core.views.documents.blocks import Block, Chapter, Table
from sbag_core.views.documents.page import Page


def homework_files(
    roster: Roster, setter: Setter, watch: Watch, notes: list[str], before: Homework | None = None
) -> dict[str, bytes]:
    """Each file's path and content, with the record first. Nothing if `watch` cancels."""
    sheets, mixes, pages, overview, chapters = [], [], {}, [], list[Block]()
    rows: list[list[object]] = [
        ["sheet", "student", "leader_value", "strategy", "response", "code"]
    ]
    total = max(len(roster.people), len(before.sheets) if before else 0)
    for own, exercise in assign(roster, setter, before):
        best, student = exercise.optimum, own.student
        mix = write_mix(best.strategy)
        sheets.append(own)
        mixes.append(frozenset(best.strategy.items()))
        pages[own.file] = sheet(exercise, student=student, code=own.code).render().encode()
        # A decimal, since a spreadsheet would take 25/2 for a date.
        value = float(best.leader_value)
        rows.append([own.file, student, value, mix, write_set(best.response), own.code])
        overview.append([student, own.code, mix, label(best.response), str(best.leader_value)])
        chapters += [Chapter(student), *answer(exercise)]
        watch.step(min(len(sheets), total), total)
        if watch.cancel():
            return {}
    if before and (new := [own.student for own in sheets[len(before.sheets) :]]):
        notes.append(f"New to this homework: {some(new)}.")
    _, alike = Counter(mixes).most_common(1)[0]
    if alike > max(len(sheets) / 2, 3):
        notes.append(f"{alike} of the {len(sheets)} sheets have the same optimal strategy.")
    if left := [own.student for own in sheets if own.row is None]:
        notes.append(f"Those who left the roster keep their sheets and keys: {some(left)}.")
    table = Table(
        ["Student", "Code", "An optimal strategy", "Response", "Leader's value"], overview
    )
    return {
        RECORD: write_record(Homework(setter.kind, sheets, roster.table)),
        "key.csv": csv_bytes(rows),
        "key.html": Page(f"{sheets[0].market.name} (key)", [table, *chapters]).render().encode(),
        **pages,
    }


def zipped(files: Mapping[str, bytes]) -> bytes:
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return packed.getvalue()


def read_folder(folder: Path) -> Homework:
    """`folder` may also be the app's zip file."""
    if folder.is_dir() and not (folder / RECORD).exists():
        raise SbagError(f"{folder} has no {RECORD}. Give the folder that sbag homework wrote.")
    return read_record(read_bytes(folder / RECORD if folder.is_dir() else folder))


def write_folder(folder: Path, files: Mapping[str, bytes], before: Homework | None) -> None:
    """A new folder appears whole or not at all. `before` is the homework that it holds already."""
    ours = {RECORD, "key.csv", "key.html", *(own.file for own in before.sheets)} if before else ()
    for name in files:
        check_writable(folder / name)
        if name not in ours and (folder / name).exists():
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
        if folder.exists():
            # The record goes first, so that every sheet can be marked even if this is cut short.
            (folder / "sheets").mkdir(exist_ok=True)
            for name, content in files.items():
                write_bytes(folder / name, content)
            return
        folder.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix=".sbag-", dir=folder.parent) as scratch:
            Path(scratch, "whole", "sheets").mkdir(parents=True)
            for name, content in files.items():
                Path(scratch, "whole", name).write_bytes(content)
            Path(scratch, "whole").rename(folder)
    except OSError as error:
        raise SbagError(f"Cannot write to {folder}: {error.strerror}.") from None
