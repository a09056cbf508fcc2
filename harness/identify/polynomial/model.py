"""ARMAX models, with their poles as damping ratios and frequencies.

`fitting` finds the coefficients and their covariance P. A root p of A(q), at the sampling period
h, is the mode

    s = log(p) / h,    zeta = -Re(s) / |s|,    omega_n = |s|.

The paper rewrites A in terms of zeta and omega_n. Here the chain rule carries P over to them,
which is the same to first order. With A(z) = z^na + a_1 z^(na-1) + ... + a_na,

    ds/da_i  = -p^(na-i) / (A'(p) p h),
    dzeta    = Im(s) Im(conj(s) ds) / |s|^3,
    domega_n = Re(conj(s) ds) / |s|,

and a quantity with the gradient g has the variance g' P g.

References
----------
Boersma, Bombois, Vanfretti, Gonzalez-Torres and Benchaib (2021), section 2: the model is eq. 2
and 3, and the modes are eq. 7. That equation takes the absolute value of Re(s), which would hide
an unstable pole, so the sign is kept here.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import linalg, signal

from harness import names
from harness.arguments import check_kind, check_list, check_pair
from harness.arrays import Complexes, Floats, check_number, triangular_factor
from harness.conventions import ELECTROMECHANICAL_BAND
from harness.errors import InputError
from harness.identify.candidates import Candidates
from harness.identify.polynomial import fitting as polynomials
from harness.identify.polynomial.fitting import Fit, Orders
from harness.identify.preprocessing.cleaning import prepare
from harness.identify.preprocessing.decimation import Band, Decimator
from harness.identify.validation.residuals import ljung_box
from harness.identify.validation.screening import screen
from harness.modal import Modes
from harness.recording import Recording
from harness.tables import Table, Tabular

if TYPE_CHECKING:
    import control

_MAX_COEFFICIENTS = 60
"""In one polynomial. A fit's time grows with the square of their number."""
_SAMPLES_PER_COEFFICIENT, _SPARE_SAMPLES = 5, 40
"""The shortest record that is fitted. The spare samples start the long autoregression from which
the search begins."""

_IMPOSSIBLE_SHARE = 10
"""Times the output's rms. Larger responses of modes cancel each other: a probe of few frequencies
has left most of B open, and the fit has filled that with huge numbers."""
_EXCITED = 1e-3
"""Of the largest singular value of a probe's lagged samples. Weaker directions are not probed."""
_STRONG = 0.3
"""Of the peak of a probe's spectrum. A harmonic of a weaker part has a tenth of the power."""
_NARROW_WIDTH, _NARROW_SHARE = 0.1, 0.8
"""A probe is narrow with 80 % of its power within 10 % of one frequency. It then drives one mode so
far above the noise that the grid's nonlinearity shows as harmonics."""


