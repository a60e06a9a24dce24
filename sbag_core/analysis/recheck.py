"""A stored result, held against a market."""

from sbag_core.model.instance import Instance
from sbag_core.model.numbers import decimal
from sbag_core.model.solution import Solution
from sbag_core.model.strategy import read_reply, read_strategy
from sbag_core.model.tolerances import TIE
from sbag_core.rational.solutions import evaluate_mix


def mismatch(market: Instance, stored: Solution) -> str | None:
    """A warning if the stored moves pay otherwise here. Moves that are not allowed raise."""
    mix, reply = read_strategy(market, stored.strategy), read_reply(market, stored.response)
    fresh = evaluate_mix(market, mix, reply, False)
    for player, then, now in (
        ("leader", stored.leader_value, fresh.leader_value),
        ("follower", stored.follower_value, fresh.follower_value),
    ):
        if abs(float(then) - float(now)) > TIE * market.total_size:
            return (
                f"The file gives the {player} {decimal(then, 10)}, but here the same moves give "
                f"{decimal(now, 10)}. It may come from another market."
            )
    return None
