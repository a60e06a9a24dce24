"""A question whose ticked options all stand in one cell."""

import numpy as np

from sbag_core.files import limits
from sbag_core.files.detection.layout import Layout
from sbag_core.files.detection.profile import UNANSWERED
from sbag_core.files.escape import read_cell
from sbag_core.files.importing.asking import Reading, Unsure
from sbag_core.files.importing.options import ImportOptions
from sbag_core.files.surveys.splitting import split_cells
from sbag_core.files.surveys.ticks import chosen_ticks, count_answers
from sbag_core.files.tables.grid import Cells
from sbag_core.files.vocabulary import is_blank
from sbag_core.model.errors import SbagError
from sbag_core.model.numbers import Flags
from sbag_core.model.wording import some


def read_options(
    cells: Cells, layout: Layout, options: ImportOptions, notes: list[str]
) -> dict[str, Flags]:
    """For each option, in order of first mention, whether each row holds it; shape (rows,)."""
    answers = count_answers([cells])
    answers.pop(UNANSWERED, None)
    split = split_cells(answers, options.commas)
    if split.doubtful:
        raise Unsure(
            f"Each of these could be one option or two: {some(split.doubtful)}.",
            [
                Reading("these commas stand between options", {"commas": "split"}),
                Reading("these commas are part of a name", {"commas": "keep"}),
            ],
        )
    if split.joined:
        notes.append(
            f"Taken as part of one option, not as two (--commas split): {some(split.joined)}."
        )
    if split.phrases:
        notes.append(f"Read as one option, since the words run on: {some(split.phrases)}.")
    holders: dict[str, list[int]] = {}
    for code, text in enumerate(cells.texts):
        for option in split.options.get(text, ()):
            if not is_blank(option):
                holders.setdefault(read_cell(option), []).append(code)
    if options.ticks is not None:
        wanted = chosen_ticks(options.ticks, holders, notes)
        holders = {option: codes for option, codes in holders.items() if option in wanted}
    if not holders:
        raise SbagError(f"Nobody answered {layout.name(min(layout.options))}.")
    limits.check(len(holders) * len(cells.codes), limits.MOST_CELLS, "options times respondents")
    return {option: np.isin(cells.codes, codes) for option, codes in holders.items()}
