"""Lesson 3: why spending less can win, and why ties matter, on Example 4.3."""

from sbag_core.api import solve
from sbag_core.formats.samples import sample
from sbag_core.lessons.step import Lesson, LessonStep, Reveal, Stage
from sbag_core.model.strategy import label

_SETS = (("u1", "u3"), ("u1",), ("u2",), ("u3",))


def build(fractions: bool) -> Lesson:
    stage = Stage(sample("example-4.3"), fractions)
    market, say = stage.market, stage.say
    everything, optimum = stage.play("u1+u2+u3"), solve(market, fractions=True)
    optimistic, pessimistic = stage.play("u1"), stage.play("u1", "u2")

    def spend(choice: int) -> Reveal:
        outcome = stage.play({_SETS[choice]: 1})
        right = outcome.leader_value == optimum.leader_value
        moral = (
            "You left one customer free. Winning that one is as good for the follower as "
            "stealing yours, so it need not fight."
            if right
            else "Try reaching just one customer, and leave the other for the follower."
        )
        result = (
            f"The follower plays {label(outcome.response)}, and you keep "
            f"{say(outcome.leader_value)}."
        )
        return Reveal(right, [result, moral], stage.graph(outcome))

    return Lesson(
        market,
        [
            stage.guess(
                "Buy everything",
                "Here u1 and u3 each reach one customer for certain. u2 reaches nobody, but in "
                "the follower's hands it steals anyone whom the leader has reached. The leader "
                "can afford all three media; the follower, one.",
                "The leader buys all three. How many customers does it keep?",
                everything.leader_value,
                range(len(market.customers) + 1),
                [
                    "The leader reaches everyone, so stealing is all that is left. The follower "
                    f"buys {label(everything.response)} and takes "
                    f"{say(everything.follower_value)}. The leader keeps "
                    f"{say(everything.leader_value)}."
                ],
                lambda: stage.graph(everything),
            ),
            LessonStep(
                "Hold back",
                "A budget is a ceiling, not a duty. What you buy changes what is worth doing for "
                "the follower.",
                "Which set keeps you the most customers?",
                [label(names) for names in _SETS],
                spend,
            ),
            stage.guess(
                "It all hangs on a tie",
                f"Against u1 alone, the follower gets {say(pessimistic.follower_value)} from u2 "
                f"and {say(optimistic.follower_value)} from {optimistic.response[0]}. It does not "
                "care which. The leader cares a great deal.",
                "What would the leader keep if the follower settled the tie the other way, with "
                "u2?",
                pessimistic.leader_value,
                [optimistic.leader_value, optimistic.leader_value / 2],
                [
                    f"It would keep {say(pessimistic.leader_value)} instead of "
                    f"{say(optimistic.leader_value)}.",
                    "A strong Stackelberg equilibrium assumes that ties go to the leader. The "
                    "reason is that the leader can usually tip the balance: here, by buying "
                    "nothing once in a long while, which makes stealing slightly worse.",
                ],
                lambda: stage.replies(optimistic),
            ),
        ],
    )
