"""Rows that list names: a medium and all its customers, or one customer's basket of media."""

import numpy as np

from sbag_core.files.importing.asking import Reading
from sbag_core.files.importing.market_draft import MarketDraft
from sbag_core.files.tables.table import DataTable
from sbag_core.model.basics.errors import SbagError
from sbag_core.model.market.instance import Customer, EdgeTable, Medium

READINGS = (
    Reading("an adjacency list: a medium, then all its customers", {"layout": "lists"}),
    Reading("a customer, then all its media", {"layout": "lists", "swap": True}),
    Reading("baskets: one customer a row, listing its media", {"layout": "baskets"}),
)


def read(table: DataTable, are_baskets: bool) -> MarketDraft:
    columns = [c for c in table.used if c != table.index]
    table.view.roles = dict.fromkeys(columns, "medium" if are_baskets else "customer")
    if not are_baskets:
        table.view.roles[columns[0]] = "medium"
    body = [table.columns[c].cells.listed() for c in columns]
    media: dict[str, int] = {}
    customers: dict[str, int] = {}
    edges, rows = [], []
    for row, first, *others in zip(table.rows.tolist(), *body, strict=True):
        if are_baskets:
            pairs = [(medium, f"row {row}") for medium in (first, *others) if medium]
        elif first:
            media.setdefault(first, len(media))
            pairs = [(first, customer) for customer in others if customer]
        else:
            raise SbagError(f"Row {row:,} has customers but no medium.")
        for medium, customer in pairs:
            start = media.setdefault(medium, len(media))
            edges.append((start, customers.setdefault(customer, len(customers)), None, None))
            rows.append(row)
    return MarketDraft(
        "baskets" if are_baskets else "an adjacency list",
        list(map(Medium, media)),
        list(map(Customer, customers)),
        EdgeTable.of(edges),
        rows=np.array(rows, dtype=np.intp),
        **table.account(columns),
    )
