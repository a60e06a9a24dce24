"""What one column holds, judged by the table's first rows."""

from collections import Counter
from collections.abc import Sequence
from functools import cached_property

from sbag_core.files import vocabulary
from sbag_core.files.surveys.splitting import holds_lists
from sbag_core.files.vocabulary import TIME, is_blank, is_box, is_fraction, tick

UNANSWERED = "-99"
"""Qualtrics's code for a question that was seen and left open."""


class Profile:
    def __init__(self, header: str, cells: Sequence[str]) -> None:
        self.header, self.cells = header, cells

    @cached_property
    def answers(self) -> Counter[str]:
        """How often each text occurs, blanks aside."""
        counts = Counter(self.cells)
        return Counter(
            {text: n for text, n in counts.items() if not is_blank(text) and text != UNANSWERED}
        )

    @cached_property
    def positives(self) -> set[str]:
        """The answers that do not say no."""
        return {text for text in self.answers if tick(text) is not False}

    @cached_property
    def is_boxes(self) -> bool:
        return bool(self.answers) and all(map(is_box, self.answers))

    @cached_property
    def is_values(self) -> bool:
        """Numbers or ticks only, as in a matrix."""
        return all(tick(text) is not None for text in self.answers)

    @cached_property
    def is_words(self) -> bool:
        """Mostly neither numbers nor ticks."""
        if set(self.cells) == {"X"}:
            return True  # The medium, in a list that is sorted by medium.
        worded = sum(count for text, count in self.answers.items() if tick(text) is None)
        return worded > sum(map(bool, self.cells)) / 2

    @cached_property
    def has_fractions(self) -> bool:
        return any(map(is_fraction, self.answers))

    @cached_property
    def is_integers(self) -> bool:
        return all(cell.isdecimal() and len(cell) < 30 for cell in self.cells)

    @cached_property
    def is_row_numbers(self) -> bool:
        if len(self.cells) < 2 or not self.is_integers:
            return False
        first = int(self.cells[0])
        return first <= 1 and all(int(cell) == n for n, cell in enumerate(self.cells, first))

    @cached_property
    def is_times(self) -> bool:
        sample = [cell for cell in self.cells[:20] if cell]
        return sum(bool(TIME.match(cell)) for cell in sample) > 0.8 * len(sample)

    @cached_property
    def is_unique(self) -> bool:
        """Filled, and with hardly any repeat: it could name the rows."""
        return all(self.cells) and len(set(self.cells)) >= 0.9 * len(self.cells)

    @cached_property
    def is_lists(self) -> bool:
        """Several options in one cell."""
        return holds_lists(self.answers) and not self.is_values and not self.is_times

    @cached_property
    def is_background(self) -> bool:
        """About the respondent or the response, such as an age or a start time."""
        if vocabulary.names_bookkeeping(self.header) or self.is_times:
            return True
        if not vocabulary.names_background(self.header) or self.is_boxes:
            return False
        # Probabilities or sparse ratings under 'Country' are those of a radio station.
        sparse = self.answers.total() < 0.8 * len(self.cells) or "0" in self.answers
        chances = all(text.startswith(("0", ".")) or text == "1" for text in self.answers)
        return self.is_words or not (sparse or chances)
