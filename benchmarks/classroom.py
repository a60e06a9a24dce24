"""Sixty visitors on all pages of one local server, without and with three hard solves."""

import argparse
import asyncio
import itertools
import random
import tempfile
import time
from collections import Counter
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import asynccontextmanager, nullcontext
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np
import psutil

import sbag_core as sbag
from benchmarks.measure import duration, report
from benchmarks.repaint import BUDGETS, bare_server
from benchmarks.server import Server, serve
from benchmarks.visitor import Visitor, name_of
from pages.parts.registry import PAGES
from sbag_core.model.basics.numbers import decimal
from sbag_core.solvers.registry import SOLVERS
from sbag_core.teaching.lessons.catalogue import LESSONS, steps_of

HARD_SOLVES = 3
_PATIENCE = 180
"""Seconds after which a page that has not come ends the benchmark."""
_SOLVERS = ("exact", "best-pure", "greedy", "heuristic", "approx", "robust")

Move = Callable[[Visitor, random.Random], Awaitable[None]]


def opening(page: str, **settings: object) -> Move:
    return lambda visitor, _: visitor.open(visitor.address_of(page, **settings))


async def change_budget(visitor: Visitor, dice: random.Random) -> None:
    player = dice.choice(["leader", "follower"])
    budget = dice.randint(0, min(3 if player == "leader" else 2, len(visitor.market.media)))
    visitor.market = visitor.market.with_budgets(**{player: budget})
    await visitor.set(f"{player}-budget", budget)


async def change_solver(visitor: Visitor, dice: random.Random) -> None:
    visitor.solver = dice.choice(_SOLVERS)
    await visitor.set("setting-solver", SOLVERS[visitor.solver].title)


async def change_exercise(visitor: Visitor, dice: random.Random) -> None:
    await visitor.set("setting-exercise", str(dice.randrange(10**6)))


async def open_exercises(visitor: Visitor, dice: random.Random) -> None:
    await visitor.open(f"/lessons?lesson=exercises&seed={dice.randrange(10**6)}")


async def release_handle(visitor: Visitor, dice: random.Random) -> None:
    share = dice.randrange(101)
    message = {
        "number": time.monotonic_ns() // 1000,
        "about": visitor.market.fingerprint,
        "sets": [[0], [1]],
        "weights": [str(share), str(100 - share)],
    }
    await visitor.set("board", {"messages": [message]})


async def open_lesson(visitor: Visitor, dice: random.Random) -> None:
    key = dice.choice(list(LESSONS))
    step = dice.randint(1, len(steps_of(key, False)))
    await visitor.open(f"/lessons?lesson={key}&step={step}")


class Seat(NamedTuple):
    """What one kind of visitor does."""

    title: str
    page: str
    arrive: Move
    moves: tuple[Move, ...]
    shows_value: bool = False
    """Whether the page's first figure is the solver's value for the visitor's own market."""


_SOLVING = (change_budget, change_budget, change_solver)
SEATS = (
    Seat("Explore", "explore", opening("explore"), _SOLVING, shows_value=True),
    Seat("Play", "play", opening("play"), (release_handle,)),
    Seat("Lessons", "lessons", open_lesson, (open_lesson,)),
    Seat("Exercises", "lessons", open_exercises, (change_exercise,)),
    Seat("Build", "build", opening("build"), _SOLVING, shows_value=True),
    Seat("Check by hand", "check", opening("check"), (change_budget,), shows_value=True),
    Seat(
        "What commitment is worth", "check", opening("check", view="commitment"), (change_budget,)
    ),
    Seat("Algorithms", "algorithms", opening("algorithms"), _SOLVING),
    Seat("Compare", "experiments", opening("experiments"), (change_budget,)),
    Seat("Teach", "teach", opening("teach"), (opening("teach"),)),
)


class Student(NamedTuple):
    seat: Seat
    visitor: Visitor
    dice: random.Random

    async def make(self, move: Move) -> float:
        """The seconds until the page is complete."""
        start = time.perf_counter()
        await move(self.visitor, self.dice)
        await asyncio.wait_for(self.visitor.listen(), _PATIENCE)
        return time.perf_counter() - start

    async def work(self, seconds: float, pause: float) -> list[float]:
        waits, end = [], time.perf_counter() + seconds
        while time.perf_counter() < end:
            await asyncio.sleep(pause * self.dice.uniform(0.5, 1.5))
            waits.append(await self.make(self.dice.choice(self.seat.moves)))
        return waits

    def leaks(self) -> int:
        """Responses that held another visitor's name."""
        return sum(bool(seen.names - {seen.market.name}) for seen in self.visitor.responses)

    def wrong_values(self) -> int:
        """Responses that lacked this visitor's market, or its value."""
        return sum(
            seen.market.name not in seen.names
            or seen.value != decimal(sbag.solve(seen.market, seen.solver).leader_value)
            for seen in self.visitor.responses
        )


def seated(server: Server, count: int) -> list[Student]:
    if empty := PAGES.keys() - {seat.page for seat in SEATS[:count]}:
        raise SystemExit(f"Nobody would visit {', '.join(sorted(empty))}.")
    students, samples = [], sbag.sample_names()
    for number, seat in zip(range(count), itertools.cycle(SEATS)):
        # Each turn around the seats starts one sample later, so that a page gets many markets.
        sample = samples[sum(divmod(number, len(SEATS))) % len(samples)]
        # A name of its own shows whose market a page holds, and keeps results from being shared.
        market = replace(sbag.load(sample), name=name_of(number))
        students.append(Student(seat, Visitor(server, market), random.Random(number)))
    return students


