"""Seeded markets of a chosen shape."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from sbag_core.model.basics.errors import Refusal, SbagError
from sbag_core.model.basics.numbers import Column, Floats, Ints, decimal, parse_count, parse_number
from sbag_core.model.basics.wording import big, counted, quote, suggest
from sbag_core.model.market.instance import Customer, EdgeTable, Instance, Medium
from sbag_core.model.market.spread import Spread, draw_probabilities

MOST_EDGES = 2_000_000
MOST_MEDIA = 5_000


class Family(NamedTuple):
    exponent: float
    p: str
    p_recapture: str


FAMILIES = {
    "typical": Family(0.7, "0..0.2", "0.1..0.9"),
    "hard": Family(0.0, "0.2..0.9", "0.1..0.9"),
    "disjoint": Family(0.7, "0..0.2", "0.1..0.9"),
}


def _range(given: object) -> str:
    if isinstance(given, tuple | list) and len(given) == 2:
        return f"{given[0]}..{given[1]}"
    return str(given)


def generate(
    family: str,
    media: int,
    customers: int,
    edges: int | None = None,
    *,
    leader_budget: int = 1,
    follower_budget: int = 1,
    seed: int = 0,
    exponent: float | None = None,
    p: str | float | tuple[float, float] | None = None,
    p_recapture: str | float | tuple[float, float] | None = None,
) -> Instance:
    """A 'typical', 'hard' or 'disjoint' market, in which every customer has an edge.

    The media's degrees fall as rank ** -exponent. `edges` defaults to four a customer, and
    is always one a customer in a disjoint market. `p` and `p_recapture` replace the family's
    ranges: one value, "0..0.2" or (0, 0.2). They leave the edges as they are.

    >>> len(generate("typical", 5, 20, seed=1).edges)
    80
    """
    if family not in FAMILIES:
        raise SbagError(f"There is no family called {quote(family)}.{suggest(family, FAMILIES)}")
    kind = FAMILIES[family]
    p = kind.p if p is None else _range(p)
    p_recapture = kind.p_recapture if p_recapture is None else _range(p_recapture)
    media, customers = parse_count(media, "media"), parse_count(customers, "customers")
    slope = kind.exponent if exponent is None else parse_number(exponent, "exponent")
    if not 0 <= slope <= 5:
        raise SbagError(f"The exponent must be from 0 to 5, not {quote(exponent)}.")
    most = customers * min(media, 1 if family == "disjoint" else media)
    edges = min(4 * customers, most) if edges is None else parse_count(edges, "edges")
    if edges > MOST_EDGES or media > MOST_MEDIA:
        raise Refusal(f"The limits are {big(MOST_MEDIA)} media and {big(MOST_EDGES)} edges.")
    if not 0 < customers <= edges <= most:
        raise SbagError(
            f"A {family} market of {counted(media, 'medium', 'media')} and "
            f"{counted(customers, 'customer')} needs at least one of each, and from "
            f"{big(customers)} to {counted(most, 'edge')}, not {big(edges)}."
        )
    random = np.random.default_rng(parse_count(seed, "seed"))
    degrees = _degrees(np.arange(1.0, media + 1) ** -float(slope), edges, customers)
    table = EdgeTable(*_wire(degrees, customers, random), *[Column.unknown(edges)] * 2)
    spreads = Spread.parse(p, "p"), Spread.parse(p_recapture, "p_recapture")
    degrees_in_words = "all media with about as many edges"
    if slope:
        degrees_in_words = f"degrees falling as rank to the power -{decimal(slope)}"
    return Instance(
        tuple(Medium(f"m{number + 1}") for number in range(media)),
        tuple(Customer(f"c{number + 1}") for number in range(customers)),
        draw_probabilities(table, *spreads, random),
        leader_budget,
        follower_budget,
        name=f"Generated {family} market",
        description=(
            f"Generated, not real data: seed {seed}, {degrees_in_words}, p drawn from {p}, "
            f"p_recapture from {p_recapture}."
        ),
    )


STAND_INS = {
    "yahoo-shaped": ("Yahoo", (50, 447, 871), 0.3),
    "movielens-shaped": ("MovieLens", (20, 844, 3506), 0.7),
}


def stand_in(name: str, exponent: float | None = None) -> Instance:
    """A generated market with the counts of one of the paper's two data sets."""
    source, shape, usual = STAND_INS[name]
    exponent = usual if exponent is None else exponent
    market = generate("typical", *shape, exponent=exponent)
    return replace(market, name=f"Generated stand-in of {source}'s shape, exponent {exponent:g}")


def _degrees(weights: Floats, edges: int, most: int) -> Ints:
    """Whole numbers in proportion to `weights`, none above `most`, that sum to `edges`."""
    full = np.zeros(len(weights), dtype=bool)
    while True:
        wanted = np.full(len(weights), float(most))
        wanted[~full] = weights[~full] * (edges - most * full.sum()) / (weights[~full].sum() or 1)
        if not (wanted > most).any():
            break
        full |= wanted > most
    degrees: Ints = np.floor(wanted).astype(np.intp)
    degrees[np.argsort(degrees - wanted, kind="stable")[: edges - degrees.sum()]] += 1
    return degrees


def _wire(degrees: Ints, customers: int, random: np.random.Generator) -> tuple[Ints, Ints]:
    """Give each customer one medium, then fill each medium's degree at random."""
    medium = np.repeat(np.arange(len(degrees)), degrees)
    first = random.permutation(medium)[:customers]
    neighbours = []
    for index, degree in enumerate(degrees):
        own = first == index
        more = random.choice(np.flatnonzero(~own), degree - own.sum(), replace=False)
        neighbours.append(np.sort(np.append(np.flatnonzero(own), more)))
    return medium, np.concatenate(neighbours)
