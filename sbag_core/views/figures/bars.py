"""Horizontal bars: a strategy's sets, the ranked replies, and any list of named values."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from sbag_core.analysis.printing import Printed
from sbag_core.analysis.ranking import Ranked, Ranking
from sbag_core.model.instance import Instance
from sbag_core.model.notation import write_weight
from sbag_core.model.numbers import Number, decimal, show
from sbag_core.model.strategy import Strategy, label
from sbag_core.model.wording import big, counted
from sbag_core.views.colours import FOLLOWER, LEADER, NOBODY
from sbag_core.views.documents.blocks import Table
from sbag_core.views.explain.sentences import listing, odds_words
from sbag_core.views.figures import theme
from sbag_core.views.figures.theme import Chart, Trace, hover, text

_MOST_SETS = 6
_MOST_REPLIES = 5
_LONGEST_LABEL = 9
_CHARACTER_WIDTH = 9
"""In pixels, generously."""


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


def _beside(value: Number) -> str:
    """A bar's own label. A long fraction is rounded, and says so; hover and table have it whole."""
    words = show(value, 4)
    if isinstance(value, Fraction) and len(words) > _LONGEST_LABEL:
        return "≈" + decimal(value, 4)
    return words


def _room(traces: Sequence[Trace]) -> int:
    """The pixels that the longest label needs beside its bar."""
    longest = max((len(words) for trace in traces for words in trace["text"]), default=0)
    return 10 + _CHARACTER_WIDTH * longest


def _axes(
    labels: Sequence[str], traces: Sequence[Trace], rows: int = 0, keyed: bool = False
) -> Trace:
    """The labels' room is a margin, which stays the same however narrow the chart gets."""
    top = max((x for trace in traces for x in trace["x"]), default=0) or 1
    return {
        "xaxis": theme.axis(visible=False, range=[0, top]),
        "yaxis": theme.named_axis(labels, range=[max(len(labels), rows) - 0.5, -0.5]),
        "margin": theme.margin(keyed) | {"r": _room(traces)},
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
        f"{_beside(value)} ✓" if name in picked else _beside(value)
        for name, value in zip(names, values, strict=True)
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


def strategy_chart(
    instance: Instance, strategy: Strategy, height: int = 130, printed: Printed | None = None
) -> Chart:
    """A solution's strategy needs its `printed` weights. One that is being built has none."""
    if printed:
        strategy, words, style = printed.weights, printed.short, printed.style
    else:
        words, style = {names: odds_words(w) for names, w in strategy.items()}, "decimal"
    cells = {names: write_weight(w, style, short=not printed) for names, w in strategy.items()}
    sets, weights = list(strategy)[:_MOST_SETS], list(strategy.values())[:_MOST_SETS]
    notes = []
    texts = [words[names] for names in sets]
    stories = [f"{text(label(names))}: {cells[names]}" for names in sets]
    if (
        len(sets) > 1
        and max(map(len, sets)) > 4
        and (always := [n for n in sets[0] if all(n in s for s in strategy)])
    ):
        sets = [("…", *(name for name in names if name not in always)) for names in sets]
        notes.append(f"… is {listing(always, 8)}, in every set.")
    known = [*instance.media_names, "…"] if sets and sets[0][:1] == ("…",) else instance.media_names
    labels = theme.set_labels(sets, known)
    if rest := list(strategy.values())[_MOST_SETS:]:
        labels.append(counted(len(rest), "other set"))
        weights.append(sum(rest))
        stories.append(labels[-1])
        texts.append(odds_words(float(weights[-1])))
    if printed and printed.note:
        notes.append(printed.note)
    traces = [_bar(weights, texts, {"color": LEADER}, **hover(stories))]
    figure = theme.figure(traces, max(height, 20 * len(labels) + 16), **_axes(labels, traces, 3))
    rows = [[label(names), cell] for names, cell in cells.items()]
    return Chart(figure, lambda: Table(["Set", "Probability"], rows), " ".join(notes))


class _Role(NamedTuple):
    mark: str
    words: str


def _role(reply: Ranked) -> _Role:
    if reply.is_best:
        return _Role("★ ", "best response") if reply.is_played else _Role("tie ", "tied")
    return _Role("forced ", "forced") if reply.is_played else _Role("", "")


def replies_table(ranking: Ranking) -> Table:
    """If replies are left out, the last row says so, and so does any file made from the table."""
    rows = [
        [label(reply.media), show(reply.follower), show(reply.leader), _role(reply).words]
        for reply in ranking.replies
    ]
    if rest := ranking.total - len(rows):
        left_out = f"{counted(rest, 'more reply', 'more replies')} of {big(ranking.total)}"
        rows.append([f"Left out: {left_out}", "", "", "none is better for the follower"])
    return Table(["Reply", "Follower gets", "Leader keeps", "Note"], rows)


def replies_chart(
    instance: Instance, ranking: Ranking, height: int = 240, most: int = _MOST_REPLIES
) -> Chart:
    """Bars carry their place in the ranking as customdata."""
    places = [place for place, row in enumerate(ranking.replies) if place < most or row.is_played]
    rows = [ranking.replies[place] for place in places]
    names = theme.set_labels([row.media for row in rows], instance.media_names, 30)
    labels = [_role(row).mark + name for row, name in zip(rows, names, strict=True)]
    stories = [
        f"{text(label(row.media))}<br>follower {show(row.follower)}<br>leader {show(row.leader)}"
        for row in rows
    ]
    traces = [
        _bar(
            values,
            list(map(_beside, values)),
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
    key = theme.key_line({trace["name"]: trace["marker"] for trace in traces}, "right")
    figure = theme.figure(
        traces,
        height,
        barmode="group",
        bargap=0.15,
        annotations=[key | {"xshift": _room(traces) - 8}],
        **_axes(labels, traces, 3, keyed=True),
    )
    note = "★ is the best response; ties go to the leader."
    if any(not reply.media for reply in ranking.replies[:most]):
        note += " {} is buying nothing."
    if len(rows) < ranking.total:
        note += f" The top {len(rows)} of {big(ranking.total)}."
    return Chart(figure, lambda: replies_table(ranking), note)
