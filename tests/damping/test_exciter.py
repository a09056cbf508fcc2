import numpy as np
import pytest

import harness
from harness import Fault, InputError, LoadNoise, Pmu, Recording, RunError, damping

INERTIA = {"G1": 58.5, "G2": 58.5, "G3": 55.575, "G4": 55.575}
LOST = np.full(4, np.nan)


@pytest.fixture(scope="module")
def bare(plant):
    return plant("kundur", {"pss_gain": 0})


@pytest.fixture
def fixed(bare):
    known = bare.linearize(["G*_v_ref", "*_noise"], "G*.speed")
    return damping.ExciterControl(INERTIA, count=2, model=known, probe=0)


def test_the_energy_of_an_undamped_swing_is_the_work_of_the_fault(plant):
    run = harness.simulate(plant("Smib", {"G1.D": 0}), 3, events=[Fault(1, 0.1, 0.01)])
    energy = damping.energies(run, {"G1": 4, "source": 1e12}).between(0.12)
    given = 4 * (0.8 * 0.01 / (2 * 4)) ** 2
    assert energy["G1.kinetic"] + energy["G1.potential"] == pytest.approx(given, rel=0.03)
    assert energy["G1.kinetic"].min() < given / 100


def test_energies_heed_units(bare):
    run = harness.simulate(bare, 1, events=[Fault(5, 0.1, 0.05)])
    angles = np.array(run.units) == "rad"
    values = np.where(angles, (np.degrees(run.values) + 180) % 360 - 180, run.values)
    units = np.where(angles, "deg", run.units).tolist()
    wrapped = Recording(run.time, values, run.channels, units=units)
    expected = damping.energies(run, INERTIA).values
    assert damping.energies(wrapped, INERTIA).values == pytest.approx(expected)
    with pytest.raises(InputError, match="is in Hz"):
        damping.energies(
            Recording(run.time, values, run.channels, units=["Hz"] * len(units)), INERTIA
        )


def test_the_law_that_is_assessed_is_the_one_that_runs(fixed):
    speeds = 1e-5 * np.random.default_rng(0).standard_normal((50, 4))
    commands = np.array([fixed.step(0.1 * k, 1 + row) for k, row in enumerate(speeds)])
    expected = fixed.system().forced_response(inputs=speeds.T).outputs.T
    assert np.abs(commands).max() > 1e-5
    assert commands == pytest.approx(expected, abs=1e-10)


def test_a_disturbed_generator_joins_and_leaves(fixed):
    always = fixed.generators
    (other, *_) = sorted(set(INERTIA) - set(always))
    fixed.step(0, 1 + 0.002 * np.array([name == other for name in INERTIA]))
    assert fixed.generators == sorted([*always, other])
    for k in range(1, 60):
        fixed.step(0.1 * k, np.ones(4))
    assert fixed.generators == always


def test_lost_frames_are_bridged_and_then_nothing_is_commanded(fixed):
    assert np.abs(fixed.step(0, np.array([1.1, 1.1, 1, 1]))).max() == 0.1
    assert [fixed.step(0.1 * k, LOST).any() for k in range(1, 5)] == [True, True, False, False]


def test_it_learns_on_a_poor_link(bare):
    online = damping.ExciterControl(INERTIA, np.random.default_rng(0), count=2)
    with pytest.raises(RunError, match="no model yet"):
        _ = online.model
    link = Pmu({"G*.speed": 1e-6}, delay=0.1, loss=0.02)
    harness.simulate(bare, 121, dt=0.1, sources=[LoadNoise(0.01)], controllers=[online], pmu=link)
    modes = bare.modes(online, delay=0.1)
    assert modes.max_real < 1e-6
    assert modes[modes.frequency_hz > 0.1].damping_ratio.min() > 0.05
    assert np.abs(online.model.poles() - 2j * np.pi * 0.61).min() < 0.1


@pytest.mark.parametrize(
    ("frame", "cause"), [(LOST, "Too little data"), (np.array([1.1, 1.1, 1, 1]), "out of step")]
)
def test_a_useless_window_leaves_the_model(bare, frame, cause):
    known = bare.linearize("G*_v_ref", "G*.speed")
    online = damping.ExciterControl(INERTIA, np.random.default_rng(0), model=known, window=20)
    before = online.system()
    for k in range(199):
        online.step(0.1 * k, frame)
    with pytest.warns(UserWarning, match=cause):
        online.step(19.9, frame)
    assert np.array_equal(online.system().A, before.A)


def test_the_68_buses_are_damped_from_the_four_areas(plant):
    grid = plant("ieee68", {f"G{k}.exciter.K": 40 for k in range(13, 17)})
    data = grid.start_values(["G*.H", "G*.rating"])
    inertia = {f"G{k}": data[f"G{k}.H"] * data[f"G{k}.rating"] / 100 for k in range(1, 17)}
    known = grid.linearize(["G*_v_ref", "*_noise"], "G*.speed")
    fixed = damping.ExciterControl(inertia, model=known, probe=0)
    modes = grid.modes(fixed)
    assert {"G14", "G15"} <= set(fixed.generators)
    assert modes[modes.frequency_hz > 0.1].damping_ratio.min() >= 0.10


@pytest.mark.parametrize(
    ("wrong", "message"),
    [
        ({"inertia": {"G1": 5}}, "two generators"),
        ({"inertia": {"G1": 5, "G2": -1}}, "inertia of G2"),
        ({"count": 1.5}, "whole number"),
        ({"rng": 1}, "must be a generator"),
        ({"window": 5}, "window must be at least"),
        ({"probe": 0}, "Give a model"),
    ],
)
def test_bad_settings_are_refused(wrong, message):
    with pytest.raises(InputError, match=message):
        damping.ExciterControl(**{"inertia": INERTIA, "rng": np.random.default_rng(0), **wrong})
