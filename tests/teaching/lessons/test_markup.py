"""Formulas and pictures in a lesson, and the values that it can name."""

import io
import re

import pytest
from PIL import Image

from sbag_core import SbagError
from sbag_core.teaching.lessons.course import course_html
from sbag_core.teaching.lessons.lesson_file import read_lesson

PNG = io.BytesIO()
Image.new("RGB", (2, 2)).save(PNG, "PNG")
FILES = {
    "tree.png": PNG.getvalue(),
    "tree.svg": b"<svg xmlns='http://www.w3.org/2000/svg'><script>alert(1)</script></svg>",
    "page.png": b"<script>",
    "large.png": PNG.getvalue() + bytes(300_000),
    "pairs.csv": b',L,R\nU,"2,1","4,0"\nD,"1,0","3,1"',
}


def lesson(text, game="why-commit", more=""):
    head = f'format = "sbag-lesson"\nversion = 1\ntitle = "Week <3>"\ngame = "{game}"\n'
    step = f"[[step]]\ntitle = 'One'\ntext = '''{text}'''\n{more}"
    return read_lesson((head + step).encode(), FILES.get)


def shown(text, game="why-commit"):
    return lesson(text, game).steps[0].text


def test_a_formula_is_typeset_and_a_price_is_not():
    assert re.search(r"<msup><mi>j</mi><mo>.</mo></msup>.*<mi>k</mi>", shown("$j^*$ and $k^*$"))
    assert shown("It costs $5 and $3, or $5-$6.") == "<p>It costs $5 and $3, or $5-$6.</p>\n"
    assert "<mn>3.5</mn>" in shown(r"$$\frac{a}{b} = {{optimum}}$$")
    more = "question = 'Is *it* $x<1$?'\nchoose = ['$x^2$', '<b>']\nanswer = '<b>'\nhint = '$y_1$'"
    (step,) = lesson("", more=more).steps
    assert step.question.startswith("Is *it* <span") and "<mo>&lt;</mo>" in step.question
    assert [("<msup>" in own.shown, "<msub>" in own.feedback) for own in step.task] == [
        (True, True),
        (False, False),
    ]
    assert step.task[1].shown == "&lt;b&gt;"


@pytest.mark.parametrize(
    "text",
    [
        r"$\text{<img src=x onerror=alert(1)>}$",
        r"$\href{javascript:alert(1)}{x}$",
        r'$\style{position:fixed}{x}\color{"><script>}{y}$',
        "![<b>](tree.svg)",
    ],
)
def test_nothing_can_run_or_link(text):
    assert not re.search(r"<script|<b>|<img src=x|href=|style=", shown(text))


def test_a_picture_travels_in_a_course_that_has_the_teachers_title():
    page = course_html(lessons=[lesson("![A tree](tree.png)")])
    assert 'img alt=\\"A tree\\" src=\\"data:image/png;base64,iVBOR' in page
    assert "<h1>Week &lt;3&gt;</h1>" in page


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        (r"$\frak{x$", "cannot be typeset"),
        (r"$\frac{1}$", "cannot be typeset"),
        (r"$\alpah$", r"unknown command \\alpah"),
        (r"$\def\a{\a\a}\a$", "defines no command"),
        ("![](missing.png)", "No picture 'missing.png'"),
        ("![](page.png)", "not a PNG"),
        ("![](large.png)", "over 300 kB"),
        ("![](../tree.png)", "has a folder"),
        ("![](https://example.org/tree.png)", "has a folder"),
        ("![](my tree.png)", "is no picture"),
    ],
)
def test_what_cannot_be_shown_is_a_fault_that_names_its_step(text, fault):
    with pytest.raises(SbagError, match=f"Step 1 .*text: .*{fault}"):
        shown(text)


def test_nash_and_the_weak_value():
    assert shown("{{nash}} {{weak value}}", "audit") == "<p>2.4 2.75</p>\n"
    assert shown("{{worst nash}} {{best nash}}", "entry-threat") == "<p>4 10</p>\n"
    with pytest.raises(SbagError, match="give 4 to 10"):
        shown("{{nash}}", "entry-threat")


def test_a_table_of_tight_pairs_is_a_game_as_in_version_1():
    assert shown("{{optimum}}", "pairs.csv") == "<p>3.5</p>\n"
