"""The battery, the PV array and their inverters, in the networks that ship them."""

import numpy as np
import pytest
from scipy.special import lambertw

import harness
from harness import Fault, Step, Trip

pytestmark = pytest.mark.filterwarnings(r"ignore:.*der\(bess.battery.stored\)")

BREAKERS = {"microgrid": "transformer1_2", "ieee13_bess": "transformer633_634"}


@pytest.mark.parametrize("network", BREAKERS)
def test_stable_while_following_forming_and_islanded(plant, network):
    for parameters in ({}, {"bess_forming": 1}, {f"{BREAKERS[network]}_open": 1}):
        real = np.sort(plant(network, parameters).modes().eigenvalues.real)
        # The store's energy is neutral, and so is the angle of a machine that is cut off.
        neutral = 2 if "transformer1_2_open" in parameters else 1
        assert real[-neutral:] == pytest.approx(0, abs=1e-6)
        assert real[-neutral - 1] < -0.5


def test_the_feeder_has_the_published_flow(plant):
    start = plant("ieee13_bess", {"pv.irradiance": 0}).start_values()
    phases = {
        632: (1.0210, 1.0420, 1.0174),
        634: (0.9940, 1.0218, 0.9960),
        671: (0.9900, 1.0529, 0.9778),
        675: (0.9835, 1.0553, 0.9758),
    }
    for bus, voltages in phases.items():
        assert start[f"bus{bus}.voltage"] == pytest.approx(np.mean(voltages), abs=0.002)
    assert (start["substation.p"], start["substation.q"]) == pytest.approx((3.577, 1.725), abs=0.04)


def test_a_lateral_can_be_opened(plant):
    run = harness.simulate(plant("ieee13_bess"), 1, events=[Trip("line671_684", 0.1)])
    assert run["bus652.voltage"][-1] == pytest.approx(0, abs=1e-9)
    assert run["substation.p"][0] - run["substation.p"][-1] == pytest.approx(0.3, abs=0.02)


@pytest.mark.parametrize("soc", [0.1, 0.5, 0.99])
def test_the_cells_follow_their_law(plant, soc):
    start = plant("microgrid", {"bess.battery.SOC": soc}).start_values("bess.vdc")
    cell = 3.25 - 0.025 / soc + 0.25 * np.exp(-4 * 14 * (1 - soc))
    assert start["bess.vdc"] == pytest.approx(cell / 3.2, abs=1e-5)


def test_a_charge_in_percent_is_refused(plant):
    with pytest.raises(harness.ModelError, match=r"SOC must be from 0\.02 to 1"):
        plant("microgrid", {"bess.battery.SOC": 50})


def test_the_charge_falls_by_the_ampere_hours_given(plant):
    giving = plant("ieee13_bess", {"bess.P": 0.8})
    run = harness.simulate(giving, 1200, dt=10, channels=["bess.soc", "bess.battery.i"])
    given = np.trapezoid(run["bess.battery.i"] * 1e6 / 921.6, run.time / 3600)
    assert 0.5 - run["bess.soc"][-1] == pytest.approx(given / (80 * 14), rel=1e-4)


@pytest.mark.parametrize("forming", [0, 1])
@pytest.mark.parametrize(("end", "order"), [(0.1, 0.5), (1, -0.5)], ids=["empty", "full"])
def test_a_battery_stops_at_its_end_and_comes_back(plant, forming, end, order):
    near = plant("ieee13_bess", {"bess.battery.SOC": end + order / 1000, "bess_forming": forming})
    events = [Step("bess_p_ref", 0, order), Step("bess_p_ref", 20, -2 * order)]
    run = harness.simulate(near, 23, dt=0.1, events=events)
    assert run["bess.p"][[15, 199, -1]] == pytest.approx([order, 0, -order], abs=0.003)
    assert np.min((run["bess.soc"] - end) / order) == pytest.approx(0, abs=1e-7)


