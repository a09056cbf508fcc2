"""Another tool's FMU is called as the standard says. The `journal` fixture fails any other call."""

import sys

import numpy as np
import pytest

import harness
from harness import Plant, Step, simulate

pytestmark = pytest.mark.filterwarnings("error")
versions = pytest.mark.parametrize("version", [2, 3])
kinds = pytest.mark.parametrize("kind", ["cosimulation", "exchange"])

DISCARDS_RATES, DISCARDS_INDICATOR, DISCARDS_ALL, ENDS, IS_FATAL = 1, 2, 3, 4, 5
CANNOT_TERMINATE, DISCARDS_LONG_STEPS, RETURNS_EARLY, DISCARDS_FAR_STATES = 6, 7, 8, 9
DECAY, OMEGA = 0.2, np.sqrt(16 - 0.2**2)
PUSH = [Step("u", 0, 1)]


def step_response(time, at=0.0):
    t = np.maximum(time - at, 0)
    swing = np.exp(-DECAY * t) * (np.cos(OMEGA * t) + DECAY / OMEGA * np.sin(OMEGA * t))
    return pytest.approx((1 - swing) / 16, abs=1e-7)


def noted(journal, what):
    return [float(line[-1]) for line in journal() if line[0] == what]


class Damper:
    measures, drives, period = ["v"], ["u"], 0.04

    def step(self, time, measured):
        return -2 * measured


@versions
@kinds
def test_a_strict_fmu_goes_through_simulate_modes_and_check(strict, tmp_path, version, kind):
    fmu = strict(version, kind, "variable", "derivatives")
    plant = Plant(fmu)
    run = simulate(plant, 2, events=[Step("level", 0.083, 1)], channels=["x", "ticks"])
    assert run["x"] == step_response(run.time, at=0.083)
    assert run["ticks"].tolist() == (run.time >= 0.5).tolist()

    damped = simulate(plant, 5, events=[Step("level", 0, 1)], controllers=[Damper()], channels="x")
    assert damped["x"][-1] == pytest.approx(1 / 16, abs=5e-4)
    assert plant.modes().eigenvalues == pytest.approx([-DECAY + 1j * OMEGA])
    assert plant.start_values("y") == {"y": 0}
    with pytest.warns(UserWarning, match="does not start at rest"):
        assert Plant(fmu, {"u": 2}).start_values("y") == {"y": 2}

    harness.check(fmu, baselines=tmp_path, update=True)
    checked = harness.check(fmu, baselines=tmp_path)
    assert checked
    assert len(checked.new.modes) == 1


@versions
@kinds
def test_each_run_has_a_fresh_instance_that_is_terminated(strict, journal, version, kind):
    plant = Plant(strict(version, kind, "variable"))
    for _ in range(2):
        run = simulate(plant, 1, events=PUSH, channels="x")
        assert run["x"] == step_response(run.time)
    life = ["instantiate", "tolerance", "terminate", "free"]
    assert [line[0] for line in journal()] == 3 * life
    assert noted(journal, "terminate") == [0, 1, 1]
    assert set(noted(journal, "tolerance")) == {1e-10}


@pytest.mark.parametrize(("words", "isolated"), [(["once"], False), ([], True)])
def test_so_it_has_in_a_child(strict, journal, words, isolated):
    plant = Plant(strict(2, "cosimulation", *words), isolated=isolated)
    run = simulate(plant, 1, events=PUSH, channels="x")
    assert run["x"] == step_response(run.time)
    assert noted(journal, "terminate") == [0, 1]
    assert len(noted(journal, "instantiate")) == 2


def test_a_failure_to_terminate_costs_no_data(strict, tmp_path):
    plant = Plant(strict(2, "cosimulation"), {"habit": CANNOT_TERMINATE})
    with pytest.warns(UserWarning, match="failed to terminate"):
        simulate(plant, 1, log=tmp_path / "log.h5")
    assert harness.Recording.load(tmp_path / "log.h5").status == "complete"


