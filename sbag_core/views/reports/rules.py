"""The two payoffs, in words and as formulas, for a reader who has nothing else at hand."""

from sbag_core.views.documents import maths
from sbag_core.views.documents.blocks import Block, Formula

PAYOFFS: list[Block] = [
    "Each medium that the leader buys reaches a customer with the edge's probability p. Each "
    "medium that the follower buys steals a customer whom the leader reached with probability "
    "p_recapture, and wins one whom the leader missed with probability p. Without an edge both "
    "are 0. Media act independently, so two reach a customer with probability 1 - (1 - p)(1 - p'). "
    "A player's value is the expected number of customers that it ends up with. In the sums over "
    "the customers, size is how many people one stands for, and reached, stolen and won are "
    "those three chances.",
    Formula("The leader's value", maths.parse("f = sum size * reached * (1 - stolen)")),
    Formula(
        "The follower's value",
        maths.parse("g = sum size * (reached * stolen + (1 - reached) * won)"),
    ),
]
