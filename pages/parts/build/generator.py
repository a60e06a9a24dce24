"""Making a random market."""

import streamlit as st

from pages.parts.state import settings
from pages.parts.state.visitor import current_visitor
from pages.parts.widgets import controls, say
from sbag_core.analysis.experiments.generators import FAMILIES, generate
from sbag_core.model.errors import SbagError


def show() -> None:
    say.text(
        "A random market from a seed. Typical ones have a few large media and weak adverts; hard "
        "ones, equal media and strong adverts; in disjoint ones each customer sees one medium."
    )
    family = controls.select("Family", settings.FAMILY, {name: name.title() for name in FAMILIES})
    with st.container(horizontal=True):
        media = controls.number("Media", settings.MEDIA)
        customers = controls.number("Customers", settings.CUSTOMERS)
        edges = controls.number("Edges", settings.EDGES, disabled=family == "disjoint")
    with st.container(horizontal=True):
        seed = controls.seed("Seed", settings.SEED)
        exponent = controls.number(
            "Degree exponent",
            settings.FAMILY_EXPONENTS[family],
            step=0.1,
            help="At 0 all media are about equally large. The higher, the more a few dominate.",
        )
    if st.button("Generate", type="primary", key="generate"):
        now = current_visitor().market
        try:
            made = generate(
                family,
                media,
                customers,
                None if family == "disjoint" else edges,
                seed=seed,
                exponent=exponent,
            )
        except SbagError as error:
            say.error(error)
            return
        current_visitor().open(made.with_budgets(now.leader_budget, now.follower_budget))
        st.rerun()
