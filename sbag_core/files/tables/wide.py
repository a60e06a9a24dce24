"""Which columns of a matrix or a survey to read: the one that names the rows, and the options."""

import re

from sbag_core.files.importing.asking import Reading, Unsure
from sbag_core.files.importing.draft import Draft
from sbag_core.files.tables import edge_columns, matrix, questions
from sbag_core.files.tables.header import extent
from sbag_core.files.tables.one_cell import holds_lists
from sbag_core.files.tables.questions import Question
from sbag_core.files.tables.table import DataTable
from sbag_core.files.vocabulary import ID, TOTAL, find_roles, is_question, plain, role_of
from sbag_core.model.basics.errors import SbagError
from sbag_core.model.basics.wording import some


def read(table: DataTable) -> Draft:
    """One node a row, and the options of one question as the other side."""
    options, wanted = table.options, table.options.wanted_layout()
    if table.grid.separator == " ":
        _refuse_gaps(table)
    names = _name_column(table)
    size = next((c for c in table.used if role_of(table.headers[c]) == "size"), None)
    if options.size_column is not None:
        size = table.find(options.size_column) if options.size_column else None
    free = [c for c in table.used if c not in (names, size, table.index)]
    free = [c for c in free if not table.is_bookkeeping(c) and not TOTAL.match(table.headers[c])]
    question = _question(table, free, names)
    if names in question.options:
        others = (c for c in table.used if c not in question.options and question.kind == "cell")
        names = next((c for c in others if table.columns[c].is_unique), None)

    # A matrix has named rows and nothing but ticks or numbers, or else probabilities.
    asks_more = any(c not in (names, size, *question.options) for c in table.used)
    asks_more |= options.ticks is not None
    has_chances = any(table.columns[c].has_fractions for c in question.options)
    if question.kind != "alike" or wanted:
        is_survey = question.kind != "alike" or wanted == "survey"
    else:
        has_respondents = matrix.stated_side(table, names, size) == "customers"
        is_survey = has_respondents and (asks_more or names is None) and not has_chances
    return matrix.read(table, question, names, size, is_survey)


def _question(table: DataTable, free: list[int], names: int | None) -> Question:
    """The question among the `free` columns that the user chose, or the only one. Else asks."""
    if table.header.present:
        found = questions.find_questions(table, free)
    else:
        found = [Question("", dict.fromkeys(free, ""), "alike")] if free else []
    others = [c for c in free if not any(c in question.options for question in found)]
    question = questions.chosen_question(table, found)
    if question is None:
        singles = [c for c in others if table.columns[c].is_words]
        question = questions.only_question(table, found, singles)
        if question is None or _could_be_edges(table, question, names):
            raise _ask(table, found, others, names)
        table.questions = [other.reading() for other in found if other != question]
    if question.kind != "alike":
        table.notes.append(f"Read the question {question.reading().title}.")
    rivals = (q for q in found if q.kind != "alike" and not q.options.keys() & question.options)
    if titles := [rival.title for rival in rivals]:
        table.notes.append(f"Other questions (--question): {some(titles)}.")
    untitled = [c for c in others if not table.headers[c] and c not in question.options]
    if untitled:
        listed = ", ".join(map(table.name, untitled))
        table.cautions.append(f"Left out, for want of a title: {listed}.")
    return question


def _name_column(table: DataTable) -> int | None:
    """The column that names the rows: one with a known header, or else a first without repeats."""
    if table.options.customer_column is not None:
        return table.find(table.options.customer_column) if table.options.customer_column else None
    columns = [c for c in table.used if c != table.index]
    for c in columns:
        header, column = re.split(r"[\\/]", table.headers[c])[0], table.columns[c]
        is_id = any(map(ID.fullmatch, table.words_over(c))) or plain(header) == "name"
        is_customer = role_of(header) == "customer" and (c == columns[0] or column.is_words)
        if (is_id or is_customer) and column.is_unique:
            return c
    first = table.columns[columns[0]]
    if table.header.present and (not first.header or ID.fullmatch(plain(first.header))):
        return columns[0]
    is_answers = first.is_boxes or first.has_fractions or holds_lists(first.answers)
    if not first.is_unique or is_answers or is_question(first.header):
        return table.index
    is_names = first.is_words and not first.is_times
    return columns[0] if is_names or table.index is None else table.index


def _could_be_edges(table: DataTable, question: Question, names: int | None) -> bool:
    """Whether columns that only look alike could also be an edge list's, or stand beside one."""
    if question.kind != "alike" or table.options.ticks is not None or table.options.wanted_layout():
        return False
    ends = [c for c in table.used if c != table.index][:2]
    has_two_names = all(
        table.columns[c].is_words and c not in question.options and not table.is_bookkeeping(c)
        for c in ends
    )
    if has_two_names or "p" in find_roles(table.headers):
        return True
    columns = [table.columns[c] for c in question.options]
    has_ids = not all(c.is_boxes or c.is_words or edge_columns.holds_chances(c) for c in columns)
    return has_ids and (names in (None, table.index) or len(columns) == 1)


def _ask(table: DataTable, found: list[Question], others: list[int], names: int | None) -> Unsure:
    """Offer the table's questions, an edge list, and each of the `others` as a single choice."""
    is_survey = bool(table.header.codes or table.header.topics) or table.options.layout == "survey"
    is_survey |= any(question.kind != "alike" for question in found)
    ends = [c for c in table.used if c != table.index and not table.is_bookkeeping(c)]
    edges = edge_columns.both_ways(table, *ends[:2]) if len(ends) > 1 and not is_survey else []
    readings = [question.reading() for question in found]
    if names is not None or not edges or len(ends) > 2:
        readings += [
            Reading(f"one customer a row, with media in {table.name(c)}", {"question": c + 1})
            for c in others
            if table.columns[c].is_words or not found
        ]
    if not readings and not edges:
        return Unsure("Found no columns of ticks. Choose one column per option (--columns 4-9).")
    if is_survey or any(is_question(table.headers[c]) for c in others):
        return Unsure("Choose the question that says who uses which media:", readings + edges)
    return Unsure(
        "The header does not say which columns hold the media and customers. Choose one:",
        edges + readings,
    )


def _refuse_gaps(table: DataTable) -> None:
    """Between spaces, an empty cell leaves no trace, and the cells after it move to the left."""
    for number in table.rows.tolist():
        if len(table.grid.top[number - 1]) < extent(table.headers):
            raise SbagError(
                f"Row {number:,} has fewer cells than the header. Spaces cannot show which are "
                "empty: write 0 there, or separate the cells with commas or tabs."
            )
