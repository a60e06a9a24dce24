"""One recorded step of a solver, in a shape that one page can replay for any solver."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from sbag_core.model.strategy import Strategy


class Branch(NamedTuple):
    """One case in a search tree."""

    parent: int | None
    label: str
    """What this case assumes, beyond its parent."""
    bound: float | None
    """The most that it can leave the leader. None if it is impossible."""
    state: Literal["open", "split", "closed", "best"]


@dataclass(frozen=True)
class Step:
    text: str
    strategy: Strategy
    """The strategy in hand after this step, as it is typed."""
    is_whole: bool
    """Whether that can be played. While it is being built, its weights may not sum to 1."""
    bars_title: str = ""
    bars: Mapping[str, float] = field(default_factory=dict)
    """What the solver weighed up, largest first."""
    picked: str = ""
    track: Mapping[str, float] = field(default_factory=dict)
    """Figures that make a line over the steps."""
    method: tuple[str, ...] = ()
    """The solver's pseudocode."""
    line: int = 0
    """The place of the line in it that this step is on."""
    tree: tuple[Branch, ...] = ()
    """The cases so far, of a solver that branches."""
