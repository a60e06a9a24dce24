"""Computing for a visitor: at once if that is quick, otherwise in a worker, within limits."""

import hashlib
import itertools
import os
import threading
import time
from collections import OrderedDict
from collections.abc import Callable
from operator import attrgetter
from typing import Any, TypeVar, cast
from weakref import WeakSet

import streamlit as st

from pages.parts.state.memory import Done, KeyedJob
from pages.parts.state.visitor import Visitor, current_visitor
from pages.parts.widgets import charts, say
from sbag_core.jobs.job import Job
from sbag_core.jobs.lanes import Lanes, Slot
from sbag_core.model import Game, SbagError, Solution, Watch, counted
from sbag_core.solvers import referee_of
from sbag_core.views import Chart, bounds_chart, gap_words

Result = TypeVar("Result")

SECONDS = float(os.environ.get("SBAG_SECONDS", "120"))
MEGABYTES = int(os.environ.get("SBAG_MEGABYTES", "2000"))
WORKERS = int(os.environ.get("SBAG_WORKERS", max(os.cpu_count() or 1, 2)))
_SECONDS_IN_SERVER = 0.3
"""CPU seconds that a task may use in the server's own process."""
_SECONDS_BEFORE_PROGRESS = 0.4
"""Seconds that a worker may take before the page changes to show its progress."""
_SECONDS_AWAY = 3.0
"""Seconds of silence after which a visitor's worker goes to someone who is waiting for one."""
_SHARED_ENTRIES, _PRIVATE_ENTRIES = 200, 9
_SHARED_CELLS = 20_000

_HIDE_STALE = """
[data-testid="stMain"] [data-stale="true"] { opacity: 0 !important; transition: none; }
[data-testid="stMain"] :is([data-stale="true"], [data-stale="true"] *) {
  visibility: hidden !important; }
:is(.st-key-leader-value, .st-key-follower-value):has([data-stale="true"]) {
  border-color: transparent; }
"""
"""Not in app.css, where watching for a computation would slow every redraw of a chart."""

# More short places than long ones: hard solves that begin together must not fill them all.
_lanes = Lanes(short=2 * WORKERS, long=WORKERS)
_serial = itertools.count()
_jobs: WeakSet[Job] = WeakSet()
_shared: OrderedDict[str, Any] = OrderedDict()
"""Finished results for small markets, keyed by their whole input. They are never changed."""
_shared_lock = threading.Lock()


def is_heavy(game: Game, fractions: bool = False) -> bool:
    return referee_of(game).is_heavy(fractions)


def end_run(visitor: Visitor) -> None:
    if not visitor.job_wanted:
        _abandon(visitor)


def _abandon(visitor: Visitor) -> None:
    if visitor.job:
        visitor.job.job.stop()
        visitor.abandoned_job, visitor.job = visitor.job, None


def key_of(task: Callable[..., Any], *arguments: Any) -> str:
    def brief(argument: Any) -> object:
        if isinstance(argument, Solution):
            own = "solver status played notes exact exact_slack is_forced options upper_bound"
            own += " temperature goal_bound"
            mix = [(choice, *map(hex, w.as_integer_ratio())) for choice, w in argument.mix.items()]
            return argument.game.fingerprint, mix, attrgetter(*own.split())(argument)
        if isinstance(argument, list):
            return list(map(brief, argument))
        return argument.fingerprint if isinstance(argument, Game) else argument

    return hashlib.sha256(repr([task.__qualname__, *map(brief, arguments)]).encode()).hexdigest()


def known(key: str) -> Done[Any] | None:
    with _shared_lock:
        for store in (current_visitor().results, _shared):
            if key in store:
                store.move_to_end(key)
                done: Done[Any] = store[key]
                return done
    return None


def _amount(result: object) -> float:
    return len(result) if isinstance(result, list) else bool(result)


def compute(
    task: Callable[..., Result],
    *arguments: Any,
    heavy: bool | None = None,
    key: str = "",
    private: bool = False,
    score: Callable[[Result], float] = _amount,
    so_far: Callable[[Result], Chart] | None = None,
) -> Result:
    """The task's result, or its best so far if it was cut short. Raises the task's own errors.

    A `heavy` task goes straight to a worker, and by default a task is as heavy as its game. A
    `private` result is not kept for other visitors. `score` ranks results that were cut short, and
    is 0 for one with nothing in it. `so_far` draws what the task shows of its result on the way.
    """
    visitor, key = current_visitor(), key or key_of(task, *arguments)

    def score_of(done: Done[Result]) -> float:
        return 0 if done.result is None else score(done.result)

    done = known(key)
    if done is None or done.try_again:
        subjects = (getattr(argument, "game", argument) for argument in arguments)
        earlier, games = done, [game for game in subjects if isinstance(game, Game)]
        heavy = any(map(is_heavy, games)) if heavy is None else heavy
        running = visitor.job is not None and visitor.job.key == key
        done = None if heavy or running else _in_server(task, arguments)
        done = done or in_worker(key, task, arguments, so_far)
        if earlier and done.cut and score_of(earlier) > score_of(done):
            done = Done(earlier.result, None, done.cut)
        is_large = any(game.size.items > _SHARED_CELLS for game in games)
        remember(key, done, private=private or heavy or is_large or bool(done.cut or earlier))
    if done.cut:
        _offer_another_try(key, done, has_result=score_of(done) > 0)
    if done.result is None and (done.error or done.cut):
        raise SbagError(str(done.error))
    return cast(Result, done.result)


def remember(key: str, done: Done[Any], private: bool = True) -> None:
    """Caches a result, and drops the one that has gone unused for longest."""
    cache = current_visitor().results if private else _shared
    with _shared_lock:
        cache[key] = done
        cache.move_to_end(key)
        while len(cache) > (_PRIVATE_ENTRIES if private else _SHARED_ENTRIES):
            cache.popitem(last=False)


