"""The codec, against bytes that are packed field by field."""

import struct

import numpy as np
import pytest

from harness.c37118.channels import channels
from harness.c37118.configuration import Analog, Configuration, Format, Phasor, Station
from harness.c37118.configuration_frames import Fragments, decode_2, encode_2, encode_3
from harness.c37118.data import Layout
from harness.c37118.frames import Frame, Kind, Splitter
from harness.errors import InputError
from tests import wire

NUMBERS = {
    0: struct.pack(">4h", 0, 20000, -20, 50),
    1: struct.pack(">H3h", 20000, 15708, -20, 50),
    10: struct.pack(">4f", 0, 40000, 49.98, 0.5),
    11: struct.pack(">4f", 40000, np.pi / 2, 49.98, 0.5),
}


def body(frame):
    return frame[14:-2]


def test_a_frame_has_the_bytes_of_its_fields():
    made = Frame(Kind.COMMAND, 7, b"\0\2", wire.EPOCH, 770_000, 0x0F)
    assert made.encode() == wire.frame(4, b"\0\2", fraction=770_000, quality=0x0F)
    assert Splitter().feed(made.encode()) == [made]
    assert wire.crc(b"123456789") == 0x29B1  # the check value of CRC-16/CCITT-FALSE


@pytest.mark.parametrize("flags", NUMBERS)
def test_each_format_gives_the_same_values_and_an_error_gives_none(flags):
    station = wire.station(flags=flags, scale=200_000)
    layout = Layout(decode_2(body(wire.configuration(station, station))))
    (row,) = layout.decode([b"\0\0" + NUMBERS[flags] + b"\x80\0" + NUMBERS[flags]])
    assert row[:6] == pytest.approx([0, 40000, np.pi / 2, 49.98, 0.5, 0x8000], rel=1e-5)
    assert np.isnan(row[6:]).all()


@pytest.mark.parametrize("flags", [0, 1, 11])
def test_values_are_sent_as_the_same_bytes(flags):
    layout = Layout(decode_2(body(wire.configuration(wire.station(flags=flags, scale=200_000)))))
    assert layout.encode(np.array([0, 40000, np.pi / 2, 49.98, 0.5])) == b"\0\0" + NUMBERS[flags]


@pytest.mark.parametrize("flags", [0, 1])
@pytest.mark.parametrize("magnitude", [np.nan, 70000])
def test_an_integer_that_is_absent_or_too_large_comes_back_as_nan(flags, magnitude):
    layout = Layout(decode_2(body(wire.configuration(wire.station(flags=flags)))))
    (row,) = layout.decode([layout.encode(np.array([0, magnitude, 0.1, 90, 0]))])
    assert row == pytest.approx([0, np.nan, np.nan, np.nan, 0], nan_ok=True)


def test_a_magnitude_has_no_sign_and_so_no_code_for_absence():
    layout = Layout(decode_2(body(wire.configuration(wire.station(flags=1)))))
    assert layout.decode([struct.pack(">2H3h", 0, 0x8000, 0, 0, 0)])[0, 1] == pytest.approx(32768)


def test_configuration_3_scales_and_turns_its_phasors():
    names = (
        b"\x12A rather long name" + struct.pack(">H16x4H", 1, 1, 1, 1, 1) + b"\2I1\2MW" + bytes(16)
    )
    scales = (
        struct.pack(">2xBx2f2f4x", 0x09, 0.5, 0.25, 2, -1) + bytes(21) + struct.pack(">2H", 0, 0)
    )
    found = Fragments().add(
        struct.pack(">HIH", 0, 10**6, 1) + names + scales + struct.pack(">h", -5)
    )
    named, units = channels(found)
    (row,) = Layout(found).decode([struct.pack(">2H4hH", 0, 100, 10000, 20, 0, 7, 5)])
    assert found.rate == 0.2
    assert {n.removeprefix("A rather long name."): v for n, v in zip(named, row, strict=True)} == {
        "status": 0,
        "I1.current": 50,
        "I1.current_phase": 0.75,
        "frequency": 60.02,
        "rocof": 0,
        "MW": 13,
        "digital1": 5,
    }
    assert units == ["bits", "A", "rad", "Hz", "Hz/s", "", "bits"]


def test_a_large_configuration_goes_in_fragments_and_needs_them_all():
    stations = [
        Station(f"bus{k}", k, Format(7), (Phasor("V"),), (Analog("P"),)) for k in range(2000)
    ]
    large = Configuration(tuple(stations), 50)
    assert encode_2(large) is None
    first, second, last = encode_3(large)
    assert [each[:2] for each in (first, second, last)] == [b"\0\1", b"\0\2", b"\xff\xff"]
    fragments = Fragments()
    assert [fragments.add(each) for each in (first, second, last)] == [None, None, large]
    with pytest.raises(InputError, match="missing"):
        fragments.add(second)
    fragments.add(first)
    with pytest.raises(InputError):
        fragments.add(last)


def test_a_configuration_that_is_cut_anywhere_is_refused():
    station = Station("A", 1, Format(0), (Phasor("V"),), (Analog("P"),), 1)
    whole = encode_2(Configuration((station,), 30))
    for size in range(len(whole)):
        with pytest.raises(InputError, match="shorter"):
            decode_2(whole[:size])


def test_names_that_repeat_or_are_blank_still_tell_the_channels_apart():
    twice = Station("S", 1, Format(0), (Phasor(""),), (Analog("x"), Analog("x"), Analog("rocof")))
    named, _ = channels(Configuration((twice, Station("S", 2, Format(0))), 30))
    assert len(set(named)) == len(named) == 11
    assert {"S#1.phasor1.voltage", "S#1.x #2", "S#1.rocof #2", "S#2.frequency"} <= set(named)


def test_a_name_cannot_steer_a_terminal():
    found = decode_2(body(wire.configuration(wire.station("a\x1b[2Jb\0rest"))))
    assert found.stations[0].name == "a [2Jb"
