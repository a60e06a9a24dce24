"""The room's routes, on a real server that listens on loopback."""

import asyncio
import http.client
import json
import signal
import socket
from contextlib import asynccontextmanager

import psutil
import pytest
from websockets.asyncio.client import connect
from websockets.exceptions import ConnectionClosed, InvalidStatus

import sbag_core as sbag
from benchmarks.room import Client, join, open_room, page_bytes
from benchmarks.server import SBAG_APP, free_port, serve
from pages.parts.room import network, routes
from sbag_core.cli.main import main
from sbag_core.teaching.room import limits
from sbag_core.teaching.room.game import RoomGame
from sbag_core.teaching.room.room import Rooms

# One test process starts the server, not each of them.
pytestmark = pytest.mark.xdist_group("room")
HALVES = {"sets": [1, 2], "weights": ["1", "1"]}


@pytest.fixture(scope="module")
def served(tmp_path_factory):
    """The app, and the address of the room's own port."""
    door = f"127.0.0.1:{free_port()}"
    with serve(tmp_path_factory.mktemp("room"), (*SBAG_APP, "--room", door)) as server:
        yield server, door
        process = psutil.Process(server.pid)
        process.send_signal(signal.SIGINT)
        process.wait(30)  # One Ctrl-C stops both ports.
    assert "Traceback" not in server.log.read_text()


@pytest.fixture
def in_a_room(served):
    """Runs `play(teacher, address of the phones, key)` in a new room."""
    server, door = served

    async def run(play):
        code, key = await open_room(server, sbag.load("example-4.2"))
        teacher = await Client.open(f"{server.url}/sbag-room/{code}", key=key, page=server.url)
        await play(teacher, f"http://{door}/join/{code}", key)
        await teacher.send(do="end")
        while "goodbye" not in await teacher.hear():
            pass
        await teacher.socket.close()

    return lambda play: asyncio.run(run(play))


def status_of(address, path):
    connection = http.client.HTTPConnection(address)
    connection.request("GET", path)
    status = connection.getresponse().status
    connection.close()
    return status


@asynccontextmanager
async def closing(opening):
    client = await opening
    async with client.socket:
        yield client


def test_the_rooms_port_serves_nothing_of_the_app(served):
    server, door = served
    app = server.url.removeprefix("http://")
    module = "/sbag-modules/pages/parts/room/console.js"
    for path in ("/teach", "/_stcore/health", "/_stcore/host-config", "/index.html", module):
        assert (status_of(app, path), status_of(door, path)) == (200, 404)
    assert [status_of(door, "/"), status_of(door, "/join/X"), status_of(app, "/join/X")] == [
        200
    ] * 3
    assert page_bytes(f"http://{door}/") < 150_000

    async def refused(path):
        with pytest.raises(InvalidStatus):
            await connect(f"ws://{door}{path}", proxy=None)

    for path in ("/_stcore/stream", "/sbag-room/CODES"):
        asyncio.run(refused(path))


def test_a_player_cannot_act_as_the_teacher(served, in_a_room):
    async def play(teacher, address, key):
        assert len(key) >= 43 and key not in str(teacher.seen)
        console = f"{served[0].url}/sbag-room/{address[-5:]}"
        for wrong in (None, "", "é", key[:-1], "a" * 32):
            async with closing(Client.open(console, key=wrong)) as stranger:
                assert list(stranger.seen) == ["goodbye"]
        async with closing(join(address)) as phone:
            for command in ("lead", "reveal", "end", "pretend", "remove", "switch"):
                heard = await phone.ask(do=command, key=key, players=[1], name="door", on=False)
                assert heard["problem"] == "A player cannot do that."
            assert phone.seen["round"] is None and key not in str(phone.seen)

    in_a_room(play)


def test_a_player_cannot_act_as_another_and_comes_back_as_the_same(in_a_room):
    async def play(teacher, address, _):
        await teacher.send(do="lead")
        await teacher.wait_for_round(1, True)
        async with closing(Client.open(address, token="a" * 32)) as ana:
            assert ana.seen == {"state": {"player": None}}
            assert "Join" in (await ana.ask(do="answer", round=1, answer=HALVES))["problem"]
            await ana.ask(do="join", nickname="Ana")
            await ana.ask(do="answer", round=1, answer=HALVES)
        async with closing(Client.open(address, token="b" * 32)) as ben:
            assert "already" in (await ben.ask(do="join", nickname="Ana"))["problem"]
            assert "mix" not in (await ben.ask(do="join"))["state"]
            other = HALVES | {"weights": ["1", "0"]}
            await ben.ask(do="answer", round=1, answer=other, player=1, token="a" * 32)
            await teacher.send(do="remove", players=[2])
            assert (await ben.hear())["state"]["isRemoved"]
        async with closing(Client.open(address, token="a" * 32)) as ana:
            assert ana.seen["state"] == {"player": {"number": 1, "nickname": "Ana"}, "mix": HALVES}

    in_a_room(play)


