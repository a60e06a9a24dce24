"""Any game on the board: its tables, and the way between a strategy and the board's mix.

The board knows only mixes of sets. A market's sets are its sets of media, and a table's are its
rows. A coverage is held as a mix too: a target's weight is its share of all the guards, and the
empty set has the share that is idle. Payoffs are linear in those weights, so the board needs
nothing more, and no set of targets is ever listed.
"""

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Any

import numpy as np

from sbag_core.analysis.geometry import TypeTable
from sbag_core.model.basics.errors import Refusal
from sbag_core.model.basics.wording import counted, isolated, shortened
from sbag_core.model.games.kinds import AnyGame, OwnGame, SecurityGame, TableGame
from sbag_core.model.games.plans import read_replies
from sbag_core.model.market.instance import Instance
from sbag_core.model.notation import read_reply, read_strategy, write_mix
from sbag_core.model.payoff_table import Choice, Fractions
from sbag_core.model.strategy import ExactMix, StrategyLike, by_name
from sbag_core.solvers.follower.rounding import unrounded
from sbag_core.solvers.games.playing import exact_plan
from sbag_core.views.board.replies import MOST_KEPT
from sbag_core.views.board.tables import Board, Panel, finished_board, market_board

MOST_TARGETS = 30
MOST_TYPES = 6
_MOST_COLUMNS_SHOWN = 12


def board_of(
    game: AnyGame,
    fractions: bool,
    sets: Sequence[Choice] = ((),),
    also_reply: Choice | None = None,
) -> Board:
    """Return the game's board. Only a market's may be too large to hold more than `sets`."""
    if isinstance(game, Instance):
        return market_board(game, fractions, sets, also_reply)
    _check_size(game)
    held: list[Choice] = [(place,) for place in range(len(game.options))]
    replies = [game.replies(kind) for kind in range(len(game.types))]
    data: dict[str, Any] = {
        "fractions": fractions,
        "sets": _entries(game.options),
        "replies": [entry for names in replies for entry in _entries(names)],
    }
    panels: tuple[Panel, ...] = ("meter", "odds", "lines", "replies")
    if isinstance(game, SecurityGame):
        held.append(())
        data["sets"].append({"media": [], "name": "idle", "label": "idle", "typed": ""})
        data["guards"], panels = _guards(game), ("meter", "targets")
    elif max(map(len, replies)) <= _MOST_COLUMNS_SHOWN:
        panels += ("table",)
    types = [
        TypeTable(name, prior, [(c,) for c in range(len(replies[kind]))], *_payoffs(game, kind))
        for kind, (name, prior) in enumerate(zip(game.type_names, game.priors, strict=True))
    ]
    return finished_board(held, types, data, panels=panels)


def _check_size(game: OwnGame) -> None:
    if isinstance(game, SecurityGame) and not game.guards:
        raise Refusal("With no guards, there is nothing to move on the board.")
    replies = sum(len(game.replies(kind)) for kind in range(len(game.types)))
    limits = [(len(game.types), MOST_TYPES, "follower type"), (replies, MOST_KEPT, "column")]
    if isinstance(game, SecurityGame):
        limits[1] = len(game.targets), MOST_TARGETS, "target"
    for count, most, what in limits:
        if count > most:
            raise Refusal(f"The board shows up to {counted(most, what)}. This game has {count:,}.")


def _guards(game: SecurityGame) -> int:
    return min(game.guards, len(game.targets))


def _entries(names: Sequence[str]) -> list[dict[str, Any]]:
    return [
        {
            "media": [place],
            "name": isolated(name),
            "label": isolated(short),
            "typed": write_mix({name: 1}).removesuffix(": 1"),
        }
        for place, (name, short) in enumerate(zip(names, shortened(names, 28), strict=True))
    ]


def _payoffs(game: OwnGame, kind: int) -> tuple[Fractions, Fractions]:
    """Return f and g against one type, each shaped replies x sets."""
    if isinstance(game, TableGame):
        return np.array(game.types[kind].leader).T, np.array(game.types[kind].follower).T
    # The set of one target has all the guards there, and the last set has none anywhere.
    plans = np.eye(len(game.targets) + 1, len(game.targets), dtype=int) * Fraction(_guards(game))
    follower, leader = zip(*(game.against(kind, plan) for plan in plans), strict=True)
    return np.array(leader).T, np.array(follower).T


def board_mix(game: AnyGame, strategy: StrategyLike) -> ExactMix:
    """Return a strategy as the board holds it. It is read as Check by hand reads it."""
    if isinstance(game, Instance):
        return unrounded(game, strategy) or read_strategy(game, strategy)
    plan, _ = exact_plan(game, strategy)
    if isinstance(game, TableGame):
        return {(row,): weight for row, weight in enumerate(plan) if weight}
    guards = max(_guards(game), 1)
    shares: ExactMix = {(target,): coverage / guards for target, coverage in enumerate(plan)}
    return shares | {(): 1 - sum(shares.values(), Fraction(0))}


def named_mix(game: AnyGame, mix: Mapping[Choice, Fraction]) -> Mapping[Any, Any]:
    """Return the board's mix as a strategy, which `evaluate` and `write_mix` take."""
    used = {chosen: weight for chosen, weight in mix.items() if weight}
    if isinstance(game, Instance):
        return by_name(game, used)
    factor = _guards(game) if isinstance(game, SecurityGame) else 1
    named = {game.options[chosen[0]]: factor * weight for chosen, weight in used.items() if chosen}
    return named or {game.options[0]: Fraction(0)}


def board_reply(game: AnyGame, reply: str | Iterable[str]) -> Choice:
    """Return a reply as a scene takes it, from its text or from a solution's `played`."""
    return read_reply(game, reply) if isinstance(game, Instance) else read_replies(game, reply)
