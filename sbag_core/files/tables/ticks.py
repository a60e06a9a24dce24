"""Which answers count as an edge. A word that is not known to mean yes is never taken for it."""

from collections import Counter
from collections.abc import Collection, Sequence
from difflib import get_close_matches

from sbag_core.files.importing.asking import Reading, Unsure
from sbag_core.files.importing.options import expand
from sbag_core.files.tables.table import DataColumn, DataTable
from sbag_core.files.vocabulary import is_box, tick
from sbag_core.model.basics.errors import SbagError
from sbag_core.model.basics.numbers import read_small_number
from sbag_core.model.basics.wording import quote, some, suggest

_MOST_ANSWERS_NAMED = 30
_NO_ANSWER = {9, 77, 88, 97, 98, 99, 888, 997, 998, 999, 9999}
"""The usual codes for a refusal or a missing answer."""


def chosen_ticks(table: DataTable, answers: Collection[str]) -> set[str]:
    """Return the answers that the user named, whatever their case, and 1.0 for 1."""

    def key(text: str) -> object:
        number = read_small_number(text)
        return text.casefold() if number is None else number

    given = set(map(key, answers))
    names = expand(table.options.ticks or (), answers)
    absent = [name for name in names if key(name) not in given]
    lowered = [answer.casefold() for answer in answers]
    for name in absent:
        # A step of the scale that nobody chose is no mistake, but a misspelt one is.
        is_piece = any(name.casefold() in answer.split(", ") for answer in lowered)
        if is_piece or (not tick(name) and get_close_matches(name.casefold(), lowered, 1, 0.8)):
            raise SbagError(f"Nobody gave the answer {quote(name)}.{suggest(name, answers)}")
    if absent == names:
        raise SbagError(f"Nobody gave the answer {some(names)}. The answers are {some(answers)}.")
    if absent:
        table.cautions.append(f"Nobody gave these answers: {some(absent)}.")
    keys = set(map(key, names))
    ticks = {text for text in answers if key(text) in keys}
    table.notes.append(f"Counted as an edge: {', '.join(map(quote, sorted(ticks)))}.")
    return ticks


def _with_counts(answers: Counter[str]) -> str:
    shown = [
        f"{quote(text)} ({count:,})" for text, count in answers.most_common(_MOST_ANSWERS_NAMED)
    ]
    if len(answers) > _MOST_ANSWERS_NAMED:
        shown.append(f"{len(answers) - _MOST_ANSWERS_NAMED:,} more")
    return ", ".join(shown)


def ask_for_ticks(table: DataTable, answers: Counter[str], all_count: str = "") -> Unsure:
    """Return the question which answers are edges. `all_count` offers that all of them are."""
    table.view.answers = answers
    return Unsure(
        f"The answers are {_with_counts(answers)}. Say which count as an edge (--ticks A,B).",
        [Reading(all_count, {"values": "ticks"})] if all_count else [],
    )


def own_texts(columns: Sequence[DataColumn]) -> list[str] | None:
    """Return each column's one way to say yes, if no two share it: its option's text or number."""
    if not all(column.has_one_yes for column in columns):
        return None
    texts = [max(sorted(c.positives), key=c.answers.__getitem__, default="") for c in columns]
    given = list(filter(None, texts))
    return texts if given and len(set(given)) == len(given) else None


def are_plain(columns: Sequence[DataColumn], is_grouped: bool) -> bool:
    """Return whether every answer that does not say no is plainly an edge, and no grade or code.

    `is_grouped` says that the headers show one question, so that its numbers are grades.
    """
    positives = set[str]().union(*(column.positives for column in columns))
    has_words = any(tick(text) is None for text in positives)
    has_gaps = any(column.positives != set(column.cells.texts) for column in columns)
    if all(map(is_box, positives)):
        return True
    if is_grouped or has_words:
        return has_gaps and bool(own_texts(columns) or len(positives) == 1)
    return not _could_be_codes(columns)


def decide_ticks(table: DataTable, columns: Sequence[DataColumn], is_grouped: bool) -> set[str]:
    """Return the texts that mark an edge in a matrix's or survey's columns."""
    answers: Counter[str] = Counter()
    for column in columns:
        answers.update(column.answers)
    if table.options.ticks is not None:
        ticks = chosen_ticks(table, answers)
        if others := Counter({text: n for text, n in answers.items() if text not in ticks}):
            table.notes.append(f"Not counted: {_with_counts(others)}.")
        return ticks
    has_words = any(tick(text) is None for text in answers)
    if (table.options.values and not has_words) or are_plain(columns, is_grouped):
        return {text for text in answers if tick(text) is not False}
    raise ask_for_ticks(table, answers, "" if has_words else "every number but 0 is an edge")


def _could_be_codes(columns: Sequence[DataColumn]) -> bool:
    """Whether numbers may be codes, such as 1 for yes and 2 for no, and not counts or ratings.

    Counts and ratings leave a 0 or a blank wherever there is no edge.
    """
    answers = set[str]().union(*(column.answers for column in columns))
    numbers = {number for number in map(read_small_number, answers) if number is not None}
    if all(0 <= number <= 1 for number in numbers):
        return False
    scale = numbers - _NO_ANSWER
    has_code = numbers == {0, 1, 9} or (max(numbers) > 10 and max(scale, default=0) <= 10)
    if has_code or min(numbers) < 0 or numbers == {1, 2}:
        return True
    # Beside plain ticks, a column of larger numbers is hardly a medium.
    if sum(column.is_boxes and bool(column.answers) for column in columns) > 1:
        larger = [column for column in columns if not column.is_boxes]
        if any(column.positives == set(column.cells.texts) for column in larger):
            return True
    filled = sum(column.answers.total() / len(column.cells.codes) for column in columns)
    return 0 not in numbers and filled > 0.8 * len(columns)
