"""Text on the page. A user's words never reach Streamlit's Markdown unescaped."""

import itertools
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

import pandas as pd
import streamlit as st

from pages.parts import scripts
from pages.parts.state.visitor import current_visitor
from sbag_core.files import markdown
from sbag_core.model import SbagError, brief, isolated
from sbag_core.views import STYLE, Block, Formula, Heading, Picture, Sum, Table, html_text, to_html

_LONGEST_HEADING = 90
_SHORT_SET = re.compile(r"\{[^{}]{1,20}\}")
_LINK_STYLE = (Path(__file__).parent / "link.css").read_text(encoding="utf-8")
_LINK_HTML = '<div class="link"><input readonly aria-label="The link"><button></button></div>'


class Unfinished(SbagError):
    """A computation was stopped before it had anything to show. The page has said so already."""


def literal(words: object) -> str:
    """Return the words escaped, for a label or a message that Streamlit reads as Markdown."""
    # A word joiner breaks up what Streamlit would turn into a link, an emoji or an arrow.
    risky = r"(:(?=\S)|@|www|-(?=>)|<(?=[-=])|[>~](?==)|-(?=-\s))"
    return isolated(markdown(re.sub(risky, "\\1\u2060", str(words))))


def _element(tag: str, kind: str, words: str) -> None:
    st.html(f'<{tag} class="sbag-{kind}">{html_text(words)}</{tag}>')


def title(words: str) -> None:
    _element("h1", "title", brief(words, _LONGEST_HEADING))


def heading(words: str) -> None:
    _element("h2", "heading", brief(words, _LONGEST_HEADING))


def text(words: str) -> None:
    _element("p", "text", words)


def sentence(words: str) -> None:
    """Always two lines tall, so that the charts below it stay still."""
    _element("p", "sentence", words)


def small(words: str) -> None:
    _element("p", "small", words)


def method(lines: Sequence[str], current: int) -> None:
    """Pseudocode, with the `current` line lit."""
    items = []
    for number, line in enumerate(lines):
        marks = ' aria-current="step"' if number == current else ""
        if line.startswith(" "):
            marks += ' class="inner"'
        items.append(f"<li{marks}>{html_text(line.strip())}</li>")
    st.html(f'<ol class="sbag-method">{"".join(items)}</ol>')


def error(words: object) -> None:
    st.error(literal(words))


def warning(words: object) -> None:
    st.warning(literal(words))


def info(words: object) -> None:
    st.info(literal(words))


def without_flags(message: object) -> str:
    """Return a reader's message without the command's flags that it names in brackets."""
    return re.sub(r" \(--[^()]*\)", "", str(message))


@contextmanager
def errors(tell: Callable[[str], None] = error) -> Iterator[None]:
    """An error ends the block, and is told in its place. The page goes on."""
    try:
        yield
    except Unfinished:
        pass
    except SbagError as cause:
        tell(without_flags(cause))


def _unbroken(match: re.Match[str]) -> str:
    return match[0].replace(" ", "\xa0")


def table(content: Table, wrap: bool = False) -> None:
    """With `wrap`, a plain table that shows long cells whole; otherwise a grid that scrolls."""
    if wrap:
        frame = pd.DataFrame(
            [[literal(_SHORT_SET.sub(_unbroken, cell)) for cell in row] for row in content.rows],
            columns=list(map(literal, content.header)),
        )
        st.table(frame, hide_index=True, border="horizontal")
        return
    # Numbered columns, since two headers may read the same.
    columns = {
        str(n): st.column_config.TextColumn(isolated(name), pinned=n == 0)
        for n, name in enumerate(content.header)
    }
    st.dataframe(
        pd.DataFrame([list(map(isolated, row)) for row in content.rows], columns=list(columns)),
        hide_index=True,
        column_config=columns,
    )


def link(address: str, key: str) -> None:
    """Show an address with a button that copies it, which `st.code` lacks here."""
    scripts.mount("widgets/link", key, {"address": address}, html=_LINK_HTML, css=_LINK_STYLE)


def typeset(content: Sequence[Block]) -> None:
    """Show sums as MathML. That needs a component, since `st.html` strips it."""
    visitor = current_visitor()
    visitor.typeset_count += 1
    key, data = f"maths-{visitor.typeset_count}", {"html": to_html(content)}
    scripts.mount("widgets/typeset", key, data, html='<div class="typeset"></div>', css=STYLE)


def blocks(content: Sequence[Block]) -> None:
    for is_maths, run in itertools.groupby(
        content, lambda b: isinstance(b, Sum | Formula | Picture)
    ):
        group = list(run)
        if is_maths:
            typeset(group)
        for block in group:
            if isinstance(block, Heading):
                heading(block.text)
            elif isinstance(block, Table):
                table(block, wrap=len(block.rows) <= 20 and len(block.header) <= 7)
            elif isinstance(block, str):
                text(block)
