"""sbag lesson"""

import argparse
import os
from pathlib import Path

from sbag_core.cli.arguments import AddCommand
from sbag_core.cli.output import note
from sbag_core.files import one_line, write_bytes
from sbag_core.model import SbagError, counted, quote


def register(add: AddCommand) -> None:
    lesson = add("lesson", "start a lesson of your own, or check one")
    actions = lesson.add_subparsers(metavar="ACTION", required=True)
    new = actions.add_parser("new", help="write a whole lesson to edit", allow_abbrev=False)
    new.add_argument("-o", "--output", metavar="FILE", required=True, help="such as mine.toml")
    new.set_defaults(run=_new)
    check = actions.add_parser("check", help="name any fault, or list the steps with their answers")
    check.add_argument("source", metavar="FILE")
    check.set_defaults(run=_check)


def _new(arguments: argparse.Namespace) -> None:
    # Imported late, so that the other commands do not wait for the lessons.
    from sbag_core.teaching import EXAMPLE

    # The file that is there was most likely written by hand, and cannot be made again.
    if os.path.isfile(arguments.output):  # noqa: PTH113
        raise SbagError(f"Cannot write {arguments.output}: it exists. Choose another name.")
    write_bytes(Path(arguments.output), EXAMPLE.read_bytes())
    note(f"Wrote {arguments.output}. Edit it, and then run 'sbag lesson check' on it.")


def _check(arguments: argparse.Namespace) -> None:
    from sbag_core.teaching import load_lesson, outline

    lesson = load_lesson(Path(arguments.source))
    print(
        one_line(f"{quote(lesson.title)} has {counted(len(lesson.steps), 'step')}, and no fault.")
    )
    for line in outline(lesson):
        print(one_line(line))
