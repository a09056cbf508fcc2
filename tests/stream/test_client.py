"""The client, against devices on loopback whose frames are packed field by field."""

import socket
import struct
import subprocess
import sys
import threading
import time
from contextlib import suppress

import numpy as np
import pytest

from harness import InputError, Recording, RunError, stream
from harness.stream import subscription
from tests import wire

pytestmark = pytest.mark.filterwarnings("ignore:.*(stream|configuration|go to)")
START, CONFIGURATION_2, CONFIGURATION_3 = 2, 5, 6


def data(first, last, **fields):
    return [wire.data(k, **fields) for k in range(first, last)]


@pytest.fixture(autouse=True)
def quick(monkeypatch):
    monkeypatch.setattr(subscription, "_RETRY", 0.01)


@pytest.fixture
def device():
    """Starts a device. For each connection it has a list of commands to await, with its answers."""

    def start(*connections, idcode=None, silence=0):
        door = socket.create_server(("127.0.0.1", 0))
        door.settimeout(30)

        def serve():
            with door, suppress(ConnectionError):  # the client may have had enough
                for script in connections:
                    with door.accept()[0] as connection, connection.makefile("rb") as incoming:
                        for awaited, answer in script:
                            while command := incoming.read(18):
                                said_idcode, said = struct.unpack(">4xH8xH2x", command)
                                if said == awaited and idcode in (None, said_idcode):
                                    break
                            connection.sendall(b"".join(answer() if callable(answer) else answer))
                        time.sleep(silence)

        threading.Thread(target=serve, daemon=True).start()
        return f"tcp://127.0.0.1:{door.getsockname()[1]}"

    return start


def plain(frames, configuration=None):
    return [(CONFIGURATION_2, [configuration or wire.configuration()]), (START, frames)]


def free_udp_port():
    with socket.socket(type=socket.SOCK_DGRAM) as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def send_datagrams(port, frames):
    with socket.socket(type=socket.SOCK_DGRAM) as sender:
        for frame in frames:
            sender.sendto(frame, ("127.0.0.1", port))
    return []


def test_a_capture_has_the_streams_own_seconds_and_its_clock(device, tmp_path):
    address = device(plain(data(0, 8) + data(9, 50)), idcode=7)
    recording = stream.Client(f"{address}/7").capture(tmp_path / "a.h5", 2)
    assert recording.time == pytest.approx(np.arange(20) / 10)
    volts = [np.nan if k == 8 else 1000 + k for k in range(20)]
    assert recording["A.V1.voltage"] == pytest.approx(volts, nan_ok=True)
    assert recording.units[:4] == ("bits", "V", "rad", "Hz")
    assert (recording.status, recording.provenance["counts"]["lost"]) == ("complete", 1)
    assert recording.provenance["start"] == "2023-11-14T22:13:20+00:00"


def test_it_reconnects_and_takes_the_configuration_that_it_then_finds(device, tmp_path):
    wider = wire.configuration(wire.station("B"), wire.station("A"))
    cut = wire.data(10)[:9]
    client = stream.Client(
        device(plain([*data(0, 10), cut]), plain(data(40, 50, stations=2), wider))
    )
    recording = client.capture(tmp_path / "a.h5", 5)
    volts = [*range(1000, 1010), *[np.nan] * 30, *range(1040, 1050)]
    assert recording["A.V1.voltage"] == pytest.approx(volts, nan_ok=True)
    assert (client.counts.reconnections, client.counts.damaged) == (1, 1)
    added = Recording.load(tmp_path / "a.2.h5")
    assert (added.time[-1], added["B.V1.voltage"][-1]) == (4.9, 1049)
    assert any("go to a.2.h5" in note for note in recording.provenance["reading"])


