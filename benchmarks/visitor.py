"""One visitor of the classroom: a websocket that speaks Streamlit's protocol, as a browser does."""

import json
import re
from collections import Counter
from typing import NamedTuple
from urllib.parse import urlsplit

from streamlit.proto.Alert_pb2 import Alert
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.Element_pb2 import Element
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.asyncio.client import ClientConnection, connect

import sbag_core as sbag
from benchmarks.server import Server
from sbag_core.files import link

_NAME = re.compile(rb"Visitor \d+\.")
_CUT_SHORT = ("before there was any result", "This is the best so far")


def name_of(number: int) -> str:
    return f"Visitor {number}."


class Response(NamedTuple):
    market: sbag.Instance
    solver: str
    """These two are what the controls were set to."""
    names: set[str]
    """Every visitor's name that was anywhere in what the server sent."""
    value: str
    """The first figure on the page, or nothing."""


class Visitor:
    def __init__(self, server: Server, market: sbag.Instance) -> None:
        self.market, self.solver = market, "exact"
        self.responses: list[Response] = []
        self.errors: Counter[str] = Counter()
        self.component_data: dict[str, str] = {}
        """What each component was last sent, in JSON."""
        self._stream = server.url.replace("http", "ws") + "/_stcore/stream"
        self._socket: ClientConnection | None = None
        self._address = urlsplit("")
        self._widgets: dict[str, str] = {}

    def address_of(self, page: str, **settings: object) -> str:
        """That page, with this visitor's own market."""
        return f"/{page}?s={link.encode(self.market, settings)}"

    async def open(self, address: str) -> None:
        """Like a link that is followed: the server starts a new session."""
        await self.leave()
        self._socket = await connect(self._stream, max_size=None, proxy=None, open_timeout=120)
        self._address, self._widgets, self.solver = urlsplit(address), {}, "exact"
        await self._send(BackMsg())

    async def set(self, key: str, value: int | str | dict[str, object]) -> None:
        """Move a slider to a number, put a text into a box or a menu, or speak as a component."""
        message = BackMsg()
        state = message.rerun_script.widget_states.widgets.add(id=self._widgets[key])
        if isinstance(value, str):
            state.string_value = value
        elif isinstance(value, dict):
            state.json_value = json.dumps(value)
        else:
            state.double_array_value.data.append(value)
        await self._send(message)

    async def _send(self, message: BackMsg) -> None:
        assert self._socket
        message.rerun_script.page_name = self._address.path.strip("/")
        message.rerun_script.query_string = self._address.query
        await self._socket.send(message.SerializeToString())

    async def listen(self) -> None:
        """Until the page is complete."""
        assert self._socket
        names: set[str] = set()
        values: list[str] = []
        while True:
            data = await self._socket.recv(decode=False)
            names |= {name.decode() for name in _NAME.findall(data)}
            message = ForwardMsg.FromString(data)
            kind = message.WhichOneof("type")
            if kind == "page_not_found":
                self._note_error("there is no such page")
            elif kind == "delta":
                values += self._read(message.delta.new_element)
            elif kind == "script_finished":
                if message.script_finished != ForwardMsg.FINISHED_EARLY_FOR_RERUN:
                    break
                values = []
        self.responses.append(Response(self.market, self.solver, names, "".join(values[:1])))

    def _read(self, element: Element) -> list[str]:
        """Notes a widget or an error. Returns the figures that the element shows."""
        kind = element.WhichOneof("type")
        if kind in ("slider", "selectbox", "text_input", "bidi_component"):
            identity = getattr(element, kind).id
            # An id is "$$ID-digest-key", and the app numbers its keys: "leader-budget--3".
            name = identity.split("-", 2)[2].partition("--")[0]
            self._widgets[name] = identity
            if kind == "bidi_component":
                self.component_data[name] = element.bidi_component.json
        elif kind == "exception":
            self._note_error(element.exception.message)
        elif kind == "alert":
            alert = element.alert
            if alert.format == Alert.ERROR or any(words in alert.body for words in _CUT_SHORT):
                self._note_error(alert.body)
        return [element.metric.body] if kind == "metric" else []

    def _note_error(self, words: str) -> None:
        self.errors[f"{self._address.path}: {words}"] += 1

    async def leave(self) -> None:
        if self._socket:
            await self._socket.close()
