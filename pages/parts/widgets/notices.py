"""The messages at the top of every page."""

from functools import partial

import streamlit as st

from pages.parts.state import address
from pages.parts.state.visitor import Visitor
from pages.parts.widgets import downloads, say
from sbag_core.files import sample, written
from sbag_core.model import brief


def show(visitor: Visitor, keep_last: bool) -> None:
    """A message stays until the visitor's next move. `keep_last` says that this run is not one."""
    if not keep_last:
        visitor.shown_notices, visitor.shown_confirmations = [], []
    if visitor.notices:
        # A typed value was refused, so a file asked for with the same click would not have it.
        visitor.wanted_download = ""
    visitor.shown_notices += visitor.notices
    visitor.shown_confirmations += visitor.confirmations
    visitor.notices, visitor.confirmations = [], []
    # Always present, so that what follows keeps its place when a message comes or goes.
    with st.container(key="notices"):
        for notice in visitor.shown_notices:
            say.error(notice)
        for confirmation in visitor.shown_confirmations:
            st.success(say.literal(confirmation))
        if address.at_risk(visitor):
            with st.container(horizontal=True, vertical_alignment="center"):
                say.warning(
                    "This market is too big for a link, and this browser cannot keep it either. "
                    "A reload would lose it."
                )
                save_market(visitor, "at-risk")


def save_market(visitor: Visitor, key: str) -> None:
    content = partial(written, visitor.game, ".json")
    downloads.button("Save it as a file", content, downloads.file_name(".json"), key=key)


def offer_a_market(visitor: Visitor, why: str) -> None:
    """For a page that needs a market: the last one that the visitor had, or else a sample."""
    earlier = [market for market in visitor.past_markets if len(market.table)]
    market = earlier[-1] if earlier else sample("example-4.2")
    say.info(why)
    label = say.literal(f"Open {brief(market.name, 50) or 'your last market'}")
    st.button(label, key="open-a-market", on_click=visitor.open, args=(market,), type="primary")
