"""All that a recursive estimator keeps of the past: a triangular factor that fades, and ends."""

import math
from collections.abc import Iterator

import numpy as np
from scipy import linalg

from harness.arrays import Floats, triangular_factor

GROUPS = 16
"""Of the jackknife. Each costs a model for every report, and 16 give an error to about 18 %."""

_ROWS_PER_TURN = 50
"""Rows that go to one group before the next has its turn. Neighbouring rows share their samples,
so shorter turns make the groups alike, and the errors too small."""
_LAYERS = 12
"""The past is dropped in so many parts of its span, each too small to jolt the estimates."""
_ROWS_PER_COLUMN = 3
"""Outliers are judged only from so many rows for each column on. Fewer tell no covariance."""
_OUTLIER = 3
"""A row counts for less once its squared Mahalanobis distance is this many times the mean one,
which is its length. Gaussian rows of some dozens of columns practically never are."""
_REGULAR = 1e-9
"""Of the factor's largest entry. It is added to the diagonal, so that the factor can be solved."""
_POSITIVE = 1e-13
"""Of the moments' trace. It is added to their diagonal, so that round-off leaves them positive."""


class _Moments:
    """The second moments of weighted rows: in all, as a triangular factor, and by group."""

    def __init__(self, size: int, first: int) -> None:
        self.factor: Floats = np.zeros((size, size))
        self.groups = np.zeros((GROUPS, size, size))
        self.weight, self.squares = 0.0, 0.0
        self.first, self.end = first, first
        """The numbers of the first row, and of the one after the last."""

    def add(self, rows: Floats, weights: Floats, kept: float) -> None:
        """Take rows in, and scale what was there by `kept`."""
        rows = rows * np.sqrt(weights)[:, None]
        self.factor = _factor([math.sqrt(kept) * self.factor, rows])
        self.groups *= kept
        turns = (self.end + np.arange(len(rows))) // _ROWS_PER_TURN
        for turn in np.unique(turns):
            self.groups[turn % GROUPS] += rows[turns == turn].T @ rows[turns == turn]
        self.end += len(rows)
        self.weight = kept * self.weight + weights.sum()
        self.squares = kept**2 * self.squares + float(weights @ weights)


class Memory:
    """The factor R of the rows so far, each faded by its age, so that R'R is their moments.

    With lambda = exp(-1 / length) the forgetting factor, a new row z of weight w gives

        R'R <- lambda R'R + w z z',    w = min(1, 3 size / d^2),

    where d is the Mahalanobis distance of z under the moments so far. The new R is the triangular
    factor of ``[sqrt(lambda) R; sqrt(w) z']``. That orthogonal transformation is the LQ update of
    Al Hasnain, section 3.2.6, with R for its L'. The rows are also dealt to a few groups,
    and leaving out each in turn gives the standard errors: a jackknife.

    Fading alone never ends, and the swings of a weakly damped past are large enough to outweigh
    it. So the rows are also kept in layers by their age, and the oldest layer is dropped.

    Parameters
    ----------
    size
        The length of a row.
    length
        The age, in rows, at which a row has faded to 1/e.
    span
        The age, in rows, past which a row does not count at all.
    """

    def __init__(self, size: int, length: float, span: float = math.inf) -> None:
        self._fading, self._span = math.exp(-1 / length), span
        self._all, self._layers = _Moments(size, 0), [_Moments(size, 0)]

    @property
    def factor(self) -> Floats:
        """R, which is upper triangular."""
        return self._all.factor

    @property
    def count(self) -> float:
        """The number of rows of equal weight that would be worth as much."""
        return self.weight**2 / self._all.squares if self.weight > 1 else 0

    @property
    def weight(self) -> float:
        """The number of rows, each counted by what is left of it."""
        return self._all.weight

    def add(self, rows: Floats) -> None:
        """Take rows in. One with NaN only lets time pass, and one far out counts for less."""
        weights = np.isfinite(rows).all(axis=1).astype(float)
        rows, size = np.nan_to_num(rows), len(self.factor)
        if self.count > _ROWS_PER_COLUMN * size:
            floor = _REGULAR * np.abs(self.factor).max() * np.eye(size)
            # A column that has only been zero, as the errors of R3LS at first, has no scale yet.
            judged = rows * self.factor.any(axis=0)
            white = linalg.solve_triangular(self.factor + floor, judged.T, trans="T")
            squared_distance = self.weight * (white**2).sum(axis=0)
            weights *= np.minimum(_OUTLIER * size / (squared_distance + 1e-300), 1)

        done = 0
        while done < len(rows):
            newest = self._layers[-1]
            room = self._span / _LAYERS - (newest.end - newest.first)
            if room <= 0:
                self._layers.append(_Moments(size, newest.end))
                continue
            count = math.ceil(min(room, len(rows) - done))
            part, fades = slice(done, done + count), self._fading ** np.arange(count)[::-1]
            for moments in (self._all, newest):
                moments.add(rows[part], weights[part] * fades, self._fading**count)
            done += count
        if self._all.end - self._all.first > self._span:
            self._keep_from(self._all.end - self._span)

    def replicas(self) -> Iterator[Floats]:
        """Give the factor with each group left out."""
        total = self._all.groups.sum(axis=0)
        total += _POSITIVE * np.trace(total) * np.eye(len(total))
        for group in self._all.groups:
            yield linalg.cholesky(total - group, check_finite=False)

    def _keep_from(self, first: float) -> None:
        """Drop the layers that begin before a row. The rest is summed anew: subtracting rounds."""
        self._layers = [layer for layer in self._layers if layer.first >= first]
        total = _Moments(len(self.factor), self._layers[0].first)
        total.end, factors = self._all.end, []
        for layer in self._layers:
            kept = self._fading ** (total.end - layer.end)
            factors.append(math.sqrt(kept) * layer.factor)
            total.groups += kept * layer.groups
            total.weight += kept * layer.weight
            total.squares += kept**2 * layer.squares
        total.factor = _factor(factors)
        self._all = total


def _factor(parts: list[Floats]) -> Floats:
    """Give the triangular factor, with a positive diagonal, of all the rows in `parts`."""
    factor = triangular_factor(np.vstack(parts))
    return np.asarray(factor * np.where(factor.diagonal() < 0, -1, 1)[:, None])
