"""Widgets whose value lives in the visitor's state, since Streamlit drops a widget's own."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any, TypeVar

import streamlit as st

from pages.parts.state.visitor import current_visitor
from pages.parts.widgets import say
from sbag_core.errors import SbagError

Option = TypeVar("Option")


def tied(
    widget: Callable[..., object],
    label: str,
    key: str,
    value: object,
    on_change: Callable[[Any], object],
    options: Mapping[Any, str] | None = None,
    **more: Any,
) -> None:
    """A widget that shows `value`, and reports what the user changes it to.

    The browser starts a widget afresh on another page or with another range, from its default
    and not from the session's state. So `value` is given as both.
    """
    labels, mark = current_visitor().scratch.setdefault("labels", {}), hash(repr(options))
    # Writing an equal value would undo a change that is still on its way from the browser.
    if key not in st.session_state or st.session_state[key] != value or labels.get(key) != mark:
        st.session_state[key] = value
    labels[key] = mark

    def changed() -> None:
        try:
            on_change(st.session_state[key])
        except SbagError as error:
            current_visitor().notices.append(str(error))

    if options is None:
        more["value"] = value
    else:
        more |= {"options": list(options), "format_func": options.__getitem__}
        if widget.__name__ in ("selectbox", "radio"):
            more["index"] = None if value is None else list(options).index(value)
        else:
            more["default"] = value
    widget(label, key=key, on_change=changed, **more)


def put(name: str, value: object) -> None:
    current_visitor().settings[name] = value


def setting(
    widget: Callable[..., object],
    label: str,
    name: str,
    value: object,
    options: Mapping[Any, str] | None = None,
    **more: Any,
) -> None:
    """A widget for one of the settings that travel in the address."""
    tied(widget, label, f"setting-{name}", value, partial(put, name), options, **more)


def one_of(name: str, options: Sequence[Option], default: Option | None = None) -> Option:
    """A link can hold anything, so a stored value counts only if it is on offer."""
    stored = str(current_visitor().settings.get(name))
    fallback = options[0] if default is None else default
    return next((option for option in options if str(option) == stored), fallback)


def stored_number(name: str, default: float, low: float, high: float) -> Any:
    value = current_visitor().settings.get(name)
    return (
        type(default)(value) if isinstance(value, int | float) and low <= value <= high else default
    )


def stored_text(name: str) -> str:
    value = current_visitor().settings.get(name)
    return value if isinstance(value, str) else ""


def select(
    label: str, name: str, options: Mapping[Option, str], default: Option | None = None, **more: Any
) -> Option:
    value = one_of(name, list(options), default)
    setting(st.selectbox, label, name, value, options, **more)
    return value


def switch(label: str, name: str, options: Mapping[str, str]) -> str:
    """Like tabs, but only the chosen part is computed."""
    value, titles = one_of(name, list(options)), {key: say.literal(t) for key, t in options.items()}
    setting(
        st.segmented_control,
        label,
        name,
        value,
        titles,
        required=True,
        label_visibility="collapsed",
        wrap=True,
    )
    return value


def number(label: str, name: str, default: float, low: float, high: float, **more: Any) -> Any:
    value, kind = stored_number(name, default, low, high), type(default)
    setting(st.number_input, label, name, value, min_value=kind(low), max_value=kind(high), **more)
    return value


def upload(label: str, name: str, on_file: Callable[[str, bytes], object]) -> None:
    """`on_file` gets each uploaded file's name and content."""
    counts = current_visitor().scratch.setdefault("uploads", {})
    # A new key empties the widget, which frees its copy of the file.
    key = f"{name}-{counts.setdefault(name, 0)}"

    def uploaded() -> None:
        if file := st.session_state[key]:
            counts[name] += 1
            on_file(file.name, file.getvalue())

    st.file_uploader(label, key=key, on_change=uploaded)
