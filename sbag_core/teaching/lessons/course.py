"""The lessons and levels as one HTML file, which needs no Python, server or network."""

import json
from collections.abc import Sequence
from string import Template
from typing import Any

from sbag_core.analysis.printing import printed_weights
from sbag_core.model.errors import Refusal
from sbag_core.model.instance import Instance
from sbag_core.model.notation import read_strategy
from sbag_core.model.wording import brief, isolated, quote
from sbag_core.solvers.runner import solve
from sbag_core.teaching.lessons.catalogue import LESSONS, LEVELS, playable
from sbag_core.teaching.lessons.player import STYLE, WEB, lesson_data
from sbag_core.teaching.lessons.step import Activity, LessonStep
from sbag_core.views.board.assets import inline_modules
from sbag_core.views.board.opening import (
    exact_mix,
    optimum_mark,
    pure_mark,
    pure_start,
    with_a_handle,
)
from sbag_core.views.board.scene import USUAL, Scene
from sbag_core.views.board.tables import MOST_SETS, market_board

MOST_BYTES = 2_000_000
SECONDS_A_SOLVE = 20.0


def course_html(markets: Sequence[Instance] = (), fractions: bool = False) -> str:
    """Each of `markets` gets a board for free play."""
    parts = [
        {"title": "Lessons", "items": [playable(key, fractions) for key in LESSONS]},
        {"title": "Levels", "items": [playable(key, fractions) for key in LEVELS]},
    ]
    if markets:
        own = [_free_play(market, number, fractions) for number, market in enumerate(markets, 1)]
        parts.append({"title": "Markets to play on", "items": own})
    # Without a "<", no name can end the element that holds the data.
    data = json.dumps({"parts": parts}, separators=(",", ":"))
    page = Template(_read("course.html")).substitute(
        style=STYLE + _read("course.css"),
        data=data.replace("<", "\\u003c"),
        scripts=inline_modules(WEB / "course.js"),
    )
    if (size := len(page.encode())) > MOST_BYTES:
        raise Refusal(
            f"With these markets the course would take {size / 1e6:.1f} MB, and the limit is "
            f"{MOST_BYTES / 1e6:g} MB. Add fewer markets, or lower the follower's budget."
        )
    return page


def _read(name: str) -> str:
    return (WEB / name).read_text(encoding="utf-8")


def _free_play(market: Instance, number: int, fractions: bool) -> dict[str, Any]:
    title = isolated(brief(market.name, 60)) or f"Market {number}"
    try:
        step = _free_step(market, title, fractions)
    except Refusal as error:
        raise Refusal(f"The market {quote(market.name or number)}: {error}") from None
    return lesson_data(f"market-{number}", f"Market {number}", title, [step])


def _free_step(market: Instance, title: str, fractions: bool) -> LessonStep:
    if not market.media or not market.customers:
        raise Refusal("It needs at least one medium and one customer.")
    # Refuses too many replies before the solves, which would take long.
    market_board(market, fractions)
    pure = pure_start(market)
    optimum, greedy = (
        solve(market, solver, fractions=True, time_limit=SECONDS_A_SOLVE)
        for solver in ("exact", "greedy")
    )
    start = with_a_handle(market, read_strategy(market, pure.strategy))
    best = exact_mix(market, optimum, printed_weights(market, optimum))
    if len(best) > MOST_SETS:
        raise Refusal(f"Its optimum mixes {len(best)} sets, and the board holds {MOST_SETS}.")
    # The file cannot ask for another set, so a large market offers only these.
    held = sorted({*start, *best, *read_strategy(market, greedy.strategy)})
    board = market_board(market, fractions, held)
    scene = Scene(board, start, (*USUAL, "campaigns"), "mix", marks=(pure_mark(pure),))
    solved = scene._replace(mix=best, marks=(*scene.marks, optimum_mark(optimum)), star=best)
    return LessonStep(
        title,
        "You are the leader. Drag the blue handle to change the odds of what you buy, and add "
        "sets to the mix. The follower sees the odds and answers.",
        "Does any mix keep more customers than the best pure strategy?",
        scene,
        Activity("freely", solved),
        [],
        footnote=isolated(market.description),
    )
