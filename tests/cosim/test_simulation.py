import os
import pickle
import signal
import subprocess
import sys
import time
from dataclasses import dataclass, field

import h5py
import numpy as np
import pytest

import harness
from harness import BinaryProbe, Fault, LoadNoise, Noise, Pmu, Signal, Step, Trip, simulate


@pytest.fixture
def integrator(plant):
    """v is the integral of the input force."""
    return plant("Language.Oscillator", {"hz": 0, "x": 0})


@dataclass
class Spy:
    period: float = 0.02
    measures: tuple = ("v",)
    drives: tuple = ("force",)
    law: object = lambda time, measured: [1.0]
    seen: list = field(default_factory=list)

    def step(self, time, measured):
        self.seen.append((time, *measured))
        return self.law(time, measured)


def test_an_event_acts_at_its_exact_time(integrator):
    run = simulate(integrator, 0.1, events=[Step("force", 0.0123, 1), Step("force", 0.0833, -1)])
    assert run["v"] == pytest.approx(np.clip(run.time, 0.0123, 0.0833) - 0.0123, abs=1e-14)
    assert run.events == ((0.0123, "force", 1), (0.0833, "force", -1))


def test_a_logged_input_lines_up_with_its_effect(integrator):
    run = simulate(
        integrator, 50, sources=[Noise("force", 1)], controllers=[Spy(law=lambda t, y: -y)]
    )
    assert np.diff(run["v"]) == pytest.approx(0.02 * run["force"][:-1], abs=1e-12)
    assert (run["direct"] == 2 * run["force"]).all()


def test_noise_is_held_for_20_ms_whatever_the_step(integrator):
    fine, usual, coarse = (
        simulate(integrator, 60, dt=dt, sources=[Noise("force", 2)]) for dt in (0.005, 0.02, 0.03)
    )
    assert (usual["force"][:-1] == fine["force"][:-1].reshape(-1, 4).T).all()
    assert coarse["v"][::2] == pytest.approx(usual["v"][::3], abs=1e-10)
    assert usual["force"].std() == pytest.approx(2, rel=0.06)


def test_sources_add_up_and_keep_their_own_streams(integrator):
    noise, probe, ramp = Noise("force", 1), BinaryProbe("force", 0.1), Signal("force", lambda t: t)
    alone = simulate(integrator, 9, sources=[noise])
    rest = (
        simulate(integrator, 9, sources=[noise, probe, ramp])["force"] - alone["force"] - alone.time
    )
    assert np.abs(rest) == pytest.approx(0.1)
    assert rest[:-1].reshape(-1, 10).std(axis=1) == pytest.approx(0, abs=1e-12)


def test_a_controller_keeps_its_own_rate_and_its_command_is_held(integrator):
    spy = Spy(period=1 / 30, law=lambda t, y: [t])
    run = simulate(integrator, 1, controllers=[spy])
    assert np.array(spy.seen)[:, 0] == pytest.approx(np.arange(31) / 30)
    assert run["v"][-1] == pytest.approx(sum(k / 900 for k in range(30)))


def test_pmu_frames_are_noisy_late_and_lost(integrator):
    spy = Spy()
    run = simulate(integrator, 100, controllers=[spy], pmu=Pmu({"v": 1e-3}, delay=0.1, loss=0.1))
    assert np.isnan(run["v"]).mean() == pytest.approx(0.1, abs=0.02)
    assert np.nanstd(run["v"] - run.time) == pytest.approx(1e-3, rel=0.06)
    assert (run["force"] == 1).all()
    np.testing.assert_array_equal(np.array(spy.seen)[:, 1], [*[np.nan] * 5, *run["v"][:-5]])


def test_the_same_seed_gives_the_same_bits_also_after_pickling(plant, tmp_path):
    def run(model, seed, **more):
        return simulate(
            model, 20, sources=[LoadNoise(0.02)], events=[Fault(8, 1, 0.05)], seed=seed, **more
        )

    first = run(plant("kundur"), 1).values
    assert not np.array_equal(first, run(plant("kundur"), 2).values)
    assert np.array_equal(first, run(plant("kundur"), 1, log=tmp_path / "a.h5").values)
    script = (
        "import pickle, sys, harness as h; p = pickle.load(sys.stdin.buffer); "
        "h.simulate(p, 20, sources=[h.LoadNoise(0.02)], events=[h.Fault(8, 1, 0.05)], seed=1, log=sys.argv[1])"
    )
    subprocess.run(
        [sys.executable, "-c", script, tmp_path / "b.h5"],
        input=pickle.dumps(plant("kundur")),
        check=True,
    )
    assert np.array_equal(first, harness.Recording.load(tmp_path / "b.h5").values)


