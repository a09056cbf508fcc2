"""Events, against closed forms, in co-simulation and in model exchange."""

import warnings
import zipfile
from pathlib import Path

import fmpy
import numpy as np
import pytest
from fmpy.validation import validate_fmu

import harness
from harness import Step, simulate

MODELS = Path(__file__).parents[1] / "models"

both = pytest.mark.parametrize("interface", ["cosimulation", "exchange"])
GRAVITY = 9.81
FALL = (2 / GRAVITY) ** 0.5


def built(name):
    return str(harness.build(f"{MODELS}/Events.mo:{name}"))


def bounces(count):
    """The times at which the ball lands."""
    return FALL * (1 + 2 * np.cumsum(np.r_[0, 0.8 ** np.arange(1, count)]))


@pytest.mark.parametrize(("interface", "error"), [("cosimulation", 1e-11), ("exchange", 1e-5)])
def test_a_ball_bounces(plant, interface, error):
    run = simulate(plant("Events.Ball", interface=interface), 3)
    landings = bounces(7)
    count = np.searchsorted(landings, run.time)
    assert run["bounces"].tolist() == count.tolist()
    assert run["landed"] == pytest.approx(np.r_[-1, landings][count], abs=error)
    flight = run.time - np.r_[-FALL, landings][count]
    speed = GRAVITY * FALL * 0.8**count
    assert run["h"] == pytest.approx(speed * flight - GRAVITY * flight**2 / 2, abs=10 * error)


@pytest.mark.parametrize("kind", ["CoSimulation", "ModelExchange"])
def test_fmpy_runs_them(kind):
    options = {"fmi_type": kind, "relative_tolerance": 1e-8, "output_interval": 0.05}
    ball = fmpy.simulate_fmu(built("Ball"), stop_time=3, **options)[-1]
    assert ball["landed"] == pytest.approx(bounces(6)[-1], abs=1e-5)
    timed = fmpy.simulate_fmu(built("Timed"), start_time=0.25, stop_time=0.95, **options)[-1]
    assert (timed["pulse"], timed["ticks"]) == pytest.approx((1, 7), abs=1e-6)
    ended = fmpy.simulate_fmu(built("Messages"), stop_time=3, **options)
    assert 0.69 < ended["time"][-1] < 0.76


def test_the_description_is_valid_and_lists_nothing_hidden():
    assert validate_fmu(built("Ball")) == []
    description = fmpy.read_model_description(built("Ball"))
    found = {v.name: v.variability for v in description.modelVariables if v.name[0] != "s"}
    moving = dict.fromkeys(["h", "v", "der(h)", "der(v)"], "continuous")
    assert found == moving | {"bounces": "discrete", "landed": "discrete"}
    with zipfile.ZipFile(built("Ball")) as fmu:
        assert fmu.read("modelDescription.xml").count(b'reinit="true"') == 1
    assert description.numberOfEventIndicators == 1
    assert fmpy.read_model_description(built("Timed")).numberOfEventIndicators == 0


