"""Games whose Stackelberg equilibrium must be a mix. Example 4.4 is the second case."""

from fractions import Fraction

from sbag_core.files.samples import sample
from sbag_core.model.notation import write_mix
from sbag_core.model.strategy import Names, medium_odds
from sbag_core.teaching.lessons.lesson_market import LessonMarket
from sbag_core.teaching.lessons.step import Goal, LessonStep, Option
from sbag_core.views.documents.blocks import Block

GYM_SETS = ("TV+Flyers", "TV")
_CORNERS = ("u1+u2+u4", "u1+u3+u4", "u1+u4")
_MIXES = (
    "u1+u2+u4: 1/2, u1+u3+u4: 1/2",
    "u1+u4: 1/3, u1+u2+u4: 1/3, u1+u3+u4: 1/3",
    "u1+u4: 2/3, u1+u2+u3: 1/3",
)


def build(fractions: bool) -> list[LessonStep]:
    example = LessonMarket(sample("gym-bait"), fractions)
    say, pure, optimum = example.say, example.best_pure, example.optimum
    solved = example.scene(
        optimum.strategy, GYM_SETS, marks=example.marks, star=example.mix(optimum.strategy)
    )
    paper = LessonMarket(sample("example-4.4"), fractions)
    return [
        LessonStep(
            "The best single set",
            "Your gym can afford both media, and the follower one. The families are yours for "
            "certain if you buy TV, but they are easy to steal.",
            f"Click media until you keep {say(pure.leader_value)}, the most that one set can.",
            example.scene("{}", clicks="set"),
            Goal(
                pure.leader_value,
                example.scene(pure.strategy, clicks="set"),
                lambda reply: "Another set keeps more.",
            ),
            [
                "With TV alone, the follower is content with the students. Add Flyers, and it "
                "turns on your families, though you still come out ahead. Could you have the "
                "flyers without the attack?"
            ],
            market=example.market,
        ),
        LessonStep(
            "Leave some bait",
            "Always buy TV, and add Flyers only some of the time. The less you use them, the more "
            "the students are worth to the follower.",
            f"Drag the handle until you keep {say(optimum.leader_value)}.",
            example.scene("TV", GYM_SETS, marks=example.marks[:1]),
            Goal(
                optimum.leader_value,
                solved,
                example.by_names(
                    lambda reply: (
                        "Too often: the students are no longer worth enough to the follower."
                        if "TV" in reply
                        else "The follower still takes the bait. Can you use Flyers more often?"
                    )
                ),
            ),
            [
                "You stopped right on the tie: one step more, and the follower would attack. This "
                f"mix beats the best pure strategy's {say(pure.leader_value)}, so the game has no "
                "pure Stackelberg equilibrium.",
                "It may still have a pure Nash equilibrium. That is another question, in which "
                "nobody commits.",
            ],
            solved,
            market=example.market,
        ),
        _triangle(paper),
        _back_to_a_mix(paper),
    ]


def _triangle(example: LessonMarket) -> LessonStep:
    published, optimum = example.market.published_strategy, example.optimum.leader_value
    solved = example.scene(published, _CORNERS, marks=example.marks, star=example.mix(published))

    def hint(reply: Names) -> str:
        if "u1" in reply:
            return (
                "That attacks u1, your largest group. Leave u2 and u3 free more often, until the "
                "two together earn the follower as much."
            )
        return "The follower leaves u1 alone. Can you take a little more of u2 and u3?"

    return LessonStep(
        "The paper's Example 4.4",
        "Now there are two baits, u2 and u3, and the follower buys two media. Each corner of the "
        "triangle is one set, and a point inside mixes all three: the nearer a corner, the more "
        "weight it has. The lines are ties.",
        f"Drag the handle to where you keep {example.say(optimum)}.",
        example.scene("u1+u4", _CORNERS, marks=example.marks[:1]),
        Goal(optimum, solved, example.by_names(hint)),
        [
            "Three replies tie here, and you take as much of both baits as the follower will "
            f"stand. No set alone keeps more than {example.say(example.best_pure.leader_value)}."
        ],
        solved,
        market=example.market,
    )


def _back_to_a_mix(example: LessonMarket) -> LessonStep:
    market, published = example.market, example.play(example.market.published_strategy).strategy
    wanted = medium_odds(market, published)

    def option(text: str) -> Option:
        strategy = example.play(text).strategy
        odds = medium_odds(market, strategy)
        wrong = next((name for name in odds if odds[name] != wanted[name]), None)
        return Option(
            write_mix(strategy, "prose", example.style.weights),
            wrong is None,
            f"That buys {wrong} with probability {example.say(odds[wrong])}." if wrong else "",
            example.scene(text, panels=("meter", "market", "fates")),
        )

    moral: list[Block] = ["A medium's probability is the total weight of the sets that hold it."]
    for name, total in wanted.items():
        terms = [[Fraction(weight)] for names, weight in published.items() if name in names]
        moral.append(example.style.products(name, terms, Fraction(total)))
    moral.append(
        "Any probabilities that fit the budget can be met in this way. The paper's method for "
        "such markets relies on it."
    )
    return LessonStep(
        "From probabilities back to a mix",
        "When no customer sees two media, only each medium's own probability matters. Here the "
        "best are "
        + ", ".join(f"{example.say(odds)} for {name}" for name, odds in wanted.items())
        + ". But you buy sets, not parts of media.",
        "Which mix gives exactly those probabilities?",
        example.scene(published, reply="{}", panels=("market",)),
        list(map(option, _MIXES)),
        moral,
        market=market,
    )
