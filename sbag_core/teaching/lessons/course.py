"""The lessons and levels as one HTML file, which needs no Python, server or network."""

import html
import json
from collections.abc import Sequence
from string import Template
from typing import Any

from sbag_core.model.basics.errors import Refusal
from sbag_core.model.basics.wording import brief, isolated, joined, quote
from sbag_core.model.game import Game
from sbag_core.solvers.runner import solve, solvers_of
from sbag_core.teaching.lessons.catalogue import LESSONS, LEVELS, playable
from sbag_core.teaching.lessons.player import PLAYER_STYLE, WEB, lesson_data
from sbag_core.teaching.lessons.step import Activity, Lesson, LessonStep
from sbag_core.views.board.assets import inline_modules
from sbag_core.views.board.scene import Scene
from sbag_core.views.documents.to_html import html_text, to_html
from sbag_core.views.kinds import view_of
from sbag_core.views.playing import (
    SECONDS_A_SOLVE,
    invitation,
    ready,
)

MOST_BYTES = 2_000_000


def course_html(
    games: Sequence[Game] = (),
    fractions: bool = False,
    lessons: Sequence[Lesson] = (),
    title: str = "",
) -> str:
    """Return the file. Each game gets a board for free play, and any `lessons` replace ours."""
    if lessons:
        parts = [{"title": "Lessons", "items": _own_lessons(lessons)}]
    else:
        parts = [
            {"title": "Lessons", "items": [playable(key, fractions) for key in LESSONS]},
            {"title": "Levels", "items": [playable(key, fractions) for key in LEVELS]},
        ]
    if games:
        own = [_free_play(game, number, fractions) for number, game in enumerate(games, 1)]
        parts.append({"title": "Games to play on", "items": own})
    # Without a "<", no name can end the element that holds the data.
    data = json.dumps({"parts": parts}, separators=(",", ":"))
    usual = joined([own.title for own in lessons]) or "A short course on Stackelberg games"
    page = Template(_read("course.html")).substitute(
        title=html.escape(title.strip() or usual),
        style=PLAYER_STYLE + _read("course.css"),
        data=data.replace("<", "\\u003c"),
        scripts=inline_modules(WEB / "course.js"),
    )
    if (size := len(page.encode())) > MOST_BYTES:
        raise Refusal(
            f"This course would take {size / 1e6:.1f} MB, and the limit is "
            f"{MOST_BYTES / 1e6:g} MB. Add fewer games or pictures, or lower a budget."
        )
    return page


def _read(name: str) -> str:
    return (WEB / name).read_text(encoding="utf-8")


def _own_lessons(lessons: Sequence[Lesson]) -> list[dict[str, Any]]:
    titles = [lesson.title for lesson in lessons]
    if repeated := next((title for title in titles if titles.count(title) > 1), None):
        raise Refusal(f"Two lessons are called {quote(repeated)}. Give each a title of its own.")
    return [lesson_data(f"Lesson {number}", lesson) for number, lesson in enumerate(lessons, 1)]


def _free_play(game: Game, number: int, fractions: bool) -> dict[str, Any]:
    title = isolated(brief(game.name, 60)) or f"Game {number}"
    try:
        step = _free_step(game, title, fractions)
    except Refusal as error:
        raise Refusal(f"The game {quote(game.name or number)}: {error}") from None
    return lesson_data(f"Game {number}", Lesson(title, [step], f"market-{number}"))


def _free_step(game: Game, title: str, fractions: bool) -> LessonStep:
    view, (marks, pure, best) = view_of(game), ready(game)
    start = view.with_a_handle(pure)
    # The file cannot ask for another set, so a large market offers only these and the baselines'.
    baselines = [name for name, solver in solvers_of(game).items() if solver.baseline]
    others = (solve(game, name, time_limit=SECONDS_A_SOLVE).mix for name in baselines[1:])
    board = view.board(fractions, sorted({*start, *best}.union(*others)))
    scene = Scene(board, start, (*board.panels, *view.free_panels), "mix", marks=marks[:1])
    solved = scene._replace(mix=view.with_a_handle(best), marks=marks, star=best)
    text, question = invitation(game)
    task = Activity("freely", solved)
    footnote = html_text(game.description)
    return LessonStep(title, game, to_html([text]), question, scene, task, footnote=footnote)