@dataclass(frozen=True, repr=False, eq=False)
class Armax(Tabular):
    """An ARMAX model of one output, with the uncertainty of its coefficients. `armax` makes it.

    The output y follows from the inputs u and from white noise e, in the units of the recording:

        A(q) y(k) = B(q) u(k) + C(q) e(k),

        A(q) = 1 + a_1 q^-1 + ... + a_na q^-na,
        B(q) = q^-nk (b_1 + b_2 q^-1 + ... + b_nb q^-(nb-1)),
        C(q) = 1 + c_1 q^-1 + ... + c_nc q^-nc,

    where q^-1 delays by one `period`. The roots of A are the modes.

    Attributes
    ----------
    output
        The name of the channel y.
    inputs
        The names of the channels u. Each has a B of its own.
    band
        The lowest and the highest frequency of a mode, in Hz.
    notes
        What was done to the data, step by step.

    Examples
    --------
    >>> from scipy import signal
    >>> u, e = np.random.default_rng(0).normal(size=(2, 3000))
    >>> y = signal.lfilter([1], [1, -1.6, 0.95], u + 0.1 * e)
    >>> record = Recording(np.arange(3000) / 10, np.c_[y, u], ["power", "probe"])
    >>> model = armax(record, "power", "probe", orders=(2, 1, 0, 0))
    >>> model.parameters.round(2).tolist()  # a_1, a_2 and b_1
    [-1.6, 0.95, 1.0]
    >>> model.covariance.shape, round(model.period, 3)
    ((3, 3), 0.1)
    """

    output: str
    inputs: Sequence[str]
    band: Band
    notes: Sequence[str]
    _fit: Fit
    _root: Floats
    """R, upper triangular, where R'R is the inverse of the covariance P."""
    _decimator: Decimator
    _others: Sequence[Fit] = ()
    """The fits at all orders that were tried."""

    @property
    def orders(self) -> tuple[int, int, int, int]:
        """``(na, nb, nc, nk)``: the numbers of coefficients, and the delay of B in samples."""
        return self._fit.orders

    @property
    def period(self) -> float:
        """Seconds between the model's samples."""
        return self._decimator.period

    @property
    def parameters(self) -> Floats:
        """The n coefficients of A, of each B and of C in turn, without the leading ones."""
        return self._fit.theta[: len(self._root)]

    @property
    def covariance(self) -> Floats:
        """The covariance P of the `parameters`, (n, n), from the Fisher information."""
        inverse = self._whitened(np.eye(len(self._root)))
        return inverse.T @ inverse

    @property
    def whiteness(self) -> float:
        """Ljung and Box's p-value for the prediction errors. Under 0.01 they are not white."""
        return ljung_box(self._fit.errors[:, None])

    def modes(self) -> Modes:
        """Give the poles that pass the tests for a mode, with their standard errors.

        If there is a probe and the data chose the orders, the error of a damping ratio includes
        the uncertainty of the order. That is the median distance to the damping ratios that the
        fits of higher orders give. `modal_covariance` leaves it out.

        Returns
        -------
        Modes
            Those in `band`, by rising frequency.
        """
        found = self._candidates()
        kept = screen(found, np.ones(1), self.band, [])
        shapes = np.ones((1, len(kept)))
        of_order = [self._order_error(each) for each in found.eigenvalues[kept]]
        errors = found.frequency_std[kept], np.hypot(found.damping_std[kept], of_order)
        return Modes(
            found.eigenvalues[kept], [self.output], shapes + 0j, [self.output], shapes, *errors
        )

    def modal_covariance(self, modes: Modes | None = None) -> Floats:
        """Give the covariance of the modes' damping ratios and natural frequencies.

        Parameters
        ----------
        modes
            Any m of this model's modes. By default they are all that `modes` gives.

        Returns
        -------
        numpy.ndarray
            (2 m, 2 m): first the damping ratios, as fractions, and then the natural frequencies,
            in rad/s.
        """
        if modes is not None:
            check_kind("modes", modes, Modes)
        chosen = (self.modes() if modes is None else modes).eigenvalues
        ds = self._eigenvalue_gradients(chosen)
        natural = (chosen.conj()[:, None] * ds).real / np.abs(chosen)[:, None]
        whitened = self._whitened(np.vstack([self._damping_gradients(chosen), natural]).T)
        return whitened.T @ whitened

    def system(self) -> "control.StateSpace":
        """Give the transfer function B/A from the inputs to the output.

        Returns
        -------
        control.StateSpace
            A discrete system with the sampling time `period`, in observer canonical form.
        """
        import control

        A, B, _, _ = self._fit.orders.split(self._fit.theta, len(self.inputs))
        size = max(len(A), B.shape[1])
        A, B = np.pad(A, (0, size - len(A))), np.pad(B, ((0, 0), (0, size - B.shape[1])))
        return control.ss(
            linalg.companion(A).T,
            (B[:, 1:] - np.outer(B[:, 0], A[1:])).T,
            np.eye(1, size - 1),
            B[:, :1].T,
            dt=self.period,
            inputs=names.signal_labels(self.inputs),
            outputs=names.signal_labels([self.output]),
        )

    def combined(self, other: "Armax") -> "Armax":
        """Merge two fits of independent records, weighing each by its inverse covariance.

        The parameters theta and their covariance P are

            P = (P_1^-1 + P_2^-1)^-1,    theta = P (P_1^-1 theta_1 + P_2^-1 theta_2).

        One fit of both records does better.

        Parameters
        ----------
        other
            A model of the same orders, period and inputs.

        Returns
        -------
        Armax
            With the merged parameters and covariance.

        References
        ----------
        Boersma and others (2021), appendix B.
        """
        check_kind("other", other, Armax)
        if (self.orders, self.period, self.inputs) != (other.orders, other.period, other.inputs):
            raise InputError("Only models of the same orders, period and inputs can be combined.")
        # Those equations are the least-squares solution of R_i theta = R_i theta_i.
        roots = np.vstack([self._root, other._root])
        sides = np.r_[self._root @ self.parameters, other._root @ other.parameters]
        theta = np.r_[linalg.lstsq(roots, sides)[0], self._fit.theta[len(self._root) :]]
        root = triangular_factor(roots)
        return replace(self, _fit=replace(self._fit, theta=theta), _root=root, _others=())

    def table(self) -> Table:
        """Give a row for each mode, with the orders and the whiteness in a note."""
        modes = self.modes().table()
        note = f"ARMAX of orders {tuple(self.orders)} at {1 / self.period:.4g} Hz; "
        note += f"whiteness p = {self.whiteness:.2g}."
        return Table(modes.header[:-1], [row[:-1] for row in modes.rows], note)

    def _rivals(self) -> list[Fit]:
        """Give the fits of higher orders or, if there is none, that of the next lower order."""
        others = [each for each in self._others if each is not self._fit]
        return [each for each in others if each.orders.na > self.orders[0]] or others[-1:]

    def _order_error(self, eigenvalue: complex) -> float:
        """Give the median distance of a damping ratio from those of the rival fits."""
        if not self.inputs or not self._rivals():
            return 0.0
        matches = np.array([each.nearest(eigenvalue, self.period) for each in self._rivals()])
        distances = np.abs(matches.real / np.abs(matches) - eigenvalue.real / abs(eigenvalue))
        return float(np.quantile(distances, 0.5, method="lower"))

    def _whitened(self, gradients: Floats) -> Floats:
        """Give X = R'^-1 G. Quantities whose gradients are the columns of G have covariance X'X."""
        return np.asarray(linalg.solve_triangular(self._root, gradients, trans="T"))

    def _eigenvalue_gradients(self, eigenvalues: Complexes) -> Complexes:
        """Give the derivative of each eigenvalue (row) by each parameter."""
        A = np.r_[1, self._fit.theta[: self.orders[0]]]
        p = np.exp(eigenvalues * self.period)
        if not np.allclose(np.abs(p[:, None] - np.roots(A)).min(axis=1), 0, atol=1e-7):
            raise InputError("The modes must be among those of this model.")
        gradients = np.zeros((len(p), len(self._root)), complex)
        gradients[:, : len(A) - 1] = -np.vander(p, len(A) - 1)
        return np.asarray(gradients / (np.polyval(np.polyder(A), p) * p * self.period)[:, None])

    def _damping_gradients(self, eigenvalues: Complexes) -> Floats:
        """Give the derivative of each damping ratio (row) by each parameter."""
        s = eigenvalues[:, None]
        return np.asarray(
            s.imag * (s.conj() * self._eigenvalue_gradients(eigenvalues)).imag / np.abs(s) ** 3
        )

    def _modal_responses(self) -> tuple[Complexes, Complexes]:
        """Split the output into its oscillating modes, by the partial fractions of B/A and C/A.

        Gives the eigenvalues, and a complex column for each whose real part is its share of y.
        """
        fit = self._fit
        A, B, C, _ = fit.orders.split(fit.theta, len(self.inputs))
        poles = np.roots(A).astype(complex)
        poles = poles[poles.imag > 0]
        sources = np.column_stack([fit.u - fit.u.mean(axis=0), fit.errors])
        responses = _partial_responses(poles, A, [*B, C], sources)
        if (responses.real.std(axis=0) > _IMPOSSIBLE_SHARE * fit.y.std()).any():
            excited = [_excited_part(b, u) for b, u in zip(B, sources.T, strict=False)]
            responses = _partial_responses(poles, A, [*excited, C], sources)
        return np.log(poles) / self.period, responses

    def _candidates(self) -> Candidates:
        """Give all oscillating poles with their errors, for the screening."""
        s, responses = self._modal_responses()
        rms = responses.real.std(axis=0)
        by_order = {}
        for each in self._others:
            poles = np.roots(np.r_[1, each.theta[: each.orders.na]]).astype(complex)
            by_order[each.orders.na] = np.log(poles[poles.imag > 0]) / self.period
        return Candidates(
            s,
            rms[None] + 0j,
            rms**2,
            linalg.norm(self._whitened(self._eigenvalue_gradients(s).imag.T), axis=0) / (2 * np.pi),
            linalg.norm(self._whitened(self._damping_gradients(s).T), axis=0),
            self.orders[0],
            by_order,
            self.whiteness,
            1 - self._fit.errors.var() / self._fit.y.var(),
            narrow_probe_hz=self._narrow_probe_hz(),
        )

    def _narrow_probe_hz(self) -> tuple[float, ...]:
        """Give the strong frequencies of each probe that has most of its power close to one."""
        found: list[float] = []
        for u in self._fit.u.T:
            hz, power = signal.periodogram(u, 1 / self.period, "hann")
            near = np.abs(hz - hz[power.argmax()]) <= _NARROW_WIDTH * hz[power.argmax()]
            if power[near].sum() > _NARROW_SHARE * power.sum():
                found += hz[near & (power > _STRONG * power.max())].tolist()
        return tuple(found)


