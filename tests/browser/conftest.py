import pytest

from benchmarks.server import chromium, serve
from tests.browser.driver import App


@pytest.fixture(scope="package")
def browser():
    with chromium() as instance:
        yield instance


@pytest.fixture(scope="package")
def server(tmp_path_factory):
    with serve(tmp_path_factory.mktemp("server")) as running:
        yield running
    assert "Traceback" not in running.log.read_text()
    assert "deprecat" not in running.log.read_text().lower()


@pytest.fixture
def open_app(browser, server):
    """Each call is a new visitor in a fresh browser profile. `prepare` acts on it first."""
    apps = []

    def opened(path="", url=server.url, prepare=None, **context):
        apps.append(App(browser, url, **context))
        if prepare:
            prepare(apps[-1])
        return apps[-1].go(path)

    yield opened
    for app in apps:
        app.context.close()
        assert app.errors == []
        local = (app.url, "data:", "blob:")
        assert [request for request in app.requests if not request.startswith(local)] == []
