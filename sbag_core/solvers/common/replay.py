"""The words of a solver's replay: its method in a few lines, and a sentence for each step.

A solver hands over the numbers, and nothing here affects a result. A step names its line.

The last line is always the one that returns. A line that starts with spaces is inside a loop.
"""

from collections.abc import Callable, Sequence
from typing import Concatenate, ParamSpec, TypeVar

import numpy as np

from sbag_core.model.basics.numbers import Floats, Ints, Number, decimal
from sbag_core.model.basics.tolerances import AGREEMENT, GAP
from sbag_core.model.basics.wording import counted
from sbag_core.model.market.arrays import Mix, first_best
from sbag_core.model.market.constraint import MediaSet
from sbag_core.model.market.linear import LinearPayoffs
from sbag_core.model.notation import write_weight
from sbag_core.model.solution import Solution
from sbag_core.model.strategy import Choice
from sbag_core.solvers.common.run import MOST_BARS, AnyMix, Bars, MarketRun, Run
from sbag_core.solvers.follower.best_response import leader_values

EXACT = (
    "Start from Greedy's set, and bound what each reply could leave the leader.",
    "While some reply y has a bound above the best value so far:",
    "  maximise f(x, y) over mixes x, such that g(x, y) ≥ g(x, y′) for every reply y′,",
    "  and let that LP's multipliers lower the other replies' bounds.",
    "Of the best mixes, take the one that keeps the follower farthest from switching.",
    "Return it.",
)
MULTIPLE_LP = (
    "For each reply y:",
    "  maximise f(x, y) over mixes x, such that g(x, y) ≥ g(x, y′) for every reply y′.",
    "Take the LP with the best value, and its steadiest mix.",
    "Return it.",
)
DISJOINT_LP = (
    "For each reply y:",
    "  maximise f over the media's probabilities r, within the budget, such that no swap of one "
    "medium in y earns the follower more.",
    "Take the r of the LP with the best value.",
    "Split r into sets, each with a weight.",
    "Return that mix.",
)
EXACT_DISJOINT = (
    "No customer sees two media. For each reply y whose bound is above the best value so far:",
    *DISJOINT_LP[1:],
)
BEST_PURE = (
    "For each pure strategy S that could be best:",
    "  find the follower's best response to S, and keep S if it leaves the leader most so far.",
    "Return the one that was kept.",
)
GREEDY = (
    "Start with no media. While the budget allows:",
    "  add the medium that raises the leader's reach most.",
    "Return that set.",
)
APPROX = (
    "Give every reply the same weight. In each round:",
    "  build a set greedily against the replies' weights, then shift weight to the replies that "
    "do well against that set.",
    "Return the even mix of the rounds' sets.",
)
HEURISTIC = (
    "In round i, start an empty set S, which will get 1/i of the weight. While the budget allows:",
    "  find the medium for S that makes the mix worth most, after the follower's best response;",
    "  add it if that is no worse,",
    "  and otherwise end the round.",
    "Go back to the best mix that any round ended with.",
    "Return it.",
)
ROBUST = (
    "Start from Greedy's set, and bound what each reply could leave the leader.",
    "While some case has a bound above the best worst value so far:",
    "  maximise t over mixes x, where its reply y is best and f(x, y) ≥ t;",
    "  if a reply within the slack leaves less than t, split the case: deter that reply, or make "
    "it leave t too.",
    "Return the mix with the best worst value.",
)


_MOST_LISTED = 100
Facts = ParamSpec("Facts")
AnyRun = TypeVar("AnyRun", bound=Run)


def if_recording(
    step: Callable[Concatenate[AnyRun, Facts], None],
) -> Callable[Concatenate[AnyRun, Facts], None]:
    """Skip the words unless the run is being recorded."""

    def guarded(run: AnyRun, /, *facts: Facts.args, **named: Facts.kwargs) -> None:
        if run.recording:
            step(run, *facts, **named)

    return guarded


def _each_medium(title: str, values: Floats, are_chances: bool = False) -> Bars:
    return Bars(title, [(medium,) for medium in range(len(values))], values, are_chances)


