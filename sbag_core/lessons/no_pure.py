"""Lesson 4: no pure equilibrium, and from probabilities back to a mix, on Example 4.4."""

from fractions import Fraction

from sbag_core.api import solve
from sbag_core.explain.document import Block
from sbag_core.figures.bars import strategy_chart
from sbag_core.formats.samples import sample
from sbag_core.lessons.step import Lesson, LessonStep, Reveal, Stage
from sbag_core.model.solution import Solution
from sbag_core.model.strategy import label, medium_odds

_SETS = (("u1",), ("u1", "u4"), ("u1", "u2", "u4"), ("u2", "u3", "u4"))
_MIXES = (
    "u1+u4: 1/3, u1+u2+u4: 1/3, u1+u3+u4: 1/3",
    "u1+u2+u4: 1/2, u1+u3+u4: 1/2",
    "u1+u4: 2/3, u1+u2+u3: 1/3",
)


def build(fractions: bool) -> Lesson:
    stage = Stage(sample("example-4.4"), fractions)
    market, say = stage.market, stage.say
    optimum, pure = (solve(market, solver, fractions=True) for solver in ("exact", "best-pure"))
    wanted = medium_odds(market, stage.play(market.published_strategy).strategy)
    chances = [Fraction(step, 12) for step in range(7)]

    def result(outcome: Solution) -> str:
        return (
            f"The follower plays {label(outcome.response)}, and you keep "
            f"{say(outcome.leader_value)}."
        )

    def commit(choice: int) -> Reveal:
        outcome = stage.play({_SETS[choice]: 1})
        moral = (
            f"No single set keeps more than {say(pure.leader_value)}. Whenever you hold u1 and "
            "two others, the follower attacks u1."
        )
        return Reveal(
            outcome.leader_value == pure.leader_value,
            [result(outcome), moral],
            stage.graph(outcome),
        )

    def bait(choice: int) -> Reveal:
        odds = chances[choice]
        outcome = stage.play(
            {("u1", "u4"): 1 - 2 * odds, ("u1", "u2", "u4"): odds, ("u1", "u3", "u4"): odds}
        )
        right = outcome.leader_value == optimum.leader_value
        if right:
            moral = (
                "Right on the tie: the follower still settles for u2 and u3, and you take as much "
                "of them as you can. That beats every single set, so this game has no pure "
                "equilibrium."
            )
        elif "u1" in outcome.response:
            moral = "Too much: u2 and u3 no longer tempt the follower, so it attacks u1."
        else:
            moral = "The follower leaves u1 alone. Can you take a little more?"
        return Reveal(right, [result(outcome), moral], stage.replies(outcome))

    def recover(choice: int) -> Reveal:
        strategy = stage.play(_MIXES[choice]).strategy
        blocks: list[Block] = [
            "A medium's probability is the total weight of the sets that hold it."
        ]
        odds = medium_odds(market, strategy)
        for name, total in odds.items():
            terms = [[Fraction(weight)] for names, weight in strategy.items() if name in names]
            blocks.append(stage.style.products(name, terms, Fraction(total)))
        blocks.append(
            "Any probabilities that fit the budget can be met in this way. The Disjoint LP "
            "solver relies on it."
        )
        shown = {names: stage.shown(weight) for names, weight in strategy.items()}
        return Reveal(odds == wanted, blocks, strategy_chart(market, shown, 260))

    return Lesson(
        market,
        [
            LessonStep(
                "The best single set",
                "Each medium has a group of customers to itself; the group's size is in "
                f"brackets. You can buy {market.leader_budget} media and the follower "
                f"{market.follower_budget}. Where you meet, you split the group evenly.",
                "Which of these sets keeps you the most?",
                [label(names) for names in _SETS],
                commit,
            ),
            LessonStep(
                "Leave some bait",
                "Always buy u1 and u4. Now and then add u2, and just as often add u3. The less "
                "you use those two, the more they are worth to the follower.",
                "How often should you add each, to keep the most?",
                [say(odds) for odds in chances],
                bait,
                slider=True,
            ),
            LessonStep(
                "From probabilities back to a mix",
                "When no customer sees two media, only each medium's own probability matters. "
                "Here the best are "
                + ", ".join(f"{say(odds)} for {name}" for name, odds in wanted.items())
                + ". But you buy sets, not fractions of media.",
                "Which mix of sets gives exactly those probabilities?",
                _MIXES,
                recover,
            ),
        ],
    )
