"""300 phones commit at once while a hard solve runs, beside a bare Starlette echo."""

import argparse
import asyncio
import csv
import gc
import io
import json
import random
import secrets
import sys
import tempfile
import time
import urllib.request
from collections.abc import Awaitable, Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import psutil
from websockets.asyncio.client import ClientConnection, connect

import sbag_core as sbag
from benchmarks.measure import duration, report
from benchmarks.server import SBAG_APP, Server, free_port, serve
from benchmarks.visitor import Visitor, name_of
from sbag_core.solvers.registry import SOLVERS

_PATIENCE = 60
_ECHO = """
import sys, uvicorn
from starlette.applications import Starlette
from starlette.routing import WebSocketRoute

async def echo(socket):
    await socket.accept()
    async for text in socket.iter_text():
        await socket.send_text(text)

port = int(sys.argv[1].partition("=")[2])
app = Starlette(routes=[WebSocketRoute("/", echo)])
uvicorn.run(app, port=port, log_level="warning", ws_per_message_deflate=False)
"""


class Client:
    """A phone or a console, as the server sees it."""

    def __init__(self, socket: ClientConnection) -> None:
        self.socket = socket
        self.seen: dict[str, Any] = {}
        """The latest of each field."""

    @classmethod
    async def open(cls, url: str, **hello: object) -> "Client":
        client = cls(await connect(url.replace("http", "ws", 1), proxy=None, max_size=None))
        await client.ask(**hello)
        return client

    async def hear(self) -> dict[str, Any]:
        message: dict[str, Any] = json.loads(await asyncio.wait_for(self.socket.recv(), _PATIENCE))
        self.seen |= message
        return message

    async def send(self, **message: object) -> None:
        await self.socket.send(json.dumps(message))

    async def ask(self, **message: object) -> dict[str, Any]:
        await self.send(**message)
        return await self.hear()

    async def wait_for_round(self, number: int, is_open: bool) -> None:
        wanted = {"number": number, "isOpen": is_open}
        while not wanted.items() <= (self.seen.get("round") or {}).items():
            await self.hear()


async def open_room(server: Server, market: sbag.Instance) -> tuple[str, str]:
    """Presses Open a room on the Teach page. Returns the code and the key."""
    teacher = Visitor(server, market)
    await teacher.open(teacher.address_of("teach"))
    await teacher.listen()
    await teacher.set("room", {"messages": [{"number": 1}]})
    await teacher.listen()
    await teacher.leave()
    answer = json.loads(teacher.component_data["room"])
    return answer["code"], answer["key"]


async def join(url: str) -> Client:
    phone = await Client.open(url, token=secrets.token_hex(16))
    await phone.ask(do="join")
    return phone


async def _waits(clients: list[Client], act: Callable[[Client], Awaitable[object]]) -> list[float]:
    """All act at once. Returns the seconds from that moment until each is done."""
    start = time.perf_counter()

    async def timed(client: Client) -> float:
        await act(client)
        return time.perf_counter() - start

    return await asyncio.gather(*map(timed, clients))


async def _play_round(
    number: int, teacher: Client, phones: list[Client], echoes: list[Client]
) -> dict[str, list[float]]:
    await teacher.send(do="lead")
    await _waits([teacher, *phones], lambda client: client.wait_for_round(number, True))
    sets, dice = phones[0].seen["round"]["scene"]["mix"]["sets"], random.Random(number)

    def commit(client: Client) -> Awaitable[object]:
        mix = {"sets": sets, "weights": [str(dice.randint(1, 100)) for _ in sets]}
        return client.ask(do="answer", round=number, answer=mix)

    waits = {"echo": await _waits(echoes, commit), "commit": await _waits(phones, commit)}
    while not all(player["hasAnswered"] for player in teacher.seen["state"]["players"]):
        await teacher.hear()
    await teacher.send(do="reveal")
    waits["reveal"] = await _waits(phones, lambda phone: phone.wait_for_round(number, False))
    await teacher.wait_for_round(number, False)
    return waits


async def _hold_class(server: Server, door: str, echo: Server, options: argparse.Namespace) -> int:
    """Returns how many answers were lost or wrong."""
    market = sbag.load(options.sample)
    code, key = await open_room(server, market)
    teacher = await Client.open(f"{server.url}/sbag-room/{code}", key=key)
    phones = [await join(f"{door}/join/{code}") for _ in range(options.phones)]
    echoes = [await Client.open(echo.url) for _ in phones]

    hard = sbag.generate("hard", 40, 70, 500, leader_budget=10, follower_budget=2)
    hog = Visitor(server, replace(hard, name=name_of(0)))
    await hog.open(hog.address_of("explore"))
    solving = asyncio.create_task(hog.listen())
    await asyncio.sleep(5)
    # A collection in this process would count as the wait of whichever server it fell on.
    gc.disable()
    rounds = []
    for number in range(1, options.rounds + 1):
        rounds.append(await _play_round(number, teacher, phones, echoes))
        await asyncio.sleep(0.5)
    if solving.done() or not psutil.Process(server.pid).children():
        raise SystemExit("The hard solve did not last.")
    await hog.set("setting-solver", SOLVERS["greedy"].title)
    await solving

    slow = {name: np.percentile([own[name] for own in rounds], 95) for name in rounds[0]}
    report("95th percentile, a bare echo", duration(slow["echo"]))
    for name in ("commit", "reveal"):
        ratio = slow[name] / slow["echo"]
        report(f"95th percentile, {name}", f"{duration(slow[name])}: {ratio:.2f} times the echo")
    rows = [row for row in csv.DictReader(io.StringIO(teacher.seen["csv"])) if row["answer"]]
    lost = options.phones * options.rounds - len(rows)
    wrong = sum(
        not np.isclose(
            float(row["leader_value"]), float(sbag.evaluate(market, row["answer"]).leader_value)
        )
        for row in rows
    )
    report("Answers", f"{len(rows):,} recorded, {lost} lost, {wrong} with a wrong value")
    return int(lost + wrong)


def page_bytes(url: str) -> int:
    """Returns the size of a page on the wire."""
    request = urllib.request.Request(url, headers={"Accept-Encoding": "gzip"})
    with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request) as response:
        return len(response.read())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--phones", type=int, default=300)
    parser.add_argument("--rounds", type=int, default=10)
    parser.add_argument("--sample", default="example-4.2")
    options = parser.parse_args()
    door = f"127.0.0.1:{free_port()}"
    with (
        tempfile.TemporaryDirectory() as folder,
        serve(Path(folder), (*SBAG_APP, "--room", door)) as server,
        serve(Path(folder), (sys.executable, "-c", _ECHO)) as echo,
    ):
        faults = asyncio.run(_hold_class(server, f"http://{door}", echo, options))
        report("The join page", f"{page_bytes(f'http://{door}/') / 1000:.0f} kB")
        if faults or "Traceback" in server.log.read_text():
            raise SystemExit(f"The room had faults.\n{server.log.read_text()}")


if __name__ == "__main__":
    main()
