"""The packets of a pcap or pcapng file, down to their TCP and UDP payloads."""

import struct
from collections.abc import Iterator
from typing import IO, NamedTuple

from harness.errors import InputError

_PCAP = {
    b"\xd4\xc3\xb2\xa1": "<",
    b"\x4d\x3c\xb2\xa1": "<",  # with nanoseconds
    b"\xa1\xb2\xc3\xd4": ">",
    b"\xa1\xb2\x3c\x4d": ">",
}
_PCAPNG = b"\n\r\r\n"
_BYTE_ORDERS = {b"\x4d\x3c\x2b\x1a": "<", b"\x1a\x2b\x3c\x4d": ">"}
_INTERFACE_BLOCK, _OLD_PACKET_BLOCK, _SIMPLE_PACKET_BLOCK, _PACKET_BLOCK = 1, 2, 3, 6
_LARGEST_RECORD = 2**24
"""Bytes. Capturing programs keep 256 KiB of a packet at most."""

_ETHERNET = 1
_LINK_HEADER_BYTES = {0: 4, 108: 4, 12: 0, 14: 0, 101: 0, 228: 0, 229: 0, 113: 16, 276: 20}
"""By link type: the loopback of BSD and Windows, raw IP, and Linux's capture on all devices."""
_VLAN_TYPES = (b"\x81\x00", b"\x88\xa8", b"\x91\x00")
_IP_TYPES = (b"\x08\x00", b"\x86\xdd")
_TCP, _UDP = 6, 17
_IPV6_OPTIONS, _IPV6_FRAGMENT = (0, 43, 60), 44
_MORE_FRAGMENTS = 0x2000
_SYN = 0x02
_MOST_UNFINISHED_DATAGRAMS = 64
_MOST_FRAGMENTS = 256
"""Of one datagram. The largest takes 45 on Ethernet."""


class Flow(NamedTuple):
    """One direction between two sockets."""

    source: bytes
    source_port: int
    destination: bytes
    destination_port: int
    is_tcp: bool


class Segment(NamedTuple):
    """A payload and, over TCP, the sequence number of its first byte."""

    flow: Flow
    payload: bytes
    sequence: int = 0
    opens: bool = False


def is_capture(head: bytes) -> bool:
    """Tell by its first bytes whether a file is pcap or pcapng."""
    return head[:4] in _PCAP or (head[:4] == _PCAPNG and head[8:12] in _BYTE_ORDERS)