@both
def test_time_events_are_hit_exactly(plant, interface):
    run = simulate(plant("Events.Timed", {"begin": 0.507}, interface=interface), 1)
    t = run.time
    assert run["pulse"] == pytest.approx(1.0 * (t > 0.51), abs=1e-9)
    periods, rest = np.divmod(t, 0.0137)
    assert run["train"] == pytest.approx(0.001 * periods + np.minimum(rest, 0.001), abs=1e-9)
    assert run["ticks"].tolist() == (1 + np.arange(51) // 5).tolist()
    assert (run["doubled"][-1], run["last"][-1]) == pytest.approx((7, 0.64), abs=1e-14)
    assert run["stairs"].tolist() == np.floor(3.31 - 7 * t).tolist()


def test_a_crossing_that_comes_back_within_a_step_is_found(plant):
    run = simulate(plant("Events.Brief"), 1, dt=0.5)
    assert run["window"][-1] == pytest.approx(0.002, abs=1e-9)
    assert run["implicit"][-1] == pytest.approx((0.501**3 - 0.499**3 + 0.002) / 4, abs=1e-10)
    assert run["crests"][-1] == pytest.approx(32 * 2 * np.arccos(0.99) / 200, abs=1e-9)
    assert run["tip"][-1] == pytest.approx(0.008, abs=1e-10)


def test_model_exchange_announces_the_crossings_of_a_function_of_time(plant):
    run = simulate(plant("Events.Brief", interface="exchange"), 1, dt=0.5)
    assert run["crests"][-1] == pytest.approx(32 * 2 * np.arccos(0.99) / 200, abs=1e-6)


@both
def test_limiters_and_thresholds(plant, interface):
    run = simulate(plant("Events.Limits", {"solver.tolerance": 1e-7}, interface=interface), 1.2)
    t, phase = run.time, 5 * run.time
    assert run["on"].tolist() == ((phase > np.pi / 6) & (phase < 7 * np.pi / 6)).tolist()
    free = (1 - np.cos(phase)) / 5
    assert run["clamped"] == pytest.approx(
        np.where(phase < np.pi, np.minimum(free, 0.1), free - 0.3), abs=1e-5
    )
    assert run["state"] == pytest.approx(np.where(phase < np.pi, free, free - 0.3), abs=1e-5)
    assert run["frozen"] == pytest.approx(np.minimum(t, 0.1), abs=1e-7)
    assert run["pinned"] == pytest.approx(np.minimum(np.sin(phase), 0.5), abs=1e-7)
    assert run["tank"] == pytest.approx(np.maximum(0.5 - t, 0) ** 2, abs=1e-5)
    assert run["ramp"] == pytest.approx(2 * t, abs=1e-7)
    assert not run["alarms"].any()


def test_a_limiter_slides_along_a_moving_limit(plant):
    run = simulate(plant("Events.Sliding"), 1)
    assert run["x"] == pytest.approx(np.minimum(3 * run.time, 0.2 + 0.5 * run.time), abs=1e-3)
    assert run["z"] * np.abs(run["z"]) == pytest.approx(0.503 - run.time, abs=1e-8)


@both
def test_the_start_and_the_iteration_follow_the_specification(plant, interface):
    run = simulate(plant("Events.Start", interface=interface), 1, dt=1)
    expected = {
        "once": (6, 6),
        "unfired": (0, 0),
        "after": (1, 1),
        "x": (3, 3),
        "kept": (1, 1),
        "given": (6, 7),
        "open": (7, 8),
        "second": (0, 10),
        "a": (1, 2),
        "b": (2, 1),
        "moved": (0, 0.5),
    }
    assert {name: tuple(run[name].round(7)) for name in expected} == expected


@pytest.mark.parametrize(("interface", "error"), [("cosimulation", 1e-6), ("exchange", 1e-4)])
@pytest.mark.parametrize("length", [0.123, 0.003, 0])
def test_delays(plant, interface, error, length):
    run = simulate(plant("Events.Delays", {"length": length}, interface=interface), 1)
    t = run.time
    assert run["wave"] == pytest.approx(np.sin(5 * np.maximum(t - length, 0)), abs=error)
    assert run["varying"] == pytest.approx(
        np.sin(5 * np.maximum(t - 0.2 - np.sin(3 * t) / 10, 0)), abs=error
    )
    assert run["area"] == pytest.approx(1.0 * (t > 0.301 + length), abs=error)
    assert run["x"] == pytest.approx(1 - t + np.maximum(t - 0.5, 0) ** 2 / 2, abs=error)


def test_a_long_past_is_thinned_within_the_tolerance(plant):
    run = simulate(plant("Events.Delays", {"length": 6, "solver.max_step": 0.001}), 15, dt=0.05)
    assert run["wave"] == pytest.approx(np.sin(5 * np.maximum(run.time - 6, 0)), abs=1e-3)
    assert run["area"][-1] == pytest.approx(1, abs=1e-6)
    with pytest.raises(harness.SimulationError, match=r"Events.mo:\d+.*does not fit"):
        simulate(
            plant(
                "Events.Delays", {"length": 6, "solver.max_step": 0.001, "solver.tolerance": 1e-9}
            ),
            6,
        )


@both
def test_an_input_that_changes_is_an_event_at_once(plant, interface):
    steps = [Step("u", 0.1, 1), Step("u", 0.3, -1), Step("gear", 0.2, 2), Step("gear", 0.4, 1)]
    steps += [Step("button", at, size) for at, size in [(0.1, 1), (0.2, -1), (0.4, 1)]]
    run = simulate(plant("Events.Inputs", interface=interface), 0.5, dt=0.1, events=steps)
    assert run["y"].tolist() == [-1, 1, 1, -1, -1, -1]
    assert run["presses"].tolist() == [0, 1, 1, 1, 2, 2]
    assert run["shifted"] == pytest.approx([0, 0, 0.2, 0.2, 20.4, 20.4])
    assert run["x"][-1] == pytest.approx((1 - np.exp(-0.6)) * np.exp(-0.2), abs=1e-6)


def test_a_linearization_holds_the_relations_of_its_point(plant):
    inputs = plant("Events.Inputs")
    at_start = inputs.linearize(inputs=["u"], outputs=["y", "slope"])
    assert np.c_[at_start.C, at_start.D].ravel() == pytest.approx([0, 0, 2, 0], abs=1e-6)
    assert at_start.A[0] == pytest.approx([-1])
    assert inputs.linearize(inputs=["u"], outputs=["y"], after=[Step("u", 0, 1)]).A[
        0
    ] == pytest.approx([-3])
    with pytest.warns(UserWarning, match="holds the result of each delay"):
        plant("Events.Delays").linearize()


@both
def test_warnings_come_once_and_terminate_ends_the_run(plant, interface):
    with warnings.catch_warnings(record=True) as said:
        warnings.simplefilter("always")
        run = simulate(plant("Events.Messages", interface=interface), 2)
    warned, ended = (str(each.message) for each in said)
    assert warned.count("high") == 2
    assert "t = 0.06 s" in warned
    assert "t = 0.7345" in ended
    assert "done at 1.2345" in ended
    assert run.time[-1] == pytest.approx(0.72)


@both
@pytest.mark.filterwarnings("ignore:.*high")
@pytest.mark.parametrize(
    ("fault", "message"),
    [
        (1, r"t = 0\.10.*Events.mo:\d+: this relation chatters"),
        (2, r"t = 0\.25 s.*does not converge: flips keeps changing"),
        (3, r"t = 0\.25 s.*Events.mo:\d+: this relation chatters"),
        (4, r"t = 0\.25 s.*x is 0\.75"),
        (5, r"t = 0\.5 s.*the end"),
    ],
)
def test_what_goes_wrong_is_named(plant, interface, fault, message):
    with pytest.raises(harness.SimulationError, match=message):
        simulate(plant("Events.Messages", {"fault": fault}, interface=interface), 0.5)


@both
def test_the_voltage_comes_back_after_a_bolted_fault(plant, interface):
    run = simulate(plant("Events.Fault", interface=interface), 0.3, dt=0.1)
    loaded = ((1 + (1 - 4 * 0.24**2) ** 0.5) / 2) ** 0.5
    assert np.hypot(run["vr"], run["vi"]) == pytest.approx(
        [loaded, 1 / 30001, loaded, loaded], rel=1e-6
    )


def test_a_saved_state_replays_to_the_same_bits(tmp_path):
    folder = fmpy.extract(built("All"), tmp_path)
    description = fmpy.read_model_description(folder)
    at = {v.name: v.valueReference for v in description.modelVariables}
    reals = [v.valueReference for v in description.modelVariables if v.type == "Real"]
    fmu, other = (fmpy.instantiate_fmu(folder, description, "CoSimulation") for _ in range(2))
    fmu.setupExperiment(startTime=0)
    fmu.enterInitializationMode()
    fmu.exitInitializationMode()

    def play(fmu, steps):
        for k in steps:
            fmu.doStep(0.02 * k, 0.02)
            fmu.setReal([at["u"]], [np.sin(k)])
            fmu.setInteger([at["gear"]], [k // 7])
        return fmu.getReal(reals)

    play(fmu, range(17))
    fmu.setInteger([at["gear"]], [9])  # an event that is still to be handled
    saved = fmu.getFMUstate()
    first = play(fmu, range(17, 60))
    fmu.setFMUstate(saved)
    assert play(fmu, range(17, 60)) == first
    other.setFMUstate(other.deSerializeFMUstate(fmu.serializeFMUstate(saved)))
    assert play(other, range(17, 60)) == first
    fmu.freeFMUstate(saved)
    fmu.freeInstance()
    other.freeInstance()
