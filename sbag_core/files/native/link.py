"""A market and its settings as one word for an address: '1.' and then deflated JSON in base64."""

import base64
import json
import zlib
from collections.abc import Mapping
from typing import Any

from sbag_core.files.native.game_json import from_dict, to_dict
from sbag_core.files.native.json_format import parse
from sbag_core.model.basics.errors import Refusal, SbagError
from sbag_core.model.basics.wording import quote
from sbag_core.model.game import Game

LONGEST_LINK = 8_000
"""Web servers and proxies commonly cut an address off at about 8 KB."""
_MOST_JSON_BYTES = 1_000_000
_MOST_GAME_ITEMS = 4_000
_DAMAGED = "The link is damaged or cut short. Copy the whole address again."


def pack(plain: bytes, quickly: bool = False) -> str:
    """Return any bytes as a word.

    >>> unpack(pack(b"text"), most_bytes=10)
    b'text'
    """
    deflated = zlib.compress(plain, 1 if quickly else 9)
    return "1." + base64.urlsafe_b64encode(deflated).decode().rstrip("=")


def unpack(word: str, most_bytes: int) -> bytes:
    version, _, packed = word.partition(".")
    if version != "1" and version.isdigit():
        raise SbagError(f"The link has version {quote(version)}. Update SBAG to open it.")
    unpacker = zlib.decompressobj()
    try:
        plain = unpacker.decompress(base64.urlsafe_b64decode(packed + "=="), most_bytes + 1)
    except (ValueError, zlib.error):
        raise SbagError(_DAMAGED) from None
    if len(plain) > most_bytes:
        raise Refusal("The link unpacks to far more than any that SBAG makes.")
    if version != "1" or not unpacker.eof:
        raise SbagError(_DAMAGED)
    return plain


def encode(instance: Game, settings: Mapping[str, Any]) -> str | None:
    """Return the word for a game and its settings, or None if the game is too big for a link."""
    if instance.size.items > _MOST_GAME_ITEMS:
        return None
    return _write({"market": to_dict(instance), "settings": settings})


def decode(word: str) -> tuple[Game, dict[str, Any]]:
    document = _read(word)
    return from_dict(document.get("market", {})), document["settings"]


def encode_settings(settings: Mapping[str, Any]) -> str | None:
    """Return the word for the settings alone, for a game that is kept elsewhere."""
    return _write({"settings": settings})


def decode_settings(word: str) -> dict[str, Any]:
    settings: dict[str, Any] = _read(word)["settings"]
    return settings


def _write(document: Mapping[str, Any]) -> str | None:
    plain = json.dumps(document, ensure_ascii=False, separators=(",", ":")).encode(errors="replace")
    word = pack(plain)
    return word if len(word) <= LONGEST_LINK and len(plain) <= _MOST_JSON_BYTES else None


def _read(word: str) -> dict[str, Any]:
    if len(word) > 8 * LONGEST_LINK:
        raise Refusal("The link is far longer than any that SBAG makes.")
    document = parse(unpack(word, _MOST_JSON_BYTES).decode(errors="replace"))
    if not isinstance(document, dict) or not isinstance(document.get("settings"), dict):
        raise SbagError(_DAMAGED)
    settings = {name: value for name, value in document["settings"].items() if _plain(value)}
    return document | {"settings": settings}


def _plain(value: object) -> bool:
    """Return whether a value is a setting, which is only what `encode` can write again."""
    items = value if isinstance(value, list) else [value]
    return all(isinstance(item, str | int | float) for item in items)
