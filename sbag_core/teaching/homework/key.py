"""An exercise's worked answer, part by part and in fractions."""

from fractions import Fraction

from sbag_core.analysis.uniqueness import optima_in
from sbag_core.model.market.constraint import MediaSet
from sbag_core.model.market.instance import Instance
from sbag_core.model.market.outcome import Chances
from sbag_core.model.market.tabulate import tabulate
from sbag_core.model.notation import write_mix
from sbag_core.model.payoff_table import PayoffTable
from sbag_core.model.strategy import ExactMix, label
from sbag_core.solvers.follower.best_response import best_response, pure_values, tied
from sbag_core.solvers.rational.proof import Proof
from sbag_core.teaching.exercises import Exercise, full_budget_proof
from sbag_core.teaching.homework.sheet import market_table
from sbag_core.views.documents import maths
from sbag_core.views.documents.blocks import Block, Formula, Heading, Table
from sbag_core.views.documents.page import Page
from sbag_core.views.explain.firmness import not_unique
from sbag_core.views.explain.number_style import NumberStyle
from sbag_core.views.explain.proof import (
    PAYOFF_KEY,
    case_blocks,
    payoff_cells,
    proof_opening,
    proof_table,
)
from sbag_core.views.explain.sums import Sums

_STYLE = NumberStyle(fractions=True)


def _part_a(market: Instance, game: PayoffTable) -> list[Block]:
    rows = []
    sums: list[Block] = []
    for place, chosen in enumerate(game.choices):
        pure = {chosen: Fraction(1)}
        played = best_response(game, pure)
        reply = played.media
        ties = [
            game.reply_labels[other]
            for other, best in zip(game.replies, tied(game.follower[:, place], 0), strict=True)
            if best and other != reply
        ]
        response = game.reply_labels[reply] + (f", tied with {', '.join(ties)}" if ties else "")
        values = Fraction(played.leader), Fraction(played.follower)
        rows.append([game.choice_labels[chosen], response, *map(_STYLE, values)])
        if chosen:
            follower, leader = Sums(market, pure, _STYLE).values(reply)
            pair = f"{game.choice_labels[chosen]} against {game.reply_labels[reply]}"
            sums += [leader._replace(about=f"f, {pair}"), follower._replace(about=f"g, {pair}")]
    return [
        Heading("(a) Each set and its best response"),
        Table(["Leader", "Best response", "f", "g"], rows),
        "These are the sums behind the table. For each customer, keeps is reached × (1 - stolen), "
        "and gets is reached × stolen + (1 - reached) × won. Terms that are 0 are left out.",
        *sums,
        f"The same sums give every payoff. {PAYOFF_KEY}",
        payoff_cells(game, _STYLE),
    ]


def _greedy(market: Instance, game: PayoffTable) -> tuple[list[Block], MediaSet]:
    chances, blocks = Chances(market, exact=True), list[Block]()

    def reach(chosen: MediaSet) -> Fraction:
        return Fraction(chances.sizes @ chances.reach(chosen))

    chosen: MediaSet = ()
    for _ in range(market.leader_budget):
        larger = [tuple(sorted((*chosen, u))) for u in range(len(market.media)) if u not in chosen]
        for option in larger:
            terms = zip(chances.sizes, chances.reach(option), strict=True)
            blocks.append(
                _STYLE.products(f"{game.choice_labels[option]} reaches", list(terms), reach(option))
            )
        chosen = max(larger, key=reach)
        blocks.append(f"So Greedy goes on to {game.choice_labels[chosen]}.")
    return blocks, chosen


