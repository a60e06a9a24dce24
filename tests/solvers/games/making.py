"""Seeded games full of ties, and their optimum by brute force."""

import itertools
import random
from dataclasses import replace
from fractions import Fraction

import sbag_core as sbag
from tests.reference import maximise


def with_priors(games, draw):
    shares = [draw.randint(1, 3) for _ in games]
    return sbag.with_types(
        {
            f"T{n}": (Fraction(s, sum(shares)), g)
            for n, (s, g) in enumerate(zip(shares, games, strict=True))
        }
    )


def table(seed, most_types=3):
    draw = random.Random(seed)
    rows, spread = draw.randint(1, 4), draw.choice([1, 2, 9])

    def one():
        columns = draw.randint(1, 4)
        return sbag.table_game(
            *(
                [[draw.randint(-spread, spread) for _ in range(columns)] for _ in range(rows)]
                for _ in "fg"
            )
        )

    return with_priors([one() for _ in range(draw.randint(1, most_types))], draw)


def security(seed, most_types=2):
    draw = random.Random(seed)
    targets, guards, deters = draw.randint(1, 4), draw.randint(0, 3), draw.random() < 0.6

    def one():
        payoffs = [[draw.randint(-3, 3) for _ in range(targets)] for _ in range(4)]
        if deters:
            payoffs[3] = [covered + draw.randint(1, 4) for covered in payoffs[2]]
        return sbag.security_game(*payoffs, guards=guards)

    return with_priors([one() for _ in range(draw.randint(1, most_types))], draw)


def listed(game):
    """For each type its prior, and f and g as lists of rows. Guards are listed set by set."""
    if isinstance(game, sbag.TableGame):
        return [(kind.prior, kind.leader, kind.follower) for kind in game.types]
    places = range(len(game.targets))
    sets = [s for size in range(game.guards + 1) for s in itertools.combinations(places, size)]

    def rows(covered, bare):
        return [[covered[t] if t in s else bare[t] for t in places] for s in sets]

    return [(kind.prior, rows(*kind[2:4]), rows(*kind[4:6])) for kind in game.types]


def brute_force(game):
    """One LP in fractions for each way in which the types can reply."""
    types, values = listed(game), []
    count = len(types[0][1])
    for replies in itertools.product(*(range(len(f[0])) for _, f, _ in types)):
        chosen = list(zip(types, replies, strict=True))
        gains = [sum(prior * f[i][j] for (prior, f, _), j in chosen) for i in range(count)]
        leads = [
            [row[j] - row[k] for row in g] for (_, _, g), j in chosen for k in range(len(g[0]))
        ]
        values.append(maximise(gains, leads))
    return max(value for value in values if value is not None)


def transformed(game, player, scale, shift):
    def moved(payoffs):
        return tuple(map(moved, payoffs)) if isinstance(payoffs, tuple) else scale * payoffs + shift

    kinds = [
        kind._replace(**{k: moved(v) for k, v in kind._asdict().items() if k.startswith(player)})
        for kind in game.types
    ]
    return replace(game, types=tuple(kinds))
