"""The server and our client, on loopback."""

import json
import socket
from concurrent.futures import ThreadPoolExecutor

import control
import numpy as np
import pytest
from typer.testing import CliRunner

import harness
from harness import InputError, LinearFeedback, LoadNoise, Recording, identify, stream
from harness.cli import app
from harness.stream import listener, subscription
from harness.stream.messages import decode_commands
from harness.stream.remote_inputs import RemoteInputs
from tests import wire

pytestmark = pytest.mark.filterwarnings("ignore:.*stream")
FAST = {"speed": np.inf, "wait": True}


@pytest.fixture
def aside():
    """Runs a function in a thread, and gives its future."""
    pool = ThreadPoolExecutor()
    yield pool.submit
    pool.shutdown(wait=False)


@pytest.fixture(scope="module")
def kundur():
    return harness.Plant("kundur")


def connect(server):
    return socket.create_connection(("127.0.0.1", int(server.address.rpartition(":")[2])))


def test_a_capture_gives_the_modes_of_the_same_runs_log(kundur, aside, tmp_path):
    server, pmu = stream.Server(0, **FAST), harness.Pmu({"*.phase": 1e-4})
    happenings = {"dt": 0.1, "sources": [LoadNoise(0.02)], "pmu": pmu, "seed": 3}
    served = aside(server.simulate, kundur, 300, **happenings, channels="G1.speed")
    captured = stream.Client(server.address).capture(tmp_path / "a.h5")
    logged = harness.simulate(kundur, 300, **happenings)
    assert (served.result().frames, captured.provenance["start"]) == (3001, served.result().start)
    for name in ("bus7.voltage", "bus7.phase", "G1.speed"):
        assert captured[name] == pytest.approx(logged[name], abs=2e-7)
    ours, theirs = (
        identify.estimate(each, channels="bus*.phase").modes for each in (captured, logged)
    )
    assert len(theirs) > 0
    assert (np.abs(ours.frequency_hz - theirs.frequency_hz) < 0.1 * theirs.frequency_std).all()
    assert (np.abs(ours.damping_ratio - theirs.damping_ratio) < 0.1 * theirs.damping_std).all()


@pytest.mark.parametrize(
    ("options", "scheme"),
    [
        ({"numbers": "float", "udp": True}, "udp"),
        ({"numbers": "integer"}, "tcp"),
        ({"numbers": "integer", "rectangular": True}, "tcp"),
    ],
)
def test_a_replay_comes_back_with_its_names_and_values(aside, tmp_path, options, scheme):
    names = ["Süd.VA.voltage", "Süd.VA.phase", "Süd.frequency", "a name of well over 16 bytes (x)"]
    values = np.tile([230.0, 170.0, 49.98, -3.5], (30, 1))
    values[7] = np.nan
    sent = Recording(np.arange(30) / 25, values, names, units=["kV", "deg", "Hz", "MW"])
    server = stream.Server(0, **FAST, **options)
    aside(server.replay, sent)
    got = (
        stream.Client(server.address.replace("tcp", scheme))
        .capture(tmp_path / "a.h5")
        .select(names)
    )
    assert (got.units, got.dt) == (("V", "rad", "Hz", "MW"), 0.04)
    assert got.values == pytest.approx(values * [1e3, np.pi / 180, 1, 1], rel=1e-4, nan_ok=True)


def test_a_client_that_does_not_read_or_talks_nonsense_costs_the_others_nothing(aside, monkeypatch):
    monkeypatch.setattr(listener, "_PARTING", 0.5)
    sent = Recording(np.arange(1000) / 50, np.ones((1000, 5000)), [f"c{k}" for k in range(5000)])
    server = stream.Server(0, speed=40, wait=True)
    served = aside(server.replay, sent)
    with connect(server) as deaf, connect(server) as babbler:
        client = stream.Client(server.address)
        pieces = client.pieces()
        rows = len(next(pieces))
        deaf.sendall(wire.frame(4, b"\0\2"))
        babbler.sendall(b"\xaa\x41\xff\xff" * 5000)
        assert rows + sum(map(len, pieces)) == 1000
        assert (served.result().cut_off, client.counts.lost) == (1, 0)


class Constant:
    measures, period = ("bus7.phase",), 0.04

    def __init__(self, drives):
        self.drives, self.times = drives, []

    def step(self, time, measured):
        self.times.append(time)
        return [0.5]


