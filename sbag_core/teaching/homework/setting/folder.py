"""A homework's files: a sheet for each student, the key, and the record that marking needs."""

import io
import os
import tempfile
import zipfile
from collections import Counter
from collections.abc import Mapping
from fractions import Fraction
from pathlib import Path

from sbag_core.files.escape import csv_bytes
from sbag_core.files.native.game_json import to_dict
from sbag_core.files.native.json_format import dumps
from sbag_core.files.storage.disk import check_writable, read_bytes, write_bytes
from sbag_core.model.basics.errors import SbagError
from sbag_core.model.basics.progress import Watch
from sbag_core.model.basics.wording import joined, quote, some
from sbag_core.teaching.homework.lists.roster import Roster
from sbag_core.teaching.homework.setting.assigning import Setter, assign, joined_roster
from sbag_core.teaching.homework.setting.record import (
    RECORD,
    Homework,
    Recipe,
    read_record,
    write_record,
)
from sbag_core.teaching.homework.sheets.sheet import answer, sheet
from sbag_core.views.documents.blocks import Block, Chapter, Table
from sbag_core.views.documents.page import Page


def homework_files(
    roster: Roster,
    recipe: Recipe,
    secret: str | None,
    before: Homework | None,
    watch: Watch,
    notes: list[str],
) -> dict[str, bytes]:
    """Return each file's path and content, with the record first. Nothing if `watch` cancels."""
    setter, ask, drawn = Setter(recipe, secret, before, notes), recipe.ask, recipe.drawn
    roster = joined_roster(before, roster, notes) if before else roster
    parts = list(dict.fromkeys(["strategy", *ask]))
    sheets, files, overview, chapters = [], {}, [], list[Block]()
    rows: list[list[object]] = [
        ["sheet", "student", "leader_value", "strategy", "response", "code", "game", *parts[1:]]
    ]
    total = max(len(roster.people), len(before.sheets) if before else 0)
    for own in assign(roster, setter, before):
        exercise, student, best = own.exercise, own.student, own.exercise.optimum
        sheets.append(own)
        files[own.file] = sheet(exercise, ask, student=student, code=own.code).render().encode()
        files[own.game_file] = dumps(to_dict(exercise.game)).encode()
        answers = list(map(exercise.answer, parts))
        overview.append([student, own.code, *map(str, answers)])
        # Decimals, since a spreadsheet would take 25/2 for a date.
        mix, *more = (float(cell) if isinstance(cell, Fraction) else cell for cell in answers)
        value, reply = float(best.leader_value), exercise.game.write_reply(best.played)
        rows.append([own.file, student, value, mix, reply, own.code, own.game_file, *more])
        chapters += [Chapter(student), *answer(exercise, ask)]
        watch.step(min(len(sheets), total), total)
        if watch.cancel():
            return {}
    homework = Homework(recipe, sheets, roster.table)
    notes += _remarks(homework, len(before.sheets) if before else None)
    chapters.insert(0, Table(["student", "code", *parts], overview))
    return {
        RECORD: write_record(homework),
        **({"secret.txt": f"{drawn}\n".encode()} if drawn else {}),
        "key.csv": csv_bytes(rows),
        "key.html": Page(f"{sheets[0].exercise.game.name} (key)", chapters).render().encode(),
        **files,
    }


def _remarks(homework: Homework, earlier: int | None) -> list[str]:
    """Return who joined or left, and what could give an answer away."""
    sheets, notes, shared = homework.sheets, [], []
    if earlier and (new := [own.student for own in sheets[earlier:]]):
        notes.append(f"New to this homework: {some(new)}.")
    if left := [own.student for own in sheets if own.row is None]:
        notes.append(f"Those who left the roster keep their sheets and keys: {some(left)}.")
    for part in homework.recipe.ask:
        answers = Counter(own.exercise.answer(part) for own in sheets)
        if (alike := max(answers.values())) > max(len(sheets) / 4, 2):
            shared.append(f"{alike} have the same answer to {quote(part)}")
    if shared:
        notes.append(
            f"The game allows few different answers: of {len(sheets)} sheets, {joined(shared)}."
            + " Ask for the value too (--ask)." * ("value" not in homework.recipe.ask)
        )
    if story := sheets[0].exercise.game.description:
        notes.append(f"Check that this opening of each sheet suits other numbers: {story}")
    return notes


def zipped(files: Mapping[str, bytes]) -> bytes:
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return packed.getvalue()


def read_folder(folder: Path) -> Homework:
    """Return the homework in a folder, or in the app's zip file."""
    if folder.is_dir() and not (folder / RECORD).exists():
        raise SbagError(f"{folder} has no {RECORD}. Give the folder that sbag homework wrote.")
    return read_record(read_bytes(folder / RECORD if folder.is_dir() else folder))


def write_folder(folder: Path, files: Mapping[str, bytes], before: Homework | None) -> None:
    """Write the files. A new folder appears whole or not at all; an old one holds `before`."""
    sheets = before.sheets if before else []
    ours = {name for own in sheets for name in (own.file, own.game_file)}
    ours |= {RECORD, "key.csv", "key.html", "secret.txt"} if before else set()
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
            for name, content in files.items():
                (folder / name).parent.mkdir(exist_ok=True)
                write_bytes(folder / name, content)
            return
        folder.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix=".sbag-", dir=folder.parent) as scratch:
            for name, content in files.items():
                Path(scratch, "whole", name).parent.mkdir(parents=True, exist_ok=True)
                Path(scratch, "whole", name).write_bytes(content)
            Path(scratch, "whole").rename(folder)
    except OSError as error:
        raise SbagError(f"Cannot write to {folder}: {error.strerror}.") from None
