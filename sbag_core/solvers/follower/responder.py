"""The follower facing one strategy: one interface for floats and for fractions.

`rational.responders.responder_to` picks the arithmetic. Numbers here count customers.
"""

from abc import ABC, abstractmethod
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from sbag_core.model.constraint import MediaSet
from sbag_core.model.solution import Firmness, Solution
from sbag_core.solvers.follower.response import Reply
from sbag_core.solvers.follower.ties import TieRule


class RankedReply(NamedTuple):
    reply: Reply
    is_best: bool
    """Whether it is a best response, ties included."""


class Responder(ABC):
    exact: bool
    """Whether the numbers are Fractions."""
    notes: list[str]
    """What the user should know about the answers so far."""
    in_doubt: bool = False
    """Whether a tolerance had to decide a reply that matters to the leader."""

    @abstractmethod
    def respond(self, ties: TieRule = "optimistic") -> Reply:
        """The best response."""

    @abstractmethod
    def leading(self, count: int, also: MediaSet) -> list[RankedReply]:
        """At least the `count` replies that pay the follower most, and `also`, by size."""

    @abstractmethod
    def firmness(self, slack: Fraction) -> Firmness:
        """How much the leader's value leans on the follower's getting it exactly right."""

    @abstractmethod
    def outcome(self, reply: MediaSet) -> Solution:
        """What comes of `reply`, whether or not it is a best response."""

    def play(self, reply: MediaSet | None = None, slack: Fraction = Fraction(0)) -> Solution:
        """The whole result, against the best response or against a forced reply."""
        outcome = self.outcome(self.respond().media if reply is None else reply)
        firmness = self.firmness(slack)
        if firmness.worst_response == outcome.response:
            # The same number by two sums can differ in its last digit.
            firmness = firmness._replace(worst_value=outcome.leader_value)
        return replace(outcome, firmness=firmness, notes=tuple(dict.fromkeys(self.notes)))
