"""A chart, with its key and its numbers."""

from collections.abc import Callable
from itertools import chain, repeat
from typing import Any

import plotly.graph_objects as go
import plotly.io
import streamlit as st

from pages.parts.state import settings
from pages.parts.state.visitor import current_visitor
from pages.parts.widgets import controls, downloads, say
from pages.parts.widgets.presenting import SCALE
from sbag_core.files import csv_bytes
from sbag_core.model import VERSION
from sbag_core.views import Chart, Table, Trace, scaled

IMAGE_FORMATS = {"png": "PNG", "svg": "SVG"}
_MOST_ROWS = 20_000
_TEMPLATE = {"layout": plotly.io.templates["streamlit"].layout.to_plotly_json()}


class _ReadyFigure(go.Figure):  # type: ignore[misc]
    """Hands Streamlit a chart's spec as it is.

    Given a plain dict or a real Figure, Plotly would check and copy it, which is a third of a
    page's time. The tests check every chart instead.
    """

    def __init__(self, spec: Trace) -> None:
        self._spec = spec

    def to_dict(self) -> Trace:
        return self._spec | {"layout": self._spec["layout"] | {"template": _TEMPLATE}}


def plot(
    chart: Chart,
    key: str,
    title: str,
    on_click: Callable[[Any], object] | None = None,
    subject: str | None = None,
) -> None:
    """Draw the chart. `on_click` gets a clicked point's customdata; `subject` names its files."""

    def clicked(state: Any) -> None:
        points = [point for point in state["selection"]["points"] if "customdata" in point]
        if points and on_click:
            data = points[0]["customdata"]
            values = list(data.values()) if isinstance(data, dict) else data
            on_click(values[0] if isinstance(values, list) and len(values) == 1 else values)

    picture = {
        "format": controls.one_of(settings.IMAGE, list(IMAGE_FORMATS)),
        "filename": downloads.file_name(f"-{key}", subject),
        "scale": 2,
    }
    config = {
        "displaylogo": False,
        "modeBarButtons": [["toImage"]],
        "toImageButtonOptions": picture,
    }
    presenting = current_visitor().get(settings.PRESENTING)
    st.plotly_chart(
        _ReadyFigure(scaled(chart.spec, SCALE) if presenting else chart.spec),
        key=key,
        config=config,
        alt=title,
        on_select=controls.when_changed(key, None, clicked) if on_click else "ignore",
        selection_mode="points",
    )


def _as_csv(table: Table) -> bytes:
    """Return the table with one more column, which says once how to make it again."""
    chosen = (f"{name} = {value}" for name, value in current_visitor().settings.items())
    made_by = chain(["Made by", "; ".join([f"SBAG {VERSION}", *chosen])], repeat(""))
    return csv_bytes([*row, next(made_by)] for row in (table.header, *table.rows))


def show(chart: Chart, key: str, title: str, **more: Any) -> None:
    """As `plot`, with a heading and a switch that shows the chart's numbers as a table."""
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        say.heading(title)
        numbers = st.toggle("Table", key=f"{key}-as-table")
    if numbers:
        table = chart.table()
        say.table(table._replace(rows=table.rows[:_MOST_ROWS]))
        if len(table.rows) > _MOST_ROWS:
            say.small(f"The first {_MOST_ROWS:,} rows; the file has them all.")
        downloads.button(
            "Download as CSV",
            lambda: _as_csv(table),
            downloads.file_name(f"-{key}.csv", more.get("subject")),
            key=key,
        )
    else:
        with st.container(key=f"{key}-frame"):
            plot(chart, key, title, **more)
        if chart.note:
            say.small(chart.note)
