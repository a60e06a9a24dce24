"""sbag fit"""

import argparse
from pathlib import Path

from sbag_core.analysis import fit_plays, read_plays
from sbag_core.cli.arguments import AddCommand, add_market, read_game
from sbag_core.cli.output import note
from sbag_core.files import dumps, read_bytes
from sbag_core.model import decimal
from sbag_core.views import shares_table


def register(add: AddCommand) -> None:
    parser = add("fit", "find how noisy the followers were, from their plays")
    add_market(parser, "GAME")
    parser.add_argument("plays", metavar="PLAYS", help="a table of commitment and answer")
    parser.add_argument("--json", action="store_true", help="print the fit as JSON")
    parser.set_defaults(run=_fit)


def _fit(arguments: argparse.Namespace) -> None:
    # Imported late, so that other commands do not wait for pandas.
    from sbag_core.files import read_grid

    game, grid = read_game(arguments), read_grid(read_bytes(Path(arguments.plays)))
    plays, notes = read_plays(game, grid.rows())
    for line in (*grid.notes, *notes):
        note(line)
    fit = fit_plays(plays)
    if arguments.json:
        print(dumps(fit.to_dict()).rstrip())
        return
    print(fit.words)
    if fit.shares:
        header, rows = shares_table(fit)
        print("", *(f"{a:<22}{b:>10}{c:>11}" for a, b, c in (header, *rows)), sep="\n")
    if fit.temperature:
        flags = f"--solver noisy --temperature {decimal(fit.temperature)}"
        print(f"\nFor the best plan against these followers, solve the game with {flags}.")