@asynccontextmanager
async def hard_solves(server: Server, first_number: int) -> AsyncIterator[None]:
    hard = sbag.generate("hard", 40, 70, 500, leader_budget=10, follower_budget=2)
    hogs = [
        Visitor(server, replace(hard, name=name_of(first_number + n))) for n in range(HARD_SOLVES)
    ]
    for hog in hogs:
        await hog.open(hog.address_of("explore"))
    waiting = [asyncio.create_task(hog.listen()) for hog in hogs]
    yield
    if any(task.done() for task in waiting) or not psutil.Process(server.pid).children():
        raise SystemExit("A hard solve did not last the round.")
    for hog in hogs:
        await hog.set("setting-solver", SOLVERS["greedy"].title)
    await asyncio.wait_for(asyncio.gather(*waiting), _PATIENCE)
    for hog in hogs:
        await hog.leave()
    workers = psutil.Process(server.pid).children()
    if (await asyncio.to_thread(psutil.wait_procs, workers, 30))[1]:
        raise SystemExit("A hard solve went on after its visitor had chosen another solver.")


Waits = dict[str, list[float]]
"""For each seat's title, the seconds that its responses took."""


def report_waits(what: str, quiet: list[float], busy: list[float]) -> None:
    without, beside = (float(np.percentile(waits, 95)) for waits in (quiet, busy))
    report(
        f"95th percentile, {what}",
        f"{duration(beside)} beside {HARD_SOLVES} hard solves, {duration(without)} without: "
        f"{beside / without:.2f} times",
    )


def report_faults(server: Server, students: list[Student]) -> int:
    """Returns how many there were."""
    count = sum(len(student.visitor.responses) for student in students)
    errors = sum((student.visitor.errors for student in students), Counter[str]())
    errors += Counter({"tracebacks in the log": server.log.read_text().count("Traceback")})
    report("Errors", f"{errors.total()} in {count:,} responses")
    for words, times in errors.most_common():
        report("", f"{times} times {words}")
    leaks = sum(student.leaks() for student in students)
    report("Another visitor's market", f"{leaks} in {count:,} responses")
    valued = [student for student in students if student.seat.shows_value]
    wrong = sum(student.wrong_values() for student in valued)
    checked = sum(len(student.visitor.responses) for student in valued)
    report("A wrong value", f"{wrong} in {checked:,} responses")
    return errors.total() + leaks + wrong


async def bare_waits(server: Server, arguments: argparse.Namespace) -> list[float]:
    """As many visitors at the same pace, for two rounds, on a page that computes nothing."""
    seat = Seat(
        "Bare",
        "",
        lambda visitor, _: visitor.open("/"),
        (lambda visitor, dice: visitor.set("k", dice.choice(BUDGETS)),),
    )
    students = [
        Student(seat, Visitor(server, sbag.load("coffee-war")), random.Random(number))
        for number in range(arguments.visitors)
    ]
    await asyncio.gather(*(student.make(seat.arrive) for student in students))
    works = (student.work(2 * arguments.seconds, arguments.pause) for student in students)
    return [*itertools.chain(*await asyncio.gather(*works))]


async def hold_class(server: Server, arguments: argparse.Namespace, bare: list[float]) -> int:
    """Returns the number of faults."""
    students = seated(server, arguments.visitors)
    await asyncio.gather(*(student.make(student.seat.arrive) for student in students))
    quiet: Waits = {student.seat.title: [] for student in students}
    busy: Waits = {title: [] for title in quiet}
    memory = []
    for number, waits in enumerate([quiet, busy] * arguments.rounds):
        hogs = hard_solves(server, len(students) + HARD_SOLVES * number)
        async with hogs if waits is busy else nullcontext():
            works = (student.work(arguments.seconds, arguments.pause) for student in students)
            for student, own in zip(students, await asyncio.gather(*works), strict=True):
                waits[student.seat.title] += own
        memory.append(psutil.Process(server.pid).memory_info().rss / 1e6)
    for student in students:
        await student.visitor.leave()

    faults = report_faults(server, students)
    everyone = [[*itertools.chain(*waits.values())] for waits in (quiet, busy)]
    report_waits("all pages", *everyone)
    ours, baseline = (float(np.percentile(waits, 95)) for waits in (everyone[0], bare))
    report(
        "The same without hard solves, against the bare page",
        f"{ours / baseline:.1f} times its {duration(baseline)}",
    )
    for title in quiet:
        report_waits(title, quiet[title], busy[title])
    report("Server memory after each round", ", ".join(f"{m:.0f}" for m in memory) + " MB")
    halfway = memory[arguments.rounds - 1]
    report("Its growth in the second half", f"{memory[-1] / halfway - 1:.1%}")
    return faults


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--visitors", type=int, default=60)
    parser.add_argument("--seconds", type=float, default=30, help="the length of a round")
    parser.add_argument("--rounds", type=int, default=4, help="of each kind")
    parser.add_argument("--pause", type=float, default=4, help="mean seconds between two moves")
    arguments = parser.parse_args()
    with bare_server(sbag.load("coffee-war")) as server:
        bare = asyncio.run(bare_waits(server, arguments))
    with tempfile.TemporaryDirectory() as folder, serve(Path(folder)) as server:
        if asyncio.run(hold_class(server, arguments, bare)):
            raise SystemExit("The class had faults: see above.")


if __name__ == "__main__":
    main()