@versions
@kinds
def test_an_fmu_that_ends_its_run_gets_no_more_inputs(strict, journal, version, kind):
    plant = Plant(strict(version, kind), {"habit": ENDS})
    with pytest.warns(UserWarning, match="ended the run"):
        run = simulate(plant, 2, dt=0.25, sources=[harness.Noise("u", 1, hold=0.25)])
    assert 0.5 <= run.time[-1] <= 0.75
    assert 0.7 <= noted(journal, "terminate")[-1] <= 0.75


def test_after_a_fatal_error_the_library_is_left_alone(strict):
    plant = Plant(strict(2, "cosimulation"), {"habit": IS_FATAL})
    with pytest.raises(harness.SimulationError, match="fatal"):
        simulate(plant, 1)
    assert simulate(plant, 0.5).status == "complete"


@versions
@pytest.mark.parametrize(("kind", "first"), [("cosimulation", 3), ("exchange", 2)])
def test_feedthrough_shows_a_row_later_in_co_simulation(strict, version, kind, first):
    run = simulate(Plant(strict(version, kind)), 0.1, events=[Step("u", 0.04, 1)])
    assert run["u"].tolist() == [0, 0, 1, 1, 1, 1]
    assert run["y"] == pytest.approx(1.0 * (np.arange(6) >= first), abs=0.01)


def test_part_of_an_array_is_written_with_no_read_after_a_write(strict):
    plant = Plant(strict(3, "cosimulation"), {"pair[2]": 7})
    run = simulate(plant, 0.04, events=[*PUSH, Step("pair[1]", 0.02, 1)], channels="pair[2]")
    assert run["pair[2]"].tolist() == [7, 7, 7]


@versions
def test_a_fixed_step_fmu_gets_one_length_that_meets_all_instants(strict, version):
    plant = Plant(strict(version, "cosimulation"))
    with pytest.warns(UserWarning, match=r"all its steps are 0\.001 s long"):
        run = simulate(plant, 1, events=[Step("u", 0.083, 1)], channels="x")
    assert run["x"] == step_response(run.time, at=0.083)
    with pytest.raises(harness.InputError, match="cannot vary its communication step"):
        simulate(plant, 1, events=[Step("u", np.pi / 10, 1)])


@versions
def test_a_fixed_step_fmu_gets_the_step_that_it_declares(strict, tmp_path, version):
    plant = Plant(fmu := strict(version, "cosimulation", "own_step"))
    run = simulate(plant, 1, dt=0.1, events=[Step("u", 0.06, 1)], channels="x")
    assert run["x"] == step_response(run.time, at=0.06)
    with pytest.raises(harness.InputError, match=r"0\.03 s is no multiple of dt = 0\.02 s"):
        simulate(plant, 1, sources=[harness.BinaryProbe("u", 1, hold=0.03)])
    harness.check(fmu, baselines=tmp_path, update=True)
    assert harness.check(fmu, baselines=tmp_path)


def test_an_instant_between_internal_steps_gets_a_warning(strict):
    plant = Plant(strict(3, "cosimulation", "variable", "internal_step"))
    simulate(plant, 1, dt=0.1, events=[Step("u", 0.06, 1)])
    with pytest.warns(UserWarning, match=r"steps of 0\.02 s, and 0\.083 s is no multiple"):
        simulate(plant, 1, events=[Step("u", 0.083, 1)])


def test_a_discarded_step_is_halved_only_in_fmi_3(strict):
    habit = {"habit": DISCARDS_LONG_STEPS}
    plant = Plant(strict(3, "cosimulation", "variable"), habit)
    run = simulate(plant, 1, dt=0.1, events=PUSH, channels="x")
    assert run["x"] == step_response(run.time)
    with pytest.raises(harness.SimulationError, match=r"fmi2DoStep .*discard"):
        simulate(Plant(strict(2, "cosimulation", "variable"), habit), 1, dt=0.1)


