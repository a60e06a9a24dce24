"""What a game, a solution or a study looks like as the last line of a cell."""

from collections.abc import Sequence

from sbag_core.analysis.experiments.study import Study, paper_for
from sbag_core.model.basics.wording import brief
from sbag_core.model.game import Game
from sbag_core.model.notation import Printed
from sbag_core.model.solution import Solution
from sbag_core.solvers.referees import referee_of
from sbag_core.views.documents.blocks import Block
from sbag_core.views.documents.page import Page
from sbag_core.views.explain.firmness import how_firm
from sbag_core.views.kinds import view_of
from sbag_core.views.reports.report import answer_words, plan_blocks
from sbag_core.views.study import caption, study_table

_MOST_SETS = 8


def _display(parts: Sequence[Block]) -> str:
    return Page("", [part for part in parts if part != ""])._repr_html_()


def game_html(game: Game) -> str:
    view = view_of(game)
    words = f"{brief(game.name, 90) or 'A game'}: {view.heading()}."
    return _display([words, *view.still(None, fractions=False)])


def solution_html(solution: Solution) -> str:
    # One from a result file has no game, and so no picture.
    printed, picture = Printed(solution.typed, "decimal"), list[Block]()
    plans = {"Strategy": Printed(solution.strategy, "decimal")}
    if solution.mix:
        view, printed = view_of(solution.game), referee_of(solution.game).printed(solution)
        plans, picture = view.plans(solution, printed), view.still(solution, solution.exact)
    words = " ".join([how_firm(solution), *solution.notes]).strip()
    tables = plan_blocks(plans, _MOST_SETS)
    return _display([answer_words(solution), *tables, printed.note, words, *picture])


def study_html(study: Study) -> str:
    paper = paper_for(study.graph)
    return _display(
        [
            f"Table 1 on {brief(study.graph, 90) or 'a graph'}",
            study_table(study, paper),
            caption(study, paper),
        ]
    )
