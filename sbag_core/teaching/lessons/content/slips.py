"""When the follower slips: ties, strong against weak, and paying a little for a margin."""

from fractions import Fraction

from sbag_core.files.samples import sample
from sbag_core.model.strategy import Names, label
from sbag_core.solvers.runner import evaluate, solve
from sbag_core.teaching.lessons.content.no_pure import GYM_SETS
from sbag_core.teaching.lessons.lesson_market import LessonMarket
from sbag_core.teaching.lessons.step import Goal, LessonStep

_SLACK = Fraction(5)
_STEP_BACK = Fraction(4, 100)
_TINY_SLACK = Fraction(1, 100)


def build(fractions: bool) -> list[LessonStep]:
    example = LessonMarket(sample("gym-bait"), fractions)
    market, say, optimum = example.market, example.say, example.optimum
    on_tie, harsh = optimum.strategy, example.play(optimum.strategy, "TV")
    safer = optimum.strategy[("TV", "Flyers")] - _STEP_BACK
    stepped_back = {("TV", "Flyers"): safer, ("TV",): 1 - safer}
    robust = solve(market, "robust", slack=_SLACK, fractions=True)
    safe_value, marks = Fraction(robust.worst_value or 0), example.marks

    @example.by_names
    def hint(reply: Names) -> str:
        if "TV" in reply:
            return "The attack on TV is still possible. Use Flyers less often."
        return "That is safe, but you can go nearer the drop."

    return [
        LessonStep(
            "On the brink",
            "Here is your gym again, at its optimum. The follower's replies {Flyers} and {TV} tie, "
            f"and so far we let it pick the one that leaves you {say(optimum.leader_value)}. But "
            "why should it care?",
            "What do you keep if it picks {TV}? The curve shows it, just right of the tie.",
            example.scene(on_tie, GYM_SETS),
            example.guesses(
                harsh.leader_value,
                dict.fromkeys(
                    (optimum.leader_value, example.best_pure.leader_value, 0),
                    "Follow the dotted line down from the handle, to where the curve goes on.",
                ),
            ),
            [
                *example.sums(on_tie).totals(example.reply("TV"))[-4:],
                "That is less than the best pure strategy's "
                f"{say(example.best_pure.leader_value)}. A mixed optimum nearly always stands on "
                "such a brink.",
            ],
            example.scene(on_tie, GYM_SETS, reply="TV"),
            market=market,
        ),
        LessonStep(
            "Step back from the tie",
            "From now on, ties go against you.",
            f"Keep more than {say(optimum.leader_value - _SLACK)} all the same.",
            example.scene(on_tie, GYM_SETS, slack=Fraction(0), marks=marks),
            Goal(
                optimum.leader_value - _SLACK,
                example.scene(stepped_back, GYM_SETS, slack=Fraction(0), marks=marks),
                hint,
                must_beat=True,
            ),
            [
                "A small step back breaks the tie, and costs very little. You can come as close to "
                f"{say(optimum.leader_value)} as you like, but never get it. That limit is the "
                "*weak value*. Here it equals the optimum, which is why it is fair to let "
                "ties go to the leader.",
                "How far the best response is now ahead of the reply that would hurt you is your "
                "*margin*.",
            ],
            market=market,
        ),
        LessonStep(
            "Pay for a margin",
            "A real rival makes mistakes. This one may play any reply that is less than "
            f"{say(_SLACK)} customers behind its best; that is its *slack*. The board shows the "
            "least that it may leave you, your *worst value*.",
            f"Make your worst value {say(safe_value)}.",
            example.scene(stepped_back, GYM_SETS, slack=_SLACK, marks=marks),
            Goal(
                safe_value,
                example.scene(robust.strategy, GYM_SETS, slack=_SLACK, marks=marks),
                hint,
            ),
            [
                example.style.sum(
                    f"The price of a margin of {say(_SLACK)}",
                    "{} - {}",
                    (Fraction(optimum.leader_value), safe_value),
                    Fraction(optimum.leader_value) - safe_value,
                    "optimum - worst",
                ),
                f"For that you are safe from a fall to {say(harsh.leader_value)}. The best worst "
                "value is called the *robust value*.",
            ],
            market=market,
        ),
        _from_the_paper(LessonMarket(sample("example-4.2"), fractions)),
    ]


def _from_the_paper(example: LessonMarket) -> LessonStep:
    even = example.market.published_strategy
    outcome = evaluate(example.market, even, fractions=True, slack=_TINY_SLACK)
    worst = Fraction(outcome.worst_value or 0)
    return LessonStep(
        "The paper's Example 4.2 again",
        "With a fair coin there is no tie here, so the optimum looks safe. But look how close the "
        "replies are.",
        f"What is your worst value if the follower's slack is only {example.say(_TINY_SLACK)}?",
        example.scene(even),
        example.guesses(
            worst,
            dict.fromkeys(
                (outcome.leader_value, outcome.leader_value - _TINY_SLACK),
                "Is another reply less than the slack behind? Then it may be played, and would "
                "steal v2 half the time.",
            ),
        ),
        [
            example.sums(even).values(example.reply(outcome.worst_response or ())).leader,
            f"The margin is only {example.say(outcome.margin or 0)}, so the follower may slip to "
            f"{label(outcome.worst_response or ())}, and all that mixing gained is gone. Always "
            "ask how firm an optimum is.",
        ],
        example.scene(even, slack=_TINY_SLACK),
        market=example.market,
    )
