"""A table game or a security game as one PayoffTable, for whatever needs only that."""

import itertools
import math
from collections.abc import Iterable, Mapping
from fractions import Fraction

import numpy as np

from sbag_core.model.basics.errors import Refusal
from sbag_core.model.basics.wording import counted
from sbag_core.model.games.kinds import MOST_CELLS, OwnGame, SecurityGame, TableGame
from sbag_core.model.games.plans import Plan, patrol_mix
from sbag_core.model.payoff_table import Choice, Fractions, PayoffTable
from sbag_core.model.strategy import label


def pure_plans(game: OwnGame) -> dict[Choice, Plan]:
    """Return the plan of each row, or of each set of targets that the guards can take."""
    count = len(game.options)
    sizes = range(min(game.guards, count) + 1) if isinstance(game, SecurityGame) else [1]
    return {
        choice: tuple(Fraction(int(place in choice)) for place in range(count))
        for size in sizes
        for choice in itertools.combinations(range(count), size)
    }


def count_choices(game: OwnGame) -> int:
    if isinstance(game, TableGame):
        return len(game.rows)
    count = len(game.targets)
    return sum(math.comb(count, size) for size in range(min(game.guards, count) + 1))


def count_profiles(game: OwnGame) -> int:
    """Return in how many ways each type can pick a reply."""
    return math.prod(len(game.replies(kind)) for kind in range(len(game.types)))


def choice_label(game: OwnGame, choice: Choice) -> str:
    names = [game.options[place] for place in choice]
    return names[0] if isinstance(game, TableGame) else label(names)


def type_tables(game: OwnGame, plans: Iterable[Plan]) -> list[tuple[Fractions, Fractions]]:
    """Return, for each type, f and g of each reply against each plan: replies x plans."""
    listed, tables = list(plans), []
    for kind in range(len(game.types)):
        follower, leader = zip(*(game.against(kind, plan) for plan in listed), strict=True)
        tables.append((np.array(leader).T, np.array(follower).T))
    return tables


def listed_game(game: OwnGame) -> PayoffTable:
    """Return the whole game as one table.

    With several types, a reply says what each type plays, and pays the mean under the priors. It
    is a best response just if every type's part is one (Harsanyi's transformation).
    """
    choices, profiles = count_choices(game), count_profiles(game)
    if choices * profiles > MOST_CELLS:
        raise Refusal(
            f"The leader's {counted(choices, 'choice')} and the follower's "
            f"{counted(profiles, 'reply', 'replies')} are too many to write out."
        )
    plans = pure_plans(game)
    tables = type_tables(game, plans.values())
    replies = list(itertools.product(*(range(len(leader)) for leader, _ in tables)))
    picks = np.array(replies).T
    leader, follower = (
        sum(prior * tables[kind][player][picks[kind]] for kind, prior in enumerate(game.priors))
        for player in (0, 1)
    )
    return PayoffTable(
        choices=list(plans),
        replies=list(replies),
        leader=np.asarray(leader),
        follower=np.asarray(follower),
        choice_labels={choice: choice_label(game, choice) for choice in plans},
        reply_labels={
            reply: "; ".join(game.replies(kind)[place] for kind, place in enumerate(reply))
            for reply in replies
        },
    )


def plan_of(game: OwnGame, mix: Mapping[Choice, Fraction]) -> Plan:
    """Return the plan that a mix of the listed table's choices comes to."""
    plan = [Fraction(0)] * len(game.options)
    for choice, weight in mix.items():
        for place in choice:
            plan[place] += weight
    return tuple(plan)


def mix_of(game: OwnGame, plan: Plan) -> dict[Choice, Fraction]:
    """Return a mix of the listed table's choices that carries out the plan."""
    if isinstance(game, SecurityGame):
        return patrol_mix(plan)
    return {(row,): weight for row, weight in enumerate(plan) if weight}
