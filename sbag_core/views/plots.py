"""Explore's charts outside the app: for a notebook, or as a file for a slide."""

from pathlib import PurePath
from typing import TYPE_CHECKING

from sbag_core.model.basics.errors import Refusal, SbagError
from sbag_core.model.basics.numbers import read_number
from sbag_core.model.basics.wording import quote, suggest
from sbag_core.model.game import Game
from sbag_core.model.solution import Solution
from sbag_core.solvers.referees import referee_of
from sbag_core.views.figures.mixes import curve_chart, triangle_chart
from sbag_core.views.figures.theme import FONT_SIZE, Chart, scaled
from sbag_core.views.kinds import view_of
from sbag_core.views.playing import mixes_around

if TYPE_CHECKING:
    import plotly.graph_objects as go

ENDINGS = (".html", ".svg", ".png", ".pdf")
_HEIGHT = 400


def chosen_view(game: Game, view: str | None) -> str:
    """Return the view, or the game's default one."""
    views = view_of(game).plots
    if view is not None and view not in views:
        hint = suggest(view, views) or f" Choose from {', '.join(views)}."
        raise SbagError(f"There is no view called {quote(view)} for this game.{hint}")
    return view or views[0]


def check_text_size(text_size: object) -> None:
    size = None if isinstance(text_size, str) else read_number(text_size)
    if size is None or not 6 <= size <= 72:
        raise SbagError(f"The text size must be a number from 6 to 72, not {quote(text_size)}.")


def chart_of(solution: Solution, name: str, height: int) -> Chart:
    """Return one of the game's `plots`."""
    view, referee = view_of(solution.game), referee_of(solution.game)
    if name == "curve":
        return curve_chart(mixes_around(solution, 2), height)
    if name == "triangle":
        return triangle_chart(mixes_around(solution, 3), height)
    if name == "strategy":
        return view.strategy_chart(solution, referee.printed(solution), height)
    if name == "replies":
        return view.replies_chart(referee.rank(solution), height)
    return view.own_chart(name, solution, height)


def standing_alone(chart: Chart, text_size: float) -> "go.Figure":
    """Return the chart on white, and checked by Plotly, so that its user can go on changing it."""
    import plotly.graph_objects as go

    figure = go.Figure(scaled(chart.spec, float(text_size) / FONT_SIZE))
    figure.for_each_yaxis(
        lambda axis: axis.update(ticklabelstandoff=axis.ticklabelstandoff or round(text_size / 3))
    )
    return figure.update_layout(template="plotly_white")


def height_for(text_size: float) -> int:
    return round(_HEIGHT * max(text_size / FONT_SIZE, 1))


def ending_of(name: str) -> str:
    ending = PurePath(name).suffix.lower()
    if ending not in ENDINGS:
        raise SbagError(f"Cannot write {quote(name)}: end its name in one of {', '.join(ENDINGS)}.")
    return ending


def as_file(figure: "go.Figure", ending: str, width: int) -> bytes:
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
