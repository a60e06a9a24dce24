"""sbag homework and sbag mark"""

import argparse
import csv
import sys
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TypeVar

from sbag_core.api import load_with_notes
from sbag_core.cli.arguments import AddCommand
from sbag_core.cli.output import ProgressLines, note, note_reading
from sbag_core.files import Unsure, guard_cell, is_same_file, read_bytes, write_bytes
from sbag_core.model import Instance, SbagError, Watch, counted, parse_number
from sbag_core.teaching import EXERCISE_KINDS

Content = TypeVar("Content")

# Homework imports pandas and Plotly, which the other commands should not have to wait for.


def register(add: AddCommand) -> None:
    setting = add("homework", "make a different sheet for each student, and one key")
    setting.add_argument("roster", metavar="ROSTER", help="a class list, or a gradebook's export")
    either = setting.add_mutually_exclusive_group().add_argument
    either("--kind", choices=EXERCISE_KINDS, help="the point to make (default mixing)")
    either("--like", metavar="INSTANCE", help="vary this small market: a file or a sample's name")
    setting.add_argument(
        "--secret", required=True, metavar="TEXT", help="words that no student can guess"
    )
    setting.add_argument("-o", "--output", required=True, metavar="FOLDER")
    setting.set_defaults(run=_homework)

    marking = add("mark", "mark the students' strategies, and print the marks as CSV")
    flag = marking.add_argument
    flag("folder", metavar="FOLDER", help="as sbag homework wrote it")
    flag("answers", metavar="ANSWERS", help="a table of students and their strategies")
    flag("--answer-column", metavar="C", help="the strategies' column, by title or number")
    flag("-o", "--output", metavar="OUT", help="write the roster with the points filled in")
    flag("--points", default="1", metavar="N", help="for a right or rounded answer (default 1)")
    flag("--assignment", metavar="NAME", help="the column for the points, old or new")
    flag("--roster", metavar="FILE", help="fill in this newer export of the roster")
    marking.set_defaults(run=_mark)

    for parser in (setting, marking):
        parser.add_argument(
            "--student-column",
            action="append",
            default=[],
            metavar="C",
            help="the students' column, by title or number; repeat it for a name in two columns",
        )
        parser.add_argument("--encoding", metavar="NAME", help="such as utf-8 or cp1250")


def _read(name: str, reader: Callable[..., Content]) -> Content:
    data, notes = read_bytes(Path(name)), list[str]()
    try:
        content = reader(data, notes=notes)
    except Unsure as error:
        raise Unsure(f"{name}: {error.cause}", error.readings) from None
    except SbagError as error:
        raise SbagError(f"{name}: {error}") from None
    for line in notes:
        note(line)
    return content


def _watch() -> Watch:
    lines, started = ProgressLines(), time.perf_counter()
    return Watch(progress=lambda done: lines(done._replace(seconds=time.perf_counter() - started)))


def _homework(arguments: argparse.Namespace) -> None:
    from sbag_core.teaching import (
        RECORD,
        Setter,
        homework_files,
        read_folder,
        read_roster,
        write_folder,
    )

    how = {"student_column": arguments.student_column, "encoding": arguments.encoding}
    roster, folder = _read(arguments.roster, partial(read_roster, **how)), Path(arguments.output)
    like = None if arguments.like is None else load_with_notes(arguments.like, note_reading)
    if like is not None and not isinstance(like, Instance):
        raise SbagError("--like takes a market of media and customers, and not another game.")
    setter = Setter(like or arguments.kind or "mixing", arguments.secret)
    before = read_folder(folder) if (folder / RECORD).exists() else None
    notes: list[str] = []
    write_folder(folder, homework_files(roster, setter, _watch(), notes, before), before)
    note(
        f"Wrote {counted(len(roster.people), 'sheet')} to {folder / 'sheets'}. "
        f"Keep the rest of {folder} to yourself: it holds the key."
    )
    for line in notes:
        note(line)


def _mark(arguments: argparse.Namespace) -> None:
    from sbag_core.teaching import (
        filled_gradebook,
        gradebook_file,
        mark_class,
        read_answers,
        read_folder,
        read_roster,
        with_roster,
    )

    folder, points = Path(arguments.folder), parse_number(arguments.points, "--points")
    homework = read_folder(folder)
    if arguments.output and is_same_file(arguments.output, folder / "key.csv"):
        raise SbagError(f"Cannot write {arguments.output}: it is the key. Choose another name.")
    how = {name: vars(arguments)[name] for name in ("student_column", "answer_column", "encoding")}
    answers = _read(arguments.answers, partial(read_answers, homework=homework, **how))
    marks = mark_class(homework, answers, watch=_watch())
    notes = marks.unmatched()
    if arguments.output:
        if arguments.roster:
            homework = with_roster(homework, _read(arguments.roster, read_roster))
        rows = filled_gradebook(homework, marks, points, arguments.assignment, notes)
        content = gradebook_file(rows, arguments.output, homework.roster.separator)
        write_bytes(Path(arguments.output), content)
    csv.writer(sys.stdout, lineterminator="\n").writerows(
        [guard_cell(cell) if isinstance(cell, str) else cell for cell in row]
        for row in marks.rows()
    )
    mistakes = [f"{counted(count, 'answer')}: {kind}." for kind, count in marks.mistakes()]
    for line in [*notes, f"{marks.tally()}.", *mistakes]:
        note(line)
