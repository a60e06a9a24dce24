"""Groups a survey's columns into its questions, and names each option."""

import itertools
import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from sbag_core.files.detection.header import Header
from sbag_core.files.detection.profile import Profile
from sbag_core.files.importing.asking import Reading, Unsure
from sbag_core.files.importing.options import expand
from sbag_core.files.vocabulary import TOTAL, folded, is_question, role_of, tick
from sbag_core.model.wording import counted, quote

MOST_ANSWERS = 12
"""A scale, such as Never to Daily, has at most this many."""
SEVERAL = "This survey has several questions. Choose the one that says who uses which media:"
_WORDED = tuple(
    re.compile(pattern, re.DOTALL)
    for pattern in (
        r"(.*?)\s+- Selected Choice - (.+)",  # Qualtrics
        r"(.*?)\s*\(choice=(.+)\)",  # REDCap
        r"(.*?)\s*\[(.+)\]",  # Google Forms' grids and LimeSurvey
        r"([^?]*\?.*?)\s+[-–] (.+)",
        r"(.+?)\s+[-–] (.+)",
        r"([^?]*\?[^?]*?)\s*[-:/]\s*(.+)",
        r"(.+?): (.+)",
    )
)
_CODED = re.compile(r"(.+?)(?:_Part_|[_.]+|(?<=q\d) )(?:\d+|other)(?:_TEXT)?", re.IGNORECASE)
_QUESTION_CODE = re.compile(r"(q|qid|question)_?\d+\w?", re.IGNORECASE)
_WRITE_IN = re.compile(r"\bother\b|specify|\btext$|_TEXT$|display order", re.IGNORECASE)


class Question(NamedTuple):
    title: str
    options: Mapping[int, str]
    """The name of the option in each of its columns."""
    kind: str
    """boxes (a column an option), scale (the same, with graded answers) or cell (one column)"""
    loose: bool = False
    """Whether its columns only look alike, and no header says that they belong together."""
    minor: bool = False
    """Whether each column is a question of its own, such as 'Own a car?'."""

    @property
    def number(self) -> int:
        """Its first column, from 1, which is how the user picks it."""
        return min(self.options) + 1

    def describe(self) -> str:
        if self.kind == "cell":
            return quote(self.title)
        return f"{quote(self.title)} ({counted(len(self.options), 'column')})"


class _Label(NamedTuple):
    topic: str
    option: str
    """Empty if the header is only a code, such as q1_2."""


def _label(header: str) -> _Label:
    for pattern in _WORDED:
        if match := pattern.fullmatch(header[:2000]):
            return _Label(match[1].strip(), match[2].strip())
    coded = _CODED.fullmatch(header[:100])
    return _Label(coded[1] if coded else "", "")


def _labels(header: Header) -> list[_Label]:
    if header.topics is None:
        return list(map(_label, header.names))
    labels, topic = [], ""
    for upper, name in zip(header.topics, header.names, strict=True):
        topic = upper or topic
        labels.append(_Label(topic, name))
    return labels


def _code(header: Header, column: int) -> str:
    """Qualtrics's Q1 for Q1_2. It keeps apart two questions that have the same words."""
    return re.split(r"[_.]", header.codes[column])[0] if header.codes else ""


def echo_texts(columns: Sequence[Profile]) -> list[str] | None:
    """Each column's own text, if a tick is written as the option's text or number."""
    if any(len(set(map(folded, column.positives))) > 1 for column in columns):
        return None
    texts = [
        max(sorted(column.positives), key=column.answers.__getitem__, default="")
        for column in columns
    ]
    given = [text for text in texts if text]
    return texts if given and len(set(given)) == len(given) else None


def _without_shared_start(names: list[str]) -> list[str]:
    while all(" - " in name for name in names):
        starts, _, rests = zip(*(name.partition(" - ") for name in names), strict=True)
        if len(set(starts)) > 1:
            break
        names = list(rests)
    return names


def _grouped(
    labels: Mapping[int, _Label], columns: Sequence[Profile], is_survey: bool
) -> Question | None:
    """The question of neighbouring columns with one topic, if that topic is a question."""
    topic = next(iter(labels.values())).topic
    answers = {c: set(columns[c].answers) for c in labels}

    def is_write_in(c: int) -> bool:
        if columns[c].is_boxes or answers[c] == {labels[c].option}:
            return False
        if columns[c].header.endswith((" - Text", "_TEXT")):
            return True
        shared = any(answers[c] & answers[other] for other in labels if other != c)
        own_text = len(columns[c].positives) == 1 and not labels[c].option
        return bool(_WRITE_IN.search(columns[c].header)) and not shared and not own_text

    kept = [c for c in labels if not is_write_in(c)]
    if len(kept) < 2:
        return None
    texts = echo_texts([columns[c] for c in kept])
    worded = texts is not None and any(tick(text) is None for text in texts)
    if not (is_survey or worded or is_question(topic) or _QUESTION_CODE.fullmatch(topic)):
        return None
    names = [labels[c].option or columns[c].header for c in kept]
    if texts and worded:
        # A cell that repeats the whole header shows that the header is not 'topic: option'.
        names = [
            text if text and (not labels[c].option or text == columns[c].header) else name
            for c, text, name in zip(kept, texts, names, strict=True)
        ]
    else:
        names = _without_shared_start(names)
    options = dict(zip(kept, names, strict=True))
    if texts or all(columns[c].is_boxes or not answers[c] for c in kept):
        return Question(topic, options, "boxes")
    given = set().union(*(answers[c] for c in kept))
    if len(given) <= 2 * MOST_ANSWERS or all(columns[c].is_values for c in kept):
        return Question(topic, options, "scale")
    return None


