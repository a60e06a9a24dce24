"""What the readers accept at most. Anything larger is refused before it is unpacked."""

from sbag_core.model.basics.errors import Refusal
from sbag_core.model.basics.wording import big

MOST_BYTES = 200_000_000
MOST_ROWS = 5_000_000
MOST_COLUMNS = 20_000
MOST_CELLS = 100_000_000
MOST_UNPACKED = 1_000_000_000
MOST_RATIO = 200


def check(count: int, most: int, what: str) -> None:
    if count > most:
        raise Refusal(f"The file has {big(count)} {what}; the limit is {big(most)}.")


def check_declared(nodes: int, text: str) -> None:
    """Nodes that a file only announces cost it nothing, so their limit follows its size."""
    check(nodes, min(100_000 + len(text), MOST_ROWS), "declared nodes")
