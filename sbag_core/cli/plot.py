"""sbag plot"""

import argparse
from pathlib import Path

from sbag_core.cli.arguments import (
    AddCommand,
    add_market,
    add_solution,
    given_solution,
    read_game,
)
from sbag_core.cli.output import note
from sbag_core.files import write_bytes
from sbag_core.model import SbagError
from sbag_core.views import (
    as_file,
    chart_of,
    check_text_size,
    chosen_view,
    ending_of,
    standing_alone,
    view_of,
)


def register(add: AddCommand) -> None:
    parser = add("plot", "write one of Explore's figures, for a slide")
    flag = parser.add_argument
    flag("-o", "--output", required=True, metavar="OUT", help=".html, .svg, .png or .pdf")
    flag("--view", help="market, strategy, replies, fates, curve, triangle or targets")
    flag("--text-size", type=float, default=20, metavar="PIXELS", help="default 20")
    flag(
        "--width",
        type=int,
        default=1280,
        metavar="PIXELS",
        help="default 1280; HTML's follows the window",
    )
    flag("--height", type=int, default=720, metavar="PIXELS", help="default 720")
    flag("--fractions", action="store_true", help="write fractions, not decimals")
    flag("--unsolved", action="store_true", help="draw the market without a strategy")
    add_solution(parser)
    add_market(parser)
    parser.set_defaults(run=_plot)


def _plot(arguments: argparse.Namespace) -> None:
    ending = ending_of(arguments.output)
    check_text_size(arguments.text_size)
    if not all(100 <= side <= 8000 for side in (arguments.width, arguments.height)):
        raise SbagError("The width and the height must each be from 100 to 8000 pixels.")
    instance = read_game(arguments)
    view = chosen_view(instance, arguments.view)
    if arguments.unsolved and view != "market":
        raise SbagError("Only the view market can be drawn with --unsolved.")
    chart = view_of(instance).bare_chart(arguments.height) if arguments.unsolved else None
    if chart is None:
        solution = given_solution(arguments, instance, arguments.fractions)
        chart = chart_of(solution, view, arguments.height)
    figure = standing_alone(chart, arguments.text_size)
    write_bytes(Path(arguments.output), as_file(figure, ending, arguments.width))
    note(f"Wrote {arguments.output}. {chart.note}".strip())
