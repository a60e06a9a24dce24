"""A market's payoff table in fractions, where the market is small enough to write out."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import Any

import numpy as np

from sbag_core.model.basics.errors import Refusal
from sbag_core.model.basics.wording import counted
from sbag_core.model.market.constraint import MediaSet
from sbag_core.model.market.instance import Customer, Instance
from sbag_core.model.market.outcome import Chances
from sbag_core.model.payoff_table import MOST_PAYOFF_BITS, PayoffTable, exact_dot

MOST_PAYOFFS = 25_000
MOST_TERMS = 1_500_000
MOST_CHANCES = 60_000


def tabulate(
    instance: Instance,
    sets: Sequence[MediaSet] | None = None,
    replies: Sequence[MediaSet] | None = None,
    exact: bool = True,
) -> PayoffTable:
    """Return the payoffs of `sets` against `replies`: by default, of all that are allowed."""
    if exact:
        _check_size(instance, sets, replies)
    dot: Callable[..., Any] = partial(exact_dot, most_bits=MOST_PAYOFF_BITS) if exact else np.dot
    rules = instance.constraints
    sets = rules.leader.listed() if sets is None else list(sets)
    replies = rules.follower.listed() if replies is None else list(replies)

    chances = Chances(instance, exact)
    sizes = chances.sizes
    # Shaped customers x sets, in people.
    reached = np.array([chances.reach(chosen) * sizes for chosen in sets]).T
    steal = np.array([chances.steal(reply) for reply in replies])
    fresh = np.array([chances.reach(reply) for reply in replies])
    recaptured = dot(steal, reached)
    return PayoffTable(
        choices=sets,
        replies=replies,
        leader=dot(np.ones_like(sizes), reached) - recaptured,
        follower=recaptured + dot(fresh, sizes[:, None] - reached),
        choice_labels={chosen: instance.choice_label(chosen) for chosen in sets},
        reply_labels={reply: instance.choice_label(reply) for reply in replies},
    )


def _check_size(
    instance: Instance, sets: Sequence[MediaSet] | None, replies: Sequence[MediaSet] | None
) -> None:
    leader, follower = instance.constraints
    rows = leader.count() if sets is None else len(sets)
    columns = follower.count() if replies is None else len(replies)
    customers = len(instance.customers)
    if (
        rows * columns > MOST_PAYOFFS
        or rows * columns * customers > MOST_TERMS
        or (rows + 2 * columns) * customers > MOST_CHANCES
    ):
        # The counts are the whole market's, since those are the ones that the user knows.
        raise Refusal(
            f"{counted(leader.count(), 'leader set')}, "
            f"{counted(follower.count(), 'reply', 'replies')} and "
            f"{counted(customers, 'customer')} are too many to write out in fractions."
        )


def merge_alike(instance: Instance, media: Iterable[int]) -> Instance:
    """Return a market with the same payoffs for sets of `media`, and often far fewer customers.

    Customers who have the same edges to those media become one, with the sum of their sizes.
    """
    table = instance.table.take(np.flatnonzero(np.isin(instance.table.medium, list(media))))
    chances = np.column_stack([table.p.codes(), table.p_recapture.codes()])
    # All start as one kind. Each medium splits off those who see it, by their chances.
    kind = np.zeros(len(instance.customers), dtype=np.intp)
    for medium in np.unique(table.medium):
        edges = np.flatnonzero(table.medium == medium)
        seen_by = table.customer[edges]
        traits = np.column_stack([kind[seen_by], chances[edges]])
        kind[seen_by] = kind.max() + 1 + np.unique(traits, axis=0, return_inverse=True)[1].ravel()
    _, firsts, kind = np.unique(kind, return_index=True, return_inverse=True)
    if len(firsts) > MOST_CHANCES // 3:
        raise Refusal(f"{counted(len(firsts), 'kind')} of customer are too many for fractions.")

    sizes: list[Fraction | int] = [0] * len(firsts)
    for own_kind, customer in zip(kind.tolist(), instance.customers, strict=True):
        sizes[own_kind] += customer.size
    names = [instance.customer_names[first] for first in firsts]
    kept = table.take(np.flatnonzero(np.isin(table.customer, firsts)))
    return replace(
        instance,
        customers=tuple(map(Customer, names, sizes)),
        table=replace(kept, customer=kind[kept.customer]),
    )
