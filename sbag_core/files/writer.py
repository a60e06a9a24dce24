"""The formats that a market can be saved in, and what each of them loses."""

from collections.abc import Callable
from pathlib import PurePath
from typing import NamedTuple

from sbag_core.files import json_format, nfg
from sbag_core.files.escape import csv_bytes
from sbag_core.files.game_json import game_to_dict
from sbag_core.files.graphs import tikz
from sbag_core.files.json_format import dumps
from sbag_core.model.basics.errors import SbagError
from sbag_core.model.basics.wording import quote
from sbag_core.model.games.kinds import AnyGame, TableGame
from sbag_core.model.market.instance import Instance


class Writer(NamedTuple):
    title: str
    write: Callable[[Instance], bytes]
    mime: str


# These writers pull in pandas, openpyxl or networkx, so they are imported only when needed.


def _csv(instance: Instance) -> bytes:
    from sbag_core.files.tables import edge_list

    return edge_list.write(instance)


def _excel(instance: Instance) -> bytes:
    from sbag_core.files.tables import workbook

    return workbook.write(instance)


def _graphml(instance: Instance) -> bytes:
    from sbag_core.files.graphs import graph_files

    return graph_files.write(instance)


WRITERS = {
    ".json": Writer("JSON", json_format.write, "application/json"),
    ".csv": Writer("CSV", _csv, "text/csv"),
    ".xlsx": Writer(
        "Excel", _excel, "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
    ),
    ".graphml": Writer("GraphML", _graphml, "application/xml"),
    ".nfg": Writer("Gambit", nfg.write, "text/plain"),
    ".tex": Writer("TikZ", tikz.write, "application/x-tex"),
}


def extension_of(name: str) -> str:
    extension = PurePath(name).suffix.lower().replace(".tikz", ".tex")
    if extension not in WRITERS:
        raise SbagError(f"Cannot write {quote(name)}: end its name in one of {', '.join(WRITERS)}.")
    return extension


def loss(instance: AnyGame, extension: str) -> str | None:
    """What would not read back, as a sentence."""
    if extension == ".tex":
        return "TikZ holds the picture only; SBAG cannot read it back."
    is_table = isinstance(instance, TableGame) and len(instance.types) == 1
    if extension == ".nfg" or (extension == ".csv" and not isinstance(instance, Instance)):
        words = (
            f"{WRITERS[extension].title} holds one payoff table, which reads back as a table game."
        )
        return None if is_table else words
    if not isinstance(instance, Instance):
        return None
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


GAME_ENDINGS = (".json", ".nfg", ".csv")


def written(game: AnyGame, extension: str) -> bytes:
    """Return the file of a market or a game, in the format that the extension names."""
    if isinstance(game, Instance):
        return WRITERS[extension].write(game)
    if extension not in GAME_ENDINGS:
        raise SbagError(f"{extension} is for a market. Save a game as {', '.join(GAME_ENDINGS)}.")
    if extension == ".csv":
        from sbag_core.files.tables.payoffs import pair_rows

        return csv_bytes(pair_rows(game))
    return nfg.write(game) if extension == ".nfg" else dumps(game_to_dict(game)).encode()