def test_an_early_return_is_not_taken_for_a_whole_step(strict):
    plant = Plant(strict(3, "cosimulation", "variable"), {"habit": RETURNS_EARLY})
    with pytest.raises(harness.SimulationError, match=r"left its step at 0\.875 s"):
        simulate(plant, 1, dt=0.25)


@versions
def test_each_step_of_the_integrator_is_reported(strict, version):
    plant = Plant(strict(version, "exchange"))
    run = simulate(plant, 2, dt=1, events=PUSH, channels=["completed", "evaluated"])
    assert run["evaluated"][-1] / 3 < run["completed"][-1] < run["evaluated"][-1]


@versions
@pytest.mark.parametrize("habit", [DISCARDS_RATES, DISCARDS_INDICATOR])
def test_a_discarded_evaluation_shortens_the_step(strict, capfd, version, habit):
    plant = Plant(strict(version, "exchange"), {"habit": habit})
    run = simulate(plant, 1, events=PUSH, channels="x")
    assert run["x"] == step_response(run.time)
    assert capfd.readouterr() == ("", "")


def test_a_discarded_point_shortens_a_finite_difference(strict):
    plant = Plant(strict(2, "exchange"), {"habit": DISCARDS_FAR_STATES})
    assert plant.modes().eigenvalues == pytest.approx([-DECAY + 1j * OMEGA])


def test_a_discard_that_lasts_is_an_error(strict, capfd):
    plant = Plant(strict(2, "exchange"), {"habit": DISCARDS_ALL})
    with pytest.raises(harness.SimulationError, match=r"after t = 0\.5 s: .*discard"):
        simulate(plant, 1, dt=0.25, events=PUSH)
    assert capfd.readouterr() == ("", "")


@versions
@pytest.mark.parametrize("words", [[], ["derivatives"]])
def test_discrete_inputs_stay_out_of_a_linearization(strict, version, words):
    plant = Plant(strict(version, "exchange", *words))
    linear = plant.linearize()
    assert linear.input_labels == ["u"]
    assert np.r_[linear.B, linear.D].ravel() == pytest.approx([0, 1, 1, 0], abs=1e-6)
    assert plant.linearize("level").B.ravel() == pytest.approx([0, 1], abs=1e-6)
    after = plant.modes(after=[Step("level", 0, 1)])
    assert after.eigenvalues == pytest.approx([-DECAY + 1j * OMEGA])


def test_an_fmu_runs_without_the_logger_proxy_of_fmpy(strict, monkeypatch):
    monkeypatch.setitem(sys.modules, "fmpy.logging", None)
    assert simulate(Plant(strict(2, "cosimulation")), 1).status == "complete"


def test_a_baseline_from_before_the_derivatives_of_fmi_3_still_passes(strict, tmp_path):
    harness.check(strict(3, "cosimulation"), baselines=tmp_path, update=True)
    harness.check(strict(3, "cosimulation", "derivatives"), baselines=tmp_path).require()


@pytest.mark.parametrize("words", [[], ["variable"]])
def test_a_baseline_that_was_read_after_its_steps_still_passes(strict, tmp_path, words):
    """Model exchange is read after a write, as release 0.1.0 read co-simulation."""
    path = tmp_path / "Strict.toml"
    harness.check(strict(2, "exchange"), baselines=tmp_path, update=True)
    path.write_text(path.read_text().replace('"u", 0.1,', '"u", 0.4,'))
    harness.check(strict(2, "exchange"), baselines=tmp_path, update=True)
    before = path.read_text()
    assert "outputs_lag" not in before

    fmu = strict(2, "cosimulation", "derivatives", *words)
    harness.check(fmu, baselines=tmp_path).require()
    path.write_text(before.replace('"u", 0.4,', '"u", 0.6,'))
    assert not harness.check(fmu, baselines=tmp_path)

    harness.check(fmu, baselines=tmp_path, update=True)
    assert path.read_text().count("outputs_lag = true") == 1
    harness.check(fmu, baselines=tmp_path).require()
