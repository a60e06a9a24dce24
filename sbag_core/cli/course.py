"""sbag course"""

import argparse
from pathlib import Path

from sbag_core.api import load_with_notes
from sbag_core.cli.arguments import AddCommand
from sbag_core.cli.output import note, note_reading
from sbag_core.files import write_bytes
from sbag_core.views import check_ending


def register(add: AddCommand) -> None:
    course = add("course", "write the lessons and levels as one HTML file that needs no server")
    course.add_argument("-o", "--output", metavar="OUT.html", required=True)
    course.add_argument(
        "--market",
        metavar="INSTANCE",
        action="append",
        default=[],
        help="add a market or a game of your own to play on; may be given several times",
    )
    course.add_argument(
        "--lesson",
        metavar="FILE",
        action="append",
        default=[],
        help="a lesson of your own, in place of ours; may be given several times",
    )
    course.add_argument("--title", default="", help="by default, that of your lessons")
    course.add_argument("--fractions", action="store_true", help="write fractions, not decimals")
    course.set_defaults(run=_course)


def _course(arguments: argparse.Namespace) -> None:
    # Imported late, so that the other commands do not wait for the lessons.
    from sbag_core.teaching import course_html, load_lesson

    check_ending(arguments.output, "HTML")
    games = [load_with_notes(source, note_reading) for source in arguments.market]
    lessons = [load_lesson(Path(path), arguments.fractions) for path in arguments.lesson]
    page = course_html(games, arguments.fractions, lessons, arguments.title).encode()
    write_bytes(Path(arguments.output), page)
    note(f"Wrote {arguments.output} ({len(page) / 1000:,.0f} kB). It opens in any browser.")
