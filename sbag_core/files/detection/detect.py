"""Chooses among the readings of a table, by what its first rows hold."""

import itertools
import re

from sbag_core.files.detection import doubts
from sbag_core.files.detection.header import Rows, find_header, is_data, profiles
from sbag_core.files.detection.layout import Layout
from sbag_core.files.detection.profile import Profile
from sbag_core.files.detection.roles import assign_roles, chosen_roles
from sbag_core.files.importing.asking import Reading, Unsure
from sbag_core.files.importing.options import SIDES, ImportOptions, expand
from sbag_core.files.surveys import questions
from sbag_core.files.surveys.questions import Question
from sbag_core.files.surveys.splitting import may_hold_lists
from sbag_core.files.tables.grid import HEAD_ROWS, Grid
from sbag_core.files.vocabulary import (
    TOTAL,
    find_roles,
    is_question,
    names_an_id,
    names_an_index,
    names_background,
    role_of,
    side_hint,
)
from sbag_core.model.errors import SbagError
from sbag_core.model.numbers import read_number

# The paper's two sources come without a header, and with the customer first or third.
_PUBLISHED = {
    "MovieLens ratings": (r"\d+\t\d+\t[0-5]([.,]\d)?\t\d{9,10}", {"medium": 1, "customer": 0}),
    "Yahoo's bid log": (
        r"\d\d?/\d\d?/\d{4} [\d:]+\t\d+\t\d+\t[\d.,]+\t[01]",
        {"medium": 1, "customer": 2},
    ),
}


def outline(grid: Grid, options: ImportOptions) -> Layout:
    """The table's header and what its columns hold. `choose_reading` does the rest."""
    rows: Rows = [[cell.strip() for cell in row] for row in grid.head]
    if not any(map(any, rows)):
        raise SbagError("The table is empty.")
    header = find_header(rows, options)
    body = list(filter(is_data, rows[header.start :])) or list(filter(any, rows[header.start :]))
    columns = profiles(header.names, body)
    used = [c for c, column in enumerate(columns) if column.header or any(column.cells)]
    layout = Layout(header, body, columns, used)
    if not body and not header.known:
        raise SbagError("The table has a header but no rows.")
    _spare_options([columns[c] for c in used])
    first = columns[used[0]]
    numbered = first.is_row_numbers or (not first.header and first.is_integers and first.is_unique)
    if header.present and len(used) > 2 and names_an_index(first.header) and numbered:
        layout.index = used[0]
    elif header.present and len(used) == 3 and "p" not in find_roles(header.names):
        unnamed = (c for c in used if not columns[c].header and columns[c].is_row_numbers)
        layout.index = next(unnamed, None)
    return layout


def _spare_options(columns: list[Profile]) -> None:
    """'Country' is an option like any other if it has the same answers as its neighbour."""
    for left, right in itertools.pairwise(columns):
        for column, neighbour in ((left, right), (right, left)):
            if (
                names_background(column.header)
                and 1 < len(column.answers) <= questions.MOST_ANSWERS
                and column.answers.keys() <= neighbour.answers.keys()
                and not neighbour.is_background
            ):
                column.is_background = False


def choose_reading(layout: Layout, grid: Grid, options: ImportOptions) -> None:
    """Fill in the layout's kind and columns, or raise Unsure."""
    wanted = options.wanted_layout()
    if wanted == "lists":
        layout.kind = wanted
        return
    if wanted in (None, "edges") and not layout.header.present:
        _recognise_published(layout)
    if wanted == "edges" or layout.source:
        assign_roles(layout, options)
        return
    layout.corner = _corner(layout)
    layout.roles = chosen_roles(layout, options)
    layout.corner = layout.roles.get("customer", layout.corner)
    if (layout.header.present and "p" not in find_roles(layout.headers)) or wanted:
        _find_questions(layout, grid)
    layout.kind = wanted or _likeliest_kind(layout, options)
    if layout.kind == "survey":
        _choose_question(layout, options)
    elif layout.kind == "matrix":
        _choose_matrix_columns(layout, options)
    else:
        layout.roles = {}
        assign_roles(layout, options)
        if layout.header.known:
            doubts.check_named_edges(layout)
        elif not options.customer_column and layout.body:
            doubts.check_guessed_edges(layout, grid)
        return
    if grid.separator == " ":
        doubts.check_no_gaps(layout, grid)
    if options.size_column is None:
        sizes = (c for c in layout.used if role_of(layout.headers[c]) == "size")
        if (size := next(sizes, None)) is not None:
            layout.roles["size"] = size


