"""The shipped networks, against published and independently computed results."""

import numpy as np
import pytest

import harness


def eigenvalues(rows):
    return np.array([complex(float(r["real_1_per_s"]), float(r["imag_rad_per_s"])) for r in rows])


def test_two_area_has_the_published_swing_modes(plant):
    published = [-0.0088 + 4.4445j, -0.7409 + 6.6902j, -0.7645 + 7.2942j]
    assert plant("two_area").modes().electromechanical().eigenvalues == pytest.approx(
        published, abs=1e-3
    )


def test_two_area_without_damping_has_all_of_padiyars_eigenvalues(plant, table):
    published = eigenvalues(table("padiyar/published_eigenvalues.csv")[:-1])
    ours = plant("two_area", {"D": 0}).modes().eigenvalues
    published = [*published, -50]  # the idle STATCOM's lag
    assert np.sort_complex(ours[ours != 0]) == pytest.approx(np.sort_complex(published), abs=1e-3)


@pytest.mark.parametrize(("variant", "gain"), [("pss", 20), ("thyristor", 0)])
def test_kundur_has_the_reference_modes(plant, table, variant, gain):
    rows = table(f"kundur/reference_modes_book_{variant}.csv")
    modes = plant("kundur", {"pss_gain": gain}).modes().electromechanical()
    assert modes.frequency_hz == pytest.approx([float(r["freq_Hz"]) for r in rows], abs=2e-3)
    assert modes.damping_ratio == pytest.approx([float(r["damping_ratio"]) for r in rows], abs=2e-3)


def test_ieee68_has_the_published_modes(plant, mode_errors):
    assert mode_errors(plant("ieee68"), "ieee68/published_modes.csv").max() < 0.005


@pytest.mark.parametrize(
    ("network", "hz", "within", "ratio"),
    [("kundur_hvdc", 0.63, 0.01, 0.015), ("nordic44", 0.4, 0.03, 0.01)],
)
def test_the_probing_networks_have_their_published_mode(plant, network, hz, within, ratio):
    modes = plant(network).modes()
    assert modes.max_real < 0
    assert modes.electromechanical().frequency_hz[0] == pytest.approx(hz, abs=within)
    assert modes.electromechanical().damping_ratio[0] == pytest.approx(ratio, abs=5e-4)


def test_kundur_hvdc_with_constant_torque_has_the_modes_of_its_tables(plant, mode_errors):
    model = plant("kundur_hvdc", {"system.turbine_power": False})
    assert mode_errors(model, "kundur_hvdc/check_modes.csv").max() < 1e-4


def test_the_probe_of_kundur_hvdc_arrives_late_and_the_outputs_have_their_units(plant):
    run = harness.simulate(plant("kundur_hvdc"), 1, events=[harness.Step("probe", 0, 1)])
    lagged = 1 - 3 * np.exp(-10 * run.time) + 2 * np.exp(-20 * run.time)
    assert 100 * run["link.p"] == pytest.approx(lagged, abs=0.03)
    assert run["tie_power"][0] == pytest.approx(-400, abs=1)
    assert run["angle_difference"][0] == pytest.approx(27.47, abs=0.05)


def test_ieee68_vsc_is_stable_with_a_weak_inter_area_mode(plant):
    modes = plant("ieee68_vsc").modes()
    assert modes.max_real < 0
    assert len(modes.electromechanical()) == 15
    assert modes.electromechanical()[:4].damping_ratio.min() < 0.05


@pytest.mark.parametrize("network", harness.networks())
def test_stays_at_rest(plant, network):
    run = harness.simulate(plant(network), 60, dt=1)
    assert np.abs(run.values - run.values[0]).max() < 1e-8


def test_a_changed_load_or_line_gives_a_new_steady_state_from_the_same_fmu(plant):
    base = plant("kundur")
    changed = plant("kundur", {"load7.P": 11, "line7_8_1_open": 1})
    assert changed._setup.fmu.sha256 == base._setup.fmu.sha256
    run = harness.simulate(changed, 10, channels=["G*.p", "*.speed", "line7_8_1.p"])
    assert np.ptp(run.values, axis=0).max() < 1e-9
    assert run["line7_8_1.p"][0] == 0
    # The slack takes up the load and the change of the losses; the others hold their power.
    assert run["G1.p"][0] - base.start_values("G1.p")["G1.p"] == pytest.approx(11 - 9.67, abs=0.4)
    assert run["G2.p"][0] == pytest.approx(7)


def test_no_power_flow_solution_is_said(plant):
    with pytest.raises(harness.ModelError, match=r"load9.P=40 cannot start.*power flow"):
        plant("kundur", {"load9.P": 40})


def test_a_start_past_a_limit_names_the_device(plant):
    with pytest.raises(harness.ModelError, match=r"G2.exciter.*above its upper limit"):
        plant("two_area", {"G2.exciter.EMAX": 1})


def test_angles_may_drift_without_bound(plant):
    run = harness.simulate(
        plant("ieee68_vsc"), 200, dt=1, events=[harness.Step("load17_noise", 0, -0.2)]
    )
    assert run["G1.angle"][-1] > 100
    assert np.ptp((run["G1.angle"] - run["G13.angle"])[-20:]) < 1e-3
