"""Orthonormal filters that hold a long past in few numbers.

A cascade of all-pass sections with real poles a_i gives the filters

    F_i(q) = sqrt(1 - a_i^2) / (q - a_i) * product over j < i of (1 - a_j q) / (q - a_j),

whose impulse responses are orthonormal. With equal poles they are Laguerre's filters, and with
poles at zero plain delays. Seconds of history at 50 frames a second then take 17 numbers a channel
instead of hundreds, with no decimation.

References
----------
Wahlberg (1991).
"""

import functools
from dataclasses import dataclass

import numpy as np

from harness.arrays import Floats

TIME_CONSTANTS = (0, 0, 0.04, *[0.12] * 14)
"""In seconds. Two plain delays and a short lag catch a converter's quick effect on its bus. The
others span about 3 s, with the finest resolution near 1 Hz. A longer span was found to give
the same swing modes, and more spurious ones."""

MEMORY = 6.0
"""Seconds after which the filters have forgotten a sample."""


@dataclass(frozen=True)
class Basis:
    """The filters for one channel: ``p[k+1] = transition p[k] + entry y[k]``."""

    dt: float
    time_constants: tuple[float, ...] = TIME_CONSTANTS

    @functools.cached_property
    def poles(self) -> Floats:
        """Of the sections, in their order."""
        return np.array([np.exp(-self.dt / each) if each else 0 for each in self.time_constants])

    def filtered(self, rows: Floats) -> Floats:
        """Give p for each row of a (channels, samples) array, as (channels * filters, samples)."""
        from scipy import signal

        past = np.empty((len(rows), len(self.poles), rows.shape[1]))
        for k, pole in enumerate(self.poles):
            gain = np.sqrt(1 - pole**2)
            past[:, k] = signal.lfilter([0, gain], [1, -pole], rows)
            rows = gain * past[:, k] - pole * rows
        return past.reshape(-1, rows.shape[1])

    def recursion(self) -> tuple[Floats, Floats]:
        """Give the transition matrix and the entry vector."""
        count = len(self.poles)
        following = np.zeros((count, count + 1))
        passed = np.eye(count + 1)[-1]  # what enters a section, in terms of p and y
        for k, pole in enumerate(self.poles):
            gain, own = np.sqrt(1 - pole**2), np.eye(count + 1)[k]
            following[k] = pole * own + gain * passed
            passed = gain * own - pole * passed
        return following[:, :-1], following[:, -1]

    def at(self, z: Floats) -> Floats:
        """Give the sum of ``h[k] z**(k - 1)`` for a matrix z, and each filter's response h."""
        identity, values = np.eye(len(z)), []
        passed = identity
        for pole in self.poles:
            lag = np.linalg.solve(identity - pole * z, passed)
            values.append(np.sqrt(1 - pole**2) * lag)
            passed = (z - pole * identity) @ lag
        return np.array(values)