def _open_replies(replies: Ints, bounds: Floats) -> Bars:
    return Bars("Upper bound of each open reply", [tuple(row) for row in replies.tolist()], bounds)


def _value_and_bound(run: Run) -> dict[str, Number]:
    return {"best so far": run.value, "upper bound": run.bound}


@if_recording
def greedy_pick(run: MarketRun, chosen: list[int], gains: Floats) -> None:
    run.record(
        f"Add {run.label(chosen[-1:])}: it raises the reach most, "
        f"by {run.amount(gains[chosen[-1]])}.",
        bars=_each_medium("Reach that each medium would add", gains),
        picked=(chosen[-1],),
        track={"reach": float(run.arrays.share @ run.arrays.reach(run.mix))},
    )


@if_recording
def approx_round(
    run: MarketRun,
    number: int,
    chosen: MediaSet,
    sets: Ints,
    weights: Floats,
    replies: LinearPayoffs,
) -> None:
    labels = [run.arrays.follower.unpad(row) for row in sets]
    run.record(
        f"Round {number}: against these weights the greedy set is {run.label(chosen)}. "
        "Replies that do well against it gain weight.",
        bars=Bars("Weight of each reply", labels, weights, are_chances=True),
        track={"leader's value": leader_values(replies, run.arrays.reach(run.mix)[None])[0]},
    )


@if_recording
def heuristic_trial(
    run: MarketRun,
    number: int,
    values: Floats,
    to_match: float,
    is_added: bool,
    mix: Mix,
    value: float,
) -> None:
    best = first_best(values)
    run.record(
        f"Round {number}: {run.label([best])} would make the mix worth "
        f"{run.amount(values[best])}, against {run.amount(to_match)} to match. "
        f"{'It is added' if is_added else 'It is not added, and the round ends'}.",
        mix,
        _each_medium("Value of the mix with each medium", values),
        (best,),
        {"this mix": value, "best finished round": max(run.value, 0)},
        line=2 if is_added else 3,
    )


@if_recording
def heuristic_best(run: MarketRun) -> None:
    run.record(
        f"Go back to the best mix that any round ended with, worth {run.amount(run.value)}.",
        track={"best finished round": run.value},
        line=4,
    )


@if_recording
def reply_program(
    run: Run, replies: Sequence[Choice], values: Floats, place: int, mix: AnyMix | None
) -> None:
    verdict = "no strategy makes it a best response"
    if mix:
        verdict = f"the leader can get {run.amount(values[place])} while it is a best response"
    best = np.argsort(-values, kind="stable")[:MOST_BARS]
    names, name = [run.reply_label(replies[own]) for own in best], run.reply_label(replies[place])
    run.record(
        f"LP for the reply {name}: {verdict}.",
        mix,
        Bars("Most the leader gets from each reply", names, values[best]),
        name,
        _value_and_bound(run),
    )


@if_recording
def skipped(run: Run, reply: Choice, bound: Number, count: int) -> None:
    run.record(
        f"No LP is needed for the last {counted(count, 'reply', 'replies')}. The most promising, "
        f"{run.reply_label(reply)}, can leave the leader {run.amount(bound)} at most.",
        track=_value_and_bound(run),
        line=0,
    )


@if_recording
def best_program(run: Run) -> None:
    run.record(
        f"The best LP is worth {run.amount(run.value)}. Of its optima, take the one that keeps "
        "the follower farthest from switching to another reply.",
        track=_value_and_bound(run),
        line=2,
    )


@if_recording
def recovery(run: MarketRun) -> None:
    title, left = "Probability still to be placed", np.zeros(len(run.arrays.p))
    for chosen, weight in run.mix.items():
        left[list(chosen)] += weight
    run.record(
        "The best LP gives each medium a probability. Recovery turns them into a mix of sets.",
        {},
        _each_medium(title, left, are_chances=True),
        line=2,
    )
    placed = {}
    for chosen, weight in run.mix.items():
        placed[chosen] = weight
        left[list(chosen)] -= weight
        run.record(
            f"Recovery: give {run.label(chosen)} the weight "
            f"{write_weight(weight, 'decimal', short=True)}.",
            placed,
            _each_medium(title, left.round(12), are_chances=True),
            line=3,
        )


