"""Captures of network traffic as recordings."""

import gzip

import numpy as np
import pytest

from harness import InputError, Recording
from tests import wire

FRAMES = [wire.configuration(), *map(wire.data, range(30))]
DATAGRAMS = [wire.ipv4(17, wire.udp(each)) for each in FRAMES]
VOLTS = list(range(1000, 1030))
ETHERNET = bytes(12)


@pytest.fixture
def load(tmp_path):
    def call(content, **options):
        (tmp_path / "a.pcap").write_bytes(content)
        return Recording.load(tmp_path / "a.pcap", **options)

    return call


def segments(frames, size=50, first=2**32 - 300, **options):
    sent = b"".join(frames)
    starts = range(0, len(sent), size)
    return [wire.ipv4(6, wire.tcp(sent[k : k + size], first + k, **options)) for k in starts]


@pytest.mark.parametrize(
    "content",
    [
        wire.pcap(DATAGRAMS),
        wire.pcap(DATAGRAMS, order=">"),
        wire.pcapng(DATAGRAMS),
        wire.pcapng(DATAGRAMS, order=">"),
        gzip.compress(wire.pcap(DATAGRAMS), mtime=0),
        wire.pcap([ETHERNET + b"\x08\0" + each + bytes(4) for each in DATAGRAMS], 1),
        wire.pcap([ETHERNET + b"\x81\0\0\5\x08\0" + each for each in DATAGRAMS], 1),
        wire.pcap([bytes(16) + each for each in DATAGRAMS], 113),
        wire.pcap([bytes(20) + each for each in DATAGRAMS], 276),
        wire.pcap([b"\2\0\0\0" + each for each in DATAGRAMS], 0),
        wire.pcap([wire.ipv6(17, wire.udp(each)) for each in FRAMES]),
        wire.pcap(segments(FRAMES)),
        wire.pcap(DATAGRAMS[1:] + DATAGRAMS[:1]),
        wire.pcap(segments(FRAMES[:1]) + DATAGRAMS[1:]),
    ],
    ids=range(14),
)
def test_every_way_of_capturing_gives_the_same_recording(load, content):
    recording = load(content)
    assert recording["A.V1.voltage"].tolist() == VOLTS
    assert (recording.dt, recording["A.frequency"][0]) == (0.1, 50.25)
    assert recording.provenance["start"] == "2023-11-14T22:13:20+00:00"
    assert recording.provenance["reading"] == []


def test_segments_that_are_repeated_or_swapped_lose_nothing(load):
    sent = segments(FRAMES)
    sent[5:7] = sent[6], sent[5], sent[5]
    assert load(wire.pcap(sent))["A.V1.voltage"].tolist() == VOLTS


def test_a_segment_that_the_capture_missed_is_a_gap(load):
    sent = segments(FRAMES)
    del sent[10]
    recording = load(wire.pcap(sent))
    voltage = recording["A.V1.voltage"]
    assert np.flatnonzero(voltage != VOLTS).tolist() == [12, 13]
    assert "Dropped what was cut off or corrupt: 1." in recording.provenance["reading"]


def test_a_datagram_in_fragments_is_joined(load):
    whole = wire.udp(FRAMES[0])
    parts = [wire.ipv4(17, whole[40:], fragment=5), wire.ipv4(17, whole[:40], fragment=0x2000)]
    assert len(load(wire.pcap(parts + DATAGRAMS[1:]))) == 30


def test_streams_stand_side_by_side_and_one_that_came_twice_counts_once(load):
    later = [wire.configuration(), *(wire.data(k, voltage=5) for k in range(10, 40))]
    other = [wire.ipv4(17, wire.udp(each), host=2) for each in later]
    recording = load(wire.pcap(DATAGRAMS + other + segments(FRAMES)))
    assert recording.select("*voltage*").channels == ("A.V1.voltage", "A.V1.voltage #2")
    assert recording["A.V1.voltage #2"] == pytest.approx([np.nan] * 10 + [5] * 30, nan_ok=True)


def test_the_rate_chooses_among_streams_of_several(load):
    fast = [
        wire.configuration(wire.station("B"), rate=20),
        *(wire.data(k, rate=20) for k in range(9)),
    ]
    content = wire.pcap(DATAGRAMS + [wire.ipv4(17, wire.udp(each), host=2) for each in fast])
    assert "Choose those at 20 with rate=" in load(content).provenance["reading"][0]
    assert load(content, rate=20).channels[0] == "B.status"


def test_a_file_that_is_cut_off_opens_up_to_there(load):
    recording = load(wire.pcap(DATAGRAMS)[:-5])
    assert len(recording) == 29
    assert "cut off" in recording.provenance["reading"][0]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (wire.pcap(DATAGRAMS[1:]), "no configuration frame"),
        (wire.pcap(segments([b"GET / HTTP/1.1"])), "no data frame"),
        (wire.pcap(DATAGRAMS, link=105), "link type 105"),
    ],
    ids=range(3),
)
def test_a_capture_that_cannot_be_read_says_why(load, content, cause):
    with pytest.raises(InputError, match=cause):
        load(content)
