"""For the projector: large type without the sidebar, and a QR code of the current screen."""

from urllib.parse import urlsplit

import segno
import streamlit as st

from pages.parts.room.network import THIS_MACHINE
from pages.parts.state import address, settings
from pages.parts.state.visitor import Visitor, current_visitor
from pages.parts.widgets import controls, say

SCALE = 1.3
"""How much larger the type is."""
_STYLE = f"""<style>
html {{ font-size: {SCALE:.0%} !important; }}
[data-testid="stSidebar"], [data-testid="stExpandSidebarButton"], .st-key-front-door,
div:has(> .st-key-front-door) {{ display: none !important; }}
</style>"""
_LONGEST_LINK = 1_200
"""A QR code holds more, but a phone can then no longer read it from a seat."""


def frame(visitor: Visitor) -> None:
    """Drawn on every page, before the page itself."""
    with st.container(key="presenting", horizontal=True, gap="xsmall", width="content"):
        is_on = visitor.get(settings.PRESENTING)
        if is_on:
            st.html(_STYLE)
        # The room has a code of its own, which joins it.
        is_room = visitor.route == "teach" and visitor.get(settings.VIEW) in ("", "room")
        if not is_room and st.button("QR code", key="qr-code", type="tertiary"):
            _qr_code()
        st.button(
            "Stop presenting" if is_on else "Present",
            key="present",
            on_click=controls.put,
            args=(settings.PRESENTING, not is_on),
            type="tertiary",
        )


@st.dialog("This screen, for the room", width="medium")
def _qr_code() -> None:
    page, query = st.context.url or "", address.for_the_room(current_visitor())
    if query is None or len(page) + len(query) > _LONGEST_LINK:
        say.info("This game is too big for a QR code. Save it on Build, and hand out the file.")
        return
    link = f"{page if urlsplit(page).path else page + '/'}?{query}"
    if urlsplit(page).hostname in THIS_MACHINE:
        say.warning(
            "This address works on this computer only. For phones, start the app with "
            "sbag app --server.address ADDRESS, where ADDRESS is this computer's address on the "
            "room's network, and open it here by that address."
        )
    picture = segno.make(link, error="l").svg_data_uri(light="#ffffff", omitsize=True)
    st.html(f'<img class="sbag-qr" alt="A QR code of the link below" src="{picture}">')
    say.link(link, "room-link")
