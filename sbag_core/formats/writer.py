"""The formats that a market can be saved in, and what each of them loses."""

import importlib
from pathlib import PurePath
from typing import NamedTuple

from sbag_core.errors import SbagError
from sbag_core.model.instance import Instance
from sbag_core.wording import quote


class Writer(NamedTuple):
    title: str
    module: str
    mime: str

    def write(self, instance: Instance) -> bytes:
        content: bytes = importlib.import_module(f"sbag_core.formats.{self.module}").write(instance)
        return content


WRITERS = {
    ".json": Writer("JSON", "json_format", "application/json"),
    ".csv": Writer("CSV", "tables.edge_list", "text/csv"),
    ".xlsx": Writer(
        "Excel", "tables.excel", "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
    ),
    ".graphml": Writer("GraphML", "graphs.graph_files", "application/xml"),
    ".nfg": Writer("Gambit", "nfg", "text/plain"),
    ".tex": Writer("TikZ", "graphs.tikz", "application/x-tex"),
}


def extension_of(name: str) -> str:
    extension = PurePath(name).suffix.lower().replace(".tikz", ".tex")
    if extension not in WRITERS:
        raise SbagError(f"Cannot write {quote(name)}: end its name in one of {', '.join(WRITERS)}.")
    return extension


def loss(instance: Instance, extension: str) -> str | None:
    """What would not read back, as a sentence."""
    if extension in (".nfg", ".tex"):
        held = "payoff table" if extension == ".nfg" else "picture"
        return f"{WRITERS[extension].title} holds the {held} only; SBAG cannot read it back."
    parts = {
        "budgets": (instance.leader_budget, instance.follower_budget) != (1, 1),
        "caps": instance.leader_caps or instance.follower_caps,
        "name": instance.name,
        "description": instance.description,
        "published strategy": instance.published_strategy,
        "drawing positions": any(m.position for m in instance.media)
        or any(c.position for c in instance.customers),
    }
    lost = [name for name, present in parts.items() if present]
    return (
        f"CSV cannot hold the market's {', '.join(lost)}." if lost and extension == ".csv" else None
    )
