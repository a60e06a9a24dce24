"""A lesson's Markdown as HTML, with its formulas and its pictures. It can hold no script."""

import base64
import html
import io
import re
from collections.abc import Callable
from typing import Any
from urllib.parse import unquote
from xml.etree.ElementTree import Element

from latex2mathml.converter import convert_to_element
from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath import dollarmath_plugin
from PIL import Image

from sbag_core.model.basics.errors import SbagError
from sbag_core.model.basics.wording import quote
from sbag_core.teaching.lessons.sources import Files, beside

MOST_PICTURE_BYTES = 300_000
_LONGEST_FORMULA = 2_000
# To the web, to an e-mail address, or to a file that was posted with the course.
_ALLOWED_LINK = re.compile(r"https?:|mailto:|(?!//)[^:/?#]*([/?#]|$)", re.IGNORECASE)
_OF_LOOKS = re.compile(
    r"display\w*|math(variant|color)|\w*(space|align|size)|stretchy|fence|form|width|linethickness|accent\w*"
)
"""The attributes that a formula keeps. Others could link, or cover the page."""


class _Markdown(MarkdownIt):
    def validateLink(self, url: str) -> bool:
        return bool(_ALLOWED_LINK.match(url))


def rendered(text: str, fill: Callable[[str], str], files: Files | None) -> str:
    """Return Markdown as HTML. Without `files` it is one line, in which only formulas count.

    `fill` puts the placeholders' words into a formula.
    """
    reader = (
        _Markdown("commonmark", {"html": False}).enable("table") if files else _Markdown("zero")
    )

    def formula(source: str, options: dict[str, Any]) -> str:
        return _formula(fill(source), "block" if options["display_mode"] else "inline")

    def picture(_: object, tokens: Any, place: int, *unused: object) -> str:
        assert files
        source = _picture(unquote(tokens[place].attrs["src"]), files)
        return f'<img alt="{html.escape(tokens[place].content)}" src="{source}">'

    # A price is no formula: that has no space inside its dollars, and no digit after the second.
    tight = {"allow_labels": False, "allow_space": False, "allow_digits": False}
    reader.use(dollarmath_plugin, double_inline=True, renderer=formula, **tight)
    reader.add_render_rule("image", picture)
    if not files:
        return str(reader.renderInline(" ".join(text.split())))
    page: str = reader.render(text)
    if stray := re.search(r"!\[[^\]]*\]\(.*", re.sub(r"(?s)<code.*?</code>", "", page)):
        raise SbagError(
            f"{quote(stray[0])} is no picture. Write ![Words](name-without-spaces.png)."
        )
    # A link opens a tab of its own, so that the lesson stays.
    return page.replace("<a href=", '<a target="_blank" href=')


def _formula(source: str, display: str) -> str:
    if len(source) > _LONGEST_FORMULA or re.search(r"\\(def|(re)?new\w+|Declare\w+)\b", source):
        raise SbagError(
            f"A formula has up to {_LONGEST_FORMULA:,} letters, and defines no command."
        )
    try:
        tree = convert_to_element(source, display=display)
    except Exception:  # The library has an error of its own for each slip, and no common one.
        tree = None
    depth = re.sub(r"\\.", "", source).count
    if tree is None or depth("{") != depth("}") or any(map(_lacks_a_part, tree.iter())):
        raise SbagError(f"The formula {quote(source)} cannot be typeset. Check its braces.")
    if unknown := next((t for t in tree.itertext() if re.fullmatch(r"\\\w+", t)), None):
        raise SbagError(f"The formula {quote(source)} has the unknown command {unknown}.")
    return _mathml(tree)


def _lacks_a_part(part: Element) -> bool:
    return part.tag in ("mfrac", "msub", "msup", "mroot") and len(part) != 2


def _mathml(part: Element) -> str:
    """The library's own writer would let a formula's text through as HTML."""
    kept = ((name, value) for name, value in part.items() if _OF_LOOKS.fullmatch(name))
    attributes = "".join(f' {name}="{html.escape(value)}"' for name, value in kept)
    inside = html.escape(html.unescape(part.text or "")) + "".join(map(_mathml, part))
    return f"<{part.tag}{attributes}>{inside}</{part.tag}>"


def _picture(name: str, files: Files) -> str:
    """Return the picture as an address that holds it. In an <img>, even an SVG runs no script."""
    if (data := beside(name, files)) is None:
        raise SbagError(f"No picture {quote(name)} came with the lesson.")
    if len(data) > MOST_PICTURE_BYTES:
        raise SbagError(f"{quote(name)} is over {MOST_PICTURE_BYTES // 1000} kB. Make it smaller.")
    kind: str | None = "image/svg+xml"
    if not (name.lower().endswith(".svg") and b"<svg" in data):
        try:
            with Image.open(io.BytesIO(data), formats=["PNG", "JPEG", "GIF", "WEBP"]) as picture:
                kind = picture.get_format_mimetype()
        except (OSError, Image.DecompressionBombError):
            raise SbagError(f"{quote(name)} is not a PNG, JPEG, GIF, WebP or SVG.") from None
    return f"data:{kind};base64,{base64.b64encode(data).decode()}"
