"""sbag homework and sbag mark"""

import argparse
import csv
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from sbag_core.cli.arguments import AddCommand
from sbag_core.cli.output import ProgressLines, note
from sbag_core.files.disk import read_bytes
from sbag_core.files.escape import guard_cell
from sbag_core.model.errors import SbagError
from sbag_core.model.progress import Watch
from sbag_core.model.wording import counted
from sbag_core.teaching.exercises import EXERCISE_KINDS

Content = TypeVar("Content")

# Homework imports pandas and Plotly, which the other commands should not have to wait for.


def register(add: AddCommand) -> None:
    setting = add("homework", "make a different sheet for each student, and one key")
    setting.add_argument("roster", metavar="ROSTER", help="a table with a column 'student'")
    setting.add_argument("--kind", choices=EXERCISE_KINDS, default="mixing")
    setting.add_argument(
        "--secret", required=True, metavar="TEXT", help="words that no student can guess"
    )
    setting.add_argument("-o", "--output", required=True, metavar="FOLDER")
    setting.set_defaults(run=_homework)

    marking = add("mark", "mark the students' strategies, and print the marks as CSV")
    marking.add_argument("folder", metavar="FOLDER", help="as sbag homework wrote it")
    marking.add_argument(
        "answers", metavar="ANSWERS", help="a table with the columns 'student' and 'strategy'"
    )
    marking.set_defaults(run=_mark)


def _read(name: str, reader: Callable[[bytes, list[str]], Content]) -> Content:
    data, notes = read_bytes(Path(name)), list[str]()
    try:
        content = reader(data, notes)
    except SbagError as error:
        raise SbagError(f"{name}: {error}") from None
    for line in notes:
        note(line)
    return content


def _homework(arguments: argparse.Namespace) -> None:
    from sbag_core.teaching.homework.folder import homework_files, write_folder
    from sbag_core.teaching.homework.lists import read_roster

    students, folder = _read(arguments.roster, read_roster), Path(arguments.output)
    lines, started = ProgressLines(), time.perf_counter()
    watch = Watch(
        progress=lambda so_far: lines(so_far._replace(seconds=time.perf_counter() - started))
    )
    write_folder(folder, homework_files(students, arguments.kind, arguments.secret, watch))
    note(
        f"Wrote {counted(len(students), 'sheet')} to {folder / 'sheets'}. "
        f"Keep the rest of {folder} to yourself: it holds the key."
    )


def _mark(arguments: argparse.Namespace) -> None:
    from sbag_core.teaching.homework.folder import read_folder
    from sbag_core.teaching.homework.lists import read_answers
    from sbag_core.teaching.homework.marking import mark_class

    markets = {name: own.market for name, own in read_folder(Path(arguments.folder)).items()}
    marks = mark_class(markets, _read(arguments.answers, read_answers))
    csv.writer(sys.stdout, lineterminator="\n").writerows(
        [guard_cell(cell) if isinstance(cell, str) else cell for cell in row]
        for row in marks.rows()
    )
    for line in [*marks.notes, f"{marks.tally()}."]:
        note(line)
