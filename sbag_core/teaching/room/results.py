"""What a finished round says, in words and tables."""

import math
from collections import Counter
from collections.abc import Iterable
from fractions import Fraction
from statistics import fmean, mean, median_low

from sbag_core.model.basics.numbers import Number, decimal
from sbag_core.model.basics.wording import counted
from sbag_core.teaching.room.game import ReplyValues
from sbag_core.teaching.room.rounds import AnyRound, Deal, Follow, Lead, Player, Vote
from sbag_core.views.documents.blocks import Table

BEST_FEW = 5


def _mean(numbers: Iterable[Number]) -> str:
    return decimal(fmean(numbers), 3)


def summary(finished: AnyRound) -> str:
    """Return how the class did."""
    if not finished.answers:
        return "Nobody answered."
    if isinstance(finished, Lead):
        return _lead_summary(finished)
    if isinstance(finished, Follow):
        return _follow_summary(finished)
    return f"{counted(len(finished.answers), 'vote')}."


def _lead_summary(lead: Lead) -> str:
    values = [committed.leader_value for committed in lead.answers.values()]
    words = f"{counted(len(values), 'leader')} earned {_mean(values)} on average"
    if lead.earlier:
        before = _mean(committed.leader_value for committed in lead.earlier.answers.values())
        words += f", after {before} last time (the faint dots)"
    top, say = lead.game.marks[-1], lead.game.say
    return f"{words}. The best earned {say(max(values))}, and the {top.label} is {say(top.value)}."


def _played(follow: Follow) -> list[tuple[Deal, ReplyValues]]:
    return [(follow.deals[player], reply) for player, reply in follow.answers.items()]


def _follow_summary(follow: Follow) -> str:
    played = _played(follow)
    right = sum(not reply.behind for _, reply in played)
    words = (
        f"{right} of {counted(len(played), 'follower')} best-responded. The leaders earned "
        f"{_mean(reply.leader for _, reply in played)} on average, where the theory says "
        f"{_mean(deal.best.leader for deal, _ in played)}."
    )
    tied = [(deal, reply) for deal, reply in played if deal.margin == 0]
    if not tied:
        return f"{words} Nobody faced a tie that mattered to the leader."
    kind = sum(not reply.behind and reply.leader >= deal.best.leader for deal, reply in tied)
    missed = sum(reply.behind > 0 for _, reply in tied)
    words += (
        f" Of {len(tied)} who faced a tie, {kind} broke it for the leader and "
        f"{len(tied) - kind - missed} against"
    )
    return f"{words}; {missed} chose a worse reply." if missed else f"{words}."


def by_margin(follow: Follow) -> Table:
    """Return how followers and leaders did at ties, and below and above the middle margin."""
    played = _played(follow)
    middle = median_low([d.margin for d, _ in played if d.margin and d.margin < math.inf] or [0])
    edge = follow.game.say(middle)
    titles = ["0, a tie", f"up to {edge}", f"over {edge}", "no reply hurts", "not known"]
    groups: list[list[tuple[Deal, ReplyValues]]] = [[] for _ in titles]
    tied, narrow, wide, harmless, unknown = groups
    for deal, reply in played:
        if deal.margin is None:
            group = unknown
        elif deal.margin == math.inf:
            group = harmless
        elif deal.margin > middle:
            group = wide
        elif deal.margin > 0:
            group = narrow
        else:
            group = tied
        group.append((deal, reply))
    rows = [
        [
            title,
            f"{sum(not reply.behind for _, reply in group)} of {len(group)}",
            _mean(deal.best.leader for deal, _ in group),
            _mean(reply.leader for _, reply in group),
        ]
        for title, group in zip(titles, groups, strict=True)
        if group
    ]
    header = ["Margin: the cost of hurting the leader", "Best replies"]
    return Table([*header, "Leader, in theory", "Leader, really"], rows)


def tally(vote: Vote) -> list[int]:
    counts = Counter(vote.answers.values())
    return [counts[place] for place in range(len(vote.choices))]


def earnings(finished: Lead | Follow) -> dict[Player, Fraction]:
    """Return what each leader earned: in theory after Lead, and from classmates after Follow."""
    if isinstance(finished, Lead):
        return {player: committed.leader_value for player, committed in finished.answers.items()}
    return {
        leader: mean(reply.leader for _, reply in met)
        for leader, met in finished.replies_to.items()
    }


def verdict(finished: AnyRound, player: Player) -> str:
    """Return how one player did."""
    if player not in finished.answers:
        words = "You gave no answer in this round."
    elif isinstance(finished, Lead):
        words = f"Your commitment earns {finished.game.say(finished.answers[player].leader_value)}."
    elif isinstance(finished, Follow):
        words = _reply_verdict(finished, player)
    else:
        words = f"You chose: {finished.choices[finished.answers[player]]}"
    if isinstance(finished, Follow) and (met := finished.replies_to.get(player)):
        earned = finished.game.say(mean(reply.leader for _, reply in met))
        theory = finished.game.say(mean(deal.best.leader for deal, _ in met))
        words += f" Your own commitment earned {earned}, where the theory says {theory}."
    return words


def _reply_verdict(follow: Follow, player: Player) -> str:
    deal, reply, say = follow.deals[player], follow.answers[player], follow.game.say
    own, best = (follow.game.reply_name(deal.kind, r.place) for r in (reply, deal.best))
    words = f"You earn {say(reply.follower)} with {own}."
    if not reply.behind:
        return f"{words} No reply earns more."
    return f"{words} With {best}, you would earn {say(deal.best.follower)}."
