"""Making a random market."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from pages.parts.state import settings
from pages.parts.state.settings import Setting
from pages.parts.state.visitor import current_visitor
from pages.parts.widgets import controls, say
from pages.parts.widgets.controls import Amount
from sbag_core.analysis import FAMILIES, generate
from sbag_core.model import SbagError


def _number(
    label: str,
    setting: Setting[Amount],
    refusals: list[str],
    widget: Callable[..., object] = st.number_input,
    **more: Any,
) -> Amount:
    """The setting's value. A bad number stays in its box, and in `refusals`, until it is mended."""
    visitor = current_visitor()
    refused = visitor.draft("generator")

    def changed(typed: object) -> None:
        try:
            visitor.put(setting, setting.parse(typed, label))
            refused.pop(setting.name, None)
        except SbagError as error:
            refused[setting.name] = typed, str(error)

    value = visitor.get(setting)
    shown, refusal = refused.get(setting.name, (value, None))
    if refusal and not more.get("disabled"):
        refusals.append(refusal)
    # The seed is a text box, since a browser's numbers cannot hold every seed.
    shown = str(shown) if widget is st.text_input else shown
    controls.tied(widget, label, f"setting-{setting.name}", shown, changed, **more)
    return value


def show() -> None:
    say.text(
        "A random market from a seed. Typical ones have a few large media and weak adverts; hard "
        "ones, equal media and strong adverts; in disjoint ones each customer sees one medium."
    )
    family = controls.select("Family", settings.FAMILY, {name: name.title() for name in FAMILIES})
    refusals: list[str] = []
    with st.container(horizontal=True):
        media = _number("Media", settings.MEDIA, refusals)
        customers = _number("Customers", settings.CUSTOMERS, refusals)
        edges = _number("Edges", settings.EDGES, refusals, disabled=family == "disjoint")
    with st.container(horizontal=True):
        seed = _number("Seed", settings.SEED, refusals, st.text_input)
        exponent = _number(
            "Degree exponent",
            settings.FAMILY_EXPONENTS[family],
            refusals,
            step=0.1,
            format="%g",
            help="At 0 all media are about equally large. The higher, the more a few dominate.",
        )
    pressed = st.button("Generate", type="primary", key="generate")
    for refusal in refusals:
        say.error(refusal)
    if pressed and not refusals:
        with say.errors():
            count = None if family == "disjoint" else edges
            made = generate(family, media, customers, count, seed=seed, exponent=exponent)
            current_visitor().open(made.at_budgets(current_visitor().game.budgets))
            st.rerun()
