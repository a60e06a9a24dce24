"""How firm a result is, and whether it is the only optimum, in words."""

from sbag_core.analysis.uniqueness import OtherOptima
from sbag_core.model.basics.numbers import Number, decimal, show
from sbag_core.model.basics.tolerances import AGREEMENT
from sbag_core.model.basics.wording import counted
from sbag_core.model.market.instance import USUAL_SLACK, Instance, read_slack
from sbag_core.model.solution import Firmness, Result, Solution
from sbag_core.views.explain.sentences import listing

_DIGITS = 4
_MOST_RANGES = 4


def how_firm(solution: Result) -> str:
    """One sentence, or nothing if no figure is known."""
    firmness = solution.firmness
    if firmness is None:
        return ""
    if firmness.slack and firmness.worst_value is not None:
        return _at_a_slack(solution, firmness, firmness.worst_value)
    margin = firmness.margin
    if margin is None:
        return "No other reply would leave the leader less." if firmness.margin_is_known else ""
    if margin.response is None or margin.value is None:
        return (
            f"The follower would have to give up {show(margin.size, 3)} to leave the leader less."
        )
    reply, left = solution.reply_words(margin.response), _apart(margin.value, solution.leader_value)
    if margin.size == 0:
        return (
            f"The follower is indifferent here; another of its best replies, {reply}, would "
            f"leave the leader {left}."
        )
    return (
        f"The follower would have to give up {show(margin.size, 3)} to hurt the leader: "
        f"{reply} would leave {left}."
    )


def _at_a_slack(solution: Result, firmness: Firmness, worst: Number) -> str:
    who = f"A follower who errs by less than {show(firmness.slack, _DIGITS)}"
    if firmness.worst_response == solution.played or firmness.worst_response is None:
        return f"{who} still leaves the leader {show(worst)}."
    left = _apart(worst, solution.leader_value)
    reply = solution.reply_words(firmness.worst_response)
    return f"{who} leaves the leader at least {left}, with {reply}."


def _apart(number: Number, other: Number) -> str:
    """`number`, with enough digits that it does not look like `other`."""
    enough = (d for d in range(_DIGITS, 13) if decimal(number, d) != decimal(other, d))
    return show(number, next(enough, _DIGITS))


def is_fragile(instance: Instance, solution: Solution) -> bool:
    """Whether a slip smaller than the usual slack can cost the leader something."""
    usual = float(read_slack(instance, USUAL_SLACK))
    return solution.margin is not None and solution.margin < usual * (1 - AGREEMENT)


def not_unique(others: OtherOptima | None) -> str:
    """Nothing if the optimum is the only one, or if that is not known."""
    if others is None or not (others.ranges or others.replies):
        return ""
    words = ["This optimum is not the only one."]
    if others.ranges:
        ranges = [
            f"{name} from {show(low)} to {show(high)}"
            for name, (low, high) in others.ranges.items()
        ]
        words.append(
            f"With the same reply, a probability can vary: {listing(ranges, _MOST_RANGES)}."
        )
    if others.replies:
        count = counted(len(others.replies), "other reply", "other replies")
        replies = listing(others.replies)
        words.append(f"The leader can get the same value with {count}: {replies}.")
    return " ".join(words)
