"""The envelope that all frames share, and finding frames among bytes."""

import re
import struct
from binascii import crc_hqx
from enum import IntEnum
from typing import NamedTuple

from harness.errors import InputError

SYNC = 0xAA
HEAD = struct.Struct(">BBHHII")
"""SYNC, the kind and the version, FRAMESIZE, IDCODE, SOC and FRACSEC."""
CHECKSUM_BYTES = 2
SMALLEST_FRAME = HEAD.size + CHECKSUM_BYTES
LARGEST_FRAME = 0xFFFF
"""Bytes. FRAMESIZE has 16 bits."""
LARGEST_BODY = LARGEST_FRAME - SMALLEST_FRAME
LARGEST_IDCODE = 0xFFFF

_CRC_START = 0xFFFF
"""Of CRC-CCITT."""
_FRACTION_BITS = 24
"""Of FRACSEC. The byte above them is the time quality."""
_BEGINNING = re.compile(rb"\xaa(?=[\x01\x02\x11\x12\x21\x22\x31\x32\x41\x42\x51\x52]..)", re.DOTALL)
"""SYNC, then one of the six kinds in the version of 2005 or 2011, and then a size."""
_BEGINNING_BYTES = 4
_MOST_UNFINISHED = 256
"""Beginnings that wait for their end. A real frame has a false one in about 5,000 bytes."""
_CHECKS_A_BYTE = 32
"""Failed checksums may cover each byte so often. This bounds the time that any garbage takes."""


class Kind(IntEnum):
    """What a frame holds."""

    DATA = 0
    HEADER = 1
    CONFIGURATION_1 = 2
    CONFIGURATION_2 = 3
    COMMAND = 4
    CONFIGURATION_3 = 5


class Command(IntEnum):
    """What a command frame asks for, in its first two bytes."""

    STOP = 1
    START = 2
    SEND_HEADER = 3
    SEND_CONFIGURATION_1 = 4
    SEND_CONFIGURATION_2 = 5
    SEND_CONFIGURATION_3 = 6
    EXTENDED = 8


class Frame(NamedTuple):
    """One frame, with its body not yet interpreted.

    Its time is `second` since 1970, plus `fraction` over the configuration's time base.
    """

    kind: Kind
    idcode: int
    body: bytes
    second: int = 0
    fraction: int = 0
    time_quality: int = 0

    def encode(self) -> bytes:
        """Give the bytes on the wire, with the checksum."""
        size = SMALLEST_FRAME + len(self.body)
        if size > LARGEST_FRAME:
            raise InputError(f"A frame holds at most {LARGEST_FRAME} bytes, not {size}.")
        version = 2 if self.kind is Kind.CONFIGURATION_3 else 1  # the edition that brought it
        fracsec = self.time_quality << _FRACTION_BITS | self.fraction
        head = HEAD.pack(SYNC, self.kind << 4 | version, size, self.idcode, self.second, fracsec)
        message = head + self.body
        return message + crc_hqx(message, _CRC_START).to_bytes(CHECKSUM_BYTES, "big")


class Splitter:
    """Finds whole frames in bytes that arrive in any pieces.

    A frame is given as soon as it is whole, also if a damaged size before it claims its bytes.
    Less than `LARGEST_FRAME` bytes are kept between calls.

    Attributes
    ----------
    damaged
        How many stretches of bytes belonged to no frame. Each is one damaged frame or more.
    """

    def __init__(self) -> None:
        self.damaged = 0
        self._is_in_damage = False
        self._pending = b""
        self._unfinished: list[int] = []
        self._check_allowance = LARGEST_FRAME

    def feed(self, piece: bytes, *, final: bool = False) -> list[Frame]:
        """Give the frames that `piece` completes. `final` ends a datagram or a connection."""
        data = self._pending + piece
        unsearched = max(len(self._pending) - _BEGINNING_BYTES + 1, 0)
        starts = self._unfinished + [each.start() for each in _BEGINNING.finditer(data, unsearched)]
        self._check_allowance = min(self._check_allowance, _CHECKS_A_BYTE * LARGEST_FRAME)
        self._check_allowance += _CHECKS_A_BYTE * len(piece)

        frames, used = [], 0
        unfinished: list[int] = []
        for start in starts:
            if start < used:
                continue
            end = start + int.from_bytes(data[start + 2 : start + 4], "big")
            if end > len(data):
                unfinished.append(start)
            elif self._is_frame(data, start, end):
                self._pass_over(start - used)
                frames.append(_decode(data[start:end]))
                used, unfinished, self._is_in_damage = end, [], False

        if final:
            kept, unfinished = len(data), []
        else:
            kept = unfinished[0] if unfinished else max(used, len(data) - _BEGINNING_BYTES + 1)
        self._pass_over(kept - used)
        self._is_in_damage &= not final
        self._pending = data[kept:]
        self._unfinished = [start - kept for start in unfinished[:_MOST_UNFINISHED]]
        return frames

    def _is_frame(self, data: bytes, start: int, end: int) -> bool:
        if not SMALLEST_FRAME <= end - start <= self._check_allowance:
            return False
        if crc_hqx(data[start:end], _CRC_START) == 0:  # as it is for a message and its own CRC
            return True
        self._check_allowance -= end - start
        return False

    def _pass_over(self, count: int) -> None:
        if count and not self._is_in_damage:
            self.damaged += 1
            self._is_in_damage = True


def _decode(message: bytes) -> Frame:
    _, tag, _, idcode, second, fracsec = HEAD.unpack_from(message)
    time_quality, fraction = divmod(fracsec, 1 << _FRACTION_BITS)
    body = message[HEAD.size : -CHECKSUM_BYTES]
    return Frame(Kind(tag >> 4), idcode, body, second, fraction, time_quality)
