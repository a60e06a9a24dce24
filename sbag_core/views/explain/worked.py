"""A whole worked solution: the market, the sums and the payoff table."""

from sbag_core.model.basics.wording import counted
from sbag_core.model.market.constraint import MediaSet
from sbag_core.model.market.instance import Instance
from sbag_core.model.market.tabulate import tabulate
from sbag_core.model.notation import write_weight
from sbag_core.model.strategy import ExactMix
from sbag_core.solvers.follower.best_response import choose, tied
from sbag_core.views.documents import maths
from sbag_core.views.documents.blocks import Block, Formula, Heading, Table
from sbag_core.views.explain.number_style import NumberStyle
from sbag_core.views.explain.proof import (
    PAYOFF_KEY,
    payoff_cells,
)
from sbag_core.views.explain.sums import Sums

_MOST_REPLIES = 12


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


def market_blocks(instance: Instance, style: NumberStyle) -> list[Block]:
    rules = []
    for player in ("leader", "follower"):
        caps = getattr(instance, f"{player}_caps").items()
        budget = counted(getattr(instance, f"{player}_budget"), "medium", "media")
        rules.append(
            f"The {player} picks at most {budget}"
            + "".join(f", at most {cap} of them {name}" for name, cap in caps)
            + "."
        )
    sizes = {customer.name: customer.size for customer in instance.customers}
    rows = [
        [e.medium, e.customer, style(sizes[e.customer]), style(e.p), style(e.p_recapture)]
        for e in instance.edges
    ]
    return [
        Heading("The market"),
        f"The media are {', '.join(instance.media_names) or 'none'}. " + " ".join(rules),
        Table(["Medium", "Customer", "Size", "p", "p_recapture"], rows),
    ]


def worked_solution(
    instance: Instance, mix: ExactMix, style: NumberStyle, faced: MediaSet
) -> list[Block]:
    """Return every sum for `mix` against the reply `faced`, and the payoff table."""
    game, sums = tabulate(instance), Sums(instance, mix, style)
    follower, leader = game.against(mix)
    played = int(choose(follower, leader, 0))
    reply = game.replies[played]
    ties = [
        game.reply_labels[y]
        for y, best in zip(game.replies, tied(follower, 0), strict=True)
        if best and y != reply
    ]
    customers = range(len(instance.customers))
    order = sorted(range(len(game.replies)), key=lambda place: (place != played, -follower[place]))
    left_out = ""
    if len(order) > _MOST_REPLIES:
        left_out = f" These are the best {_MOST_REPLIES} of {len(order)}."
    answer = game.reply_labels[reply]
    if ties:
        answer += f" (it ties with {', '.join(ties)}, and ties go to the leader)"
    forced = ""
    if faced != reply:
        own = game.replies.index(faced)
        order.insert(1, order.pop(order.index(own)))
        forced = (
            f" Here the follower is made to play {game.reply_labels[faced]}, which gives it "
            f"{style(follower[own])} and the leader {style(leader[own])}."
        )
    return [
        Heading("How the values are worked out"),
        *PAYOFFS,
        *market_blocks(instance, style),
        Heading("The leader's strategy"),
        Table(
            ["Set", "Probability"],
            [[game.choice_labels[s], write_weight(w, style.weights)] for s, w in mix.items()],
        ),
        Heading("Whom it reaches"),
        *(line for customer in customers for line in sums.reach(customer)),
        Heading(f"Each customer against {game.reply_labels[faced]}"),
        *(line for customer in customers for line in sums.contest(customer, faced)),
        Heading("The follower's choice"),
        f"The same sums, added over the customers, for each reply.{left_out}",
        *(line for place in order[:_MOST_REPLIES] for line in sums.values(game.replies[place])),
        f"The best response is {answer}. The follower gets {style(follower[played])} and "
        f"the leader {style(leader[played])}.{forced}",
        Heading("All payoffs"),
        PAYOFF_KEY,
        payoff_cells(game, style),
    ]
