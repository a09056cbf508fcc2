"""What a probe will add to the knowledge of an ARMAX model.

The paper's eq. 17 holds for records that are long against the decay of every mode. A record of a
minute is not: a mode of 1.5 % takes 17 s to answer. So the sums here run over the real samples.
"""

import numpy as np
from scipy import linalg, signal

from harness.arrays import Floats
from harness.identify import Armax
from harness.probing.multisine import Multisine


class Information:
    """Fisher's information after `duration` more seconds, relative to that of the record so far.

    In these coordinates the record's own information is the identity, which scales the design.
    """

    def __init__(self, model: Armax, slopes: Floats, duration: float) -> None:
        self._model, fit = model, model._fit
        self._A, (self._B,), self._C, _ = fit.orders.split(fit.theta, 1)
        self._times = model.period * np.arange(round(duration / model.period))
        self._whitening = linalg.solve_triangular(model._root, np.eye(len(model._root)))
        self.slopes: Floats = slopes @ self._whitening
        """A row for each quantity whose variance is bounded: its gradient."""

        # An innovation tells something at each later sample.
        kick = np.sqrt(fit.variance) * np.eye(1, len(self._times))[0]
        echo = self._gradient(signal.lfilter(self._C, self._A, kick), 0 * kick, kick)
        later = np.arange(len(echo), 0, -1)[:, None]
        self.ambient: Floats = np.eye(echo.shape[1]) + (later * echo).T @ echo
        """With no probe."""

    def of_line(self, hz: float) -> tuple[Floats, float]:
        """Give the information and the output's power for a line of unit power, over all phases."""
        both = [Multisine(*np.array([[hz], [1], [phase]])) for phase in (0, np.pi / 2)]
        return sum(map(self.of_probe, both), start=np.zeros(1)), sum(map(self.output_power, both))

    def of_probe(self, probe: Multisine) -> Floats:
        """Give what one waveform adds."""
        u = self._sampled(probe)
        gradient = self._gradient(signal.lfilter(self._B, self._A, u), u, 0 * u)
        return gradient.T @ gradient

    def output_power(self, probe: Multisine) -> float:
        """Give the mean square of the response to a waveform."""
        return float((signal.lfilter(self._B, self._A, self._sampled(probe)) ** 2).mean())

    def variances(self, added: Floats | float) -> Floats:
        """Give that of each damping ratio, with some information on top of the ambient."""
        solved = linalg.solve(self.ambient + added, self.slopes.T, assume_a="pos")
        return np.asarray((self.slopes.T * solved).sum(axis=0))

    def _sampled(self, probe: Multisine) -> Floats:
        """Give a probe as the model sees it, behind the anti-alias filter."""
        gain = self._model._decimator.gain(2j * np.pi * probe.frequencies_hz)
        seen = probe.amplitudes * np.abs(gain), probe.phases + np.angle(gain)
        return Multisine(probe.frequencies_hz, *seen)(self._times)

    def _gradient(self, y: Floats, u: Floats, e: Floats) -> Floats:
        fit = self._model._fit
        y, u, e = signal.lfilter([1.0], self._C, [y, u, e]) / np.sqrt(fit.variance)
        return np.asarray(fit.orders.regressors(y, u[:, None], e) @ self._whitening)
