"""Lesson 1: reach and recapture, on Example 4.1."""

import numpy as np

from sbag_core.analysis.simulation import running_means
from sbag_core.explain.sums import Sums
from sbag_core.figures.lines import line_chart
from sbag_core.figures.theme import Chart
from sbag_core.formats.samples import sample
from sbag_core.lessons.step import Lesson, Stage
from sbag_core.model.numbers import decimal
from sbag_core.model.strategy import read_strategy

_CAMPAIGNS = 10_000
# Places in the market's lists, from 0.
_V2, _U1_AND_U2, _U3 = 1, (0, 1), (2,)


def build(fractions: bool) -> Lesson:
    stage = Stage(sample("example-4.1"), fractions)
    market, say, edge = stage.market, stage.say, stage.market.edges[0]
    alone, contested = stage.play("u1+u2", ()), stage.play("u1+u2", "u3")
    sums, v2 = Sums(market, read_strategy(market, "u1+u2"), stage.style), contested.customers[_V2]
    contest = sums.contest(_V2, _U3)
    kept, won = running_means(market, _U1_AND_U2, _U3, _CAMPAIGNS, np.random.default_rng(0))

    def simulation() -> Chart:
        counts = np.unique(np.geomspace(1, _CAMPAIGNS, 120).round().astype(int))
        series: dict[str, list[float]] = {}
        for player, means, value in (
            ("leader", kept, contested.leader_value),
            ("follower", won, contested.follower_value),
        ):
            series[f"{player}'s average"] = means[counts - 1].tolist()
            series[f"{player}'s formula"] = [float(value)] * len(counts)
        return line_chart("campaigns played", counts.tolist(), series, 400, log=True)

    steps = [
        stage.guess(
            "Two chances at one customer",
            "An advertiser, whom we call the leader, buys media: the squares. A line joins a "
            "medium to a customer who sees it. The first number on the line is the chance that "
            "the advert works. Each advert works or fails on its own.",
            "The leader buys u1 and u2. How likely is it to reach v2, who sees both?",
            v2.reached,
            [edge.p, edge.p**2, 2 * edge.p],
            [
                "v2 is missed only if both adverts fail, so multiply the failures and take that "
                "from 1.",
                *sums.reach(_V2),
                "The second advert adds much less than the first.",
            ],
            lambda: stage.graph(alone),
        ),
        stage.guess(
            "A rival arrives",
            "Now a rival, the follower, buys u3. A customer whom the leader missed is open to it "
            f"as usual, with chance {say(edge.p)}. One whom the leader reached has to be stolen, "
            f"and that works with the second number on the line, {say(edge.p_recapture)}.",
            f"The leader reaches v2 with probability {say(v2.reached)}. How likely is v2 to end "
            "up with the follower?",
            v2.recaptured + v2.fresh,
            [v2.recaptured, edge.p_recapture, edge.p],
            [
                "There are two ways, so add them: reached and then stolen, or missed and then "
                "won fresh.",
                contest.follower_gets,
                contest.leader_keeps,
            ],
            lambda: stage.graph(contested),
        ),
        stage.guess(
            "Many campaigns",
            "One campaign ends with a whole number of customers for each side. A player's value "
            "is the average over many. Let us roll the dice for every advert, again and again, "
            "with the leader on u1 and u2 and the follower on u3.",
            "Where will the leader's average number of customers settle?",
            contested.leader_value,
            [alone.leader_value, contested.follower_value, len(market.customers)],
            [
                "Add up each customer's chance of staying with the leader.",
                sums.values(_U3).leader,
                f"After {_CAMPAIGNS:,} simulated campaigns the averages are "
                f"{decimal(kept[-1], 4)} for the leader and {decimal(won[-1], 4)} for the "
                f"follower, whose formula gives {say(contested.follower_value)}.",
            ],
            simulation,
        ),
    ]
    return Lesson(market, steps)
