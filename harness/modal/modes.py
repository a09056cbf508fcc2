"""A set of modes."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from harness import names
from harness.arrays import Complexes, Floats
from harness.tables import Table, Tabular

if TYPE_CHECKING:
    from matplotlib.axes import Axes

ROTOR = ("*.angle", "*.speed")
"""The names by which rotor states are known."""


@dataclass(frozen=True, repr=False, eq=False)
class Modes(Tabular):
    """Eigenvalues, one for each conjugate pair or real value, with shapes and participation.

    Indexing gives a subset: ``modes[:4]``, ``modes[modes.damping_ratio < 0.05]``.
    """

    eigenvalues: Complexes
    """In 1/s, by rising frequency."""
    channels: Sequence[str]
    shapes: Complexes
    """A row for each channel and a column for each mode, whose largest entry is 1."""
    states: Sequence[str]
    participation: Floats
    """A row for each state and a column for each mode, which sums to 1."""

    @property
    def frequency_hz(self) -> Floats:
        """The damped frequency."""
        return self.eigenvalues.imag / (2 * np.pi)

    @property
    def damping_ratio(self) -> Floats:
        """As a fraction; negative when unstable, and zero for an eigenvalue at the origin."""
        size = np.abs(self.eigenvalues)
        return -self.eigenvalues.real / np.where(size > 0, size, 1) + 0.0

    @property
    def max_real(self) -> float:
        """The largest real part. It is negative if all these modes are stable."""
        return float(self.eigenvalues.real.max(initial=-np.inf))

    def __len__(self) -> int:
        return len(self.eigenvalues)

    def __getitem__(self, which: Any) -> "Modes":
        chosen = np.atleast_1d(np.arange(len(self))[which])
        return replace(
            self,
            eigenvalues=self.eigenvalues[chosen],
            shapes=self.shapes[:, chosen],
            participation=self.participation[:, chosen],
        )

    def electromechanical(self) -> "Modes":
        """Keep the modes from 0.1 to 3 Hz in which the rotors have over a third of the part."""
        rotor = {name for pattern in ROTOR for name in names.matching(pattern, self.states)}
        share = self.participation[[name in rotor for name in self.states]].sum(axis=0)
        return self[(self.frequency_hz >= 0.1) & (self.frequency_hz <= 3) & (share > 1 / 3)]

    def table(self) -> Table:
        """Give a row for each mode, with the devices that take most part in it."""
        rows = [
            (f"{f:.4f}", f"{100 * ratio:.2f}", f"{s.real:.4f}", f"{s.imag:.4f}", self._leaders(k))
            for k, (f, ratio, s) in enumerate(
                zip(self.frequency_hz, self.damping_ratio, self.eigenvalues, strict=True)
            )
        ]
        return Table(("Hz", "damping %", "real", "imag", "participation"), rows)

    def plot(self, ax: "Axes | None" = None, **style: Any) -> "Axes":
        """Draw the modes in the complex plane. `style` goes to Matplotlib's ``plot``."""
        from harness.drawing import axes

        ax = axes(ax)
        ax.plot(
            self.eigenvalues.real, self.frequency_hz, **{"marker": "x", "linestyle": "", **style}
        )
        ax.set(xlabel="real part (1/s)", ylabel="frequency (Hz)")
        return ax

    def _leaders(self, mode: int) -> str:
        shares: dict[str, float] = {}
        for state, share in zip(self.states, self.participation[:, mode], strict=True):
            device = state.partition(".")[0]
            shares[device] = shares.get(device, 0) + share
        leading = sorted(shares, key=shares.__getitem__, reverse=True)[:3]
        return ", ".join(
            f"{name} {shares[name]:.0%}"
            for name in leading
            if shares[name] >= shares[leading[0]] / 8
        )
