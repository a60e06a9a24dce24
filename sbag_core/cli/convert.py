"""sbag convert"""

import argparse

from sbag_core.api import save
from sbag_core.cli.arguments import AddCommand, add_market, read_market
from sbag_core.cli.output import note
from sbag_core.files.writer import WRITERS, extension_of, loss
from sbag_core.model.instance import describe


def register(add: AddCommand) -> None:
    parser = add("convert", "read a market in any format and write it in another")
    parser.add_argument("-o", "--output", required=True, metavar="OUT", help=", ".join(WRITERS))
    add_market(parser, "FILE")
    parser.set_defaults(run=_convert)


def _convert(arguments: argparse.Namespace) -> None:
    extension = extension_of(arguments.output)
    instance = read_market(arguments)
    if lost := loss(instance, extension):
        note(lost)
    save(instance, arguments.output)
    note(f"Wrote {arguments.output}: {describe(instance)}.")
