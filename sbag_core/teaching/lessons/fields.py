"""The keys of one table in a lesson file, read so that each fault names its place."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from decimal import Decimal
from typing import Any, TypeVar

from sbag_core.model.basics.errors import SbagError
from sbag_core.model.basics.wording import joined, quote, suggest

Value = TypeVar("Value")
_MOST_ENTRIES = 20


@contextmanager
def at(place: str) -> Iterator[None]:
    """Puts the place in front of any error from inside."""
    try:
        yield
    except SbagError as error:
        raise SbagError(f"{place}: {error}") from None


def one_of(word: str, known: Sequence[Value]) -> Value:
    for option in known:
        if option == word:
            return option
    listed = joined(list(map(quote, known))).replace(" and ", " or ")
    raise SbagError(f"{quote(word)} is not possible here. Write {listed}.")


class Fields:
    """Each method takes a key, and a function that reads one text of it."""

    def __init__(self, table: object, known: Sequence[str]) -> None:
        if not isinstance(table, dict):
            raise SbagError(f"This must be a table of keys, not {quote(table)}.")
        for key in table:
            if key not in known:
                raise SbagError(f"The key {quote(key)} does not belong here.{suggest(key, known)}")
        self.table: Mapping[str, Any] = table

    def __contains__(self, key: str) -> bool:
        return key in self.table

    def one(self, key: str, read: Callable[[str], Value]) -> Value | None:
        """None if the key is left out."""
        return self.needed(key, read) if key in self else None

    def needed(self, key: str, read: Callable[[str], Value]) -> Value:
        if key not in self:
            raise SbagError(f"The key {quote(key)} is missing.")
        with at(key):
            return read(_text(self.table[key]))

    def each(self, key: str, read: Callable[[str], Value]) -> list[Value]:
        with at(key):
            return [read(_text(entry)) for entry in self._entries(key, list, '["a", "b"]')]

    def pairs(self, key: str, read: Callable[[str, str], Value]) -> list[Value]:
        with at(key):
            entries = self._entries(key, dict, '{ "a" = "b" }')
            return [read(name, _text(value)) for name, value in entries.items()]

    def _entries(self, key: str, kind: type[Value], example: str) -> Value:
        entries = self.table.get(key, kind())
        if not isinstance(entries, kind):
            raise SbagError(f"This must look like {example}, not {quote(entries)}.")
        if len(self.table.get(key, ())) > _MOST_ENTRIES:
            raise SbagError(f"There may be {_MOST_ENTRIES} entries at most.")
        return entries


def _text(value: object) -> str:
    if type(value) not in (str, int, Decimal):
        raise SbagError(f"This must be a number, or text in quotes, not {quote(value)}.")
    return str(value)
