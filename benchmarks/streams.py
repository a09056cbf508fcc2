"""Streams on loopback: the cost of 100 PMUs, a killed server, and a capture beside its log."""

import itertools
import json
import socket
import subprocess
import sys
import tempfile
import threading
import time
from pathlib import Path

import numpy as np
import psutil
from scipy import signal

import harness
from harness import identify, stream
from harness.c37118.configuration import Format
from harness.c37118.configuration_frames import encode_2
from harness.c37118.frames import Frame, Kind
from harness.stream.messages import END_OF_STREAM
from harness.stream.packing import Packing

PMUS, RATE = 100, 60
SEED = 2310
HARNESS = [sys.executable, "-m", "harness"]


def main():
    """Print the figures of each."""
    with tempfile.TemporaryDirectory() as folder:
        capture_beside_log(Path(folder))
    restarts()
    cost_in_real_time()
    memory()


def capture_beside_log(folder, seconds=600):
    """Identify the modes of one run from its log and from its frames, in each kind of numbers."""
    for numbers, noise in itertools.product(("mixed", "integer"), (1e-4, 0)):
        port, log, captured = _free_port(), folder / "log.h5", folder / "capture.h5"
        options = ["--duration", seconds, "--seed", SEED, "--pmu-noise", f"*.phase={noise}"]
        options += ["--numbers", numbers, "-o", log, "--overwrite"]
        with _server(port, "--speed", "inf", "--wait", *options):
            _start(
                "capture", f"tcp://127.0.0.1:{port}", "-o", captured, "--overwrite"
            ).communicate()
        logged, sent = (
            harness.Recording.load(each, channels="*.phase") for each in (log, captured)
        )
        sent = sent.select(logged.channels)
        apart = np.abs(np.angle(np.exp(1j * (sent.values - logged.values)))).max()
        print(f"{numbers}, with {noise:g} rad of noise: the phases differ by {apart:.1e} rad")
        rounded = logged.with_values(logged.values.astype(np.float32))
        for name, recording in (("log", logged), ("as float32", rounded), ("capture", sent)):
            modes = identify.estimate(recording).modes
            found = zip(modes.frequency_hz, modes.damping_ratio, modes.damping_std, strict=True)
            print(f"  {name:11}", *(f"{f:.5f} Hz {d:.3%} ± {s:.1%};" for f, d, s in found))


def restarts(runs=10):
    """Kill a server of kundur after some minutes of its time, start another, and count alarms."""
    alarms = reconnections = 0
    for run in range(runs):
        port, options = _free_port(), ["--speed", 150, "--wait", "--seed"]
        with _server(port, *options, SEED + run) as first:
            monitor = _start("monitor", f"tcp://127.0.0.1:{port}", "--json", errors=subprocess.PIPE)
            shown = (int(line.split()[1]) for line in monitor.stderr if line.startswith("At "))
            assert any(seconds >= 180 for seconds in shown), "the monitor has ended"
            time.sleep(np.random.default_rng([SEED, run]).uniform(0, 1))
            first.kill()
        # Every other run repeats its seed, as a server that is merely started again does.
        with _server(port, *options, SEED + run + 100 * (run % 2), "--duration", 400):
            lines, tables = monitor.communicate()
        *raised, end = map(json.loads, lines.splitlines())
        alarms += len(raised)
        reconnections += end["counts"]["reconnections"]
    print(f"{runs} kills: {reconnections} reconnections, {alarms} alarms. The last table:")
    print(tables.strip().rpartition("\n\n")[2])


def cost_in_real_time(seconds=180):
    """Give the share of a core that the monitor takes, once it has its modes."""
    server = stream.Server(0, wait=True, numbers="float")
    threading.Thread(target=server.replay, args=[_ambient(seconds)], daemon=True).start()
    with _start("monitor", server.address, "--json") as monitor:
        time.sleep(seconds - 65)
        began, used = time.monotonic(), sum(monitor.cpu_times()[:2])
        time.sleep(60)
        share = (sum(monitor.cpu_times()[:2]) - used) / (time.monotonic() - began)
        print(f"{PMUS} PMUs at {RATE} frames a second take {share:.3f} of a core.")
        print(monitor.communicate()[0].strip())


def memory(frames=1_000_000):
    """Sample the monitor's memory over a million frames, which come as fast as it takes them."""
    with socket.create_server(("127.0.0.1", 0)) as door:
        address = f"tcp://127.0.0.1:{door.getsockname()[1]}"
        pieces = list(_ambient(600))
        first = pieces[0]
        packing = Packing(first.channels, first.units, first.values, 1 / RATE, Format(15))
        rows = (each for piece in pieces for each in zip(piece.time, piece.values, strict=True))
        bodies = [packing.body(*each) for each in rows]
        monitor, sizes = _start("monitor", address, "--json", "--every", 60), []
        with door.accept()[0] as connection:
            connection.sendall(
                Frame(Kind.CONFIGURATION_2, 1, encode_2(packing.configuration)).encode()
            )
            for step, body in zip(range(frames), itertools.cycle(bodies)):
                second, rest = divmod(step, RATE)
                frame = Frame(Kind.DATA, 1, body, second, round(rest * 1e6 / RATE))
                connection.sendall(frame.encode())
                if step % 1000 == 0:
                    sizes.append(monitor.memory_info().rss / 1e6)
            connection.sendall(Frame(Kind.HEADER, 1, END_OF_STREAM).encode())
            last_line = monitor.communicate()[0].splitlines()[-1]
    tenths = [
        np.percentile(each, [0, 50, 100]).round().tolist() for each in np.array_split(sizes, 10)
    ]
    print(f"The least, median and most MB in each tenth of {frames} frames: {tenths}\n{last_line}")


def _ambient(seconds):
    """Yield three modes under noise, in a voltage, a current and a frequency at each PMU."""
    rng = np.random.default_rng(SEED)
    parts = {
        "voltage": "V",
        "phase": "rad",
        "current": "A",
        "current_phase": "rad",
        "frequency": "Hz",
    }
    channels = [f"pmu{k}.{part}" for k in range(PMUS) for part in parts]
    level, shapes = np.tile([1, 0, 1, 0, 60], PMUS), rng.normal(size=(3, len(channels)))
    poles = np.exp(2 * np.pi * np.array([0.3, 0.7, 1.2]) * (1j - 0.08) / RATE)
    states = np.zeros((3, 1), complex)
    for first in range(0, round(seconds * RATE), length := 2 * RATE):
        swings = np.empty((length, 3))
        for k, pole in enumerate(poles):
            swing, states[k] = signal.lfilter(
                [1], [1, -pole], rng.normal(size=length), zi=states[k]
            )
            swings[:, k] = swing.real
        values = level + 1e-4 * rng.normal(swings @ shapes)
        times = (first + np.arange(length)) / RATE
        yield harness.Recording(times, values, channels, units=[*parts.values()] * PMUS)


def _server(port, *options):
    process = _start(
        "stream", "kundur", "--port", port, "--noise", 0.01, *options, errors=subprocess.PIPE
    )
    assert process.stderr.readline().startswith("Listening")
    return process


def _start(*arguments, errors=subprocess.DEVNULL):
    command = [*HARNESS, *map(str, arguments)]
    return psutil.Popen(command, stdout=subprocess.PIPE, stderr=errors, text=True)


def _free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]
