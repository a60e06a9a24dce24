"""Explore's charts outside the app: for a notebook, or as a file for a slide."""

from pathlib import PurePath

import plotly.graph_objects as go

from sbag_core.analysis.printing import printed_weights
from sbag_core.analysis.ranking import rank_replies
from sbag_core.model.basics.errors import Refusal, SbagError
from sbag_core.model.basics.numbers import read_number
from sbag_core.model.basics.wording import quote, suggest
from sbag_core.model.game_solution import AnySolution, GameSolution
from sbag_core.model.games.kinds import AnyGame, SecurityGame, TableGame
from sbag_core.model.market.instance import Instance
from sbag_core.views.board.still import mixes_around
from sbag_core.views.figures.bars import replies_chart, strategy_chart
from sbag_core.views.figures.fates import fates_chart
from sbag_core.views.figures.games import answers_chart, plan_chart, targets_chart
from sbag_core.views.figures.graph import market_chart
from sbag_core.views.figures.mixes import curve_chart, triangle_chart
from sbag_core.views.figures.theme import FONT_SIZE, Chart, scaled

VIEWS = {
    Instance: ("market", "strategy", "replies", "fates", "curve", "triangle"),
    TableGame: ("strategy", "replies", "curve", "triangle"),
    SecurityGame: ("targets", "strategy", "replies"),
}
"""The views of each kind of game. The first is its default."""
ENDINGS = (".html", ".svg", ".png", ".pdf")
_HEIGHT = 400


def chosen_view(game: AnyGame, view: str | None) -> str:
    """Return the view, or the game's default one."""
    views = VIEWS[type(game)]
    if view is not None and view not in views:
        hint = suggest(view, views) or f" Choose from {', '.join(views)}."
        raise SbagError(f"There is no view called {quote(view)} for this game.{hint}")
    return view or views[0]


def check_text_size(text_size: object) -> None:
    size = None if isinstance(text_size, str) else read_number(text_size)
    if size is None or not 6 <= size <= 72:
        raise SbagError(f"The text size must be a number from 6 to 72, not {quote(text_size)}.")


def chart_of(instance: AnyGame, solution: AnySolution | None, view: str, height: int) -> Chart:
    if solution is not None and view == "curve":
        return curve_chart(mixes_around(instance, solution, 2), height)
    if solution is not None and view == "triangle":
        return triangle_chart(mixes_around(instance, solution, 3), height)
    if isinstance(solution, GameSolution):
        draw = {"targets": targets_chart, "strategy": plan_chart, "replies": answers_chart}[view]
        return draw(solution, height)
    assert isinstance(instance, Instance)
    if view == "market" or solution is None:
        return market_chart(instance, solution, bool(solution and solution.exact), height=height)
    if view == "strategy":
        printed = printed_weights(instance, solution)
        return strategy_chart(instance, solution.strategy, height, printed)
    if view == "replies":
        return replies_chart(instance, rank_replies(instance, solution), height)
    return fates_chart(solution, height)


def standing_alone(chart: Chart, text_size: float) -> go.Figure:
    """On white, and checked by Plotly, so that its user can go on changing it."""
    figure = go.Figure(scaled(chart.spec, float(text_size) / FONT_SIZE))
    figure.for_each_yaxis(
        lambda axis: axis.update(ticklabelstandoff=axis.ticklabelstandoff or round(text_size / 3))
    )
    return figure.update_layout(template="plotly_white")


def figure_of(
    instance: AnyGame, solution: AnySolution | None, view: str, text_size: float
) -> go.Figure:
    height = round(_HEIGHT * max(text_size / FONT_SIZE, 1))
    return standing_alone(chart_of(instance, solution, view, height), text_size)


def ending_of(name: str) -> str:
    ending = PurePath(name).suffix.lower()
    if ending not in ENDINGS:
        raise SbagError(f"Cannot write {quote(name)}: end its name in one of {', '.join(ENDINGS)}.")
    return ending


def as_file(figure: go.Figure, ending: str, width: int) -> bytes:
    if ending == ".html":
        page: str = figure.to_html(include_plotlyjs=True, config={"displaylogo": False})
        return page.encode()
    try:
        import kaleido
        from kaleido.errors import ChromeNotFoundError
    except ImportError:
        raise Refusal(
            f"Writing {ending} needs kaleido: run 'pip install kaleido', or install SBAG with its "
            "extra 'images'. Writing .html needs nothing more."
        ) from None
    options = {
        "format": ending[1:],
        "width": width,
        "height": figure.layout.height,
        "scale": 2 if ending == ".png" else 1,
    }
    try:
        # MathJax would be fetched from the web, and no chart uses it.
        content: bytes = kaleido.calc_fig_sync(figure, opts=options, kopts={"mathjax": False})
    except ChromeNotFoundError:
        raise Refusal(
            f"Writing {ending} needs Chrome or Chromium. Install one, or run 'kaleido_get_chrome'."
        ) from None
    except Exception as error:  # kaleido lets through whatever its browser raises
        raise SbagError(f"The browser could not draw the figure: {quote(error)}") from None
    return content
