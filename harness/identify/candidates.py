"""What the estimators hand on, before the spurious poles are rejected."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np
from scipy.optimize import linear_sum_assignment

from harness.arrays import Complexes, Floats

Poles = Callable[[int], Complexes]
"""A ringdown estimator's answer: for any order, the discrete poles."""


@dataclass(frozen=True, eq=False)
class Model:
    """``x[k+1] = A x[k] + noise`` and ``y = C x + noise``."""

    A: Floats
    """(states, states)."""
    C: Floats
    """(components, states)."""
    covariance: Floats
    """Of the state, (states, states)."""
    predictor: Floats
    """Times the past, oldest sample first, it gives the next sample."""


Models = Callable[[int], Model]
"""An ambient estimator's answer: for any order, the model."""


@dataclass(frozen=True, eq=False)
class Candidates:
    """The oscillating poles of a fit, and how good it is."""

    eigenvalues: Complexes
    """In 1/s; the upper one of each conjugate pair."""
    amplitudes: Complexes
    """A row for each channel: the phasor at the start of a ringdown, or the ambient rms."""
    energy: Floats
    """Of each pole, with all channels scaled alike."""
    frequency_std: Floats
    """The standard error of each frequency, in Hz."""
    damping_std: Floats
    """That of each damping ratio. It is infinite for a pole that the data do not support."""
    order: int
    """The number of states."""
    by_order: dict[int, Complexes]
    """The oscillating poles at other orders."""
    whiteness: float
    """Ljung and Box's p-value for the residuals."""
    fit: float
    """The share of the variance that the model explains."""
    notes: tuple[str, ...] = ()
    """What the user should know of the fit."""
    widened: tuple[int, ...] = ()
    """The places of the poles whose errors were widened, since the model does not hold for them."""
    order_tested: bool = False
    """Whether each pole has passed a test of its likelihood, which says more than other orders."""
    narrow_probe_hz: tuple[float, ...] = ()
    """The frequencies at which a probe is strong, if it has them all close together."""


def scatter(eigenvalues: Complexes, replicas: Iterable[Complexes]) -> tuple[Floats, Floats]:
    """Give the standard deviation of each pole's frequency and damping over repeated fits.

    Where a fit lacks a pole, that pole counts as having moved to the real axis.
    """
    moved = []
    for replica in replicas:
        # The root keeps a close pair together, even if that leaves another pole far from any.
        rows, columns = linear_sum_assignment(np.abs(eigenvalues[:, None] - replica) ** 0.5)
        moved.append(-np.abs(eigenvalues).astype(complex))
        moved[-1][rows] = replica[columns]
    table = np.array(moved)
    return table.imag.std(axis=0) / (2 * np.pi), (table.real / np.abs(table)).std(axis=0)
