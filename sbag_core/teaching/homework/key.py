"""An exercise's worked answer, part by part and in fractions."""

from fractions import Fraction

from sbag_core.analysis.uniqueness import other_optima
from sbag_core.model.constraint import MediaSet
from sbag_core.model.strategy import (
    ExactMix,
    Strategy,
    label,
    read_reply,
    read_strategy,
)
from sbag_core.solvers.follower.ties import tied
from sbag_core.solvers.rational.bimatrix import Bimatrix
from sbag_core.solvers.rational.proof import best_case
from sbag_core.teaching.exercises import Exercise, full_budget_proof
from sbag_core.teaching.homework.sheet import market_table
from sbag_core.views.documents.page import Page
from sbag_core.views.explain import maths
from sbag_core.views.explain.document import Block, Formula, Heading, NumberStyle, Table
from sbag_core.views.explain.firmness import not_unique
from sbag_core.views.explain.sums import Sums
from sbag_core.views.explain.worked import (
    PAYOFF_KEY,
    PROOF_METHOD,
    Proof,
    case_blocks,
    payoff_table,
    proof_table,
)

_STYLE = NumberStyle(fractions=True)


def _in_words(strategy: Strategy) -> str:
    if len(strategy) == 1:
        return label(next(iter(strategy)))
    return " and ".join(f"{weight} on {label(names)}" for names, weight in strategy.items())


def _part_a(game: Bimatrix) -> list[Block]:
    market, rows = game.instance, []
    sums: list[Block] = []
    for place, chosen in enumerate(game.sets):
        pure = {chosen: Fraction(1)}
        played = game.play(pure)
        reply = read_reply(market, played.response)
        ties = [
            game.label(other)
            for other, best in zip(game.replies, tied(game.follower[:, place], 0), strict=True)
            if best and other != reply
        ]
        response = game.label(reply) + (f", tied with {', '.join(ties)}" if ties else "")
        values = Fraction(played.leader_value), Fraction(played.follower_value)
        rows.append([game.label(chosen), response, *map(_STYLE, values)])
        if chosen:
            follower, leader = Sums(market, pure, _STYLE).values(reply)
            pair = f"{game.label(chosen)} against {game.label(reply)}"
            sums += [leader._replace(about=f"f, {pair}"), follower._replace(about=f"g, {pair}")]
    return [
        Heading("(a) Each set and its best response"),
        Table(["Leader", "Best response", "f", "g"], rows),
        "These are the sums behind the table. For each customer, keeps is reached × (1 - stolen), "
        "and gets is reached × stolen + (1 - reached) × won. Terms that are 0 are left out.",
        *sums,
        f"The same sums give every payoff. {PAYOFF_KEY}",
        payoff_table(game, _STYLE),
    ]


def _greedy(game: Bimatrix) -> tuple[list[Block], MediaSet]:
    market, blocks = game.instance, list[Block]()

    def reach(chosen: MediaSet) -> Fraction:
        return Fraction(game.chances.sizes @ game.chances.reach(chosen))

    chosen: MediaSet = ()
    for _ in range(market.leader_budget):
        larger = [tuple(sorted((*chosen, u))) for u in range(len(market.media)) if u not in chosen]
        for option in larger:
            terms = zip(game.chances.sizes, game.chances.reach(option), strict=True)
            blocks.append(
                _STYLE.products(f"{game.label(option)} reaches", list(terms), reach(option))
            )
        chosen = max(larger, key=reach)
        blocks.append(f"So Greedy goes on to {game.label(chosen)}.")
    return blocks, chosen


