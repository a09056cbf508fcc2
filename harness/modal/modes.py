"""A set of modes."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from harness import names
from harness.arrays import Complexes, Floats
from harness.conventions import ELECTROMECHANICAL_BAND
from harness.errors import InputError
from harness.tables import Table, Tabular

if TYPE_CHECKING:
    from matplotlib.axes import Axes

ROTOR = ("*.angle", "*.speed")
"""The names by which rotor states are known."""
ANGLES = ("*.angle", "*phase")
"""The names of the angles that turn together."""
SAME = 1e-6
"""The distance, relative to their size, within which two eigenvalues are one that is repeated."""
GROWING = 1e-6
"""The real part, in 1/s, above which a mode is unstable, and not one at the origin."""

_ROTOR_SHARE = 1 / 3
"""The rotors' least part in an electromechanical mode. It is under a half because exciters and
stabilizers take much of a swing that they damp well."""
_MOST_LEADERS, _LEAST_OF_LEADER, _LEADERS_WIDTH = 3, 1 / 8, 50
"""So that a row of the table fits a terminal: the most devices that it names, the least part of
one as a share of the leader's, and the most characters."""


def damping_ratio(eigenvalues: Complexes) -> Floats:
    """Give that of each eigenvalue, and zero for one at the origin."""
    size = np.abs(eigenvalues)
    return -eigenvalues.real / np.where(size > 0, size, 1) + 0.0


def swinging(channels: Sequence[str]) -> list[str]:
    """Give the channels that best show who swings: speeds, else angles, else all."""
    found = (names.matching(pattern, channels) for pattern in ("*.speed", *ANGLES))
    return next(filter(None, found), list(channels))


