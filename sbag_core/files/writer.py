"""The formats that a game can be saved in, and what each of them loses."""

from collections.abc import Sequence
from pathlib import PurePath
from typing import NamedTuple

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
from sbag_core.model.games.typed import TypedGame
from sbag_core.model.market.instance import Instance, as_market


class Format(NamedTuple):
    title: str
    mime: str


FORMATS = {
    ".json": Format("JSON", "application/json"),
    ".csv": Format("CSV", "text/csv"),
    ".xlsx": Format("Excel", "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"),
    ".graphml": Format("GraphML", "application/xml"),
    ".nfg": Format("Gambit", "text/plain"),
    ".tex": Format("LaTeX", "application/x-tex"),
}


def formats_for(game: Game) -> list[str]:
    """Return the endings of the formats that can hold this game."""
    return [own for own in FORMATS if own != ".graphml" or isinstance(game, Instance)]


def extension_of(name: str) -> str:
    extension = PurePath(name).suffix.lower().replace(".tikz", ".tex")
    if extension not in FORMATS:
        raise SbagError(f"Cannot write {quote(name)}: end its name in one of {', '.join(FORMATS)}.")
    return extension


def loss(game: Game, extension: str) -> str | None:
    """Return a sentence on what would not read back from this format, or None."""
    title = FORMATS[extension].title
    if extension == ".tex":
        return "LaTeX is for a page or a slide. To keep the whole game, save it as JSON."
    if extension == ".json":
        return None
    is_table = isinstance(game, TableGame) and len(game.priors) == 1
    if extension == ".nfg" or len(game.priors) > 1:
        return None if is_table else f"{title} holds one table, which reads back as a table game."
    if isinstance(game, SecurityGame):
        return f"{title} cannot hold the number of guards, which is {game.guards} (--guards)."
    if is_table or extension != ".csv":
        return None
    game = as_market(game)
    parts = {
        "budgets": (game.leader_budget, game.follower_budget) != (1, 1),
        "caps": game.leader_caps or game.follower_caps,
        "name": game.name,
        "description": game.description,
        "published strategy": game.published_strategy,
        "drawing positions": any(node[-1] for node in (*game.media, *game.customers)),
    }
    lost = ", ".join(name for name, present in parts.items() if present)
    return f"CSV cannot hold the market's {lost}." if lost else None


def written(game: Game, extension: str) -> bytes:
    """Return the file of a market or a game, in the format that the extension names."""
    if extension not in (endings := formats_for(game)):
        raise SbagError(f"{extension} is for a market. Save a game as {', '.join(endings)}.")
    if extension == ".json":
        return dumps(to_dict(game)).encode()
    if extension == ".nfg":
        return nfg.write(game)
    # These writers pull in pandas, openpyxl and networkx, so they are imported only when needed.
    from sbag_core.files import workbook
    from sbag_core.files.graphs import graph_files
    from sbag_core.files.tables import edge_list

    if isinstance(game, TypedGame):
        rows = _game_rows(game)
        if extension == ".tex":
            return _tabular(rows).encode()
        return csv_bytes(rows) if extension == ".csv" else workbook.write({"Game": rows})
    game = as_market(game)
    if extension == ".xlsx":
        return workbook.write(workbook.market_sheets(game))
    writers = {".csv": edge_list.write, ".graphml": graph_files.write, ".tex": tikz.write}
    return writers[extension](game)


def _tabular(rows: list[Sequence[object]]) -> str:
    """Return the table alone, to \\input into any document."""
    header, *body = rows
    lines = [" & ".join(latex(str(name)) for name in header)]
    for name, *cells in body:
        lines.append(
            " & ".join(
                [
                    latex(str(name)),
                    *(f"${cell}$".replace("(", "").replace(")", "") for cell in cells),
                ]
            )
        )
    return "\n".join(
        [
            f"% Made by SBAG {VERSION}. In a pair, the leader's payoff is first.",
            r"\providecommand\wide[2]{#2}%",
            rf"\begin{{tabular}}{{r|{'c|' * len(header[1:])}}}",
            *(line + r" \\ \hline" for line in lines),
            "\\end{tabular}\n",
        ]
    )


def _game_rows(game: TypedGame) -> list[Sequence[object]]:
    """Return a security game's table of targets, or any other game's table of pairs."""
    if isinstance(game, SecurityGame) and len(game.types) == 1:
        targets = zip(game.targets, *game.types[0][2:], strict=True)
        return [TARGET_TITLES, *([name, *map(stored, payoffs)] for name, *payoffs in targets)]
    table = game.as_one_table()
    rows: list[Sequence[object]] = [["", *table.reply_labels.values()]]
    for place, name in enumerate(table.choice_labels.values()):
        pairs = zip(table.leader[:, place], table.follower[:, place], strict=True)
        # In brackets, since a spreadsheet takes a leading minus for a formula.
        rows.append([name, *(f"({stored(f)}, {stored(g)})" for f, g in pairs)])
    return rows
