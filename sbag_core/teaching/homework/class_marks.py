"""A mark for each student of a class, and what the teacher has to look at."""

from collections import Counter, defaultdict
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import NamedTuple

from sbag_core.model.basics.progress import Watch
from sbag_core.model.basics.wording import counted, joined, quote, suggest
from sbag_core.teaching.homework.answers import Answer
from sbag_core.teaching.homework.attempts import is_later
from sbag_core.teaching.homework.marking import MARKS, Mark, mark
from sbag_core.teaching.homework.people import Match, loosely
from sbag_core.teaching.homework.record import CODE, Homework, Sheet

_MISSING = Mark("missing", None, "There is no answer under this name.")


class Fix(NamedTuple):
    """What the teacher says of one row. An empty `text` leaves the row out."""

    student: str | None = None
    text: str | None = None


class Unmarked(NamedTuple):
    """An answer that gave no mark."""

    answer: Answer
    student: str | None
    cause: str


class Marks(NamedTuple):
    by_student: dict[str, Mark]
    problems: list[Unmarked]
    known: dict[tuple[str, str], Mark]
    """The mark of each student's text, so that it need not be worked out again after a fix."""

    def rows(self) -> list[list[object]]:
        """With a header."""
        rows: list[list[object]] = [["student", "mark", "value", "reason"]]
        for student, (given, value, reason, _) in self.by_student.items():
            rows.append([student, given, "" if value is None else float(value), reason])
        return rows

    def counts(self) -> dict[str, int]:
        given: list[str] = [own.mark for own in self.by_student.values()]
        return {name: given.count(name) for name in MARKS}

    def tally(self) -> str:
        return ", ".join(f"{count} {name}" for name, count in self.counts().items())

    def mistakes(self) -> list[tuple[str, int]]:
        """How many made each kind of mistake, the commonest first."""
        return Counter(m.mistake for m in self.by_student.values() if m.mistake).most_common()

    def unmatched(self) -> list[str]:
        """A sentence for each answer that belongs to no student."""
        return [
            f"Not marked: row {answer.row}, {quote(answer.person.described())}. {cause}"
            for answer, student, cause in self.problems
            if student is None
        ]


def _codes(answer: Answer) -> set[str]:
    return {f"SB-{digits}" for digits in (*CODE.findall(answer.text), *answer.codes)}


def _owners(homework: Homework, answers: Sequence[Answer]) -> list[Match]:
    """Whose each answer is. A sheet's code settles what the row's names leave open."""
    directory = homework.directory()
    matches = directory.match_all([answer.person for answer in answers])
    by_code = {sheet.code: sheet.student for sheet in homework.sheets}
    # Where the roster has no ids or emails, those of the answers still tell namesakes apart.
    keys: dict[tuple[str, str], set[str]] = defaultdict(set)
    for answer, match in zip(answers, matches, strict=True):
        person, own = answer.person, directory.students.get(match.student or "")
        if own and not (own.ids and person.ids) and not (own.emails and person.emails):
            for kind, text in (person.ids or {"email": " ".join(person.emails)}).items():
                keys[str(match.student), kind].update(filter(None, [loosely(text)]))
    shared = {student for (student, _), texts in keys.items() if len(texts) > 1}
    for place, (answer, match) in enumerate(zip(answers, matches, strict=True)):
        if match.student in shared:
            cause = f"Rows with different ids or emails fit {quote(match.student)}."
            matches[place] = match = Match(None, cause, [str(match.student)])
        quoted = [by_code.get(code) for code in _codes(answer)]
        if match.student is None and len(quoted) == 1 and quoted[0] in match.possible:
            matches[place] = Match(quoted[0])
    return matches


def _latest(
    attempts: list[Answer], mark_one: Callable[[Answer], Mark]
) -> tuple[Mark, list[Answer]]:
    """The student's mark, and the attempts that it rests on."""
    last = [a for a in attempts if not any(is_later(b.when, a.when) for b in attempts)] or attempts
    marks = list(map(mark_one, last))
    rows = joined([str(answer.row) for answer in last])
    if len({own.mark for own in marks}) > 1:
        reason = f"Rows {rows} would get different marks, and nothing says which is the latest."
        return Mark("unreadable", None, reason), last
    more = ""
    if len(last) > 1:
        more = f" Rows {rows} get the same mark."
    elif len(attempts) > 1:
        more = f" This is the latest of {counted(len(attempts), 'attempt')}."
    return marks[-1]._replace(reason=marks[-1].reason + more), last


def _held_back(student: str, last: list[Answer], strays: list[tuple[Answer, Match]]) -> Mark | None:
    """No mark while a row that fits several students could be this student's latest attempt."""
    for answer, match in strays:
        may_be_theirs = match.is_one_of_them and student in match.possible
        if may_be_theirs and not any(is_later(own.when, answer.when) for own in last):
            reason = f"Row {answer.row} fits several students, and could be this one's latest."
            return Mark("unreadable", None, reason)
    return None


def mark_class(
    homework: Homework,
    answers: Sequence[Answer],
    fixes: Mapping[int, Fix] | None = None,
    known: Mapping[tuple[str, str], Mark] | None = None,
    watch: Watch | None = None,
) -> Marks:
    """One mark for each student on the roster, and for any who left it but has answered.

    `fixes` go by the row's number. `known` are the marks of an earlier call.
    """
    marks, watch = Marks({}, [], dict(known or {})), watch or Watch()
    given: dict[str | None, list[Answer]] = defaultdict(list)
    strays = []
    for answer, match in zip(answers, _owners(homework, answers), strict=True):
        fix = (fixes or {}).get(answer.row, Fix())
        if fix.text is not None:
            answer = answer._replace(text=fix.text.strip(), codes=())
        if answer.text and (student := fix.student or match.student):
            given[student].append(answer)
        elif answer.text:
            strays.append((answer, match))
    silent = [sheet.student for sheet in homework.sheets if sheet.student not in given]
    for answer, match in strays:
        hint = suggest(answer.person.name, silent) if "roster" in match.why_not else ""
        marks.problems.append(Unmarked(answer, None, match.why_not + hint))

    for done, sheet in enumerate(homework.sheets, 1):
        if watch.cancel():
            break
        watch.step(done, len(homework.sheets))
        if attempts := given.get(sheet.student):
            own, last = _latest(attempts, partial(_mark_on_sheet, sheet, marks.known))
            if own.mark == "unreadable":
                marks.problems.extend(Unmarked(a, sheet.student, own.reason) for a in last)
            marks.by_student[sheet.student] = _held_back(sheet.student, last, strays) or own
        elif sheet.row is not None:
            marks.by_student[sheet.student] = _MISSING
    marks.problems.sort(key=lambda problem: problem.answer.row)
    return marks


def _mark_on_sheet(sheet: Sheet, known: dict[tuple[str, str], Mark], answer: Answer) -> Mark:
    if foreign := _codes(answer) - {sheet.code}:
        reason = f"It quotes {min(foreign)}, which is not the code of this student's sheet."
        return Mark("unreadable", None, f"{reason} It may answer another sheet.")
    key = sheet.student, CODE.sub("\n", answer.text)
    if key not in known:
        known[key] = mark(sheet.market, key[1])
    return known[key]
