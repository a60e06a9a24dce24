"""sbag convert"""

import argparse

from sbag_core.api import save
from sbag_core.cli.arguments import AddCommand, add_market, read_game
from sbag_core.cli.output import note
from sbag_core.files import FORMATS, extension_of


def register(add: AddCommand) -> None:
    parser = add("convert", "read a market or a game in any format and write it in another")
    parser.add_argument("-o", "--output", required=True, metavar="OUT", help=", ".join(FORMATS))
    add_market(parser, "FILE")
    parser.set_defaults(run=_convert)


def _convert(arguments: argparse.Namespace) -> None:
    # Settled before a large file is read.
    extension_of(arguments.output)
    instance = read_game(arguments)
    if lost := save(instance, arguments.output):
        note(lost)
    note(f"Wrote {arguments.output}: {instance.describe()}.")
