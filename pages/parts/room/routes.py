"""The room's routes. A phone gets one page and one websocket, and no Streamlit session.

Everything here runs on the server's one event loop, so a room needs no lock.
"""

import asyncio
import gzip
import json
import time
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import cache, partial
from typing import Any
from weakref import WeakKeyDictionary

from starlette.requests import Request
from starlette.responses import HTMLResponse, Response
from starlette.routing import BaseRoute, Route, WebSocketRoute
from starlette.websockets import WebSocket, WebSocketDisconnect

from pages.parts.room import network
from sbag_core.model import Refusal, SbagError
from sbag_core.teaching import (
    HELLO_SECONDS,
    JOIN_SECONDS,
    MESSAGE_SECONDS,
    MOST_CONNECTIONS,
    MOST_MESSAGE_BYTES,
    MOST_MESSAGES,
    RateLimit,
    Room,
    Rooms,
    for_all,
    for_player,
    for_teacher,
    page_html,
)

ROOMS = Rooms()
_SECONDS_BETWEEN_COUNTS = 0.1
"""While answers pour in, the teacher's screen is sent no more often than this."""


class Audience:
    """The screens that are connected to one room."""

    def __init__(self) -> None:
        self.phones: set[Screen] = set()
        self.consoles: set[Screen] = set()
        self.round_for_phones: tuple[object, str] = (None, "")
        """A moment, and the round's JSON at that moment. It is written once for all phones."""
        self.seats: dict[str, Screen] = {}
        """Each player's newest connection, under their token, and the teacher's under the key."""


_audiences: WeakKeyDictionary[Room, Audience] = WeakKeyDictionary()
_connections: set[asyncio.Timeout] = set()
"""Each is known by its deadline, through which it can be closed."""
_unseated: dict[asyncio.Timeout, None] = {}
"""Those that must make room when there are too many, the oldest first."""


def _json(content: object) -> str:
    return json.dumps(content, separators=(",", ":"))


def _moment(room: Room) -> tuple[int, bool]:
    """Return something that changes when a round starts, is revealed or is taken away."""
    return room.round_id, bool(room.current and room.current.is_open)


def _close_in(deadline: asyncio.Timeout, seconds: float | None) -> None:
    if deadline in _connections and not deadline.expired():
        now = asyncio.get_running_loop().time()
        deadline.reschedule(None if seconds is None else now + seconds)


def _wake(some: Iterable["Screen"]) -> None:
    for screen in some:
        screen.is_behind.set()


class Screen:
    """One connection. It is sent how things stand and no backlog, so a slow one harms none."""

    pause = 0.0
    peers: set["Screen"]
    """Those of its own kind in its audience."""

    def __init__(self, room: Room, deadline: asyncio.Timeout) -> None:
        self.room, self.audience = room, _audiences.setdefault(room, Audience())
        self.deadline, self.was_seated = deadline, False
        self.is_behind = asyncio.Event()
        self.news: dict[str, str] = {}
        """Fields for the next message, in JSON."""
        self.moment: object = None

    def hear(self, message: dict[str, Any]) -> None:
        raise NotImplementedError

    def catch_up(self) -> None:
        """Put what has changed into `news`."""
        raise NotImplementedError

    def take_seat(self, who: str) -> None:
        """From now on this connection is kept, in place of the same person's older one."""
        if self.was_seated or self.deadline not in _unseated:
            return
        older = self.audience.seats.get(who)
        if older and older.deadline in _connections:
            _unseated[older.deadline] = None
        self.audience.seats[who], self.was_seated = self, True
        del _unseated[self.deadline]
        _close_in(self.deadline, None)

    async def listen(self, socket: WebSocket) -> None:
        rate = RateLimit(MOST_MESSAGES, MESSAGE_SECONDS)
        while True:
            message = await _receive(socket)
            if rate.is_reached():
                raise Refusal("That was too many messages at once.")
            rate.count()
            try:
                if message.get("do") != "look":
                    self.hear(message)
            except SbagError as error:
                self.news["problem"] = _json(str(error))
            self.is_behind.set()

    async def speak(self, socket: WebSocket) -> None:
        while True:
            self.is_behind.clear()
            self.catch_up()
            if self.room.has_ended:
                self.news["goodbye"] = _json("This room has ended.")
            news, self.news = self.news, {}
            await socket.send_text("{" + ",".join(f'"{k}":{v}' for k, v in news.items()) + "}")
            if "goodbye" in news:
                await socket.close()
                return
            if self.pause:
                await asyncio.sleep(self.pause)
            await self.is_behind.wait()


class Phone(Screen):
    def __init__(self, socket: WebSocket, hello: dict[str, Any], deadline: asyncio.Timeout) -> None:
        self.token = str(hello.get("token"))
        address = socket.client.host if socket.client else ""
        super().__init__(ROOMS.for_phone(socket.path_params["code"], self.token, address), deadline)
        self.peers = self.audience.phones
        _close_in(deadline, JOIN_SECONDS)

    def hear(self, message: dict[str, Any]) -> None:
        self.room.hear_player(self.token, message)
        _wake(self.audience.consoles)

    def catch_up(self) -> None:
        room, audience = self.room, self.audience
        self.news["state"] = _json(for_player(room, self.token))
        if self.token not in room.players:
            if self.was_seated and self.deadline in _connections:
                # A player who was removed waits for an Undo like anybody who has not joined.
                self.was_seated, _unseated[self.deadline] = False, None
                _close_in(self.deadline, JOIN_SECONDS)
            return
        self.take_seat(self.token)
        if self.moment != _moment(room):
            self.moment = _moment(room)
            if audience.round_for_phones[0] != self.moment:
                audience.round_for_phones = self.moment, _json(for_all(room, is_projector=False))
            self.news["round"] = audience.round_for_phones[1]


