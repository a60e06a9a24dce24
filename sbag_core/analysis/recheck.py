"""A stored result, held against a market."""

from sbag_core.model.instance import Instance
from sbag_core.model.notation import read_reply, read_strategy
from sbag_core.model.numbers import decimal
from sbag_core.model.solution import Solution
from sbag_core.model.tolerances import ROUNDING, TIE
from sbag_core.model.wording import quote
from sbag_core.solvers.follower.responder import responder_to


def mismatch(market: Instance, stored: Solution) -> str | None:
    """A warning if the stored moves pay otherwise here. Moves that are not allowed raise."""
    mix, reply = read_strategy(market, stored.strategy), read_reply(market, stored.response)
    fresh = responder_to(market, mix, exact=False).outcome(reply)
    for player, then, now in (
        ("leader", stored.leader_value, fresh.leader_value),
        ("follower", stored.follower_value, fresh.follower_value),
    ):
        if abs(float(then) - float(now)) > TIE * max(float(then), float(now)) + ROUNDING * float(
            fresh.customers.totals().reached
        ):
            return (
                f"The file gives the {player} {decimal(then, 10)}, but here the same moves give "
                f"{decimal(now, 10)}. It may come from another market."
            )
    named = stored.market
    if named and named.fingerprint != market.game_fingerprint:
        return (
            f"The file was written for another market or other budgets: {quote(named.name)}, with "
            f"budgets {named.leader_budget} and {named.follower_budget}. "
            "Its moves pay the same here."
        )
    return None
