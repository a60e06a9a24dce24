"""See, teach and check the Stackelberg budget allocation game."""

import argparse
import codecs
import io
import json
import os
import sys
from collections.abc import Sequence
from importlib.metadata import version
from pathlib import Path

from sbag_core.cli import (
    app,
    convert,
    counterexample,
    course,
    experiment,
    fit,
    homework,
    lesson,
    plot,
    rounds,
    solving,
    teaching,
)
from sbag_core.cli.arguments import read_numbers_as_in_files
from sbag_core.cli.output import note
from sbag_core.files import Unsure, check_writable, is_same_file
from sbag_core.model import SbagError

_INPUTS = ("source", "titles", "result", "market", "roster", "answers", "folder", "like", "lesson")
_OUTPUTS = ("output", "csv", "draws_output", "save_market")


def build_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="sbag", description=__doc__)
    parser.add_argument("--version", action="store_true", help="print the version")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND")
    commands.add_parser("app", help="start the app; other options go to Streamlit")

    def add(name: str, purpose: str) -> argparse.ArgumentParser:
        # An abbreviated flag would stop working as soon as a similar one is added.
        command = commands.add_parser(name, help=purpose, description=purpose, allow_abbrev=False)
        read_numbers_as_in_files(command)
        return command

    teach = (teaching, course, lesson, rounds)
    for module in (solving, convert, *teach, plot, homework, experiment, counterexample, fit):
        module.register(add)
    return parser


def _json_escapes(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    return json.dumps(error.object[error.start : error.end]).strip('"'), error.end


def _prepare_output(as_json: bool) -> None:
    """Let no name stop the output, or reach a file in a form that cannot be read back."""
    if not isinstance(sys.stdout, io.TextIOWrapper):
        return
    if as_json:
        # PowerShell decodes a redirect in the console's code page, which only ASCII survives.
        codecs.register_error("sbag-json", _json_escapes)
        sys.stdout.reconfigure(encoding="ascii", errors="sbag-json")
    elif sys.stdout.isatty():
        sys.stdout.reconfigure(errors="backslashreplace")
    else:
        sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace")


def _paths(arguments: argparse.Namespace, flags: Sequence[str]) -> list[str]:
    paths: list[str] = []
    for value in filter(None, map(vars(arguments).get, flags)):
        paths += value if isinstance(value, list) else [value]
    return [path for path in paths if "\0" not in path]


def _check_outputs(arguments: argparse.Namespace) -> None:
    """Refuse, before any work, to write over a file that the command reads or that is read-only."""
    read = [path for path in _paths(arguments, _INPUTS) if os.path.isfile(path)]  # noqa: PTH113
    written = _paths(arguments, _OUTPUTS)
    for place, path in enumerate(written):
        check_writable(Path(path))
        if any(is_same_file(path, other) for other in read):
            raise SbagError(f"Cannot write {path}: this command reads it. Choose another name.")
        if any(is_same_file(path, other) for other in written[:place]):
            raise SbagError(f"Cannot write two things to {path}. Choose another name for one.")


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    if words[:1] == ["app"]:
        try:
            return app.run(words[1:])
        except SbagError as error:
            note(f"sbag: {error}")
            return 2
    parser = build_parser()
    _prepare_output(as_json="--json" in words)
    arguments = parser.parse_args(words)
    if arguments.version:
        print("sbag", version("sbag"))
        return 0
    if "run" not in arguments:
        parser.print_help(sys.stderr)
        return 2
    try:
        _check_outputs(arguments)
        status: int = arguments.run(arguments) or 0
        sys.stdout.flush()
    except Unsure as error:
        for line in f"sbag: {error}".split("\n"):
            note(line)
        return 2
    except SbagError as error:
        note(f"sbag: {error}")
        return 2
    except MemoryError:
        note("sbag: this market does not fit in memory. Keep fewer media or lower the budgets.")
        return 2
    except KeyboardInterrupt:
        return 130
    except OSError as error:
        # Or Python would try the same output again on its way out.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if isinstance(error, BrokenPipeError):
            return 0
        note(f"sbag: {error}")
        return 2
    return status
