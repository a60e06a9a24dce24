"""The pages, and what happens around each of them."""

import importlib
from pathlib import Path
from typing import Any

import streamlit as st

from pages.parts import browser
from pages.parts.state import address, settings
from pages.parts.state.visitor import Visitor, current_visitor
from pages.parts.widgets import jobs, notices, presenting, say

PAGES = {
    "explore": "Explore",
    "play": "Play",
    "build": "Build",
    "lessons": "Lessons",
    "check": "Check by hand",
    "algorithms": "Algorithms",
    "experiments": "Experiments",
    "teach": "Teach",
}
_HERE = Path(__file__).parent
_STYLE = f"<style>{(_HERE / 'app.css').read_text(encoding='utf-8')}</style>"
_ICON = (_HERE / "icon.svg").read_text(encoding="utf-8")


def run() -> None:
    """One run of the app for one visitor: the menu, the notices, and then the current page."""
    st.set_page_config(page_icon=_ICON, layout="wide", initial_sidebar_state=270)
    st.html(_STYLE)
    visitor = current_visitor()
    page = _navigate(visitor)
    if not visitor.arrived:
        address.arrive(visitor, st.query_params.to_dict())
    by_browser = browser.listen(visitor)
    if visitor.route == "experiments":
        # A point that was clicked here must not change the chart that it came from.
        visitor.end_trying()
        if visitor.get(settings.VIEW) == "what-if":
            visitor.vary(())
    browser.tell(visitor)
    if visitor.tab.awaited:
        say.text("Fetching your game from this browser…")
        return
    told = address.query(visitor)
    # One click may both commit a value that is refused and ask for a file, in two runs.
    notices.show(visitor, keep_last=by_browser or bool(visitor.wanted_download))
    presenting.frame(visitor)
    visitor.job_wanted, visitor.typeset_count = False, 0
    with say.errors():
        page.run()
    jobs.end_run(visitor)
    visitor.wanted_download = ""
    # State usually changes in callbacks, before the run. If the page changed it, all must follow.
    if address.query(visitor) != told:
        st.rerun()
    browser.update_copy(visitor)


def _navigate(visitor: Visitor) -> Any:
    """Draws the menu, and returns the page to run."""
    shows = {name: importlib.import_module(f"pages.{name}").show for name in PAGES}
    visitor.pages = {
        name: st.Page(shows[name], title=title, url_path=name) for name, title in PAGES.items()
    }
    # The default page answers only at the root, so /explore needs a hidden twin.
    visitor.pages["explore"] = st.Page(
        shows["explore"], title="Explore", url_path="home", default=True
    )
    twin = st.Page(shows["explore"], title="Explore", url_path="explore", visibility="hidden")
    page = st.navigation([*visitor.pages.values(), twin], position="top")
    st.set_page_config(page_title=f"{page.title} · SBAG")
    if visitor.next_page:
        target, visitor.next_page = visitor.next_page, ""
        st.switch_page(visitor.pages[target])
    if visitor.route != page.url_path:
        visitor.playing_since = None
    visitor.route = page.url_path
    return page
