"""sbag explain and sbag exercise"""

import argparse
from pathlib import Path

from sbag_core.api import load_with_notes, save
from sbag_core.cli.arguments import (
    AddCommand,
    add_market,
    add_solution,
    given_solution,
    read_game,
)
from sbag_core.cli.output import note_reading
from sbag_core.files import write_bytes
from sbag_core.teaching import EXERCISE_KINDS, PARTS, read_ask
from sbag_core.views import FORMS, form_of, make_report, view_of

# The pages import Plotly, which the other commands should not have to wait for.


def register(add: AddCommand) -> None:
    explain = add("explain", "write a report: the answer, pictures and the working")
    explain.add_argument("--full", action="store_true", help="never summarise the working")
    add_solution(explain)
    add_market(explain)
    explain.set_defaults(run=_explain)

    exercise = add("exercise", "make a question sheet and its worked answer")
    either = exercise.add_mutually_exclusive_group(required=True).add_argument
    either("kind", nargs="?", choices=EXERCISE_KINDS)
    either("--like", metavar="GAME", help="this small game, or with --seed a variation on it")
    exercise.add_argument("--seed", type=int, metavar="N")
    exercise.add_argument(
        "--ask", default="strategy", metavar="PARTS", help=f"some of {','.join(PARTS)}"
    )
    exercise.add_argument("--part", choices=("questions", "answer", "both"), default="both")
    exercise.add_argument("--save-market", metavar="FILE", help="also save the exercise's game")
    exercise.set_defaults(run=_exercise)
    for parser in (explain, exercise):
        parser.add_argument(
            "--fractions", action="store_true", help="write fractions, not decimals"
        )
        parser.add_argument("--format", choices=FORMS, help="default: by OUT, else markdown")
        parser.add_argument("-o", "--output", metavar="OUT", help="write to a file")


def _emit(text: str, output: str | None) -> None:
    if output:
        write_bytes(Path(output), text.encode())
    else:
        print(text, end="")


def _explain(arguments: argparse.Namespace) -> None:
    # Settled before any work is done, so that a refusal leaves no file behind.
    form = form_of(arguments.output or "", arguments.format)
    instance = read_game(arguments)
    exactly = arguments.fractions or arguments.full or view_of(instance).is_small
    solution = given_solution(arguments, instance, exactly)
    page = make_report(solution, arguments.fractions, arguments.full)
    _emit(page.render(form), arguments.output)


def _exercise(arguments: argparse.Namespace) -> None:
    from sbag_core.teaching import exercise_for, handout

    form, ask = form_of(arguments.output or "", arguments.format), read_ask(arguments.ask)
    source = arguments.kind or load_with_notes(arguments.like, note_reading)
    exercise = exercise_for(source, arguments.seed, ask)
    if arguments.save_market:
        save(exercise.game, arguments.save_market)
    page = handout(exercise, ask, arguments.part, arguments.fractions)
    _emit(page.render(form), arguments.output)