def _recognise_published(layout: Layout) -> None:
    lines = ["\t".join(row[column] for column in layout.used) for row in layout.body[:20]]
    for source, (pattern, places) in _PUBLISHED.items():
        if sum(bool(re.fullmatch(pattern, line)) for line in lines) > len(lines) / 2:
            layout.source = source
            layout.roles = {side: layout.used[place] for side, place in places.items()}


def _corner(layout: Layout) -> int | None:
    """The column that names the rows, if there is one."""
    columns, first = layout.columns, layout.used[0]
    if not layout.header.present:
        return None if columns[first].is_values and not columns[first].is_row_numbers else first
    if layout.header.codes:
        codes = [code.casefold() for code in layout.header.codes]
        if "responseid" in codes:
            return codes.index("responseid")

    def names_rows(c: int) -> bool:
        column = columns[c]
        if not column.is_unique or is_question(column.header) or column.has_fractions:
            return False
        if not column.header or names_an_id(column.header) or side_hint(column.header):
            return not column.is_lists
        if column.is_times:
            return True
        if c != first and (layout.index is not None or len(column.cells) < 5):
            return column.is_words and not _shares_answers(layout, c) and not column.is_background
        if column.is_boxes or column.is_background or column.is_lists:
            return False
        return column.is_row_numbers or not _shares_answers(layout, c) or c == first

    if layout.index is not None:
        after = layout.used[1]
        named = names_rows(after) and not columns[after].is_times
        return after if named and not columns[after].is_boxes else layout.index
    if (found := next(filter(names_rows, layout.used[:50]), None)) is not None:
        return found
    header = columns[first].header
    return first if names_an_id(header) or not header or side_hint(header) == "customer" else None


def _shares_answers(layout: Layout, column: int) -> bool:
    answers = layout.columns[column].answers.keys()
    neighbours = [c for c in (column - 1, column + 1) if c in layout.used]
    return any(answers & layout.columns[c].answers.keys() for c in neighbours)


def _free(layout: Layout) -> list[int]:
    return [c for c in layout.used if c not in (layout.corner, layout.index)]


def _find_questions(layout: Layout, grid: Grid) -> None:
    # An option that few people tick can be blank in all the first rows.
    silent = [c for c in _free(layout) if not layout.columns[c].positives]
    if silent and len(grid.head) >= HEAD_ROWS and not layout.header.known:
        for c, cells in zip(silent, grid.body(layout.start, silent), strict=True):
            rare = cells.distinct(str.strip).texts[:HEAD_ROWS]
            layout.columns[c] = Profile(layout.headers[c], [*layout.columns[c].cells, *rare])
    free = [c for c in _free(layout) if not (layout.is_qualtrics and layout.is_metadata(c))]
    layout.questions = questions.find_questions(layout.header, layout.columns, free)


def _likeliest_kind(layout: Layout, options: ImportOptions) -> str:
    columns = layout.columns
    if not layout.header.present:
        return "matrix" if _is_bare_matrix(layout) else "edges"
    if layout.header.known:
        return "survey" if _is_one_cell_survey(layout) else "edges"
    if any(not question.loose for question in layout.questions) and not _is_coded_matrix(layout):
        return "survey"
    if layout.is_qualtrics:
        raise Unsure(
            "This survey has no question with a column for each option, or with several options "
            "in a cell. Say how to read it:",
            doubts.likely_readings(layout),
        )
    free = _free(layout)
    answered = {c for question in layout.questions for c in question.options}
    roles = {role_of(layout.headers[c], sure=True) for c in set(free) - answered}
    named = [c for c in layout.used[:3] if columns[c].is_words and c not in answered]
    has_both_sides = {side_hint(layout.headers[c]) for c in named} >= set(SIDES)
    if not free or roles - {None, "size", "category"} or has_both_sides:
        return "edges"
    if layout.corner is None or not columns[layout.corner].is_unique:
        return _kind_without_names(layout)
    return _kind_with_names(layout, options)


def _is_bare_matrix(layout: Layout) -> bool:
    texts = {text for column in layout.columns for text in column.cells}
    numbers = (read_number(text or "0") for text in texts)
    return len(layout.used) > 2 and all(n is not None and 0 <= n <= 1 for n in numbers)


def _is_one_cell_survey(layout: Layout) -> bool:
    """'Respondent, Media' over cells such as 'Gazette;Radio'."""
    roles = find_roles(layout.headers)
    medium, customer = (roles.get(side, [0])[0] for side in SIDES)
    answers = layout.columns[medium]
    if "p" in roles or not layout.columns[customer].is_unique:
        return False
    if not answers.is_lists and not may_hold_lists(answers.answers):
        return False
    layout.corner = customer
    layout.question = questions.one_column(medium, answers.header)
    return True


