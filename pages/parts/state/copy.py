"""The copy of a visitor's work that their browser keeps, for a reload or a restarted server.

It is a small index and some files. A file is named by its content, so it is sent only once. A
game's file leaves out the budgets, which its reference holds: 'name.3.2'. A fourth part names the
file of what was typed beside that game. Browsers hold copies from earlier releases, so this is a
stored format.
"""

import hashlib
import json
import re
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import astuple
from functools import cache, partial
from typing import Any

from pages.parts.state import settings
from pages.parts.state.memory import StoppedSolve, Upload, Version
from pages.parts.state.visitor import Visitor
from sbag_core.analysis import Study, Trial, TrialKey
from sbag_core.files import Problem, game_json, json_format, link, read_result, result_json
from sbag_core.model import Game, SbagError, Solution, quote

MOST_ITEMS = 300_000
"""Such as media, customers and edges, over all the games in the copy."""
_MOST_UPLOAD = 10_000_000
_MOST_UNPACKED = 100_000_000
_LONGEST_DRAFTS_IN_INDEX = 100_000
_STUDY_NAME = re.compile(r"\w{24}-\d+")
_DAMAGE = (SbagError, LookupError, TypeError, ValueError, AttributeError)
"""What reading a damaged copy may raise. Each part that cannot be read is left out."""


def holds_game(visitor: Visitor) -> bool:
    return not visitor.tab.cannot_keep and visitor.base_game.size.items <= MOST_ITEMS


def _file_name(visitor: Visitor, game: Game) -> str:
    known, identity = visitor.tab.file_names, game.identity
    if identity not in known:
        # The game is held too, so that no other object can get its ids.
        known[identity] = game.at_budgets((0, 0)).fingerprint[:24], game
    return known[identity][0]


def reference(visitor: Visitor, game: Game) -> str | None:
    """Return the game's name in the browser's copy, or None if it is too big to keep."""
    if game.size.items > MOST_ITEMS:
        return None
    return "{}.{}.{}".format(_file_name(visitor, game), *game.budgets)


def _as_json(document: object) -> bytes:
    return json.dumps(document, separators=(",", ":")).encode()


def _game_file(game: Game) -> bytes:
    return _as_json(game_json.to_dict(game))


def _study_file(study: Study) -> bytes:
    return _as_json(astuple(study))


def _result_file(solution: Solution) -> bytes:
    return result_json(solution).encode()


def take(visitor: Visitor) -> tuple[dict[str, Any], dict[str, str]]:
    """The index, and those of its files that the browser has not been sent yet."""
    tab, now = visitor.tab, Version(visitor.base_game, visitor.waiting)
    writers: dict[str, Callable[[], bytes]] = {}
    room = MOST_ITEMS

    def fits(name: str, items: int, write: Callable[[], bytes]) -> bool:
        nonlocal room
        if name not in writers and items <= room:
            room -= items
            writers[name] = write
        return name in writers

    def kept(versions: list[Version]) -> list[str]:
        """References to as many as there is room for, the last ones first."""
        references = []
        for version in reversed(versions):
            game, text = version.game, reference(visitor, version.game)
            if text and fits(_file_name(visitor, game), game.size.items, partial(_game_file, game)):
                if version.waiting or version.settings is not None:
                    name, rows = version.typed.digest[:24], sum(map(len, version.waiting.values()))
                    if fits(name, rows, partial(bytes, version.typed.data)):
                        text += f".{name}"
                references.append(text)
        return references[::-1]

    def private(upload: Upload) -> list[str]:
        name = f"private-{upload.digest}"
        if len(upload.data) <= _MOST_UPLOAD:
            writers[name] = partial(bytes, upload.data)
        return [upload.name, name]

    index: dict[str, Any] = {
        "version": 1,
        "market": kept([now]),
        "past": kept(visitor.past),
        "future": kept(visitor.future),
        "finished": sorted(visitor.finished),
        "stopped": {},
        "lesson": {},
    }
    for key, study in visitor.table1.studies.items():
        writers[f"{key[:24]}-{len(study.trials)}"] = partial(_study_file, study)
    for key, (solution, cut) in visitor.stopped_solves.items():
        name = f"{key[:24]}-{solution.seconds}"
        index["stopped"][key] = [name, cut]
        writers[name] = partial(_result_file, solution)
    filled = {name: draft for name, draft in visitor.drafts.items() if draft}
    drafts = json.dumps(filled, default=lambda upload: {"$upload": private(upload)})
    is_short = len(drafts) <= _LONGEST_DRAFTS_IN_INDEX
    index["drafts"] = drafts if is_short else private(Upload("Typed text", drafts.encode()))
    for file_name, data in visitor.lesson_files.items():
        index["lesson"][file_name] = name = hashlib.sha256(data).hexdigest()
        writers[name] = partial(bytes, data)
    index["files"] = list(writers)

    unsent = [] if tab.cannot_keep else [name for name in writers if name not in tab.sent]
    files = {name: link.pack(writers[name](), quickly=True) for name in unsent}
    tab.sent, tab.index = set(writers), index
    alive = {version.game.identity for version in (now, *visitor.past, *visitor.future)}
    tab.file_names = {key: value for key, value in tab.file_names.items() if key in alive}
    return index, files


