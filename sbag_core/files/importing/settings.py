"""An instance's settings as flat text, for formats that have no nesting."""

import json
from collections.abc import Mapping
from typing import Any

from sbag_core.files.importing.draft import SETTINGS
from sbag_core.files.json_format import FORMAT, VERSION, check_format, parse
from sbag_core.model.basics.errors import SbagError
from sbag_core.model.basics.wording import quote
from sbag_core.model.market.instance import Instance


def flatten(instance: Instance) -> dict[str, object]:
    values = {key: getattr(instance, key) for key in SETTINGS}
    return {"format": FORMAT, "version": VERSION} | {
        key: json.dumps(value) if isinstance(value, Mapping) else value
        for key, value in values.items()
        if value or isinstance(value, int)
    }


def unflatten(values: Mapping[str, object]) -> dict[str, Any]:
    if values.get("format") == FORMAT:
        check_format(dict(values))
    settings: dict[str, Any] = {
        k: str(values[k]) for k in SETTINGS if values.get(k) not in (None, "")
    }
    for key in settings.keys() & {"leader_caps", "follower_caps"}:
        settings[key] = parse(settings[key])
        if not isinstance(settings[key], dict):
            raise SbagError(f'{key} must look like {{"audio": 1}}, not {quote(values[key])}.')
    return settings
