"""One visitor's state. Nothing here is shared between sessions."""

import threading
from collections import OrderedDict
from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from sbag_core.formats.samples import sample
from sbag_core.jobs.worker import Job
from sbag_core.model.instance import Instance

_MOST_UNDOS = 100
_MOST_REMEMBERED = 2_000_000
"""Edges and customers, over all the markets that can be undone to."""


@dataclass
class Visitor:
    market: Instance = field(default_factory=lambda: sample("example-4.2"))
    settings: dict[str, Any] = field(default_factory=dict)
    """Plain JSON values. They travel in the address, so their names are a stored format."""
    past: list[Instance] = field(default_factory=list)
    future: list[Instance] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)
    scratch: dict[str, Any] = field(default_factory=dict)
    """What a page keeps between runs but not in the address."""
    results: OrderedDict[str, Any] = field(default_factory=OrderedDict)
    job: tuple[str, Job] | None = None
    job_wanted: bool = False
    pages: dict[str, Any] = field(default_factory=dict)
    route: str = ""
    arrived: bool = False
    lock: threading.Lock = field(default_factory=threading.Lock)

    def change(self, market: Instance) -> None:
        """Every change of the market goes through here, and so can be undone."""
        if market == self.market:
            return
        self.past = [*self.past[1 - _MOST_UNDOS :], self.market]
        while len(self.past) > 1 and _weight([*self.past, market]) > _MOST_REMEMBERED:
            self.past.pop(0)
        self.market, self.future = market, []

    def open(self, market: Instance) -> None:
        """Change to an unrelated market, and forget the settings that spoke of the old one."""
        self.change(market)
        for name in ("strategy", "reply", "customer", "corners", "edge", "replay"):
            self.settings.pop(name, None)

    def undo(self) -> None:
        if self.past:
            self.future.append(self.market)
            self.market = self.past.pop()

    def redo(self) -> None:
        if self.future:
            self.past.append(self.market)
            self.market = self.future.pop()

    @property
    def fractions(self) -> bool:
        return self.settings.get("fractions") is True


def _weight(markets: list[Instance]) -> int:
    """Markets that differ only in budgets share their edges, and count once."""
    return sum({id(m.table): len(m.table) + len(m.customers) for m in markets}.values())


def current_visitor() -> Visitor:
    if "visitor" not in st.session_state:
        st.session_state["visitor"] = Visitor()
    visitor: Visitor = st.session_state["visitor"]
    return visitor