def test_an_island_sags_on_an_empty_battery(plant):
    near = plant("microgrid", {"bess.battery.SOC": 0.1002})
    run = harness.simulate(near, 15, events=[Trip("transformer1_2", 0)])
    assert run["bess.p"][-1] == pytest.approx(0, abs=1e-3)
    assert run["bess.soc"].min() > 0.1 - 1e-7
    # What the array gives is all that the load's impedance gets.
    sag = run["bus2.voltage"][-1] / near.start_values("bus2.voltage")["bus2.voltage"]
    assert sag == pytest.approx(np.sqrt(run["pv.p"][-1] / 0.6), rel=0.01)


def test_an_islands_surplus_goes_into_the_chopper_of_a_full_battery(plant):
    events = [Trip("transformer1_2", 0), Step("pv_sun", 0, 800)]
    full = plant("microgrid", {"bess.battery.SOC": 0.9998})
    run = harness.simulate(full, 15, events=events, channels=["bess.p", "bess.soc", "bess.loss"])
    assert run["bess.soc"].max() == pytest.approx(1, abs=1e-7)
    assert run["bess.loss"][-1] == pytest.approx(-run["bess.p"][-1], rel=1e-4)
    assert run["bess.loss"][-1] > 0.3


def peak_power(irradiance):
    """Search the single-diode curve, which Lambert's function gives in closed form."""
    thermal, series, v = 0.025693 * 83, 0.36, np.linspace(20, 52, 3000)
    dark = 8.68 / np.expm1(51.9 / thermal)
    light = 8.68 * irradiance / 1000 + dark
    w = lambertw(dark * series / thermal * np.exp((v + light * series) / thermal)).real
    return 15 * 190 * np.max(v * (light - thermal / series * w)) / 1e6


@pytest.mark.parametrize(("first", "then"), [(0, 1000), (1000, 50)])
def test_the_array_tracks_its_peak(plant, first, then):
    sunny = plant("ieee13_bess", {"pv.irradiance": first})
    events = [Step("pv_sun", 1, then - first)]
    run = harness.simulate(sunny, 4, events=events, channels=["pv.harvest", "pv.vdc"])
    peaks = [max(peak_power(first), 0), peak_power(then)]
    assert run["pv.harvest"][[0, -1]] == pytest.approx(peaks, abs=1e-5)
    assert run["pv.vdc"][-1] == pytest.approx(1)


def test_an_array_that_is_cut_off_keeps_its_voltage_bounded(plant):
    run = harness.simulate(plant("microgrid"), 0.5, events=[Trip("transformer2_4", 0.1)])
    assert run.between(0.11, None)["bus4.voltage"].max() < 1.5


def test_a_transfer_moves_no_power_in_either_direction(plant):
    events = [Step("bess_p_ref", 0, -0.4), Step("bess_forming", 1, 1), Step("bess_forming", 2, -1)]
    # The voltage's set-point is that of the start, so its integral would move the reactive power.
    held = plant("ieee13_bess", {"bess.former.KI": 0})
    run = harness.simulate(held, 3, dt=0.005, events=events).between(0.9, None)
    assert run["bess.p"] == pytest.approx(-0.401, abs=1e-3)
    assert np.ptp(run["bess.q"]) < 1e-3


@pytest.mark.parametrize("forming", [0, 1])
def test_a_fault_on_the_grid_is_ridden_through_within_the_limit(plant, forming):
    loaded = plant("ieee13_bess", {"bess.P": 1, "bess_forming": forming})
    run = harness.simulate(loaded, 2, dt=0.002, events=[Fault(634, 0.1, 0.167)])
    assert run["bess.current"].max() < 1.2 + 1e-6
    assert (run["bess.current"][100] > 1.19) == forming
    assert run["bess.p"][-1] == pytest.approx(run["bess.p"][0], abs=1e-4)


def test_plants_take_their_shares_of_kundurs_power_flow(plant):
    machines = plant("kundur")
    shared = plant("kundur_inverters", {"share1": 0.3, "share4": 1}).start_values()
    for name, value in machines.start_values("bus*.pin.v?").items():
        assert shared[name] == pytest.approx(value)
    assert shared["plant1.p"] / shared["G1.p"] == pytest.approx(0.3 / 0.7)
    unshared = plant("kundur_inverters", {"share?": 0}).modes().electromechanical()
    swings = machines.modes().electromechanical()
    assert unshared.eigenvalues == pytest.approx(swings.eigenvalues, abs=1e-3)
