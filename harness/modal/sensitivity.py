"""How one mode moves with parameters and with feedback, to first order."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from harness.arrays import Complexes, Floats
from harness.errors import InputError
from harness.modal.eigen import AT_ORIGIN, eigenvectors
from harness.modal.modes import SAME, Modes, damping_ratio
from harness.tables import Table, Tabular

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def simple_eigenvectors(
    A: Floats, is_angle: np.ndarray, mode: Modes
) -> tuple[complex, Complexes, Complexes]:
    """Give a mode's eigenvalue, and its right and left eigenvectors, whose product is 1.

    Refuses a mode that the matrix does not have, and a repeated one, which has no derivative.
    """
    values, right, left = eigenvectors(A, is_angle)
    wanted = mode.eigenvalues[0]
    near = np.flatnonzero(np.abs(values - wanted) <= SAME * abs(wanted) + AT_ORIGIN)
    if not len(near):
        raise InputError(
            f"The plant has no eigenvalue at {wanted:.5g}. Take the mode from its own modes(), "
            "with no controller and no events."
        )
    if len(near) > 1:
        raise InputError(
            f"The eigenvalue {wanted:.5g} is there {len(near)} times, as with identical units. "
            "A change splits it, so it has no one derivative. Use sweep to see how it splits."
        )
    (place,) = near
    return complex(values[place]), right[:, place], left[place] / (left[place] @ right[:, place])


def check_one_mode(mode: object) -> None:
    """Refuse anything but a set of one mode."""
    if not isinstance(mode, Modes) or len(mode) != 1:
        given = f"{len(mode)} modes" if isinstance(mode, Modes) else f"a {type(mode).__name__}"
        raise InputError(
            f"mode must be one mode, such as plant.modes().electromechanical()[0], not {given}."
        )


def _title(eigenvalue: complex) -> str:
    percent = 100 * damping_ratio(np.array(eigenvalue))
    return f"{eigenvalue.imag / (2 * np.pi):.2f} Hz, {percent:.1f} % damping"


@dataclass(frozen=True, repr=False, eq=False)
class Sensitivities(Tabular):
    """The derivatives of one mode by some parameters, as `sensitivities` gives them.

    Attributes
    ----------
    eigenvalue
        The mode's, in 1/s.
    parameters
        Their names, in the order asked for.
    values
        Where they stand, (p,), each in its own unit.
    derivatives
        Of the eigenvalue, (p,), in 1/s for a unit of each parameter. NaN where there is none.
    notes
        Why a derivative is NaN, and what a pattern left out.

    Examples
    --------
    >>> import harness
    >>> plant = harness.Plant("kundur")
    >>> found = harness.sensitivities(plant, plant.modes().electromechanical()[0], "G*.H")
    >>> (found.frequency_hz < 0).tolist()  # heavier rotors swing more slowly
    [True, True, True, True]
    """

    eigenvalue: complex
    parameters: Sequence[str]
    values: Floats
    derivatives: Complexes
    notes: Sequence[str] = ()

    @property
    def frequency_hz(self) -> Floats:
        """The derivatives of the frequency, (p,), in Hz for a unit of each parameter."""
        return self.derivatives.imag / (2 * np.pi)

    @property
    def damping_ratio(self) -> Floats:
        """The derivatives of the damping ratio, as a fraction, (p,), for a unit of each parameter.

        With the eigenvalue s + j w, the ratio is ``-s / |s + j w|``, and its change is
        ``w (s dw - w ds) / |s + j w|^3``.
        """
        s, w = self.eigenvalue.real, self.eigenvalue.imag
        change = w * (s * self.derivatives.imag - w * self.derivatives.real)
        return change / (abs(self.eigenvalue) or 1) ** 3 + 0.0

    def table(self) -> Table:
        """Give a row for each parameter, first those of which 1 % more moves the damping most."""
        for_a_percent = self.damping_ratio * self.values + 0.0  # which turns -0 into 0
        rows = [
            (
                self.parameters[k],
                f"{self.values[k]:.5g}",
                f"{self.derivatives[k].real:.4g}",
                f"{self.frequency_hz[k]:.4g}",
                f"{100 * self.damping_ratio[k]:.4g}",
                f"{for_a_percent[k]:.4g}",
            )
            for k in np.argsort(-np.abs(for_a_percent), kind="stable")
        ]
        header = "parameter", "value", "real/unit", "Hz/unit", "points/unit", "points for +1 %"
        key = f"Mode at {_title(self.eigenvalue)}. A point is 0.01 of damping ratio."
        return Table(header, rows, "\n".join([key, *self.notes]))

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw a bar for the damping that 1 % more of each leading parameter gives.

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

        figures.ranking(ax := axes(ax), self.parameters, self.damping_ratio * self.values)
        ax.set(xlabel="change of damping (points) for +1 %", title=_title(self.eigenvalue))
        return ax

    def _columns(self) -> Mapping[str, Any]:
        return {
            "parameter": list(self.parameters),
            "value": self.values,
            "frequency_hz": self.frequency_hz,
            "damping_ratio": self.damping_ratio,
            "real": self.derivatives.real,
            "imag": self.derivatives.imag,
        }


@dataclass(frozen=True, repr=False, eq=False)
class Residues(Tabular):
    """The residues of one mode between some inputs and outputs, as `residues` gives them.

    Attributes
    ----------
    eigenvalue
        The mode's, in 1/s.
    inputs, outputs
        Their names, in the order asked for.
    values
        (outputs, inputs), in the output's unit for a unit of the input and a second. The feedback
        ``input = k * output`` moves the eigenvalue by ``k * value``, for a small k.

    Examples
    --------
    >>> import harness
    >>> plant = harness.Plant("kundur")
    >>> mode = plant.modes().electromechanical()[0]
    >>> harness.residues(plant, mode, "G*_v_ref", "G1.speed").values.shape
    (1, 4)
    """

    eigenvalue: complex
    inputs: Sequence[str]
    outputs: Sequence[str]
    values: Complexes

    @property
    def controllability(self) -> dict[str, float]:
        """How much each input excites the mode, relative to the best, which comes first."""
        return _ranked(self.inputs, np.abs(self.values).max(axis=0))

    @property
    def observability(self) -> dict[str, float]:
        """How much each output shows the mode, relative to the best, which comes first."""
        return _ranked(self.outputs, np.abs(self.values).max(axis=1))

    def table(self) -> Table:
        """Rank the inputs, each with the best output, and then the outputs with the best input.

        A residue is the product of a factor of the input and one of the output, so neither
        ranking depends on the partner. The lead is the phase that a controller needs at the
        mode's frequency, in positive feedback, to move the eigenvalue straight to the left.
        """
        inputs, outputs = self.controllability, self.observability
        best_input, best_output = next(iter(inputs)), next(iter(outputs))
        pairs = [("input", name, best_output, share) for name, share in inputs.items()]
        pairs += [("output", best_input, name, share) for name, share in outputs.items()]
        rows = []
        for ranked, source, sink, share in pairs:
            residue = self.values[self.outputs.index(sink), self.inputs.index(source)]
            angle, lead = np.angle([residue, -residue.conjugate()], deg=True)
            numbers = f"{share:.3f}", f"{abs(residue):.4g}", f"{angle:.1f}", f"{lead:.1f}"
            rows.append((ranked, source, sink, *numbers))
        header = "ranked by", "input", "output", "of the best", "residue", "angle deg", "lead deg"
        return Table(header, rows, f"Mode at {_title(self.eigenvalue)}.")

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Shade the size of the residue of each pair of the leading inputs and outputs.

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

        figures.residues(ax := axes(ax), self.inputs, self.outputs, np.abs(self.values))
        ax.set_title(_title(self.eigenvalue))
        return ax

    def _columns(self) -> Mapping[str, Any]:
        values = self.values.ravel()
        return {
            "input": list(self.inputs) * len(self.outputs),
            "output": [name for name in self.outputs for _ in self.inputs],
            "magnitude": np.abs(values),
            "real": values.real,
            "imag": values.imag,
        }


def _ranked(signals: Sequence[str], sizes: Floats) -> dict[str, float]:
    shares = sizes / (sizes.max() or 1)
    return {signals[k]: float(shares[k]) for k in np.argsort(-shares, kind="stable")}
