"""A whole worked solution: the market, the sums, the payoff table and the proof."""

from fractions import Fraction
from typing import NamedTuple

from sbag_core.explain.document import Block, Heading, NumberStyle, Table
from sbag_core.explain.sums import Sums
from sbag_core.follower.ties import choose, tied
from sbag_core.model.instance import Instance
from sbag_core.model.strategy import ExactMix, read_reply
from sbag_core.rational.bimatrix import Bimatrix, Fractions
from sbag_core.rational.proof import Case, Prover, best_case
from sbag_core.wording import counted

_MOST_REPLIES = 12


class Proof(NamedTuple):
    game: Bimatrix
    cases: list[Case]

    @classmethod
    def of(cls, instance: Instance) -> "Proof":
        game = Bimatrix(instance)
        return cls(game, Prover(game).cases())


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
        "A medium reaches a customer with probability p. In the follower's hands it steals a "
        "customer whom the leader reached with probability p_recapture. A customer of size n "
        "counts n times.",
        Table(["Medium", "Customer", "Size", "p", "p_recapture"], rows),
    ]


def payoff_table(game: Bimatrix, style: NumberStyle) -> Table:
    """'f, g' for each leader set (rows) and reply (columns). A star marks a best response."""
    stars = tied(game.leader, 0), tied(game.follower.T, 0).T

    def cell(reply: int, chosen: int) -> str:
        return ", ".join(
            style(payoffs[reply, chosen]) + "*" * int(best[reply, chosen])
            for payoffs, best in zip((game.leader, game.follower), stars, strict=True)
        )

    rows = [
        [game.label(chosen), *(cell(reply, place) for reply in range(len(game.replies)))]
        for place, chosen in enumerate(game.sets)
    ]
    return Table(["Leader", *map(game.label, game.replies)], rows)


PAYOFF_KEY = (
    "Rows are the leader's sets and columns the follower's replies. Each cell gives f, the "
    "leader's value, then g, the follower's. A star marks that player's best answer to the "
    "other's choice."
)
PROOF_KEY = (
    "Take each reply in turn. While it is a best response, its lead over any other reply is 0 or "
    "more. So adding a multiple of such leads to f can only raise it, and the largest total over "
    "the leader's sets is a ceiling on f. If the leads alone are negative for every set, the "
    "reply cannot be induced."
)


def proof_table(proof: Proof, style: NumberStyle) -> Table:
    game, top = proof.game, best_case(proof.cases).value

    def row(case: Case) -> list[str]:
        if case.value is None:
            return [game.label(case.reply), "cannot be induced", _beaten_by(game, case, style)]
        mix = ", ".join(f"{style(weight)} on {game.label(s)}" for s, weight in case.mix.items())
        return [
            game.label(case.reply),
            style(case.value) + " (the optimum)" * (case.value == top),
            f"by {mix}",
        ]

    ordered = sorted(proof.cases, key=lambda case: 1 if case.value is None else -case.value)
    return Table(["Reply", "Most for the leader", "How, or why not"], list(map(row, ordered)))


def _beaten_by(game: Bimatrix, case: Case, style: NumberStyle) -> str:
    rivals = [
        f"{style(weight)} of {game.label(rival)}" for rival, weight in case.multipliers.items()
    ]
    better = (
        game.label(next(iter(case.multipliers)))
        if len(rivals) == 1
        else "a blend of " + " and ".join(rivals)
    )
    return f"{better} always pays the follower at least {style(case.shortfall)} more"


def case_blocks(game: Bimatrix, case: Case, style: NumberStyle) -> list[Block]:
    """One reply's bound, set by set."""
    own = game.replies.index(case.reply)
    rivals = [(weight, game.replies.index(rival)) for rival, weight in case.multipliers.items()]
    name, lead = game.label(case.reply), ["{} * ({} - {})"] * len(rivals)
    formula = [
        f"{style(weight)} * (g with {name} - g with {game.label(game.replies[rival])})"
        for weight, rival in rivals
    ]
    if case.value is None:
        text = f"{name} cannot be induced: {' + '.join(formula)} is negative for every set."
    else:
        text = (
            f"Inducing {name} gives at most {style(case.value)}: no set has more for "
            f"{' + '.join(['f', *formula])}."
        )
    blocks: list[Block] = [text]
    for place, chosen in enumerate(game.sets):
        g: Fractions = game.follower[:, place]
        start = [] if case.value is None else [game.leader[own, place]]
        total = sum(
            [*start, *(weight * (g[own] - g[rival]) for weight, rival in rivals)], Fraction(0)
        )
        numbers = [*start, *(n for weight, rival in rivals for n in (weight, g[own], g[rival]))]
        blocks.append(
            style.sum(game.label(chosen), " + ".join(["{}"] * len(start) + lead), numbers, total)
        )
    return blocks


def worked_solution(proof: Proof, mix: ExactMix, style: NumberStyle) -> list[Block]:
    """The sums for `mix`, whether or not it is the optimum, and the proof of the optimum."""
    game, instance = proof.game, proof.game.instance
    follower, leader = game.against(mix)
    outcome, top = game.play(mix), best_case(proof.cases)
    reply, sums = read_reply(instance, outcome.response), Sums(instance, mix, style)
    played = int(choose(follower, leader, 0))
    ties = [
        game.label(y)
        for y, best in zip(game.replies, tied(follower, 0), strict=True)
        if best and y != reply
    ]
    customers = range(len(instance.customers))
    order = sorted(range(len(game.replies)), key=lambda place: (place != played, -follower[place]))
    left_out = f" These are the best {_MOST_REPLIES} of {len(order)}." * (
        len(order) > _MOST_REPLIES
    )
    conclusion = "That is the optimum, so this is a strong Stackelberg equilibrium."
    if leader[played] != top.value:
        conclusion = f"The optimum is {style(top.value or 0)}, so this is not an equilibrium."
    blocks: list[Block] = [
        *market_blocks(instance, style),
        Heading("The leader's strategy"),
        Table(
            ["Set", "Probability"], [[game.label(s), style(weight)] for s, weight in mix.items()]
        ),
        Heading("Whom it reaches"),
        *(line for customer in customers for line in sums.reach(customer)),
        Heading(f"Each customer against {game.label(reply)}"),
        *(line for customer in customers for line in sums.contest(customer, reply)),
        Heading("The follower's choice"),
        f"The same sums, added over the customers, for each reply.{left_out}",
        *(
            line
            for place in order[:_MOST_REPLIES]
            for line in sums.totals(game.replies[place], brief=True)
        ),
        f"The best response is {game.label(reply)}"
        + f" (it ties with {', '.join(ties)}, and ties go to the leader)" * bool(ties)
        + f". The follower gets {style(follower[played])} and the leader {style(leader[played])}. "
        f"{conclusion}",
        Heading("All payoffs"),
        PAYOFF_KEY,
        payoff_table(game, style),
        Heading("Why no commitment does better"),
        PROOF_KEY,
        proof_table(proof, style),
    ]
    for case in proof.cases:
        if len(game.sets) * len(game.replies) <= 400 or case is top:
            blocks += case_blocks(game, case, style)
    return blocks
