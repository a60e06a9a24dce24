"""Tasks that write a document or read a lesson. They are apart from `tasks`, which loads faster."""

import json
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from sbag_core.files.native import link
from sbag_core.model.basics.errors import Refusal
from sbag_core.model.basics.progress import Watch
from sbag_core.model.game import Game
from sbag_core.model.solution import Solution
from sbag_core.teaching.lessons.course import MOST_BYTES, course_html
from sbag_core.teaching.lessons.fields import at
from sbag_core.teaching.lessons.lesson_file import read_lesson
from sbag_core.teaching.lessons.outline import outline
from sbag_core.teaching.lessons.player import lesson_data
from sbag_core.teaching.lessons.step import LessonStep
from sbag_core.views.reports.report import make_report


def report(played: Solution, optimum: Solution, fractions: bool, form: str) -> str:
    return make_report(played, fractions, optimum=optimum).render(form)


class OpenedLesson(NamedTuple):
    data: dict[str, Any]
    """For the player."""
    links: list[str | None]
    """For each step, the address that opens its game in Explore."""
    outline: Sequence[str] = ()


def explore_links(steps: Sequence[LessonStep], fractions: bool) -> list[str | None]:
    words = (link.encode(step.game, {"fractions": fractions}) for step in steps)
    return [word and f"./?s={word}" for word in words]


def lesson(watch: Watch, name: str, files: Mapping[str, bytes], fractions: bool) -> OpenedLesson:
    """Return the uploaded lesson `name`. It may name no file but those in `files`."""
    with at(name):
        read = read_lesson(files[name], files.get, fractions, watch.cancel)
    data = lesson_data("Lesson", read)
    if len(json.dumps(data)) > MOST_BYTES:
        raise Refusal(f"{name}: Its boards take over {MOST_BYTES / 1e6:g} MB. Use smaller games.")
    return OpenedLesson(data, explore_links(read.steps, fractions), outline(read))


def course(
    watch: Watch,
    games: list[Game],
    name: str | None,
    files: Mapping[str, bytes],
    fractions: bool,
    title: str,
) -> str:
    """Return the course file, with the uploaded lesson `name`, or else with ours."""
    lessons = [read_lesson(files[name], files.get, fractions, watch.cancel)] if name else []
    return course_html(games, fractions, lessons, title)
