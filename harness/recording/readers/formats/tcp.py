"""The bytes of a TCP connection, from segments that may be repeated, late or missing."""

import heapq

_SEQUENCES = 2**32
_MOST_WAITING = 256
"""Segments that may wait behind a hole. With more, it is the capture that has missed it."""


class Reassembly:
    """One direction of one connection, from a sequence number on."""

    def __init__(self, sequence: int) -> None:
        self._next = sequence  # it goes on past 2**32
        self._waiting: list[tuple[int, bytes]] = []

    def add(self, sequence: int, payload: bytes) -> bytes:
        """Give the bytes that now follow in order."""
        ahead = (sequence - self._next + _SEQUENCES // 2) % _SEQUENCES - _SEQUENCES // 2
        if payload:
            heapq.heappush(self._waiting, (self._next + ahead, payload))
        return self._ready(_MOST_WAITING)

    def rest(self) -> bytes:
        """Give all that still waits, across any holes."""
        return self._ready(0)

    def _ready(self, most_waiting: int) -> bytes:
        parts = []
        while self._waiting:
            if self._waiting[0][0] > self._next and len(self._waiting) <= most_waiting:
                break
            start, payload = heapq.heappop(self._waiting)
            parts.append(payload[max(self._next - start, 0) :])
            self._next = max(self._next, start + len(payload))
        return b"".join(parts)
