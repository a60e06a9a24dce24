"""What the readers accept at most. Anything larger is refused before it is unpacked."""

from sbag_core.model.basics.errors import Refusal
from sbag_core.model.basics.wording import big

MOST_FILE_BYTES = 200_000_000
MOST_FILE_ROWS = 5_000_000
MOST_FILE_COLUMNS = 20_000
MOST_FILE_CELLS = 100_000_000
MOST_EXCEL_CELLS = 20_000_000
MOST_UNPACKED_BYTES = 1_000_000_000
MOST_PACKING_RATIO = 200


def check(count: int, most: int, what: str) -> None:
    if count > most:
        raise Refusal(f"The file has {big(count)} {what}; the limit is {big(most)}.")


def check_declared(nodes: int, text: str) -> None:
    """Refuse a file that announces far more nodes than its size could describe."""
    check(nodes, min(100_000 + len(text), MOST_FILE_ROWS), "declared nodes")
