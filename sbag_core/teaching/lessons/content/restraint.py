"""Why spending less can win. Example 4.3 is the second case."""

from sbag_core.files.samples import sample
from sbag_core.model.strategy import label
from sbag_core.teaching.lessons.content.markets import CORNER_SHOP
from sbag_core.teaching.lessons.lesson_market import LessonMarket
from sbag_core.teaching.lessons.step import Goal, LessonStep


def build(fractions: bool) -> list[LessonStep]:
    example, both = LessonMarket(CORNER_SHOP, fractions), "Posters+Radio"
    say, spent, best = example.say, example.play(both), example.best_pure
    return [
        LessonStep(
            "Buy everything",
            "Posters and Radio each reach one group for certain. Coupons reach nobody, but in the "
            "follower's hands they steal most of those whom you reached. Your budget is two media, "
            "and the follower's is one.",
            "You buy Posters and Radio, and the follower plays its best response. How many "
            "customers do you keep?",
            example.scene(both, reply="{}", panels=("market",)),
            example.guesses(
                spent.leader_value,
                {
                    example.play(both, reply).leader_value: f"You would, against {label(reply)}. "
                    "But another reply earns the follower more."
                    for reply in ((), ("Posters",), ("Radio",))
                },
            ),
            [
                "You reach everyone, so stealing is all that is left for the follower.",
                example.sums(both).contest(0, example.reply(spent.response)).leader_keeps,
                *example.sums(both).values(example.reply(spent.response)),
            ],
            example.scene(both, panels=("meter", "replies", "market", "fates")),
            market=CORNER_SHOP,
        ),
        LessonStep(
            "Hold back",
            "A budget is a ceiling, not a duty. What you buy changes what is worth doing for the "
            "follower.",
            f"Click media to buy or drop them, until you keep {say(best.leader_value)}.",
            example.scene(both, clicks="set"),
            Goal(
                best.leader_value,
                example.scene(best.strategy, clicks="set"),
                example.by_names(
                    lambda reply: (
                        "Stealing still pays best. Leave the follower something better to do."
                        if reply == ("Coupons",)
                        else "The follower leaves you alone, but you must reach somebody."
                    )
                ),
            ),
            [
                "You left the larger group free. Winning it earns the follower more than stealing "
                f"yours, so spending less raised your value from {say(spent.leader_value)} to "
                f"{say(best.leader_value)}."
            ],
            market=CORNER_SHOP,
        ),
        *_from_the_paper(LessonMarket(sample("example-4.3"), fractions)),
    ]


def _from_the_paper(example: LessonMarket) -> list[LessonStep]:
    say, kind, harsh = example.say, example.play("u1"), example.play("u1", "u2")
    return [
        LessonStep(
            "The paper's Example 4.3",
            "Here u2 plays the part of the coupons, and steals for certain. You can afford all "
            "three media.",
            f"Click media until you keep {say(example.optimum.leader_value)}.",
            example.scene("u1+u2+u3", clicks="set"),
            Goal(
                example.optimum.leader_value,
                example.scene("u1", clicks="set"),
                lambda reply: "Reach one customer, and leave the other for the follower.",
            ),
            [
                "Winning the free customer is as good for the follower as stealing yours, so it "
                "need not fight."
            ],
            market=example.market,
        ),
        LessonStep(
            "It all hangs on a tie",
            f"Against u1 alone, the follower gets {say(harsh.follower_value)} from u2 and "
            f"{say(kind.follower_value)} from {kind.response[0]}. It does not care which. You "
            "care a great deal.",
            "What would you keep if the follower settled the tie the other way, with u2?",
            example.scene("u1"),
            example.guesses(
                harsh.leader_value,
                dict.fromkeys(
                    (kind.leader_value, kind.leader_value / 2),
                    "Look at the second number on the edge from u2 to v1.",
                ),
            ),
            [
                example.sums("u1").contest(0, example.reply("u2")).leader_keeps,
                "A strong Stackelberg equilibrium lets ties go to the leader, who can usually tip "
                "the balance: here, by buying nothing once in a long while, which makes stealing "
                "slightly worse. The last lesson comes back to this.",
            ],
            example.scene("u1", reply="u2"),
            market=example.market,
        ),
    ]