def _partial_responses(
    poles: Complexes, A: Floats, numerators: Sequence[Floats], sources: Floats
) -> Complexes:
    """Give each pole's part of the sum of ``numerator / A`` times its source, (samples, poles)."""
    responses = np.zeros((len(sources), len(poles)), complex)
    for k, p in enumerate(poles):
        values = np.array([np.polyval(each[::-1], 1 / p) for each in numerators])
        residues = values * p ** (len(A) - 2) / np.polyval(np.polyder(A), p)
        stable = p / max(abs(p), 1)  # a pole just outside the circle would overflow
        # The factor 2 adds the conjugate pole.
        responses[:, k] = signal.lfilter([2], [1, -stable], sources @ residues)
    return responses


def _excited_part(B: Floats, u: Floats) -> Floats:
    """Give the smallest coefficients that do to this probe what B does."""
    lagged = sliding_window_view(u, len(B))[:, ::-1]
    return np.asarray(np.linalg.lstsq(lagged, lagged @ B, rcond=_EXCITED)[0])


def armax(
    recording: Recording,
    output: str,
    inputs: names.Patterns = (),
    *,
    orders: tuple[int, int, int, int] | None = None,
    band: Band = ELECTROMECHANICAL_BAND,
) -> Armax:
    """Fit an ARMAX model to one output by the prediction-error method.

    The coefficients minimize the sum of the squared one-step prediction errors

        e(k) = (A(q) y(k) - B(q) u(k)) / C(q).

    Parameters
    ----------
    recording
        It is cleaned as for `estimate`, and its longest stretch without gaps is used.
    output
        The name of one channel.
    inputs
        The channels of the probes, which must not depend on the output. With none it is ARMA.
    orders
        ``(na, nb, nc, nk)``: the numbers of coefficients in A, B and C, and the delay of B in
        samples. By default the data decide, as too low an order biases the damping.
    band
        Where the modes are sought, in Hz. The data are decimated to 10/3 of its upper end.

    Returns
    -------
    Armax
        The model, with its modes and their standard errors.

    Raises
    ------
    InputError
        If a channel does not move, or the record is too short for the orders.

    References
    ----------
    Boersma and others (2021), eq. 2 to 4.

    Examples
    --------
    The roots of this A are a mode of 0.97 Hz with 4.2 % damping.

    >>> from scipy import signal
    >>> u, e = np.random.default_rng(0).normal(size=(2, 3000))
    >>> y = signal.lfilter([1], [1, -1.6, 0.95], u + 0.1 * e)
    >>> record = Recording(np.arange(3000) / 10, np.c_[y, u], ["power", "probe"])
    >>> modes = armax(record, "power", "probe", orders=(2, 1, 0, 0)).modes()
    >>> print(f"{modes.frequency_hz[0]:.2f} Hz, {modes.damping_ratio[0]:.1%}")
    0.97 Hz, 4.2%
    """
    check_kind("recording", recording, Recording)
    check_pair("band", band)
    if orders is not None:
        check_list("orders", orders)
    check_number("The band's lowest frequency", band[0], above=0)
    check_number("The band's highest frequency", band[1], above=band[0])
    (output, *more), probes = (
        names.select(each, recording.channels, "channel") for each in (output, inputs)
    )
    if more or output in probes:
        raise InputError("An ARMAX model has one output, which is none of its inputs.")
    notes = list(recording.provenance.get("reading", ()))
    signals = prepare(recording.select([output, *probes]), notes, refer=False)
    if still := [name for name in (output, *probes) if name not in signals.channels]:
        raise InputError(f"{names.listed(still)} does not move, or is mostly missing.")
    values = signals.values[signals.longest()]
    decimator = Decimator.choose(values[:, :1], signals.dt, band, notes)
    values = decimator(values)
    return fit_armax(values[:, 0], values[:, 1:], orders, (output, probes, band, notes), decimator)


