"""Small surveys, written as a form's export, for the tests in this folder."""

import csv
import io
from itertools import cycle, islice

from tests.files.reading import FILL, read

TIMES = {"Timestamp": [f"2024/03/01 10:{minute:02d}:00" for minute in range(40)]}
IDS = {"id": list(range(1, 41))}
MAIN = {"Which medium do you use most?": ["Gazette", "Radio", "Blog"]}


def survey(columns):
    """Forty respondents, who give each column's answers in turn."""
    out = io.StringIO()
    rows = islice(zip(*map(cycle, columns.values()), strict=True), 40)
    csv.writer(out).writerows([list(columns), *rows])
    return out.getvalue()


def media(text, **options):
    return sorted(medium.name for medium in read(text, **FILL, **options).media)