@pytest.mark.parametrize(
    ("way", "message", "last"),
    [
        (1, r"t = (0\.99|1).*: x diverge", 0.98),
        (2, r"t = 1\.[34].*: x diverged", 1.38),
        (3, r"t = 2\.02 s: y is nan", 2.0),
        (4, r't = 1.*x is 100% "gone" \?\?/', 0.98),
    ],
)
def test_a_run_that_goes_wrong_stops_and_keeps_its_log(plant, tmp_path, way, message, last):
    with pytest.raises(harness.SimulationError, match=message) as caught:
        simulate(plant("Language.Trouble", {"way": way}), 5, log=tmp_path / "log.h5")
    kept = harness.Recording.load(tmp_path / "log.h5")
    assert kept.time[-1] == pytest.approx(last, abs=0.021)
    assert np.isfinite(kept.values).all()
    assert kept.status == str(caught.value)
    assert np.array_equal(kept.values, caught.value.recording.values)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"events": [Fault(12, 1, 0.1)]}, "No bus with a .*_fault input named '12'"),
        ({"events": [Fault(8, 10, 0.1)]}, "at most 2"),
        ({"events": [Trip("8-7", 1)]}, "line7_8_1, line7_8_2"),
        ({"events": [Trip("7-9", 1)]}, "No branch '7-9'"),
        ({"channels": "G1.sped"}, "Did you mean G1.speed"),
        ({"dt": 0}, "dt must be"),
        ({"seed": -1}, "seed"),
        ({"sources": [Signal("G1_v_ref", lambda t: np.zeros(3))]}, "a finite value for each time"),
        (
            {"controllers": [Spy(measures=["G1.speed"], drives=["G1_v_ref", "G2_v_ref"])]},
            "gave 1 values",
        ),
    ],
)
def test_bad_arguments_are_refused(plant, arguments, message):
    with pytest.raises(harness.InputError, match=message):
        simulate(plant("kundur"), 2, **arguments)


def test_a_command_that_is_no_number_stops_the_run(integrator):
    with pytest.raises(harness.SimulationError, match=r"t = 0 s: Spy commanded \[nan\] for force"):
        simulate(integrator, 1, controllers=[Spy(law=lambda t, y: y)], pmu=Pmu(delay=0.1))


def test_a_trip_takes_either_order_of_the_buses(plant):
    run = simulate(plant("kundur"), 1, events=[Trip("8-7-2", 0.5)], channels="line7_8_?.p")
    assert (run["line7_8_2.p"] == 0).tolist() == (run.time >= 0.5).tolist()


@pytest.mark.skipif(os.name != "posix", reason="needs SIGKILL")
def test_after_a_kill_the_file_opens_with_all_but_the_last_moments(plant, tmp_path):
    model, log = plant("kundur"), tmp_path / "killed.h5"
    arguments = ["simulate", "kundur", "--duration", "1e6", "--noise", "0.01", "-o", log]
    with subprocess.Popen([sys.executable, "-m", "harness", *arguments]) as process:
        while process.poll() is None and (not log.exists() or log.stat().st_size < 5e6):
            time.sleep(0.01)
        process.send_signal(signal.SIGKILL)
    with h5py.File(log) as file:
        assert file["time"].size * file["values"].shape[1] * 8 > log.stat().st_size - 1.5e6
    kept = harness.Recording.load(log)
    assert kept.status == "interrupted"
    assert np.array_equal(
        kept.values, simulate(model, kept.time[-1], sources=[LoadNoise(0.01)]).values
    )


@pytest.mark.skipif(sys.platform != "linux", reason="reads the peak memory in Linux's unit")
def test_memory_is_flat_over_a_simulated_hour(plant, tmp_path):
    plant("kundur")
    script = """if True:
        import sys, harness as h
        for duration in (300, 3600):
            h.simulate(h.Plant("kundur"), duration, sources=[h.LoadNoise(0.005)], log=sys.argv[1], overwrite=True)
            print(open("/proc/self/status").read().split("VmHWM:")[1].split()[0])
    """
    short, long = map(
        int, subprocess.check_output([sys.executable, "-c", script, tmp_path / "a.h5"]).split()
    )
    assert (tmp_path / "a.h5").stat().st_size > 50e6
    assert long - short < 5000  # kB


def test_a_slipped_pole_is_told_once(plant, recwarn):
    harness.simulate(plant("kundur"), 5, events=[harness.Fault(8, 1, 0.1)])
    assert not recwarn
    run = harness.simulate(plant("kundur"), 5, events=[harness.Fault(8, 1, 1)])
    angles = run.select("G*.angle").values
    when = run.time[(np.ptp(angles - angles[0], axis=1) > 2 * np.pi).argmax()]
    (told,) = (str(each.message) for each in recwarn)
    assert f"lost synchronism: by t = {when:.4g} s, G" in told
