"""Games and solutions as pandas data frames."""

from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from sbag_core.analysis.commitment import Benchmark
from sbag_core.analysis.ranking import rank_replies
from sbag_core.model.basics.errors import Refusal, SbagError
from sbag_core.model.basics.wording import counted, joined, quote, suggest
from sbag_core.model.game_solution import AnySolution, GameSolution, TypeResponse
from sbag_core.model.games.kinds import AnyGame, OwnGame
from sbag_core.model.games.listing import listed_game
from sbag_core.model.market.arrays import MOST_CELLS, constraints_of
from sbag_core.model.market.constraint import MediaSet
from sbag_core.model.market.instance import Instance
from sbag_core.model.market.outcome import Chances
from sbag_core.model.market.tabulate import tabulate
from sbag_core.model.solution import Fate
from sbag_core.model.strategy import label, names_of

PARTS = ("strategy", "replies", "customers")
MOST_REPLIES = 2_000
_MOST_EXACT_TERMS = 100_000


class PayoffFrame(pd.DataFrame):
    """As in an array, `table[0]` is the first row. Nashpy asks for that before it converts."""

    def __getitem__(self, key: Any) -> Any:
        if isinstance(key, int) and key not in self.columns:
            return self.iloc[key]
        return super().__getitem__(key)


class PayoffTables(NamedTuple):
    leader: pd.DataFrame
    follower: pd.DataFrame


def _in_floats(
    instance: Instance, sets: list[MediaSet], replies: list[MediaSet]
) -> tuple[NDArray[Any], NDArray[Any]]:
    """f and g, each of shape (sets, replies)."""
    if len(sets) * len(replies) * len(instance.customers) <= _MOST_EXACT_TERMS:
        # Rounded once, at the end, payoffs that tie are equal. Other tools need that.
        with suppress(Refusal):
            game = tabulate(instance)
            return game.leader.T.astype(float), game.follower.T.astype(float)
    chances = Chances(instance)
    reach = np.array([chances.reach(chosen) for chosen in sets])
    steal = np.array([chances.steal(reply) for reply in replies]).T
    fresh = np.array([chances.reach(reply) for reply in replies]).T
    reached, missed = reach * chances.sizes, (1 - reach) * chances.sizes
    return reached @ (1 - steal), reached @ steal + missed @ fresh


def _game_tables(game: OwnGame, fractions: bool) -> PayoffTables:
    table = listed_game(game)
    index = pd.Index(list(table.choice_labels.values()), name="leader")
    header = pd.Index(list(table.reply_labels.values()), name="follower")
    payoffs = (
        side.T if fractions else side.T.astype(float) for side in (table.leader, table.follower)
    )
    return PayoffTables(*(PayoffFrame(side, index, header) for side in payoffs))


def tables_of(instance: AnyGame, fractions: bool) -> PayoffTables:
    if not isinstance(instance, Instance):
        return _game_tables(instance, fractions)
    rules = constraints_of(instance)
    rows, columns = rules.leader.count(), rules.follower.count()
    if max(rows * columns, (rows + columns) * len(instance.customers)) > MOST_CELLS:
        raise Refusal(
            f"{counted(rows, 'leader set')}, {counted(columns, 'reply', 'replies')} and "
            f"{counted(len(instance.customers), 'customer')} are too many to tabulate. "
            "Lower a budget, or keep fewer media."
        )
    sets, replies = rules.leader.listed(), rules.follower.listed()
    if fractions:
        game = tabulate(instance)
        payoffs = game.leader.T, game.follower.T
    else:
        payoffs = _in_floats(instance, sets, replies)
    index, header = (
        pd.Index([label(names_of(instance, chosen)) for chosen in side], name=player)
        for player, side in (("leader", sets), ("follower", replies))
    )
    return PayoffTables(*(PayoffFrame(table, index, header) for table in payoffs))


def _game_frame(solution: GameSolution, part: str) -> pd.DataFrame:
    frames = {
        "strategy": (solution.strategy.items(), ["choice", "probability"]),
        "responses": (solution.responses, TypeResponse._fields),
    }
    if solution.coverage is not None:
        frames["coverage"] = solution.coverage.items(), ["target", "coverage"]
    if part not in frames:
        raise SbagError(f"This solution has no table {quote(part)}, only {joined(list(frames))}.")
    rows, header = frames[part]
    return pd.DataFrame(list(rows), columns=list(header))


def solution_frame(solution: AnySolution, part: str) -> pd.DataFrame:
    if isinstance(solution, GameSolution):
        return _game_frame(solution, part)
    if part not in PARTS:
        hint = suggest(str(part), PARTS) or f" Choose from {', '.join(PARTS)}."
        raise SbagError(f"A solution has no table called {quote(part)}.{hint}")
    if part == "strategy":
        return pd.DataFrame(list(solution.strategy.items()), columns=["media", "probability"])
    if part == "customers":
        return pd.DataFrame(list(solution.customers), columns=list(Fate._fields))
    if not isinstance(solution.source, Instance):
        raise SbagError(
            "A result file does not hold its market. For the replies, use "
            "evaluate(market, result.strategy)."
        )
    ranking = rank_replies(solution.source, solution, MOST_REPLIES)
    header = ["media", "follower_value", "leader_value", "is_best", "is_played"]
    frame = pd.DataFrame(ranking.replies, columns=header)
    frame.attrs["replies"] = ranking.total
    return frame


def commitment_frame(rows: list[Benchmark]) -> pd.DataFrame:
    frame = pd.DataFrame(rows).set_index("name")
    return frame.rename_axis(None).astype({"value": float})
