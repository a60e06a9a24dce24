"""Groups a table's columns into questions, names each option, and picks the question to read."""

import itertools
import os
import re
from collections.abc import Sequence
from typing import NamedTuple

from sbag_core.files.importing.asking import Reading, Unsure
from sbag_core.files.tables.table import DataColumn, DataTable
from sbag_core.files.tables.ticks import own_texts
from sbag_core.files.vocabulary import folded, is_question, tick
from sbag_core.model.basics.errors import SbagError
from sbag_core.model.basics.wording import counted, quote, some

_MOST_GRADES = 12
# A question and one of its options. These forms show a survey by themselves.
_SURVEY_FORMS = (
    re.compile(r"(.*?)\s+- Selected Choice - (.+)", re.DOTALL),  # Qualtrics
    re.compile(r"(.*?)\s*\(choice\s*=\s*(.+)\)", re.DOTALL),  # REDCap
    re.compile(r"(.*?)\s*\[(.+)\]", re.DOTALL),  # Google Forms' grids and LimeSurvey
    re.compile(r"(.*?[?\uff1f\u061f].*?)\s+[-–] (.+)", re.DOTALL),
    re.compile(r"([^?]*\?[^?]*?)\s*[-:/]\s*(.+)", re.DOTALL),
)
_CODED = re.compile(r"(.+?)(?:_Part_|[_.]+)(?:\d+|other)(?:_TEXT)?", re.IGNORECASE)


class Question(NamedTuple):
    title: str
    options: dict[int, str]
    """The name of the option in each of its columns."""
    kind: str
    """grouped (by its headers), alike (by what its columns hold) or cell (a single column)"""

    def reading(self) -> Reading:
        title = quote(self.title)
        if self.kind != "cell":
            title += f" ({counted(len(self.options), 'column')})"
        return Reading(title, {"question": min(self.options) + 1})


def one_column(table: DataTable, column: int) -> Question:
    title = table.headers[column] or f"column {column + 1}"
    return Question(title, {column: title}, "cell")


def _label(table: DataTable, column: int) -> tuple[str, str, str]:
    """Return the code and the words of the column's question, and its option. Any may be empty."""
    header, (topics, codes) = table.headers[column], (table.header.topics, table.header.codes)
    if topics:
        first = next((c for c in range(column, -1, -1) if topics[c]), 0)
        return str(first), topics[first], header
    coded = _CODED.fullmatch((codes[column] if codes else header)[:100])
    code = coded[1] if coded else ""
    for form in _SURVEY_FORMS:
        if match := form.fullmatch(header[:2000]):
            return code if codes else "", match[1].strip(), match[2].strip()
    if not codes and " - " in header:
        # 'BBC - One' is a name, unless its ticks are written as 'One'.
        topic, _, option = header.partition(" - ")
        if table.columns[column].positives <= {option}:
            return "", topic, option
    return code, "", ""


def grouped_questions(table: DataTable, free: Sequence[int]) -> list[Question]:
    """Return the questions whose headers show that their neighbouring columns belong together."""
    labels = {c: _label(table, c) for c in table.used}
    questions = []
    for (code, topic), run in itertools.groupby(table.used, lambda c: labels[c][:2]):
        columns = _without_write_ins(table, [c for c in run if c in free]) if code or topic else []
        if len(columns) < 2:
            continue
        headers = [table.headers[c] for c in columns]
        texts = own_texts([table.columns[c] for c in columns]) or []
        if topic:
            names = [labels[c][2] for c in columns]
        elif any(tick(text) is None for text in texts):
            names = [text or header for text, header in zip(texts, headers, strict=True)]
        elif table.header.codes:
            # The question is what the headers share, up to a dash.
            topic = os.path.commonprefix(headers).rpartition("-")[0]  # noqa: RUF071
            names = [header[len(topic) :].lstrip(" -") for header in headers]
        elif re.fullmatch(r"q\w*\d", code, re.IGNORECASE) and len(columns) < len(free):
            names = headers
        else:
            continue
        title = f"{code}: {topic}" if table.header.codes and code and topic else topic or code
        questions.append(Question(title.strip(), dict(zip(columns, names, strict=True)), "grouped"))
    return questions


def _without_write_ins(table: DataTable, columns: list[int]) -> list[int]:
    """Return the columns but for write-ins, which are marked as text or hold varied answers."""

    def is_write_in(c: int) -> bool:
        column = table.columns[c]
        if re.search(r"( - Text|_TEXT|\(please specify\))$", column.header):
            return not column.is_boxes
        others = (table.columns[other].answers.keys() for other in columns if other != c)
        shares = any(column.answers.keys() & answers for answers in others)
        return column.is_words and not column.has_one_yes and not shares

    return [c for c in columns if not is_write_in(c)]


