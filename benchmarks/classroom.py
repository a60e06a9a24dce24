"""Thirty visitors on one local server, without and with another visitor's hard solve.

Each visitor is a real websocket that speaks Streamlit's protocol, as a browser would.
"""

import argparse
import asyncio
import random
import tempfile
import time
from dataclasses import replace
from pathlib import Path

import numpy as np
import psutil
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.asyncio.client import ClientConnection, connect

import sbag_core as sbag
from benchmarks.measure import duration, report
from benchmarks.server import Server, serve
from sbag_core.formats import link
from sbag_core.model.numbers import decimal
from sbag_core.solvers.registry import SOLVERS

VISITORS = 30
PAUSE = (1.0, 3.0)
"""Seconds between one visitor's changes."""
_SOLVERS = ("exact", "best-pure", "greedy", "heuristic", "approx")


class Visitor:
    def __init__(self, socket: ClientConnection, market: sbag.Instance) -> None:
        self.socket, self.market, self.solver = socket, market, "exact"
        self.widgets: dict[str, str] = {}
        self.seen: list[tuple[sbag.Instance, str, str, str]] = []
        """Per response: the market and solver asked for, then the title and value shown."""
        self.errors = 0

    async def ask(self, key: str = "", value: int | str = 0) -> None:
        message = BackMsg()
        message.rerun_script.query_string = f"s={link.encode(self.market, {})}"
        if key:
            state = message.rerun_script.widget_states.widgets.add(id=self.widgets[key])
            if isinstance(value, str):
                state.string_value = value
            else:
                state.double_array_value.data.append(value)
        await self.socket.send(message.SerializeToString())

    async def listen(self) -> None:
        """Until the page is complete."""
        title = ""
        values: list[str] = []
        while True:
            message = ForwardMsg.FromString(await self.socket.recv(decode=False))
            if message.WhichOneof("type") == "script_finished":
                self.seen.append((self.market, self.solver, title, "".join(values[:1])))
                return
            element = message.delta.new_element
            kind = element.WhichOneof("type")
            if kind in ("slider", "selectbox"):
                identity = getattr(element, kind).id
                self.widgets[identity.split("-", 2)[2]] = identity
            elif kind == "metric":
                values.append(element.metric.body)
            elif kind == "html" and element.html.body.startswith("<h1"):
                title = element.html.body
            self.errors += kind in ("exception", "alert")

    async def work(self, seconds: float, dice: random.Random) -> list[float]:
        waits, end = [], time.perf_counter() + seconds
        while time.perf_counter() < end:
            await asyncio.sleep(dice.uniform(*PAUSE))
            control, start = dice.choice(["leader", "follower", "solver"]), time.perf_counter()
            if control == "solver":
                self.solver = dice.choice(_SOLVERS)
                await self.ask("setting-solver", SOLVERS[self.solver].title)
            else:
                budget = dice.randint(0, 3 if control == "leader" else 2)
                self.market = self.market.with_budgets(**{control: budget})
                await self.ask(f"{control}-budget", budget)
            await asyncio.wait_for(self.listen(), 60)
            waits.append(time.perf_counter() - start)
        return waits

    def wrong(self) -> int:
        """Responses that showed another's market, or the wrong value for this one."""
        return sum(
            f">{market.name}<" not in title
            or value != decimal(sbag.solve(market, solver).leader_value)
            for market, solver, title, value in self.seen
        )


async def arrive(server: Server, market: sbag.Instance) -> Visitor:
    address = server.url.replace("http", "ws") + "/_stcore/stream"
    visitor = Visitor(await connect(address, max_size=None, proxy=None), market)
    await visitor.ask()
    return visitor


async def lesson(server: Server, seconds: float, rounds: int) -> None:
    process, names = psutil.Process(server.pid), sbag.sample_names()
    hard = sbag.generate("hard", 40, 70, 500, leader_budget=10, follower_budget=2)
    # A name of its own shows whose market a page holds, and keeps visitors from sharing results.
    markets = [
        replace(sbag.load(names[n % len(names)]), name=f"Visitor {n}") for n in range(VISITORS)
    ]
    visitors = [await arrive(server, market) for market in markets]
    await asyncio.gather(*(visitor.listen() for visitor in visitors))
    waits: dict[bool, list[float]] = {False: [], True: []}
    memory = []
    for number in range(2 * rounds):
        busy = bool(number % 2)
        hog = await arrive(server, hard) if busy else None
        draining = hog and asyncio.create_task(hog.listen())
        dice = [random.Random(number * VISITORS + n) for n in range(VISITORS)]
        for own in await asyncio.gather(*map(Visitor.work, visitors, [seconds] * VISITORS, dice)):
            waits[busy] += own
        if hog and draining:
            if draining.done() or not process.children():
                raise SystemExit("The hard solve did not last the round.")
            draining.cancel()
            await hog.socket.close()
            if (await asyncio.to_thread(psutil.wait_procs, process.children(), 30))[1]:
                raise SystemExit("The hard solve outlived its visitor.")
        memory.append(process.memory_info().rss / 1e6)
    for visitor in visitors:
        await visitor.socket.close()

    count = sum(len(visitor.seen) for visitor in visitors)
    errors = sum(visitor.errors for visitor in visitors) + server.log.read_text().count("Traceback")
    wrong = sum(visitor.wrong() for visitor in visitors)
    quiet, loaded = (float(np.percentile(waits[busy], 95)) for busy in (False, True))
    report("Errors", f"{errors} in {count:,} responses")
    report("Another's market, or a wrong value", f"{wrong} in {count:,} responses")
    measured = f"{duration(loaded)}: {loaded / quiet:.2f} times that without it ({duration(quiet)})"
    report("95th percentile beside a hard solve", measured)
    report("Server memory after each round", ", ".join(f"{m:.0f}" for m in memory) + " MB")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=30, help="the length of a round")
    parser.add_argument("--rounds", type=int, default=4, help="of each kind")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder, serve(Path(folder)) as server:
        asyncio.run(lesson(server, arguments.seconds, arguments.rounds))


if __name__ == "__main__":
    main()