def test_commands_act_within_their_limits_and_lapse(kundur, aside, tmp_path):
    server, law = stream.Server(0, speed=4, wait=True), Constant(["G1_v_ref"])
    allowed = {"allow": "G*_v_ref", "limits": (-0.01, 0.01), "log": tmp_path / "log.h5"}
    served = aside(server.simulate, kundur, 4, **allowed)
    stream.Client(server.address).control(law, 2)
    assert served.result().delay >= 0.02
    log = Recording.load(tmp_path / "log.h5")
    assert set(log["G1_v_ref"]) == {0, 0.01}
    assert (log["G1_v_ref"][-1], log["G2_v_ref"].any()) == (0, False)
    assert law.times == pytest.approx(0.04 * np.arange(len(law.times)))


def test_a_command_lapses_also_if_its_client_stays():
    inputs = RemoteInputs(["u"], (-1, 1), hold=0.25)
    inputs.take("one", {"u": 0.5}, answered=1, age=0, now=1)
    inputs.take("one", {"u": 0.9}, answered=0.9, age=0.1, now=1)
    with pytest.raises(InputError, match="Another client"):
        inputs.take("two", {"u": 0.1}, answered=1, age=0, now=1)
    assert [inputs.acting(now, 0.1)[0] for now in (1.1, 1.2, 1.3)] == [0.5, 0.5, 0]
    inputs.take("one", {"u": 0.9}, answered=1.3, age=2, now=3.3)
    assert (inputs.acting(3.4, 0.1)[0], inputs.late, inputs.delays) == (0, 2, {1: 1, 2: 1})


@pytest.mark.parametrize(
    ("law", "told"),
    [
        (Constant(["G1_p_ref"]), "G1_p_ref is not among those allowed"),
        (LinearFeedback(control.tf(1, 1), ["G1.speed"], ["G1_v_ref"], 0.02), "No channel"),
        (LinearFeedback(control.tf(1, 1), ["bus7.phase"], ["G1_v_ref"], 0.03), "whole number"),
    ],
)
def test_a_loop_that_cannot_close_says_why(kundur, aside, law, told):
    server = stream.Server(0, speed=10, wait=True)
    aside(server.simulate, kundur, 10, allow="G1_v_ref")
    with pytest.raises(InputError, match=told):
        stream.Client(server.address).control(law)


@pytest.mark.parametrize(
    "text", [b'{"u": NaN}', b'{"u": true}', b'{"u": 1e999}', b"[" * 60000, b"\xff"], ids=range(5)
)
def test_a_command_is_a_finite_number(text):
    with pytest.raises(InputError, match="finite number"):
        decode_commands(b"\0\x08" + text)


def test_a_stream_that_ends_early_is_told_of(aside, tmp_path):
    server = stream.Server(0, **FAST)
    aside(server.replay, Recording(np.arange(20) / 10, np.ones((20, 1)), ["x"]))
    captured = stream.Client(server.address).capture(tmp_path / "a.h5", 5)
    assert captured.provenance["reading"] == ["The stream ended after 2 s, of the 5 s asked for."]


def test_a_port_that_is_taken_is_refused():
    server = stream.Server(0)
    with pytest.raises(InputError, match="Cannot listen"):
        stream.Server(int(server.address.rpartition(":")[2]))
    server.close()


def test_the_monitor_goes_on_over_a_restart_and_alarms_only_for_the_forcing(
    kundur, aside, monkeypatch
):
    monkeypatch.setattr(subscription, "_RETRY", 0.01)
    forcing = harness.Forcing("G2_p_ref", 0.05, 0.9, start=60)
    first, second = (
        harness.simulate(kundur, 130, dt=0.1, sources=sources, seed=seed, channels="bus*.phase")
        for seed, sources in enumerate([[LoadNoise(0.01)], [LoadNoise(0.01), forcing]])
    )
    server = stream.Server(0, **FAST)

    def dying():
        yield first.select("bus*.phase")
        raise KeyboardInterrupt

    def restart():
        with pytest.raises(KeyboardInterrupt):
            server.replay(dying())
        port = int(server.address.rpartition(":")[2])
        stream.Server(port, **FAST).replay(second.select("bus*.phase"))

    aside(restart)
    done = CliRunner().invoke(app, ["monitor", server.address, "--json", "--patience", "60"])
    *alarms, end = map(json.loads, done.stdout.splitlines())
    assert [(each["event"], each["kind"]) for each in alarms] == [("raised", "forcing")]
    assert alarms[0]["frequency_hz"] == pytest.approx(0.9, abs=0.01)
    assert alarms[0]["raised"] > 190
    assert end["counts"]["reconnections"] == 1
    assert "Alarm: forcing at 0.9" in done.stderr


def test_the_experiment_damps_over_the_wire(drawn):
    result = harness.run("wire_loop", 1, speed=5, duration=15, learning=300)
    assert result.metrics["delay"] >= 0.1
    assert result.metrics["damping_wire"] > result.metrics["damping_open"] + 0.04
    assert result.labels.keys() == result.metrics.keys()
    assert drawn(result) == 1
