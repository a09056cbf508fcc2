"""All that a recursive estimator keeps of the past: a triangular factor that fades."""

import math
from collections.abc import Iterator

import numpy as np
from scipy import linalg

from harness.arrays import Floats, triangular_factor

GROUPS = 16

_TURN = 20
"""Rows that go to one group before the next has its turn."""


class Memory:
    """The factor R of the rows so far, each faded by its age, so that R'R is their moments.

    It is updated by an orthogonal transformation, which is the dissertation's LQ update. The rows
    are also dealt to a few groups, and leaving out each in turn gives the standard errors.
    """

    def __init__(self, size: int, length: float) -> None:
        self._fading = math.exp(-1 / length)
        self.factor: Floats = np.zeros((size, size))
        self._groups = np.zeros((GROUPS, size, size))
        self._dealt, self._weight, self._squares = 0, 0.0, 0.0

    @property
    def count(self) -> float:
        """The number of rows of equal weight that would be worth as much."""
        return self._weight**2 / self._squares if self._weight > 1 else 0

    @property
    def weight(self) -> float:
        """The number of rows, each counted by what is left of it."""
        return self._weight

    def add(self, rows: Floats) -> None:
        """Take rows in. One with NaN only lets time pass, and one far out counts for less."""
        ages = self._fading ** np.arange(len(rows))[::-1] * np.isfinite(rows).all(axis=1)
        rows = np.nan_to_num(rows)
        size, kept = len(self.factor), self._fading ** len(rows)
        if self.count > 3 * size:
            floor = 1e-9 * np.abs(self.factor).max() * np.eye(size)
            white = linalg.solve_triangular(self.factor + floor, rows.T, trans="T")
            ages *= np.minimum(3 * size / (self._weight * (white**2).sum(axis=0) + 1e-300), 1)
        rows = rows * np.sqrt(ages)[:, None]
        factor = triangular_factor(np.vstack([math.sqrt(kept) * self.factor, rows]))
        self.factor = factor * np.where(factor.diagonal() < 0, -1, 1)[:, None]
        self._groups *= kept
        turns = (self._dealt + np.arange(len(rows))) // _TURN
        for turn in np.unique(turns):
            self._groups[turn % GROUPS] += rows[turns == turn].T @ rows[turns == turn]
        self._dealt += len(rows)
        self._weight = kept * self._weight + ages.sum()
        self._squares = kept**2 * self._squares + ages @ ages

    def replicas(self) -> Iterator[Floats]:
        """Give the factor with each group left out."""
        total = self._groups.sum(axis=0)
        total += 1e-13 * np.trace(total) * np.eye(len(total))
        for group in self._groups:
            yield linalg.cholesky(total - group, check_finite=False)
