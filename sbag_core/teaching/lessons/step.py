"""What a lesson is made of. A level is a lesson of one step."""

from collections.abc import Callable, Sequence
from typing import Literal, NamedTuple

from sbag_core.model.constraint import MediaSet
from sbag_core.model.instance import Instance
from sbag_core.model.numbers import Number
from sbag_core.views.board.scene import Scene
from sbag_core.views.documents.blocks import Block


class Option(NamedTuple):
    label: str
    is_right: bool
    feedback: str = ""
    scene: Scene | None = None
    """What the board shows of this choice."""


class Goal(NamedTuple):
    """A value to get on the board."""

    value: Number
    solution: Scene
    """One way to get it."""
    hint: Callable[[MediaSet], str]
    """What to say while the goal is missed, given the follower's reply."""
    must_beat: bool = False
    player: Literal["leader", "follower"] = "leader"


class Activity(NamedTuple):
    """Something else to do: run the `campaigns`, edit the table until the best mix is `pure`, or
    play `freely`."""

    kind: Literal["campaigns", "pure", "freely"]
    solution: Scene | None = None


class LessonStep(NamedTuple):
    """One idea. The learner acts first, and the `moral` then gives the idea its name."""

    title: str
    text: str
    question: str
    scene: Scene
    task: Sequence[Option] | Goal | Activity
    moral: Sequence[Block]
    after: Scene | None = None
    """How the board is set up once the task is done. After a goal, the learner's mix stays."""
    footnote: str = ""
    """Plain text, which may be a user's."""
    market: Instance | None = None
    """For opening in Explore."""
