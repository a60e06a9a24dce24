"""What becomes of each customer."""

import numpy as np

from sbag_core.model.basics.numbers import show
from sbag_core.model.basics.wording import shortened
from sbag_core.model.solution import Solution
from sbag_core.views.documents.blocks import Table
from sbag_core.views.explain.sentences import chance
from sbag_core.views.figures import theme
from sbag_core.views.figures.theme import Chart, hover, text
from sbag_core.views.market_picture import MOST_CUSTOMERS_DRAWN, fate_shares

_BINS = 40


def fates_chart(solution: Solution, height: int = 280) -> Chart:
    shares, names, note = fate_shares(solution), list(solution.customers.names), ""
    binned = len(names) > MOST_CUSTOMERS_DRAWN
    if binned:
        sizes = solution.customers.numbers[0].astype(np.float64)
        bins = np.array_split(np.lexsort((shares[3], -shares[0])), min(_BINS, len(names)))
        shares = np.array([shares[:, rows] @ sizes[rows] / sizes[rows].sum() for rows in bins]).T
        ends = np.cumsum([len(rows) for rows in bins]).tolist()
        note = (
            f"The {len(names):,} customers, ranked by how likely the leader is to keep them, in "
            f"{len(bins)} bins."
        )
        names = [
            f"ranks {end - len(rows) + 1:,} to {end:,}"
            for rows, end in zip(bins, ends, strict=True)
        ]
        ticks = list(range(0, len(bins), 5))
        across = theme.named_axis(
            [f"{ends[t] - len(bins[t]) + 1:,}" for t in ticks], ticks, title="rank"
        )
    else:
        across = theme.named_axis(shortened(names, 16))
    traces = [
        {
            "type": "bar",
            "name": fate,
            "marker": marker,
            "x": list(range(len(names))),
            "y": values,
            **hover(
                [
                    f"{text(name)}<br>{fate}: {chance(v)}"
                    for name, v in zip(names, values, strict=True)
                ]
            ),
        }
        for (fate, marker), values in zip(theme.FATES.items(), shares.tolist(), strict=True)
    ]
    up = theme.axis("probability", range=[0, 1], tickformat=".0%")
    figure = theme.figure(
        traces,
        height,
        barmode="stack",
        bargap=0.05 if binned else 0.4,
        showlegend=True,
        xaxis=across,
        yaxis=up,
    )

    def table() -> Table:
        header = ["Customer", "Size", "Reached", "Kept", "Stolen", "Won unopposed", "Nobody"]
        return Table(
            header,
            [[fate.name, *map(show, (*fate[1:], fate.nobody))] for fate in solution.customers],
        )

    return Chart(figure, table, note)
