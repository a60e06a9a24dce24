"""Made-up markets that serve one lesson or level. The others are samples."""

from collections.abc import Mapping

from sbag_core.model.instance import Customer, EdgeTable, Instance, Medium


def _market(
    name: str,
    budgets: tuple[int, int],
    sizes: Mapping[str, int],
    edges: list[tuple[str, str, float, float]],
) -> Instance:
    """An edge is a medium, a customer, p and p_recapture."""
    media, customers = list(dict.fromkeys(edge[0] for edge in edges)), list(sizes)
    rows = ((media.index(u), customers.index(v), p, steal) for u, v, p, steal in edges)
    return Instance(
        tuple(map(Medium, media)),
        tuple(Customer(customer, size) for customer, size in sizes.items()),
        EdgeTable.of(rows),
        *budgets,
        name=name,
    )


BAKERY = _market(
    "Two bakeries",
    (2, 1),
    dict.fromkeys(("Ana", "Ben", "Cleo"), 1),
    [
        ("Radio", "Ana", 0.6, 0.3),
        ("Radio", "Ben", 0.5, 0.1),
        ("Posters", "Ben", 0.6, 0.2),
        ("Flyers", "Ben", 0.5, 0.25),
        ("Flyers", "Cleo", 0.7, 0.4),
    ],
)
CORNER_SHOP = _market(
    "The corner shop",
    (2, 1),
    {"Locals": 60, "Drivers": 40},
    [
        ("Posters", "Locals", 1.0, 0.2),
        ("Coupons", "Locals", 0.0, 0.8),
        ("Coupons", "Drivers", 0.0, 0.8),
        ("Radio", "Drivers", 1.0, 0.2),
    ],
)
AUDIENCES = {
    "Paper": ("Ana", "Ben", "Cleo"),
    "TV": ("Ben", "Cleo", "Dev", "Eli"),
    "Radio": ("Dev", "Eli", "Fay"),
    "Blog": ("Gus",),
}
COVERING = _market(
    "Maximum coverage",
    (len(AUDIENCES), 2),
    dict.fromkeys(("Ana", "Ben", "Cleo", "Dev", "Eli", "Fay", "Gus"), 1),
    [(medium, person, 1.0, 1.0) for medium, people in AUDIENCES.items() for person in people],
)
BOOKSHOP = _market(
    "Two bookshops",
    (1, 1),
    {"Families": 200, "Drivers": 160, "Readers": 120, "Students": 90},
    [
        ("TV", "Families", 0.5, 0.9),
        ("Radio", "Drivers", 0.5, 0.8),
        ("Paper", "Readers", 0.5, 0.5),
        ("Podcast", "Students", 0.8, 0.25),
    ],
)
PIZZA = _market(
    "Two pizzerias",
    (1, 1),
    {"Commuters": 200, "Students": 160},
    [("Bus ads", "Commuters", 0.5, 1.0), ("Flyers", "Students", 0.75, 0.75)],
)
CINEMA = _market(
    "Two cinemas",
    (2, 2),
    {"Teenagers": 80, "Drivers": 160, "Readers": 200},
    [
        ("Video", "Teenagers", 0.5, 0.75),
        ("Radio", "Drivers", 0.25, 1.0),
        ("Paper", "Readers", 0.25, 0.25),
    ],
)
PHONES = _market(
    "Two phone networks",
    (2, 1),
    {"Readers": 100, "Families": 200, "Sports fans": 100, "Gamers": 200, "Drivers": 160},
    [
        ("Paper", "Readers", 0.5, 0.5),
        ("TV", "Families", 0.75, 1.0),
        ("TV", "Sports fans", 0.5, 0.8),
        ("Web", "Sports fans", 0.5, 0.8),
        ("Web", "Gamers", 0.75, 0.8),
        ("Radio", "Drivers", 0.5, 1.0),
    ],
)
