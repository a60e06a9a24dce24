"""Why a coin can beat every pure strategy. Example 4.2 is the second case."""

from sbag_core.files.samples import sample
from sbag_core.model.strategy import label
from sbag_core.teaching.lessons.stage import Stage
from sbag_core.teaching.lessons.step import Goal, Option, Step
from sbag_core.views.board.scene import USUAL

_PAIR = ("Radio", "Paper")
_EVEN = "Radio: 1/2, Paper: 1/2"


def build(fractions: bool) -> list[Step]:
    stage = Stage(sample("coffee-war"), fractions)
    market, say = stage.market, stage.say
    pure, optimum = stage.best_pure.leader_value, stage.optimum.leader_value
    tossing = (*USUAL, "campaigns")
    sums, drivers, radio = stage.sums(_EVEN), 0, stage.reply("Radio")

    def respond(medium: str) -> Option:
        outcome = stage.play(_EVEN, medium)
        return Option(
            label([medium]),
            outcome.response == stage.play(_EVEN).response,
            f"That earns you {say(outcome.follower_value)}.",
            stage.scene(_EVEN, reply=medium, panels=("market", "fates")),
        )

    return [
        Step(
            "You move first",
            "Your café can afford one medium: that is its *budget*. The follower sees your choice, "
            "and then buys the one medium that is best for itself. It is not out to hurt you; it "
            "only counts its own customers.",
            f"Click the media in turn. Find one that keeps you {say(pure)} customers.",
            stage.scene("{}", clicks="set"),
            Goal(
                pure,
                stage.scene(stage.best_pure.strategy, clicks="set"),
                lambda reply: "Try another medium.",
            ),
            [
                "Wherever you go, the follower comes after you, since stealing your customers and "
                "winning those whom you missed earns it more than another group would. "
                f"No pure strategy keeps more than {say(pure)}."
            ],
            market=market,
        ),
        Step(
            "Toss a coin",
            "Commit to odds instead, and let a coin choose between Radio and Paper. The follower "
            "knows the odds, but not how the coin will land.",
            f"Drag the handle until you keep {say(optimum)}. Watch the follower's marker.",
            stage.scene("Radio", _PAIR, panels=tossing, marks=stage.marks[:1]),
            Goal(
                optimum,
                stage.scene(_EVEN, panels=tossing, marks=stage.marks),
                lambda reply: "It still pays to follow you. Be less predictable.",
            ),
            [
                "The follower can no longer tell where you will be, so chasing you pays less than "
                "having the students to itself. It leaves you alone.",
                "Press Run campaigns to see the coin tossed.",
            ],
            stage.scene(_EVEN, panels=tossing, marks=stage.marks),
            market=market,
        ),
        Step(
            "In the follower's seat",
            "Change sides. The leader tosses a fair coin between Radio and Paper. For each medium, "
            "add up the customers whom you would steal and those whom you would win.",
            "Which reply is your best response?",
            stage.scene(_EVEN, reply="{}", panels=("market",)),
            list(map(respond, market.media_names)),
            [
                sums.reach(drivers)[-1],
                sums.contest(drivers, radio).follower_gets,
                sums.values(radio).follower,
                "Paper gives the same. The leader never reaches the students, so:",
                sums.values(stage.reply("Podcast")).follower,
            ],
            market=market,
        ),
        _from_the_paper(Stage(sample("example-4.2"), fractions)),
    ]


def _from_the_paper(stage: Stage) -> Step:
    even, u1 = stage.market.published_strategy, stage.reply("u1")
    sums, outcome = stage.sums(even), stage.play(even)
    v1, v2 = 0, 1
    return Step(
        "The paper's Example 4.2",
        "The same idea, by a hair. Both u1 and u2 reach v2, whom the follower would like to steal.",
        f"Mix u1 and u2 so that you keep more than {stage.say(stage.best_pure.leader_value)}.",
        stage.scene("u1", ("u1", "u2"), marks=stage.marks[:1]),
        Goal(
            stage.best_pure.leader_value,
            stage.scene(even, marks=stage.marks),
            lambda reply: "The follower still comes for v2. Move nearer the middle.",
            must_beat=True,
        ),
        [
            "With a fair coin, this is what u1 would earn the follower.",
            sums.reach(v1)[-1],
            sums.contest(v1, u1).follower_gets,
            sums.contest(v2, u1).follower_gets,
            sums.values(u1).follower,
            f"{label(outcome.response)} earns it {stage.say(outcome.follower_value)}, so it goes "
            f"there, and you keep {stage.say(outcome.leader_value)}.",
        ],
        stage.scene(even, marks=stage.marks),
        footnote="The paper names {u1} as the answer to the fair coin. With our reconstruction of "
        "its figure, the sums say {u3}.",
        market=stage.market,
    )
