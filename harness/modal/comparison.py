"""Pairing the modes of two sets."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from scipy import linalg
from scipy.optimize import linear_sum_assignment

from harness import names
from harness.arguments import check_kind
from harness.arrays import Complexes, Floats, check_number
from harness.errors import InputError
from harness.modal.modes import ANGLES, Modes, swinging
from harness.tables import Table, Tabular

if TYPE_CHECKING:
    from matplotlib.axes import Axes

ALIKE = 0.7
"""The modal assurance criterion (MAC) above which two shapes count as the same."""
RELATED = 0.3
"""The MAC up to which two shapes are of different modes. A random shape of 16 machines exceeds it
once in 200 times."""
CLOSE = 0.25
"""A gap between eigenvalues, as a share of the tolerance. Nearer modes may have mixed shapes."""
DAMPING_FACTOR, DAMPING_DIFFERENCE, STANDARD_ERRORS = 4, 0.01, 3
"""How far a damping ratio may be off: by this factor, this difference, or so many standard errors.
This is loose, so that a poor estimate of a mode shows as its error, and does not vanish as a mode
that was missed."""

_NEARLY_LEADS = 0.8
"""Of the leader's participation. Similar machines take nearly equal parts, and any may lead."""
_FORBIDDEN = 4
"""The distance of two modes that do not agree. An allowed pair's is under 2, so one such costs more
than any two allowed ones."""
_SMALLEST_EIGENVALUE = 1e-6
"""In 1/s. A gap is relative to at least this, so that it is finite for a mode at the origin."""


class Partner(NamedTuple):
    """The estimate of one true mode. It is all NaN if that mode was missed."""

    frequency_hz: float = np.nan
    damping_ratio: float = np.nan
    frequency_std: float = np.nan
    damping_std: float = np.nan
    mac: float = np.nan


