"""Games and solutions as pandas data frames."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import pandas as pd

from sbag_core.analysis.commitment import Benchmark
from sbag_core.model.basics.errors import SbagError
from sbag_core.model.basics.wording import quote, suggest
from sbag_core.model.fates import Fate
from sbag_core.model.game import Game
from sbag_core.model.solution import Solution, TypeResponse
from sbag_core.solvers.referees import referee_of
from sbag_core.solvers.referees.referee import MOST_RANKED


class PayoffFrame(pd.DataFrame):
    """As in an array, `table[0]` is the first row. Nashpy asks for that before it converts."""

    def __getitem__(self, key: Any) -> Any:
        if isinstance(key, int) and key not in self.columns:
            return self.iloc[key]
        return super().__getitem__(key)


class PayoffTables(NamedTuple):
    leader: pd.DataFrame
    follower: pd.DataFrame


def tables_of(game: Game, fractions: bool) -> PayoffTables:
    table = referee_of(game).table() if fractions else referee_of(game).rough_table()
    index = pd.Index(list(table.choice_labels.values()), name="leader")
    header = pd.Index(list(table.reply_labels.values()), name="follower")
    return PayoffTables(
        *(PayoffFrame(own.T, index, header) for own in (table.leader, table.follower))
    )


def solution_frame(solution: Solution, part: str) -> pd.DataFrame:
    choice = "media" if solution.is_of_market else "choice"
    if part == "replies":
        ranking = referee_of(solution.game).rank(solution, MOST_RANKED)
        rows = [
            (row.reply if choice == "media" else row.label, *row[2:]) for row in ranking.replies
        ]
        header = [choice, "follower_value", "leader_value", "is_best", "is_played"]
        frame = pd.DataFrame(rows, columns=header)
        frame.attrs["replies"] = ranking.total
        return frame
    parts: dict[str, tuple[Iterable[Any], Sequence[str]]] = {
        "strategy": (solution.strategy.items(), [choice, "probability"]),
        "responses": (solution.responses, TypeResponse._fields),
        "customers": (solution.customers, Fate._fields),
        "coverage": ((solution.coverage or {}).items(), ["target", "coverage"]),
    }
    if part not in parts:
        known = ["replies", *parts]
        hint = suggest(str(part), known) or f" Choose from {', '.join(known)}."
        raise SbagError(f"A solution has no table called {quote(part)}.{hint}")
    return pd.DataFrame(list(parts[part][0]), columns=list(parts[part][1]))


def commitment_frame(rows: list[Benchmark]) -> pd.DataFrame:
    frame = pd.DataFrame(rows).set_index("name")
    return frame.rename_axis(None).astype({"value": float})
