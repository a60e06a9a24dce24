from collections import defaultdict

import pytest

from benchmarks.server import chromium, serve
from tests.browser.driver import LAPTOP, App

# For pages that live a few seconds: tabs share their compiled scripts, and V8 neither optimises
# them, nor compiles them again for the debugger, nor collects garbage early.
BRIEF_VISITS = [
    "--process-per-site",
    "--v8-cache-options=none",
    "--js-flags=--max-opt=1 --no-enable-lazy-source-positions --no-flush-bytecode "
    "--min-semi-space-size=64 --initial-old-space-size=512",
]


@pytest.fixture(scope="package")
def browser():
    """Not for the whole session: Playwright keeps an event loop running, which asyncio minds."""
    with chromium(*BRIEF_VISITS) as instance:
        yield instance


@pytest.fixture(scope="package")
def server(tmp_path_factory):
    with serve(tmp_path_factory.mktemp("server"), environment={"SBAG_SECONDS": "300"}) as running:
        yield running
    assert "Traceback" not in running.log.read_text()
    assert "deprecat" not in running.log.read_text().lower()


class Profiles:
    """Lends browser profiles that hold no data, but have Streamlit's scripts compiled already.

    Compiling them takes longer than most tests.
    """

    def __init__(self, browser, url):
        self.browser, self.url = browser, url
        self.free, self.kinds = defaultdict(list), {}

    def lend(self, **options):
        if free := self.free[repr(options)]:
            return free.pop()
        context = self.browser.new_context(**{"viewport": LAPTOP, **options})
        self.kinds[context] = repr(options)
        # This tab keeps the site's process alive, and with it the compiled scripts.
        context.new_page().goto(f"{self.url}/_stcore/health")
        return context

    def take_back(self, context, url):
        keeper, *tabs = context.pages
        for tab in tabs:
            tab.close()
        context.set_offline(False)
        context.clear_permissions()
        tools = context.new_cdp_session(keeper)
        tools.send("Storage.clearDataForOrigin", {"origin": url, "storageTypes": "all"})
        tools.detach()
        self.free[self.kinds[context]].append(context)


@pytest.fixture(scope="package")
def profiles(browser, server):
    return Profiles(browser, server.url)


@pytest.fixture
def open_app(profiles, server):
    """Each call is a new visitor, in a profile of their own. `prepare` acts on the tab first."""
    apps = []

    def opened(path="", url=server.url, prepare=None, permissions=(), **options):
        app = App(profiles.lend(**options), url)
        apps.append(app)
        if permissions:
            app.context.grant_permissions(permissions)
        if prepare:
            prepare(app)
        return app.go(path)

    yield opened
    for app in reversed(apps):
        profiles.take_back(app.context, app.url)
    for app in apps:
        assert app.errors == []
        local = (app.url, "data:", "blob:")
        assert [request for request in app.requests if not request.startswith(local)] == []
