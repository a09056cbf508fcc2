"""Other people's software at the other end: pyc37 on loopback, and tshark on a file of our frames."""

import re
import shutil
import socket
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest
from pyc37.frame import CommonFrame
from pyc37.pdc import Pdc

import harness
from harness import Recording, stream
from harness.c37118.frames import Command, Frame, Kind
from harness.stream.messages import encode_commands
from tests import wire


def port_of(server):
    return int(server.address.rpartition(":")[2])


@pytest.mark.parametrize("polar_and_float", ["00", "10", "11"])
def test_we_read_a_pyc37_pmu(tmp_path, polar_and_float):
    command = [sys.executable, Path(__file__).with_name("pyc37_pmu.py"), *polar_and_float]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as pmu:
        address = f"tcp://127.0.0.1:{int(pmu.stdout.readline())}"
        got = stream.Client(address).capture(tmp_path / "a.h5", 0.04)
    assert got["Station A.MW"].tolist() == [1, 2, 3, 4]
    row = [0, 10000, 0.9273, 50, -1.5708, 49.98, 0.05, 1, 0x3C12, 0]
    assert got.values[0] == pytest.approx(row, rel=1e-4)
    assert got.provenance["start"] == "2023-11-14T22:13:20.010000+00:00"


def test_a_pyc37_concentrator_reads_us():
    plant, server = harness.Plant("kundur"), stream.Server(0, wait=True)
    with ThreadPoolExecutor() as pool:
        pool.submit(server.simulate, plant, 0.4, dt=0.2)
        concentrator = Pdc(7, "127.0.0.1", port_of(server))
        concentrator.run()
        header, configuration = concentrator.get_header(), concentrator.get_config()
        concentrator.start()
        # Its own get() loses frames that arrive together, as they may on a busy machine.
        with concentrator.pmu_socket.makefile("rb") as incoming:
            first = incoming.read(4)
            first += incoming.read(int.from_bytes(first[2:]) - 4)
        concentrator.quit()
    assert "kundur" in header.get_header()
    read = CommonFrame.convert2frame(first, configuration).get_measurements()["measurements"]
    assert len(read) == 11
    for bus, each in zip(configuration.get_station_name(), read, strict=True):
        start = plant.start_values([f"{bus.strip()}.voltage", f"{bus.strip()}.phase"])
        assert each["phasors"] == [pytest.approx(tuple(start.values()), abs=1e-6)]
        assert (each["frequency"], each["stat"]) == (60, "ok")


@pytest.mark.skipif(not shutil.which("tshark"), reason="tshark is not installed")
@pytest.mark.parametrize(
    "options", [{}, {"numbers": "float"}, {"numbers": "integer", "rectangular": True}]
)
def test_tshark_decodes_every_kind_of_frame(tmp_path, options):
    names, units = ["A.voltage", "A.phase", "A.frequency", "P"], ["V", "deg", "Hz", "MW"]
    sent = Recording([0, 0.02, 0.04], np.tile([230e3, 30, 49.98, 7.5], (3, 1)), names, units=units)
    asked = [each.to_bytes(2) for each in (3, 4, 5, 6)]
    bodies = [
        *asked,
        encode_commands({"u": 1.0}),
        Command.STOP.to_bytes(2),
        Command.START.to_bytes(2),
    ]
    commands = [Frame(Kind.COMMAND, 1, body, wire.EPOCH).encode() for body in bodies]
    server = stream.Server(0, speed=np.inf, wait=True, **options)
    with (
        ThreadPoolExecutor() as pool,
        socket.create_connection(("127.0.0.1", port_of(server))) as link,
    ):
        pool.submit(server.replay, sent)
        link.sendall(b"".join(commands))
        answers = link.makefile("rb").read()
    packets = [wire.ipv4(17, wire.udp(each)) for each in commands] + [
        wire.ipv4(6, wire.tcp(answers, 0))
    ]
    (tmp_path / "a.pcap").write_bytes(wire.pcap(packets))
    told = subprocess.run(
        ["tshark", "-n", "-r", tmp_path / "a.pcap", "-O", "synphasor"],
        capture_output=True,
        text=True,
    ).stdout
    kinds = re.findall(r"Frame Type: .*\((0x\d)\)", told)
    assert kinds == [f"0x{kind}" for kind in "4444444" + "12351" + "0001"]
    assert told.count("Checksum Status: Good") == len(kinds)
    assert "Malformed" not in told
    phasors = np.array(re.findall(r"Phasor #1: .*?([\d.]+)V\s*∠\s*([\d.]+)°", told), float)
    assert phasors == pytest.approx(np.tile([230e3, 30], (3, 1)), rel=1e-4)
    assert (
        len(re.findall(r"49\.98", told)) == len(re.findall(r"Analog value #1: .*7\.5", told)) == 3
    )
