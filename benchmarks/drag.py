"""Dragging a handle of the board on the Play page, against a bare SVG slider."""

import math
import tempfile
from pathlib import Path

import numpy as np
from playwright.sync_api import Page

import sbag_core as sbag
from benchmarks.measure import duration, report
from benchmarks.server import chromium, serve

_MOVES, _ROUNDS = 100, 4
BARE_SLIDER = """
<svg class="surface" width="320" height="200" style="margin: 200px">
  <line x1="0" x2="320" y1="100" y2="100" stroke="grey" stroke-width="6"/>
  <circle role="slider" cx="160" cy="100" r="10"/>
</svg>
<script>
  const svg = document.querySelector("svg");
  svg.onpointermove = (event) => svg.lastElementChild.setAttribute("cx", event.offsetX);
</script>
"""
# A message posted from inside a frame arrives once the page has laid out and painted that frame.
STOPWATCH = """() => {
  window.waits = [];
  if (window.isTimed) return;
  window.isTimed = true;
  addEventListener("pointermove", (event) => {
    const heard = performance.now();
    requestAnimationFrame(() => {
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = () => {
        waits.push([event.timeStamp, heard].map((start) => performance.now() - start));
      };
      port2.postMessage(0);
    });
  }, true);
}"""


def drag(page: Page) -> list[list[float]]:
    """For each move, the milliseconds until the redraw: from it, and from the page's hearing it."""
    page.bring_to_front()
    box = page.locator(".surface").first.bounding_box()
    assert box
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    page.mouse.move(x, y)
    page.mouse.down()
    page.evaluate(STOPWATCH)
    for move in range(_MOVES):
        turn = move / 7
        page.mouse.move(
            x + 0.45 * box["width"] * math.sin(turn), y + 0.3 * box["height"] * math.cos(turn)
        )
        # Out of step with the frames, as a hand is.
        page.wait_for_timeout(20 + move * 7 % 17)
    waits: list[list[float]] = page.evaluate("waits")
    page.mouse.up()
    page.wait_for_timeout(1500)
    return waits


def compare(what: str, board: Page, bare: Page) -> None:
    """They take turns, so that a slow spell hits both."""
    on_board, on_bare = list[list[float]](), list[list[float]]()
    for _ in range(_ROUNDS):
        on_board += drag(board)
        on_bare += drag(bare)
    wait, work = np.percentile(on_board, 95, axis=0) / 1000
    bare_wait, bare_work = np.percentile(on_bare, 95, axis=0) / 1000
    report(
        what,
        f"{duration(wait)}, bare {duration(bare_wait)}: {wait / bare_wait:.2f} times. "
        f"The page's own work: {duration(work)}, bare {duration(bare_work)}",
    )


def main() -> None:
    large = sbag.generate("hard", 20, 200, 1200, leader_budget=4, follower_budget=2)
    with (
        tempfile.TemporaryDirectory() as folder,
        serve(Path(folder)) as server,
        chromium() as browser,
    ):
        board, bare = (browser.new_page(viewport={"width": 1366, "height": 768}) for _ in range(2))
        bare.set_content(BARE_SLIDER)
        sbag.save(large, file := Path(folder) / "large.json")
        for what in ("Example 4.4", "hard (20, 200, 1200), 4, 2"):
            board.goto(f"{server.url}/?sample=example-4.4")
            if what != "Example 4.4":
                board.locator("input[type=file]").set_input_files(file)
                board.get_by_text("20 media, 200 customers").first.wait_for()
            board.get_by_role("link", name="Play", exact=True).click()
            board.get_by_text("Show the optimum").click()
            board.get_by_role("button", name="Take me there").click()
            board.wait_for_timeout(3000)
            compare(f"{what}, {board.locator('.set').count()} sets", board, bare)


if __name__ == "__main__":
    main()
