"""Horizontal bars: a strategy's sets, the ranked replies, and any list of named values."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from sbag_core.model.basics.numbers import Number, decimal, show
from sbag_core.model.basics.wording import big, counted, shortened
from sbag_core.model.notation import Printed, write_weight
from sbag_core.model.strategy import Names, choice_words
from sbag_core.solvers.referees.referee import Ranked, Ranking
from sbag_core.views.colours import FOLLOWER, LEADER, NOBODY
from sbag_core.views.documents.blocks import Table
from sbag_core.views.explain.sentences import listing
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
    ends = [0, *(x for trace in traces for x in trace["x"])]
    least, most = min(ends), max(ends)
    # A bar below 0 has its label on the left, inside the chart.
    across = [least - 0.9 * (most - least) * (least < 0), most if most or least else 1]
    line: Trace = {"showticklabels": False, "showgrid": False, "zerolinecolor": NOBODY}
    return {
        "xaxis": theme.axis(visible=least < 0, range=across, **line),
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
    """Return a bar for each name. If some are `picked`, only those are coloured, and ticked."""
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
        traces, 30 + 30 * max(len(names), 4), **_axes(shortened(names, 34), traces, 4)
    )
    return Chart(
        figure,
        lambda: Table(["Name", title], [[n, show(v)] for n, v in zip(names, values, strict=True)]),
    )


def _choice_labels(choices: Sequence[Any], known: Sequence[str]) -> tuple[list[str], str]:
    """Return short labels for the first few sets or rows, and a note on what they leave out."""
    first = choices[:_MOST_SETS]
    if first and isinstance(first[0], str):
        return shortened(first, 34), ""
    always = [name for name in first[0] if all(name in s for s in choices)] if first else []
    if len(first) > 1 and max(map(len, first)) > 4 and always:
        first = [("…", *(name for name in names if name not in always)) for names in first]
        return theme.set_labels(first, [*known, "…"]), f"… is {listing(always, 8)}, in every set."
    return theme.set_labels(first, known), ""


def strategy_chart(options: Names, printed: Printed, height: int = 130) -> Chart:
    """Return a bar for each choice that the leader draws from. `options` are what they hold."""
    strategy, words = printed.weights, printed.short
    cells = {choice: write_weight(w, printed.style) for choice, w in strategy.items()}
    first, weights = list(strategy)[:_MOST_SETS], list(strategy.values())[:_MOST_SETS]
    texts = [words[choice] for choice in first]
    stories = [f"{text(choice_words(choice))}: {cells[choice]}" for choice in first]
    labels, note = _choice_labels(list(strategy), options)
    if rest := list(strategy.values())[_MOST_SETS:]:
        labels.append(counted(len(rest), "other"))
        weights.append(sum(rest))
        stories.append(labels[-1])
        texts.append(write_weight(weights[-1], printed.short_style, short=True))
    traces = [_bar(weights, texts, {"color": LEADER}, **hover(stories))]
    least = 20 * len(labels) + 16
    room = {"meta": {"least_height": least}, "minreducedwidth": 20}
    figure = theme.figure(traces, max(height, least), **room, **_axes(labels, traces, 3))
    rows = [[choice_words(choice), cell] for choice, cell in cells.items()]
    return Chart(figure, lambda: Table(["Choice", "Probability"], rows), note)


class _Role(NamedTuple):
    mark: str
    words: str


def _role(reply: Ranked) -> _Role:
    if reply.is_best:
        return _Role("★ ", "best response") if reply.is_played else _Role("tie ", "tied")
    return _Role("forced ", "forced") if reply.is_played else _Role("", "")


def replies_table(ranking: Ranking, gets: str) -> Table:
    """Return the ranking as a table, whose last row says if replies are left out."""
    rows = [
        [reply.label, show(reply.follower), show(reply.leader), _role(reply).words]
        for reply in ranking.replies
    ]
    if rest := ranking.total - len(rows):
        left_out = f"{counted(rest, 'more reply', 'more replies')} of {big(ranking.total)}"
        rows.append([f"Left out: {left_out}", "", "", "none is better for the follower"])
    return Table(["Reply", "Follower gets", f"Leader {gets}", "Note"], rows)


def replies_chart(
    ranking: Ranking, short_labels: Callable[[list[Ranked], int], list[str]], gets: str, height: int
) -> Chart:
    """Return both values of the leading replies. With several types, each gets its share."""
    played = [place for place, row in enumerate(ranking.replies) if row.is_played]
    # A type's replies stand together, led by its best.
    starts = [0] if len(played) == 1 else played[: 2 * _MOST_REPLIES]
    each = max((_MOST_REPLIES + (len(played) > 1)) // len(starts), 1)
    wanted = {played[0], *(start + step for start in starts for step in range(each))}
    places = sorted(place for place in wanted if place < len(ranking.replies))
    rows = [ranking.replies[place] for place in places]
    names, height = short_labels(rows, 30), max(height, 36 * len(rows) + 30)
    labels = [_role(row).mark + name for row, name in zip(rows, names, strict=True)]
    stories = [
        f"{text(row.label)}<br>follower {show(row.follower)}<br>leader {show(row.leader)}"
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
            (f"leader {gets}", LEADER, [row.leader for row in rows]),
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
    if len(rows) < ranking.total:
        note += f" The top {len(rows)} of {big(ranking.total)}."
    return Chart(figure, lambda: replies_table(ranking, gets), note)
