"""A page that holds a board and nothing else."""

import json
import re

from sbag_core.views.board import assets
from tests.browser.driver import SEEDED_CHANCE

SETUP = """() => {
  Object.assign(window, ...MODULES);
  window.show = (data, scene) => {
    window.board ??= new Board(document.getElementById("b"), data, scene, {});
    board.show(data, scene);
    // A scene with dots of its own starts afresh, whichever test had the page before.
    if (scene.dots.length) {
      board.commitments = [];
      board.rebuild();
    }
  };
}"""


def open_bare(context):
    page = context.new_page()
    script = assets.inline_modules(assets.WEB / "board.js")
    modules = re.findall(r"^const (module\d+) =", script, re.MULTILINE)
    page.set_content(
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f'<style>{assets.STYLE}</style><div class="sbag" style="--ink: #000; --paper: #fff">'
        f'<div id="b"></div></div>{script}'
    )
    page.evaluate(SEEDED_CHANCE)
    page.evaluate(SETUP.replace("MODULES", f"[{', '.join(modules)}]"))
    return page


def call(page, function, arguments):
    """Through JSON, which is far quicker than Playwright's own way with large values."""
    script = f"text => JSON.stringify(({function})(JSON.parse(text)))"
    return json.loads(page.evaluate(script, json.dumps(arguments)))


def show(page, scene):
    call(page, "given => (show(...given), 0)", [scene.board.data, scene.to_dict()])
