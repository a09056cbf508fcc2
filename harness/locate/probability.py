"""From the signs of `evidence` to probabilities.

The log odds are a weighted sum of the signs (a logistic regression). The probability is averaged
over the oscillation's swing with the record's own noise added, so a faint one says little.
``python -m benchmarks locating_weights`` fits the weights, and `docs/locating.md` says on what.
"""

from collections.abc import Sequence

import numpy as np
from scipy import special

from harness.arrays import Floats
from harness.locate import evidence
from harness.locate.buses import Buses
from harness.locate.flows import Swing

_SOURCE_WEIGHTS = {
    "departure of P": (1.14, 3.79, 1.52),
    "departure of Q": (1.19, 0.0, 0.07),
    "unexplained share of P": (0.62, 1.45, 0.09),
    "unexplained share of Q": (1.48, 0.0, 0.15),
    "energy over exchange": (2.59, 0.86, 0.15),
    "P in phase with the phase": (0.92, -0.05, 0.97),
    "Q in phase with V": (1.35, 0.77, 0.9),
    "push on the voltage": (3.26, 0.0, 2.44),
    "share of the largest exchange": (0.27, 0.16, 0.75),
    "share of the largest swing of P": (0.73, 0.0, 0.17),
    "share of the largest swing of V": (0.0, 1.65, 0.46),
    "share of the largest swing of phase": (1.76, 1.97, 0.83),
    "draws power": (0.0, -0.0, -1.21),
    "share of the energy given": (0.45, 0.0, 0.41),
    "share of the largest score": (0.0, 0.0, 1.13),
    "leads where P is accounted for": (0.93, 0.66, 0.0),
    "joins several buses": (0.0, 0.0, -1.14),
    "given over absorbed": (1.46, 0.58, 0.01),
    "another departs further": (-0.31, -0.99, -0.59),
    "log odds of coverage": (0.3, 0.3, 0.3),
    "log of monitored buses": (0.74, 0.5, 0.57),
    "constant": (-3.63, -2.46, -2.91),
}
"""For a bus that is measured at a unit, at a load, and on a branch."""
_EXCITER_WEIGHTS = {
    "unexplained Q over P": 1.14,
    "Q over P": 0.11,
    "voltage over phase": 1.01,
    "Q in phase with V": 1.9,
    "Q in phase with P": 0.92,
    "Q ahead of P": -5.07,
    "energy with P": -3.93,
    "energy with Q": -0.02,
    "constant": 0.4,
}
"""For an exciter against a governor."""

_AT_A_FEEDER = 0.6
"""That a source which is known to be at or behind a bus is at it. This is set, and not fitted: PMUs
drawn at random hardly ever enclose a junction."""
_UNKNOWN_COVERAGE = 0.5
"""The share of monitored devices that is assumed if none is given. Its log odds are zero."""
_COVERAGES = (0.02, 0.98)
"""No list of devices is sure to be complete, and any PMU may be at the source."""


def bounded(coverage: float | None) -> float:
    """Give the coverage that the signs take."""
    return float(np.clip(coverage or _UNKNOWN_COVERAGE, *_COVERAGES))


def of_sources(
    swings: Sequence[Swing], buses: Buses, coverage: float | None, forced: bool
) -> Floats:
    """Give the probability that each bus is a source, or 0 where it is not monitored."""
    kinds, log_odds = evidence.kinds_of_bus(swings[0], buses), []
    for swing in swings:
        signs = evidence.source_signs(swing, buses, bounded(coverage), forced)
        log_odds.append(sum(np.take(_SOURCE_WEIGHTS[name], kinds) * signs[name] for name in signs))
    fitted = special.expit(log_odds).mean(axis=0) * buses.monitored
    return np.asarray(
        np.maximum(fitted, _AT_A_FEEDER * evidence.feeds_a_junction(swings[0], buses))
    )


def of_exciters(swings: Sequence[Swing]) -> Floats:
    """Give the probability for each terminal that, if its unit is forced, the exciter is."""
    log_odds = [
        sum(_EXCITER_WEIGHTS[name] * signs[name] for name in signs)
        for signs in map(evidence.exciter_signs, swings)
    ]
    return np.asarray(special.expit(log_odds).mean(axis=0))