@dataclass(frozen=True, repr=False, eq=False)
class Comparison(Tabular):
    """Estimated and true modes in p pairs, and those left over, as `compare` gives them.

    Attributes
    ----------
    estimated, true
        The paired modes of each set, in the same order.
    mac
        The modal assurance criterion of each pair, (p,). It is 1 for equal shapes, 0 for orthogonal
        ones, and NaN if the two sets have no channel in common.
    spurious
        The estimated modes that have no true partner.
    missed
        The true modes that have no estimate.

    Examples
    --------
    >>> true = Plant("kundur").modes().electromechanical()
    >>> found = compare(true[:2], true)  # as if an estimate had found two of the three
    >>> found.mac.round(3), found.missed.frequency_hz.round(2)
    (array([1., 1.]), array([1.35]))
    """

    estimated: Modes
    true: Modes
    mac: Floats
    spurious: Modes
    missed: Modes

    @property
    def frequency_error(self) -> Floats:
        """The error of each pair's frequency, (p,), as a fraction of the true frequency."""
        return _relative(self.estimated.frequency_hz, self.true.frequency_hz)

    @property
    def damping_error(self) -> Floats:
        """The error of each pair's damping ratio, (p,), as a fraction of the true ratio."""
        return _relative(self.estimated.damping_ratio, self.true.damping_ratio)

    @property
    def same_leader(self) -> np.ndarray:
        """Whether each estimate has the right leading device, (p,).

        The device that takes most part in the estimate must lead the true mode too, or take over
        four fifths of the part that the true leader does.
        """
        agree = np.zeros(len(self.true), bool)
        for k in range(len(agree)):
            true, leader = self.true.participants(k), next(iter(self.estimated.participants(k)), "")
            agree[k] = true.get(leader, 0) > _NEARLY_LEADS * max(true.values(), default=0)
        return agree

    def of(self, mode: Modes) -> Partner:
        """Give the estimate of one of the true modes.

        Parameters
        ----------
        mode
            One of the true modes that were compared, such as ``true[0]``.

        Returns
        -------
        Partner
            The estimate's ``frequency_hz``, ``damping_ratio``, ``frequency_std``, ``damping_std``
            and ``mac``. All are NaN if that mode was missed.
        """
        check_kind("mode", mode, Modes)
        known = np.r_[self.true.eigenvalues, self.missed.eigenvalues]
        if len(mode) != 1 or mode.eigenvalues[0] not in known:
            raise InputError("Give one of the true modes that were compared.")
        pairs = np.flatnonzero(self.true.eigenvalues == mode.eigenvalues[0])
        if not len(pairs):
            return Partner()
        found, k = self.estimated, pairs[0]
        columns = found.frequency_hz, found.damping_ratio, found.frequency_std, found.damping_std
        return Partner(*(np.nan if c is None else float(c[k]) for c in (*columns, self.mac)))

    def table(self) -> Table:
        """Give a row for each pair, and then for each unpaired mode."""

        def cells(modes: Modes) -> list[tuple[str, str]]:
            both = zip(modes.frequency_hz, modes.damping_ratio, strict=True)
            return [(f"{frequency:.4f}", f"{100 * ratio:.2f}") for frequency, ratio in both]

        errors = zip(
            100 * self.frequency_error,
            100 * (self.estimated.damping_ratio - self.true.damping_ratio),
            strict=True,
        )
        rows = [
            (
                *(true[0], found[0], f"{percent:+.2f}"),
                *(true[1], found[1], f"{points:+.2f}"),
                *(f"{mac:.3f}", "shape differs" if mac <= ALIKE else ""),
            )
            for true, found, (percent, points), mac in zip(
                cells(self.true), cells(self.estimated), errors, self.mac, strict=True
            )
        ]
        rows += [(hz, "-", "-", z, "-", "-", "-", "missed") for hz, z in cells(self.missed)]
        rows += [("-", hz, "-", "-", z, "-", "-", "spurious") for hz, z in cells(self.spurious)]
        frequency = "true Hz", "estimated", "error %"
        return Table((*frequency, "true damping %", "estimated", "error", "MAC", ""), rows)

    def _columns(self) -> dict[str, Any]:
        missed, spurious = (np.full(len(each), np.nan) for each in (self.missed, self.spurious))
        status = ["paired"] * len(self.true) + ["missed"] * len(missed)
        columns: dict[str, Any] = {"status": status + ["spurious"] * len(spurious)}
        for name in ("frequency_hz", "damping_ratio"):
            columns[f"true_{name}"] = np.r_[
                getattr(self.true, name), getattr(self.missed, name), spurious
            ]
            columns[name] = np.r_[
                getattr(self.estimated, name), missed, getattr(self.spurious, name)
            ]
        for name in ("frequency_error", "damping_error", "mac"):
            columns[name] = np.r_[getattr(self, name), missed, spurious]
        return columns

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the estimates, with their 95 % ellipses, on the true modes.

        Parameters
        ----------
        ax
            The axes to draw on, or None for a new figure.

        Returns
        -------
        Axes
            Those that were drawn on.
        """
        from harness.drawing import BLACK, BLUE, ORANGE

        ax = self.true.plot(ax, marker="o", color=BLACK, label="true")
        self.estimated.plot(ax, marker="+", color=BLUE, label="estimated")
        if len(self.missed):
            self.missed.plot(ax, marker="o", color=ORANGE, fillstyle="full", label="missed")
        if len(self.spurious):
            self.spurious.plot(ax, marker="x", color=ORANGE, label="spurious")
        return ax


def compare(estimated: Modes, true: Modes, *, tolerance: float = 0.2) -> Comparison:
    """Pair the modes that agree in frequency, damping and shape, at the least total distance.

    Two shapes a and b are compared by the modal assurance criterion (MAC). An estimated eigenvalue
    e and a true one t are compared by their gap:

        MAC = |a* b|^2 / (|a|^2 |b|^2),    gap = |e - t| / |t|

    Two modes agree only if all of these hold.

    - Their damping ratios are within a factor of four, or 0.01, or three standard errors.
    - Their MAC is above 0.3. The shapes of close modes mix at the least error, so it is also enough
      that those of the true mode and its neighbours together make up most of the estimate's.
    - Their gap is under `tolerance`, if that MAC is above 0.7. With any other shapes, or none, they
      must be four times as close, or within three standard errors.

    Among those that agree, the pairs have the least sum of ``gap / tolerance + 1 - MAC``.

    Parameters
    ----------
    estimated, true
        The two sets. Shapes are compared on the speeds that both have, else on the angles, else on
        all channels in common.
    tolerance
        As a share of the true eigenvalue.

    Returns
    -------
    Comparison
        It prints with each pair's errors, and then the modes that are left over.

    References
    ----------
    Allemang and Brown (1982), for the modal assurance criterion.

    Examples
    --------
    Stabilizers with a tenth less gain leave the frequency of the inter-area mode, but damp it less.

    >>> true = Plant("kundur", {"pss_gain": 20}).modes().electromechanical()
    >>> other = Plant("kundur", {"pss_gain": 18}).modes().electromechanical()
    >>> found = compare(other, true)
    >>> bool(abs(found.frequency_error[0]) < 0.01), round(float(found.damping_error[0]), 1)
    (True, -0.1)
    """
    check_kind("estimated", estimated, Modes)
    check_kind("true", true, Modes)
    check_number("tolerance", tolerance, above=0)
    gap = _distances(estimated, true)
    shapes = _common_shapes(estimated, true)
    mac = _assurance(*shapes)
    neighbours = _distances(true, true) < CLOSE * tolerance
    is_mixed = _share_in_span(*shapes, neighbours) > ALIKE
    is_near = (gap < CLOSE * tolerance) | (gap < tolerance) & _within_errors(estimated, true)
    allowed = (mac > ALIKE) & (gap < tolerance) | is_near & (~(mac <= RELATED) | is_mixed)
    allowed &= _dampings_agree(estimated, true)

    distance = gap / tolerance + 1 - np.nan_to_num(mac, nan=1)
    rows, columns = linear_sum_assignment(np.where(allowed, distance, _FORBIDDEN))
    paired = np.flatnonzero(allowed[rows, columns])
    paired = paired[np.argsort(columns[paired])]
    rows, columns = rows[paired], columns[paired]
    return Comparison(
        estimated[rows],
        true[columns],
        mac[rows, columns],
        spurious=estimated[np.setdiff1d(np.arange(len(estimated)), rows)],
        missed=true[np.setdiff1d(np.arange(len(true)), columns)],
    )


def _distances(first: Modes, second: Modes) -> Floats:
    """Give those of the eigenvalues, as shares of the second ones (columns)."""
    gaps = np.abs(first.eigenvalues[:, None] - second.eigenvalues)
    return np.asarray(gaps / np.maximum(np.abs(second.eigenvalues), _SMALLEST_EIGENVALUE))


def _within_errors(estimated: Modes, true: Modes) -> np.ndarray:
    errors = (
        0 if estimated.frequency_std is None else STANDARD_ERRORS * estimated.frequency_std[:, None]
    )
    return np.asarray(np.abs(estimated.frequency_hz[:, None] - true.frequency_hz) < errors)


def _dampings_agree(estimated: Modes, true: Modes) -> np.ndarray:
    ours, theirs = estimated.damping_ratio[:, None], true.damping_ratio
    errors = (
        0 if estimated.damping_std is None else STANDARD_ERRORS * estimated.damping_std[:, None]
    )
    by_factor = (1 - 1 / DAMPING_FACTOR) * np.maximum(np.abs(ours), np.abs(theirs))
    return np.asarray(
        np.abs(ours - theirs) <= np.fmax(np.maximum(by_factor, DAMPING_DIFFERENCE), errors)
    )


def _common_shapes(first: Modes, second: Modes) -> tuple[Complexes, Complexes]:
    """Give both sets' shapes on the same channels, each of length 1, or NaN if it has none."""
    common = swinging([name for name in first.channels if name in set(second.channels)])
    a, b = (each.shapes[[each.channels.index(name) for name in common]] for each in (first, second))
    if len(common) > 1 and any(names.matching(pattern, common) for pattern in ANGLES):
        a, b = a - a.mean(axis=0), b - b.mean(axis=0)  # they may have different references
    with np.errstate(invalid="ignore"):
        return a / np.linalg.norm(a, axis=0), b / np.linalg.norm(b, axis=0)


def _assurance(first: Complexes, second: Complexes) -> Floats:
    mac: Floats = np.abs(first.conj().T @ second) ** 2
    return mac if len(first) else np.full_like(mac, np.nan)


def _share_in_span(first: Complexes, second: Complexes, neighbours: np.ndarray) -> Floats:
    """Give how much of each first shape is made up of each second one and its neighbours."""
    shares = np.zeros((first.shape[1], second.shape[1]))
    if not len(first):
        return shares
    for k, near in enumerate(neighbours.T):
        span = linalg.orth(np.nan_to_num(second[:, near]))
        shares[:, k] = (np.abs(span.conj().T @ first) ** 2).sum(axis=0)
    return shares


def _relative(estimated: Floats, true: Floats) -> Floats:
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.where(estimated == true, 0, (estimated - true) / np.abs(true))
