"""Lesson 2: why mixing beats every pure choice, on Example 4.2."""

from fractions import Fraction

from sbag_core.analysis.geometry import Slice
from sbag_core.api import solve
from sbag_core.explain.sums import Sums
from sbag_core.figures.geometry import segment_chart
from sbag_core.formats.samples import sample
from sbag_core.lessons.step import Lesson, LessonStep, Reveal, Stage
from sbag_core.model.strategy import label, read_strategy


def build(fractions: bool) -> Lesson:
    stage = Stage(sample("example-4.2"), fractions)
    market, say, media = stage.market, stage.say, stage.market.media_names
    pure = [stage.play(name) for name in media]
    best_pure, optimum = max(o.leader_value for o in pure), solve(market, fractions=True)
    weights = [Fraction(step, 20) for step in range(21)]

    def commit(choice: int) -> Reveal:
        own = pure[choice]
        values = ", ".join(
            f"{say(o.leader_value)} for {name}" for name, o in zip(media, pure, strict=True)
        )
        return Reveal(
            own.leader_value == best_pure,
            [
                f"The follower answers {media[choice]} with {label(own.response)}, and you keep "
                f"{say(own.leader_value)}.",
                f"The three choices give {values}. If you go for the customer v2, the follower "
                "comes to steal it.",
            ],
            stage.graph(own),
        )

    def mix(choice: int) -> Reveal:
        outcome = stage.play({("u1",): weights[choice], ("u2",): 1 - weights[choice]})
        right = outcome.leader_value > best_pure
        moral = (
            "The follower cannot tell which of v1 and v3 you will leave free, so coming after "
            "you pays it a little less. It goes to u3 instead."
            if right
            else "You are still too predictable. Try a weight nearer the middle."
        )
        result = (
            f"The follower plays {label(outcome.response)}, and you keep "
            f"{say(outcome.leader_value)}."
        )
        return Reveal(
            right,
            [result, moral],
            segment_chart(Slice(market, [(0,), (1,)]), float(weights[choice])),
        )

    def respond(choice: int) -> Reveal:
        sums = Sums(market, read_strategy(market, optimum.strategy), stage.style)
        return Reveal(
            (media[choice],) == optimum.response,
            [
                *(sums.values((medium,)).follower for medium in range(len(media))),
                f"{label(optimum.response)} wins by a hair, and leaves the leader "
                f"{say(optimum.leader_value)}. No commitment does better. The best commitment, "
                "with the follower's best response to it, is a Stackelberg equilibrium.",
                "The paper names {u1} as the reply here. With our reconstruction of its "
                "figure, these sums say otherwise.",
            ],
            stage.replies(optimum),
        )

    return Lesson(
        market,
        [
            LessonStep(
                "You move first",
                "You are the leader and can afford one medium. The follower sees your choice, "
                "then buys the one medium that is best for itself. It is not out to hurt you; it "
                "only counts its own customers.",
                "Which medium do you buy, to keep the most customers?",
                media,
                commit,
            ),
            LessonStep(
                "Toss a coin",
                "You may also commit to odds, and let a coin choose between u1 and u2. The "
                "follower learns the odds, but has to act before the coin lands. This is a mixed "
                "strategy.",
                f"Set the probability of u1 so that you keep more than {say(best_pure)}.",
                [say(weight) for weight in weights],
                mix,
                slider=True,
            ),
            LessonStep(
                "In the follower's seat",
                "Change sides. The leader tosses a fair coin between u1 and u2. For each medium, "
                "add up the customers that you would steal and those that you would win fresh.",
                "Which medium is your best response?",
                media,
                respond,
            ),
        ],
    )
