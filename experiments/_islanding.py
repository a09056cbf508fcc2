"""The three cases of chapter 7 of Al Hasnain's dissertation, on its two test systems."""

import warnings
from typing import NamedTuple

import numpy as np

import harness
from harness import Fault, Step, Trip

DT, EVENT, FAULT_LENGTH = 0.001, 3, 0.167


class Site(NamedTuple):
    """Where the battery, the array and the load stand, and what the chapter gives for them."""

    grid: int
    bus: int
    battery: int
    duration: float
    irradiances: tuple[float, float, float]
    published_hz: tuple[str, str, str]

    @property
    def breaker(self):
        """The branch whose opening islands the site."""
        return f"transformer{self.grid}_{self.bus}"

    @property
    def load(self):
        """The load in the island."""
        return f"load{self.bus}"


SITES = {
    "microgrid": Site(1, 2, 3, 6, (0, 200, 200), ("59.80 to 59.85", "59.97", "59.87")),
    "ieee13_bess": Site(633, 634, 6341, 5, (0, 50, 200), ("59.95", "59.97", "59.975")),
}
CASES = ("charging", "load_step", "fault")


def prepare(network, case):
    """Give the plant of a case, and the function that runs it."""
    site = SITES[network]
    plant = harness.Plant(network, {"pv.irradiance": site.irradiances[CASES.index(case)]})
    charge = [Step("bess_p_ref", 1, -0.2), Step("bess_p_ref", EVENT, 0.2)]
    events = {
        "charging": [*charge, Trip(site.breaker, EVENT)],
        "load_step": [Trip(site.breaker, 1), Step(f"{site.load}_noise", EVENT, -0.5)],
        "fault": [Trip(site.breaker, 1), Fault(site.bus, EVENT, FAULT_LENGTH)],
    }[case]
    channels = [*plant.outputs, "bess.loss", "bess.energy", "pv.loss", "pv.energy", "pv.harvest"]
    channels += [f"{site.load}.p", f"{site.load}.q", f"{site.breaker}.p"]
    channels += [f"{branch}.to.i?" for branch in (site.breaker, f"transformer{site.bus}_*")]
    return plant, lambda: harness.simulate(
        plant, site.duration, dt=DT, events=events, channels=channels
    )


def switching(run):
    """Tell the rows at which an event may stand."""
    return np.abs(run.time[:, None] - [1, EVENT, EVENT + FAULT_LENGTH]).min(axis=1) < 1e-9


def energy_error(plant, run, site):
    """Give the energy that the site does not account for, over that which its load takes."""
    power = run[f"{site.breaker}.p"] + run["pv.harvest"] + run[f"{site.load}.p"]
    power = power - run["bess.loss"] - run["pv.loss"]
    for channel in run.select("*.to.ir").channels:
        branch = channel.removesuffix(".to.ir")
        (resistance,) = plant.start_values(f"{branch}.R").values()
        power = power - resistance * (run[channel] ** 2 + run[f"{branch}.to.ii"] ** 2)
    stored = run["bess.energy"] + run["pv.energy"]
    # A row holds the values after a switch, and the step that leads up to it must not see them.
    ends = np.where(switching(run)[1:], power[:-1], power[1:])
    missing = (power[:-1] + ends) / 2 @ np.diff(run.time) - (stored[-1] - stored[0])
    return abs(missing / np.trapezoid(run[f"{site.load}.p"], run.time))


def islanded(network, case, run):
    """Give the plant that starts where a run has ended."""
    site = SITES[network]
    state = {
        f"{site.breaker}_open": 1,
        f"{site.load}.P": -run[f"{site.load}.p"][-1],
        f"{site.load}.Q": -run[f"{site.load}.q"][-1],
        "bess.V": run[f"bus{site.battery}.voltage"][-1],
        "bess.battery.SOC": run["bess.soc"][-1],
        "pv.irradiance": site.irradiances[CASES.index(case)],
    }
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", r".*der\(bess.battery.stored\)")  # it feeds the island
        return harness.Plant(network, state)
