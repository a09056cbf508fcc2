"""Recordings made elsewhere, and simulated ones through the command line."""

import json

import numpy as np
import pytest

import harness
from harness import Recording, identify


def test_three_methods_agree_on_the_brake_ringdown(shared):
    record = Recording.load(shared("measurements/wecc_brake_ringdown/PSDScase_Ex2A.mat"))
    found = [identify.estimate(record, method) for method in ("auto", "pencil", "n4sid-cva")]
    main = [each.modes[np.sort(np.argsort(each.shares)[-2:])] for each in found]
    assert np.ptp([modes.frequency_hz for modes in main], axis=0).max() < 0.01
    assert np.ptp([modes.damping_ratio for modes in main], axis=0).max() < 0.01


def test_rotor_states_from_terminal_phasors(plant):
    run = harness.simulate(plant("Smib"), 3, dt=0.002, events=[harness.Fault(1, 0.1, 0.02)])
    rotors = identify.rotor_states(run.between(0.2), {"G1": ("pmu", 0.3)})
    assert rotors["G1.angle"] == pytest.approx(run.between(0.2)["G1.angle"], abs=1e-6)
    assert rotors["G1.speed"][1:] == pytest.approx(run.between(0.2)["G1.speed"][1:], abs=3e-5)


def test_rotor_states_warn_of_a_grid_of_another_frequency(recwarn):
    time = np.arange(50) / 50
    channels = ["pmu.voltage", "pmu.phase", "G1.p", "G1.q", "pmu.frequency"]
    values = np.tile([1, 0, 0.5, 0, 50.1], (50, 1))
    values[:, 1] = 360 * 0.1 * time  # 0.1 Hz fast, which is 0.2 % of 50 Hz
    record = Recording(time, values, channels, units=["pu", "deg", "pu", "pu", "Hz"])
    rotors = identify.rotor_states(record, {"G1": ("pmu", 0.3)}, frequency=50)
    assert rotors["G1.speed"][1:] == pytest.approx(1.002)
    assert not recwarn
    with pytest.warns(UserWarning, match="near 50 Hz.*frequency=50"):
        identify.rotor_states(record, {"G1": ("pmu", 0.3)})


def test_the_command_finds_the_linearizations_modes_in_a_fault(cli, tmp_path):
    plant = harness.Plant("kundur")
    harness.simulate(plant, 15, events=[harness.Fault(8, 1, 0.05)], log=tmp_path / "run.h5")
    told = json.loads(cli("identify", "run.h5", "--json", "--figure", "orders.png").stdout)
    true = plant.modes().electromechanical()
    assert told["kind"] == "ringdown"
    assert told["coherent_groups"] == [["G1", "G2"], ["G3", "G4"]]
    for key, slack in (("frequency_hz", 0.02), ("damping_ratio", 0.015)):
        assert [row[key] for row in told["modes"]] == pytest.approx(getattr(true, key), abs=slack)
    assert all(0 < row["damping_std"] < 0.01 for row in told["modes"])
    assert (tmp_path / "orders.png").exists()
