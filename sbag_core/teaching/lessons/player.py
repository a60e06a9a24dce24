"""Lessons as data for web/player.js, which shows them in the app and in the course file alike."""

import html
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

from sbag_core.teaching.lessons.step import (
    Activity,
    Goal,
    Lesson,
    LessonStep,
    NumberQuestion,
    Switch,
)
from sbag_core.teaching.lessons.terms import OF_MARKETS, TERMS
from sbag_core.views.board import assets
from sbag_core.views.board.scene import Scene, ratio
from sbag_core.views.documents.to_html import STYLE as SUMS_STYLE
from sbag_core.views.documents.to_html import html_text
from sbag_core.views.kinds import view_of

WEB = Path(__file__).parent / "web"
PLAYER_STYLE = f"{assets.STYLE}\n{SUMS_STYLE}\n{(WEB / 'player.css').read_text(encoding='utf-8')}"


def lesson_data(heading: str, lesson: Lesson) -> dict[str, Any]:
    boards: dict[str, Any] = {}

    def scene_data(scene: Scene | None) -> dict[str, Any] | None:
        if scene is None:
            return None
        boards[scene.board.data["key"]] = scene.board.data
        return scene.to_dict()

    listed = [
        {
            "title": step.title,
            "text": step.text,
            "question": step.question,
            "scene": scene_data(step.scene),
            "task": _task_data(step, scene_data),
            "moral": step.moral,
            "after": scene_data(step.after),
            "footnote": step.footnote,
            "words": _words(step),
        }
        for step in lesson.steps
    ]
    return {
        "key": lesson.key,
        "heading": heading,
        "title": lesson.title,
        "steps": listed,
        "boards": boards,
    }


def _task_data(step: LessonStep, scene_data: Callable[[Scene | None], object]) -> dict[str, Any]:
    task, profile_of = step.task, step.scene.board.profile_of
    if isinstance(task, Activity):
        return {"kind": task.kind, "solution": scene_data(task.solution)}
    if isinstance(task, NumberQuestion):
        return {
            "kind": "number",
            "value": ratio(task.value),
            "written": task.written,
            "hint": task.hint,
            "slips": [{"value": ratio(slip), "hint": hint} for slip, hint in task.slips.items()],
        }
    if isinstance(task, list):
        options = [
            {
                "label": option.shown,
                "isRight": option.is_right,
                "feedback": option.feedback,
                "scene": scene_data(option.scene),
            }
            for option in task
        ]
        return {"kind": "choice", "options": options}
    special = task.hints.by_reply.items()
    shared = {
        "hint": task.hints.usual,
        "hints": [{"profile": profile_of(reply), "hint": hint} for reply, hint in special],
        "solution": scene_data(task.solution),
    }
    if isinstance(task, Goal):
        return shared | {"kind": "goal", "value": ratio(task.value), "mustBeat": task.must_beat}
    return shared | {"kind": "switch", "profile": profile_of(task.reply)}


def said_in(step: LessonStep) -> list[str]:
    """Return all of the step's words as HTML, in the order in which they are read."""
    task, said = step.task, [step.question, *(html.escape(own.label) for own in step.scene.marks)]
    if isinstance(task, Goal | Switch):
        said += [task.hints.usual, *task.hints.by_reply.values()]
    elif isinstance(task, NumberQuestion):
        said += [task.hint, *task.slips.values()]
    elif isinstance(task, list):
        said += (f"{option.shown} {option.feedback}" for option in task)
    return [step.text, *said, step.moral]


def _words(step: LessonStep) -> str:
    """The terms that the step uses, for a learner who starts here or has forgotten one."""
    text = re.sub(r"<math.*?</math>|<.*?>", " ", " ".join(said_in(step)))
    if "replies" in step.scene.shown:
        text += " leader follower value reply"
    if "market" in step.scene.shown:
        text += " medium customer set {}"
    return "".join(
        f"<dt>{html_text(name)}</dt><dd>{html_text(term.meaning)}</dd>"
        for name, term in TERMS.items()
        if term.is_in(text) and (view_of(step.game).customers or name not in OF_MARKETS)
    )
