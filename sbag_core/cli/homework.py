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
from sbag_core.files import Unsure, guard_cell, read_bytes
from sbag_core.model import SbagError, Watch, counted, parse_size
from sbag_core.teaching import EXERCISE_KINDS, LIKE, PARTS, read_ask

Content = TypeVar("Content")

# Homework imports pandas and Plotly, which the other commands should not have to wait for.


def register(add: AddCommand) -> None:
    setting = add("homework", "make a different sheet for each student, and one key")
    setting.add_argument("roster", metavar="ROSTER", help="a class list, or a gradebook's export")
    either = setting.add_mutually_exclusive_group().add_argument
    either("--kind", choices=EXERCISE_KINDS, help="the point to make (default mixing)")
    either("--like", metavar="GAME", help="vary this small game: a file or a sample's name")
    flag = setting.add_argument
    flag("--ask", metavar="PARTS", help=f"some of {','.join(PARTS)}, or as strategy=2,value=1")
    flag("--secret", metavar="TEXT", help="by default a random one, which is kept in FOLDER")
    flag("--doubtful-rows", choices=("keep", "skip"), help="rows that may be totals or comments")
    flag("-o", "--output", required=True, metavar="FOLDER")
    setting.set_defaults(run=_homework)

    marking = add("mark", "mark the students' answers, and print the marks as CSV")
    flag = marking.add_argument
    flag("folder", metavar="FOLDER", help="as sbag homework wrote it")
    flag("answers", metavar="ANSWERS", help="a table of students and their answers")
    flag(
        "--answer-column",
        action="append",
        default=[],
        metavar="C",
        help="the answers' column, by title or number; with several parts, as in value=7",
    )
    flag("-o", "--output", metavar="OUT", help="write the points, for the gradebook")
    flag("--points", default="1", metavar="N", help="for all parts together (default 1)")
    flag("--assignment", metavar="NAME", help="the column for the points, old or new")
    flag("--roster", metavar="FILE", help="go by this newer export of the roster")
    flag("--replace", action="store_true", help="replace the grades and feedback that are there")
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
        Recipe,
        homework_files,
        new_secret,
        read_folder,
        read_roster,
        write_folder,
    )

    how = {name: vars(arguments)[name] for name in ("student_column", "encoding", "doubtful_rows")}
    roster, folder = _read(arguments.roster, partial(read_roster, **how)), Path(arguments.output)
    before = read_folder(folder) if (folder / RECORD).exists() else None
    # What is left unsaid is as in the sheets that are there.
    recipe = Recipe(drawn=None if arguments.secret else new_secret())
    recipe = before.recipe if before else recipe
    if arguments.like is not None:
        recipe = recipe._replace(kind=LIKE, like=load_with_notes(arguments.like, note_reading))
    if arguments.kind:
        recipe = recipe._replace(kind=arguments.kind)
    if arguments.ask is not None:
        recipe = recipe._replace(ask=read_ask(arguments.ask))
    notes: list[str] = []
    files = homework_files(roster, recipe, arguments.secret, before, _watch(), notes)
    write_folder(folder, files, before)
    count = sum(name.startswith("sheets/") for name in files)
    note(
        f"Wrote {counted(count, 'sheet')} to {folder / 'sheets'}. "
        f"Keep the rest of {folder} to yourself: it holds the key."
    )
    for line in notes:
        note(line)


def _mark(arguments: argparse.Namespace) -> None:
    from sbag_core.teaching import (
        filled_gradebook,
        mark_class,
        read_folder,
        with_roster,
        write_gradebook,
    )

    folder, points = Path(arguments.folder), parse_size(arguments.points, "--points")
    homework = read_folder(folder)
    how = {name: vars(arguments)[name] for name in ("student_column", "answer_column", "encoding")}
    answers = _read(arguments.answers, partial(homework.read_answers, **how))
    marks = mark_class(homework, answers, watch=_watch())
    notes = marks.unmatched()
    if arguments.output:
        if arguments.roster:
            newer = partial(with_roster, homework, encoding=arguments.encoding)
            homework = _read(arguments.roster, newer)
        replace = arguments.replace
        book = filled_gradebook(homework, marks, points, arguments.assignment, notes, replace)
        write_gradebook(Path(arguments.output), book, replace)
    csv.writer(sys.stdout, lineterminator="\n").writerows(
        [guard_cell(cell) if isinstance(cell, str) else cell for cell in row]
        for row in marks.rows(points)
    )
    for line in [*notes, f"{marks.tally()}.", *marks.summary()]:
        note(line)
