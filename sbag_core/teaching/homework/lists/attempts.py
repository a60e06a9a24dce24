"""Which of a student's attempts is the latest. The order of the rows says nothing."""

import re
import warnings
from collections.abc import Sequence
from typing import NamedTuple

import pandas as pd

from sbag_core.files.vocabulary import is_blank, plain
from sbag_core.teaching.homework.lists.table import ListRow

_ATTEMPT = re.compile(r"attempt(number|no)?")
_DAY_AND_MONTH = re.compile(r"\s*(\d\d?)([./-])(\d\d?)\2(\d{4}|\d\d)(?!\d)")
_YEAR = re.compile(r"(?<!\d)(19|20)\d\d(?!\d)")
_ZONE = re.compile(r"(?<=[\dM]) (?!AM|PM)([A-Z]{2,5})$")
_WIDEST_ZONES = 26 * 3600
"""In seconds: the most by which two clocks can differ."""


class Moment(NamedTuple):
    seconds: float
    zone: str
    """The clock that they are counted on. A name such as CST stands for several offsets."""


class When(NamedTuple):
    attempt: int | None = None
    times: tuple[Moment | None, ...] = ()
    """One for each column of times, and for each way in which that column can be read."""


def _moment(cell: str) -> Moment | None:
    if len(cell) > 60 or not _YEAR.search(cell) or not re.search(r"\d\D+\d", cell):
        return None
    # pandas would read GMT-5 as POSIX does, as five hours ahead. Forms mean five behind.
    text = re.sub(r"(GMT|UTC) ?(?=[+-]\d)", "", cell.strip().replace("−", "-"))
    with warnings.catch_warnings(action="ignore"):
        time = pd.to_datetime(_ZONE.sub("", text), errors="coerce")
    if pd.isna(time):
        return None
    zone = "UTC" if time.tzinfo else "".join(_ZONE.findall(text)).replace("GMT", "UTC")
    return Moment(time.timestamp(), zone)


def _year_first(cell: str, is_day_first: bool) -> str:
    if not (date := _DAY_AND_MONTH.match(cell)):
        return cell
    day, month = (date[1], date[3]) if is_day_first else (date[3], date[1])
    if int(month) > 12:
        return ""
    return f"{date[4] if len(date[4]) == 4 else '20' + date[4]}-{month}-{day}{cell[date.end() :]}"


def _readings(cells: list[str]) -> list[list[Moment | None]]:
    """Return the column as times: once, or twice if 05/06 could be May or June, or not at all."""
    readings = []
    for texts in {tuple(_year_first(cell, way) for cell in cells) for way in (True, False)}:
        moments: list[Moment | None] = []
        for cell, text in zip(cells, texts, strict=True):
            moments.append(_moment(text))
            if moments[-1] is None and not is_blank(cell):
                break
        else:
            readings.append(moments)
    return readings


def read_order(header: Sequence[str], lines: Sequence[ListRow]) -> list[When]:
    """Return each row's attempt number and times, as far as the table has them."""
    columns = [[line.cells[c] for line in lines] for c in range(len(header))]
    times = [reading for cells in columns for reading in _readings(cells)]
    counter = next((c for c, title in enumerate(header) if _ATTEMPT.fullmatch(plain(title))), None)
    order = []
    for place, line in enumerate(lines):
        attempt = None if counter is None else re.fullmatch(r"\d{1,6}", line.cells[counter].strip())
        own_times = tuple(reading[place] for reading in times)
        order.append(When(int(attempt[0]) if attempt else None, own_times))
    return order


def is_later(one: When, other: When) -> bool:
    """Return whether `one` is surely the later: by their numbers, or else by all their times."""
    if one.attempt is not None and other.attempt is not None and one.attempt != other.attempt:
        return one.attempt > other.attempt
    gaps = []
    for mine, theirs in zip(one.times, other.times, strict=True):
        if mine is not None and theirs is not None:
            gaps.append(mine.seconds - theirs.seconds)
            if mine.zone != theirs.zone and abs(gaps[-1]) <= _WIDEST_ZONES:
                return False
        elif mine != theirs:
            # One of the two was begun and never handed in.
            return False
    return any(gaps) and min(gaps) >= 0
