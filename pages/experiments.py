"""Which solver is better, and when?"""

from pages.parts.experiments import erring, table1, views
from pages.parts.state import settings
from pages.parts.state.visitor import current_visitor
from pages.parts.widgets import controls, results, sidebar

_VIEWS = {
    "compare": "Compare",
    "what-if": "What if",
    "mixing": "What mixing gains",
    "errs": "If the follower errs",
    "table-1": "The paper's Table 1",
}
_ON_THE_MARKET = {
    "compare": views.compare,
    "what-if": views.what_if,
    "mixing": views.mixing,
    "errs": erring.show,
}


def show() -> None:
    visitor = current_visitor()
    sidebar.market()
    sidebar.display()
    view = controls.switch("Experiment", settings.VIEW, _VIEWS)
    if view == "table-1":
        table1.show()
    elif not results.needs_market(visitor.market):
        _ON_THE_MARKET[view](visitor.market)