def _part_b(exercise: Exercise, game: PayoffTable) -> list[Block]:
    pure, optimum = pure_values(game), exercise.optimum
    blocks: list[Block]
    if exercise.kind == "greedy-fails":
        blocks, chosen = _greedy(exercise.market, game)
        title, simpler = "Greedy's set", pure[game.choices.index(chosen)]
        blocks.append(f"By (a), {game.choice_labels[chosen]} leaves the leader {_STYLE(simpler)}.")
    elif exercise.kind == "unspent":
        full = full_budget_proof(exercise.market)
        title, simpler = "Spending the whole budget", full.optimum
        blocks = [
            "Let the leader mix only sets of two media. For each reply, this is the most that "
            "it can get while that reply is a best response, by the method of (c).",
            proof_table(full, _STYLE),
            f"So spending the whole budget gives at most {_STYLE(simpler)}.",
        ]
    else:
        title, simpler = "The best single set", max(pure)
        best = [
            game.choice_labels[s]
            for s, value in zip(game.choices, pure, strict=True)
            if value == simpler
        ]
        blocks = [f"By (a), the largest f is {_STYLE(simpler)}, with {' or '.join(best)}."]
    value = Fraction(optimum.leader_value)
    return [
        Heading(f"(b) {title}"),
        *blocks,
        f"Committing to {write_mix(optimum.strategy, 'prose')} gives {_STYLE(value)}, "
        "as (c) shows.",
        _STYLE.sum("The difference", "{} - {}", (value, simpler), value - simpler),
    ]


def _indifference(game: PayoffTable, mix: ExactMix, own: int) -> list[Block]:
    """Where the weights of a mix of two sets come from."""
    if len(mix) != 2:
        return []
    places = [game.choices.index(chosen) for chosen in mix]
    mine, (first, weight) = game.follower[own, places], next(iter(mix.items()))
    for other, is_best in enumerate(tied(game.against(mix)[0], 0)):
        theirs = game.follower[other, places]
        if is_best and (theirs != mine).any():
            numbers = map(_STYLE.token, [*mine, *theirs])
            equation = maths.parse("{} * q + {} * (1 - q) = {} * q + {} * (1 - q)", *numbers)
            names = [game.reply_labels[game.replies[reply]] for reply in (own, other)]
            return [
                f"Let q be the probability of {game.choice_labels[first]}. The leader goes as "
                f"far as it can while {names[0]} stays a best response: until it ties "
                f"with {names[1]}.",
                Formula("The tie in g", equation),
                Formula("So", maths.parse("q = {}", _STYLE.token(weight))),
            ]
    return []


def _part_c(exercise: Exercise, proof: Proof) -> list[Block]:
    game, market, optimum = proof.game, exercise.market, exercise.optimum
    mix = market.read_mix(optimum.strategy)[0]
    own = game.replies.index(market.read_reply(optimum.response))
    follower, leader = game.against(mix)

    def average(letter: str, reply: int) -> Block:
        table, totals = (game.leader, leader) if letter == "f" else (game.follower, follower)
        terms = [(weight, table[reply, game.choices.index(s)]) for s, weight in mix.items()]
        about = f"{letter} with {game.reply_labels[game.replies[reply]]}"
        return _STYLE.products(about, terms, totals[reply])

    blocks: list[Block] = [
        Heading("(c) The equilibrium"),
        f"The leader commits to {write_mix(optimum.strategy, 'prose')}.",
        *_indifference(game, mix, own),
        "Weigh the rows of the payoff table by those probabilities:",
        *(average("g", reply) for reply, media in enumerate(game.replies) if media),
        f"The largest g, with ties going to the leader, is that of {label(optimum.response)}.",
        average("f", own),
        not_unique(optima_in(proof, game.replies[own], market.media_names))
        or "No optimum buys the media with other probabilities.",
        Heading("Why no commitment does better"),
        *proof_opening(proof, _STYLE),
    ]
    for case in proof.cases:
        # The other bounds can be read straight off the payoff table.
        if len(case.multipliers) > 1 or (case.multipliers and case.value is not None):
            blocks += case_blocks(game, case, _STYLE)
    return blocks


def answer(exercise: Exercise) -> list[Block]:
    proof, optimum = Proof.of(tabulate(exercise.market)), exercise.optimum
    return [
        f"The leader commits to {write_mix(optimum.strategy, 'prose')}. The follower answers with "
        f"{label(optimum.response)} and gets {optimum.follower_value}; the leader gets "
        f"{optimum.leader_value}.",
        market_table(exercise.market, _STYLE),
        *_part_a(exercise.market, proof.game),
        *_part_b(exercise, proof.game),
        *_part_c(exercise, proof),
    ]


def key(exercise: Exercise) -> Page:
    return Page(f"{exercise.market.name} (key)", answer(exercise))
