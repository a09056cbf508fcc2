"""The sockets of a server. None of them ever blocks, so no client can hold up another."""

import selectors
import socket
import time
from collections.abc import Callable
from contextlib import ExitStack, suppress
from dataclasses import dataclass, field
from typing import Any

from harness.c37118.frames import LARGEST_FRAME, Frame, Kind, Splitter
from harness.errors import InputError

MAX_CLIENTS = 64
MAX_BACKLOG_BYTES = 2**23
"""A client that falls further behind is cut off. That is a minute of 100 PMUs at 60 Hz."""

_READ_BYTES = 2**12
"""Taken from one client at a time, so that a flood of commands delays a frame only a little."""
_MOST_DAMAGED_BYTES = 2 * LARGEST_FRAME
"""A client that sends so much without a frame in it speaks another protocol, and is cut off."""
_PARTING = 3.0
"""Seconds that the clients get at the end to take what is left."""


@dataclass(eq=False)
class Peer:
    """A client. One over UDP has no socket of its own."""

    place: Any
    connection: socket.socket | None
    wants_data: bool = False
    backlog: bytearray = field(default_factory=bytearray)
    splitter: Splitter = field(default_factory=Splitter)
    bytes_since_frame: int = 0


class Listener:
    """Accepts clients, passes on their commands, and sends without waiting.

    Attributes
    ----------
    peers
        The present clients, the oldest first.
    connections, cut_off
        How many clients there have been, and how many of them were too slow.
    """

    def __init__(self, host: str, port: int, udp: bool) -> None:
        self.peers: list[Peer] = []
        self.connections = self.cut_off = 0
        self._datagrams: socket.socket | None = None
        try:
            with ExitStack() as stack:
                family = socket.AF_INET6 if ":" in host else socket.AF_INET
                self._selector = stack.enter_context(selectors.DefaultSelector())
                self._door = stack.enter_context(socket.create_server((host, port), family=family))
                self.host, self.port = self._door.getsockname()[:2]
                self._watch(self._door)
                if udp:
                    self._datagrams = stack.enter_context(socket.socket(family, socket.SOCK_DGRAM))
                    self._datagrams.bind((host, self.port))
                    self._watch(self._datagrams)
                self._stack = stack.pop_all()
        except (OSError, TypeError) as error:
            cause = str(getattr(error, "strerror", error)).partition(" (while")[0]
            raise InputError(f"Cannot listen on port {port} of {host}: {cause}.") from error

    def serve(self, timeout: float, obey: Callable[[Peer, Frame], None]) -> None:
        """Deal with what is ready, or else with what is first ready within `timeout` s."""
        for key, events in self._selector.select(timeout):
            if key.fileobj is self._door:
                self._accept()
            elif key.fileobj is self._datagrams:
                self._read_datagram(obey)
            else:
                if events & selectors.EVENT_READ and key.data in self.peers:
                    self._read(key.data, obey)
                if events & selectors.EVENT_WRITE and key.data in self.peers:
                    self._write(key.data)

    def send(self, peer: Peer, message: bytes) -> None:
        """Send a frame now, or as soon as the client takes it."""
        if peer not in self.peers:
            return
        if peer.connection is None:
            assert self._datagrams
            with suppress(OSError):  # a datagram may be lost
                self._datagrams.sendto(message, peer.place)
        elif len(peer.backlog) > MAX_BACKLOG_BYTES:
            self.cut_off += 1
            self._drop(peer)
        else:
            was_empty = not peer.backlog
            peer.backlog += message
            if was_empty:
                self._write(peer)

    def broadcast(self, message: bytes) -> None:
        """Send a frame to all who have asked for data."""
        for peer in [each for each in self.peers if each.wants_data]:
            self.send(peer, message)

    def part(self) -> None:
        """Let the clients read to the end. Closing on unread commands would cut their data off."""
        self._selector.unregister(self._door)
        self._door.close()
        deadline = time.monotonic() + _PARTING
        while time.monotonic() < deadline and (left := [p for p in self.peers if p.connection]):
            for peer in left:
                if peer.connection and not peer.backlog:
                    with suppress(OSError):
                        peer.connection.shutdown(socket.SHUT_WR)
            self.serve(0.05, lambda peer, frame: None)

    def close(self) -> None:
        """Close all sockets."""
        for peer in [*self.peers]:
            self._drop(peer)
        self._stack.close()

    def _accept(self) -> None:
        with suppress(OSError):  # it may have gone again
            connection, place = self._door.accept()
            if self._admit(peer := Peer(place, connection)):
                self._watch(connection, peer)
                connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, True)
            else:
                connection.close()

    def _admit(self, peer: Peer) -> bool:
        """Make room by the oldest client that is idle, or else by one over UDP, who may be dead."""
        if len(self.peers) >= MAX_CLIENTS:
            spare = [each for each in self.peers if not each.wants_data]
            spare += [each for each in self.peers if each.connection is None]
            if not spare:
                return False
            self._drop(spare[0])
        self.peers.append(peer)
        self.connections += 1
        return True

    def _read(self, peer: Peer, obey: Callable[[Peer, Frame], None]) -> None:
        assert peer.connection
        try:
            piece = peer.connection.recv(_READ_BYTES)
        except BlockingIOError:
            return
        except OSError:
            piece = b""
        frames = peer.splitter.feed(piece)
        peer.bytes_since_frame = 0 if frames else peer.bytes_since_frame + len(piece)
        if not piece or peer.bytes_since_frame > _MOST_DAMAGED_BYTES:
            self._drop(peer)
        for frame in frames:
            if frame.kind is Kind.COMMAND:
                obey(peer, frame)

    def _read_datagram(self, obey: Callable[[Peer, Frame], None]) -> None:
        assert self._datagrams
        try:
            piece, place = self._datagrams.recvfrom(_READ_BYTES)
        except OSError:
            return
        commands = [frame for frame in Splitter().feed(piece) if frame.kind is Kind.COMMAND]
        known = (each for each in self.peers if each.place == place and not each.connection)
        peer = next(known, Peer(place, None))
        if commands and (peer in self.peers or self._admit(peer)):
            for frame in commands:
                obey(peer, frame)

    def _write(self, peer: Peer) -> None:
        assert peer.connection
        try:
            with suppress(BlockingIOError):
                del peer.backlog[: peer.connection.send(peer.backlog)]
        except OSError:
            self._drop(peer)
            return
        events = selectors.EVENT_READ | (selectors.EVENT_WRITE if peer.backlog else 0)
        self._selector.modify(peer.connection, events, peer)

    def _watch(self, source: socket.socket, peer: Peer | None = None) -> None:
        source.setblocking(False)
        self._selector.register(source, selectors.EVENT_READ, peer)

    def _drop(self, peer: Peer) -> None:
        self.peers.remove(peer)
        if peer.connection:
            self._selector.unregister(peer.connection)
            peer.connection.close()
