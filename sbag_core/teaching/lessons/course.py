"""The lessons and levels as one HTML file, which needs no Python, server or network."""

import json
from collections.abc import Sequence
from string import Template
from typing import Any

from sbag_core.model.basics.errors import Refusal
from sbag_core.model.basics.wording import brief, isolated, quote
from sbag_core.model.games.kinds import AnyGame, SecurityGame, TableGame
from sbag_core.model.market.instance import Instance
from sbag_core.solvers.runner import solve
from sbag_core.teaching.lessons.catalogue import LESSONS, LEVELS, playable
from sbag_core.teaching.lessons.lesson_game import SECONDS_A_SOLVE
from sbag_core.teaching.lessons.player import PLAYER_STYLE, WEB, lesson_data, own_key
from sbag_core.teaching.lessons.step import Activity, Lesson, LessonStep
from sbag_core.views.board.assets import inline_modules
from sbag_core.views.board.games import board_of
from sbag_core.views.board.opening import (
    invitation,
    optimum_mark,
    pure_mark,
    pure_start,
    solution_mix,
    with_a_handle,
)
from sbag_core.views.board.scene import Scene
from sbag_core.views.board.tables import MOST_SETS
from sbag_core.views.documents.to_html import to_html

MOST_BYTES = 2_000_000


def course_html(
    markets: Sequence[AnyGame] = (), fractions: bool = False, lessons: Sequence[Lesson] = ()
) -> str:
    """Each of `markets` gets a board for free play. Any `lessons` take the place of ours."""
    if lessons:
        parts = [{"title": "Lessons", "items": _own_lessons(lessons)}]
    else:
        parts = [
            {"title": "Lessons", "items": [playable(key, fractions) for key in LESSONS]},
            {"title": "Levels", "items": [playable(key, fractions) for key in LEVELS]},
        ]
    if markets:
        own = [_free_play(market, number, fractions) for number, market in enumerate(markets, 1)]
        parts.append({"title": "Games to play on", "items": own})
    # Without a "<", no name can end the element that holds the data.
    data = json.dumps({"parts": parts}, separators=(",", ":"))
    page = Template(_read("course.html")).substitute(
        style=PLAYER_STYLE + _read("course.css"),
        data=data.replace("<", "\\u003c"),
        scripts=inline_modules(WEB / "course.js"),
    )
    if (size := len(page.encode())) > MOST_BYTES:
        raise Refusal(
            f"With these games the course would take {size / 1e6:.1f} MB, and the limit is "
            f"{MOST_BYTES / 1e6:g} MB. Add fewer games, or lower the follower's budget."
        )
    return page


def _read(name: str) -> str:
    return (WEB / name).read_text(encoding="utf-8")


def _own_lessons(lessons: Sequence[Lesson]) -> list[dict[str, Any]]:
    titles = [lesson.title for lesson in lessons]
    if repeated := next((title for title in titles if titles.count(title) > 1), None):
        raise Refusal(f"Two lessons are called {quote(repeated)}. Give each a title of its own.")
    return [
        lesson_data(own_key(lesson), f"Lesson {number}", lesson)
        for number, lesson in enumerate(lessons, 1)
    ]


def _free_play(game: AnyGame, number: int, fractions: bool) -> dict[str, Any]:
    title = isolated(brief(game.name, 60)) or f"Game {number}"
    try:
        step = _free_step(game, title, fractions)
    except Refusal as error:
        raise Refusal(f"The game {quote(game.name or number)}: {error}") from None
    return lesson_data(f"market-{number}", f"Game {number}", Lesson(title, [step]))


def _free_step(game: AnyGame, title: str, fractions: bool) -> LessonStep:
    if isinstance(game, Instance) and not (game.media and game.customers):
        raise Refusal("It needs at least one medium and one customer.")
    # Refuses a game that is too large before the solves, which would take long.
    board = board_of(game, fractions)
    pure, optimum = pure_start(game), solve(game, fractions=True, time_limit=SECONDS_A_SOLVE)
    start, best = with_a_handle(game, solution_mix(game, pure)), solution_mix(game, optimum)
    if len(best) > MOST_SETS and not isinstance(game, SecurityGame):
        raise Refusal(f"Its optimum mixes {len(best)} sets, and the board holds {MOST_SETS}.")
    panels = board.panels
    if isinstance(game, Instance):
        # The file cannot ask for another set, so a large market offers only these.
        greedy = solution_mix(game, solve(game, "greedy", time_limit=SECONDS_A_SOLVE))
        board, panels = (
            board_of(game, fractions, sorted({*start, *best, *greedy})),
            (*panels, "campaigns"),
        )
    scene = Scene(board, start, panels, "mix", marks=(pure_mark(pure),))
    solved = scene._replace(
        mix=with_a_handle(game, best) if isinstance(game, TableGame) else best,
        marks=(*scene.marks, optimum_mark(optimum)),
        star=best,
    )
    text, question = invitation(game)
    task = Activity("freely", solved)
    footnote = isolated(game.description)
    return LessonStep(title, game, to_html([text]), question, scene, task, footnote=footnote)
