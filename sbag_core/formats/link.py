"""A market and its settings as one word for an address: '1.' and then deflated JSON in base64."""

import base64
import json
import zlib
from collections.abc import Mapping
from typing import Any

from sbag_core.errors import Refusal, SbagError
from sbag_core.formats.json_format import from_dict, parse, to_dict
from sbag_core.model.instance import Instance
from sbag_core.wording import quote

LONGEST = 8_000
"""Web servers and proxies commonly cut an address off at about 8 KB."""
_MOST_UNPACKED = 1_000_000
_MOST_ITEMS = 4_000


def encode(instance: Instance, settings: Mapping[str, Any]) -> str | None:
    """None if the market is too big for a link."""
    if len(instance.table) + len(instance.customers) + len(instance.media) > _MOST_ITEMS:
        return None
    document = {"market": to_dict(instance), "settings": settings}
    plain = json.dumps(document, ensure_ascii=False, separators=(",", ":")).encode(errors="replace")
    word = "1." + base64.urlsafe_b64encode(zlib.compress(plain, 9)).decode().rstrip("=")
    return word if len(word) <= LONGEST and len(plain) <= _MOST_UNPACKED else None


def decode(word: str) -> tuple[Instance, dict[str, Any]]:
    version, _, packed = word.partition(".")
    if version != "1" and version.isdigit():
        raise SbagError(f"The link has version {quote(version)}. Update SBAG to open it.")
    if len(word) > 8 * LONGEST:
        raise Refusal("The link is far longer than any that SBAG makes.")
    damaged = SbagError("The link is damaged or cut short. Copy the whole address again.")
    unpacker = zlib.decompressobj()
    try:
        plain = unpacker.decompress(base64.urlsafe_b64decode(packed + "=="), _MOST_UNPACKED + 1)
    except (ValueError, zlib.error):
        raise damaged from None
    if len(plain) > _MOST_UNPACKED:
        raise Refusal("The link unpacks to far more than any that SBAG makes.")
    document = parse(plain.decode(errors="replace")) if unpacker.eof and version == "1" else None
    if not isinstance(document, dict) or not isinstance(document.get("settings"), dict):
        raise damaged
    settings = {name: value for name, value in document["settings"].items() if _plain(value)}
    return from_dict(document.get("market", {})), settings


def _plain(value: object) -> bool:
    """Only what `encode` can write again counts as a setting."""
    items = value if isinstance(value, list) else [value]
    return all(isinstance(item, str | int | float) for item in items)
