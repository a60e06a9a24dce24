"""The game from its definition, in Fractions. It shares no code with sbag_core."""

import itertools
import math
from fractions import Fraction


class Reference:
    def __init__(self, document):
        self.document = document
        nodes = {
            side: [node if isinstance(node, dict) else {"name": node} for node in document[side]]
            for side in ("media", "customers")
        }
        self.category = {node["name"]: node.get("category") for node in nodes["media"]}
        self.size = {
            node["name"]: Fraction(str(node.get("size", 1))) for node in nodes["customers"]
        }
        self.total = sum(self.size.values())
        self.edges = {(edge["medium"], edge["customer"]): edge for edge in document["edges"]}
        self._chances = {}

    def choices(self, player):
        caps = self.document.get(f"{player}_caps", {})
        return [
            chosen
            for size in range(min(self.document[f"{player}_budget"], len(self.category)) + 1)
            for chosen in itertools.combinations(self.category, size)
            if all(
                sum(self.category[u] == name for u in chosen) <= cap for name, cap in caps.items()
            )
        ]

    def chance(self, chosen, customer, key):
        if (chosen, customer, key) not in self._chances:
            edges = [self.edges[u, customer] for u in chosen if (u, customer) in self.edges]
            missed = math.prod(1 - Fraction(str(edge[key])) for edge in edges)
            self._chances[chosen, customer, key] = 1 - missed
        return self._chances[chosen, customer, key]

    def payoffs(self, strategy, reply):
        """(f, g)"""
        f = g = Fraction(0)
        for customer, size in self.size.items():
            reached = sum(Fraction(w) * self.chance(s, customer, "p") for s, w in strategy.items())
            stolen = self.chance(reply, customer, "p_recapture")
            f += size * reached * (1 - stolen)
            g += size * (reached * stolen + (1 - reached) * self.chance(reply, customer, "p"))
        return f, g

    def respond(self, strategy, tie=Fraction(1, 10**9)):
        """(reply, f, g) under the contract's tie rule."""
        table = [(y, *self.payoffs(strategy, y)) for y in self.choices("follower")]
        for column in (2, 1):
            best = max(row[column] for row in table)
            table = [row for row in table if row[column] >= best - tie * self.total]
        return table[0]

    def firmness(self, strategy, slack=0):
        """(worst value, margin), with exact ties."""
        table = [self.payoffs(strategy, y) for y in self.choices("follower")]
        top = max(g for _, g in table)
        value = max(f for f, g in table if g == top)
        worst = min(f for f, g in table if g == top or g > top - slack)
        return worst, min((top - g for f, g in table if f < value), default=None)

    def optimum(self, sets=None):
        sets = self.choices("leader") if sets is None else sets
        table = [[self.payoffs({s: 1}, y) for s in sets] for y in self.choices("follower")]
        best = Fraction(-1)
        for row in table:
            if max(f for f, _ in row) > best:
                leads = [
                    [g - h for (_, g), (_, h) in zip(row, rival, strict=True)] for rival in table
                ]
                value = maximise([f for f, _ in row], leads)
                best = best if value is None else max(best, value)
        return best

    def best_pure(self):
        return max(self.respond({chosen: 1})[1] for chosen in self.choices("leader"))


def maximise(gains, leads):
    """max gains.x over distributions x with leads.x >= 0, or None. Dual simplex, Bland's rule."""
    count = len(gains)
    rows = [[Fraction(1)] * count + [0] * len(leads) + [1]]
    for number, lead in enumerate(leads):
        rows.append([-a for a in lead] + [int(number == k) for k in range(len(leads))] + [0])
    rows.append([-gain for gain in gains] + [0] * (len(leads) + 1))
    basis = [None, *range(count, count + len(leads))]
    row, column = 0, gains.index(max(gains))
    while True:
        pivot = [Fraction(a) / rows[row][column] for a in rows[row]]
        rows = [
            [a - other[column] * b if b else a for a, b in zip(other, pivot, strict=True)]
            if other[column]
            else other
            for other in rows
        ]
        rows[row], basis[row] = pivot, column
        broken = [k for k in range(len(basis)) if rows[k][-1] < 0]
        if not broken:
            return rows[-1][-1]
        row = min(broken, key=basis.__getitem__)
        entering = [j for j, a in enumerate(rows[row][:-1]) if a < 0]
        if not entering:
            return None
        column = min(entering, key=lambda j: rows[-1][j] / -rows[row][j])
