"""The lesson file, which docs/lessons.md describes. It is TOML, and holds no code."""

import hashlib
import os
import tomllib
from collections.abc import Callable
from decimal import Decimal
from functools import cache, partial
from pathlib import Path
from typing import Any

from sbag_core.files import limits
from sbag_core.files.native.json_format import check_version
from sbag_core.files.storage.disk import read_bytes
from sbag_core.model.basics.errors import Refusal, SbagError
from sbag_core.model.basics.progress import Cancel
from sbag_core.model.basics.wording import joined, quote
from sbag_core.teaching.lessons.fields import Fields, at, one_of
from sbag_core.teaching.lessons.lesson_game import LessonGame
from sbag_core.teaching.lessons.placeholders import Placeholders
from sbag_core.teaching.lessons.scenes import BOARD_KEYS, read_scene
from sbag_core.teaching.lessons.sources import Files, game_from, game_in
from sbag_core.teaching.lessons.step import Goal, Lesson, LessonStep
from sbag_core.teaching.lessons.tasks import ON_THE_BOARD, TASK_KEYS, read_task
from sbag_core.views.board.scene import EVERYTHING, Scene

FORMAT = "sbag-lesson"
MOST_BYTES = 500_000
MOST_STEPS = 30
_STEP_KEYS = ("title", "game", "text", "question", "moral", "footnote", "after", *BOARD_KEYS)
_PROSE = ("game", "title", "text", "hint", "hints", "moral", "footnote")
"""A step asks the same whatever these keys say. Its game counts by its fingerprint."""


def load_lesson(path: Path, fractions: bool = False) -> Lesson:
    """Return the lesson in a file on disk. Its games may be in files beside it."""

    def beside(name: str) -> bytes | None:
        # Not Path.is_file, which raises on a name that is too long.
        if not os.path.isfile(path.parent / name):  # noqa: PTH113
            return None
        if not (path.parent / name).resolve().is_relative_to(path.parent.resolve()):
            raise SbagError(
                f"{quote(name)} is a link out of the lesson's folder. Copy the file in."
            )
        return read_bytes(path.parent / name)

    data = read_bytes(path)
    with at(str(path)):
        return read_lesson(data, beside, fractions)


def read_lesson(
    data: bytes, files: Files, fractions: bool = False, cancel: Cancel | None = None
) -> Lesson:
    """Return the lesson with all its numbers worked out. Raises on the first fault."""
    document = _parse(data)
    if "format" in document:
        check_version(document)
    top = Fields(document, ("format", "version", "title", "game", "games", "step"))
    top.needed("format", lambda word: one_of(word, [FORMAT]))
    top.needed("version", str)
    title = top.needed("title", _title)
    held = dict(top.pairs("games", lambda name, text: (name, game_in(text.encode(), name))))

    @cache
    def game_of(source: str) -> LessonGame:
        return LessonGame(held.get(source) or game_from(source, files), fractions, cancel)

    usual_game, tables = top.one("game", game_of), document.get("step")
    if not isinstance(tables, list) or not 1 <= len(tables) <= MOST_STEPS:
        raise SbagError(f"A lesson has 1 to {MOST_STEPS} steps, each under a line [[step]].")
    steps = []
    for number, table in enumerate(tables, 1):
        if cancel and cancel():
            raise Refusal("Reading the lesson was stopped.")
        name = f" ({quote(table['title'])})" if isinstance(table, dict) and "title" in table else ""
        with at(f"Step {number}{name}"):
            steps.append(_step(table, usual_game, game_of, files))
    asked = [
        (step.game.fingerprint, sorted((k, str(v)) for k, v in table.items() if k not in _PROSE))
        for step, table in zip(steps, tables, strict=True)
    ]
    return Lesson(title, steps, f"own-{_digest(title)}-{_digest(repr(asked))}")


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:8]


def _parse(data: bytes) -> dict[str, Any]:
    limits.check(len(data), MOST_BYTES, "bytes")
    try:
        return tomllib.loads(data.decode("utf-8-sig"), parse_float=Decimal)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise SbagError(f"Line {line} is not UTF-8. Save it as plain text in UTF-8.") from None
    except (ValueError, ArithmeticError, RecursionError) as error:
        raise SbagError(f"This is not valid TOML: {error}.") from None


def _title(text: str) -> str:
    if not 1 <= len(text.strip()) <= 100:
        raise SbagError("A title has 1 to 100 letters.")
    return text.strip()


def _step(
    table: object, usual_game: LessonGame | None, game_of: Callable[[str], LessonGame], files: Files
) -> LessonStep:
    kinds = [key for key in TASK_KEYS if isinstance(table, dict) and key in table]
    if len(kinds) > 1:
        raise SbagError(f"A step has one task, and this has {joined(list(map(quote, kinds)))}.")
    kind = kinds[0] if kinds else ""
    fields = Fields(table, (*_STEP_KEYS, *TASK_KEYS, *TASK_KEYS.get(kind, ())))
    title = fields.needed("title", _title)
    game = fields.needed("game", game_of) if "game" in fields or not usual_game else usual_game
    is_question = kind in ("choose", "number")
    hidden = EVERYTHING if is_question or kind in ON_THE_BOARD else ()
    scene = read_scene(fields, game, hidden, only_game=is_question)
    with at("after"):
        after = _after(fields, game, kind)
    words = Placeholders(game, scene)
    task = read_task(kind, fields, words, after)
    if isinstance(task, Goal):
        words, after = words._replace(goal=task.value), task.solution
    question = partial(fields.needed if kind else fields.one, "question")
    markdown = partial(words.html, files=files)
    return LessonStep(
        title,
        game.game,
        fields.one("text", markdown) or "",
        question(words.html) or "",
        scene,
        task,
        fields.one("moral", markdown) or "",
        after if hidden else None,
        fields.one("footnote", words.html) or "",
    )


def _after(fields: Fields, game: LessonGame, kind: str) -> Scene:
    """The board once the task is done: as at the start, but with nothing hidden, unless changed."""
    if "after" in fields and kind in ("", "activity"):
        raise SbagError("Only a step with a goal or a question changes its board.")
    keys = ("show", "hide", "marks") if kind in ON_THE_BOARD else BOARD_KEYS
    changes = Fields(fields.table.get("after", {}), keys).table
    kept = {key: fields.table[key] for key in BOARD_KEYS if key in fields and key != "hide"}
    after = kept | dict(changes)
    scene = read_scene(Fields(after, BOARD_KEYS), game, (), only_game=False)
    if kind in ("choose", "number") and "show" not in after:
        # The curve answers more than was asked, and a later step may ask for its peak.
        return scene._replace(panels=tuple(p for p in scene.shown if p not in ("odds", "lines")))
    return scene
