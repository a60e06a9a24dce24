"""A change to a game, from the canvas or from a table."""

import lazy_loader

__getattr__ = lazy_loader.attach(__name__, ["market_cells", "game_cells", "pasting"])[0]
