"""A whole worked solution: the market, the sums, the payoff table and the proof."""

from fractions import Fraction

from sbag_core.model.constraint import MediaSet
from sbag_core.model.instance import Instance
from sbag_core.model.notation import write_mix, write_weight
from sbag_core.model.payoff_table import Fractions, PayoffTable
from sbag_core.model.strategy import ExactMix
from sbag_core.model.wording import counted
from sbag_core.solvers.follower.best_response import choose, tied
from sbag_core.solvers.rational.proof import Case, Proof, best_case
from sbag_core.views.documents.blocks import Block, Formula, Heading, Table
from sbag_core.views.documents.maths import Token, parse
from sbag_core.views.explain.number_style import NumberStyle
from sbag_core.views.explain.sums import Sums

_MOST_REPLIES = 12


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


def payoff_cells(game: PayoffTable, style: NumberStyle) -> Table:
    """'f, g' for each leader set (rows) and reply (columns). A star marks a best response."""
    # Both have shape (replies, sets), like the payoffs.
    leader_best, follower_best = tied(game.leader, 0), tied(game.follower.T, 0).T

    def starred(payoff: Fraction, is_best: bool) -> str:
        return f"{style(payoff)}*" if is_best else style(payoff)

    def cell(reply: int, chosen: int) -> str:
        f = starred(game.leader[reply, chosen], leader_best[reply, chosen])
        g = starred(game.follower[reply, chosen], follower_best[reply, chosen])
        return f"{f}, {g}"

    rows = [
        [game.choice_labels[chosen], *(cell(reply, place) for reply in range(len(game.replies)))]
        for place, chosen in enumerate(game.choices)
    ]
    return Table(["Leader", *game.reply_labels.values()], rows)


PAYOFF_KEY = (
    "Rows are the leader's sets and columns the follower's replies. Each cell gives f, the "
    "leader's value, then g, the follower's. A star marks that player's best answer to the "
    "other's choice."
)
PROOF_METHOD: list[Block] = [
    "Every strategy makes some reply a best response; it is said to induce that reply. So it is "
    "enough to take each reply in turn, and bound f, the leader's value, over the strategies that "
    "induce it.",
    "A reply's lead over another is how much more g, the follower's value, it earns. While it is "
    "induced, none of its leads is negative. So adding leads to f, each times a number of 0 or "
    "more called a multiplier, gives a total that is at least f.",
    "A mix's total is the weighted mean of its sets' totals, so no mix has more than the best "
    "single set. That largest total is therefore a bound for all mixes. If the leads alone add up "
    "to less than 0 for every set, the reply cannot be induced at all.",
    "Every f and g is a cell of the payoff table. A linear program searches for the multipliers "
    "that make the bound lowest, but you need not trust it: any multipliers of 0 or more give a "
    "true bound.",
]


def proof_table(proof: Proof, style: NumberStyle) -> Table:
    game, top = proof.game, best_case(proof.cases).value

    def row(case: Case) -> list[str]:
        if case.value is None:
            return [
                game.reply_labels[case.reply],
                "cannot be induced",
                _beaten_by(game, case, style),
            ]
        mix = write_mix(
            {game.choice_labels[s]: w for s, w in case.mix.items()}, "prose", style.weights
        )
        value = f"{style(case.value)} (the optimum)" if case.value == top else style(case.value)
        return [game.reply_labels[case.reply], value, f"by {mix}"]

    ordered = sorted(proof.cases, key=lambda case: 1 if case.value is None else -case.value)
    return Table(["Reply", "Most for the leader", "How, or why not"], list(map(row, ordered)))


def _beaten_by(game: PayoffTable, case: Case, style: NumberStyle) -> str:
    if len(case.multipliers) == 1:
        better = game.reply_labels[next(iter(case.multipliers))]
    else:
        parts = (
            f"{style(w)} of {game.reply_labels[other]}" for other, w in case.multipliers.items()
        )
        better = "a blend of " + " and ".join(parts)
    return f"{better} always pays the follower at least {style(case.shortfall)} more"


def case_blocks(game: PayoffTable, case: Case, style: NumberStyle) -> list[Block]:
    """One reply's bound, set by set."""
    own, name = game.replies.index(case.reply), game.reply_labels[case.reply]
    competing = {game.replies.index(other): weight for other, weight in case.multipliers.items()}
    if case.value is None:
        text = f"{name} cannot be induced, since this total is negative for every set."
    else:
        text = f"Inducing {name} gives at most {style(case.value)}, since no set's total is more."
    text += " Each line is one leader set, and the brackets after f and g name the reply."
    terms = [] if case.value is None else ["f({})"]
    parts: list[Token | str] = [] if case.value is None else [name]
    for other, weight in competing.items():
        terms.append("{} * (g({}) - g({}))")
        parts += [style.token(weight), name, game.reply_labels[game.replies[other]]]
    blocks: list[Block] = [text, Formula("", parse("total = " + " + ".join(terms), *parts))]
    for place, chosen in enumerate(game.choices):
        # The follower's value of each reply against this set; shape (replies,).
        g: Fractions = game.follower[:, place]
        terms, numbers, total = [], [], Fraction(0)
        if case.value is not None:
            total = game.leader[own, place]
            terms, numbers = ["{}"], [total]
        for other, weight in competing.items():
            if g[own] != g[other]:
                terms.append("{} * ({} - {})")
                numbers += [weight, g[own], g[other]]
                total += weight * (g[own] - g[other])
        blocks.append(style.sum(game.choice_labels[chosen], " + ".join(terms), numbers, total))
    return blocks


def worked_solution(
    instance: Instance,
    proof: Proof,
    mix: ExactMix,
    style: NumberStyle,
    faced: MediaSet,
    is_equilibrium: bool,
) -> list[Block]:
    """Return the sums for `mix` against the reply `faced`, and the proof of the optimum."""
    game, top, sums = proof.game, best_case(proof.cases), Sums(instance, mix, style)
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
    conclusion = "That is the optimum, so this is a strong Stackelberg equilibrium."
    if not is_equilibrium and leader[played] != top.value:
        conclusion = f"The optimum is {style(top.value or 0)}, so this is not an equilibrium."
    if faced != reply:
        own = game.replies.index(faced)
        order.insert(1, order.pop(order.index(own)))
        if follower[own] < follower[played]:
            conclusion = "That is not a best response, so this is not an equilibrium."
        elif leader[own] < leader[played]:
            conclusion = "Ties go to the leader in a strong equilibrium, so this is not one."
        conclusion = (
            f"Here the follower is made to play {game.reply_labels[faced]}, which gives it "
            f"{style(follower[own])} and the leader {style(leader[own])}. {conclusion}"
        )
    blocks: list[Block] = [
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
        f"the leader {style(leader[played])}. "
        f"{conclusion}",
        Heading("All payoffs"),
        PAYOFF_KEY,
        payoff_cells(game, style),
        Heading("Why no commitment does better"),
        *PROOF_METHOD,
        proof_table(proof, style),
    ]
    for case in proof.cases:
        if len(game.choices) * len(game.replies) <= 400 or case is top:
            blocks += case_blocks(game, case, style)
    return blocks
