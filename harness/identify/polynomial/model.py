"""ARMAX models, with their poles as damping ratios and frequencies.

S. Boersma, X. Bombois, L. Vanfretti, J.-C. Gonzalez-Torres and A. Benchaib, "Probing signal design
for enhanced damping estimation in power networks", section 2.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np
from scipy import linalg, signal

from harness import names
from harness.arguments import check_kind, check_list, check_pair
from harness.arrays import Complexes, Floats, check_number, triangular_factor
from harness.conventions import ELECTROMECHANICAL_BAND
from harness.errors import InputError
from harness.identify.candidates import Findings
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


@dataclass(frozen=True, repr=False, eq=False)
class Armax(Tabular):
    """``A(q) y = B(q) u + C(q) e``, in the units of the recording."""

    output: str
    inputs: Sequence[str]
    band: Band
    notes: Sequence[str]
    """What was done to the data."""
    _fit: Fit
    _root: Floats
    _decimator: Decimator
    _others: Sequence[Fit] = ()

    @property
    def orders(self) -> tuple[int, int, int, int]:
        """The numbers of coefficients in A, B and C, and the delay of B."""
        return self._fit.orders

    @property
    def period(self) -> float:
        """Seconds between the model's samples."""
        return self._decimator.period

    @property
    def parameters(self) -> Floats:
        """The coefficients of A, of each B and of C, without the leading ones."""
        return self._fit.theta[: len(self._root)]

    @property
    def covariance(self) -> Floats:
        """Of the parameters."""
        inverse = self._spread(np.eye(len(self._root)))
        return inverse.T @ inverse

    @property
    def whiteness(self) -> float:
        """Ljung and Box's p-value for the prediction errors."""
        return ljung_box(self._fit.errors[:, None])

    def modes(self) -> Modes:
        """Give the poles that pass for modes, with their standard errors.

        With a probe, and orders that the data chose, the error of a damping ratio includes that of
        the order: the median distance to what the fits of higher orders give. `modal_covariance`
        leaves it out.
        """
        found = self._findings()
        kept = screen(found, np.ones(1), self.band, [])
        shapes = np.ones((1, len(kept)))
        of_order = [self._order_error(each) for each in found.eigenvalues[kept]]
        errors = found.frequency_std[kept], np.hypot(found.damping_std[kept], of_order)
        return Modes(
            found.eigenvalues[kept], [self.output], shapes + 0j, [self.output], shapes, *errors
        )

    def modal_covariance(self, modes: Modes | None = None) -> Floats:
        """Give the covariance of the damping ratios and then the natural frequencies, in rad/s."""
        if modes is not None:
            check_kind("modes", modes, Modes)
        chosen = (self.modes() if modes is None else modes).eigenvalues
        slopes = self._slopes(chosen)
        natural = (chosen.conj()[:, None] * slopes).real / np.abs(chosen)[:, None]
        spread = self._spread(np.vstack([self._damping_slopes(chosen), natural]).T)
        return spread.T @ spread

    def system(self) -> "control.StateSpace":
        """Give B/A as a discrete system of `control`."""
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
        """Weigh the parameters of two independent fits by their inverse covariances.

        This is the paper's appendix B. One fit of both records does better.
        """
        check_kind("other", other, Armax)
        if (self.orders, self.period, self.inputs) != (other.orders, other.period, other.inputs):
            raise InputError("Only models of the same orders, period and inputs can be combined.")
        roots = np.vstack([self._root, other._root])
        sides = np.r_[self._root @ self.parameters, other._root @ other.parameters]
        theta = np.r_[linalg.lstsq(roots, sides)[0], self._fit.theta[len(self._root) :]]
        root = triangular_factor(roots)
        return replace(self, _fit=replace(self._fit, theta=theta), _root=root, _others=())

    def table(self) -> Table:
        """Give the modes, and a line on the fit."""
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
        twins = np.array([each.nearest(eigenvalue, self.period) for each in self._rivals()])
        distances = np.abs(twins.real / np.abs(twins) - eigenvalue.real / abs(eigenvalue))
        return float(np.quantile(distances, 0.5, method="lower"))

    def _spread(self, slopes: Floats) -> Floats:
        """Give X, for which X'X is the covariance of the functions with these gradients."""
        return np.asarray(linalg.solve_triangular(self._root, slopes, trans="T"))

    def _slopes(self, eigenvalues: Complexes) -> Complexes:
        """Give the derivative of each eigenvalue (row) by each parameter."""
        A = np.r_[1, self._fit.theta[: self.orders[0]]]
        p = np.exp(eigenvalues * self.period)
        if not np.allclose(np.abs(p[:, None] - np.roots(A)).min(axis=1), 0, atol=1e-7):
            raise InputError("The modes must be among those of this model.")
        slopes = np.zeros((len(p), len(self._root)), complex)
        slopes[:, : len(A) - 1] = -np.vander(p, len(A) - 1)
        return np.asarray(slopes / (np.polyval(np.polyder(A), p) * p * self.period)[:, None])

    def _damping_slopes(self, eigenvalues: Complexes) -> Floats:
        s = eigenvalues[:, None]
        return np.asarray(s.imag * (s.conj() * self._slopes(eigenvalues)).imag / np.abs(s) ** 3)

    def _swings(self) -> tuple[Complexes, Complexes]:
        """Give the oscillating eigenvalues, and columns whose real parts are their share of y."""
        fit = self._fit
        A, B, C, _ = fit.orders.split(fit.theta, len(self.inputs))
        poles = np.roots(A).astype(complex)
        poles = poles[poles.imag > 0]
        drives = np.column_stack([fit.u - fit.u.mean(axis=0), fit.errors])
        swings = np.zeros((len(drives), len(poles)), complex)
        for k, p in enumerate(poles):
            numerators = [np.polyval(each[::-1], 1 / p) for each in (*B, C)]
            residues = np.array(numerators) * p ** (len(A) - 2) / np.polyval(np.polyder(A), p)
            stable = p / max(abs(p), 1)
            swings[:, k] = signal.lfilter([2], [1, -stable], drives @ residues)
        return np.log(poles) / self.period, swings

    def _findings(self) -> Findings:
        s, swings = self._swings()
        rms = swings.real.std(axis=0)
        by_order = {}
        for each in self._others:
            poles = np.roots(np.r_[1, each.theta[: each.orders.na]]).astype(complex)
            by_order[each.orders.na] = np.log(poles[poles.imag > 0]) / self.period
        return Findings(
            s,
            rms[None] + 0j,
            rms**2,
            linalg.norm(self._spread(self._slopes(s).imag.T), axis=0) / (2 * np.pi),
            linalg.norm(self._spread(self._damping_slopes(s).T), axis=0),
            self.orders[0],
            by_order,
            self.whiteness,
            1 - self._fit.errors.var() / self._fit.y.var(),
        )


