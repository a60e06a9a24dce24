"""The address bar holds the market and the settings."""

from urllib.parse import urlencode

import streamlit as st

from pages.parts.state.visitor import Visitor
from sbag_core.errors import SbagError
from sbag_core.formats import link
from sbag_core.formats.samples import sample

_READABLE = ("solver", "view", "lesson", "step")
"""Settings that a person may also write into an address."""


def read(visitor: Visitor) -> None:
    """On arrival only: later the browser may still be sending an address that is out of date."""
    if visitor.arrived:
        return
    given = st.query_params.to_dict()
    try:
        if "s" in given:
            visitor.market, visitor.settings = link.decode(given["s"])
        elif "sample" in given:
            visitor.market = sample(given["sample"])
        elif "unsaved" in given:
            raise SbagError("That market was too big for a link. Load its file again.")
    except SbagError as error:
        visitor.notices.append(f"{error} Showing Example 4.2 instead.")
    visitor.settings.update({name: given[name] for name in _READABLE if name in given})
    if given.get("step", "").isdecimal():
        visitor.settings["step"] = int(given["step"][:9])
    if "fractions" in given:
        visitor.settings["fractions"] = given["fractions"] not in ("0", "false")
    visitor.arrived = True


def query(visitor: Visitor) -> dict[str, str]:
    settings = dict(visitor.settings)
    plain = {name: str(settings.pop(name)) for name in ("lesson", "step") if name in settings}
    state = visitor.market.fingerprint, repr(settings)
    packed, word = visitor.last_link
    if packed != state:
        word = link.encode(visitor.market, settings)
        visitor.last_link = state, word
    return (plain if visitor.route == "lessons" else {}) | (
        {"s": word} if word else {"unsaved": "1"}
    )


def write(visitor: Visitor) -> None:
    wanted = query(visitor)
    if st.query_params.to_dict() != wanted:
        st.query_params.from_dict(wanted)


def full(visitor: Visitor) -> str:
    return f"{st.context.url or ''}?{urlencode(query(visitor))}"