def fit_armax(
    y: Floats,
    u: Floats,
    orders: tuple[int, int, int, int] | None,
    labels: tuple[str, Sequence[str], Band, Sequence[str]],
    decimator: Decimator,
) -> Armax:
    """Fit a decimated output y, (samples,), and inputs u, (samples, inputs).

    `labels` are the `output`, `inputs`, `band` and `notes` of the result.
    """
    if orders and not (
        all(isinstance(n, int) and 0 <= n <= _MAX_COEFFICIENTS for n in orders) and orders[0] > 1
    ):
        raise InputError(
            f"The orders must be whole numbers up to {_MAX_COEFFICIENTS}, and na 2 or more: "
            f"{orders}."
        )
    coefficients = sum(orders or (4, 4, 4)) * (1 + u.shape[1])  # a search needs room for two modes
    if len(y) < (needed := _SAMPLES_PER_COEFFICIENT * coefficients + _SPARE_SAMPLES):
        raise InputError(f"Too little data: ARMAX needs {needed * decimator.period:.3g} s here.")
    y, u = y - y.mean(), u - u.mean(axis=0)
    tried = [polynomials.fit(y, u, Orders(*orders))] if orders else list(polynomials.fits(y, u))
    best = min(tried, key=Fit.criterion)
    return Armax(*labels, best, best.information_root(), decimator, tried)