def restore(visitor: Visitor, index: Mapping[str, Any] | None, files: Mapping[str, str]) -> None:
    """Bring back what the tab held. The address decides the game; the rest can be undone to."""

    def content(name: str) -> bytes:
        return link.unpack(files[name], _MOST_UNPACKED)

    @cache
    def game_in(name: str) -> Any:
        return game_json.from_dict(json_format.parse(content(name).decode()))

    def versions(references: list[str]) -> list[Version]:
        found = []
        for text in references:
            with suppress(*_DAMAGE):
                name, leader, follower, *typed = text.split(".")
                found.append(Version(game_in(name).at_budgets((int(leader), int(follower))), {}))
                if typed:
                    found[-1] = _with_typed(found[-1].game, content(typed[0]))
        return found

    def upload(file_name: str, name: str) -> Upload | None:
        with suppress(*_DAMAGE):
            return Upload(file_name, content(name))
        visitor.notices.append(f"This browser has no copy of {quote(file_name)}. Load it again.")
        return None

    if visitor.tab.awaited:
        if found := versions([visitor.tab.awaited]):
            visitor.game = found[0].game
            visitor.vary(visitor.get(settings.VARIATION))
        else:
            visitor.forget_settings_of_game()
            visitor.notices.append(
                "That game was too big for a link, and this browser has no copy of it. Load "
                f"its file again. Showing {visitor.game.name} instead."
            )
        visitor.tab.awaited = ""
    visitor.tab.sent = set(files)
    for name in filter(_STUDY_NAME.fullmatch, files):
        with suppress(*_DAMAGE):
            visitor.table1.keep(_read_study(content(name)))
    if not index:
        return
    with suppress(*_DAMAGE):
        visitor.resume(versions(index["past"] + index["market"]), versions(index["future"]))
    with suppress(*_DAMAGE):
        visitor.finished.update(map(str, index["finished"]))
    with suppress(*_DAMAGE):
        for key, (name, cut) in index["stopped"].items():
            visitor.stopped_solves[key] = StoppedSolve(read_result(content(name)), str(cut))
    with suppress(*_DAMAGE):
        kept = {file_name: content(name) for file_name, name in index["lesson"].items()}
        visitor.lesson_files = visitor.lesson_files or kept
    with suppress(*_DAMAGE):
        # Earlier copies hold no drafts, but the file in the preview.
        visitor.draft("preview")["file"] = upload(*index["upload"])
    with suppress(*_DAMAGE):
        text = index["drafts"] if isinstance(index["drafts"], str) else content(index["drafts"][1])
        drafts = json.loads(
            text, object_hook=lambda o: upload(*o["$upload"]) if "$upload" in o else o
        )
        for name, draft in drafts.items():
            visitor.draft(name).update(draft)


def _with_typed(game: Game, data: bytes) -> Version:
    tables, own_settings = json.loads(data)
    waiting = {
        name: [Problem(text, tuple(cells), names and tuple(names)) for text, cells, names in rows]
        for name, rows in tables.items()
    }
    return Version(game, waiting, own_settings)


def _read_study(data: bytes) -> Study:
    graph, follower_budget, rows, planned, identity, solvers, *seed = json.loads(data)
    trials = tuple(Trial(TrialKey(*key), tuple(map(float, values))) for key, values in rows)
    return Study(graph, follower_budget, trials, planned, identity, tuple(solvers), *seed)
