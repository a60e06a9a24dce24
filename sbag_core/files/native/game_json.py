"""The game file, which holds a table game or a security game."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from sbag_core.files.native import json_format
from sbag_core.files.native.json_format import VERSION, check_version, fields_of, list_in, text_of
from sbag_core.model.basics.errors import Refusal, SbagError
from sbag_core.model.basics.numbers import parse_probability, stored
from sbag_core.model.basics.wording import counted, quote
from sbag_core.model.game import FOLLOWER, Game
from sbag_core.model.games.making import security_game, table_game
from sbag_core.model.games.security import PAYOFF_FIELDS, SecurityGame
from sbag_core.model.games.typed import MOST_TYPES, TypedGame
from sbag_core.model.market.instance import as_market

FORMAT = "sbag-game"
_TEXTS = ("name", "description")


def game_from_dict(document: Mapping[str, Any]) -> TypedGame:
    """Return the game that a game file's content describes."""
    check_version(keys := json_format.plain_keys(document))
    own = ("targets", "guards") if keys.keys() & {"targets", "guards"} else ("rows",)
    top = fields_of(document, "The file", ("format", "version", *own, "types"), _TEXTS)
    names, listed = _names(top, own[0]), list_in(top, "types")
    if not listed:
        raise SbagError("types must list at least one follower type.")
    if len(listed) > MOST_TYPES:
        raise Refusal(f"{counted(len(listed), 'follower type')} are more than {MOST_TYPES}.")

    # With one type, its name and its prior go without saying.
    about = ("name", "prior")
    payoffs = ("columns", "leader", "follower") if "rows" in top else PAYOFF_FIELDS
    required, optional = ((*about, *payoffs), ()) if len(listed) > 1 else (payoffs, about)
    games: list[TypedGame] = []
    kinds = []
    for number, item in enumerate(listed, 1):
        kind = fields_of(item, f"Type {number}", required, optional)
        name = text_of(kind.get("name", FOLLOWER), f"Type {number}'s name")
        try:
            if "rows" in top:
                tables = kind["leader"], kind["follower"]
                games.append(table_game(*tables, rows=names, columns=_names(kind, "columns")))
            else:
                given = {key: kind[key] for key in PAYOFF_FIELDS}
                games.append(security_game(**given, guards=top["guards"], targets=names))
        except SbagError as error:
            which = f"Type {quote(name)}: " if len(listed) > 1 else ""
            raise type(error)(f"{which}{error}") from None
        prior = parse_probability(kind.get("prior", 1), f"The prior of {quote(name)}")
        kinds.append(games[-1].types[0]._replace(name=name, prior=prior))
    texts: dict[str, Any] = {key: text_of(top[key], key) for key in _TEXTS if key in top}
    return games[0].changed(**texts, types=tuple(kinds))


def _names(fields: dict[str, Any], key: str) -> list[str]:
    return [text_of(name, f"Each name in {key}") for name in list_in(fields, key)]


def game_to_dict(game: TypedGame) -> dict[str, Any]:
    """Return the content of the game's file."""

    def plain(value: object) -> object:
        if isinstance(value, tuple):
            return list(map(plain, value))
        return stored(value) if isinstance(value, Fraction) else value

    document: dict[str, Any] = {"format": FORMAT, "version": VERSION}
    document |= {key: getattr(game, key) for key in _TEXTS if getattr(game, key)}
    if isinstance(game, SecurityGame):
        document |= {"guards": game.guards, "targets": list(game.targets)}
    else:
        document["rows"] = list(game.options)
    types = [{key: plain(value) for key, value in kind._asdict().items()} for kind in game.types]
    return document | {"types": types}


def from_dict(document: Mapping[str, Any]) -> Any:
    """Return the market or the game that a file's content describes.

    >>> from_dict(to_dict(load("harbour-patrol"))).guards
    2
    """
    is_game = str(json_format.plain_keys(document).get("format")).strip().lower() == FORMAT
    return game_from_dict(document) if is_game else json_format.from_dict(document)


def to_dict(instance: Game) -> dict[str, Any]:
    """Return the content of a market's or a game's file.

    >>> from_dict(to_dict(load("example-4.2"))) == load("example-4.2")
    True
    """
    if isinstance(instance, TypedGame):
        return game_to_dict(instance)
    return json_format.to_dict(as_market(instance))
