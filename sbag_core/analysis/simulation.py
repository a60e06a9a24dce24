"""Campaigns played out with dice, edge by edge, without using the formulas."""

import numpy as np

from sbag_core.model.constraint import MediaSet
from sbag_core.model.instance import Instance
from sbag_core.model.numbers import Flags, Floats


def running_means(
    instance: Instance,
    chosen: MediaSet,
    reply: MediaSet,
    campaigns: int,
    random: np.random.Generator,
) -> tuple[Floats, Floats]:
    """The leader's and the follower's average number of customers, after each campaign."""
    table = instance.table
    sizes = np.array([float(customer.size) for customer in instance.customers])

    def hit(media: MediaSet, chances: Floats) -> Flags:
        lands = (random.random((campaigns, len(table))) < chances) & np.isin(table.medium, media)
        return np.asarray(lands @ (table.customer[:, None] == np.arange(len(sizes))))

    reached = hit(chosen, table.p.floats)
    won = np.where(reached, hit(reply, table.p_recapture.floats), hit(reply, table.p.floats))
    played = np.arange(1, campaigns + 1)
    return np.cumsum((reached & ~won) @ sizes) / played, np.cumsum(won @ sizes) / played
