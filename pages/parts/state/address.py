"""What an address says, and the address of a visitor's screen. The browser does the writing."""

from collections.abc import Mapping
from typing import Any
from urllib.parse import urlencode

from pages.parts.state import copy, settings
from pages.parts.state.settings import Setting
from pages.parts.state.visitor import Visitor
from sbag_core.files import COLUMNS, Problem, any_sample, link, name_of_sample
from sbag_core.model import SbagError

_NAMED = (settings.SOLVER, settings.VIEW, settings.LESSON, settings.LEVEL, settings.TEMPERATURE)
"""Settings that a person may write into an address under their own names."""
_SEEDS = {"lessons": settings.EXERCISE_SEED, "experiments": settings.TABLE_SEED}
"""What `seed` means on each page. On the others it is the generator's."""
_PLAIN: dict[str, tuple[Setting[Any], ...]] = {
    "lessons": (settings.LESSON, settings.STEP),
    "play": (settings.LEVEL,),
}
_ELSEWHERE = (settings.VIEW, settings.TABLE, settings.VARIATION)
"""The settings that say where on a page the visitor is. Back restores these, and no others. The
plain ones stand in the address under their own names."""
_ALL_PLAIN = tuple(setting for place in _PLAIN.values() for setting in place)


def arrive(visitor: Visitor, given: Mapping[str, str]) -> None:
    """Take the game and the settings from the first address of a visit."""
    try:
        if "s" in given:
            visitor.game, visitor.settings = link.decode(given["s"])
        elif "sample" in given:
            visitor.game = any_sample(given["sample"])
        elif "unsaved" in given:
            visitor.settings = link.decode_settings(given["with"]) if "with" in given else {}
            visitor.tab.awaited = given["unsaved"]
        elif given.keys() & {"solver", "view", "fractions"}:
            # Stored links that say how to look at a game, and name none, mean this one.
            visitor.game = any_sample("example-4.2")
    except SbagError as error:
        visitor.notices.append(f"{error} Showing {visitor.game.name} instead.")
    for setting in _NAMED:
        if setting.name in given:
            visitor.put(setting, given[setting.name])
    for switch in (settings.FRACTIONS, settings.PRESENTING):
        if switch.name in given:
            visitor.put(switch, given[switch.name] not in ("0", "false"))
    for name, number in (
        ("step", settings.STEP),
        ("seed", _SEEDS.get(visitor.route, settings.SEED)),
    ):
        if name in given:
            try:
                visitor.put(number, number.parse(given[name], f"The {name} in the address"))
            except SbagError as error:
                visitor.notices.append(str(error))
    if visitor.get(settings.VIEW) == "mixing":
        # Stored links have this name for one map of What if.
        visitor.put(settings.VIEW, "what-if")
        visitor.put(settings.ACROSS.kind, "leader_budget")
        visitor.put(settings.UP.kind, "follower_budget")
        visitor.put(settings.JUDGE, "gain")
    _take_waiting_rows(visitor)
    visitor.vary(visitor.get(settings.VARIATION))
    visitor.arrived = True


def _take_waiting_rows(visitor: Visitor) -> None:
    """Stored links hold rows of a market's tables that were not yet good."""
    for row in visitor.get(settings.Texts("waiting", ())):
        kind, _, rest = row.partition("\t")
        text, *cells = rest.split("\t")
        if kind in COLUMNS and len(cells) == len(COLUMNS[kind]):
            visitor.waiting.setdefault(kind, []).append(Problem(text, tuple(cells), None))
    visitor.settings.pop("waiting", None)


def _word(visitor: Visitor) -> str | None:
    """The game and the settings as a link's word; None if they are too long for one."""
    packed = _packed_settings(visitor)
    state = visitor.base_game.fingerprint, repr(packed)
    last_state, word = visitor.last_link
    if last_state != state:
        word = link.encode(visitor.base_game, packed)
        visitor.last_link = state, word
    return word


def _packed_settings(visitor: Visitor) -> dict[str, Any]:
    plain = [setting.name for setting in _ALL_PLAIN]
    return {name: value for name, value in visitor.settings.items() if name not in plain}


def fits_link(visitor: Visitor) -> bool:
    return _word(visitor) is not None


def at_risk(visitor: Visitor) -> bool:
    """Whether a reload would lose the game."""
    return not fits_link(visitor) and not copy.holds_game(visitor)


def _plain_parts(visitor: Visitor) -> dict[str, str]:
    place = _PLAIN.get(visitor.route, ())
    return {setting.name: str(setting.read(visitor.settings)) for setting in place}


def query(visitor: Visitor) -> dict[str, str]:
    parts = _plain_parts(visitor)
    if word := _word(visitor):
        return parts | {"s": word}
    parts["unsaved"] = copy.reference(visitor, visitor.base_game) or "1"
    if word := link.encode_settings(_packed_settings(visitor)):
        parts["with"] = word
    return parts


def query_string(visitor: Visitor) -> str:
    return urlencode(query(visitor))


def for_the_room(visitor: Visitor) -> str | None:
    """The shortest query that opens this screen on another device. None if no link holds it."""
    packed = _packed_settings(visitor)
    packed.pop(settings.PRESENTING.name, None)
    parts = _plain_parts(visitor)
    name = name_of_sample(visitor.base_game)
    if name and packed.keys() <= {setting.name for setting in _NAMED}:
        return urlencode(parts | {"sample": name} | packed)
    word = link.encode(visitor.base_game, packed)
    return None if word is None else urlencode(parts | {"s": word})


def place(visitor: Visitor) -> dict[str, object]:
    place = _PLAIN.get(visitor.route, _ELSEWHERE)
    return {setting.name: setting.read(visitor.settings) for setting in place}


def return_to(visitor: Visitor, earlier: Mapping[str, object] | None) -> None:
    """Back or Forward: the place changes, and the game and all other settings stay."""
    for setting in (*_ALL_PLAIN, *_ELSEWHERE):
        if earlier and setting.name in earlier:
            visitor.put(setting, setting.read(earlier))
    visitor.vary(visitor.get(settings.VARIATION))