@dataclass(frozen=True, repr=False, eq=False)
class Modes(Tabular):
    """A set of n modes: their eigenvalues, shapes and participation factors.

    A linearization and an estimate both give one. A conjugate pair is one mode, and so is a real
    eigenvalue. For the eigenvalue ``s + j w``:

        frequency = w / (2 pi),    damping ratio = -s / sqrt(s^2 + w^2)

    Indexing gives a subset: ``modes[:4]``, ``modes[modes.damping_ratio < 0.05]``.

    Attributes
    ----------
    eigenvalues
        In 1/s, (n,), by rising frequency.
    channels
        The names of the signals on which the shapes are given.
    shapes
        The complex amplitude of each mode in each channel, (channels, n). The largest entry of each
        column is 1.
    states
        The names of the states that have participation factors.
    participation
        The part that each state takes in each mode, (states, n). Each column sums to 1.
    frequency_std, damping_std
        The standard errors of an estimate, (n,), in Hz and as a fraction. Otherwise None.

    Examples
    --------
    >>> swings = Plant("kundur").modes().electromechanical()
    >>> swings.frequency_hz.round(2)
    array([0.61, 1.3 , 1.35])
    >>> swings.coherent_groups()
    [['G1', 'G2'], ['G3', 'G4']]
    """

    eigenvalues: Complexes
    channels: Sequence[str]
    shapes: Complexes
    states: Sequence[str]
    participation: Floats
    frequency_std: Floats | None = None
    damping_std: Floats | None = None

    @property
    def frequency_hz(self) -> Floats:
        """The damped frequency of each mode, in Hz, (n,)."""
        return self.eigenvalues.imag / (2 * np.pi)

    @property
    def damping_ratio(self) -> Floats:
        """Of each mode, as a fraction, (n,). It is negative if unstable, and 0 at the origin."""
        return damping_ratio(self.eigenvalues)

    @property
    def max_real(self) -> float:
        """The largest real part, in 1/s. It is negative if all these modes are stable."""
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
            frequency_std=None if self.frequency_std is None else self.frequency_std[chosen],
            damping_std=None if self.damping_std is None else self.damping_std[chosen],
        )

    def electromechanical(self) -> "Modes":
        """Keep the modes from 0.1 to 3 Hz in which the rotors take over a third of the part.

        Returns
        -------
        Modes
            Those in which the machines swing against each other. The states of rotors are known by
            the names ``*.angle`` and ``*.speed``.
        """
        rotor = {name for pattern in ROTOR for name in names.matching(pattern, self.states)}
        share = self.participation[[name in rotor for name in self.states]].sum(axis=0)
        low, high = ELECTROMECHANICAL_BAND
        return self[
            (self.frequency_hz >= low) & (self.frequency_hz <= high) & (share > _ROTOR_SHARE)
        ]

    def participants(self, mode: int) -> dict[str, float]:
        """Give the part that each device takes in one mode.

        Parameters
        ----------
        mode
            The mode's index in this set.

        Returns
        -------
        dict
            By device, the sum of its states' participation factors. The largest comes first.
        """
        shares: dict[str, float] = {}
        for state, share in zip(self.states, self.participation[:, mode].tolist(), strict=True):
            shares[_device(state)] = shares.get(_device(state), 0) + share
        return dict(sorted(shares.items(), key=lambda each: -each[1]))

    def coherent_groups(self, below: float = 0.8) -> list[list[str]]:
        """Group the devices that swing together in the slow modes.

        Each device has a row v of the slow modes' shapes, on speeds, else angles, else all
        channels. Two devices are the more coherent the nearer to 1 the cosine of their rows is:

            cos(i, k) = Re(v_i v_k*) / (|v_i| |v_k|)

        They are clustered by average linkage. As in slow coherency, r modes give r + 1 groups.

        Parameters
        ----------
        below
            In Hz. The slow modes are those from 0.1 Hz up to this.

        Returns
        -------
        list of list of str
            The devices of each group.

        References
        ----------
        Shetty and Prabhu, equation 14, here with a conjugate since shapes are complex.
        """
        from scipy.cluster import hierarchy
        from scipy.spatial import distance

        channels = swinging(self.channels)
        slow = self[(self.frequency_hz >= ELECTROMECHANICAL_BAND[0]) & (self.frequency_hz < below)]
        if len(channels) < 2 or not len(slow):
            return [list(map(_device, channels))] if channels else []
        shapes = slow.shapes[[self.channels.index(name) for name in channels]]
        shapes = shapes / np.maximum(np.abs(shapes).max(axis=0), 1e-300)
        apart = distance.pdist(np.hstack([shapes.real, shapes.imag]), "cosine")
        tree = hierarchy.linkage(np.nan_to_num(apart, nan=1), "average")
        groups: dict[int, list[str]] = {}
        for name, label in zip(
            channels, hierarchy.fcluster(tree, len(slow) + 1, "maxclust"), strict=True
        ):
            groups.setdefault(label, []).append(_device(name))
        return list(groups.values())

    def table(self) -> Table:
        """Give a row for each mode, with the devices that take most part in it."""
        columns = [("Hz", self.frequency_hz, ".4f"), ("damping %", 100 * self.damping_ratio, ".2f")]
        if self.frequency_std is None or self.damping_std is None:
            columns += [("real", self.eigenvalues.real, ".4f")]
            columns += [("imag", self.eigenvalues.imag, ".4f")]
        else:
            columns.insert(1, ("std", self.frequency_std, ".4f"))
            columns.append(("std", 100 * self.damping_std, ".2f"))
        rows = [
            (*(format(values[k], form) for _, values, form in columns), self._leaders(k))
            for k in range(len(self))
        ]
        return Table((*(title for title, _, _ in columns), "participation"), rows)

    def _columns(self) -> dict[str, Any]:
        columns: dict[str, Any] = {
            "frequency_hz": self.frequency_hz,
            "damping_ratio": self.damping_ratio,
        }
        if self.frequency_std is not None and self.damping_std is not None:
            columns |= {"frequency_std": self.frequency_std, "damping_std": self.damping_std}
        leaders = [next(iter(self.participants(k).items()), ("", np.nan)) for k in range(len(self))]
        return columns | {
            "real": self.eigenvalues.real,
            "imag": self.eigenvalues.imag,
            "leader": [device for device, _ in leaders],
            "participation": np.array([part for _, part in leaders]),
        }

    def plot(
        self, ax: "Axes | None" = None, *, damping: Sequence[float] = (0.05, 0.1), **style: Any
    ) -> "Axes":
        """Draw the modes in the complex plane, and around an estimate its 95 % ellipse.

        Parameters
        ----------
        ax
            The axes to draw on, or None for a new figure.
        damping
            The damping ratios that get a dotted line.
        **style
            For Matplotlib's ``plot``. Each set on the same axes gets another marker and, with a
            ``label``, a line in the legend.

        Returns
        -------
        Axes
            Those that were drawn on.
        """
        from harness.drawing import axes
        from harness.modal import figures

        spread = None
        if self.frequency_std is not None and self.damping_std is not None:
            spread = np.c_[self.damping_std * np.abs(self.eigenvalues), self.frequency_std]
        figures.points(ax := axes(ax), self.eigenvalues, spread, style)
        figures.damping_lines(ax, damping)
        return ax

    def plot_shape(self, mode: int, ax: "Axes | None" = None) -> "Axes":
        """Draw the shape of one mode as a compass: of speeds, else of angles, else of all.

        Parameters
        ----------
        mode
            The mode's index in this set.
        ax
            The axes to draw on, or None for a new figure.

        Returns
        -------
        Axes
            Those that were drawn on.
        """
        from harness.drawing import axes
        from harness.modal import figures

        if not -len(self) <= mode < len(self) or not self.channels:
            raise InputError(f"There is no shape at place {mode} of these {len(self)} modes.")
        channels = swinging(self.channels)
        devices = list(map(_device, channels))
        shape = self.shapes[[self.channels.index(name) for name in channels], mode]
        shown = devices if len(set(devices)) == len(devices) else channels
        figures.compass(ax := axes(ax), shown, shape)
        hz, ratio = self.frequency_hz[mode], self.damping_ratio[mode]
        ax.set_title(f"{hz:.2f} Hz, {100 * ratio:.1f} % damping")
        return ax

    def plot_participation(self, ax: "Axes | None" = None) -> "Axes":
        """Shade the part that the leading devices take in each mode.

        Parameters
        ----------
        ax
            The axes to draw on, or None for a new figure.

        Returns
        -------
        Axes
            Those that were drawn on.
        """
        from harness.drawing import axes
        from harness.modal import figures

        if not self.participation.size:
            raise InputError("There are no participation factors to draw.")
        parts = [self.participants(k) for k in range(len(self))]
        figures.participation(ax := axes(ax), self.frequency_hz, parts)
        return ax

    def _leaders(self, mode: int) -> str:
        leading = list(self.participants(mode).items())[:_MOST_LEADERS]
        least = _LEAST_OF_LEADER * leading[0][1] if leading else 0
        shown = [f"{name} {part:.0%}" for name, part in leading if part >= least]
        return text if len(text := ", ".join(shown)) <= _LEADERS_WIDTH else shown[0]


def _device(name: str) -> str:
    """Give the G1 of ``G1.exciter.y``. A name from a file, such as ``V 1.05 kV``, stays whole."""
    found = re.fullmatch(r"([^.]+)(\.[A-Za-z_][\w\[\],]*)+", name)
    return found[1] if found else name
