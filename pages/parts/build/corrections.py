"""What the visitor has said about the file in the preview."""

from typing import Any

from pages.parts.state.visitor import current_visitor
from sbag_core.files import ROLES, SIDES, ImportOptions, TableView


class Corrections:
    """The parts of the draft "preview", which also holds the file itself."""

    def __init__(self) -> None:
        self.draft = current_visitor().draft("preview")
        self.options: dict[str, Any] = self.draft.setdefault("options", {})
        """ImportOptions, by name."""
        self.answers: dict[str, Any] = self.draft.setdefault("answers", {})
        """The answer to each question, by a digest of its choices."""
        self.fill: dict[str, Any] = self.draft.setdefault("fill", {})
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
        titles = self.draft.get("titles")
        return ImportOptions.of({**self.options, "titles": titles and titles.data})

    def start_again(self) -> None:
        self.options.clear()
        self.answers.clear()
        self.draft.pop("titles", None)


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
