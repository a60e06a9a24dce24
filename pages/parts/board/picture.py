"""The game with a solution played out on it: a chart, the board at rest, or a table."""

from pages.parts.board.mount import mount
from pages.parts.widgets import charts, controls, results, say
from sbag_core.model import Solution
from sbag_core.views import Chart, Scene, view_of


def show(solution: Solution, height: int, title: str = "", can_pick: bool = False) -> bool:
    """Returns whether it leaves room beneath it, as a small table does."""
    game, view = solution.game, view_of(solution.game)
    customer = results.selected_customer(game) if can_pick else None
    drawn = view.picture(solution, height, controls.chosen_type(game), customer)
    if isinstance(drawn, Chart):
        on_click = results.select_customer if can_pick and view.customers else None
        charts.show(drawn, "graph", title or view.picture_title, on_click=on_click)
    elif isinstance(drawn, Scene):
        data = {"about": game.fingerprint, "board": drawn.board.data, "scene": drawn.to_dict()}
        mount("board", data | {"canPick": False}, lambda message: None)
    else:
        say.heading(title or view.picture_title)
        say.blocks(drawn)
    return isinstance(drawn, Scene)
