"""What a probe will add to the knowledge of an ARMAX model, and how far the output will swing.

The model is ``y = G u + H e``, with G = B/A and H = C/A, where u is the probe and e is white noise
of variance s^2. Its parameters theta are the coefficients of A, B and C. The gradient of its
prediction by theta is

    psi(t) = F_u u(t) + F_e e(t),    F_u = (dG/dtheta) / H,    F_e = (dH/dtheta) / H.

After N more samples, the information matrix, which is the inverse of theta's covariance P, is

    inv(P) = inv(P_1) + (1 / s^2) sum over t from 1 to N of  E[psi(t) psi(t)'].

P_1 is the covariance from the record so far. Since u and e are independent, the sum has a term of
each. For a multisine with the amplitudes A_r and a long record, it tends to the paper's eq. 17:

    (N / (2 s^2)) sum over r of  Re(F_u F_u*)(w_r) A_r^2  +  (N / (2 pi)) integral of F_e F_e* dw.

The finite sum is used here, since a minute is not long: a mode of 1.5 % takes 17 s to answer. The
paper allows for P_1 by its eq. 18. Its parameters rho include the damping ratios. Ours do not, and
the same variance is ``g' P g``, where g is the gradient of a damping ratio by theta.

| symbol | in `Information` |
| --- | --- |
| psi / s | `_psi` |
| inv(P_1), and the term of F_e | `ambient` |
| the term of F_u | `of_probe`, and `of_sinusoid` for one frequency |
| g | `gradients` |
| g' P g | `variances` |

References
----------
Boersma and others (2021), section 3.1, eq. 17, and section 4.2, eq. 18.
Ljung (1999), on the asymptotic covariance of prediction-error estimates.
"""

import math

import numpy as np
from scipy import linalg, signal

from harness.arrays import Floats
from harness.identify.polynomial.plausible import PlausibleModel
from harness.probing.multisine import Multisine

AMBIENT_CREST = 3.0
"""The standard deviations of ambient noise that a predicted peak allows for."""


class Information:
    """Fisher's information after `duration` more seconds with a probe on one of a model's inputs.

    The parameters are scaled so that P_1 is the identity, which conditions the LMI.

    Attributes
    ----------
    gradients
        The g, times the margin for the model's own error, (critical modes, parameters).
    prior_variances
        Of the damping ratios, from the record so far, (critical modes,).
    ambient
        The information without a probe: that of the record, and the term of F_e.
    ambient_output_power, ringdown_power
        The output's variance from the noise, and from what is left of the record's probes.
    """

    def __init__(self, model: PlausibleModel, duration: float, input: int = 0) -> None:
        self._model, self._input = model, input
        period, root = model.decimator.period, model.information_root
        count = round(duration / period)
        self._times = period * np.arange(count)
        self._whitening = linalg.solve_triangular(root, np.eye(len(root)))
        self.gradients: Floats = model.margin[:, None] * model.damping_gradients @ self._whitening
        self.prior_variances: Floats = (self.gradients**2).sum(axis=1)

        # With f the impulse response of F_e, the sum over t of E[psi psi'] is that over k of
        # (N - k) f(k) f(k)', because N - k samples have an innovation k samples before them.
        impulse = math.sqrt(model.noise_variance) * signal.unit_impulse(count)
        impulse_response = signal.lfilter(model.C, model.A, impulse)
        f = self._psi(impulse_response, np.zeros(count), impulse)
        occurrences = np.arange(count, 0, -1)[:, None]
        self.ambient: Floats = np.eye(len(root)) + (occurrences * f).T @ f
        self.ambient_output_power = float(impulse_response @ impulse_response)

        # The decimated record stops short of the real one by the length of its filter.
        lag = (len(model.decimator.taps) - 1) // model.decimator.factor
        inputs = np.pad(model.past_inputs, ((0, lag + count), (0, 0)))
        parts = [signal.lfilter(b, model.A, u) for b, u in zip(model.B, inputs.T, strict=True)]
        self._ringdown = np.sum(parts, axis=0)[-count:]
        self.ringdown_power = float(self._ringdown.var())

    def of_sinusoid(self, hz: float) -> tuple[Floats, float]:
        """Give the information and the output's power for a sinusoid of unit power.

        They are means over its phase: the sums for a cosine and a sine, each of half that power.
        """
        both = [Multisine(*np.array([[hz], [1], [phase]])) for phase in (0, np.pi / 2)]
        output_power = sum(float((self.response(each) ** 2).mean()) for each in both)
        return self.of_probe(both[0]) + self.of_probe(both[1]), output_power

    def of_probe(self, probe: Multisine) -> Floats:
        """Give the information that one waveform adds: the term of F_u."""
        gain = self._model.decimator.gain(2j * np.pi * probe.frequencies_hz)
        amplitudes, phases = probe.amplitudes * np.abs(gain), probe.phases + np.angle(gain)
        u = Multisine(probe.frequencies_hz, amplitudes, phases)(self._times)
        psi = self._psi(self._through_plant(u), u, np.zeros(len(u)))
        return psi.T @ psi

    def variances(self, added: Floats | float) -> Floats:
        """Give ``g' P g`` for each damping ratio, with information on top of the ambient."""
        solved = np.linalg.solve(self.ambient + added, self.gradients.T)
        return np.asarray((self.gradients.T * solved).sum(axis=0))

    def response(self, probe: Multisine) -> Floats:
        """Give G u for a waveform, from rest."""
        return self._through_plant(probe(self._times))

    def output(self, response: Floats) -> tuple[float, float]:
        """Give the output's variance and peak: of a response, the ringdown and the noise."""
        y, noise = response + self._ringdown, self.ambient_output_power
        return float(y.var()) + noise, float(np.abs(y).max()) + AMBIENT_CREST * math.sqrt(noise)

    def _through_plant(self, u: Floats) -> Floats:
        return np.asarray(signal.lfilter(self._model.B[self._input], self._model.A, u))

    def _psi(self, y: Floats, u: Floats, e: Floats) -> Floats:
        """Give psi / s for the scaled parameters, (samples, parameters).

        For ARMAX, C(q) psi holds the past values of -y, u and e.
        """
        model = self._model
        y, u, e = signal.lfilter([1.0], model.C, [y, u, e]) / math.sqrt(model.noise_variance)
        inputs = np.zeros((len(u), len(model.B)))
        inputs[:, self._input] = u
        return np.asarray(model.orders.regressors(y, inputs, e) @ self._whitening)
