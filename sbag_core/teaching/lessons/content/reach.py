"""Reach and recapture: where a value comes from. Example 4.1 is the second case."""

from sbag_core.files.samples import sample
from sbag_core.teaching.lessons.content.markets import BAKERY
from sbag_core.teaching.lessons.lesson_market import LessonMarket
from sbag_core.teaching.lessons.step import Activity, LessonStep
from sbag_core.views.board.tables import Panel

_QUESTION: tuple[Panel, ...] = ("market",)
_ANSWER: tuple[Panel, ...] = ("market", "fates")


def build(fractions: bool) -> list[LessonStep]:
    example, bought = LessonMarket(BAKERY, fractions), "Radio+Posters"
    ben = BAKERY.customer_names.index("Ben")
    radio, posters, flyers = (edge for edge in BAKERY.edges if edge.customer == "Ben")
    outcome, sums = example.play(bought, "Flyers"), example.sums(bought)
    fate, contest = outcome.customers[ben], sums.contest(ben, example.reply("Flyers"))
    return [
        LessonStep(
            "Two chances at one customer",
            "You run a bakery. A line, or *edge*, joins a medium to a customer who sees it. Its "
            "first number is the chance that your advert there wins that customer, whom you have "
            "then *reached*. Each advert works or fails on its own.",
            "You buy Radio and Posters. How likely are you to reach Ben, who sees both?",
            example.scene(bought, reply="{}", panels=_QUESTION, customer=ben),
            example.guesses(
                fate.reached,
                {
                    radio.p * posters.p: "That is the chance that both adverts work. One will do.",
                    posters.p: "That is Posters alone. Radio gives you a second chance.",
                    radio.p + posters.p: "No chance is above 1. When do both adverts fail?",
                },
            ),
            [
                "Ben is missed only if both adverts fail. So multiply the two failures, and take "
                "that from 1. Point at a number to see its edge.",
                *sums.reach(ben),
                "The second advert adds less than it would on its own.",
            ],
            example.scene(bought, reply="{}", panels=_ANSWER, customer=ben),
            market=BAKERY,
        ),
        LessonStep(
            "A rival arrives",
            "The follower buys Flyers. It wins a customer whom you missed with the first number "
            "on the edge. One whom you reached has to be stolen, or recaptured, and that works "
            "with the second number.",
            f"You reach Ben with probability {example.say(fate.reached)}. How likely is Ben to end "
            "up with the follower?",
            example.scene(bought, reply="Flyers", panels=_QUESTION, customer=ben),
            example.guesses(
                fate.recaptured + fate.fresh,
                {
                    fate.recaptured: "That counts the theft only. What if you missed Ben?",
                    flyers.p_recapture: "That would hold if you always reached Ben.",
                    flyers.p: "That would hold if you never reached Ben.",
                },
            ),
            [
                "There are two ways, so add them: reached and then stolen, or missed and then won.",
                contest.follower_gets,
                contest.leader_keeps,
            ],
            example.scene(bought, reply="Flyers", panels=_ANSWER, customer=ben),
            market=BAKERY,
        ),
        LessonStep(
            "Many campaigns",
            "In one campaign each customer is won or lost, whole. Your value is the mean over "
            "many campaigns.",
            "Press Run campaigns, and watch where the mean settles.",
            example.scene(bought, reply="Flyers", panels=(*_ANSWER, "meter", "campaigns")),
            Activity("campaigns"),
            [
                "No dice are needed to find it. Add up each customer's chance of staying with you. "
                "The leader's value is written f, and the follower's g.",
                sums.contest(
                    BAKERY.customer_names.index("Ana"), example.reply("Flyers")
                ).leader_keeps,
                contest.leader_keeps,
                sums.values(example.reply("Flyers")).leader,
            ],
            market=BAKERY,
        ),
        _from_the_paper(LessonMarket(sample("example-4.1"), fractions)),
    ]


def _from_the_paper(example: LessonMarket) -> LessonStep:
    v2, edge = example.market.customer_names.index("v2"), example.market.edges[0]
    fate, sums = example.play("u1+u2", "u3").customers[v2], example.sums("u1+u2")
    return LessonStep(
        "The paper's Example 4.1",
        "The paper that this game comes from calls its media u1, u2 and so on, and its customers "
        "v1, v2 and so on. Here the leader buys u1 and u2, and the follower buys u3.",
        "Put both steps together. How likely is v2 to end up with the follower?",
        example.scene("u1+u2", reply="u3", panels=_QUESTION, customer=v2),
        example.guesses(
            fate.recaptured + fate.fresh,
            {
                fate.recaptured: "That counts the theft only. The leader may also miss v2.",
                edge.p_recapture: "That would hold if the leader always reached v2.",
                edge.p * edge.p_recapture + (1 - edge.p) * edge.p: "v2 sees two of the leader's "
                "media, not one.",
            },
        ),
        [*sums.reach(v2), sums.contest(v2, example.reply("u3")).follower_gets],
        example.scene("u1+u2", reply="u3", panels=_ANSWER, customer=v2),
        footnote="The paper is Hatano and others, Non-zero-sum Stackelberg Budget Allocation "
        "Game for Computational Advertising (2019).",
        market=example.market,
    )
