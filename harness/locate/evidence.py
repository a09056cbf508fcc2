"""Physical signs that a bus is a source, and of which control drives a unit.

Each sign is a bounded ratio of like quantities, so it depends neither on units nor on a network's
size, and no one of them can outweigh the rest. `probability` weighs them.
"""

import numpy as np

from harness.arrays import Complexes, Floats
from harness.locate.buses import Buses
from harness.locate.flows import TINY, Swing, corrected_energy, dissipating_energy, mean_product
from harness.locate.passive_response import SIGMAS

_LEAST_SHARE = 0.02
"""Smaller shares than this all say the same."""
_DEPARTURES = (0.3, 3)
"""In tolerances. Below the first a departure is noise, and above the second it is certain."""
_BALANCED = 0.05
"""Flows add up to nothing if their sum is under this share of their sizes, as losses leave it."""
_FEEDING_SHARE = 0.15
"""Of the energy given. A bus that gives less may do so by its resistance alone."""
_MANY_BUSES = 50
"""To stand out among more buses says more, up to about the most that the weights were fitted on."""


def source_signs(x: Swing, buses: Buses, coverage: float, forced: bool) -> dict[str, Floats]:
    """Give each sign, for each bus. They mean nothing at a bus that is not monitored.

    `coverage` is the share of the grid's devices that are monitored. Unless the oscillation is
    `forced`, keeping to its passive response clears no device: negative damping is part of it.
    """
    flows, exchanged = corrected_energy(x), x.exchanged + TINY
    main = buses.main_terminals(flows)
    scores = buses.incidence @ flows
    given, absorbed = (
        scores.clip(min=0) * buses.monitored,
        -scores[buses.monitored].clip(max=0).sum(),
    )

    departure = np.log(x.departure.clip(*_DEPARTURES) / _DEPARTURES[0])
    at_most_unexplained = np.abs(x.unexplained) + x.passive.tolerance / SIGMAS
    unexplained = _log_share(at_most_unexplained, np.abs(np.column_stack([x.P, x.Q]))) * forced
    of_terminals = {
        "departure of P": departure[:, 0],
        "departure of Q": departure[:, 1],
        "unexplained share of P": unexplained[:, 0],
        "unexplained share of Q": unexplained[:, 1],
        "energy over exchange": dissipating_energy(x) / exchanged,
        "P in phase with the phase": _cosine(x.P, x.phase),
        "Q in phase with V": _cosine(x.Q, x.log_voltage),
        "push on the voltage": x.omega * mean_product(x.Q, x.log_voltage).clip(min=0) / exchanged,
        "share of the largest exchange": _share_of_largest(exchanged),
        "share of the largest swing of P": _share_of_largest(np.abs(x.P)),
        "share of the largest swing of V": _share_of_largest(np.abs(x.log_voltage)),
        "share of the largest swing of phase": _share_of_largest(np.abs(x.phase)),
        "draws power": x.passive.draws_power.astype(float),
    }
    # If every device is monitored, their swings of P add up to the small swing of the losses.
    powers = x.P * x.passive.is_device
    accounted_for = -_log_share(np.abs(powers.sum()), np.abs(powers).sum()) * powers.any()
    leads = given / (max(scores.max(), 0) + TINY)
    departed, ones = departure.mean(axis=1)[main] * buses.monitored, np.ones(len(given))
    return {name: values[main] for name, values in of_terminals.items()} | {
        "share of the energy given": _log_share(given, given.sum()),
        "share of the largest score": leads,
        "leads where P is accounted for": leads * accounted_for,
        "joins several buses": (buses.neighbours > 1) * ones,
        "given over absorbed": given / (given + absorbed + TINY),
        "another departs further": departed.max() - departed,
        "log odds of coverage": np.log(coverage / (1 - coverage)) * ones,
        "log of monitored buses": np.log(min(buses.monitored.sum(), _MANY_BUSES)) * ones,
        "constant": ones,
    }


def feeds_a_junction(x: Swing, buses: Buses) -> np.ndarray:
    """Tell which buses supply the energy that buses without a PMU only pass on.

    Where the swings of P into those add up to nothing, and so does the energy, the terminals
    enclose a part of the grid that holds no source. It is at or behind a bus that feeds it.
    """
    P, energy = (buses.incidence @ each * buses.monitored for each in (x.P, dissipating_energy(x)))
    balanced = all(abs(each.sum()) < _BALANCED * np.abs(each).sum() for each in (P, energy))
    delivers = ~x.passive.draws_power[buses.main_terminals(dissipating_energy(x))]
    feeds = energy > _FEEDING_SHARE * energy.clip(min=0).sum()
    return np.asarray(feeds & delivers & (balanced and not buses.monitored.all()))


def kinds_of_bus(x: Swing, buses: Buses) -> np.ndarray:
    """Give 0 for each bus that is measured at a unit, 1 at a load, and 2 on a branch."""
    kinds = np.select([x.passive.is_load, x.passive.is_device], [1, 0], 2)
    return np.asarray(kinds[buses.main_terminals(corrected_energy(x))])


def exciter_signs(x: Swing) -> dict[str, Floats]:
    """Give the signs that tell a forced exciter from a forced governor, for each terminal.

    A governor turns the rotor against the grid, which moves P and the phase and sends energy out
    with them. An exciter changes the field, which moves Q and the voltage in step.
    """
    exchanged = x.exchanged + TINY
    P, Q = x.unexplained.T
    return {
        "unexplained Q over P": _log_ratio(Q, P),
        "Q over P": _log_ratio(x.Q, x.P),
        "voltage over phase": _log_ratio(x.log_voltage, x.phase),
        "Q in phase with V": _cosine(x.Q, x.log_voltage),
        "Q in phase with P": _cosine(x.Q, x.P),
        "Q ahead of P": _cosine(x.Q, 1j * x.P),
        "energy with P": mean_product(x.P, x.speed) / exchanged,
        "energy with Q": mean_product(x.Q, 1j * x.omega * x.log_voltage) / exchanged,
        "constant": np.ones(len(P)),
    }


def _log_share(part: Floats, whole: Floats | float) -> Floats:
    return np.asarray(np.log(np.clip(np.minimum(part, whole) / (whole + TINY), _LEAST_SHARE, 1)))


def _share_of_largest(sizes: Floats) -> Floats:
    return _log_share(sizes, sizes.max())


def _log_ratio(a: Complexes, b: Complexes) -> Floats:
    return _log_share(np.abs(a), np.abs(b)) - _log_share(np.abs(b), np.abs(a))


def _cosine(a: Complexes, b: Complexes) -> Floats:
    return np.asarray(2 * mean_product(a, b) / (np.abs(a * b) + TINY))
