import pytest

import harness


@pytest.mark.parametrize(
    ("network", "case", "megawatts"),
    [
        ("microgrid", "charging", 0.6),
        ("microgrid", "load_step", 0.1),
        ("ieee13_bess", "fault", 0.2),
    ],
)
def test_an_islanding_case(drawn, network, case, megawatts):
    result = harness.run("inverter_cases", 1, network=network, case=case)
    metrics, truth = (
        {name.removeprefix(f"{network}_{case}_"): value for name, value in each.items()}
        for each in (result.metrics, result.truth)
    )
    assert metrics["frequency_hz"] == pytest.approx(60 * (1 - 0.005 * megawatts), abs=0.01)
    assert abs(metrics["droop_error_hz"]) < 0.001
    assert metrics["energy_error"] < 0.001
    assert metrics["mode_hz"] == pytest.approx(truth["mode_hz"], rel=0.01)
    assert metrics["mode_damping"] == pytest.approx(truth["mode_damping"], rel=0.1)
    assert drawn(result) == 1
    if case == "fault":
        assert metrics["peak_current"] == pytest.approx(1.2)
        assert metrics["return_error"] < 1e-4


def test_kundur_inverter_sweep(drawn):
    result = harness.run("kundur_inverter_sweep", steps=2)
    metrics = result.metrics
    assert metrics["machines_hz"] == pytest.approx(0.607, abs=0.001)
    assert metrics["forming_damping"] > metrics["following_damping"] + 0.05
    assert drawn(result) == 1
    assert len(result.truth) == 6
    for name, true in result.truth.items():
        assert metrics[name] == pytest.approx(true, rel=0.01 if name.endswith("hz") else 0.1)


def test_the_sweep_leaves_each_area_a_machine():
    with pytest.raises(harness.InputError, match="leave each area a machine"):
        harness.run("kundur_inverter_sweep", machines="12")
