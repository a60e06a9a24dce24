"""What if, and which solver is better?"""

from pages.parts.experiments import erring, table1, views, what_if
from pages.parts.state import settings
from pages.parts.state.visitor import current_visitor
from pages.parts.widgets import controls, results, sidebar

_VIEWS = {
    "compare": "Compare",
    "what-if": "What if",
    "errs": "If the follower errs",
    "counterexample": "Find a counterexample",
    "table-1": "The paper's Table 1",
}


def show() -> None:
    visitor = current_visitor()
    sidebar.game()
    sidebar.display()
    sidebar.story()
    view = controls.switch("Experiment", settings.VIEW, _VIEWS)
    if view == "table-1":
        table1.show()
    elif view == "counterexample":
        views.search()
    elif results.is_bare(visitor.game):
        return
    elif view == "what-if":
        what_if.show(visitor.game)
    elif view == "compare":
        views.compare(visitor.game)
    else:
        erring.show(visitor.game)