def find_questions(table: DataTable, free: Sequence[int]) -> list[Question]:
    """Return the questions among the `free` columns that could say who uses which media."""
    if not table.header.present:
        return [Question("", dict.fromkeys(free, ""), "alike")] if free else []
    questions = grouped_questions(table, free)
    taken = {c for question in questions for c in question.options}
    rest = [c for c in free if c not in taken and table.headers[c]]
    worded = [c for c in rest if table.columns[c].is_words]
    lists = [c for c in worded if table.columns[c].is_lists]
    lists = [c for c in lists if table.columns[c].positives != {table.headers[c]}]
    questions += [one_column(table, c) for c in lists]
    rest = [c for c in rest if c not in lists]
    # Qualtrics writes the options 1 and 3 as 1,3, which is no decimal.
    is_coded = any("responseid" in table.words_over(c) for c in table.used)
    # 'Own a car?' beside Gazette and Radio is a question of its own.
    for is_asked in (False, True):
        columns = [c for c in rest if is_question(table.headers[c]) == is_asked]
        for group in _alike(table, columns):
            if len(group) > 1 or (len(free) == 1 and not worded and not is_coded):
                options = {c: table.headers[c] for c in group}
                questions.append(Question(", ".join(options.values()), options, "alike"))
    return sorted(questions, key=lambda question: min(question.options))


def _alike(table: DataTable, columns: list[int]) -> list[list[int]]:
    """Groups of columns that share answers. All columns of numbers or ticks count as sharing."""
    groups: list[tuple[set[str], list[int]]] = []
    for c in columns:
        column = table.columns[c]
        answers = set(map(folded, column.answers)) if len(column.answers) <= _MOST_GRADES else set()
        if not column.is_words or set(map(folded, column.positives)) == {folded(column.header)}:
            answers.add("")
        members = [c]
        for shared, others in [group for group in groups if group[0] & answers]:
            groups.remove((shared, others))
            answers, members = answers | shared, others + members
        groups.append((answers, members))
    return [sorted(members) for _, members in groups]


def chosen_question(
    table: DataTable, questions: list[Question], names: int | None
) -> Question | None:
    """Return the question that the user named, by its columns or by words from its title."""
    options = table.options
    if (medium := table.chosen.get("medium", names)) != names and medium is not None:
        return one_column(table, medium)
    if options.columns is not None:
        if not (chosen := table.find_all(options.columns)):
            raise SbagError("Choose one column per option (--columns 4-9).")
        only = table.columns[chosen[0]]
        if len(chosen) == 1 and only.is_words and len(only.positives) > 1 and not options.ticks:
            return one_column(table, chosen[0])
        for question in questions:
            if question.options.keys() >= set(chosen):
                return question._replace(options={c: question.options[c] for c in chosen})
        known = {c: name for question in questions for c, name in question.options.items()}
        titles = {c: known.get(c, table.headers[c]) for c in chosen}
        if len(set(titles.values())) < len(titles):
            titles = {c: table.headers[c] for c in chosen}
        return Question(some(titles.values()), titles, "alike")
    if options.question is None:
        return None
    words = str(options.question).strip().casefold()
    if not words.isdigit() and words not in map(str.casefold, table.headers):
        found = [q for q in questions if words in q.title.casefold().split(": ", 1)]
        found = found or [q for q in questions if words in q.title.casefold()]
        if len(found) > 1:
            readings = [question.reading() for question in found]
            raise Unsure(f"Several questions hold {quote(options.question)}. Choose one:", readings)
        if found:
            return found[0]
    column = table.find(options.question)
    return next((q for q in questions if column in q.options), one_column(table, column))


def only_question(
    table: DataTable, questions: list[Question], others: list[int]
) -> Question | None:
    """Return the question that the file leaves no doubt about, if any. `others` are in none."""

    def columns(question: Question) -> list[DataColumn]:
        return [table.columns[c] for c in question.options]

    main = [q for q in questions if q.kind != "alike" or not is_question(q.title)]
    if any(question.kind != "alike" for question in main):
        # Numbers beside a question are about the respondent, unless they are ticks.
        main = [
            q
            for q in main
            if q.kind != "alike" or sum(c.is_words or c.is_boxes for c in columns(q)) > 1
        ]
    # In 'select all that apply', a column has one way to say yes, and no ranks or grades.
    select_all = [q for q in main if all(c.has_one_yes for c in columns(q))]
    if len(select_all) == 1 and all(question.kind == "grouped" for question in main):
        main = select_all
    if len(main := main or questions) != 1:
        return None
    # A box that everybody ticked, as for consent, says nothing about who uses what.
    ticked_by_all = any(len(c.cells.texts) == 1 and c.positives for c in columns(main[0]))
    has_rival = any(table.columns[c].is_words and is_question(table.headers[c]) for c in others)
    return None if has_rival and (main[0].kind != "grouped" or ticked_by_all) else main[0]
