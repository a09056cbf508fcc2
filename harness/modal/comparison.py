"""Pairing the modes of two sets."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from scipy.optimize import linear_sum_assignment

from harness import names
from harness.arrays import Floats, check_number
from harness.errors import InputError
from harness.modal.modes import ANGLES, Modes, swinging
from harness.tables import Table, Tabular

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class Partner(NamedTuple):
    """The estimate of one true mode. It is all NaN if that mode was missed."""

    frequency_hz: float = np.nan
    damping_ratio: float = np.nan
    frequency_std: float = np.nan
    damping_std: float = np.nan
    mac: float = np.nan


@dataclass(frozen=True, repr=False, eq=False)
class Comparison(Tabular):
    """Modes in pairs, and those of each side that found no partner."""

    estimated: Modes
    true: Modes
    """In the same order as `estimated`."""
    mac: Floats
    """Each pair's modal assurance criterion: 1 for equal shapes, NaN with no channel in common."""
    spurious: Modes
    missed: Modes

    @property
    def frequency_error(self) -> Floats:
        """Relative to the true frequency."""
        return _relative(self.estimated.frequency_hz, self.true.frequency_hz)

    @property
    def damping_error(self) -> Floats:
        """Relative to the true damping ratio."""
        return _relative(self.estimated.damping_ratio, self.true.damping_ratio)

    @property
    def same_leader(self) -> np.ndarray:
        """Whether the device that leads an estimate leads the true mode, or is within a fifth."""
        agree = np.zeros(len(self.true), bool)
        for k in range(len(agree)):
            true, leader = self.true.participants(k), next(iter(self.estimated.participants(k)), "")
            agree[k] = true.get(leader, 0) > 0.8 * max(true.values(), default=0)
        return agree

    def of(self, mode: Modes) -> Partner:
        """Give the estimate of one of the true modes, as in ``comparison.of(true[0])``."""
        known = np.r_[self.true.eigenvalues, self.missed.eigenvalues]
        if len(mode) != 1 or mode.eigenvalues[0] not in known:
            raise InputError("Give one of the true modes that were compared.")
        for k in np.flatnonzero(self.true.eigenvalues == mode.eigenvalues[0]):
            one = self.estimated
            columns = one.frequency_hz, one.damping_ratio, one.frequency_std, one.damping_std
            return Partner(*(np.nan if c is None else float(c[k]) for c in (*columns, self.mac)))
        return Partner()

    def table(self) -> Table:
        """Give a row for each pair, and then for each unpaired mode."""

        def cells(modes: Modes) -> list[tuple[str, str]]:
            both = zip(modes.frequency_hz, modes.damping_ratio, strict=True)
            return [(f"{frequency:.4f}", f"{100 * ratio:.2f}") for frequency, ratio in both]

        rows = [
            (true[0], found[0], true[1], found[1], f"{mac:.3f}", "")
            for true, found, mac in zip(
                cells(self.true), cells(self.estimated), self.mac, strict=True
            )
        ]
        rows += [(hz, "-", ratio, "-", "-", "missed") for hz, ratio in cells(self.missed)]
        rows += [("-", hz, "-", ratio, "-", "spurious") for hz, ratio in cells(self.spurious)]
        return Table(("true Hz", "estimated", "true damping %", "estimated", "MAC", ""), rows)

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the estimates, with their 95 % ellipses, on the true modes."""
        from harness.drawing import BLACK, BLUE, ORANGE

        ax = self.true.plot(ax, marker="o", color=BLACK, label="true")
        self.estimated.plot(ax, marker="+", color=BLUE, label="estimated")
        if len(self.missed):
            self.missed.plot(ax, marker="o", color=ORANGE, fillstyle="full", label="missed")
        if len(self.spurious):
            self.spurious.plot(ax, marker="x", color=ORANGE, label="spurious")
        return ax


def compare(estimated: Modes, true: Modes, *, tolerance: float = 0.2) -> Comparison:
    """Pair modes by eigenvalue and shape, at the least total distance.

    Parameters
    ----------
    estimated, true
        The two sets. Shapes are compared on the speeds that both have, else on the angles, else on
        all channels in common.
    tolerance
        Modes pair only if their eigenvalues differ by less than this share of the true one, and
        their shapes have a modal assurance criterion above 0.3. Within a quarter of that share,
        any shapes will do, since those of close modes mix at the least error.
    """
    check_number("tolerance", tolerance, above=0)
    gap = np.abs(estimated.eigenvalues[:, None] - true.eigenvalues)
    gap /= np.maximum(np.abs(true.eigenvalues), 1e-6)
    mac = _assurance(estimated, true)
    unlike = 1 - np.nan_to_num(mac, nan=1)
    allowed = gap < np.where(unlike < 0.7, tolerance, tolerance / 4)
    rows, columns = linear_sum_assignment(np.where(allowed, gap / tolerance + unlike, 4))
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


def _assurance(first: Modes, second: Modes) -> Floats:
    common = [name for name in first.channels if name in set(second.channels)]
    common = swinging(common)
    a, b = (each.shapes[[each.channels.index(name) for name in common]] for each in (first, second))
    if len(common) > 1 and any(names.matching(pattern, common) for pattern in ANGLES):
        a, b = a - a.mean(axis=0), b - b.mean(axis=0)  # they may have different references
    with np.errstate(invalid="ignore"):
        sizes = np.outer((np.abs(a) ** 2).sum(axis=0), (np.abs(b) ** 2).sum(axis=0))
        mac: Floats = np.abs(a.conj().T @ b) ** 2 / sizes
    return mac


def _relative(estimated: Floats, true: Floats) -> Floats:
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.where(estimated == true, 0, (estimated - true) / np.abs(true))