def test_it_asks_for_the_configuration_when_the_frames_no_longer_fit(device, tmp_path):
    wider = wire.configuration(wire.station("A"), wire.station("B"))
    script = [*plain(data(0, 5) + data(5, 10, stations=2)), (CONFIGURATION_2, [wider])]
    recording = stream.Client(device(script)).capture(tmp_path / "a.h5", 1)
    assert recording["A.V1.voltage"].tolist() == list(range(1000, 1010))


def test_a_connection_that_falls_silent_is_made_anew(device, monkeypatch):
    monkeypatch.setattr(subscription, "_SILENCE", 0.5)
    never = (99, [])
    client = stream.Client(device([*plain(data(0, 5)), never], plain(data(5, 10))))
    assert sum(map(len, client.pieces(1))) == 10
    assert client.counts.reconnections == 1


def test_a_device_that_has_only_configuration_3(device, monkeypatch):
    monkeypatch.setattr(subscription, "_ANSWER_TIME", 0.05)
    station = b"\1A" + struct.pack(">H16x4H", 1, 15, 1, 0, 0) + b"\2V1"
    station += struct.pack(">4x2f", 2, 0) + bytes(21) + struct.pack(">2H", 1, 0)
    third = wire.frame(5, struct.pack(">HIH", 0, 10**6, 1) + station + struct.pack(">h", 10))
    address = device([(CONFIGURATION_3, [third]), (START, data(0, 10))])
    assert next(stream.Client(address).pieces(1))["A.V1.voltage"][0] == 2000


def test_commands_by_tcp_and_data_by_udp(device):
    port = free_udp_port()
    address = device(plain(lambda: send_datagrams(port, data(0, 10))), silence=1)
    assert sum(map(len, stream.Client(f"{address}?data_port={port}").pieces(1))) == 10


def test_a_device_that_sends_unasked():
    port, done = free_udp_port(), threading.Event()

    def send():
        for k in range(0, 10_000, 5):
            send_datagrams(port, [*data(k, k + 5), wire.data(k, idcode=8), wire.configuration()])
            if done.wait(0.01):
                return

    threading.Thread(target=send, daemon=True).start()
    pieces = list(stream.Client(f"udp-listen://127.0.0.1:{port}/7").pieces(2))
    done.set()
    assert np.diff(np.hstack([each["A.V1.voltage"] for each in pieces])).tolist() == [1] * 19


def test_giving_up_keeps_what_came_and_says_why(device, tmp_path):
    client = stream.Client(device(plain(data(0, 10))), patience=1)
    with pytest.raises(RunError, match=r"Nothing came .* What came before is in"):
        client.capture(tmp_path / "a.h5")
    kept = Recording.load(tmp_path / "a.h5")
    assert (len(kept), kept.status[:12]) == (10, "Nothing came")


def test_a_device_that_ignores_us_may_need_its_id_code(device, monkeypatch):
    monkeypatch.setattr(subscription, "_SILENCE", 0.2)
    with pytest.raises(RunError, match="may need its ID code"):
        next(stream.Client(device(plain([]), idcode=7), patience=0.1).pieces())


def test_a_capture_opens_after_a_kill(device, tmp_path):
    address, path = device(plain(data(0, 30)), silence=30), tmp_path / "a.h5"
    with subprocess.Popen(
        [sys.executable, "-m", "harness", "capture", address, "-o", path]
    ) as capture:
        deadline = time.monotonic() + 60
        while time.monotonic() < deadline and not (
            path.exists() and len(Recording.load(path)) == 30
        ):
            time.sleep(0.1)
        capture.kill()
    kept = Recording.load(path)
    assert (kept.status, kept["A.V1.voltage"].tolist()) == ("interrupted", list(range(1000, 1030)))


@pytest.mark.parametrize(
    "address",
    [
        "127.0.0.1:4712",
        "tcp://127.0.0.1:99999",
        "tcp://127.0.0.1:1/x",
        "udp://127.0.0.1:1?data_port=2",
    ],
)
def test_a_wrong_address_is_refused(address):
    with pytest.raises(InputError, match="tcp://"):
        stream.Client(address)
