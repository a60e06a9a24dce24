"""What becomes of each customer of a market."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple, overload

import numpy as np
from numpy.typing import NDArray

from sbag_core.model.basics.numbers import Number
from sbag_core.model.strategy import Names


class Fate(NamedTuple):
    """Probabilities for one customer; `reached` = `kept` + `recaptured`."""

    name: str
    size: Number
    reached: Number
    kept: Number
    recaptured: Number
    fresh: Number

    @property
    def nobody(self) -> Number:
        return max(1 - self.reached - self.fresh, 0 * self.fresh)


class Totals(NamedTuple):
    """Expected numbers of customers, over the whole market."""

    reached: Number
    kept: Number
    recaptured: Number
    fresh: Number


class Fates(Sequence[Fate]):
    """Every customer's fate, held as one array: a row for each of Fate's five numbers."""

    def __init__(self, names: Names, numbers: NDArray[Any]) -> None:
        self.names, self.numbers = names, numbers
        numbers.setflags(write=False)

    def __len__(self) -> int:
        return len(self.names)

    @overload
    def __getitem__(self, index: int) -> Fate: ...
    @overload
    def __getitem__(self, index: slice) -> list[Fate]: ...
    def __getitem__(self, index: int | slice) -> Fate | list[Fate]:
        if isinstance(index, slice):
            return list(self)[index]
        return Fate(self.names[index], *self.numbers[:, index].tolist())

    def __iter__(self) -> Iterator[Fate]:
        return map(Fate, self.names, *self.numbers.tolist())

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Sequence) and list(self) == list(other)

    def __repr__(self) -> str:
        return f"<fates of {len(self)} customers>"

    def totals(self) -> Totals:
        sizes, chances = self.numbers[0], self.numbers[1:]
        return Totals(*np.dot(chances, sizes).tolist())