class Packets:
    """Reads a file once.

    Attributes
    ----------
    is_cut_off
        Whether the file ends, or is damaged, in the middle of a packet.
    shortened
        How many packets were captured only in part.
    unknown_links
        The link types whose packets were passed over.
    """

    def __init__(self, stream: IO[bytes], place: str) -> None:
        self._stream, self._place = stream, place
        self.is_cut_off, self.shortened, self.unknown_links = False, 0, set[int]()
        self._fragments: dict[bytes, dict[int, tuple[bytes, bool]]] = {}

    def segments(self) -> Iterator[Segment]:
        """Give the payloads in the order of the file."""
        signature = self._stream.read(4)
        records = self._pcap(_PCAP[signature]) if signature in _PCAP else self._pcapng()
        try:
            for link, packet in records:
                if segment := self._segment(link, packet):
                    yield segment
        except (EOFError, IndexError, struct.error):
            self.is_cut_off = True

    def _take(self, size: int) -> bytes:
        if not 0 <= size <= _LARGEST_RECORD or len(data := self._stream.read(size)) < size:
            raise EOFError
        return data

    def _pcap(self, order: str) -> Iterator[tuple[int, bytes]]:
        (link,) = struct.unpack(f"{order}16xI", self._take(20))
        while head := self._stream.read(16):
            kept, whole = struct.unpack(f"{order}8x2I", head)
            self.shortened += kept < whole
            yield link & 0xFFFF, self._take(kept)

    def _pcapng(self) -> Iterator[tuple[int, bytes]]:
        order, links, kind = "<", list[int](), _PCAPNG
        while kind:
            length, start = self._take(4), b""
            if kind == _PCAPNG:  # a section has a byte order and interfaces of its own
                if (start := self._take(4)) not in _BYTE_ORDERS:
                    raise InputError(f"{self._place}: a damaged pcapng file.")
                order, links = _BYTE_ORDERS[start], []
            block_type, size = struct.unpack(f"{order}2I", kind + length)
            body = self._take(size - 8 - len(start))[:-4]
            if block_type == _INTERFACE_BLOCK:
                links += struct.unpack_from(f"{order}H", body)
            elif block_type == _SIMPLE_PACKET_BLOCK:
                yield links[0], body[4:]
            elif block_type in (_PACKET_BLOCK, _OLD_PACKET_BLOCK):
                layout = "I8x2I" if block_type == _PACKET_BLOCK else "H10x2I"
                interface, kept, whole = struct.unpack_from(order + layout, body)
                self.shortened += kept < whole
                yield links[interface], body[20 : 20 + kept]
            kind = self._stream.read(4)

    def _segment(self, link: int, packet: bytes) -> Segment | None:
        if link == _ETHERNET:
            start = 12
            while packet[start : start + 2] in _VLAN_TYPES:
                start += 4
            if packet[start : start + 2] not in _IP_TYPES:
                return None
            packet = packet[start + 2 :]
        elif link in _LINK_HEADER_BYTES:
            packet = packet[_LINK_HEADER_BYTES[link] :]
        else:
            self.unknown_links.add(link)
            return None
        try:
            version = packet[0] >> 4
            return (
                self._ipv4(packet) if version == 4 else self._ipv6(packet) if version == 6 else None
            )
        except (IndexError, struct.error):
            return None  # too little of it was captured

    def _ipv4(self, packet: bytes) -> Segment | None:
        length, identity, fragment, protocol, source, destination = struct.unpack_from(
            ">2xH2sHxB2x4s4s", packet
        )
        # The length is zero where the network card was to cut the packet up.
        payload: bytes | None = packet[4 * (packet[0] & 0xF) : length or len(packet)]
        offset, has_more = 8 * (fragment & 0x1FFF), bool(fragment & _MORE_FRAGMENTS)
        if payload and (offset or has_more):
            payload = self._joined(source + destination + identity, offset, has_more, payload)
        return _transport(protocol, source, destination, payload) if payload else None

    def _ipv6(self, packet: bytes) -> Segment | None:
        length, protocol, source, destination = struct.unpack_from(">4xHBx16s16s", packet)
        rest = packet[40 : 40 + length] if length else packet[40:]
        while protocol in _IPV6_OPTIONS:
            protocol, rest = rest[0], rest[8 * (rest[1] + 1) :]
        payload: bytes | None = rest
        if protocol == _IPV6_FRAGMENT:
            protocol, fragment, identity = struct.unpack_from(">BxH4s", rest)
            key = source + destination + identity
            payload = self._joined(key, fragment & 0xFFF8, bool(fragment & 1), rest[8:])
        return _transport(protocol, source, destination, payload) if payload else None

    def _joined(self, key: bytes, offset: int, has_more: bool, part: bytes) -> bytes | None:
        """Give the datagram that a fragment completes."""
        parts = self._fragments.setdefault(key, {})
        parts[offset] = part, has_more
        if len(self._fragments) > _MOST_UNFINISHED_DATAGRAMS:
            del self._fragments[next(iter(self._fragments))]
        whole = b""
        while len(whole) in parts and len(parts) <= _MOST_FRAGMENTS:
            part, has_more = parts[len(whole)]
            whole += part
            if not has_more or not part:
                self._fragments.pop(key, None)
                return whole
        return None


def _transport(protocol: int, source: bytes, destination: bytes, data: bytes) -> Segment | None:
    if protocol not in (_TCP, _UDP):
        return None
    source_port, destination_port = struct.unpack_from(">2H", data)
    flow = Flow(source, source_port, destination, destination_port, protocol == _TCP)
    if protocol == _UDP:
        return Segment(flow, data[8:])
    sequence, offset, flags = struct.unpack_from(">4xI4x2B", data)
    opens = bool(flags & _SYN)
    return Segment(flow, data[4 * (offset >> 4) :], sequence + opens, opens)
