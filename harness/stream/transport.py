"""The sockets of one connection to a PMU or a data concentrator."""

import selectors
import socket
from contextlib import ExitStack

from harness.c37118.counts import Counts
from harness.c37118.frames import LARGEST_FRAME, Frame, Splitter
from harness.errors import InputError
from harness.stream.address import Address

_TIMEOUT = 3.0
"""Seconds that connecting or sending may take."""
_DATAGRAM_BUFFER_BYTES = 2**22
"""Asked of the system, so that a pause in reading loses no datagram. It may grant less."""
_MOST_READS = 256
"""Of one socket in a row, so that a flood cannot keep the caller from its other work."""


class Transport:
    """Sends and receives frames. Any failure is an `OSError`, after which it is of no more use."""

    def __init__(self, address: Address, counts: Counts) -> None:
        self._counts, self._splitters = counts, dict[socket.socket, Splitter]()
        self._peer: str | None = None
        with ExitStack() as stack:
            self._selector = stack.enter_context(selectors.DefaultSelector())
            self._commands = stack.enter_context(_open(address))
            self._watch(self._commands)
            if address.data_port:
                self._peer, own = self._commands.getpeername()[0], self._commands.getsockname()[0]
                self._watch(stack.enter_context(_bound(own, address.data_port)))
            self._stack = stack.pop_all()

    def close(self) -> None:
        """Close the sockets, and count what was damaged on the way."""
        for splitter in self._splitters.values():
            self._split(splitter, b"", final=True)
        self._stack.close()

    def send(self, frame: Frame) -> None:
        """Send a command."""
        self._commands.settimeout(_TIMEOUT)
        self._commands.sendall(frame.encode())
        self._commands.setblocking(False)

    def receive(self, timeout: float) -> list[Frame]:
        """Give the frames that have come, or else those that come first within `timeout` s."""
        frames: list[Frame] = []
        for key, _ in self._selector.select(timeout):
            try:
                self._read(key.data, frames)
            except BlockingIOError:
                continue
            except OSError:
                if not frames:  # otherwise the next call meets the end again
                    raise
        return frames

    def _read(self, source: socket.socket, frames: list[Frame]) -> None:
        for _ in range(_MOST_READS):
            piece, sender = source.recvfrom(LARGEST_FRAME)
            if source.type == socket.SOCK_STREAM and not piece:
                raise ConnectionError("the other end closed the connection")
            if source is self._commands or sender[0] == self._peer:
                frames += self._split(self._splitters[source], piece)
            if source.type == socket.SOCK_STREAM:
                return

    def _split(self, splitter: Splitter, piece: bytes, final: bool = False) -> list[Frame]:
        frames = splitter.feed(piece, final=final)
        self._counts.damaged += splitter.damaged
        splitter.damaged = 0
        return frames

    def _watch(self, source: socket.socket) -> None:
        source.setblocking(False)
        self._selector.register(source, selectors.EVENT_READ, source)
        self._splitters[source] = Splitter()


def _open(address: Address) -> socket.socket:
    if address.scheme == "udp-listen":
        return _bound(address.host, address.port)
    if address.scheme == "tcp":
        connection = socket.create_connection((address.host, address.port), _TIMEOUT)
        connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, True)
        return connection
    with ExitStack() as stack:
        connection, place = _datagram_socket(address.host, address.port)
        stack.enter_context(connection).connect(place)
        stack.pop_all()
    return connection


def _bound(host: str, port: int) -> socket.socket:
    try:
        with ExitStack() as stack:
            receiver, place = _datagram_socket(host, port)
            stack.enter_context(receiver).bind(place)
            stack.pop_all()
    except OSError as error:
        raise InputError(f"Cannot listen on port {port} of {host}: {error.strerror}.") from error
    return receiver


def _datagram_socket(host: str, port: int) -> tuple[socket.socket, tuple[object, ...]]:
    """Prefer IPv4, since a datagram does not tell which of a host's addresses answers."""
    found = socket.getaddrinfo(host, port, type=socket.SOCK_DGRAM)
    family, kind, _, _, place = min(found, key=lambda each: each[0] != socket.AF_INET)
    made = socket.socket(family, kind)
    made.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, _DATAGRAM_BUFFER_BYTES)
    return made, place
