"""The pieces into which a search cuts its region of the complex plane."""

import itertools
import math
from dataclasses import dataclass

import numpy as np

from harness.arrays import Complexes
from harness.modal.eigen import NEARLY_REAL

_POINTS_PER_SIDE = 64
"""The stretches into which a side is cut, to bound a polynomial along it. The bound holds for any
number, and more make it tighter."""
_WIDENING = 5
"""The ratio of the two ends of a cell far to the right, where there is seldom an eigenvalue."""


@dataclass(frozen=True)
class Cell:
    """A trapezoid whose lower and upper sides are level. Its corners are in 1/s."""

    lower_left: complex
    lower_right: complex
    upper_right: complex
    upper_left: complex

    @property
    def corners(self) -> Complexes:
        """Anticlockwise."""
        return np.array([self.lower_left, self.lower_right, self.upper_right, self.upper_left])

    @property
    def centre(self) -> complex:
        """The mean of the corners."""
        return complex(self.corners.mean())

    @property
    def radius(self) -> float:
        """That of the disc around the centre that holds the cell."""
        return float(np.abs(self.corners - self.centre).max())

    def holds(self, points: Complexes) -> np.ndarray:
        """Tell of each point whether it is inside, or on the edge."""
        sides = np.roll(self.corners, -1) - self.corners
        is_to_the_left = ((points[:, None] - self.corners) * sides.conj()).imag >= 0
        return np.asarray(is_to_the_left.all(axis=1))

    def edge(self) -> tuple[Complexes, np.ndarray]:
        """Cut the edge into short stretches, and give the middle and half the length of each."""
        steps = (np.roll(self.corners, -1) - self.corners) / _POINTS_PER_SIDE
        middles = self.corners[:, None] + steps[:, None] * (np.arange(_POINTS_PER_SIDE) + 0.5)
        return middles.ravel(), np.repeat(np.abs(steps) / 2, _POINTS_PER_SIDE)

    def halves(self) -> tuple["Cell", "Cell"]:
        """Cut the cell across its longer direction."""
        a, b, c, d = self.corners.tolist()
        if abs(b - a) + abs(c - d) > 2 * (d - a).imag:
            lower, upper = (a + b) / 2, (d + c) / 2
            return Cell(a, lower, upper, d), Cell(lower, b, c, upper)
        left, right = (a + d) / 2, (b + c) / 2
        return Cell(a, b, right, left), Cell(left, right, c, d)


def covering(low: float, high: float, most_damping: float) -> list[Cell]:
    """Cover all that has a frequency from `low` to `high` rad/s, and less than some damping ratio.

    To the right the cells end where an eigenvalue counts as real, and so has no frequency.
    """
    slope = most_damping / math.sqrt(1 - most_damping**2)
    # The real axis is crowded with eigenvalues, so a cell is no taller than its distance from it.
    rows = math.ceil(math.log2(high / low))
    cells = []
    for lower, upper in itertools.pairwise(np.geomspace(low, high, rows + 1).tolist()):
        left = complex(-slope * lower, lower), complex(-slope * upper, upper)
        right = complex(slope * lower, lower), complex(slope * upper, upper)
        cells.append(Cell(left[0], right[0], right[1], left[1]))
        cells.append(Cell(right[0], complex(high, lower), complex(high, upper), right[1]))
    columns = math.ceil(math.log(1 / NEARLY_REAL, _WIDENING))
    for near, far in itertools.pairwise(np.geomspace(high, high / NEARLY_REAL, columns + 1)):
        corners = (near, low), (far, low), (far, high), (near, high)
        cells.append(Cell(*(complex(*corner) for corner in corners)))
    return cells
