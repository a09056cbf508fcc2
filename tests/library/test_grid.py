"""The network components, on one machine against a stiff source."""

import cmath

import numpy as np
import pytest

import harness

PHASE = np.arcsin(0.8 * 0.4)
CURRENT = (cmath.exp(1j * PHASE) - 1) / 0.4j
INTERNAL = cmath.exp(1j * PHASE) + 0.3j * CURRENT


def test_the_swing_mode_is_the_textbooks(plant):
    synchronizing = INTERNAL.real / 0.7
    expected = np.roots([8, 2, 120 * np.pi * synchronizing]).max()
    assert plant("Smib").modes().electromechanical().eigenvalues == pytest.approx(
        [expected], rel=1e-5
    )


def test_a_pmu_measures_the_phasors(plant):
    start = plant("Smib").start_values("pmu.*")
    assert start["pmu.phase"] == pytest.approx(PHASE)
    assert cmath.rect(start["pmu.current"], start["pmu.current_phase"]) == pytest.approx(CURRENT)
    assert complex(start["pmu.p"], start["pmu.q"]) == pytest.approx(
        cmath.exp(1j * PHASE) * CURRENT.conjugate()
    )


def test_a_transformer_scales_and_shifts(plant):
    start = plant("Smib", {"transformer.ratio": 1.1, "transformer.shift": 0.2}).start_values(
        "pmu.phase"
    )
    assert start["pmu.phase"] == pytest.approx(0.2 + np.arcsin(0.8 * 0.4 * 1.1))


@pytest.mark.parametrize(("margin", "holds"), [(0.98, True), (1.02, False)])
@pytest.mark.filterwarnings("ignore:.*lost synchronism")
def test_a_fault_obeys_the_equal_area_criterion(plant, margin, holds):
    start = cmath.phase(INTERNAL)
    critical = np.arccos((np.pi - 2 * start) * np.sin(start) - np.cos(start))
    clearing = np.sqrt(4 * 4 * (critical - start) / (120 * np.pi * 0.8))
    run = harness.simulate(
        plant("Smib", {"G1.D": 0}), 3, events=[harness.Fault(1, 0.1, margin * clearing)]
    )
    assert (run["G1.angle"].max() < np.pi) == holds


@pytest.mark.parametrize(
    ("shares", "exponent"), [({}, 2), ({"load.?_current": 1}, 1), ({"load.?_power": 1}, 0)]
)
def test_a_load_follows_its_voltage_law_and_its_noise(plant, shares, exponent):
    model = plant("Smib", {"load.P": 0.5, "load.Q": 0.2, **shares})
    events = [harness.Step("load_noise", 0, 0.5)]
    run = harness.simulate(model, 1, events=events, channels=["G1.?", "pmu.?", "bus1.voltage"])
    factor = 1.5 * run["bus1.voltage"] ** exponent
    assert run["bus1.voltage"].min() < 0.99
    assert run["G1.p"] - run["pmu.p"] == pytest.approx(0.5 * factor, abs=1e-5)
    assert run["G1.q"] - run["pmu.q"] == pytest.approx(0.2 * factor, abs=1e-5)


def test_a_vsc_lags_holds_its_limit_and_does_not_wind_up(plant):
    steps = [harness.Step("vsc_p_ref", at, size) for at, size in [(0, 0.2), (0.5, 5), (1, -5.2)]]
    run = harness.simulate(plant("Smib", {"vsc.P_max": 0.3}), 1.2, events=steps)
    rise, held, fall = run.between(0, 0.4), run.between(0.6, 1), run.between(1)
    assert rise["vsc.p"] == pytest.approx(0.2 * (1 - np.exp(-rise.time / 0.02)), abs=2e-4)
    assert held["vsc.p"] == pytest.approx(0.3)
    assert fall["vsc.p"] == pytest.approx(0.3 * np.exp(-(fall.time - 1) / 0.02), abs=2e-4)


@pytest.mark.parametrize("phase", [-1.0, 1.0])
def test_a_classical_slack_starts_at_any_phase(plant, phase):
    guesses = {"bus1.angle": phase + 0.3, "bus2.angle": phase}
    start = plant("Smib", {"source.phase": phase, "source.Xpd": 0.2, **guesses}).start_values()
    behind = cmath.exp(1j * phase) * (1 - 0.2j * CURRENT)
    assert cmath.rect(start["source.eq"], start["source.angle"]) == pytest.approx(behind)
    assert start["source.eq"] > 0
