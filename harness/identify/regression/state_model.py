"""A linear model whose states are measured."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np

from harness import names
from harness.arrays import Floats
from harness.modal import Modes
from harness.modal.eigen import modes_of

if TYPE_CHECKING:
    import control


@dataclass(frozen=True, eq=False)
class Evidence:
    """The frames of one record, a row each."""

    measured: Floats
    """With the angles unwrapped, and NaN where a frame is lost."""
    inputs: Floats
    closed_loop: bool
    """Whether the inputs depend on what is measured."""


@dataclass(frozen=True, eq=False)
class StateModel:
    """A linear model whose states are measured channels. `state_matrix` estimates it.

    With n states x and m inputs u, in the units of the recording and in seconds,

        dx/dt = A (x - operating_point) + B u.

    Attributes
    ----------
    A
        The state matrix, (n, n).
    B
        The input matrix, (n, m).
    states, inputs
        The names of the channels x and u.
    angles
        The states that can turn together without changing anything.
    operating_point
        The mean of the states, (n,). An estimate has its angles relative to the first.
    dt
        The sampling period of the data, in seconds.
    errors
        Matrices shaped like ``[A B]``, (blocks, n, n + m), or None. To find the variance of a
        linear function of ``[A B]``, apply it to each of them and sum the squares.
    evidence
        The records that the model was estimated from, against which a design is checked.

    Examples
    --------
    >>> A, B = np.array([[0, 1], [-16, -0.4]]), np.array([[0], [1]])
    >>> model = StateModel(A, B, ["delta", "omega"], ["power"], [], np.zeros(2), 0.02)
    >>> model.modes().damping_ratio.round(3).tolist()
    [0.05]
    """

    A: Floats
    B: Floats
    states: Sequence[str]
    inputs: Sequence[str]
    angles: Sequence[str]
    operating_point: Floats
    dt: float
    errors: Floats | None = None
    evidence: Sequence[Evidence] = field(default=(), repr=False)

    def modes(self) -> Modes:
        """Give the modes of A, all but that of the angle reference.

        Returns
        -------
        Modes
            With their shapes and participation factors over the states.
        """
        return modes_of(self.A, self.states, angles=self.angles)

    def system(self) -> "control.StateSpace":
        """Give the model as a system of `control`.

        Returns
        -------
        control.StateSpace
            A continuous system, whose outputs are the states' deviations from `operating_point`.
        """
        import control

        inputs, outputs = map(names.signal_labels, (self.inputs, self.states))
        C, D = np.eye(len(self.A)), np.zeros_like(self.B)
        return control.ss(
            self.A, self.B, C, D, states=list(self.states), inputs=inputs, outputs=outputs
        )