def _part_b(exercise: Exercise, game: Bimatrix) -> list[Block]:
    pure, optimum = game.pure_values(), exercise.optimum
    blocks: list[Block]
    if exercise.kind == "greedy-fails":
        blocks, chosen = _greedy(game)
        title, simpler = "Greedy's set", pure[game.sets.index(chosen)]
        blocks.append(f"By (a), {game.label(chosen)} leaves the leader {_STYLE(simpler)}.")
    elif exercise.kind == "unspent":
        full = full_budget_proof(exercise.market)
        title, simpler = "Spending the whole budget", best_case(full.cases).value or Fraction(0)
        blocks = [
            "Let the leader mix only sets of two media. For each reply, this is the most that "
            "it can get while that reply is a best response, by the method of (c).",
            proof_table(full, _STYLE),
            f"So spending the whole budget gives at most {_STYLE(simpler)}.",
        ]
    else:
        title, simpler = "The best single set", max(pure)
        best = [game.label(s) for s, value in zip(game.sets, pure, strict=True) if value == simpler]
        blocks = [f"By (a), the largest f is {_STYLE(simpler)}, with {' or '.join(best)}."]
    value = Fraction(optimum.leader_value)
    return [
        Heading(f"(b) {title}"),
        *blocks,
        f"Committing to {_in_words(optimum.strategy)} gives {_STYLE(value)}, as (c) shows.",
        _STYLE.sum("The difference", "{} - {}", (value, simpler), value - simpler),
    ]


def _indifference(game: Bimatrix, mix: ExactMix, own: int) -> list[Block]:
    """Where the weights of a mix of two sets come from."""
    if len(mix) != 2:
        return []
    places = [game.sets.index(chosen) for chosen in mix]
    mine, (first, weight) = game.follower[own, places], next(iter(mix.items()))
    for other, is_best in enumerate(tied(game.against(mix)[0], 0)):
        theirs = game.follower[other, places]
        if is_best and (theirs != mine).any():
            numbers = map(_STYLE.token, [*mine, *theirs])
            equation = maths.parse("{} * q + {} * (1 - q) = {} * q + {} * (1 - q)", *numbers)
            names = [game.label(game.replies[reply]) for reply in (own, other)]
            return [
                f"Let q be the probability of {game.label(first)}. The leader goes as far as it "
                f"can while {names[0]} stays a best response: until it ties with {names[1]}.",
                Formula("The tie in g", equation),
                Formula("So", maths.parse("q = {}", _STYLE.token(weight))),
            ]
    return []


def _part_c(exercise: Exercise, proof: Proof) -> list[Block]:
    game, market, optimum = proof.game, exercise.market, exercise.optimum
    mix = read_strategy(market, optimum.strategy)
    own = game.replies.index(read_reply(market, optimum.response))
    follower, leader = game.against(mix)

    def average(letter: str, reply: int) -> Block:
        table, totals = (game.leader, leader) if letter == "f" else (game.follower, follower)
        terms = [(weight, table[reply, game.sets.index(s)]) for s, weight in mix.items()]
        about = f"{letter} with {game.label(game.replies[reply])}"
        return _STYLE.products(about, terms, totals[reply])

    blocks: list[Block] = [
        Heading("(c) The equilibrium"),
        f"The leader commits to {_in_words(optimum.strategy)}.",
        *_indifference(game, mix, own),
        "Weigh the rows of the payoff table by those probabilities:",
        *(average("g", reply) for reply, media in enumerate(game.replies) if media),
        f"The largest g, with ties going to the leader, is that of {label(optimum.response)}.",
        average("f", own),
        not_unique(other_optima(market, optimum))
        or "No optimum buys the media with other probabilities.",
        Heading("Why no commitment does better"),
        *PROOF_METHOD,
        proof_table(proof, _STYLE),
    ]
    for case in proof.cases:
        # The other bounds can be read straight off the payoff table.
        if len(case.multipliers) > 1 or (case.multipliers and case.value is not None):
            blocks += case_blocks(game, case, _STYLE)
    return blocks


def answer(exercise: Exercise) -> list[Block]:
    proof, optimum = Proof.of(exercise.market), exercise.optimum
    return [
        f"The leader commits to {_in_words(optimum.strategy)}. The follower answers with "
        f"{label(optimum.response)} and gets {optimum.follower_value}; the leader gets "
        f"{optimum.leader_value}.",
        market_table(exercise.market, _STYLE),
        *_part_a(proof.game),
        *_part_b(exercise, proof.game),
        *_part_c(exercise, proof),
    ]


def key(exercise: Exercise) -> Page:
    return Page(f"{exercise.market.name} (key)", answer(exercise))
