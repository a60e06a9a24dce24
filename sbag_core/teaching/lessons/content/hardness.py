"""Maximum coverage inside the follower's problem (Theorem 4.5)."""

import itertools
import math
from fractions import Fraction

from sbag_core.model.strategy import label
from sbag_core.teaching.lessons.content.markets import AUDIENCES, COVERING
from sbag_core.teaching.lessons.lesson_market import LessonMarket
from sbag_core.teaching.lessons.step import Goal, LessonStep, Option
from sbag_core.views.board.tables import Panel

_MANY_MEDIA, _BUDGET = 100, 10
_PUZZLE: tuple[Panel, ...] = ("market", "fates")


def build(fractions: bool) -> list[LessonStep]:
    example, everything = LessonMarket(COVERING, fractions), {COVERING.media_names: 1}
    say, best, people = example.say, example.play(everything), len(COVERING.customers)
    pairs = list(itertools.combinations(AUDIENCES, 2))
    widest = max(AUDIENCES, key=lambda name: len(AUDIENCES[name]))
    hasty = max(
        (example.play(everything, pair) for pair in pairs if widest in pair),
        key=lambda outcome: outcome.follower_value,
    )
    ways = math.comb(_MANY_MEDIA, _BUDGET)
    puzzle = example.scene(everything, reply="{}", panels=_PUZZLE, clicks="reply")
    solved = puzzle._replace(forced=example.reply(best.response))
    ranked = example.scene(everything, panels=("meter", "replies", *_PUZZLE))
    return [
        LessonStep(
            "A covering puzzle",
            "In this market every advert works, and so does every theft. The leader has bought "
            "all the media. You are the follower, with a budget of two: you take everyone who "
            "sees a medium of yours.",
            f"Click two media that together take {say(best.follower_value)} customers.",
            puzzle,
            Goal(
                best.follower_value,
                solved,
                lambda reply: (
                    "Pick two media." if len(reply) < 2 else "Look for two that overlap less."
                ),
                player="follower",
            ),
            [
                f"Starting with the widest medium, {widest}, gets only "
                f"{say(hasty.follower_value)}. Picking a few sets to cover the most is a known "
                "problem, called maximum coverage."
            ],
            market=COVERING,
        ),
        LessonStep(
            "The puzzle is inside the leader's value",
            f"The leader reached all {people} customers, and keeps those whom the follower does "
            f"not cover. The best response is {label(best.response)}.",
            "What is the leader's value?",
            solved._replace(panels=("market",), clicks=""),
            example.guesses(
                best.leader_value,
                dict.fromkeys(
                    (0, hasty.leader_value, people),
                    "Count the customers with no orange line.",
                ),
            ),
            [
                example.style.sum(
                    "The leader keeps",
                    "{} - {}",
                    (people, Fraction(best.follower_value)),
                    Fraction(best.leader_value),
                    "everyone - covered",
                ),
                "So anyone who can work out the leader's value has also solved the covering "
                "puzzle. And any such puzzle can be dressed up as a market like this.",
            ],
            ranked,
            market=COVERING,
        ),
        LessonStep(
            "Too many to try",
            f"Here you could try all {len(pairs)} pairs. A real market is larger.",
            f"Have a guess. With {_MANY_MEDIA} media and a budget of {_BUDGET}, how many ways has "
            "the follower to spend it all?",
            ranked,
            [
                Option(f"{guess:,}", guess == ways, "" if guess == ways else "Far more.")
                for guess in (_MANY_MEDIA * _BUDGET, math.comb(_MANY_MEDIA, 4), ways)
            ],
            [
                f"There are {ways:,} ways to choose {_BUDGET} of {_MANY_MEDIA}.",
                "Maximum coverage is NP-hard, which means that no known method is fast on every "
                "case. So neither is any known way to find the value of even one strategy.",
            ],
            footnote="This is Theorem 4.5 of the paper, and why the paper lets the follower buy "
            "only a few media.",
            market=COVERING,
        ),
    ]
