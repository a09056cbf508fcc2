"""Whatever happens to a stream's bytes, the sound frames come out, each at its time."""

import struct

import numpy as np
import pytest

from benchmarks import stream_fuzz
from harness.c37118.frames import Splitter
from harness.c37118.receiver import Receiver
from tests import wire

START = wire.configuration()


def receive(*frames, piece=1000):
    """Give the voltage by its tenth of a second, the counts and the notes."""
    sent, notes, blocks = b"".join(frames), [], []
    splitter, receiver = Splitter(), Receiver(notes.append)
    for at in range(0, len(sent), piece):
        blocks += receiver.take(splitter.feed(sent[at : at + piece]))
    blocks += receiver.take(splitter.feed(b"", final=True)) + receiver.interrupt()
    receiver.counts.damaged = splitter.damaged
    rows = [pair for b in blocks for pair in zip(b.time, b.values[:, 1], strict=True)]
    return {round(10 * time, 6): float(value) for time, value in rows}, receiver.counts, notes


def expected(steps):
    return {step: 1000 + step for step in steps}


@pytest.mark.parametrize("seed", range(25))
def test_bad_frames_are_dropped_and_counted_and_the_stream_goes_on(seed):
    rng = np.random.default_rng(seed)
    faults = rng.choice(["repeat", "late", "cut", "flip", "stray", "misfit"], 20)
    sent, missing = [START], []
    for first, fault in zip(range(0, 120, 6), faults, strict=True):
        sent += map(wire.data, range(first, first + 4))
        victim, following = wire.data(first + 4), wire.data(first + 5)
        flipped = bytearray(victim)
        flipped[rng.integers(len(victim))] ^= 1 << int(rng.integers(8))
        sent += {
            "repeat": [victim, victim, following],
            "late": [following, victim],
            "cut": [victim[: rng.integers(1, len(victim) - 2)], following],
            "flip": [bytes(flipped), following],
            "stray": [wire.data(int(rng.choice([-1, 1]) * rng.integers(200, 10**8))), following],
            "misfit": [wire.data(first + 4, stations=2), following],
        }[fault]
        missing += [first + 4] * (fault != "repeat")
    rows, counts, notes = receive(*sent, piece=int(rng.integers(1, 200)))
    assert rows == expected(set(range(120)) - set(missing))
    number = list(faults).count
    assert (counts.repeated, counts.out_of_order, counts.damaged, counts.unreadable) == (
        number("repeat"),
        number("late") + number("stray"),
        number("cut") + number("flip"),
        number("misfit"),
    )
    assert (counts.lost, notes) == (len(missing), [])


def test_a_damaged_size_holds_no_later_frame_back():
    huge = b"\xaa\x01\xff\xff" + wire.data(0)[4:]
    assert len(Splitter().feed(huge + wire.data(1))) == 1


def test_a_stray_first_stamp_does_not_set_the_clock():
    rows, counts, _ = receive(START, wire.data(-(10**9)), *map(wire.data, range(5)))
    assert (rows, counts.out_of_order) == (expected(range(5)), 1)


def test_a_gap_keeps_its_length():
    steps = [*range(5), *range(900, 905)]
    rows, counts, _ = receive(START, *map(wire.data, steps))
    assert (rows, counts.lost) == (expected(steps), 895)


def test_a_stretch_that_is_sent_again_is_dropped():
    rows, counts, notes = receive(START, *map(wire.data, [*range(60), *range(10, 40), 60]))
    assert (rows, counts.repeated, notes) == (expected(range(61)), 30, [])


def test_after_the_clock_is_set_back_no_frame_is_lost_and_a_note_says_so():
    rows, _, (note,) = receive(START, *map(wire.data, [*range(1000, 1010), *range(60)]))
    assert list(rows.values()) == [*range(2000, 2010), *range(1000, 1060)]
    assert list(rows) == [*range(10), *range(20, 80)]
    assert "went back by 100.9 s" in note


def test_a_leap_second_is_neither_lost_nor_a_jump():
    again = [wire.data(k - 10, voltage=1000 + k, quality=0x20) for k in range(20, 30)]
    rows, counts, _ = receive(START, *map(wire.data, range(20)), *again)
    assert (rows, counts.repeated, counts.unsynchronized) == (expected(range(30)), 0, 0)


def test_frames_wait_for_the_configuration_that_their_status_announces():
    def whole(step, counts, status=0):
        return wire.stamped(step, struct.pack(">2H3h", status, counts, 0, 0, 0))

    def scaled(scale):
        return wire.configuration(wire.station(flags=1, scale=scale))

    before = [scaled(100_000), whole(0, 1000), whole(1, 1001, 0x400), scaled(100_000)]
    after = [whole(2, 1002, 0x400), whole(3, 2006), whole(4, 2008), scaled(50_000), whole(5, 2010)]
    rows, _, (note,) = receive(*before, *after)
    assert rows == pytest.approx(expected(range(6)))
    assert "configuration changed" in note


def test_an_announced_configuration_that_never_comes_is_told_of():
    frames = [wire.data(k, status=0x400 * (k > 4)) for k in range(40)]
    rows, _, (note,) = receive(START, *frames)
    assert rows == expected(range(40))
    assert "no new one came" in note


def test_frames_before_the_first_configuration_are_not_lost():
    assert receive(*map(wire.data, range(4)), START, wire.data(4))[0] == expected(range(5))


def test_a_new_rate_keeps_the_times():
    faster = [wire.data(k, rate=20, voltage=1000 + k / 2) for k in range(10, 14)]
    rows, _, _ = receive(START, *map(wire.data, range(5)), wire.configuration(rate=20), *faster)
    assert rows == expected([*range(5), 5, 5.5, 6, 6.5])


def test_errors_and_unlocked_clocks_are_counted():
    frames = wire.data(0, status=0x2000), wire.data(1, quality=0x0B), wire.data(2, status=0xC000)
    rows, counts, _ = receive(START, *frames)
    assert rows == pytest.approx({0: 1000, 1: 1001, 2: np.nan}, nan_ok=True)
    assert (counts.unsynchronized, counts.pmu_errors) == (2, 1)


def test_a_deviation_in_place_of_the_frequency_is_told_of():
    _, _, (note,) = receive(START, wire.stamped(0, struct.pack(">H4f", 0, 1, 0, 0.02, 0)))
    assert "A.frequency is far from the nominal" in note


@pytest.mark.filterwarnings("error")
def test_mutants_of_streams_and_of_captures_raise_nothing_unforeseen(tmp_path):
    rng = np.random.default_rng(0)
    assert stream_fuzz.streams(rng, 300).frames > 1000
    opened, refused = stream_fuzz.captures(rng, 60, tmp_path)
    assert opened > 10
    assert refused > 0
