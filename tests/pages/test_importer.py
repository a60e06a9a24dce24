"""Loading through the preview, without a browser."""

import pytest
from streamlit.testing.v1 import AppTest

from tests.files.tables.test_questions import TWO
from tests.files.test_awkward_files import FILES, READ, STOPPED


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
    return app.session_state["visitor"].market


@pytest.mark.parametrize("name", READ)
def test_every_awkward_file_by_upload(name):
    flags, *expected = READ[name]
    app = uploaded(name)
    if flags:
        assert "Use this market" not in [button.label for button in app.button]
    if flags.startswith("--ticks"):
        app.pills[0].set_value(flags.split()[-1].split(",")).run()
    elif flags:
        app.radio[0].set_value(0).run()
    market = accept(app)
    assert [market.media_names, len(market.customers), len(market.edges)] == expected
    assert app.session_state["visitor"].confirmations[-1].startswith(f"Loaded {name}: ")


@pytest.mark.parametrize("name", sorted(STOPPED.keys() - READ.keys()))
def test_a_file_that_is_not_read_says_why(name):
    app = uploaded(name)
    said = " ".join([*(error.value for error in app.error), *(radio.label for radio in app.radio)])
    assert [words for words in STOPPED[name] if words not in said] == []


def test_answers_come_with_their_counts_and_rows_beside_the_files_own():
    app = uploaded("likert.csv")
    assert app.pills[0].options == ["Never (7)", "Daily (3)", "Weekly (2)"]
    app.pills[0].set_value(["Weekly"]).run()
    own, understood = (frame.value.to_numpy().tolist() for frame in app.dataframe)
    assert own[1] == ["3", "2", "Never", "Weekly", "Never"]
    assert understood[:2] == [["2", "", "no edge"], ["3", "2", "Radio"]]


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
