"""Which answers count as an edge. A word that is not known to mean yes is never taken for it."""

from collections import Counter
from collections.abc import Collection, Sequence
from difflib import get_close_matches

import numpy as np

from sbag_core.files.detection.layout import Layout
from sbag_core.files.detection.profile import UNANSWERED, Profile
from sbag_core.files.importing.asking import LISTS, Reading, Unsure
from sbag_core.files.importing.options import ImportOptions, expand
from sbag_core.files.surveys.questions import MOST_ANSWERS, echo_texts
from sbag_core.files.tables.grid import Cells
from sbag_core.files.vocabulary import DENIAL, is_blank, is_box, tick
from sbag_core.model.errors import SbagError
from sbag_core.model.numbers import read_number
from sbag_core.model.wording import quote, some, suggest

_MOST_SHOWN = 30
_NO_ANSWER = {77, 88, 97, 98, 99, 888, 997, 998, 999, 9999}
"""The usual codes for a refusal or a missing answer."""


def count_answers(columns: Sequence[Cells]) -> Counter[str]:
    """How often each answer was given, blanks aside. The texts must be trimmed already."""
    counts: Counter[str] = Counter()
    for cells in columns:
        uses = np.bincount(cells.codes, minlength=len(cells.texts)).tolist()
        for text, count in zip(cells.texts, uses, strict=True):
            if count and not is_blank(text):
                counts[text] += count
    return counts


def chosen_ticks(
    wanted: str | Sequence[str], answers: Collection[str], notes: list[str]
) -> set[str]:
    """The answers that the user named, whatever their case, and 1.0 for 1."""

    def key(text: str) -> object:
        number = read_number(text)
        return text.casefold() if number is None else number

    given = set(map(key, answers))
    names = expand(wanted, answers)
    absent = [name for name in names if key(name) not in given]
    folded = [answer.casefold() for answer in answers]
    for name in absent:
        # A step of the scale that nobody chose is no mistake, but a misspelt one is.
        if not tick(name) and get_close_matches(name.casefold(), folded, 1, 0.8):
            raise SbagError(f"Nobody gave the answer {quote(name)}.{suggest(name, answers)}")
    if absent == names:
        raise ask_for_ticks(f"Nobody gave the answer {' or '.join(map(quote, names))}.")
    if absent:
        notes.append(f"Nobody gave these answers: {some(absent)}.")
    keys = set(map(key, names))
    return {text for text in answers if key(text) in keys}


def ask_for_ticks(cause: str, readings: Sequence[Reading] = ()) -> Unsure:
    return Unsure(f"{cause} Say which answers count as an edge (--ticks A,B).", readings)


def _with_counts(answers: Counter[str]) -> str:
    shown = [f"{quote(text)} ({count:,})" for text, count in answers.most_common(_MOST_SHOWN)]
    if len(answers) > _MOST_SHOWN:
        shown.append(f"{len(answers) - _MOST_SHOWN:,} more")
    return ", ".join(shown)


def ask_about(answers: Counter[str], readings: Sequence[Reading] = ()) -> Unsure:
    return ask_for_ticks(f"The answers are {_with_counts(answers)}.", readings)


def are_codes(answers: Counter[str], cells: int) -> bool:
    """Whether numbers are codes, such as 1 for yes and 2 for no, and not counts or ratings.

    Counts and ratings leave a 0 or a blank where there is no edge. `cells` is how many there are.
    """
    if not 1 < len(answers) <= MOST_ANSWERS:
        return False
    numbers = set(map(read_number, answers))
    whole = [number for number in numbers if number is not None and number.denominator == 1]
    if len(whole) < len(numbers):
        return False
    scale = [number for number in whole if number not in _NO_ANSWER]
    if (len(scale) < len(whole) and max(scale, default=0) <= 10) or set(whole) == {0, 1, 9}:
        return True
    if min(whole) <= 0:
        return min(whole) < 0
    filled = answers.total() / cells
    return filled == 1 or (filled >= 0.8 and (max(whole) == 2 or cells >= 30))


def decide_ticks(
    columns: Sequence[Cells], layout: Layout, options: ImportOptions, notes: list[str]
) -> set[str]:
    """The texts that mark an edge in a matrix's or survey's columns, which are trimmed."""
    answers = count_answers(columns)
    if options.ticks is not None:
        layout.answers = answers
        ticks = chosen_ticks(options.ticks, answers, notes)
        notes.append(f"Counted as an edge: {', '.join(map(quote, sorted(ticks)))}.")
        if others := Counter({text: n for text, n in answers.items() if text not in ticks}):
            notes.append(f"Not counted: {_with_counts(others)}.")
        return ticks
    is_survey = layout.kind == "survey"
    if is_survey:
        answers.pop(UNANSWERED, None)
    positives = {text for text in answers if tick(text) is not False}
    words = {text for text in positives if tick(text) is None}
    if is_survey and _are_echoes(columns, layout):
        return positives
    if len(positives) == 1 and words and not DENIAL.match(min(words)):
        notes.append(f"Counted as an edge: {quote(min(words))}.")
        return positives
    if not words and (options.values or not _need_a_say(answers, columns, layout, options)):
        return positives
    layout.answers = answers
    if words:
        raise ask_about(answers, LISTS if layout.question and layout.question.loose else ())
    raise ask_about(answers, [Reading("if every number but 0 is an edge", {"values": "ticks"})])


def _are_echoes(columns: Sequence[Cells], layout: Layout) -> bool:
    """Whether each column has one way to say yes: its option's own text or number."""
    texts = echo_texts([Profile("", cells.texts) for cells in columns])
    if texts is None:
        return False
    names = {name.casefold() for name in layout.options.values()}
    return all(
        not text
        or text.casefold() in names
        or is_box(text)
        or (len(cells.texts) > 1 and not DENIAL.match(text))
        for text, cells in zip(texts, columns, strict=True)
    )


def _need_a_say(
    answers: Counter[str], columns: Sequence[Cells], layout: Layout, options: ImportOptions
) -> bool:
    """For answers that are all numbers or ticks."""
    if layout.question and layout.question.kind == "scale" and options.columns is None:
        return any((read_number(text) or 0) > 1 for text in answers)
    if not 1 < len(answers) <= MOST_ANSWERS:
        return False
    answered = np.any([cells.where(lambda text: text in answers) for cells in columns], axis=0)
    return are_codes(answers, int(answered.sum()) * len(columns))
