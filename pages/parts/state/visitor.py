"""One visitor's state. Nothing here is shared between sessions."""

import threading
from collections import OrderedDict
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any

import streamlit as st

from pages.parts.state.memory import (
    GridMemory,
    KeyedJob,
    StoppedSolve,
    Table1Memory,
    TabMemory,
    Version,
    Waiting,
    WidgetMemory,
)
from pages.parts.state.settings import (
    FRACTIONS,
    IS_PROPOSED,
    OF_GAME,
    PROPOSAL,
    REPLAY,
    REPLY,
    SOLVER,
    STRATEGY,
    VARIATION,
    VIEW,
    Setting,
    Value,
)
from sbag_core.analysis import Parameter, with_values
from sbag_core.files import sample
from sbag_core.model import HOW_IT_ERRS, Game, Names, SbagError, stored
from sbag_core.solvers import SOLVERS

_BEFORE = "before-"
"""Starts the name under which a setting's value waits while another is being tried."""
_MOST_UNDOS = 100
_MOST_REMEMBERED = 2_000_000
"""Items, such as edges and customers, over all the games that can be undone to."""


@dataclass
class Visitor:
    game: Game = field(default_factory=lambda: sample("coffee-war"))
    """The game that the pages show."""
    settings: dict[str, Any] = field(default_factory=dict)
    """As they are stored in a link. Use `get` and `put`."""
    varied_from: Game | None = None
    """The visitor's own game, while `game` is a variation of it that is only being looked at."""
    variation: str = ""
    """What that variation changes, in words."""
    waiting: Waiting = field(default_factory=dict)
    past: list[Version] = field(default_factory=list)
    future: list[Version] = field(default_factory=list)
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
    seen: dict[str, int] = field(default_factory=dict)
    """For each component, the number of its last message that was acted on."""
    upload_counts: dict[str, int] = field(default_factory=dict)
    wanted_download: str = ""
    """The key of the download button that was pressed and has not delivered yet."""
    typeset_count: int = 0
    """How many runs of sums this run has shown. Two may read the same, and each needs a key."""

    # Pages
    drafts: dict[str, dict[str, Any]] = field(default_factory=dict)
    canvas_problems: list[str] = field(default_factory=list)
    grids: dict[str, GridMemory] = field(default_factory=dict)
    grid_count: int = 0
    finished: set[str] = field(default_factory=set)
    """Steps of lessons and levels, such as "mixing/2"."""
    lesson_files: dict[str, bytes] = field(default_factory=dict)
    """An uploaded lesson and its games, by their names."""
    summed_reply: Names | None = None
    playing_since: float | None = None
    """When the replay last moved on by itself. None while it is paused."""
    table1: Table1Memory = field(default_factory=Table1Memory)

    lock: threading.Lock = field(default_factory=threading.Lock)

    @property
    def base_game(self) -> Game:
        """The game without any variation. The address, the browser's copy and Undo hold it."""
        return self.varied_from or self.game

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
        self.settings.pop(_BEFORE + setting.name, None)
        if setting is STRATEGY:
            self.settings.pop(IS_PROPOSED.name, None)
            self.settings.pop(PROPOSAL.name, None)
        # As a link holds it.
        self.settings[setting.name] = list(value) if isinstance(value, tuple) else value

    def go(self, page: str, view: str | None = None) -> None:
        """Change to that page as the next run begins. A callback cannot do so itself."""
        self.next_page = page
        if view is not None:
            self.put(VIEW, view)

    def propose(self, strategy: str, reply: str = "") -> None:
        """Has Check by hand show this strategy and reply. The visitor's own strategy is kept.

        Empty texts stand for the optimum and for the best response.
        """
        self.put(IS_PROPOSED, True)
        self.put(PROPOSAL, strategy)
        self.put(REPLY, reply)

    # ---- Looking

    def try_out(self, setting: Setting[Any], value: object) -> None:
        """Put a value in place of the visitor's own, until `end_trying` or their next choice."""
        own = self.settings.get(_BEFORE + setting.name, self.get(setting))
        self.put(setting, value)
        self.settings[_BEFORE + setting.name] = own

    def end_trying(self) -> None:
        for name in [name for name in self.settings if name.startswith(_BEFORE)]:
            self.settings[name.removeprefix(_BEFORE)] = self.settings.pop(name)

    def look_at(self, values: Mapping[Parameter, Fraction]) -> None:
        """Show the visitor's game with those numbers changed, and leave the game itself alone."""
        changes = (f"{own.kind} {own.place} {value}" for own, value in values.items())
        self.vary([self.base_game.fingerprint[:12], *changes] if values else [])

    def vary(self, variation: Sequence[str]) -> None:
        """Show a variation as its setting has it. One of another game counts as none."""
        game = self.base_game
        if self.varied_from and not variation:
            self.end_trying()
        self.game, self.varied_from = game, None
        self.settings.pop(VARIATION.name, None)
        if not variation:
            return
        self.put(VARIATION, variation)
        # A link can hold anything.
        with suppress(SbagError, LookupError, ValueError):
            if variation[0] == game.fingerprint[:12]:
                values = {}
                for kind, place, text in map(str.split, variation[1:]):
                    parameter = Parameter(kind, int(place))
                    values[parameter] = parameter.read(game, text)
                changes = (f"{own.title(game)}: {stored(value)}." for own, value in values.items())
                self.variation = " ".join(changes)
                self.game, self.varied_from = with_values(game, values), game

    # ---- Editing

    def waiting_with(self, tables: Waiting) -> Waiting:
        return {name: problems for name, problems in (self.waiting | tables).items() if problems}

    def change(self, game: Game, tables: Waiting | None = None) -> None:
        """Edit the game, and what waits in those tables, as one step for Undo."""
        waiting = self.waiting_with(tables) if tables else self.waiting
        if game != self.base_game or waiting != self.waiting:
            self.future = []
            self._go_to(Version(game, waiting), self.past)
        elif self.varied_from:
            self.vary(())

    def open(self, game: Game) -> None:
        """Change to an unrelated game. All that belonged to the last one is left to Undo."""
        self.vary(())
        if game == self.game and not self.waiting:
            self.forget_settings_of_game()
        else:
            self.future = []
            self._go_to(Version(game, {}, {}), self.past)

    def undo(self) -> None:
        if self.past:
            self._go_to(self.past.pop(), self.future)

    def redo(self) -> None:
        if self.future:
            self._go_to(self.future.pop(), self.past)

    def _go_to(self, version: Version, way_back: list[Version]) -> None:
        left = Version(self.base_game, self.waiting)
        self.game, self.waiting, self.varied_from = version.game, version.waiting, None
        # A step's number means nothing in the run on another game.
        for setting in (VARIATION, REPLAY):
            self.settings.pop(setting.name, None)
        if version.settings is not None:
            left = replace(left, settings=self.forget_settings_of_game())
            self.settings |= version.settings
        way_back.append(left)
        self._bound_past()

    def forget_settings_of_game(self) -> dict[str, Any]:
        """Return them too."""
        self.end_trying()
        solver = SOLVERS.get(self.get(SOLVER))
        # A plan for a follower who errs goes with its slack or temperature.
        if solver and any(option.name in HOW_IT_ERRS for option in solver.options):
            del self.settings[SOLVER.name]
        self.grids.clear()
        self.summed_reply = None
        return {name: self.settings.pop(name) for name in sorted(OF_GAME & self.settings.keys())}

    def resume(self, earlier: list[Version], undone: list[Version]) -> None:
        """Continue an earlier session, from its versions up to the last, and its redos."""
        if not earlier:
            return
        first = self.past[0].game if self.past else self.base_game
        if earlier[-1].game == first and not self.past:
            self.waiting, self.future = self.waiting or earlier[-1].waiting, undone
            self.past = earlier[:-1]
        else:
            self.past = earlier + self.past[earlier[-1].game == first :]
        self._bound_past()

    def _bound_past(self) -> None:
        del self.past[:-_MOST_UNDOS]
        games = [*(version.game for version in self.past), self.game]
        while len(self.past) > 1 and _count_items(games) > _MOST_REMEMBERED:
            del self.past[0], games[0]

    @property
    def fractions(self) -> bool:
        return self.get(FRACTIONS)


def _count_items(games: list[Game]) -> int:
    """Games that differ only in budgets share their items, and count once."""
    return sum({game.identity: game.size.items for game in games}.values())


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
