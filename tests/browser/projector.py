"""What is wrong with a screen on a projector."""

import os
import re
from pathlib import Path

FAULTS = Path(__file__).with_suffix(".js").read_text().rstrip().rstrip(";")
NOT_SPOKEN_OF = ".options, #players, .notes, .st-key-more, .help, .sbag-small"


def picture(app, name):
    """Saves the screen to look at, if SBAG_PICTURES names a folder."""
    if folder := os.environ.get("SBAG_PICTURES"):
        file = re.sub(r"\W+", "-", name)
        app.page.screenshot(path=Path(folder) / f"{file}.png")
