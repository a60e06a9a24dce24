"""Widgets whose value lives in the visitor's state, since Streamlit drops a widget's own."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypeVar

import streamlit as st

from pages.parts import say
from pages.parts.visitor import me
from sbag_core.model.errors import SbagError

Option = TypeVar("Option")


def tied_to(
    key: str, value: object, on_change: Callable[[Any], object], shape: object = None
) -> dict[str, Any]:
    """Widget arguments that make it show `value` and report what the user changes it to.

    `shape` is the widget's range or options, if those can change: the browser then starts the
    widget afresh, and has to be told its value again.
    """
    shapes, mark = me().scratch.setdefault("shapes", {}), hash(repr(shape))
    # Writing an equal value would undo a change that is still on its way from the browser.
    if key not in st.session_state or st.session_state[key] != value or shapes.get(key) != mark:
        st.session_state[key] = value
    shapes[key] = mark

    def changed() -> None:
        try:
            on_change(st.session_state[key])
        except SbagError as error:
            me().notices.append(str(error))

    return {"key": key, "on_change": changed}


def put(name: str, value: object) -> None:
    me().settings[name] = value


def setting(name: str, value: object, shape: object = None) -> dict[str, Any]:
    return tied_to(f"setting-{name}", value, lambda new: put(name, new), shape)


def one_of(name: str, options: Sequence[Option], default: Option | None = None) -> Option:
    """A link can hold anything, so a stored value counts only if it is on offer."""
    stored = str(me().settings.get(name))
    fallback = options[0] if default is None else default
    return next((option for option in options if str(option) == stored), fallback)


def stored_number(name: str, default: float, low: float, high: float) -> Any:
    value = me().settings.get(name)
    return (
        type(default)(value) if isinstance(value, int | float) and low <= value <= high else default
    )


def stored_text(name: str, default: str = "") -> str:
    value = me().settings.get(name)
    return value if isinstance(value, str) else default


def select(
    label: str, name: str, options: Mapping[Option, str], default: Option | None = None, **more: Any
) -> Option:
    value = one_of(name, list(options), default)
    st.selectbox(
        label,
        list(options),
        format_func=options.__getitem__,
        **setting(name, value, options),
        **more,
    )
    return value


def switch(label: str, name: str, options: Mapping[str, str]) -> str:
    """Like tabs, but only the chosen part is computed."""
    value = one_of(name, list(options))
    st.segmented_control(
        label,
        list(options),
        format_func=lambda option: say.literal(options[option]),
        required=True,
        label_visibility="collapsed",
        **setting(name, value, options),
    )
    return value


def number(label: str, name: str, default: float, low: float, high: float, **more: Any) -> Any:
    value, kind = stored_number(name, default, low, high), type(default)
    st.number_input(label, kind(low), kind(high), **setting(name, value), **more)
    return value
