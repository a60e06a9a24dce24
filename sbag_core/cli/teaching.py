"""sbag explain and sbag exercise"""

import argparse
from pathlib import Path

from sbag_core.api import save, solve
from sbag_core.cli.arguments import (
    AddCommand,
    add_market,
    add_strategy,
    given_strategy,
    read_market,
)
from sbag_core.cli.endings import check_ending, promised
from sbag_core.explain.document import Block, Heading, NumberStyle, render
from sbag_core.explain.exercises import EXERCISE_KINDS, make_exercise
from sbag_core.explain.worked import Proof, worked_solution
from sbag_core.formats.files import write_bytes
from sbag_core.model.strategy import read_strategy
from sbag_core.rational.rounding import unrounded


def register(add: AddCommand) -> None:
    explain = add("explain", "print the worked solution of a small market")
    add_strategy(explain, required=False)
    add_market(explain)
    explain.set_defaults(run=_explain)

    exercise = add("exercise", "make a question sheet and its worked answer from a seed")
    exercise.add_argument("kind", choices=EXERCISE_KINDS)
    exercise.add_argument("--seed", type=int, default=0, metavar="N")
    exercise.add_argument("--part", choices=("questions", "answer", "both"), default="both")
    exercise.add_argument("--save-market", metavar="FILE", help="also save the exercise's market")
    exercise.set_defaults(run=_exercise)
    for parser in (explain, exercise):
        parser.add_argument(
            "--fractions", action="store_true", help="write fractions, not decimals"
        )
        parser.add_argument(
            "--format", choices=("markdown", "latex"), help="default: by OUT, else markdown"
        )
        parser.add_argument("-o", "--output", metavar="OUT", help="write to a file")


def _format(arguments: argparse.Namespace) -> str:
    """Settled before any work is done, so that a refusal leaves no file behind."""
    output = arguments.output or ""
    is_latex = arguments.format == "latex" if arguments.format else promised(output) == "LaTeX"
    advice = ""
    if output.lower().endswith(".pdf"):
        advice = " For a PDF, write a .tex file and run pdflatex on it."
    check_ending(output, "LaTeX" if is_latex else "Markdown", advice)
    return "latex" if is_latex else "markdown"


def _emit(text: str, output: str | None) -> None:
    if output:
        write_bytes(Path(output), text.encode())
    else:
        print(text, end="")


def _explain(arguments: argparse.Namespace) -> None:
    form = _format(arguments)
    instance = read_market(arguments)
    proof = Proof.of(instance)
    strategy = given_strategy(arguments, instance) or solve(instance, fractions=True).strategy
    mix = unrounded(instance, strategy) or read_strategy(instance, strategy)
    blocks = worked_solution(proof, mix, NumberStyle(arguments.fractions))
    _emit(render(instance.name or "Worked solution", blocks, form), arguments.output)


def _exercise(arguments: argparse.Namespace) -> None:
    form = _format(arguments)
    exercise = make_exercise(arguments.kind, arguments.seed, arguments.fractions)
    if arguments.save_market:
        save(exercise.market, arguments.save_market)
    parts: dict[str, list[Block]] = {"questions": exercise.questions, "answer": exercise.answer}
    parts["both"] = [*exercise.questions, Heading("The answer"), *exercise.answer]
    _emit(render(exercise.market.name, parts[arguments.part], form), arguments.output)
