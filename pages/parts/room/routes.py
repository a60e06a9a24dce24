"""The room's routes. A phone gets one page and one websocket, and no Streamlit session.

Everything here runs on the server's one event loop, so a room needs no lock.
"""

import asyncio
import gzip
import json
import time
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import cache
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
    MESSAGE_SECONDS,
    MOST_CONNECTIONS,
    MOST_MESSAGE_BYTES,
    MOST_MESSAGES,
    RateLimit,
    Room,
    Rooms,
    for_phones,
    for_player,
    for_projector,
    for_teacher,
    phone_html,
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


_audiences: WeakKeyDictionary[Room, Audience] = WeakKeyDictionary()
_sockets: set[WebSocket] = set()


def _json(content: object) -> str:
    return json.dumps(content, separators=(",", ":"))


def _moment(room: Room) -> tuple[int, bool]:
    """Return something that changes when a round starts or is revealed."""
    return len(room.rounds), bool(room.current and room.current.is_open)


def _wake(some: Iterable["Screen"]) -> None:
    for screen in some:
        screen.is_behind.set()


class Screen:
    """One connection. It is sent how things stand and no backlog, so a slow one harms none."""

    pause = 0.0

    def __init__(self, room: Room) -> None:
        self.room, self.audience = room, _audiences.setdefault(room, Audience())
        self.is_behind = asyncio.Event()
        self.news: dict[str, str] = {}
        """Fields for the next message, in JSON."""
        self.moment: object = None

    def peers(self) -> set["Screen"]:
        raise NotImplementedError

    def hear(self, message: dict[str, Any]) -> None:
        raise NotImplementedError

    def catch_up(self) -> None:
        """Put what has changed into `news`."""
        raise NotImplementedError

    async def listen(self, socket: WebSocket) -> None:
        rate = RateLimit(MOST_MESSAGES, MESSAGE_SECONDS)
        while True:
            message = await _receive(socket)
            if rate.is_reached():
                raise Refusal("That was too many messages at once.")
            rate.count()
            try:
                self.hear(message)
            except SbagError as error:
                self.news["problem"] = _json(str(error))
            self.is_behind.set()

    async def speak(self, socket: WebSocket) -> None:
        while True:
            self.is_behind.clear()
            if self.room.has_ended:
                self.news = {"goodbye": _json("This room has ended.")}
            else:
                self.catch_up()
            news, self.news = self.news, {}
            await socket.send_text("{" + ",".join(f'"{k}":{v}' for k, v in news.items()) + "}")
            if "goodbye" in news:
                await socket.close()
                return
            if self.pause:
                await asyncio.sleep(self.pause)
            await self.is_behind.wait()


class Phone(Screen):
    def __init__(self, socket: WebSocket, hello: dict[str, Any]) -> None:
        self.token = str(hello.get("token"))
        address = socket.client.host if socket.client else ""
        super().__init__(ROOMS.for_phone(socket.path_params["code"], self.token, address))

    def peers(self) -> set[Screen]:
        return self.audience.phones

    def hear(self, message: dict[str, Any]) -> None:
        if message.get("do") != "look":
            self.room.hear_player(self.token, message)
            _wake(self.audience.consoles)

    def catch_up(self) -> None:
        room, audience = self.room, self.audience
        if self.token in room.removed:
            self.news["goodbye"] = _json("Your teacher has removed you from this room.")
            return
        self.news["state"] = _json(for_player(room, self.token))
        if self.token in room.players and self.moment != _moment(room):
            self.moment = _moment(room)
            if audience.round_for_phones[0] != self.moment:
                audience.round_for_phones = self.moment, _json(for_phones(room))
            self.news["round"] = audience.round_for_phones[1]


class Console(Screen):
    pause = _SECONDS_BETWEEN_COUNTS

    def __init__(self, socket: WebSocket, hello: dict[str, Any]) -> None:
        super().__init__(ROOMS.for_teacher(socket.path_params["code"], hello.get("key")))
        self.news["invitations"] = _json(network.invitations(self.room.code, hello.get("page")))

    def peers(self) -> set[Screen]:
        return self.audience.consoles

    def hear(self, message: dict[str, Any]) -> None:
        if message.get("do") != "look":
            self.room.hear_teacher(message)
            _wake([*self.audience.phones, *self.audience.consoles])

    def catch_up(self) -> None:
        room = self.room
        room.teacher_seen = time.time()
        self.news["state"] = _json(for_teacher(room))
        if self.moment != _moment(room):
            self.moment = _moment(room)
            self.news["round"] = _json(for_projector(room))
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


async def _serve(socket: WebSocket, kind: Callable[[WebSocket, dict[str, Any]], Screen]) -> None:
    """The first message says who is there. Only this route decides what they may do."""
    if len(_sockets) >= MOST_CONNECTIONS:
        await socket.close()
        return
    _sockets.add(socket)
    try:
        with suppress(WebSocketDisconnect, TimeoutError):
            await socket.accept()
            screen = None
            try:
                screen = kind(socket, await asyncio.wait_for(_receive(socket), HELLO_SECONDS))
                await _converse(socket, screen)
            except SbagError as error:
                # Whoever was let in may connect again. A goodbye would make them leave the room.
                await socket.send_json({"problem" if screen else "goodbye": str(error)})
                await socket.close()
    finally:
        _sockets.remove(socket)


async def _converse(socket: WebSocket, screen: Screen) -> None:
    screen.peers().add(screen)
    tasks = [asyncio.create_task(job(socket)) for job in (screen.speak, screen.listen)]
    try:
        done, _ = await asyncio.wait(tasks, return_when=asyncio.FIRST_COMPLETED)
    finally:
        screen.peers().remove(screen)
        for task in tasks:
            task.cancel()
    await asyncio.gather(*done)


async def _phone(socket: WebSocket) -> None:
    await _serve(socket, Phone)


async def _console(socket: WebSocket) -> None:
    await _serve(socket, Console)


@cache
def _page(is_packed: bool) -> bytes:
    """Packed once, since a whole class asks for it in the same minute."""
    return gzip.compress(_page(False)) if is_packed else phone_html().encode()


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
        WebSocketRoute(start + "join/{code}", _phone),
    ]


ON_OWN_PORT = [Route("/", join_page), *_for_phones("/")]
"""All that the local network can reach. The teacher's route is not among them."""
IN_APP = [*_for_phones("/{base:path}"), WebSocketRoute("/{base:path}sbag-room/{code}", _console)]
"""`base` is the path under which the app is served, if any."""
