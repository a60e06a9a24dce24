"""The addresses by which phones reach a room."""

import ipaddress
import os
import socket
from typing import Any
from urllib.parse import urlsplit

import psutil
import segno

from sbag_core.cli.app import EVERY_NETWORK, ROOM_VARIABLE, room_address

OWN_PORT = room_address(os.environ[ROOM_VARIABLE]) if os.environ.get(ROOM_VARIABLE) else None
"""Where `sbag app --room` listens, as an address and a port."""
THIS_MACHINE = ("localhost", "127.0.0.1", "::1")


def invitations(code: str, page: object) -> list[dict[str, Any]]:
    """Return each address that may work, with its QR code. `page` is the app's own address."""
    if OWN_PORT is None:
        return [_invitation(f"{page}join", f"{page}join/{code}")]
    address, port = OWN_PORT
    hosts = (_own_addresses() or ["localhost"]) if address == EVERY_NETWORK else [address]
    return [_invitation(f"{host}:{port}", f"http://{host}:{port}/join/{code}") for host in hosts]


def _invitation(address: str, link: str) -> dict[str, Any]:
    return {
        "address": address.removeprefix("http://"),
        "link": link,
        "picture": segno.make(link).svg_data_uri(light="#ffffff", omitsize=True),
        "isLocal": urlsplit(link).hostname in THIS_MACHINE,
    }


def _own_addresses() -> list[str]:
    """Return this computer's address on each network that it is connected to."""
    running = {name for name, card in psutil.net_if_stats().items() if card.isup}
    found = [
        ipaddress.ip_address(entry.address)
        for name, entries in psutil.net_if_addrs().items()
        for entry in entries
        if name in running and entry.family == socket.AF_INET
    ]
    return [str(own) for own in found if not (own.is_loopback or own.is_link_local)]
