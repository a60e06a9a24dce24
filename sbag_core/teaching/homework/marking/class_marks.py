"""A mark for each student of a class, and what the teacher has to look at."""

from collections import Counter, defaultdict
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from functools import partial
from typing import NamedTuple, TypeAlias

from sbag_core.model.basics.numbers import plain_weight
from sbag_core.model.basics.progress import Watch
from sbag_core.model.basics.wording import counted, joined, quote, some
from sbag_core.teaching.homework.exercises.exercise import Ask
from sbag_core.teaching.homework.lists.answers import CODE, Answer, latest
from sbag_core.teaching.homework.lists.attempts import is_later
from sbag_core.teaching.homework.lists.people import Match
from sbag_core.teaching.homework.marking.answer import MARKS, Mark, mark
from sbag_core.teaching.homework.setting.record import Homework, Sheet

_MISSING = Mark("missing", None, "There is no answer under this name.")
Known: TypeAlias = dict[tuple[str, ...], Mark]
"""The mark of each student's texts, so that it need not be worked out again after a fix."""


class Unmarked(NamedTuple):
    """An answer that gave no mark."""

    answer: Answer
    student: str | None
    cause: str


class _Stray(NamedTuple):
    """An answer that belongs to no student for sure, and whose it might be."""

    answer: Answer
    match: Match
    suspects: set[str]


class Marks(NamedTuple):
    ask: Ask
    by_student: dict[str, Mark]
    problems: list[Unmarked]
    known: Known

    def rows(self, most: Fraction) -> list[list[object]]:
        """Return a header and each student's row, with the points out of `most`."""
        parts = list(self.ask) if len(self.ask) > 1 else []
        rows: list[list[object]] = [
            ["student", "mark", "value", "reason", "points", *(f"{part}_mark" for part in parts)]
        ]
        for student, own in self.by_student.items():
            value = "" if own.value is None else float(own.value)
            points = "" if (earned := own.points(most)) is None else plain_weight(earned)
            each = (own.parts.get(part, own).mark for part in parts)
            rows.append([student, own.mark, value, own.reason, points, *each])
        return rows

    def tally(self) -> str:
        counts = Counter(own.mark for own in self.by_student.values())
        return ", ".join(f"{counts[name]} {name}" for name in MARKS)

    def summary(self) -> list[str]:
        """Return sentences on which part failed most, and on the kinds of mistake."""
        marked = [own for own in self.by_student.values() if own.share is not None]
        failed = Counter(part for own in marked for part, m in own.parts.items() if not m.earns)
        mistakes = Counter(own.mistake for own in marked if own.mistake).most_common()
        lines = [f"{counted(count, 'answer')}: {kind}." for kind, count in mistakes]
        if failed and len(self.ask) > 1:
            counts = ", ".join(f"{part} ({count})" for part, count in failed.most_common())
            lines.insert(0, f"Of {len(marked)} marked, these parts failed most: {counts}.")
        return lines

    def unmatched(self) -> list[str]:
        """Return a sentence for each answer that belongs to no student."""
        return [
            f"Not marked: row {answer.row}, {quote(answer.person.described())}. {cause}"
            for answer, student, cause in self.problems
            if student is None
        ]


def _codes(answer: Answer) -> set[str]:
    quoted = CODE.findall(" ".join(answer.texts.values()))
    return {f"SB-{digits}" for digits in (*quoted, *answer.codes)}


def _latest(
    attempts: list[Answer], mark_one: Callable[[Answer], Mark]
) -> tuple[Mark, list[Answer]]:
    """Return the student's mark, and the attempts that it rests on."""
    last = latest(attempts)
    marks = list(map(mark_one, last))
    rows = joined([str(answer.row) for answer in last])
    if len({(own.mark, own.share) for own in marks}) > 1:
        reason = f"Rows {rows} would get different marks, and nothing says which is the latest."
        return Mark("unreadable", None, reason), last
    more = ""
    if len(last) > 1:
        more = f" Rows {rows} get the same mark."
    elif len(attempts) > 1:
        more = f" This is the latest of {counted(len(attempts), 'attempt')}."
    return marks[-1]._replace(reason=marks[-1].reason + more), last


def _held_back(student: str, own: Mark, last: list[Answer], strays: list[_Stray]) -> Mark:
    """Return no mark while an unmatched row could be this student's latest attempt.

    A row that only resembles the student holds back no full marks.
    """
    for answer, match, suspects in strays:
        fits = match.is_one_of_them and student in match.possible
        may_be_theirs = fits or (student in suspects and own.mark == "wrong")
        if may_be_theirs and not any(is_later(mine.when, answer.when) for mine in last):
            reason = f"Row {answer.row} is not matched, and could be this student's latest attempt."
            return Mark("unreadable", None, reason)
    return own


def mark_class(
    homework: Homework,
    answers: Sequence[Answer],
    fixes: Mapping[int, Mapping[str, str]] | None = None,
    known: Known | None = None,
    watch: Watch | None = None,
) -> Marks:
    """Return a mark for each student on the roster, and for any who left it but has answered.

    `fixes` go by the row's number, and give its "student" or the text of a part. A row that they
    empty is left out. `known` is that of an earlier call.
    """
    marks, watch = Marks(homework.recipe.ask, {}, [], dict(known or {})), watch or Watch()
    directory, by_code = homework.directory(), {own.code: own.student for own in homework.sheets}
    given: dict[str | None, list[Answer]] = defaultdict(list)
    strays = []
    matches = directory.match_all([answer.person for answer in answers])
    for answer, match in zip(answers, matches, strict=True):
        coded = {by_code.get(code, "") for code in _codes(answer)}
        fix = dict((fixes or {}).get(answer.row, {}))
        student = fix.pop("student", None) or match.student
        # A sheet's code settles what the row's names leave open.
        if not student and len(coded) == 1 and min(coded) in match.possible:
            student = min(coded)
        if fix:
            answer = answer._replace(texts=answer.texts | fix, codes=())
        if not "".join(answer.texts.values()).strip():
            continue
        if student:
            given[student].append(answer)
        else:
            strays.append(_Stray(answer, match, coded | directory.resembling(answer.person)))
    for answer, match, suspects in strays:
        near = sorted(filter(None, suspects)) if "roster" in match.why_not else []
        hint = f" Did you mean {some(near)}?" if near else ""
        marks.problems.append(Unmarked(answer, None, match.why_not + hint))

    for done, sheet in enumerate(homework.sheets, 1):
        if watch.cancel():
            break
        watch.step(done, len(homework.sheets))
        if attempts := given.get(sheet.student):
            own, last = _latest(attempts, partial(_mark_on_sheet, sheet, marks))
            if own.mark == "unreadable":
                marks.problems.extend(Unmarked(a, sheet.student, own.reason) for a in last)
            marks.by_student[sheet.student] = _held_back(sheet.student, own, last, strays)
        elif sheet.row is not None:
            marks.by_student[sheet.student] = _MISSING
    marks.problems.sort(key=lambda problem: problem.answer.row)
    return marks


def _mark_on_sheet(sheet: Sheet, marks: Marks, answer: Answer) -> Mark:
    if foreign := _codes(answer) - {sheet.code}:
        reason = f"It quotes {min(foreign)}, which is not the code of this student's sheet."
        return Mark("unreadable", None, f"{reason} It may answer another sheet.")
    key = sheet.student, *answer.texts.values()
    if key not in marks.known:
        marks.known[key] = mark(sheet.exercise, marks.ask, answer.texts)
    return marks.known[key]
