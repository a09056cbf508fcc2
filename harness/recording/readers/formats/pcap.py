"""The streams of IEEE C37.118.2 in a capture of network traffic, on whichever ports."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import datetime
from typing import NamedTuple

import numpy as np

from harness import names
from harness.arrays import Floats
from harness.c37118.channels import TIME_QUALITY, distinct
from harness.c37118.counts import Counts
from harness.c37118.frames import Frame, Kind, Splitter
from harness.c37118.receiver import Block, Receiver
from harness.errors import InputError
from harness.recording.readers import limits
from harness.recording.readers.formats.packets import Flow, Packets
from harness.recording.readers.formats.tcp import Reassembly
from harness.recording.readers.samples import Options, Samples, counted
from harness.recording.readers.storage import File

MAX_STREAMS = 4096
_BATCH = 1024
"""Frames that are decoded at a time."""
_MOST_NOTES = 20
_STREAM_KINDS = (Kind.DATA, Kind.CONFIGURATION_2, Kind.CONFIGURATION_3)


class _Sender(NamedTuple):
    host: bytes
    port: int
    idcode: int


class _Stream:
    """All frames of one sender, to whichever clients."""

    def __init__(self, notes: list[str]) -> None:
        self.receiver, self.blocks = Receiver(notes.append), list[Block]()
        self.frames: list[Frame] = []

    def decode(self) -> int:
        """Decode the frames that are held, and give the number of values in them."""
        blocks, self.frames = self.receiver.take(self.frames), []
        self.blocks += blocks
        return sum(block.values.size for block in blocks)


def read(file: File, options: Options) -> Samples:
    """Read all streams of one rate, side by side: that of `options`, or else the fullest."""
    notes: list[str] = []
    damage = Counts()
    with file.open() as content:
        packets = Packets(content, file.place)
        streams = _streams(_frames(packets, damage), notes, file.place)
    del notes[_MOST_NOTES:]
    notes += _faults(packets)
    unread = [s for s in streams if not s.blocks and s.receiver.counts.unreadable]
    if not (streams := [stream for stream in streams if stream.blocks]):
        raise InputError(" ".join([f"{file.place}: {_why_empty(unread)}", *_faults(packets)]))
    if unread:
        notes.append(f"Left out {counted(len(unread), 'stream')} with no configuration frame.")
    for stream in streams:
        for name in vars(damage).keys() - {"lost"}:  # the gaps are told of later, for all together
            setattr(damage, name, getattr(damage, name) + getattr(stream.receiver.counts, name))
    return _side_by_side(file.place, streams, options.rate, notes + damage.sentences())


def _frames(packets: Packets, damage: Counts) -> Iterator[tuple[Flow, Frame]]:
    """Find the frames in every flow. Those of other protocols have none, and are no damage."""
    splitters: dict[Flow, Splitter] = defaultdict(Splitter)
    connections: dict[Flow, Reassembly] = {}
    with_frames = set()

    def split(flow: Flow, data: bytes, final: bool = False) -> Iterator[tuple[Flow, Frame]]:
        for frame in splitters[flow].feed(data, final=final):
            with_frames.add(flow)
            yield flow, frame

    for flow, payload, sequence, opens in packets.segments():
        if flow.is_tcp:
            if opens and flow in connections:
                yield from split(flow, connections.pop(flow).rest(), final=True)
            if flow not in connections:
                connections[flow] = Reassembly(sequence)
            payload = connections[flow].add(sequence, payload)
        if payload:
            yield from split(flow, payload)
    for flow in splitters.keys() | connections.keys():
        yield from split(flow, connections[flow].rest() if flow.is_tcp else b"", final=True)
    damage.damaged = sum(splitters[flow].damaged for flow in with_frames)


def _streams(frames: Iterator[tuple[Flow, Frame]], notes: list[str], place: str) -> list[_Stream]:
    streams: dict[_Sender, _Stream] = {}
    first_sender: dict[tuple[bytes, int, bool], _Sender] = {}
    values = 0
    for flow, frame in frames:
        if frame.kind not in _STREAM_KINDS:
            continue
        sender = _Sender(flow.source, flow.source_port, frame.idcode)
        device = flow.source, frame.idcode
        if frame.kind is not Kind.DATA:
            first_sender.setdefault((*device, flow.is_tcp), sender)
        elif not flow.is_tcp and (*device, False) not in first_sender:
            # Data that come by UDP may be described over TCP.
            sender = first_sender.get((*device, True), sender)
        if sender not in streams:
            if len(streams) >= MAX_STREAMS:
                raise InputError(f"{place}: over the limit of {MAX_STREAMS} streams.")
            streams[sender] = _Stream(notes)
        (stream := streams[sender]).frames.append(frame)
        if len(stream.frames) >= _BATCH and (values := values + stream.decode()) > limits.MAX_CELLS:
            raise InputError(
                f"{place}: over the limit of {limits.MAX_CELLS} values. Cut it with editcap."
            )
    for stream in streams.values():
        stream.decode()
    for (host, _, idcode), stream in streams.items():
        # A capture may begin in the middle of one connection, and hold the start of the next.
        for is_tcp in (True, False):
            described = streams.get(first_sender.get((host, idcode, is_tcp), _Sender(b"", 0, 0)))
            if not stream.receiver.description and described and described.receiver.description:
                configuration = described.receiver.description.configuration
                stream.blocks += stream.receiver.configure(configuration)
        stream.blocks += stream.receiver.interrupt()
    return list(streams.values())


def _faults(packets: Packets) -> list[str]:
    faults = []
    if packets.is_cut_off:
        faults.append("The file is cut off or damaged, and was read up to there.")
    if packets.shortened:
        faults.append(f"The capture kept only the start of {counted(packets.shortened, 'packet')}.")
    if packets.unknown_links:
        kinds = names.listed(map(str, sorted(packets.unknown_links)))
        faults.append(f"Passed over the packets of link type {kinds}, which is not supported.")
    return faults


def _why_empty(unread: list[_Stream]) -> str:
    if not unread:
        return "it holds no data frame of IEEE C37.118."
    fault = next((each.receiver.fault for each in unread if each.receiver.fault), "")
    return (
        f"it holds data frames, but {fault or 'no configuration frame that fits them'}. "
        "Begin the capture before the client connects."
    )


def _side_by_side(
    place: str, streams: list[_Stream], rate: float | None, notes: list[str]
) -> Samples:
    values_by_rate: dict[float, int] = defaultdict(int)
    for block in (block for stream in streams for block in stream.blocks):
        values_by_rate[block.description.configuration.rate] += block.values.size
    rates = sorted(values_by_rate, key=values_by_rate.__getitem__, reverse=True)
    chosen = next((each for each in rates if rate and abs(each / rate - 1) < 1e-3), rates[0])
    if others := [f"{each:g}" for each in rates if each != chosen]:
        notes.append(
            f"Read the frames at {chosen:g} a second. Choose those at {' or '.join(others)} with "
            "rate= (--rate)."
        )

    origin = min(_start(stream) for stream in streams)
    parts = [part for stream in streams for part in _parts(stream, chosen, origin)]
    steps = np.unique(np.concatenate([part.steps for part in parts]))
    columns: dict[tuple[str, str], list[Floats]] = defaultdict(list)
    width = 0
    for part in parts:
        rows = np.searchsorted(steps, part.steps)
        for channel, values in zip(part.channels, part.values.T, strict=True):
            # A stream that came twice, or again after a break, fills the same column.
            column = next((c for c in columns[channel] if _agree(c[rows], values)), None)
            if column is None:
                limits.check_shape(place, len(steps), width := width + 1)
                columns[channel].append(column := np.full(len(steps), np.nan))
            column[rows] = np.where(np.isnan(values), column[rows], values)
    qualities = np.fmax.reduce(columns.pop((TIME_QUALITY, names.BITS)))
    channels = [channel for channel, alike in columns.items() for _ in alike]
    return Samples(
        place,
        [*distinct([name for name, _ in channels]), TIME_QUALITY],
        [*(unit for _, unit in channels), names.BITS],
        np.column_stack([*(each for alike in columns.values() for each in alike), qualities]),
        steps / chosen,
        origin,
        notes=notes,
    )


class _Part(NamedTuple):
    channels: list[tuple[str, str]]
    steps: Floats
    values: Floats


def _parts(stream: _Stream, rate: float, origin: datetime) -> Iterator[_Part]:
    """Give a stream's rows of each configuration, by their steps since the origin."""
    offset = (_start(stream) - origin).total_seconds()
    alike = defaultdict(list)
    for block in stream.blocks:
        if block.description.configuration.rate == rate:
            alike[block.description.channels, block.description.units].append(block)
    for (channels, units), blocks in alike.items():
        steps = np.rint(np.concatenate([block.time for block in blocks]) * rate)
        values = np.vstack([block.values for block in blocks])
        yield _Part(list(zip(channels, units, strict=True)), steps + round(offset * rate), values)


def _start(stream: _Stream) -> datetime:
    assert stream.receiver.timeline.start
    return stream.receiver.timeline.start


def _agree(held: Floats, new: Floats) -> bool:
    return not (np.abs(held - new) > 0).any()  # NaN agrees with all
