"""How a board is set up: which sets are mixed, what is shown, and what may be changed."""

import math
from collections.abc import Mapping
from fractions import Fraction
from typing import Any, Literal, NamedTuple, TypeAlias

from sbag_core.model.constraint import MediaSet
from sbag_core.model.numbers import Number
from sbag_core.views.board.tables import Board

Panel: TypeAlias = Literal["meter", "odds", "replies", "market", "fates", "table", "campaigns"]
"""`fates` fills in the customers of `market`."""

USUAL: tuple[Panel, ...] = ("meter", "odds", "replies", "market", "fates")


class ValueMark(NamedTuple):
    """A value to compare the leader's with."""

    label: str
    value: Number


class Scene(NamedTuple):
    board: Board
    mix: Mapping[MediaSet, Fraction]
    """A set may have the weight 0: it then has a handle, but is not bought yet."""
    panels: tuple[Panel, ...] = USUAL
    clicks: Literal["", "set", "mix", "reply", "payoffs"] = ""
    """What the user may change besides the weights: the one set, the sets in the mix, the
    follower's reply, or the table."""
    forced: MediaSet | None = None
    """A reply that the follower plays whatever the mix."""
    played: MediaSet | None = None
    """The core's best response to `mix`. It stands until a handle moves."""
    slack: Fraction | None = None
    """If given, the follower plays the reply within this slack that is worst for the leader."""
    marks: tuple[ValueMark, ...] = ()
    star: Mapping[MediaSet, Fraction] | None = None
    """A mix to point out, such as the optimum."""
    customer: int | None = None
    """A customer to point out."""

    def to_dict(self) -> dict[str, Any]:
        """For the browser. It names its board by key, so that several scenes can share one."""
        board = self.board
        return {
            "board": board.data["key"],
            "mix": _mix_data(board, self.mix),
            "panels": list(self.panels),
            "clicks": self.clicks,
            "forced": None if self.forced is None else board.replies.index(self.forced),
            "played": board.replies.index(self.played) if self.played in board.replies else None,
            "slack": None if self.slack is None else str(self.slack * board.unit),
            "marks": [{"label": mark.label, "value": ratio(mark.value)} for mark in self.marks],
            "star": None if self.star is None else _mix_data(board, self.star),
            "customer": self.customer,
        }


def ratio(number: Number) -> list[str]:
    """A numerator and a denominator, as text."""
    return list(map(str, number.as_integer_ratio()))


def _mix_data(board: Board, mix: Mapping[MediaSet, Fraction]) -> dict[str, Any]:
    scale = math.lcm(*(weight.denominator for weight in mix.values()))
    return {
        "sets": [board.sets.index(chosen) for chosen in mix],
        "weights": [str(weight * scale) for weight in mix.values()],
    }
