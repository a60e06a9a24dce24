"""Lessons as data for web/player.js, which shows them in the app and in the course file alike."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from sbag_core.teaching.lessons.step import Activity, Goal, LessonStep
from sbag_core.teaching.lessons.terms import TERMS
from sbag_core.views.board import assets
from sbag_core.views.board.scene import Scene, ratio
from sbag_core.views.documents.blocks import Block, Formula, Sum
from sbag_core.views.documents.to_html import STYLE as SUMS_STYLE
from sbag_core.views.documents.to_html import html_text, to_html

WEB = Path(__file__).parent / "web"
STYLE = f"{assets.STYLE}\n{SUMS_STYLE}\n{(WEB / 'player.css').read_text(encoding='utf-8')}"
DEFINED = re.compile(r"\*([A-Za-z{} ]+)\*")


def lesson_data(key: str, heading: str, title: str, steps: Sequence[LessonStep]) -> dict[str, Any]:
    boards: dict[str, Any] = {}

    def scene_data(scene: Scene | None) -> dict[str, Any] | None:
        if scene is None:
            return None
        boards[scene.board.data["key"]] = scene.board.data
        return scene.to_dict()

    def task_data(step: LessonStep) -> dict[str, Any]:
        task = step.task
        if isinstance(task, Activity):
            return {"kind": task.kind, "solution": scene_data(task.solution)}
        if isinstance(task, Goal):
            hints = [task.hint(reply) for reply in step.scene.board.replies[0]]
            different = list(dict.fromkeys(hints))
            return {
                "kind": "goal",
                "value": ratio(task.value),
                "mustBeat": task.must_beat,
                "player": task.player,
                "hints": different,
                "hintOf": list(map(different.index, hints)),
                "solution": scene_data(task.solution),
            }
        options = [
            {
                "label": option.label,
                "isRight": option.is_right,
                "feedback": option.feedback,
                "scene": scene_data(option.scene),
            }
            for option in task
        ]
        return {"kind": "choice", "options": options}

    listed = [
        {
            "title": step.title,
            "text": _html([step.text]),
            "question": step.question,
            "scene": scene_data(step.scene),
            "task": task_data(step),
            "moral": _html(step.moral),
            "after": scene_data(step.after),
            "footnote": step.footnote,
            "words": _words(step),
        }
        for step in steps
    ]
    return {"key": key, "heading": heading, "title": title, "steps": listed, "boards": boards}


def _html(blocks: Sequence[Block]) -> str:
    return DEFINED.sub(r"<dfn>\1</dfn>", to_html(blocks))


def said_before_answering(step: LessonStep) -> list[str]:
    """In the order in which it is read."""
    words = [step.text, step.question, *(mark.label for mark in step.scene.marks)]
    if isinstance(step.task, Goal):
        words += map(step.task.hint, step.scene.board.replies[0])
    elif not isinstance(step.task, Activity):
        words += (f"{option.label} {option.feedback}" for option in step.task)
    return words


def said_after_answering(step: LessonStep) -> list[str]:
    return [block.about if isinstance(block, Sum | Formula) else str(block) for block in step.moral]


def _words(step: LessonStep) -> str:
    """The terms that the step uses, for a learner who starts here or has forgotten one."""
    text = " ".join([*said_before_answering(step), *said_after_answering(step)])
    if "replies" in step.scene.shown:
        text += " leader follower value reply"
    if "market" in step.scene.shown:
        text += " medium customer set {}"
    return "".join(
        f"<dt>{html_text(name)}</dt><dd>{html_text(term.meaning)}</dd>"
        for name, term in TERMS.items()
        if term.is_in(text)
    )