class Console(Screen):
    pause = _SECONDS_BETWEEN_COUNTS

    def __init__(self, socket: WebSocket, hello: dict[str, Any], deadline: asyncio.Timeout) -> None:
        super().__init__(ROOMS.for_teacher(socket.path_params["code"], hello.get("key")), deadline)
        self.peers = self.audience.consoles
        self.take_seat(self.room.key)
        self.news["invitations"] = _json(network.invitations(self.room.code, hello.get("page")))

    def hear(self, message: dict[str, Any]) -> None:
        self.room.hear_teacher(message)
        _wake([*self.audience.phones, *self.audience.consoles])

    def catch_up(self) -> None:
        room = self.room
        room.teacher_seen = time.time()
        self.news["state"] = _json(for_teacher(room))
        if self.moment != _moment(room):
            self.moment = _moment(room)
            self.news["round"] = _json(for_all(room, is_projector=True))
            # Also when the app has changed the room's game.
            _wake(self.audience.phones)
            if room.csv:
                self.news["csv"] = _json(room.csv)


async def _receive(socket: WebSocket) -> dict[str, Any]:
    event = await socket.receive()
    if event["type"] == "websocket.disconnect":
        raise WebSocketDisconnect
    text = event.get("text") or ""
    if len(text.encode()) > MOST_MESSAGE_BYTES:
        raise Refusal(f"A message can have up to {MOST_MESSAGE_BYTES:,} bytes.")
    with suppress(ValueError, RecursionError):
        if isinstance(message := json.loads(text), dict):
            return message
    raise Refusal("That is not a message that the room knows.")


def _limit_messages(socket: WebSocket) -> None:
    """Have the server refuse a long message by its header, before it has read any of it.

    The app's port allows Streamlit's own long messages, and ASGI has no limit for one route.
    """
    protocol = getattr(getattr(socket._receive, "__self__", None), "conn", None)
    for name in ("max_size", "max_message_size"):
        if hasattr(protocol, name):
            setattr(protocol, name, MOST_MESSAGE_BYTES)


async def _serve(socket: WebSocket, kind: Callable[..., Screen]) -> None:
    """The first message says who is there. Only this route decides what they may do."""
    if len(_connections) >= MOST_CONNECTIONS:
        if not _unseated:
            await socket.close()
            return
        oldest = next(iter(_unseated))
        del _unseated[oldest]
        _close_in(oldest, 0)
        _connections.remove(oldest)
    _limit_messages(socket)
    deadline, screen = asyncio.timeout(HELLO_SECONDS), None
    _connections.add(deadline)
    _unseated[deadline] = None
    try:
        with suppress(WebSocketDisconnect, TimeoutError):
            async with deadline:
                await socket.accept()
                try:
                    screen = kind(socket, await _receive(socket), deadline)
                    await _converse(socket, screen)
                except SbagError as error:
                    # Whoever was let in may connect again. A goodbye would make them leave.
                    await socket.send_json({"problem" if screen else "goodbye": str(error)})
                    await socket.close()
    finally:
        _connections.discard(deadline)
        _unseated.pop(deadline, None)


async def _converse(socket: WebSocket, screen: Screen) -> None:
    screen.peers.add(screen)
    tasks = [asyncio.create_task(job(socket)) for job in (screen.speak, screen.listen)]
    try:
        done, _ = await asyncio.wait(tasks, return_when=asyncio.FIRST_COMPLETED)
    finally:
        screen.peers.remove(screen)
        for task in tasks:
            task.cancel()
    await asyncio.gather(*done)


@cache
def _page(is_packed: bool) -> bytes:
    """Packed once, since a whole class asks for it in the same minute."""
    return gzip.compress(_page(False)) if is_packed else page_html("phone").encode()


async def join_page(request: Request) -> Response:
    is_packed = "gzip" in request.headers.get("accept-encoding", "")
    headers = {"Cache-Control": "no-cache", "Vary": "Accept-Encoding"}
    if is_packed:
        headers["Content-Encoding"] = "gzip"
    return HTMLResponse(_page(is_packed), headers=headers)


def _for_phones(start: str) -> list[BaseRoute]:
    return [
        Route(start + "join", join_page),
        Route(start + "join/{code}", join_page),
        WebSocketRoute(start + "join/{code}", partial(_serve, kind=Phone)),
    ]


ON_OWN_PORT = [Route("/", join_page), *_for_phones("/")]
"""All that the local network can reach. The teacher's route is not among them."""
IN_APP = [
    *_for_phones("/{base:path}"),
    WebSocketRoute("/{base:path}sbag-room/{code}", partial(_serve, kind=Console)),
]
"""`base` is the path under which the app is served, if any."""
