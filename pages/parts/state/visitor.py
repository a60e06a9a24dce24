"""One visitor's state. Nothing here is shared between sessions."""

import threading
from collections import OrderedDict
from dataclasses import dataclass, field
from typing import Any, TypeAlias

import streamlit as st

from pages.parts.state.memory import (
    CanvasMemory,
    GridMemory,
    KeyedJob,
    StoppedSolve,
    Table1Memory,
    TabMemory,
    WidgetMemory,
)
from pages.parts.state.settings import (
    FRACTIONS,
    IS_PROPOSED,
    OF_MARKET,
    PROPOSAL,
    REPLAY,
    REPLY,
    STRATEGY,
    Setting,
    Value,
)
from sbag_core.files import Problem, sample
from sbag_core.model import Game, Instance, Names, as_market

_MOST_UNDOS = 100
_MOST_REMEMBERED = 2_000_000
"""Edges and customers, over all the markets that can be undone to."""

Waiting: TypeAlias = dict[str, list[Problem]]
"""For each editable table, the rows that were typed and are not yet good."""


@dataclass
class Visitor:
    game: Game = field(default_factory=lambda: sample("coffee-war"))
    settings: dict[str, Any] = field(default_factory=dict)
    """As they are stored in a link. Use `get` and `put`."""
    past: list[Game] = field(default_factory=list)
    future: list[Game] = field(default_factory=list)
    waiting: Waiting = field(default_factory=dict)
    waiting_past: list[Waiting] = field(default_factory=list)
    waiting_future: list[Waiting] = field(default_factory=list)
    """What was waiting at each step of `past` and `future`, counted from their ends."""
    notices: list[str] = field(default_factory=list)
    """Errors to show once, at the top of the page."""
    confirmations: list[str] = field(default_factory=list)
    """Good news to show once, such as that a file was loaded."""
    shown_notices: list[str] = field(default_factory=list)
    shown_confirmations: list[str] = field(default_factory=list)

    # Where the visitor is
    pages: dict[str, Any] = field(default_factory=dict)
    route: str = ""
    arrived: bool = False
    next_page: str = ""
    """A callback cannot change page, so it asks for that here."""
    last_link: tuple[object, str | None] = (None, None)
    """What was last packed into a link, and the link."""
    tab: TabMemory = field(default_factory=TabMemory)

    # Computations
    results: OrderedDict[str, Any] = field(default_factory=OrderedDict)
    job: KeyedJob | None = None
    job_wanted: bool = False
    abandoned_job: KeyedJob | None = None
    stopped_solves: dict[str, StoppedSolve] = field(default_factory=dict)
    """The last few by their keys. The browser keeps them too, since they took long to find."""

    # Widgets
    widgets: dict[str, WidgetMemory] = field(default_factory=dict)
    upload_counts: dict[str, int] = field(default_factory=dict)
    wanted_download: str = ""
    """The key of the download button that was pressed and has not delivered yet."""
    typeset_count: int = 0
    """How many runs of sums this run has shown. Two may read the same, and each needs a key."""

    # Pages
    drafts: dict[str, dict[str, Any]] = field(default_factory=dict)
    canvas: CanvasMemory = field(default_factory=CanvasMemory)
    grids: dict[str, GridMemory] = field(default_factory=dict)
    grid_count: int = 0
    finished: set[str] = field(default_factory=set)
    """Steps of lessons and levels, such as "mixing/2"."""
    lesson_files: dict[str, bytes] = field(default_factory=dict)
    """An uploaded lesson and its games, by their names."""
    board_message: int = 0
    """The number of the last message from the board."""
    summed_reply: Names | None = None
    playing_since: float | None = None
    """When the replay last moved on by itself. None while it is paused."""
    table1: Table1Memory = field(default_factory=Table1Memory)

    lock: threading.Lock = field(default_factory=threading.Lock)

    @property
    def market(self) -> Instance:
        """The current game, for what works on media and customers only."""
        return as_market(self.game)

    @property
    def past_markets(self) -> list[Instance]:
        """For Build's editors, which take names and positions from the markets before."""
        return [game for game in self.past if isinstance(game, Instance)]

    def draft(self, name: str) -> dict[str, Any]:
        """Return the half-made work of that name, to be changed in place, or cleared.

        It outlasts a change of page and a reload, and is never in the address. It may hold an
        `Upload` and whatever JSON can, so its keys are texts, and a tuple comes back as a list.
        """
        return self.drafts.setdefault(name, {})

    def get(self, setting: Setting[Value]) -> Value:
        return setting.read(self.settings)

    def put(self, setting: Setting[Any], value: object) -> None:
        if setting.of_solver and value != self.get(setting):
            self.settings.pop(REPLAY.name, None)
        if setting is STRATEGY:
            self.settings.pop(IS_PROPOSED.name, None)
            self.settings.pop(PROPOSAL.name, None)
        self.settings[setting.name] = value

    def propose(self, strategy: str, reply: str = "") -> None:
        """Has Check by hand show this strategy and reply. The visitor's own strategy is kept.

        Empty texts stand for the optimum and for the best response.
        """
        self.put(IS_PROPOSED, True)
        self.put(PROPOSAL, strategy)
        self.put(REPLY, reply)

    def change(self, game: Game, waiting: Waiting | None = None) -> None:
        """Every change of the game or of the waiting rows goes through here, as one undo step."""
        waiting = self.waiting if waiting is None else waiting
        if game != self.game or waiting != self.waiting:
            self.past, self.future = [*self.past, self.game], []
            self.waiting_past, self.waiting_future = [*self.waiting_past, self.waiting], []
            self.waiting = waiting
            self._show(game)

    def open(self, game: Game) -> None:
        """Change to an unrelated game, and forget the settings that spoke of the old one."""
        self.change(game, {})
        self.forget_market_settings()

    def forget_market_settings(self) -> None:
        for setting in OF_MARKET:
            self.settings.pop(setting.name, None)
        self.grids.clear()

    def undo(self) -> None:
        if self.past:
            self.future.append(self.game)
            self.waiting_future.append(self.waiting)
            self.waiting = self.waiting_past.pop() if self.waiting_past else {}
            self._show(self.past.pop())

    def redo(self) -> None:
        if self.future:
            self.past.append(self.game)
            self.waiting_past.append(self.waiting)
            self.waiting = self.waiting_future.pop() if self.waiting_future else {}
            self._show(self.future.pop())

    def resume(self, earlier: list[Game], undone: list[Game]) -> None:
        """Continue from the markets of an earlier session: those up to its last, and its redos."""
        first = self.past[0] if self.past else self.game
        if earlier and earlier[-1] == first:
            earlier = earlier[:-1]
            if not self.past:
                self.future = undone
        self.past = earlier + self.past
        self._bound_past()

    def _show(self, game: Game) -> None:
        self.game = game
        # A step's number means nothing in the run on another market.
        self.settings.pop(REPLAY.name, None)
        self._bound_past()

    def _bound_past(self) -> None:
        self.past = self.past[-_MOST_UNDOS:]
        self.waiting_past = self.waiting_past[-_MOST_UNDOS:]
        while len(self.past) > 1 and _weight([*self.past, self.game]) > _MOST_REMEMBERED:
            self.past.pop(0)

    @property
    def fractions(self) -> bool:
        return self.get(FRACTIONS)


def _weight(games: list[Game]) -> int:
    """Markets that differ only in budgets share their edges, and count once."""
    return sum({id(getattr(game, "table", game)): game.size.items for game in games}.values())


def session_value(key: str) -> Any:
    """What the session holds under `key`, or None. Callbacks must read it this way.

    Any other read of `st.session_state` ends a run that a newer one has replaced, as when a slow
    line delivers two clicks at once. Streamlit never repeats a callback that it has cut short.
    """
    return st.session_state.to_dict().get(key)


_this_thread = threading.local()
"""Each of Streamlit's threads serves one session."""


def current_visitor() -> Visitor:
    if not hasattr(_this_thread, "visitor"):
        known = session_value("visitor")
        _this_thread.visitor = known or st.session_state.setdefault("visitor", Visitor())
    visitor: Visitor = _this_thread.visitor
    return visitor
