"""What a market, a solution or a study looks like as the last line of a cell."""

from collections.abc import Sequence

from sbag_core.analysis.experiments.study import Study, paper_for
from sbag_core.analysis.printing import Printed, printed_weights
from sbag_core.files.link import count_items
from sbag_core.model.basics.numbers import show
from sbag_core.model.basics.wording import brief, counted
from sbag_core.model.game_solution import AnySolution, GameSolution
from sbag_core.model.games.kinds import AnyGame, OwnGame, describe_game
from sbag_core.model.market.instance import Instance, describe
from sbag_core.model.solution import Solution
from sbag_core.views.documents.blocks import Block, Table
from sbag_core.views.documents.page import Page
from sbag_core.views.explain.firmness import how_firm
from sbag_core.views.explain.games import game_tables
from sbag_core.views.explain.number_style import NumberStyle
from sbag_core.views.explain.sentences import listing, standing
from sbag_core.views.reports.game_report import answer_words, plan_blocks
from sbag_core.views.reports.pictures import market_picture
from sbag_core.views.study import caption, study_table

_MOST_SETS = 8
_MOST_PAYOFFS = 400


def _display(parts: Sequence[Block]) -> str:
    return Page("", [part for part in parts if part != ""])._repr_html_()


def _market_html(instance: Instance) -> str:
    words = (
        f"{brief(instance.name, 90) or 'A market'}: {describe(instance)}. The leader's budget is "
        f"{instance.leader_budget}, and the follower's {instance.follower_budget}."
    )
    return _display([words, market_picture(instance)])


def _solution_html(solution: Solution) -> str:
    words = (
        f"The leader's value is {show(solution.leader_value)}. The follower answers with "
        f"{listing(solution.response)}, and gets {show(solution.follower_value)}."
    )
    market, printed = solution.source, Printed(dict(solution.strategy), "decimal")
    if solution.solver != "evaluate":
        words += f" Found by {solution.solver}. {standing(solution)}."
    if isinstance(market, Instance):
        printed = printed_weights(market, solution)
    rows = [[weight, listing(names, 12)] for names, weight in printed.short.items()]
    if len(rows) > _MOST_SETS:
        rows[_MOST_SETS:] = [["", counted(len(rows) - _MOST_SETS, "more set")]]
    parts: list[Block] = [words, Table(["Probability", "The leader buys"], rows), printed.note]
    parts.append(" ".join([how_firm(solution), *solution.notes]).strip())
    if isinstance(market, Instance):
        parts.append(market_picture(market, solution, solution.exact))
    return _display(parts)


def _study_html(study: Study) -> str:
    paper = paper_for(study.graph)
    return _display(
        [
            f"Table 1 on {brief(study.graph, 90) or 'a graph'}",
            study_table(study, paper),
            caption(study, paper),
        ]
    )


def _game_html(game: OwnGame) -> str:
    words = f"{brief(game.name, 90) or 'A game'}: {describe_game(game)}."
    is_small = count_items(game) <= _MOST_PAYOFFS
    return _display([words, *(game_tables(game, NumberStyle(True)) if is_small else [])])


def display_html(thing: AnyGame | AnySolution | Study) -> str:
    if isinstance(thing, OwnGame):
        return _game_html(thing)
    if isinstance(thing, GameSolution):
        return _display([answer_words(thing), *plan_blocks(thing), how_firm(thing), *thing.notes])
    if isinstance(thing, Instance):
        return _market_html(thing)
    return _solution_html(thing) if isinstance(thing, Solution) else _study_html(thing)