def _loose(free: Sequence[int], columns: Sequence[Profile]) -> list[Question]:
    """Columns that belong together only by what they hold."""

    def question(chosen: Sequence[int], kind: str, names: Sequence[str] = ()) -> Question:
        names = names or [columns[c].header for c in chosen]
        minor = all(map(is_question, names))
        if kind == "scale" and all(columns[c].is_values for c in chosen):
            minor = True
        options = dict(zip(chosen, names, strict=True))
        return Question(", ".join(names[:6]), options, kind, loose=True, minor=minor)

    echoes = [c for c in free if columns[c].positives == {columns[c].header}]
    boxes = [c for c in free if columns[c].is_boxes]
    plain = [c for c in boxes if not is_question(columns[c].header)]
    found = []
    if len(echoes) > 1:
        refused = [c for c in boxes if not columns[c].positives and echoes[0] < c < echoes[-1]]
        found.append(question(sorted(echoes + refused), "boxes"))
    elif len(boxes) > 1:
        found.append(question(plain if len(plain) > 1 else boxes, "boxes"))

    graded = [c for c in free if 0 < len(columns[c].answers) <= MOST_ANSWERS]
    if len(echoes) > 1:
        graded = [c for c in graded if c not in echoes]
    scale = _sharing_answers(graded, columns)
    if len(unasked := [c for c in scale if not is_question(columns[c].header)]) > 1:
        scale = unasked
    if len(scale) > 1:
        found = [other for other in found if not other.options.keys() & set(scale)]
        found.append(question(scale, "scale"))
    own = [c for c in graded if len(columns[c].positives) == 1 and len(set(columns[c].cells)) > 1]
    own = [c for c in own if not is_question(columns[c].header)]
    texts = echo_texts([columns[c] for c in own])
    if not found and texts and len(own) > 1 and all(tick(text) is None for text in texts):
        found.append(question(own, "boxes", texts))
    return found


def _sharing_answers(graded: Sequence[int], columns: Sequence[Profile]) -> list[int]:
    """The largest group of columns on one scale, other than plain yes and no."""
    groups: list[tuple[set[str], list[int]]] = []
    for c in graded:
        answers, members = {text.casefold() for text in columns[c].answers}, [c]
        for group in list(groups):
            shared, others = group
            if answers & shared:
                groups.remove(group)
                answers, members = answers | shared, others + members
        groups.append((answers, members))
    scales = [
        sorted(members)
        for answers, members in groups
        if len(answers) <= MOST_ANSWERS and _is_one_scale([columns[c] for c in members])
    ]
    return max(scales, key=len, default=[])


def _is_one_scale(columns: Sequence[Profile]) -> bool:
    """One column with 'Maybe' among many of yes and no is a question apart."""
    graded = sum(not column.is_boxes for column in columns)
    return graded > 1 or (graded == 1 and not any(c.is_words and c.is_unique for c in columns))


def find_questions(
    header: Header, columns: Sequence[Profile], free: Sequence[int]
) -> list[Question]:
    """The questions among the `free` columns that could say who uses which media."""
    labels = _labels(header)
    is_survey = header.codes is not None or any(column.is_times for column in columns)
    free = [c for c in free if not columns[c].is_background or labels[c].option]
    questions = []
    for (topic, _), run in itertools.groupby(free, lambda c: (labels[c].topic, _code(header, c))):
        if topic and (found := _grouped({c: labels[c] for c in run}, columns, is_survey)):
            questions.append(found)
    topics = {question.title for question in questions}
    rest = [
        c
        for c in free
        if labels[c].topic not in topics
        and not columns[c].is_background
        and not TOTAL.match(columns[c].header)
        and role_of(columns[c].header) != "size"
    ]
    lists = [c for c in rest if columns[c].is_lists]
    questions += [one_column(c, columns[c].header) for c in lists]
    questions += _loose([c for c in rest if c not in lists], columns)
    return sorted(questions, key=lambda question: question.number)


def one_column(column: int, header: str) -> Question:
    title = header.removesuffix(" - Selected Choice") or f"column {column + 1}"
    return Question(title, {column: title}, "cell")


def named_question(questions: Sequence[Question], words: str) -> Question | None:
    """The question with this title, or else the only one whose title holds these words."""
    folded = words.strip().casefold()
    found = [q for q in questions if q.title.casefold() == folded]
    found = found or [q for q in questions if folded in q.title.casefold()]
    if len(found) > 1:
        raise Unsure(f"Several questions hold {quote(words)}. Choose one:", offer(found))
    return found[0] if found else None


def offer(questions: Sequence[Question]) -> list[Reading]:
    return [Reading(question.describe(), {"question": question.number}) for question in questions]


def pick_question(
    questions: Sequence[Question], columns: Sequence[Profile], ticks: str | Sequence[str] | None
) -> Question | None:
    """The one question that the file or the user's `ticks` point to, if there is one."""
    if ticks is not None:
        fitting = [question for question in questions if _has_answers(question, columns, ticks)]
        if len(fitting) == 1:
            return fitting[0]
    major = [question for question in questions if not question.minor] or list(questions)
    ticked = [question for question in major if question.kind != "scale"]
    # Rankings and opinions beside the only 'select all that apply' are no match for it.
    if len(ticked) == 1 and all(
        columns[c].positives <= {columns[c].header} for c in ticked[0].options
    ):
        major = ticked
    return major[0] if len(major) == 1 else None


def _has_answers(
    question: Question, columns: Sequence[Profile], ticks: str | Sequence[str]
) -> bool:
    answers = {text for c in question.options for text in columns[c].answers}
    wanted = {text.casefold() for text in expand(ticks, answers)}
    return wanted <= {text.casefold() for text in answers}
