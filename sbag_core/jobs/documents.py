"""Tasks that write a file to take away. They are apart from `tasks`, which loads faster."""

from sbag_core.model.constraint import MediaSet
from sbag_core.model.instance import Instance
from sbag_core.model.progress import Watch
from sbag_core.model.strategy import ExactMix
from sbag_core.solvers.rational.solutions import evaluate_mix
from sbag_core.teaching.lessons.course import course_html
from sbag_core.views.documents.report import make_report


def report(
    watch: Watch,
    market: Instance,
    mix: ExactMix,
    forced: MediaSet | None,
    fractions: bool,
    form: str,
) -> str:
    return make_report(market, evaluate_mix(market, mix, forced, True), fractions).render(form)


def course(watch: Watch, fractions: bool, *markets: Instance) -> str:
    return course_html(markets, fractions)
