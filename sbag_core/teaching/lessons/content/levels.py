"""Levels: a market, one idea, and a value to beat."""

import math
from fractions import Fraction
from typing import Literal, NamedTuple

from sbag_core.files.samples import sample
from sbag_core.model.instance import Instance
from sbag_core.model.notation import write_mix
from sbag_core.model.solution import Solution
from sbag_core.model.strategy import label
from sbag_core.teaching.lessons.content import markets
from sbag_core.teaching.lessons.lesson_market import LessonMarket
from sbag_core.teaching.lessons.step import Goal, LessonStep
from sbag_core.views.board.scene import ValueMark
from sbag_core.views.board.tables import USUAL

_NEARLY = Fraction(95, 100)
"""The value to beat is about this share of the optimum."""


class Level(NamedTuple):
    title: str
    market: Instance
    story: str
    sets: tuple[str, ...]
    """Those on the board at the start. The first has all the weight."""
    clicks: Literal["", "set", "mix"]
    hint: str
    idea: str

    def build(self, fractions: bool) -> list[LessonStep]:
        example = LessonMarket(self.market, fractions)
        best = example.best_pure if self.clicks == "set" else example.optimum
        target = _two_digits(_NEARLY * Fraction(best.leader_value))
        to_beat = ValueMark("to beat", target)
        marks = (to_beat,) if self.clicks == "set" else (example.marks[0], to_beat)
        start = example.scene(
            self.sets[0], self.sets, panels=(*USUAL, "campaigns"), clicks=self.clicks, marks=marks
        )
        among = () if self.clicks else self.sets
        solved = start._replace(
            mix=example.mix(best.strategy, among), star=example.mix(best.strategy)
        )
        step = LessonStep(
            self.title,
            self.story,
            f"Keep more than {example.say(target)} customers.",
            start,
            Goal(target, solved, lambda reply: self.hint, must_beat=True),
            [
                self.idea,
                f"The most here is {example.say(best.leader_value)}, {_how(example, best)}.",
            ],
            solved,
            market=self.market,
        )
        return [step]


def _two_digits(number: Fraction) -> Fraction:
    """Rounded down to two significant digits."""
    unit = Fraction(10) ** (math.floor(math.log10(number)) - 1)
    return number // unit * unit


def _how(example: LessonMarket, best: Solution) -> str:
    if len(best.strategy) == 1:
        return f"with {label(next(iter(best.strategy)))}"
    return f"with {write_mix(best.strategy, 'prose', example.style.weights)}"


LEVELS = {
    "ground": Level(
        "Pick your ground",
        markets.BOOKSHOP,
        "Your bookshop, the *leader*, buys one medium. A chain, the *follower*, sees which, and "
        "buys the one that is best for itself. Click a medium to buy it.",
        ("TV",),
        "set",
        "Look for customers whom the follower does not think worth stealing.",
        "The largest audience draws an attack. A modest one is left to you.",
    ),
    "guessing": Level(
        "Keep them guessing",
        markets.PIZZA,
        "The other pizzeria follows your adverts wherever they go. Let a coin choose: drag the "
        "blue handle to give it odds. The follower knows the odds, but not the toss.",
        ("Bus ads", "Flyers"),
        "",
        "A fair coin is not always the best one. Follow the curve upwards.",
        "The follower can only guess, and some of the time it attacks where you are not.",
    ),
    "brink": Level(
        "Walk to the brink",
        markets.CINEMA,
        "Your cinema always buys Paper, and one medium more. The follower buys two. Drag the "
        "handle, and watch which two.",
        ("Video+Paper", "Radio+Paper"),
        "",
        "The best place is right where the follower is about to switch.",
        "The best mix pushes the follower to a tie, and no further.",
    ),
    "three": Level(
        "Three ways",
        sample("food-trucks"),
        "Your food truck can advertise at one of three places. Each corner of the triangle is one "
        "of them, and a point inside mixes all three. Drag the handle.",
        ("Station", "Beach", "Stadium"),
        "",
        "Go where the blue is deepest. The lines between the follower's replies meet there.",
        "With three sets, the best mix makes three replies tie at once.",
    ),
    "sets": Level(
        "Make your own sets",
        markets.PHONES,
        "Your phone network buys two media. No single pair is good enough. Click two media, add "
        "that set to the mix, and then drag its weight.",
        ("TV+Web",),
        "mix",
        "Keep Web. If you mostly leave TV to the follower, what could you buy in its place?",
        "A good mix gives the follower a prize of its own, and takes the rest in peace.",
    ),
    "florence": Level(
        "Florence",
        sample("florence"),
        "This graph is real: the marriages among the families of Renaissance Florence. Court a "
        "family on the left, and it recommends your bank to its in-laws on the right. The "
        "follower courts two. Click a family, add it to the mix, and drag its weight.",
        ("Medici",),
        "mix",
        "Big prizes draw an attack. Try Albizzi with one other family that has three in-laws.",
        "Two modest families in turn do better than the best-connected one.",
    ),
}
