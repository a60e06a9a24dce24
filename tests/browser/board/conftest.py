import pytest

from tests.browser.board.bare import open_bare


@pytest.fixture(scope="module")
def page(browser):
    with browser.new_context() as context:
        page, errors = open_bare(context), []
        page.on("pageerror", lambda error: errors.append(str(error)))
        page.on("console", lambda note: note.type == "error" and errors.append(note.text))
        yield page
    assert errors == []
