"""Draws the README's pictures from the running app: make pictures."""

import io
import tempfile
from pathlib import Path

from PIL import Image
from playwright.sync_api import Page

from benchmarks.server import chromium, serve

HERE = Path(__file__).parent
FRAMES = 36


def animate(page: Page) -> None:
    """A drag up the slope, over the tie, and back to it."""
    page.get_by_role("slider", name="Weight of").click()
    box = page.locator(".odds .surface").bounding_box()
    assert box
    frames = []

    def move(share: float) -> None:
        page.mouse.move(box["x"] + box["width"] * share, box["y"] + box["height"] / 2)
        page.wait_for_timeout(60)
        frames.append(Image.open(io.BytesIO(page.locator(".board").screenshot())).convert("RGB"))

    page.mouse.move(box["x"] + 5, box["y"] + 50)
    page.mouse.down()
    # The follower's marks glide to its new reply, and the first frame should show them at rest.
    page.wait_for_timeout(2000)
    for frame in range(FRAMES):
        move(0.1 + 0.88 * frame / FRAMES)
    for frame in range(FRAMES // 3):
        move(0.96 - 0.17 * frame / (FRAMES // 3 - 1))
    page.mouse.up()
    palette = frames[-1].quantize(64)
    first, *rest = (frame.quantize(palette=palette, dither=Image.Dither.NONE) for frame in frames)
    waits = [110] * len(rest) + [2000]
    first.save(HERE / "board.gif", save_all=True, append_images=rest, duration=waits, loop=0)


def main() -> None:
    with (
        tempfile.TemporaryDirectory() as folder,
        serve(Path(folder)) as server,
        chromium() as browser,
    ):
        page = browser.new_page(viewport={"width": 1366, "height": 768})
        page.goto(server.url)
        page.locator(".js-plotly-plot").nth(3).wait_for()
        page.wait_for_timeout(2000)
        page.screenshot(path=HERE / "explore.png")
        page.goto(f"{server.url}/play?sample=gym-bait")
        animate(page)


if __name__ == "__main__":
    main()