def _is_coded_matrix(layout: Layout) -> bool:
    """Ticks under Q1_1, Q1_2 and nothing else: the headers add nothing to a matrix."""
    options = {c: layout.headers[c] for c in _free(layout)}
    values = all(layout.columns[c].is_values for c in options)
    return values and layout.corner is not None and layout.questions[0].options == options


def _kind_without_names(layout: Layout) -> str:
    """No column names the rows, so they are edges or nameless respondents."""
    first, second, *_ = (layout.columns[c] for c in (*layout.used, layout.used[0]))
    if layout.questions:
        options = {c for question in layout.questions for c in question.options}
        ends = [layout.columns[c] for c in layout.used[:2] if c not in options]
        if len(ends) == 2 and not any(column.is_background for column in ends):
            raise Unsure(
                "This could be a survey or an edge list. Choose one:",
                doubts.likely_readings(layout),
            )
        pairs = list(zip(first.cells, second.cells, strict=True))
        numbered_ends = first.is_integers and second.is_integers and not first.is_boxes
        is_edge_list = (numbered_ends or len(layout.used) == 2) and len(set(pairs)) == len(pairs)
        if not is_edge_list or set(first.answers) | set(second.answers) <= {"0", "1", "2"}:
            return "survey"
    values = all(layout.columns[c].is_values for c in layout.used)
    return "matrix" if values and first.has_fractions else "edges"


def _remarks(layout: Layout) -> list[int]:
    """A matrix's columns that are not nodes."""
    columns, free = layout.columns, _free(layout)
    remarks = [c for c in free if columns[c].is_words or columns[c].is_background]
    # Among probabilities, a column of words such as 'checked' is a remark too.
    wordy = [
        c
        for c in free
        if columns[c].is_boxes and all(read_number(text) is None for text in columns[c].answers)
    ]
    if sum(columns[c].has_fractions for c in free) > len(wordy):
        remarks += wordy
    # So is 'Own a car?' beside Gazette and Radio.
    asked = [c for c in free if is_question(columns[c].header)]
    if len(set(free) - set(remarks) - set(asked)) > 1:
        remarks += asked
    return remarks


def _kind_with_names(layout: Layout, options: ImportOptions) -> str:
    """Each row has a name of its own: a matrix, a survey, or edges that share no medium."""
    columns, free, remarks = layout.columns, _free(layout), _remarks(layout)
    values = [c for c in free if c not in remarks]
    chances = any(columns[c].has_fractions for c in values if role_of(columns[c].header) != "size")
    if remarks and layout.questions and not chances:
        return "survey"
    asked = [c for c in free if is_question(layout.headers[c])]
    worded = [c for c in remarks if columns[c].is_words and not columns[c].is_background]
    # A lone 'Own a car?' is hardly the market, with other answers beside it.
    lone = worded and len(asked) == 1 and values == asked
    if lone or (len(asked) > 1 and any(columns[c].is_words for c in asked)):
        raise Unsure(questions.SEVERAL, doubts.likely_readings(layout))
    second = columns[free[0]]
    ids = second.is_integers and not second.is_boxes
    if layout.corner == layout.index:
        if not values or not any(columns[c].is_values for c in free[:2]):
            return "edges"
        third = columns[free[1]]
        like_counts = "0" in second.answers and len(second.answers) <= 3
        like_ends = ids and third.is_integers and not third.is_boxes and not like_counts
        if like_ends and len(free) <= 4 and not (options.values or options.ticks):
            raise Unsure(
                "This could be a matrix or an edge list of numbered nodes. Choose one:",
                doubts.likely_readings(layout, ends=free[:2]),
            )
    # With text or ids in the second column, the first two may well be an edge's ends.
    ends = (second.is_words and not second.is_background) or (len(free) <= 2 and ids)
    if not values or (ends and layout.corner is not None and layout.headers[layout.corner]):
        coded = layout.questions and (options.ticks or len(second.answers) <= 2)
        return "matrix" if values and ids and coded else "edges"
    _check_for_stray_numbers(layout, values, options)
    return "matrix"


