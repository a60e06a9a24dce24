"""Tasks that write a file to take away. They are apart from `tasks`, which loads faster."""

from sbag_core.model.game_solution import AnySolution
from sbag_core.model.games import AnyGame
from sbag_core.model.instance import Instance
from sbag_core.model.progress import Watch
from sbag_core.teaching.lessons.course import course_html
from sbag_core.views.reports.report import make_report


def report(
    watch: Watch,
    game: AnyGame,
    played: AnySolution,
    optimum: AnySolution,
    fractions: bool,
    form: str,
) -> str:
    return make_report(game, played, fractions, optimum=optimum).render(form)


def course(watch: Watch, fractions: bool, *markets: Instance) -> str:
    return course_html(markets, fractions)
