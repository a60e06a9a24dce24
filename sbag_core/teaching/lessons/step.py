"""What a lesson is made of, once its file has been read. A level is a lesson of one step."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Literal, NamedTuple, TypeAlias

from sbag_core.model.game import Game
from sbag_core.model.strategy import Choice
from sbag_core.views.board.scene import Scene


class Hints(NamedTuple):
    """What to say while a task on the board is not done."""

    usual: str
    by_reply: Mapping[Choice, str]


class Goal(NamedTuple):
    """A value to get on the board: the follower's if the learner picks the reply."""

    value: Fraction
    must_beat: bool
    solution: Scene
    """One way to get it."""
    hints: Hints


class Switch(NamedTuple):
    """A reply to make the follower play."""

    reply: Choice
    solution: Scene
    hints: Hints


class Option(NamedTuple):
    label: str
    shown: str
    """The label as HTML."""
    is_right: bool
    feedback: str
    scene: Scene | None
    """What the board shows of this choice."""


class NumberQuestion(NamedTuple):
    value: Fraction
    written: str
    hint: str
    slips: Mapping[Fraction, str]
    """A hint of its own for each likely wrong answer."""


class Activity(NamedTuple):
    """Something else to do: only `read`, run the `campaigns`, edit the table until the best mix is
    `pure`, or play `freely`."""

    kind: Literal["read", "campaigns", "pure", "freely"]
    solution: Scene | None = None


StepTask: TypeAlias = Goal | Switch | list[Option] | NumberQuestion | Activity


class LessonStep(NamedTuple):
    """One idea. The learner acts first, and the `moral` then gives the idea its name.

    All its words are HTML, and so are its hints. Only the title is plain text.
    """

    title: str
    game: Game
    text: str
    question: str
    scene: Scene
    task: StepTask
    moral: str = ""
    after: Scene | None = None
    """The board once the task is done. After a move on it, the learner's mix stays."""
    footnote: str = ""


class Lesson(NamedTuple):
    title: str
    steps: Sequence[LessonStep]
    key: str
    """Progress is kept under it. A teacher's lesson has a new one if its games or tasks change."""