@if_recording
def exact_start(run: MarketRun, replies: Ints) -> None:
    listed = replies[:_MOST_LISTED]
    run.record(
        f"Start from the greedy set. {counted(len(replies), 'reply', 'replies')} could be "
        f"best, and none leaves the leader more than it can reach: at most "
        f"{run.amount(run.bound)}.",
        bars=_open_replies(listed, np.full(len(listed), run.bound)),
        track=_value_and_bound(run),
        line=0,
    )


@if_recording
def exact_reply(
    run: MarketRun, reply: MediaSet, before: float, others: int, replies: Ints, bounds: Floats
) -> None:
    """Record one reply's LP, whose multipliers closed `others`. The best value was `before`."""
    verdict = "cannot beat the best so far"
    if run.value > before:
        verdict = f"raises the value to {run.amount(run.value)}"
    run.record(
        f"Inducing {run.label(reply)} {verdict}. Its LP's multipliers close {others:,} more.",
        bars=_open_replies(replies, np.where(bounds > run.value + GAP, bounds, -np.inf)),
        track=_value_and_bound(run),
        line=3 if others else 2,
    )


@if_recording
def exact_end(run: MarketRun) -> None:
    run.record(
        "Every reply has been bounded. Of the optima met, take the steadiest.",
        track=_value_and_bound(run),
        line=4,
    )


def robust_start(run: MarketRun, replies: Ints, bounds: Floats) -> None:
    text = f"Start from the greedy set. Its worst value is {run.amount(run.value)}."
    _robust_step(run, text, replies, bounds, line=0)


def robust_case(
    run: MarketRun,
    case: tuple[MediaSet, Sequence[MediaSet], Sequence[MediaSet]],
    bound: float,
    before: float,
    threat: MediaSet | None,
    replies: Ints,
    bounds: Floats,
) -> None:
    """Record one case: its best response, its deterred replies and its harmless ones."""
    best, deterred, harmless = case
    terms = [f"{run.label(best)} as the best response"]
    terms += [f"{run.label(reply)} deterred" for reply in deterred]
    terms += [f"{run.label(reply)} harmless" for reply in harmless]
    text = f"With {', '.join(terms)}, "
    if threat is not None:
        text += (
            f"the leader can hope for {run.amount(bound)}. But {run.label(threat)} is within "
            "the slack and leaves less, so it must be deterred or made harmless."
        )
        if run.value > before:
            text += f" Even so, the best worst value rises to {run.amount(run.value)}."
    elif run.value > before:
        text += f"the best worst value rises to {run.amount(run.value)}."
    else:
        text += f"nothing beats the best worst value so far, {run.amount(run.value)}."
    _robust_step(run, text, replies, bounds, line=2 if threat is None else 3)


def _robust_step(run: MarketRun, text: str, replies: Ints, bounds: Floats, line: int) -> None:
    track = {"best worst value": run.value, "upper bound": max(bounds.max(), run.value)}
    run.record(text, bars=_open_replies(replies, bounds), track=track, line=line)


@if_recording
def ending(run: Run, solution: Solution) -> None:
    """Record the last step, and before it the reason if the result is not the strategy in hand."""
    mix = {choice: float(weight) for choice, weight in solution.mix.items()}
    last, tree = len(run.method) - 1, run.steps[-1].tree if run.steps else ()
    if any(abs(mix.get(s, 0) - run.mix.get(s, 0)) >= AGREEMENT for s in {*mix, *run.mix}):
        run.record("The same search in exact fractions ends on this strategy.", mix, line=last)
    elif run.was_stopped:
        run.record("Time is up. Take the best strategy so far.", mix, line=last, tree=tree)
    if not run.was_stopped:
        # What is still open has a bound that the best so far meets.
        tree = tuple(b._replace(state="closed") if b.state == "open" else b for b in tree)
    words = (
        f"{'Stopped' if run.was_stopped else 'Done'}. The follower answers this strategy with "
        f"{solution.reply_words()}, which leaves the leader {decimal(solution.leader_value)}."
    )
    if solution.noisy_value is not None:
        words += f" A noisy follower leaves it {decimal(solution.noisy_value)} on average."
    run.record(words, mix, line=last, tree=tree)