def _offer_another_try(key: str, done: Done[Any], has_result: bool) -> None:
    """Says why the task was cut short. Raises Unfinished if it has no result."""
    ending = ". This is the best so far." if has_result else " before there was any result."
    with st.container(horizontal=True, vertical_alignment="center"):
        say.warning(done.cut + ending)
        again = done._replace(try_again=True)
        st.button("Try again", key=f"again-{key}", on_click=remember, args=(key, again))
    if not has_result:
        raise say.Unfinished("There is no result to show.")


def _in_server(task: Callable[..., Result], arguments: tuple[Any, ...]) -> Done[Result] | None:
    # This thread's CPU time, not the clock: a busy server must not make small tasks look big.
    limit, late = time.thread_time() + _SECONDS_IN_SERVER, threading.Event()

    def cancel() -> bool:
        if time.thread_time() > limit:
            late.set()
        return late.is_set()

    try:
        result = Watch(cancel).run(task, *arguments)
    except SbagError as error:
        return Done(None, SbagError(str(error)))
    return None if late.is_set() else Done(result)


def in_worker(
    key: str,
    task: Callable[..., Result],
    arguments: tuple[Any, ...],
    so_far: Callable[[Result], Chart] | None,
) -> Done[Result]:
    """Runs the task in a worker and waits for it, with no cache.

    Any click interrupts the wait. The next run takes it up again if it has the same `key`.
    """
    # In this order: a run that a click has replaced ends at its first call to Streamlit.
    place, visitor = st.empty(), current_visitor()
    visitor.job_wanted = True
    if visitor.job and (visitor.job.key != key or visitor.job.job.deserted):
        _abandon(visitor)
    # Held here too, since a newer run may take the visitor's job away while this one still waits.
    waited = visitor.job
    while waited is None or not _wait_for(waited.job, key, place, so_far):
        turn = _await_turn(visitor, place, is_long=waited is not None)
        waited = KeyedJob(key, Job(task, arguments, SECONDS, MEGABYTES, turn))
        _hand_to_visitor(waited)
    job = waited.job
    place.empty()
    if visitor.job is waited:
        visitor.job = None
    cut = ""
    if job.timed_out:
        cut = f"Stopped at this server's limit of {SECONDS:g} seconds (the sbag command has none)"
    elif job.stopped:
        cut = "Stopped"
    elif job.crashed:
        cut = "The worker ended"
    return Done(job.result, job.error, cut)


def _hand_to_visitor(started: KeyedJob) -> None:
    """Stops the job instead, if a click has replaced this run while it waited for its turn."""
    try:
        # Reading the session ends a replaced run. The newer one may be over, and never see the job.
        st.session_state["visitor"].job = started
    except BaseException:
        started.job.stop()
        raise
    with _shared_lock:
        _jobs.add(started.job)


def _wait_for(job: Job, key: str, place: Any, so_far: Callable[[Any], Chart] | None) -> bool:
    """Waits for the job to end. False if it must start again in the long lane."""
    if not job.wait(_SECONDS_BEFORE_PROGRESS):
        _show_progress(job, key, place, so_far)
    return not job.needs_long_lane


def _working(place: Any) -> Any:
    """While this is on the page, it hides all that is left of the run before."""
    working = place.container(key=f"working-{next(_serial)}")
    # Without the span, Streamlit would keep the style after the container has gone.
    working.container(key=f"unseen-{next(_serial)}").html(
        f"<style>{_HIDE_STALE}</style><span></span>"
    )
    return working


def _show_progress(job: Job, key: str, place: Any, so_far: Callable[[Any], Chart] | None) -> None:
    """Returns when the job has ended."""
    with _working(place):
        with st.container(horizontal=True, vertical_alignment="center"):
            bar = st.empty()
            st.button("Stop", key=f"stop-{key}-{job.started_in}", on_click=job.stop, type="primary")
        picture = st.empty()
    drawn_at, drawn = 0.0, None
    while not job.wait(0.2):
        reports = job.reports[:]
        share = min(reports[-1].done, 1.0) if reports else 0.0
        words = f"Working: {share:.0%} done" if share >= 0.01 else "Still working"
        bound = reports[-1].upper_bound if reports else None
        if bound is not None and reports[-1].value is not None:
            words += f", and {gap_words(reports[-1].value, bound)}"
        bar.progress(share, f"{words}. It stops by itself after {SECONDS:g} seconds.")
        news = job.so_far if so_far else reports[-1] if bound is not None else None
        if news is not drawn and time.monotonic() > drawn_at + 0.5:
            drawn_at, drawn = time.monotonic(), news
            chart = so_far(news) if so_far else bounds_chart(reports[:: len(reports) // 100 + 1])
            with picture:
                charts.plot(chart, f"so-far-{next(_serial)}", "The result so far")


def _await_turn(visitor: Visitor, place: Any, is_long: bool) -> Slot:
    """Wait for a place in a lane, and for this visitor's last worker to end."""
    if previous := visitor.abandoned_job:
        while not previous.job.wait(_SECONDS_BEFORE_PROGRESS):
            _working(place).info("Waiting for your last computation to end.")
    while (turn := _lanes.enter(is_long, _SECONDS_BEFORE_PROGRESS)) is None:
        words = "The server is busy. Your turn comes in a moment."
        if is_long:
            with _shared_lock:
                for job in _jobs:
                    job.stop_if_deserted(_SECONDS_AWAY)
            at_once = counted(WORKERS, "long computation")
            words = f"This server runs {at_once} at a time. Yours starts when one ends."
        _working(place).info(words)
    return turn
