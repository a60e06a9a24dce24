"""Widgets whose value lives in the visitor's state, since Streamlit drops a widget's own."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any, TypeVar

import streamlit as st

from pages.parts.state import settings
from pages.parts.state.memory import WidgetMemory
from pages.parts.state.settings import Setting
from pages.parts.state.visitor import current_visitor, session_value
from pages.parts.widgets import say
from sbag_core.model import Game, SbagError, isolated, stored

Option = TypeVar("Option")
Amount = TypeVar("Amount", int, float)


def reporting(act: Callable[..., object]) -> Callable[..., None]:
    """Return `act` as a callback, whose error is shown at the top of the page."""

    def callback(*arguments: Any) -> None:
        try:
            act(*arguments)
        except SbagError as error:
            current_visitor().notices.append(str(error))

    return callback


def when_changed(key: str, initial: object, act: Callable[[Any], object]) -> Callable[[], None]:
    """A widget's callback, which gives `act` each value that is new.

    The browser sends every widget's value with every click. On a slow connection that includes a
    widget that we have just taken off the page, and Streamlit then calls its old value a change.
    """
    last = st.session_state.get(key, initial)

    def changed() -> None:
        nonlocal last
        value = session_value(key)
        if value != last:
            last = value
            act(value)

    return changed


def tied(
    widget: Callable[..., object],
    label: str,
    name: str,
    value: object,
    on_change: Callable[[Any], object],
    options: Mapping[Any, str] | None = None,
    **more: Any,
) -> None:
    """A widget that shows `value`, and reports what the user changes it to.

    Only the user ever moves a widget. To show another value we replace it, under a new key. If we
    moved it, an old value that is still on its way from the browser would pass for a new choice.
    """
    visitor = current_visitor()
    setup = hash(repr((visitor.route, options, more.get("min_value"), more.get("max_value"))))
    shown = visitor.widgets.setdefault(name, WidgetMemory(name, value, setup))
    if shown.value != value or shown.setup != setup:
        shown = visitor.widgets[name] = shown.replaced(value, setup)

    def changed(new: object) -> None:
        shown.value = new
        reporting(on_change)(new)

    if options is None:
        more["value"] = value
    else:
        titles = {option: isolated(title) for option, title in options.items()}
        more |= {"options": list(options), "format_func": titles.__getitem__}
        if widget.__name__ in ("selectbox", "radio"):
            more["index"] = None if value is None else list(options).index(value)
        else:
            more["default"] = value
    widget(label, key=shown.key, on_change=when_changed(shown.key, value, changed), **more)


def drafted(
    widget: Callable[..., object],
    label: str,
    draft: dict[str, Any],
    name: str,
    default: Any = None,
    options: Mapping[Any, str] | None = None,
    **more: Any,
) -> Any:
    """Draw a widget for `draft[name]`, and return its value. The default is not written down.

    `draft` is one of `Visitor.draft`, or a part of one. `name` must be unique on the page.
    """

    def keep(value: object) -> None:
        draft[name] = value
        if value is None or value == default:
            del draft[name]

    value = draft.get(name, default)
    if options is not None and not isinstance(value, list) and value not in options:
        value = default
    tied(widget, label, f"draft-{name}", value, keep, options, **more)
    return value


def put(setting: Setting[Any], value: object) -> None:
    current_visitor().put(setting, value)


def for_setting(
    widget: Callable[..., object],
    label: str,
    setting: Setting[Any],
    value: object,
    options: Mapping[Any, str] | None = None,
    **more: Any,
) -> None:
    """A widget for one of the settings that travel in the address."""
    tied(widget, label, f"setting-{setting.name}", value, partial(put, setting), options, **more)


def text(label: str, setting: Setting[str], **more: Any) -> str:
    value = current_visitor().get(setting)
    for_setting(st.text_input, label, setting, value, **more)
    return value


def one_of(
    setting: Setting[Any], options: Sequence[Option], default: Option | None = None
) -> Option:
    """The stored value if it is on offer; else `default`, the setting's own or the first."""
    stored = current_visitor().settings.get(setting.name)
    by_text = {str(option): option for option in options}
    for wanted in (stored, default, setting.default):
        if wanted is not None and str(wanted) in by_text:
            return by_text[str(wanted)]
    return options[0]


def select(
    label: str,
    setting: Setting[Any],
    options: Mapping[Option, str],
    default: Option | None = None,
    **more: Any,
) -> Option:
    value = one_of(setting, list(options), default)
    for_setting(st.selectbox, label, setting, value, options, **more)
    return value


def switch(label: str, setting: Setting[str], options: Mapping[str, str]) -> str:
    """Like tabs, but only the chosen part is computed."""
    value = one_of(setting, list(options))
    for_setting(
        st.segmented_control,
        label,
        setting,
        value,
        {key: say.literal(title) for key, title in options.items()},
        required=True,
        label_visibility="collapsed",
        wrap=True,
    )
    return value


def _typed(label: str, setting: Setting[Any], typed: object) -> None:
    # Checked here: the browser would keep a value that is out of range to itself, and the page
    # would go on with the old one.
    put(setting, setting.parse(typed, label.partition(" (")[0]))


def number(label: str, setting: Setting[Amount], **more: Any) -> Amount:
    value = current_visitor().get(setting)
    if isinstance(value, float):
        more.setdefault("format", "%g")
    key = f"setting-{setting.name}"
    tied(st.number_input, label, key, value, partial(_typed, label, setting), **more)
    return value


def seed(label: str, setting: Setting[int]) -> int:
    """A text box, since a browser's numbers cannot hold every seed."""
    value = current_visitor().get(setting)
    key = f"setting-{setting.name}"
    tied(st.text_input, label, key, str(value), partial(_typed, label, setting))
    return value


def upload(label: str, name: str, on_file: Callable[[str, bytes], object]) -> None:
    """Draw a file uploader, which gives `on_file` each file's name and content."""
    counts = current_visitor().upload_counts
    # A new key empties the widget, which frees its copy of the file.
    key = f"{name}-{counts.setdefault(name, 0)}"

    def uploaded(file: Any) -> None:
        if file:
            counts[name] += 1
            on_file(file.name, file.getvalue())

    st.file_uploader(label, key=key, on_change=when_changed(key, None, uploaded))


def chosen_type(game: Game) -> int:
    """Return the place of the follower's type to show, asking only if there are several."""
    if len(game.priors) == 1:
        return 0
    types = enumerate(zip(game.type_names, game.priors, strict=True))
    titles = {kind: f"{name} (prior {stored(prior)})" for kind, (name, prior) in types}
    return select("If the follower is", settings.TYPE, titles)
