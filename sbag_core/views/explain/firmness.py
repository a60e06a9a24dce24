"""How firm a result is, and whether it is the only optimum, in words."""

from collections.abc import Callable, Sequence

from sbag_core.analysis.commitment import Benchmark, KnownType
from sbag_core.analysis.fragility import after_a_slip
from sbag_core.analysis.uniqueness import OtherOptima
from sbag_core.model.basics.numbers import Number, decimal, show
from sbag_core.model.basics.wording import counted
from sbag_core.model.solution import Firmness, Solution
from sbag_core.views.documents.blocks import Block, Table
from sbag_core.views.explain.sentences import listing

_DIGITS = 4
_MOST_RANGES = 4


def how_firm(solution: Solution) -> str:
    """Return one sentence, or nothing if no figure is known."""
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


def _at_a_slack(solution: Solution, firmness: Firmness, worst: Number) -> str:
    who = f"A follower who errs by less than {show(firmness.slack, _DIGITS)}"
    if firmness.worst_response == solution.played or firmness.worst_response is None:
        return f"{who} still leaves the leader {show(worst)}."
    left = _apart(worst, solution.leader_value)
    reply = solution.reply_words(firmness.worst_response)
    return f"{who} leaves the leader at least {left}, with {reply}."


def _apart(number: Number, other: Number) -> str:
    """Return `number`, with enough digits that it does not look like `other`."""
    enough = (d for d in range(_DIGITS, 13) if decimal(number, d) != decimal(other, d))
    return show(number, next(enough, _DIGITS))


def all_on_firmness(solution: Solution) -> str:
    """Return `how_firm`, and what the usual slack costs if that is more."""
    erring = after_a_slip(solution)
    return " ".join(how_firm(own) for own in (solution, erring) if own).strip()


def not_unique(others: OtherOptima | None) -> str:
    """Return the other optima in words: nothing if there are none, or if that is not known."""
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


def knowing_table(rows: Sequence[KnownType], write: Callable[[Number], str]) -> list[Block]:
    """Return what it costs the leader not to know the follower's type."""
    now = sum(row.prior * row.now for row in rows)
    known = sum(row.prior * row.if_known for row in rows)
    cells = [[row.name, write(row.prior), write(row.now), write(row.if_known)] for row in rows]
    cells.append(["On average", "", write(now), write(known)])
    return [
        Table(["Type", "Prior", "The leader gets now", "If it knew the type"], cells),
        f"Not knowing costs the leader {write(known - now)} on average.",
    ]


def worth_table(rows: Sequence[Benchmark], write: Callable[[Number], str]) -> Table:
    cells = [[row.name, "" if row.value is None else write(row.value), row.how] for row in rows]
    return Table(["If the leader has", "Value", "How"], cells)
