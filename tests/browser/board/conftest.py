import pytest

from sbag_core.teaching.lessons.course import course_html
from tests.browser.board.bare import open_bare
from tests.browser.driver import LAPTOP


@pytest.fixture(scope="module")
def bare_page(browser):
    with browser.new_context() as context:
        page, errors = open_bare(context), []
        page.on("pageerror", lambda error: errors.append(str(error)))
        page.on("console", lambda note: note.type == "error" and errors.append(note.text))
        yield page
    assert errors == []


@pytest.fixture
def page(bare_page):
    """Without the last test's board, which would keep its dots."""
    bare_page.evaluate("window.board?.close(); window.board = null")
    return bare_page


@pytest.fixture(scope="session")
def course_file(tmp_path_factory):
    path = tmp_path_factory.mktemp("course") / "course.html"
    path.write_text(course_html(), encoding="utf-8")
    return path


@pytest.fixture
def open_course(browser, course_file):
    """Opens a step in the course file, which has the app's player and needs no server."""
    pages, errors = [], []

    def opened(step, path=course_file, **device):
        page = browser.new_page(**{"viewport": LAPTOP, **device})
        page.on("pageerror", lambda error: errors.append(str(error)))
        page.on("console", lambda note: note.type == "error" and errors.append(note.text))
        pages.append(page)
        page.goto(f"{path.as_uri()}#{step}")
        return page

    yield opened
    for page in pages:
        page.close()
    assert errors == []
