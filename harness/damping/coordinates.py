"""A model in the coordinates of some of its modes, with the errors that its estimate has there."""

import functools
from dataclasses import dataclass

import numpy as np
from scipy import linalg

from harness.arrays import Complexes, Floats
from harness.errors import InputError
from harness.identify import StateModel
from harness.modal.eigen import eigenvectors
from harness.modal.modes import damping_ratio, swinging

_ROUND_OFF = 1e-8
"""A sum that is under this share of the sizes of its terms has cancelled to zero."""


@dataclass(frozen=True, eq=False)
class Coordinates:
    """The modal coordinates ``z = left x``, in which ``dz/dt = diag(values) z + left B u``.

    As a real vector, z holds all real parts and then all imaginary parts. `A` and `B` are for that.

    Attributes
    ----------
    values
        The eigenvalues in 1/s, one of each conjugate pair, (modes,).
    left
        The left eigenvectors, (modes, states). They are scaled so that each row of ``left B`` has
        the norm 1, which keeps the Riccati equation well conditioned.
    right
        The right eigenvectors, (states, modes), scaled so that ``left right`` is the identity.
    """

    model: StateModel
    values: Complexes
    left: Complexes
    right: Complexes

    @classmethod
    def of(cls, model: StateModel, wanted: Complexes) -> "Coordinates":
        """Find the coordinates of the modes with some eigenvalues."""
        values, right, left = eigenvectors(model.A, np.isin(model.states, model.angles))
        at = [int(np.abs(values - each).argmin()) for each in wanted]
        if not at or not np.allclose(values[at], wanted) or not values[at].imag.all():
            raise InputError("The modes must be one or more oscillations of this model.")
        left = left[at] / np.maximum(linalg.norm(left[at] @ model.B, axis=1), 1e-100)[:, None]
        return cls(model, values[at], left, right[:, at] / (left * right[:, at].T).sum(axis=1))

    @functools.cached_property
    def A(self) -> Floats:
        """The state matrix."""
        sigma, omega = np.diag(self.values.real), np.diag(self.values.imag)
        return np.block([[sigma, -omega], [omega, sigma]])

    @functools.cached_property
    def B(self) -> Floats:
        """The input matrix."""
        return self.projection() @ self.model.B

    def projection(self, factors: Complexes | float = 1) -> Floats:
        """Give the matrix from the model's state to these coordinates, each times a factor."""
        rows = (self.left.T * factors).T
        return np.vstack([rows.real, rows.imag])

    def controllability(self) -> Floats:
        """Give how fast a unit of each input (column) builds up each mode (row) in the speeds."""
        shown = np.isin(self.model.states, swinging(self.model.states))
        size = linalg.norm(self.right[shown], axis=0)
        return np.asarray(size[:, None] * np.abs(self.left @ self.model.B))

    def controllable(self, sigmas: float = 0) -> np.ndarray:
        """Tell for which modes ``|left B|`` exceeds round-off and some of its standard errors."""
        B, errors = self.model.B, self.model.errors
        least = _ROUND_OFF * linalg.norm(np.abs(self.left) @ np.abs(B), axis=1)
        if errors is not None:
            least += sigmas * linalg.norm(self.left @ errors[:, :, len(B) :], axis=(0, 2))
        return np.asarray(linalg.norm(self.left @ B, axis=1) > least)

    def damping_ratios(self, gain: Floats) -> Floats:
        """Close the loop on models that the data allow (rows), and give each mode's damping."""
        A, B = self._draws
        values = np.linalg.eigvals(A - B @ gain)
        by_frequency = np.take_along_axis(values, values.imag.argsort(axis=1), axis=1)
        upper = by_frequency[:, len(self.values) + self.values.imag.argsort().argsort()]
        return damping_ratio(np.asarray(upper))

    @functools.cached_property
    def _draws(self) -> tuple[Floats, Floats]:
        """A and B of the models that the data allow, each with a first axis of draws."""
        errors, n = self.model.errors, len(self.model.A)
        if errors is None:
            return self.A[None], self.B[None]
        errors = np.sqrt(len(errors)) * self.projection() @ errors
        back = 2 * np.hstack([self.right.real, -self.right.imag])
        return self.A + errors[:, :, :n] @ back, self.B + errors[:, :, n:]
