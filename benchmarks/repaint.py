"""Moving a budget slider on Explore, against a bare page with the same figures ready-made."""

import argparse
import pickle
import statistics
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import plotly.graph_objects as go
from playwright.sync_api import Browser

import sbag_core as sbag
from benchmarks.measure import duration, report
from benchmarks.server import Server, chromium, serve
from sbag_core.views.plots import chart_of

BUDGETS = range(1, 9)
BARE_PAGE = """
import pickle
import streamlit as st

@st.cache_resource
def figures():
    with open("figures.pickle", "rb") as file:
        return pickle.load(file)

st.set_page_config(layout="wide")
for number, figure in enumerate(figures()[st.sidebar.slider("Budget", 0, 20, 1, key="k")]):
    st.plotly_chart(figure, key=str(number))
"""
# From the request leaving the browser to the last change in a chart, so the slider's own delay
# before it sends is left out of both sides.
STOPWATCH = """
const send = WebSocket.prototype.send;
WebSocket.prototype.send = function (data) {
  window.sent ??= performance.now();
  send.call(this, data);
};
new MutationObserver((changes) => {
  const inside = (selector) => changes.some((change) => change.target.closest?.(selector));
  if (inside(".js-plotly-plot")) window.painted = performance.now();
  const value = document.querySelector("[data-testid=stMetricValue]")?.textContent;
  if (value !== window.value) [window.value, window.valued] = [value, performance.now()];
}).observe(document, { childList: true, characterData: true, subtree: true });
"""
SETTLED = """() => window.painted > (window.sent ?? Infinity)
    && performance.now() - window.painted > 700
    && document.querySelectorAll(".js-plotly-plot").length == 4"""


def repaint(browser: Browser, url: str, upload: Path | None = None) -> list[float]:
    """Median seconds to the charts and to the leader's value, over budgets not solved before."""
    page = browser.new_page(viewport={"width": 1366, "height": 768})
    page.add_init_script(STOPWATCH)
    page.goto(url)
    page.wait_for_function(SETTLED)
    if upload:
        page.evaluate("window.painted = 0")
        page.locator("input[type=file]").set_input_files(upload)
        page.wait_for_function(SETTLED)
    times = []
    for _ in BUDGETS[1:]:
        page.evaluate("window.sent = undefined")
        page.get_by_role("slider").first.press("ArrowRight")
        page.wait_for_function(SETTLED)
        times.append(page.evaluate("[painted, window.valued ?? 0].map((at) => (at - sent) / 1000)"))
    page.close()
    return [statistics.median(column) for column in zip(*times, strict=True)]


@contextmanager
def bare_server(market: sbag.Instance) -> Iterator[Server]:
    """Serves the bare page: a slider, and the market's four figures for each of its budgets."""
    figures = {}
    for budget in BUDGETS:
        now = market.with_budgets(budget, 2)
        views = "market", "strategy", "replies", "fates"
        figures[budget] = [go.Figure(chart_of(sbag.solve(now), view, 280).spec) for view in views]
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        (folder / "figures.pickle").write_bytes(pickle.dumps(figures))
        (folder / "bare.py").write_text(BARE_PAGE)
        options = ["--browser.gatherUsageStats=false", "--runner.postScriptGC=false"]
        with serve(folder, [sys.executable, "-m", "streamlit", "run", "bare.py", *options]) as bare:
            yield bare


def compare(browser: Browser, market: sbag.Instance, name: str) -> None:
    with bare_server(market) as server:
        bare, _ = repaint(browser, server.url)
    with tempfile.TemporaryDirectory() as scratch, serve(Path(scratch)) as server:
        file = Path(scratch) / "market.json"
        sbag.save(market.with_budgets(BUDGETS[0], 2), file)
        ours, value = repaint(browser, server.url, file)
    measured = f"{duration(ours)}: {ours / bare:.2f} times the bare page ({duration(bare)})"
    measured += f"; the new value shows after {duration(value)}"
    report(f"Repaint, {name}", measured)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--movielens", help="path to u.data; without it that row is left out")
    ratings = parser.parse_args().movielens
    with chromium() as browser:
        compare(browser, sbag.load("southern-women"), "Southern Women")
        if ratings:
            compare(
                browser,
                sbag.load(ratings, top_media=20, p="0..0.2", p_recapture="0.1..0.9"),
                "MovieLens",
            )


if __name__ == "__main__":
    main()
