"""The words that lessons must define before they use them. A step lists those that it uses."""

import re
from typing import NamedTuple


class Term(NamedTuple):
    pattern: str
    """Finds the term in a text, in any of its forms."""
    meaning: str

    def is_in(self, text: str) -> bool:
        return bool(re.search(rf"(?<!\w)(?:{self.pattern})(?!\w)", text, re.IGNORECASE))


TERMS = {
    "Leader": Term("leader", "The player who commits first."),
    "Follower": Term("follower", "The rival, who sees what the leader committed to and answers."),
    "Value": Term("values?", "What a player ends with, on average. In a market it is customers."),
    "Nash equilibrium": Term(
        "Nash equilibrium", "A choice for each player, such that neither gains by changing alone."
    ),
    "Reply": Term("reply|replies", "One of the follower's possible choices."),
    "Best response": Term("best response", "A reply that earns the follower as much as any."),
    "Strategy": Term("strategy", "What the leader commits to: a weight for each of its choices."),
    "Pure": Term("pure", "A pure strategy always makes the same choice."),
    "Mix": Term("mix|mixes|mixing", "A strategy that leaves the choice to a coin."),
    "Weight": Term("weights?", "The probability with which the leader makes a choice."),
    "Tie": Term("ties?", "Two replies that earn the follower the same."),
    "Strong Stackelberg equilibrium": Term(
        "(?:strong )?Stackelberg equilibrium",
        "The leader's best strategy, when the follower plays a best response and ties go to the "
        "leader.",
    ),
    "Optimum": Term("optimum", "The leader's value in that equilibrium: the most that it can get."),
    "Market": Term("market", "Media, customers, the lines between them, and two budgets."),
    "Medium": Term("medium|media", "A place to advertise, drawn as a square."),
    "Customer": Term("customers?", "Someone to be won, drawn as a bar. It may stand for a group."),
    "Edge": Term("edges?", "A line from a medium to a customer who sees it."),
    "Budget": Term("budgets?", "The most media that a player may buy."),
    "Set": Term("sets?", "The media that a player buys together, written in braces."),
    "Reach": Term("reach|reaches|reached", "To win a customer before the follower moves."),
    "Margin": Term("margin", "How far the follower's best response is ahead of a harmful reply."),
    "Slack": Term("slack", "A follower with a slack may play any reply that is less far behind."),
    "Worst value": Term("worst value", "The least that such a follower may leave the leader."),
    "Robust value": Term("robust value", "The most that the worst value can be."),
    "Weak value": Term("weak value", "What the leader can come close to if ties go against it."),
    "Temperature": Term(
        "temperature", "How noisy a follower is. A reply this much worse is a third as likely."
    ),
    "Noisy value": Term("noisy value", "What the leader gets on average against such a follower."),
}
OF_MARKETS = ("Market", "Medium", "Customer", "Edge", "Budget", "Set", "Reach")
"""In a lesson on another kind of game, these are everyday words."""
