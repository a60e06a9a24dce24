"""The look of every chart. The colours read on a light and on a dark page alike."""

import html
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple, TypeAlias

from sbag_core.files.escape import one_line
from sbag_core.model.basics.wording import isolated, shortened
from sbag_core.views.colours import FOLLOWER, LEADER, NOBODY
from sbag_core.views.documents.blocks import Table
from sbag_core.views.market_picture import KEY

Trace: TypeAlias = dict[str, Any]

PILL = "#4a4f59"
FONT_SIZE = 14
DASHES = ("solid", "dash", "dot", "dashdot", "longdash", "longdashdot")
SYMBOLS = ("circle", "square", "diamond", "triangle-up", "triangle-down", "star", "pentagon")


def faded(colour: str, opacity: float) -> str:
    red, green, blue = bytes.fromhex(colour[1:])
    return f"rgba({red},{green},{blue},{opacity:.2f})"


FATES: dict[str, Trace] = {
    KEY["kept"]: {"color": LEADER},
    KEY["stolen"]: {
        "color": FOLLOWER,
        "pattern": {
            "shape": "/",
            "bgcolor": FOLLOWER,
            "fgcolor": "#ffffff",
            "size": 7,
            "solidity": 0.3,
        },
    },
    KEY["fresh"]: {"color": FOLLOWER},
    KEY["nobody"]: {"color": faded(NOBODY, 0.3)},
}


class Chart(NamedTuple):
    spec: Trace
    """Plotly's `data` and `layout`. Making a Figure of them takes longer than most solves."""
    table: Callable[[], Table]
    """The chart's numbers, built only when they are asked for."""
    note: str = ""
    """How to read it, and what it leaves out."""


def text(words: str) -> str:
    """Return the words escaped for Plotly, which reads some HTML, and TeX between dollar signs."""
    return html.escape(isolated(one_line(words)), quote=False).replace("$", "&#36;")


def set_labels(sets: Sequence[Sequence[str]], media: Sequence[str], room: int = 34) -> list[str]:
    """Labels that fit in about `room` characters."""
    widest = max(map(len, sets), default=1) or 1
    shown = min(widest, max(room // 6, 1))
    short = dict(zip(media, shortened(media, max(room // shown - 2, 6)), strict=True))

    def label(names: Sequence[str]) -> str:
        more = f" +{len(names) - shown}" if len(names) > shown else ""
        listed = ", ".join(short[name] for name in names[:shown])
        return "{" + listed + more + "}" if names else "nothing"

    return list(map(label, sets))


def axis(title: str = "", **more: Any) -> Trace:
    font = {"size": FONT_SIZE}
    return {
        "title": {"text": title, "font": font},
        "tickfont": font,
        "fixedrange": True,
        "automargin": True,
        **more,
    }


def named_axis(labels: Sequence[str], places: Sequence[float] | None = None, **more: Any) -> Trace:
    """Return an axis with these labels by position, so that 007 is not taken for a number."""
    ticks = list(range(len(labels)) if places is None else places)
    return axis(
        tickvals=ticks, ticktext=list(map(text, labels)), showgrid=False, zeroline=False, **more
    )


def hover(lines: Sequence[str]) -> Trace:
    """Return a trace's hover texts. They may hold <br>, so names must have been through `text`."""
    return {"hovertext": list(lines), "hoverinfo": "text"}


def pill(x: float, y: float, words: str, colour: str = PILL) -> Trace:
    """A label with its own background, which is legible over lines and in either theme."""
    font = {"color": "#ffffff", "size": FONT_SIZE - 1}
    return {
        "x": x,
        "y": y,
        "text": text(words),
        "showarrow": False,
        "bgcolor": colour,
        "font": font,
        "borderpad": 2,
    }


def key_entries(markers: Mapping[str, Trace]) -> list[str]:
    return [
        f'<span style="color:{marker["color"]}">{"▨" if "pattern" in marker else "█"}</span> {name}'
        for name, marker in markers.items()
    ]


def key_line(markers: Mapping[str, Trace], anchor: str = "center") -> Trace:
    """A one-line legend, as an annotation. Plotly's own wraps to the width between the labels."""
    entries = key_entries(markers)
    place = {
        "xref": "paper",
        "yref": "paper",
        "x": 0.5 if anchor == "center" else 1,
        "y": 1,
        "xanchor": anchor,
        "yanchor": "bottom",
    }
    return {**place, "text": "\u2002".join(entries), "showarrow": False, "yshift": 4}


def margin(keyed: bool) -> Trace:
    """A `keyed` chart has a legend above it."""
    return {"l": 8, "r": 8, "t": 30 if keyed else 8, "b": 8}


def figure(traces: Sequence[Trace], height: int, **layout: Any) -> Trace:
    """Return a chart's `spec`."""
    keyed = layout.get("showlegend") or any("yref" in a for a in layout.get("annotations", ()))
    base = {
        "height": height,
        "margin": margin(bool(keyed)),
        "font": {"size": FONT_SIZE},
        "showlegend": False,
        "legend": {
            "orientation": "h",
            "x": 0,
            "y": 1,
            "yanchor": "bottom",
            "traceorder": "normal",
            "font": {"size": FONT_SIZE - 1},
        },
        "hovermode": "closest",
        "hoverlabel": {"font": {"size": FONT_SIZE}},
        "dragmode": False,
    }
    # A click selects, but it should not dim everything else.
    steady = [
        {"unselected": {"marker": {"opacity": 1}}, **t} if "customdata" in t else t for t in traces
    ]
    return {"data": steady, "layout": base | layout}


def scaled(spec: Trace, factor: float) -> Trace:
    """A copy with all its text, and the margins that hold text, that much larger."""

    def enlarged(part: Any, name: str) -> Any:
        if isinstance(part, list | tuple):
            return [enlarged(item, name) for item in part]
        if not isinstance(part, dict):
            return part
        if name.endswith("font") and "size" in part:
            return part | {"size": round(part["size"] * factor, 1)}
        if name == "margin":
            return {side: room * factor if side in "lrtb" else room for side, room in part.items()}
        return {key: enlarged(value, key) for key, value in part.items()}

    copy = {key: enlarged(part, key) for key, part in spec.items()}
    # A chart with a name in every row needs more height for them too.
    layout = copy["layout"]
    least = layout.get("meta", {}).get("least_height", 0)
    layout["height"] = max(layout["height"], round(least * factor))
    return copy