def _check_for_stray_numbers(layout: Layout, values: list[int], options: ImportOptions) -> None:
    """Beside columns of ticks, a column with a larger number in every row is hardly a medium."""
    boxes = [c for c in values if layout.columns[c].is_boxes]
    others = [
        c
        for c in values
        if c not in boxes
        and layout.columns[c].answers
        and role_of(layout.headers[c]) != "size"
        and not TOTAL.match(layout.headers[c])
    ]
    if len(boxes) < 2 or not others or options.values or options.ticks:
        return

    def is_stray(column: Profile) -> bool:
        never_empty = column.positives == set(column.cells)
        return never_empty and any((read_number(text) or 0) > 1 for text in column.answers)

    if all(is_stray(layout.columns[c]) for c in others):
        raise Unsure(
            f"{layout.name(others[0])} holds a number in every row, and other columns hold "
            "ticks. Say which columns are media:",
            [
                Reading("only those of ticks", {"columns": ",".join(str(c + 1) for c in boxes)}),
                Reading("all of them", {"layout": "matrix", "values": "ticks"}),
            ],
        )


def _choose_matrix_columns(layout: Layout, options: ImportOptions) -> None:
    if layout.corner is None and layout.columns[layout.used[0]].is_words:
        layout.corner = layout.used[0]
    # Told that it is a matrix, we take the user's word for every column that has answers.
    remarks = [] if options.ticks else _remarks(layout)
    layout.options = {c: layout.headers[c] for c in _free(layout) if c not in remarks}
    if not layout.options:
        layout.options = {c: layout.headers[c] for c in _free(layout)}
    layout.questions = ()


def _choose_question(layout: Layout, options: ImportOptions) -> None:
    if options.columns is not None:
        layout.question = _of_columns(layout, options)
    elif options.question is not None:
        layout.question = _asked_for(layout, options.question)
    elif layout.question is None:
        layout.question = _picked(layout, options)
        if options.wanted_layout() is None and not options.ticks:
            doubts.check_picked_question(layout, layout.question)
            if layout.question.loose:
                _check_minor(layout, layout.question)
    layout.options = layout.question.options
    if layout.corner in layout.options:
        others = (c for c in layout.used if c not in layout.options and layout.columns[c].is_unique)
        layout.corner = next(others, None) if layout.question.kind == "cell" else None


def _picked(layout: Layout, options: ImportOptions) -> Question:
    if not layout.questions:
        single = [r for r in doubts.likely_readings(layout) if "question" in r.options]
        if single:
            raise Unsure("Found no columns of ticks. Choose the question about media:", single)
        raise SbagError("Found no columns of ticks. Choose one column per option (--columns 4-9).")
    if question := questions.pick_question(layout.questions, layout.columns, options.ticks):
        return question
    # Without a 'select all that apply', a single choice is as likely to be meant.
    if all(question.loose or question.kind == "scale" for question in layout.questions):
        raise Unsure(questions.SEVERAL, doubts.likely_readings(layout))
    raise Unsure(questions.SEVERAL, questions.offer(layout.questions))


def _check_minor(layout: Layout, question: Question) -> None:
    """Separate yes-or-no questions are the media only if the survey asks little else."""
    if not question.minor and not any(map(is_question, question.options.values())):
        return
    others = [c for c in _free(layout) if c not in question.options]
    if any(is_question(layout.headers[c]) and layout.columns[c].is_words for c in others):
        raise Unsure(
            questions.SEVERAL,
            doubts.likely_readings(layout),
        )


def _of_columns(layout: Layout, options: ImportOptions) -> Question:
    listed = options.columns or ()
    numbers = {str(spec) for spec in listed if isinstance(spec, int)}
    specs = expand(listed, layout.headers)
    chosen = [layout.find(int(spec) if spec in numbers else spec) for spec in specs]
    if not chosen:
        raise SbagError("Choose one column per option (--columns 4-9).")
    only = layout.columns[chosen[0]]
    if len(chosen) == 1 and only.is_words and len(only.positives) > 1 and options.ticks is None:
        return questions.one_column(chosen[0], layout.headers[chosen[0]])
    names = {c: name for question in layout.questions for c, name in question.options.items()}
    named = {c: names.get(c, layout.headers[c]) for c in chosen}
    if len(set(named.values())) < len(named):
        named = {c: layout.headers[c] for c in chosen}
    return Question("", named, "boxes", loose=True)


def _asked_for(layout: Layout, spec: str | int) -> Question:
    """By words from its title, or by the header or number of any of its columns."""
    words = str(spec).strip()
    is_header = words.casefold() in [header.casefold() for header in layout.headers]
    if not words.isdigit() and not is_header:
        if question := questions.named_question(layout.questions, words):
            return question
        codes = [re.split(r"[_.]", code)[0].casefold() for code in layout.header.codes or ()]
        if words.casefold() in codes:
            spec = codes.index(words.casefold()) + 1
    column = layout.find(spec)
    holding = (question for question in layout.questions if column in question.options)
    return next(holding, questions.one_column(column, layout.headers[column]))
