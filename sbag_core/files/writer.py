"""The formats that a game can be saved in, and what each of them loses."""

from collections.abc import Callable, Sequence
from pathlib import PurePath
from typing import Any, NamedTuple

from sbag_core.files.escape import csv_bytes, latex
from sbag_core.files.games import nfg
from sbag_core.files.graphs import tikz
from sbag_core.files.native.game_json import to_dict
from sbag_core.files.native.json_format import dumps
from sbag_core.files.vocabulary import TARGET_TITLES
from sbag_core.model.basics.errors import SbagError
from sbag_core.model.basics.numbers import stored
from sbag_core.model.basics.version import VERSION
from sbag_core.model.basics.wording import quote
from sbag_core.model.game import Game
from sbag_core.model.games.security import SecurityGame
from sbag_core.model.games.table import TableGame
from sbag_core.model.market.instance import Instance

FORMATS = {
    ".json": "JSON",
    ".csv": "CSV",
    ".xlsx": "Excel",
    ".graphml": "GraphML",
    ".nfg": "Gambit",
    ".tex": "LaTeX",
}
_ONE_TABLE = "holds one table, which reads back as a table game"


def extension_of(name: str) -> str:
    extension = PurePath(name).suffix.lower().replace(".tikz", ".tex")
    if extension not in FORMATS:
        raise SbagError(f"Cannot write {quote(name)}: end its name in one of {', '.join(FORMATS)}.")
    return extension


def formats_for(game: Game) -> list[str]:
    """Return the endings of the formats that can hold this game."""
    return list(_WRITERS[type(game)].endings)


def loss(game: Game, extension: str) -> str | None:
    """Return a sentence on what would not read back from this format, or None."""
    if extension == ".tex":
        return "LaTeX is for a page or a slide. To keep the whole game, save it as JSON."
    lost = None if extension == ".json" else _WRITERS[type(game)].loss(game, extension)
    return lost and f"{FORMATS[extension]} {lost}."


def written(game: Game, extension: str) -> bytes:
    """Return the file of a market or a game, in the format that the extension names."""
    if extension not in (endings := formats_for(game)):
        raise SbagError(f"{extension} is for a market. Save a game as {', '.join(endings)}.")
    if extension == ".json":
        return dumps(to_dict(game)).encode()
    return nfg.write(game) if extension == ".nfg" else _WRITERS[type(game)].write(game, extension)


def _write_market(market: Instance, extension: str) -> bytes:
    # These writers pull in pandas, openpyxl and networkx, so they are imported only when needed.
    from sbag_core.files import workbook
    from sbag_core.files.graphs import graph_files
    from sbag_core.files.tables import edge_list

    if extension == ".xlsx":
        return workbook.write(workbook.market_sheets(market))
    writers = {".csv": edge_list.write, ".graphml": graph_files.write, ".tex": tikz.write}
    return writers[extension](market)


def _market_loss(market: Instance, extension: str) -> str | None:
    if extension != ".csv":
        return _ONE_TABLE if extension == ".nfg" else None
    parts = {
        "budgets": (market.leader_budget, market.follower_budget) != (1, 1),
        "caps": market.leader_caps or market.follower_caps,
        "name": market.name,
        "description": market.description,
        "published strategy": market.published_strategy,
        "drawing positions": any(node[-1] for node in (*market.media, *market.customers)),
    }
    lost = ", ".join(name for name, present in parts.items() if present)
    return f"cannot hold the market's {lost}" if lost else None


def _write_pairs(game: TableGame | SecurityGame, extension: str) -> bytes:
    table = game.as_one_table()
    rows: list[Sequence[object]] = [["", *table.reply_labels.values()]]
    for place, name in enumerate(table.choice_labels.values()):
        pairs = zip(table.leader[:, place], table.follower[:, place], strict=True)
        # In brackets, since a spreadsheet takes a leading minus for a formula.
        rows.append([name, *(f"({stored(f)}, {stored(g)})" for f, g in pairs)])
    return _write_rows(rows, extension)


def _table_loss(game: TableGame, _extension: str) -> str | None:
    return _ONE_TABLE if len(game.types) > 1 else None


def _write_targets(game: SecurityGame, extension: str) -> bytes:
    if len(game.types) > 1:
        return _write_pairs(game, extension)
    targets = zip(game.targets, *game.types[0][2:], strict=True)
    rows = [[name, *map(stored, payoffs)] for name, *payoffs in targets]
    return _write_rows([TARGET_TITLES, *rows], extension)


def _targets_loss(game: SecurityGame, extension: str) -> str:
    if extension == ".nfg" or len(game.types) > 1:
        return _ONE_TABLE
    return f"cannot hold the number of guards, which is {game.guards} (--guards)"


def _write_rows(rows: list[Sequence[object]], extension: str) -> bytes:
    if extension == ".xlsx":
        from sbag_core.files import workbook

        return workbook.write({"Game": rows})
    return csv_bytes(rows) if extension == ".csv" else _tabular(rows).encode()


def _tabular(rows: list[Sequence[object]]) -> str:
    """Return the table alone, to \\input into any document."""
    header, *body = rows
    lines = [[latex(str(name)) for name in header]]
    for name, *cells in body:
        lines.append([latex(str(name)), *(f"${str(cell).strip('()')}$" for cell in cells)])
    return "\n".join(
        [
            f"% Made by SBAG {VERSION}. In a pair, the leader's payoff is first.",
            r"\providecommand\wide[2]{#2}%",
            rf"\begin{{tabular}}{{r|{'c|' * len(header[1:])}}}",
            *(" & ".join(line) + r" \\ \hline" for line in lines),
            "\\end{tabular}\n",
        ]
    )


class _Writer(NamedTuple):
    """How one kind of game is saved, in the formats that are not the same for all kinds."""

    endings: tuple[str, ...]
    write: Callable[[Any, str], bytes]
    loss: Callable[[Any, str], str | None]


_NO_GRAPH = tuple(ending for ending in FORMATS if ending != ".graphml")
_WRITERS: dict[type[Game], _Writer] = {
    Instance: _Writer(tuple(FORMATS), _write_market, _market_loss),
    TableGame: _Writer(_NO_GRAPH, _write_pairs, _table_loss),
    SecurityGame: _Writer(_NO_GRAPH, _write_targets, _targets_loss),
}