def test_the_limits_on_messages(served, in_a_room):
    async def play(teacher, address, _):
        for url in (address, f"{served[0].url}/join/{address[-5:]}"):
            async with closing(join(url)) as phone:
                # Only the header of a text frame of 30 MB: the server must not wait for the rest.
                phone.socket.transport.write(b"\x81\xff" + (30_000_000).to_bytes(8) + b"mask")
                with pytest.raises(ConnectionClosed, match="too big"):
                    await phone.hear()
        for garbled in ("[" * 4000, "[]", b"{}"):
            async with closing(join(address)) as phone:
                await phone.socket.send(garbled)
                assert "not a message" in (await phone.hear())["problem"]
        async with closing(join(address)) as phone:
            heard = [await phone.ask(do="look") for _ in range(limits.MOST_MESSAGES)]
            assert ["problem" in message for message in heard[-2:]] == [False, True]
            await asyncio.wait_for(phone.socket.wait_closed(), 30)

    in_a_room(play)


def test_the_limit_on_wrong_codes(served):
    """Through the app's port as a proxy would, so that the other tests keep their own count."""

    async def guess():
        url = f"{served[0].url.replace('http', 'ws')}/join/AAAAA"
        headers = {"X-Forwarded-For": "127.0.0.2"}
        async with connect(url, proxy=None, additional_headers=headers) as phone:
            await phone.send("{}")
            return json.loads(await phone.recv())["goodbye"]

    # Twice as many, since the count may start afresh meanwhile.
    answers = [asyncio.run(guess()) for _ in range(2 * limits.MOST_WRONG_CODES + 1)]
    assert "No room" in answers[0] and any("Too many wrong codes" in words for words in answers)


def test_those_who_have_not_joined_make_room_and_are_closed_in_time(monkeypatch):
    monkeypatch.setattr(routes, "MOST_CONNECTIONS", 3)
    monkeypatch.setattr(routes, "ROOMS", Rooms())
    room = routes.ROOMS.open(RoomGame(sbag.load("why-commit")))
    for letter in "abc":
        room.join(letter * 32)

    async def arrive(hello=None, route=routes.ON_OWN_PORT[-1]):
        events = asyncio.Queue()
        events.put_nowait({"type": "websocket.connect"})
        if hello:
            events.put_nowait({"type": "websocket.receive", "text": json.dumps(hello)})
        scope = {"type": "websocket", "path_params": {"code": room.code}}
        task = asyncio.create_task(route.app(scope, events.get, asyncio.Queue().put))
        await asyncio.sleep(0.02)
        return task

    async def run():
        def are_open(*tasks):
            return [not task.done() for task in tasks]

        ana, silent = await arrive({"token": "a" * 32}), await arrive()
        idle, ana_again = await arrive({"token": "f" * 32}), await arrive({"token": "a" * 32})
        assert are_open(ana, silent, idle, ana_again) == [True, False, True, True]
        teacher = await arrive({"key": room.key}, routes.IN_APP[-1])
        ben, late = await arrive({"token": "b" * 32}), await arrive()
        assert are_open(ana, idle, late) == [False] * 3
        assert are_open(ana_again, teacher, ben) == [True] * 3
        ben.cancel()
        await asyncio.wait([ben])
        monkeypatch.setattr(routes, "HELLO_SECONDS", 0.1)
        monkeypatch.setattr(routes, "JOIN_SECONDS", 0.1)
        for hello in (None, {"token": "f" * 32}):
            await asyncio.wait_for(await arrive(hello), 30)
        assert are_open(ana_again, teacher) == [True] * 2

    asyncio.run(run())


def test_the_invitation_names_each_network_or_else_the_apps_address(monkeypatch):
    (own,) = network.invitations("CODES", "http://localhost:8501/base/")
    assert (own["link"], own["isLocal"]) == ("http://localhost:8501/base/join/CODES", True)
    monkeypatch.setattr(network, "OWN_PORT", ("0.0.0.0", 8600))
    monkeypatch.setattr(network, "_own_addresses", lambda: ["192.0.2.1", "192.0.2.2"])
    assert [(own["address"], own["isLocal"]) for own in network.invitations("CODES", "")] == [
        ("192.0.2.1:8600", False),
        ("192.0.2.2:8600", False),
    ]


def test_a_port_that_cannot_be_opened_is_refused_plainly(capsys):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        in_use = f"127.0.0.1:{taken.getsockname()[1]}"
        for port, words in [("x", "takes a port"), ("8501", "app's own"), (in_use, "Cannot open")]:
            assert main(["app", "--room", port]) == 2
            assert words in capsys.readouterr().err
