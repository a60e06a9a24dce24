"""SBAG's own forms of a game and a result: JSON, links, samples and arrays."""

import lazy_loader

__getattr__ = lazy_loader.attach(__name__, ["game_json", "json_format", "link"])[0]
