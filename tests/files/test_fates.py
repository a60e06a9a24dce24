"""Every row has a fate, and a correction changes only what it names."""

import csv
import io
import random
import re

import pytest

from pages.parts.build.corrections import correction
from sbag_core.files.editing.pasting import paste_rows
from sbag_core.files.importing.asking import Unsure
from sbag_core.files.importing.fates import HEADER, USED
from sbag_core.files.importing.options import ImportOptions
from tests.files.reading import FILL, draft, pairs, read
from tests.files.tables.forms import TIMES, media, survey
from tests.files.tables.shapes import SHAPES, write
from tests.files.tables.test_layout import stated_encoding
from tests.files.tables.test_table import CLEAN, EDGES
from tests.files.test_awkward_files import FILES, READ
from tests.games import FULL

FIRST_CELLS = [
    *("#", "# late", "#metoo", "#N/A", "%", "// x", "---", "===", "-", "NA", "0", "7"),
    *("Total", "Sum:", "Grand total", "Student", "id", "medium", "customer", "Ana"),
]
LAYOUTS = ("edges", "matrix", "survey")
ASIDES = [[], ["", "", ""], ["# a note"], ["---"], ["---", "---", "---"]]
# A header, and what follows the first cell in the row with this number.
TABLES = [
    (["medium", "customer", "p"], lambda n: [f"c{n}", f"0.{n + 1}"]),
    (["customer", "TV", "Web"], lambda n: [n % 3 + 1, 0]),
    (["#", "Which? [TV]", "Which? [Web]"], lambda n: ["Yes", "No" if n % 2 else "Yes"]),
    (["id", "Town", "Which do you use?"], lambda n: ["York", ["TV;Web", "TV"][n % 2]]),
]


@pytest.mark.parametrize("seed", range(2000 if FULL else 120))
def test_the_fates_add_up_to_the_rows_whatever_stands_in_a_first_cell(seed):
    rng = random.Random(seed)
    header, rest = rng.choice(TABLES)
    firsts = ["Bo", *rng.sample(FIRST_CELLS, rng.randint(3, 8))]
    rng.shuffle(firsts)
    rows, data = [*[["Our study"]] * rng.randint(0, 1), header], []
    top = len(rows)
    for first in firsts:
        rows += rng.choices(ASIDES, k=rng.choice([0, 0, 1, 2]))
        rows.append([first, *rest(len(data))])
        data.append(len(rows))
    out = io.StringIO()
    csv.writer(out, delimiter=rng.choice(",\t|")).writerows(rows)
    try:
        reading = draft(out.getvalue())
    except Unsure as question:
        assert "could be data or" in question.cause
        reading = draft(out.getvalue(), doubtful_rows="keep")

    fates = [reading.fates[number] for number in range(1, len(rows) + 1)]
    assert [n for n, fate in enumerate(fates, 1) if fate == HEADER] == [top]
    assert [n for n, fate in enumerate(fates, 1) if fate == USED] == data
    assert sorted(set(reading.rows.tolist())) == data
    assert set(firsts) <= {node.name for node in (*reading.media, *reading.customers)}
    total, *parts = map(int, re.findall(r"\d+", reading.fates.summary()))
    assert total == sum(parts) == len(rows)


@pytest.mark.parametrize(
    ("row", "fate"),
    [
        ("Total,,2.05,0.6", "a total that adds up"),
        (",Total,2.05,", "a total that adds up"),
        ("# checked, twice", "a comment"),
        ("medium,customer,p,p_recapture", HEADER),
        ("Total,Cy,0.5,0.5", USED),
        ("---,Cy,0.5,0.5", USED),
        ("Total,,2.5,0.6", None),
        ("Total,all,2.05,0.6", None),
        ("Total", None),
        ("#Radio,Cy,0.5,0.5", None),
    ],
)
def test_a_total_must_add_up_and_a_comment_must_not_fit(row, fate):
    if fate:
        assert draft(CLEAN + row).fates[5] == fate
        return
    with pytest.raises(Unsure, match="Row 5 could be data or a"):
        draft(CLEAN + row)
    assert len(draft(CLEAN + row, doubtful_rows="skip").table) == len(EDGES)


