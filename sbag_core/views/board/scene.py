"""How a board is set up: which sets are mixed, what is shown, and what may be changed."""

import math
from collections.abc import Mapping
from fractions import Fraction
from typing import Any, Literal, NamedTuple, TypeAlias

from sbag_core.model.basics.numbers import Number
from sbag_core.model.strategy import Choice
from sbag_core.views.board.noise import Noise
from sbag_core.views.board.tables import Board, Panel
from sbag_core.views.documents.drawing import Picture, to_svg

Clicks: TypeAlias = Literal["", "set", "mix", "reply", "payoffs"]
Secret: TypeAlias = Literal["curve", "lines"]
EVERYTHING: tuple[Secret, ...] = ("curve", "lines")


class ValueMark(NamedTuple):
    """A value to compare the leader's with."""

    label: str
    value: Number


class Commitment(NamedTuple):
    """A mix that somebody committed to. It is drawn as a dot."""

    mix: Mapping[Choice, Fraction]
    value: Number | None = None
    """The leader's value. Without one, the dot lies on the axis."""
    is_faint: bool = False


class Scene(NamedTuple):
    board: Board
    mix: Mapping[Choice, Fraction]
    """A set may have the weight 0: it then has a handle, but is not bought yet."""
    panels: tuple[Panel, ...] | None = None
    """By default, the board's usual ones."""
    clicks: Clicks = ""
    """What the user may change besides the weights: the one set, the sets in the mix, the
    follower's reply, or the table."""
    forced: Choice | None = None
    """A reply that the follower plays whatever the mix."""
    played: Choice | None = None
    """The core's best response to `mix`. It stands until a handle moves."""
    slack: Fraction | None = None
    """If given, the follower plays the reply within this slack that is worst for the leader."""
    marks: tuple[ValueMark, ...] = ()
    star: Mapping[Choice, Fraction] | None = None
    """A mix to point out, such as the optimum."""
    customer: int | None = None
    """A customer to point out."""
    hidden: tuple[Secret, ...] = ()
    """With the `curve` hidden, so are the triangle's regions, the ties and the star. The follower
    then answers only when a handle is let go, and a dot stays there. The `lines` are the
    follower's. The payoffs are still in the page: to keep them from it, seal the board."""
    dots: tuple[Commitment, ...] = ()
    """Each is drawn as long as the sets in `mix` can make it."""
    has_handle: bool = True
    """Without one, the board is only looked at."""
    noise: Noise | None = None
    """If given, the follower is noisy. It is for the sets of `mix`, in their order."""
    answers: Picture | None = None
    """What the panel of that name shows."""

    @property
    def shown(self) -> tuple[Panel, ...]:
        return self.board.panels if self.panels is None else self.panels

    def sealed(self) -> "Scene":
        """Return a scene on which a mix can be chosen, but nothing of its outcome be learnt."""
        board = self.board.sealed()
        panels = tuple(panel for panel in self.shown if panel in board.panels)
        clicks = self.clicks if self.clicks in ("set", "mix") else ""
        return Scene(board, self.mix, panels, clicks, hidden=EVERYTHING, dots=self.dots)

    def to_dict(self) -> dict[str, Any]:
        """Return the scene for the browser. It names its board by key, so scenes can share one."""
        board = self.board
        dots = [
            {
                "mix": mix_data(board, dot.mix),
                "value": None if dot.value is None else ratio(dot.value),
                "isFaint": dot.is_faint,
            }
            for dot in self.dots
        ]
        return {
            "board": board.data["key"],
            "mix": mix_data(board, self.mix),
            "panels": list(self.shown),
            "clicks": self.clicks,
            "forced": board.profile_of(self.forced),
            "played": board.profile_of(self.played),
            "slack": None if self.slack is None else str(self.slack * board.unit),
            "marks": [{"label": mark.label, "value": ratio(mark.value)} for mark in self.marks],
            "star": None if self.star is None else mix_data(board, self.star),
            "customer": self.customer,
            "hidden": list(self.hidden),
            "dots": dots,
            "hasHandle": self.has_handle,
            "answers": self.answers and [to_svg(self.answers), self.answers.caption],
            "noise": self.noise and self.noise.to_dict([self.mix, self.star or self.mix]),
        }


def ratio(number: Number) -> list[str]:
    """A numerator and a denominator, as text."""
    return list(map(str, number.as_integer_ratio()))


def mix_data(board: Board, mix: Mapping[Choice, Fraction]) -> dict[str, Any]:
    scale = math.lcm(*(weight.denominator for weight in mix.values()))
    return {
        "sets": [board.sets.index(chosen) for chosen in mix],
        "weights": [str(weight * scale) for weight in mix.values()],
    }
