"""Loading through the preview, without a browser."""

import re

import pytest
from streamlit.testing.v1 import AppTest

import sbag_core as sbag
from tests.files.tables.test_questions import TWO
from tests.files.test_awkward_files import FILES, GAMES, READ, STOPPED

# What to answer in turn: a candidate's place, or the answers that count.
ANSWERS = {
    "likert.csv": [["Daily", "Weekly"]],
    "one-yes-two-no.csv": [["1"]],
    "r-write-table.txt": [1],
    "adjacency-list.csv": [0],
    "untitled-last-column.csv": [1, 1],
    "header-student-club.csv": [0, 1],
    "header-in-german.csv": [0, 0],
    "look-alikes.csv": [0],
    "thousands.csv": [1],
    "bare-pairs.txt": [0],
    "three-by-two.csv": [0],
    "baskets.csv": [2],
    "old-qualtrics.csv": [1],
    "two-graded-grids.csv": [0, ["Often", "Rarely"]],
}


def script():
    from pages.parts.build import importer

    importer.show()


def start():
    return AppTest.from_function(script, default_timeout=60).run()


def uploaded(name, content=None):
    app = start()
    app.file_uploader[0].upload(name, content or FILES[name].read_bytes()).run()
    assert not app.exception
    return app


def click(app, label):
    next(button for button in app.button if button.label == label).click().run()
    assert not app.exception


def accept(app):
    for box in app.text_input:
        if box.label in ("p", "p_recapture"):
            box.set_value("0.5")
    click(app, "Use this market")
    return app.session_state["visitor"].game


@pytest.mark.parametrize("name", READ)
def test_every_awkward_file_by_upload(name):
    flags, *expected = READ[name]
    app = uploaded(name)
    if flags:
        assert "Use this market" not in [button.label for button in app.button]
    for answer in ANSWERS.get(name, []):
        if isinstance(answer, list):
            app.pills[0].set_value(answer).run()
        else:
            app.radio[-1].set_value(answer).run()
    market = accept(app)
    assert [market.media_names, len(market.customers), len(market.edges)] == expected
    assert app.session_state["visitor"].confirmations[-1].startswith(f"Loaded {name}: ")


@pytest.mark.parametrize("name", sorted(STOPPED.keys() - READ.keys() - GAMES.keys()))
def test_a_file_that_is_not_read_says_why(name):
    app = uploaded(name)
    said = " ".join([*(error.value for error in app.error), *(radio.label for radio in app.radio)])
    assert [words for words in STOPPED[name] if words not in said] == []


@pytest.mark.parametrize("name", GAMES)
def test_every_awkward_game_by_upload(name):
    app = uploaded(name)
    if flags := GAMES[name][0]:
        question = (
            app.number_input[0].set_value(1) if "guards" in flags else app.radio[0].set_value(0)
        )
        question.run()
        click(app, "Use this game")
    assert sbag.solve(app.session_state["visitor"].game).leader_value == GAMES[name][1]


def test_a_matrix_is_offered_as_a_zero_sum_game():
    app = uploaded("x.csv", b"medium,Ana,Bo\nTV,0.5,0.25\nWeb,0,1\n")
    choose(app, "It also reads in other ways", 1)
    click(app, "Use this game")
    assert app.session_state["visitor"].game.types[0].follower[1] == (0, -1)


def test_answers_come_with_their_counts_and_rows_beside_the_files_own():
    app = uploaded("likert.csv")
    assert app.pills[0].options == ["Never (7)", "Daily (3)", "Weekly (2)"]
    app.pills[0].set_value(["Weekly"]).run()
    lines = [re.findall(r">([^<>]+)</div>", part.proto.body) for part in app.get("html")]
    *own, understood = filter(None, lines)
    assert [column[2] for column in own] == ["2", "Never", "Weekly", "Never"]
    assert understood[:3] == ["Read as", "no edge (the respondent ticked no medium)", "Radio → 2"]


def test_each_candidate_shows_its_market():
    captions = uploaded("three-by-two.csv").radio[0].captions
    assert [caption.partition(";")[0] for caption in captions] == [
        "3 media, 2 customers, 5 edges",
        "2 media, 3 customers, 5 edges",
        "3 rows, 2 columns",
    ]


def choose(app, label, value):
    next(box for box in app.selectbox if box.label == label).set_value(value).run()
    assert not app.exception


def test_a_column_is_named_right_above_it():
    app = uploaded("x.csv", b"Wer,Blatt,Chance\nAna,TV,0.25\nAna,Web,0.75\n")
    for column, role in ((2, "medium"), (3, "p")):
        choose(app, f"Column {column}", role)
    assert accept(app).edges == (("TV", "Ana", 0.25, 0.5), ("Web", "Ana", 0.75, 0.5))


@pytest.mark.parametrize(("column", "role"), [(1, ""), (2, "customer"), (3, "ticks")])
def test_a_correction_leaves_the_media_alone(column, role):
    app = uploaded("none-of-the-above.csv")
    choose(app, f"Column {column}", role)
    assert accept(app).media_names == ("Gazette", "Radio", "Blog")


def test_a_correction_keeps_the_answers_before_it():
    app = uploaded("header-student-club.csv")
    app.radio[0].set_value(0).run().radio[1].set_value(0).run()
    choose(app, "Column 2", "medium")
    assert accept(app).media_names == ("Chess", "Choir", "Rowing")


def test_an_option_is_left_out_right_above_it():
    app = uploaded("qualtrics.csv")
    choose(app, "Column 5", "")
    market = accept(app)
    assert (market.media_names, market.customer_names) == (("Gazette", "Blog"), ("R_a", "R_c"))


def test_the_encoding_can_be_corrected():
    app = uploaded("x.csv", "medium,customer\nRytas,Žygis\n".encode("cp1257"))
    next(box for box in app.text_input if box.label == "Encoding").set_value("cp1257").run()
    assert accept(app).customer_names == ("Žygis",)


def test_a_question_can_be_chosen_and_changed():
    app = uploaded("two.csv", TWO.encode())
    app.radio[0].set_value(0).run()
    app.radio[0].set_value(1).run()
    assert accept(app).media_names == ("Blog", "Wiki")


def test_a_bad_cell_does_not_cost_the_pasted_text():
    text, app = "medium,customer,p,p_recapture\nDaily,Ana,8,0.5", start()
    app.text_area[0].set_value(text)
    click(app, "Read it")
    assert ("Row 2" in app.error[0].value, app.text_area[0].value) == (True, text)
    click(app, "Cancel")
    assert app.text_area[0].value == text
    app.text_area[0].set_value(text.replace("8", "1"))
    click(app, "Read it")
    assert accept(app).edges == (("Daily", "Ana", 1, 0.5),)
    assert app.text_area[0].value == ""
