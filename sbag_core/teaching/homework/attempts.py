"""Which of a student's attempts is the latest. The order of the rows says nothing."""

import re
import warnings
from collections.abc import Sequence
from typing import NamedTuple

import pandas as pd

from sbag_core.files.vocabulary import is_blank, plain
from sbag_core.teaching.homework.lists import ListRow

_ATTEMPT = re.compile(r"attempt(number|no)?")
_DAY_AND_MONTH = re.compile(r"\s*(\d\d?)([./-])(\d\d?)\2(\d{4}|\d\d)(?!\d)")
_YEAR = re.compile(r"(?<!\d)(19|20)\d\d(?!\d)")
# Google Forms ends every time with the owner's zone, whose name pandas may not know.
_ZONE = re.compile(r"(?<=[\dM]) (?!AM|PM)[A-Z]{2,5}([+-][\d:]+)?$")


class When(NamedTuple):
    attempt: int | None = None
    times: tuple[int | None, ...] = ()
    """One for each column of times, and for each way in which that column can be read."""


def _moment(cell: str) -> int | None:
    """Milliseconds since 1970, if the cell is a date."""
    if len(cell) > 60 or not _YEAR.search(cell) or not re.search(r"\d\D+\d", cell):
        return None
    with warnings.catch_warnings(action="ignore"):
        moment = pd.to_datetime(_ZONE.sub("", cell.strip()), utc=True, errors="coerce")
    return None if pd.isna(moment) else round(moment.timestamp() * 1000)


def _year_first(cell: str, is_day_first: bool) -> str:
    if not (date := _DAY_AND_MONTH.match(cell)):
        return cell
    day, month = (date[1], date[3]) if is_day_first else (date[3], date[1])
    if int(month) > 12:
        return ""
    return f"{date[4] if len(date[4]) == 4 else '20' + date[4]}-{month}-{day}{cell[date.end() :]}"


def _readings(cells: list[str]) -> list[list[int | None]]:
    """The column as times: once, or twice if 05/06 could be May or June, or not at all."""
    readings = []
    for texts in {tuple(_year_first(cell, way) for cell in cells) for way in (True, False)}:
        moments: list[int | None] = []
        for cell, text in zip(cells, texts, strict=True):
            moments.append(_moment(text))
            if moments[-1] is None and not is_blank(cell):
                break
        else:
            readings.append(moments)
    return readings


def read_order(header: Sequence[str], lines: Sequence[ListRow]) -> list[When]:
    """Each row's attempt number and times, as far as the table has them."""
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
    """By the attempts' numbers, or else if all their times agree on it."""
    if one.attempt is not None and other.attempt is not None and one.attempt != other.attempt:
        return one.attempt > other.attempt
    gaps = []
    for mine, theirs in zip(one.times, other.times, strict=True):
        if mine is not None and theirs is not None:
            gaps.append(mine - theirs)
        elif mine != theirs:
            # One of the two was begun and never handed in.
            return False
    return any(gaps) and min(gaps) >= 0