def armax(
    recording: Recording,
    output: str,
    inputs: names.Patterns = (),
    *,
    orders: tuple[int, int, int, int] | None = None,
    band: Band = ELECTROMECHANICAL_BAND,
) -> Armax:
    """Fit an ARMAX model by its prediction error.

    Parameters
    ----------
    recording
        It is mended as for `estimate`, and its longest stretch without gaps is used.
    output
        One channel.
    inputs
        The channels of the probes, which must not depend on the output. With none it is ARMA.
    orders
        ``(na, nb, nc, nk)``. By default the data decide, as too low an order biases the damping.
    band
        Where the modes are sought, in Hz. The data are decimated to 10/3 of its upper end.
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
    """Fit decimated data."""
    if orders and not (all(isinstance(n, int) and 0 <= n <= 60 for n in orders) and orders[0] > 1):
        raise InputError(f"The orders must be whole numbers up to 60, and na 2 or more: {orders}.")
    if len(y) < (needed := 5 * sum(orders or (4, 4, 4)) * (1 + u.shape[1]) + 40):
        raise InputError(f"Too little data: ARMAX needs {needed * decimator.period:.3g} s here.")
    y, u = y - y.mean(), u - u.mean(axis=0)
    tried = [polynomials.fit(y, u, Orders(*orders))] if orders else list(polynomials.fits(y, u))
    best = min(tried, key=Fit.criterion)
    return Armax(*labels, best, best.information_root(), decimator, tried)
