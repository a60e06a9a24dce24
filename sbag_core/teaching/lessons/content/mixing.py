"""Why a coin can beat every pure strategy. Example 4.2 is the second case."""

from sbag_core.files.samples import sample
from sbag_core.model.strategy import label
from sbag_core.teaching.lessons.lesson_market import LessonMarket
from sbag_core.teaching.lessons.step import Goal, LessonStep, Option
from sbag_core.views.board.tables import USUAL

_PAIR = ("Radio", "Paper")
_EVEN = "Radio: 1/2, Paper: 1/2"


def build(fractions: bool) -> list[LessonStep]:
    example = LessonMarket(sample("coffee-war"), fractions)
    market, say = example.market, example.say
    pure, optimum = example.best_pure.leader_value, example.optimum.leader_value
    tossing = (*USUAL, "campaigns")
    sums, drivers, radio = example.sums(_EVEN), 0, example.reply("Radio")

    def respond(medium: str) -> Option:
        outcome = example.play(_EVEN, medium)
        return Option(
            label([medium]),
            outcome.response == example.play(_EVEN).response,
            f"That earns you {say(outcome.follower_value)}.",
            example.scene(_EVEN, reply=medium, panels=("market", "fates")),
        )

    return [
        LessonStep(
            "You move first",
            "Your café can afford one medium: that is its *budget*. The follower sees your choice, "
            "and then buys the one medium that is best for itself. It is not out to hurt you; it "
            "only counts its own customers.",
            f"Click the media in turn. Find one that keeps you {say(pure)} customers.",
            example.scene("{}", clicks="set"),
            Goal(
                pure,
                example.scene(example.best_pure.strategy, clicks="set"),
                lambda reply: "Try another medium.",
            ),
            [
                "Wherever you go, the follower comes after you, since stealing your customers and "
                "winning those whom you missed earns it more than another group would. "
                f"No pure strategy keeps more than {say(pure)}."
            ],
            market=market,
        ),
        LessonStep(
            "Toss a coin",
            "Commit to odds instead, and let a coin choose between Radio and Paper. The follower "
            "knows the odds, but not how the coin will land.",
            f"Drag the handle until you keep {say(optimum)}. Watch the follower's marker.",
            example.scene("Radio", _PAIR, panels=tossing, marks=example.marks[:1]),
            Goal(
                optimum,
                example.scene(_EVEN, panels=tossing, marks=example.marks),
                lambda reply: "It still pays to follow you. Be less predictable.",
            ),
            [
                "The follower can no longer tell where you will be, so chasing you pays less than "
                "having the students to itself. It leaves you alone.",
                "Press Run campaigns to see the coin tossed.",
            ],
            example.scene(_EVEN, panels=tossing, marks=example.marks),
            market=market,
        ),
        LessonStep(
            "In the follower's seat",
            "Change sides. The leader tosses a fair coin between Radio and Paper. For each medium, "
            "add up the customers whom you would steal and those whom you would win.",
            "Which reply is your best response?",
            example.scene(_EVEN, reply="{}", panels=("market",)),
            list(map(respond, market.media_names)),
            [
                sums.reach(drivers)[-1],
                sums.contest(drivers, radio).follower_gets,
                sums.values(radio).follower,
                "Paper gives the same. The leader never reaches the students, so:",
                sums.values(example.reply("Podcast")).follower,
            ],
            market=market,
        ),
        _from_the_paper(LessonMarket(sample("example-4.2"), fractions)),
    ]


def _from_the_paper(example: LessonMarket) -> LessonStep:
    even, u1 = example.market.published_strategy, example.reply("u1")
    sums, outcome = example.sums(even), example.play(even)
    v1, v2 = 0, 1
    return LessonStep(
        "The paper's Example 4.2",
        "The same idea, by a hair. Both u1 and u2 reach v2, whom the follower would like to steal.",
        f"Mix u1 and u2 so that you keep more than {example.say(example.best_pure.leader_value)}.",
        example.scene("u1", ("u1", "u2"), marks=example.marks[:1]),
        Goal(
            example.best_pure.leader_value,
            example.scene(even, marks=example.marks),
            lambda reply: "The follower still comes for v2. Move nearer the middle.",
            must_beat=True,
        ),
        [
            "With a fair coin, this is what u1 would earn the follower.",
            sums.reach(v1)[-1],
            sums.contest(v1, u1).follower_gets,
            sums.contest(v2, u1).follower_gets,
            sums.values(u1).follower,
            f"{label(outcome.response)} earns it {example.say(outcome.follower_value)}, so it goes "
            f"there, and you keep {example.say(outcome.leader_value)}.",
        ],
        example.scene(even, marks=example.marks),
        footnote="The paper names {u1} as the answer to the fair coin. With our reconstruction of "
        "its figure, the sums say {u3}.",
        market=example.market,
    )
