"""Horizontal bars: a strategy's sets, the ranked replies, and any list of named values."""

from collections.abc import Sequence

from sbag_core.analysis.ranking import Ranking
from sbag_core.explain.document import Table
from sbag_core.explain.sentences import chance, listing
from sbag_core.figures import theme
from sbag_core.figures.theme import FOLLOWER, LEADER, NOBODY, Chart, Trace, hover, text
from sbag_core.model.instance import Instance
from sbag_core.model.numbers import Number, show
from sbag_core.model.strategy import Strategy, label
from sbag_core.wording import big, counted

_MOST_SETS = 6
_MOST_REPLIES = 5


def _bar(values: Sequence[Number], texts: Sequence[str], marker: Trace, **more: object) -> Trace:
    return {
        "type": "bar",
        "orientation": "h",
        "x": list(map(float, values)),
        "y": list(range(len(values))),
        "text": list(texts),
        "textposition": "outside",
        "textfont": {"size": theme.FONT_SIZE},
        "constraintext": "none",
        "cliponaxis": False,
        "marker": marker,
        **more,
    }


def _axes(labels: Sequence[str], traces: Sequence[Trace], rows: int = 0) -> Trace:
    """With room beside the longest bar for its text."""
    top = max((x for trace in traces for x in trace["x"]), default=0) or 1
    longest = max((len(words) for trace in traces for words in trace["text"]), default=0)
    return {
        "xaxis": theme.axis(visible=False, range=[0, top * (1.12 + 0.055 * longest)]),
        "yaxis": theme.named_axis(labels, range=[max(len(labels), rows) - 0.5, -0.5]),
    }


def value_bars(
    names: Sequence[str],
    values: Sequence[Number],
    title: str,
    picked: Sequence[str] = (),
    colour: str = LEADER,
) -> Chart:
    """`picked` names are coloured and ticked; if there are none, all bars are coloured."""
    colours = [
        colour if name in picked or not picked else theme.faded(NOBODY, 0.6) for name in names
    ]
    texts = [
        show(value, 4) + " ✓" * (name in picked) for name, value in zip(names, values, strict=True)
    ]
    traces = [
        _bar(
            values,
            texts,
            {"color": colours},
            **hover([f"{text(n)}: {show(v)}" for n, v in zip(names, values, strict=True)]),
        )
    ]
    figure = theme.figure(
        traces, 30 + 30 * max(len(names), 4), **_axes(theme.shortened(names, 34), traces, 4)
    )
    return Chart(
        figure,
        lambda: Table(["Name", title], [[n, show(v)] for n, v in zip(names, values, strict=True)]),
    )


def strategy_chart(instance: Instance, strategy: Strategy, height: int = 130) -> Chart:
    sets, weights = list(strategy)[:_MOST_SETS], list(strategy.values())[:_MOST_SETS]
    notes, stories = (
        [],
        [
            f"{text(label(names))}: {show(weight)}"
            for names, weight in zip(sets, weights, strict=True)
        ],
    )
    if (
        len(sets) > 1
        and max(map(len, sets)) > 4
        and (always := [n for n in sets[0] if all(n in s for s in strategy)])
    ):
        sets = [("…", *(name for name in names if name not in always)) for names in sets]
        notes.append(f"… is {listing(always, 8)}, in every set.")
    labels = theme.set_labels(sets, [*instance.media_names, *["…"] * bool(notes)])
    if rest := list(strategy.values())[_MOST_SETS:]:
        labels.append(counted(len(rest), "other set"))
        weights.append(sum(rest))
        stories.append(labels[-1])
    traces = [_bar(weights, list(map(chance, weights)), {"color": LEADER}, **hover(stories))]
    figure = theme.figure(traces, max(height, 20 * len(labels) + 16), **_axes(labels, traces, 3))
    rows = [[label(names), show(weight)] for names, weight in strategy.items()]
    return Chart(figure, lambda: Table(["Set", "Probability"], rows), " ".join(notes))


def replies_chart(
    instance: Instance, ranking: Ranking, height: int = 240, most: int = _MOST_REPLIES
) -> Chart:
    """Bars carry their place in the ranking as customdata."""
    places = [place for place, row in enumerate(ranking.replies) if place < most or row.is_played]
    rows = [ranking.replies[place] for place in places]
    marks = [
        "★ "
        if row.is_played and row.is_best
        else "tie "
        if row.is_best
        else "forced " * row.is_played
        for row in rows
    ]
    labels = [
        mark + name
        for mark, name in zip(
            marks, theme.set_labels([r.media for r in rows], instance.media_names, 30), strict=True
        )
    ]
    stories = [
        f"{text(label(row.media))}<br>follower {show(row.follower)}<br>leader {show(row.leader)}"
        for row in rows
    ]
    traces = [
        _bar(
            values,
            [show(value, 4) for value in values],
            {"color": colour},
            name=name,
            customdata=places,
            **hover(stories),
        )
        for name, colour, values in (
            ("follower gets (top)", FOLLOWER, [row.follower for row in rows]),
            ("leader keeps", LEADER, [row.leader for row in rows]),
        )
    ]
    figure = theme.figure(
        traces,
        height,
        barmode="group",
        bargap=0.15,
        annotations=[theme.key_line({t["name"]: t["marker"] for t in traces}, "right")],
        **_axes(labels, traces, 3),
    )

    def table() -> Table:
        kinds = {
            (True, True): "best response",
            (True, False): "tied",
            (False, True): "forced",
            (False, False): "",
        }
        lines = [
            [label(r.media), show(r.follower), show(r.leader), kinds[r.is_best, r.is_played]]
            for r in ranking.replies
        ]
        return Table(["Reply", "Follower gets", "Leader keeps", "Note"], lines)

    left_out = f" The top {len(rows)} of {big(ranking.total)}." * (len(rows) < ranking.total)
    return Chart(figure, table, f"★ is the best response; ties go to the leader.{left_out}")
