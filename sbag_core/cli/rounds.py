"""sbag round and sbag reveal"""

import argparse
from pathlib import Path

from sbag_core.cli.arguments import AddCommand, add_market, read_game
from sbag_core.cli.output import note
from sbag_core.files import one_line, read_bytes, write_bytes
from sbag_core.views import check_ending


def register(add: AddCommand) -> None:
    parser = add("round", "write a round of the room as one HTML file that needs no server")
    parser.add_argument("--kind", choices=("lead", "follow"), default="lead")
    parser.add_argument("--sets", type=int, metavar="N", help="how many sets or rows leaders mix")
    parser.set_defaults(run=_round)
    reveal = add("reveal", "show how a class played such a round, from a form's export")
    for own in (parser, reveal):
        own.add_argument("-o", "--output", required=True, metavar="OUT.html")
        add_market(own, "GAME")
    reveal.add_argument("answers", metavar="ANSWERS", help="a table with the students' lines")
    reveal.add_argument("--csv", metavar="FILE", help="also write the room's CSV")
    for column in ("--student-column", "--answer-column"):
        reveal.add_argument(column, action="append", default=[], metavar="COLUMN")
    reveal.set_defaults(run=_reveal)


def _round(arguments: argparse.Namespace) -> None:
    # Imported late, so that the other commands do not wait for the room.
    from sbag_core.teaching import round_html

    check_ending(arguments.output, "HTML")
    page = round_html(read_game(arguments), arguments.kind, arguments.sets)
    write_bytes(Path(arguments.output), page.encode())
    note(f"Wrote {arguments.output}. Post it, with a form that asks for each student's line.")


def _reveal(arguments: argparse.Namespace) -> None:
    from sbag_core.teaching import read_answers, reveal

    check_ending(arguments.output, "HTML")
    game, data = read_game(arguments), read_bytes(Path(arguments.answers))
    notes: list[str] = []
    columns = {name: getattr(arguments, name) for name in ("student_column", "answer_column")}
    answers = read_answers(data, notes, game.options, encoding=arguments.encoding, **columns)
    revealed = reveal(game, answers, notes)
    for line in revealed.notes:
        note(line)
    write_bytes(Path(arguments.output), revealed.html().encode())
    if arguments.csv:
        write_bytes(Path(arguments.csv), revealed.csv.encode())
    for shown in revealed.rounds:
        print(one_line(f"{shown['text']} {shown.get('more', '')}".strip()))
