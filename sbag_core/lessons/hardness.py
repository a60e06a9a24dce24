"""Lesson 5: maximum coverage inside the follower's problem (Theorem 4.5)."""

import itertools
import math
from fractions import Fraction

from sbag_core.figures.bars import value_bars
from sbag_core.figures.theme import FOLLOWER
from sbag_core.lessons.step import Lesson, LessonStep, Reveal, Stage
from sbag_core.model.instance import Customer, EdgeTable, Instance, Medium
from sbag_core.model.strategy import label

_AUDIENCES = {"Left": (0, 1, 2), "Middle": (1, 2, 3, 4), "Right": (3, 4, 5), "Niche": (6,)}
_PEOPLE = [f"v{number}" for number in range(1, 8)]
_MANY_MEDIA, _BUDGET = 100, 10


def build(fractions: bool) -> Lesson:
    edges = (
        (medium, person, 1.0, 1.0)
        for medium, people in enumerate(_AUDIENCES.values())
        for person in people
    )
    market = Instance(
        tuple(map(Medium, _AUDIENCES)),
        tuple(map(Customer, _PEOPLE)),
        EdgeTable.of(edges),
        len(_AUDIENCES),
        2,
        name="Maximum coverage",
    )
    stage, everything = Stage(market, fractions), {market.media_names: 1}
    say, best = stage.say, stage.play(everything)
    pairs = list(itertools.combinations(_AUDIENCES, 2))
    widest = max(_AUDIENCES, key=lambda name: len(_AUDIENCES[name]))
    hasty = max(
        (stage.play(everything, pair) for pair in pairs if widest in pair),
        key=lambda o: o.follower_value,
    )
    counts = [math.comb(_MANY_MEDIA, size) for size in range(1, _BUDGET + 1)]
    ways = math.comb(_MANY_MEDIA, _BUDGET)
    guesses = [_MANY_MEDIA * _BUDGET, math.comb(_MANY_MEDIA, 4), ways]

    def cover(choice: int) -> Reveal:
        outcome = stage.play(everything, pairs[choice])
        return Reveal(
            outcome.follower_value == best.follower_value,
            [
                f"That pair covers {say(outcome.follower_value)} customers; the most is "
                f"{say(best.follower_value)}.",
                f"Starting with the widest medium, {widest}, gets only "
                f"{say(hasty.follower_value)}. Picking a few sets to cover the most is a known "
                "problem, called maximum coverage.",
            ],
            stage.graph(outcome),
        )

    def count(choice: int) -> Reveal:
        names = [f"budget {size}" for size in range(1, _BUDGET + 1)]
        return Reveal(
            guesses[choice] == ways,
            [
                f"There are {ways:,}.",
                "Maximum coverage is NP-hard: no known method is fast on every case. So neither "
                "is any known way to find the value of even one strategy. That is Theorem 4.5 of "
                "the paper, and why it keeps the follower's budget small.",
            ],
            value_bars(names, counts, "Full replies", colour=FOLLOWER),
        )

    return Lesson(
        market,
        [
            LessonStep(
                "A covering puzzle",
                "In this market every advert works, and so does every theft. The leader has "
                "bought all the media. You are the follower: you take everyone who sees a medium "
                "of yours.",
                "Which two media take the most customers?",
                [label(pair) for pair in pairs],
                cover,
            ),
            stage.guess(
                "The puzzle is inside the leader's value",
                f"The leader reached all {len(_PEOPLE)} customers, and keeps those whom the "
                "follower does not cover.",
                "What is the leader's value against the best response?",
                best.leader_value,
                [0, hasty.leader_value, len(_PEOPLE)],
                [
                    stage.style.sum(
                        "Everyone, less the best coverage",
                        "{} - {}",
                        (len(_PEOPLE), Fraction(best.follower_value)),
                        Fraction(best.leader_value),
                    ),
                    "So anyone who can work out the leader's value has also solved the covering "
                    "puzzle. And any such puzzle can be dressed up as a market like this.",
                ],
                lambda: stage.replies(best),
            ),
            LessonStep(
                "Too many to try",
                f"Here you could try all {len(pairs)} pairs. A real market is larger.",
                f"With {_MANY_MEDIA} media and a budget of {_BUDGET}, how many ways has the "
                "follower to spend it all?",
                [f"{guess:,}" for guess in guesses],
                count,
            ),
        ],
    )
