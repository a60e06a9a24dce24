"""Entering a strategy and a reply. The typed form is the one truth; the sliders rewrite it."""

from fractions import Fraction
from functools import partial

import streamlit as st

from pages.parts.state import settings
from pages.parts.state.visitor import current_visitor
from pages.parts.widgets import controls, say
from sbag_core.analysis.recheck import mismatch
from sbag_core.errors import SbagError
from sbag_core.formats.result_reader import read_result
from sbag_core.jobs.tasks import Outcome
from sbag_core.model.constraint import MediaSet
from sbag_core.model.instance import Instance
from sbag_core.model.numbers import stored
from sbag_core.model.payoffs import constraints_of
from sbag_core.model.solution import Solution
from sbag_core.model.strategy import (
    ExactMix,
    Strategy,
    label,
    names_of,
    read_weights,
    rescaled,
    write_set,
    write_strategy,
)
from sbag_core.rational.rounding import unrounded

_MOST_SETS = 300
_MOST_SLIDERS = 8
_FIRST_PERCENT = 20


def known_sets(market: Instance, *mixes: ExactMix) -> dict[MediaSet, str]:
    """The sets to choose among, those of `mixes` first: all if they are few, else single media."""
    rule = constraints_of(market)[0]
    listed = rule.sets(None if rule.count() <= _MOST_SETS else range(2))[:_MOST_SETS]
    sets = [*(chosen for mix in mixes for chosen in mix), *map(rule.unpad, listed[1:]), ()]
    return {chosen: label(names_of(market, chosen)) for chosen in sets}


def _written(market: Instance, mix: ExactMix) -> str:
    """Thousandths are written as decimals, and anything else as a fraction."""
    weights = {names_of(market, s): float(w) if (1000 * w) % 1 == 0 else w for s, w in mix.items()}
    return write_strategy(weights)


def put_strategy(market: Instance, mix: ExactMix) -> None:
    controls.put(settings.STRATEGY, _written(market, mix))


def put_promised(text: str) -> None:
    """A strategy was offered with its value, which holds only against the best response."""
    controls.put(settings.STRATEGY, text)
    controls.put(settings.REPLY, "")


def put_computed(market: Instance, strategy: Strategy) -> None:
    """For weights that may be floats: typed out as they are, they could fall off a tie."""
    if mix := unrounded(market, strategy):
        put_promised(_written(market, mix))
    else:
        put_promised(write_strategy(strategy))


def show(market: Instance, optimum: Solution) -> ExactMix | None:
    """The strategy, or None after saying what is wrong with it."""
    text = current_visitor().get(settings.STRATEGY) or write_strategy(optimum.strategy)
    help_text = (
        "Sets joined by +, each with its weight: u1+u4: 1/3, u2: 2/3. Write {} for buying "
        "nothing. Leave it empty for the optimum."
    )
    controls.for_setting(
        st.text_input, "The leader's strategy", settings.STRATEGY, text, help=help_text
    )
    try:
        mix = read_weights(market, text)
    except SbagError as error:
        say.error(error)
        st.button("Go back to the optimum", on_click=put_promised, args=("",))
        return None
    sliders = st.expander("Or use sliders", key="sliders", on_change="rerun")
    if sliders.open:
        with sliders:
            _sliders(market, mix, known_sets(market, mix, read_weights(market, optimum.strategy)))
    total = Fraction(sum(mix.values()))
    if abs(total - 1) > 1e-9:
        say.warning(f"The weights sum to {stored(total)}, not 1.")
        st.button(
            "Rescale them to sum to 1",
            on_click=put_strategy,
            args=(market, rescaled(mix)),
            type="primary",
        )
        return None
    return rescaled(mix)


def _sliders(market: Instance, mix: ExactMix, sets: dict[MediaSet, str]) -> None:
    def moved(chosen: MediaSet, percent: int) -> None:
        """The other sets share what is left, in their old proportions."""
        weight, others = Fraction(percent, 100), {s: w for s, w in mix.items() if s != chosen}
        others = others or {next((s for s in sets if s != chosen), chosen): Fraction(1)}
        shared = {s: w * (1 - weight) for s, w in rescaled(others).items()}
        put_strategy(
            market,
            {
                s: w
                for s, w in (
                    mix | shared | {chosen: weight if len(sets) > 1 else Fraction(1)}
                ).items()
                if w
            },
        )

    offered = list(sets) if len(sets) <= _MOST_SLIDERS // 2 else list(mix)[:_MOST_SLIDERS]
    for chosen in sorted(offered, key=lambda s: (not s, len(s), s)):
        percent, name = min(round(100 * mix.get(chosen, 0)), 100), say.literal(sets[chosen])
        controls.tied(
            st.slider,
            name,
            f"weight-{chosen}",
            percent,
            partial(moved, chosen),
            min_value=0,
            max_value=100,
            format="%d%%",
        )

    def added(chosen: MediaSet | None) -> None:
        if chosen is not None:
            moved(chosen, _FIRST_PERCENT)

    if rest := {chosen: name for chosen, name in sets.items() if chosen not in offered}:
        controls.tied(st.selectbox, "Add a set", "another-set", None, added, rest)


def result_upload(market: Instance) -> None:
    def opened(name: str, data: bytes) -> None:
        try:
            result = read_result(data)
            warning = mismatch(market, result)
        except SbagError as error:
            current_visitor().notices.append(f"{name} was not opened. {error}")
            return
        current_visitor().notices += filter(None, [warning])
        put_computed(market, result.strategy)

    with st.expander("Open a saved result"):
        controls.upload("A result of this market, as JSON", "result", opened)


def reply(outcome: Outcome, forced: bool) -> None:
    options = {"": "Its best response"} | {
        write_set(row.media): f"Force {label(row.media)}" for row in outcome.ranking.replies
    }
    current = write_set(outcome.solution.response) if forced else ""
    controls.for_setting(st.selectbox, "The follower plays", settings.REPLY, current, options)