def test_a_respondent_who_ticked_everything_is_not_the_header_again():
    assert len(pairs("TV,Web\nTV,\n,Web\nTV,Web\n,Web\nTV,\n", layout="survey")) == 6
    assert len(pairs("id,Which?,\n,TV,Web\n1,TV,Web\n2,TV,\n")) == 3


def test_rows_of_media_that_are_not_kept_are_counted_without_a_warning():
    reading = draft(CLEAN, top_media=1)
    assert reading.summary()[1:3] == [
        "The media are 'Café'.",
        "4 rows: 1 header, 2 used, 1 left out as asked.",
    ]
    assert reading.warnings() == []


def test_pasted_rows_have_fates_too():
    market = read(CLEAN)
    pasted = paste_rows(market, "edges", "Total,Ana,0.5,0\n\n# new\nWeb,Ana,1,0")
    assert pasted.market.media_names == ("Café", "Radio", "Total", "Web")
    assert pasted.fates.warnings() == ["Left out row 3: a comment."]
    assert "Total" in paste_rows(market, "media", "Web\nTotal").market.media_names
    with pytest.raises(Unsure, match="Row 2 could be data or a total"):
        paste_rows(market, "customers", "Ana,3\nTotal,5")
    with pytest.raises(Unsure, match="'Radio', 'RADIO'"):
        paste_rows(market, "edges", "RADIO,Ana,1,0")
    merged = paste_rows(market, "edges", "RADIO,Ana,1,0", ImportOptions(look_alikes="merge"))
    assert merged.market.edges[-1][:2] == ("Radio", "Ana")


def settled(content, name, options, ticks=None):
    """The options with the first of the answers to each question, or None if it takes too many."""
    for _ in range(4):
        try:
            draft(content, name, **options)
        except Unsure as question:
            is_about_ticks = ticks and question.view and question.view.answers
            options = options | (
                {"ticks": ticks} if is_about_ticks else question.readings[0].options
            )
        else:
            return options
    return None


def understood(reading):
    """Every correction that only names what was understood: by a flag, or above a column."""
    view = reading.view
    yield {"layout": view.layout}
    yield {"header": any(view.headers)}
    yield {"rows": view.row_side}
    ticks = [column + 1 for column, role in view.roles.items() if role == "ticks"]
    if view.layout == "survey" and ticks:
        yield {"columns": ticks}
        yield {"question": ticks[-1]}
    named = {f"{role}_column": c + 1 for c, role in view.roles.items() if role != "ticks"}
    yield named
    yield from ({flag: column} for flag, column in named.items())
    yield from (correction(view, c, view.roles.get(c, "")) for c in range(len(view.headers)))


def check_corrections(content, name, options):
    before, market = draft(content, name, **options), read(content, name, **FILL | options)
    for change in understood(before):
        after = draft(content, name, **options | change)
        assert after.complete(ImportOptions(**FILL)) == market, change
        assert (after.warnings(), after.view.roles) == (before.warnings(), before.view.roles), (
            change
        )


@pytest.mark.parametrize("shape", SHAPES)
def test_a_correction_that_names_what_was_understood_changes_nothing(shape):
    checked = 0
    for seed in range(40 if FULL else 4):
        case = write(shape, random.Random(seed))
        options = settled(case.content, case.name, stated_encoding(case), case.ticks)
        if (
            options is not None
            and getattr(draft(case.content, case.name, **options).view, "layout", "") in LAYOUTS
        ):
            check_corrections(case.content, case.name, options)
            checked += 1
    assert checked


@pytest.mark.parametrize(
    "name", [n for n, (flags, *_) in READ.items() if n.endswith(".csv") and not flags]
)
def test_nor_in_an_awkward_file(name):
    check_corrections(FILES[name].read_bytes(), name, {})


def test_a_correction_changes_only_its_column():
    text = FILES["none-of-the-above.csv"].read_text()
    for options in ({"customer_column": 2}, {"customer_column": 2, "medium_column": 3}):
        market = read(text, **FILL, **options)
        assert market.media_names == ("Gazette", "Radio", "Blog")
        assert market.customer_names == ("Ana", "Cy", "Di", "Fay")
    lists = {"Name": ["Ana", "Bo"], "Which?": ["TikTok, Campus radio", "TikTok", "Campus radio"]}
    for options in ({"medium_column": 3}, {"customer_column": 2}):
        assert media(survey(TIMES | lists), **options) == ["Campus radio", "TikTok"]
