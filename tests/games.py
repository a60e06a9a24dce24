"""Seeded small games, made to be awkward."""

import os
import random
from fractions import Fraction

FULL = bool(os.environ.get("SBAG_FULL"))
"""Set by `make test-full`, which runs the seeded checks on many more games."""


def document(media, customers, edges, leader_budget=1, follower_budget=1, **more):
    keys = ("medium", "customer", "p", "p_recapture")
    return {
        "format": "sbag-instance",
        "version": 1,
        "leader_budget": leader_budget,
        "follower_budget": follower_budget,
        "media": list(media),
        "customers": list(customers),
        "edges": [dict(zip(keys, edge, strict=True)) for edge in edges],
        **more,
    }


def small_game(seed, disjoint=None):
    """With ties, near-ties, zeros and ones, caps, twins, isolated nodes and extreme sizes."""
    rng = random.Random(seed)
    media = [f"u{n}" for n in range(rng.choice([0, 1, 2, *[3, 4, 5] * 6, 6, 6]))]
    customers = [f"v{n}" for n in range(rng.choice([0, 1, *[2, 3, 4, 5, 6, 8] * 4]))]
    style = rng.choice(["coarse", "binary", "near", "near", "fine", "thief", "thief"])
    disjoint = rng.random() < 0.2 if disjoint is None else disjoint

    def chance(key):
        if style == "thief":
            return str(Fraction(rng.randint(*((1, 5) if key == "p" else (3, 10))), 10))
        if style == "fine":
            return round(rng.random(), 3)
        value = Fraction(
            rng.choice([0, 1, 1] if style == "binary" else [0, "1/3", "1/2", "1/2", 1])
        )
        nudge = Fraction(rng.choice([-1, 0, 1]), 10**5) if style == "near" else 0
        return str(min(max(value + nudge, 0), 1))

    density = rng.choice([0.3, 0.5, 0.8])
    edges = [
        (u, v, chance("p"), chance("p_recapture"))
        for v in customers
        for u in (rng.sample(media, min(1, len(media))) if disjoint else media)
        if rng.random() < (0.9 if disjoint else density)
    ]
    if len(media) > 1 and not disjoint and rng.random() < 0.2:
        edges = [edge for edge in edges if edge[0] != "u1"]
        edges += [("u1", *edge[1:]) for edge in edges if edge[0] == "u0"]
    scale = Fraction(10) ** rng.choice([0, 0, 0, -3, 3, 6])
    categories = {u: rng.choice("ab-") for u in media}
    caps = {
        f"{player}_caps": {c: rng.choice([0, 1, 1, 1, 2]) for c in "ab" if c in categories.values()}
        for player in ("leader", "follower")
        if rng.random() < 0.3
    }
    return document(
        [{"name": u, "category": categories[u]} for u in media],
        [{"name": v, "size": str(scale * rng.choice([1, 1, 1, 2, 5]))} for v in customers],
        edges,
        rng.choice([0, *[1, 2, 3] * 3, 9 if len(media) < 6 else 4]),
        rng.choice([0, *[1, 1, 2, 2] * 2, 3, 9 if len(media) < 5 else 2]),
        **caps,
    )


def lopsided_game(seed):
    """Sizes from 1 to 1e9, with customers whom nobody can win, or only one of the players."""
    rng, game = random.Random(seed), small_game(seed)
    del game["media"][4:]
    media = [medium["name"] for medium in game["media"]]
    game["edges"] = [edge for edge in game["edges"] if edge["medium"] in media]
    for customer in game["customers"]:
        customer["size"] = rng.choice([1, 1, 2, 10 ** rng.randint(0, 9)])
    for player in ("leader", "follower"):
        categories = {medium["category"] for medium in game["media"]}
        caps = game.get(f"{player}_caps", {})
        game[f"{player}_caps"] = {name: cap for name, cap in caps.items() if name in categories}
    for kind in rng.sample(["alone", "unmoved", "leader", "follower", "both"], rng.randint(1, 2)):
        game["customers"].append({"name": kind, "size": 10 ** rng.randint(5, 9)})
        if kind == "alone":
            continue
        game["media"].append({"name": f"{kind} only", "category": kind})
        edge = {"medium": f"{kind} only", "customer": kind, "p_recapture": rng.choice([0, 0.5, 1])}
        game["edges"].append(edge | {"p": 0 if kind == "unmoved" else rng.choice([0.5, 1])})
        if kind in ("leader", "follower"):
            game["follower_caps" if kind == "leader" else "leader_caps"][kind] = 0
    game["leader_budget"] = min(game["leader_budget"], 2)
    game["follower_budget"] = min(game["follower_budget"], 2)
    return game
