"""Seeded mutants of streams and of capture files, through the decoder."""

import tempfile
import time
from binascii import crc_hqx
from pathlib import Path

import numpy as np
import psutil

import harness
from harness.c37118.configuration import Analog, Configuration, Format, Phasor, Station
from harness.c37118.configuration_frames import encode_2, encode_3
from harness.c37118.data import Layout
from harness.c37118.frames import Frame, Kind, Splitter
from harness.c37118.receiver import Receiver
from tests import wire


def main():
    """Print what the mutants did, and the memory after each fifth of them."""
    rng, memory = np.random.default_rng(2311), []
    splitter, receiver = Splitter(), Receiver(lambda note: None)
    for _ in range(5):
        counts = streams(rng, 4000, splitter, receiver)
        memory.append(round(psutil.Process().memory_info().rss / 1e6))
    print(f"20,000 mutant streams through one decoder: {counts}; MB after each fifth: {memory}")
    with tempfile.TemporaryDirectory() as folder:
        print("2,000 mutant capture files, opened and refused:", captures(rng, 2000, Path(folder)))
    began = time.process_time()
    for _ in range(16):
        splitter.feed(b"\xaa\x01\xff\xff" * 2**14)
    print(f"A megabyte of false beginnings: {time.process_time() - began:.2f} s")


def streams(rng, count, splitter=None, receiver=None):
    """Feed mutants to one decoder, whose times must go on rising. Give its counts."""
    splitter, receiver = splitter or Splitter(), receiver or Receiver(lambda note: None)
    reached = -1.0
    for second in range(wire.EPOCH, wire.EPOCH + 2 * count, 2):
        sound = _sound_frames(rng, second if rng.random() < 0.99 else int(rng.integers(2**32 - 2)))
        frames = [_mutant(rng, each) if rng.random() < 0.2 else each for each in sound]
        for piece in np.split(sent := np.frombuffer(b"".join(frames), "B"), _cuts(rng, sent)):
            for block in receiver.take(splitter.feed(piece.tobytes())):
                assert (np.diff(block.time, prepend=reached) > 0).all()
                assert block.values.shape == (len(block.time), len(block.description.channels))
                reached = block.time[-1]
        if rng.random() < 0.1:
            reached = max([reached, *(block.time[-1] for block in receiver.interrupt())])
    receiver.counts.damaged = splitter.damaged
    return receiver.counts


def captures(rng, count, folder):
    """Open mutant files. Give how many opened, and how many were refused with a message."""
    opened = 0
    for _ in range(count):
        frames = [_mutant(rng, each) if rng.random() < 0.1 else each for each in _sound_frames(rng)]
        starts = np.cumsum([0, *map(len, frames)]).tolist()
        packets = [wire.ipv4(6, wire.tcp(*each)) for each in zip(frames, starts, strict=False)]
        content = (wire.pcap if rng.random() < 0.5 else wire.pcapng)(packets)
        (folder / "a.pcap").write_bytes(_mutant(rng, content, resealed=False))
        try:
            opened += len(harness.Recording.load(folder / "a.pcap")) > 0
        except harness.InputError:
            continue
    return opened, count - opened


def _sound_frames(rng, second=wire.EPOCH):
    stations = tuple(
        Station(
            f"S{k}",
            k,
            Format(int(rng.integers(16))),
            (Phasor("V"),) * int(rng.integers(3)),
            (Analog("P"),) * int(rng.integers(3)),
            int(rng.integers(2)),
        )
        for k in range(rng.integers(1, 4))
    )
    configuration = Configuration(stations, 10)
    frames = [Frame(Kind.CONFIGURATION_2, 1, encode_2(configuration))]
    if rng.random() < 0.5:
        frames = [Frame(Kind.CONFIGURATION_3, 1, encode_3(configuration)[0])]
    size = Layout(configuration).size
    for step in range(12):
        body = bytes(2) + rng.bytes(size - 2) if rng.random() < 0.2 else bytes(size)
        frames.append(Frame(Kind.DATA, 1, body, second + step // 10, step % 10 * 100_000))
    return [frame.encode() for frame in frames]


def _mutant(rng, sound, resealed=True):
    """Change, add or remove bytes. Most frames then get a right size and checksum again."""
    changed = bytearray(sound)
    for _ in range(rng.integers(1, 4)):
        at, size = int(rng.integers(len(changed) + 1)), int(rng.integers(1, 5))
        new = [rng.bytes(size), b"\xff" * size, bytes(size)][rng.integers(3)]
        changed[at : at + (size if rng.random() < 0.7 else int(rng.integers(9)))] = new
    if resealed and rng.random() < 0.7:
        changed[2:4] = len(changed).to_bytes(2, "big")
        changed[-2:] = crc_hqx(changed[:-2], 0xFFFF).to_bytes(2, "big")
    return bytes(changed)


def _cuts(rng, sent):
    return np.sort(rng.integers(len(sent), size=3))
