"""What the visitor has said about the file in the preview."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import streamlit as st

from pages.parts.state.memory import Offer
from pages.parts.state.visitor import current_visitor
from pages.parts.widgets import controls
from sbag_core.files import ROLES, SIDES, ImportOptions, TableView

_SETTING = "reading"
_TITLES = "film-titles"


class Corrections:
    """Kept among the visitor's settings, and so through a change of page and a reload."""

    def __init__(self, file: Offer) -> None:
        settings = current_visitor().settings
        stored = settings.get(_SETTING)
        if not isinstance(stored, dict) or stored.get("file") != file.digest[:12]:
            stored = {"file": file.digest[:12], "options": {}, "answers": {}, "fill": {}}
            settings[_SETTING] = stored
        self.options: dict[str, Any] = stored["options"]
        """ImportOptions, by name."""
        self.answers: dict[str, Any] = stored["answers"]
        """The answer to each question, by a digest of its choices."""
        self.fill: dict[str, Any] = stored["fill"]
        """The options that fill in missing probabilities."""
        self.answered: dict[str, Any] = {}
        """The options that the answers have set, in this run."""

    def set_role(self, view: TableView, column: int, role: str | None) -> None:
        """Correct one column. The answers so far become options, so that nothing else changes."""
        settled = {name: value for name, value in self.answered.items() if name != "ticks"}
        self.options |= settled | correction(view, column, role or "")
        for name in [name for name, value in self.options.items() if value is None]:
            del self.options[name]

    def import_options(self) -> ImportOptions:
        return ImportOptions.of({**self.options, "titles": st.session_state.get(_TITLES)})

    def start_again(self) -> None:
        self.options.clear()
        self.answers.clear()
        st.session_state.pop(_TITLES, None)


def correction(view: TableView, column: int, role: str) -> dict[str, Any]:
    """Return the options that give one column this role, or '' for none, and no other."""
    old, numbers = view.roles.get(column, ""), {r: c + 1 for c, r in view.roles.items()}
    options: dict[str, Any] = {}
    if old in ROLES:
        # The two sides change places.
        options[f"{old}_column"] = numbers.get(role, "") if {old, role} == set(SIDES) else ""
    if role in ROLES:
        options[f"{role}_column"] = column + 1
    if old == "ticks" and view.layout == "edges":
        options["values"] = None if role == "ticks" else "ticks"
    elif "ticks" in (old, role):
        others = [c + 1 for c, r in view.roles.items() if r == "ticks" and c != column]
        options["columns"] = sorted([*others, column + 1] if role == "ticks" else others)
        options |= {"layout": view.layout if view.row_side else None, "rows": view.row_side}
        if view.row_side != "media":
            options.setdefault("medium_column", None)
    if role in SIDES and role != old:
        options["rows"] = None
    return options


def set_titles(_name: str, data: bytes) -> None:
    st.session_state[_TITLES] = data


def forget() -> None:
    current_visitor().settings.pop(_SETTING, None)
    st.session_state.pop(_TITLES, None)


def move_to(file: Offer) -> None:
    """Keep the corrections for a mended version of the same text."""
    stored = current_visitor().settings.get(_SETTING)
    if isinstance(stored, dict):
        stored["file"] = file.digest[:12]


def control(
    widget: Callable[..., object],
    label: str,
    store: dict[str, Any],
    name: str,
    choices: Mapping[Any, str] | None = None,
    empty: object = None,
    **more: Any,
) -> None:
    """A widget for `store[name]`, which is absent while the widget is `empty`."""

    def keep(name: str, value: object) -> None:
        store[name] = value
        if value is None or value == empty:
            del store[name]

    value = store.get(name, empty)
    controls.tied(widget, label, f"import-{name}", value, partial(keep, name), choices, **more)
