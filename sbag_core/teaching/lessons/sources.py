"""Where a lesson's game comes from: a link, a file that came with the lesson, or a sample.

Nothing here reads the disk or the network. The caller says which files there are.
"""

from collections.abc import Callable
from contextlib import suppress
from typing import TypeAlias
from urllib.parse import parse_qs

from sbag_core.files.importing.asking import Unsure
from sbag_core.files.importing.market_draft import MarketDraft
from sbag_core.files.importing.options import ImportOptions
from sbag_core.files.native import link
from sbag_core.files.native.samples import any_sample, game_names, sample_names
from sbag_core.files.reader import read_draft
from sbag_core.model.basics.errors import SbagError
from sbag_core.model.basics.wording import quote, suggest
from sbag_core.model.game import Game

Files: TypeAlias = Callable[[str], bytes | None]
"""Takes a name without a folder, and returns that file's content, or None if there is none."""

_SAVE_IT = "Open it on Build, and save it as a JSON file."


def beside(name: str, files: Files) -> bytes | None:
    if any(mark in name for mark in "/\\:\0"):
        raise SbagError(f"{quote(name)} has a folder. Put the file beside the lesson instead.")
    return files(name)


def game_from(source: str, files: Files) -> Game:
    if source.startswith(("http://", "https://")):
        return _linked(source)
    if (data := beside(source, files)) is not None:
        return game_in(data, source)
    samples = (*sample_names(), *game_names())
    if source not in samples:
        raise SbagError(
            f"{quote(source)} is not a sample or under [games], and no such file came with the "
            f"lesson.{suggest(source, samples)}"
        )
    return any_sample(source)


def game_in(data: bytes, name: str) -> Game:
    """Return the game in a file. A lesson cannot answer questions, so one that raises any fails."""
    options = ImportOptions()
    try:
        read = read_draft(data, name, options)
        if isinstance(read, MarketDraft) and (read.warnings() or read.lacking()):
            raise Unsure(" ".join(read.warnings()) or "Some probabilities are missing.")
        return read.complete(options)
    except Unsure as error:
        # Read as decimals, cells such as 2,1 would be no whole game.
        with suppress(SbagError):
            pairs = ImportOptions(layout="pairs")
            return read_draft(data, name, pairs).complete(pairs)
        raise SbagError(f"{quote(name)}: {error.cause} {_SAVE_IT}") from None
    except SbagError as error:
        raise SbagError(f"{quote(name)}: {error}") from None


def _linked(address: str) -> Game:
    """A link of the app holds its whole game, so it is never visited."""
    query = parse_qs(address.partition("?")[2].partition("#")[0])
    if "s" in query:
        return link.decode(query["s"][0])[0]
    if "sample" in query:
        return any_sample(query["sample"][0])
    raise SbagError(f"That link holds no game. {_SAVE_IT}")
