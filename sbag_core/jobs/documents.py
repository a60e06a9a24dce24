"""Tasks that write a file to take away. They are apart from `tasks`, which loads faster."""

from sbag_core.model.instance import Instance
from sbag_core.model.progress import Watch
from sbag_core.model.solution import Solution
from sbag_core.teaching.lessons.course import course_html
from sbag_core.views.reports.report import make_report


def report(
    watch: Watch, market: Instance, played: Solution, optimum: Solution, fractions: bool, form: str
) -> str:
    return make_report(market, played, fractions, optimum=optimum).render(form)


def course(watch: Watch, fractions: bool, *markets: Instance) -> str:
    return course_html(markets, fractions)
