"""The polynomial pieces through the points of a table.

References
----------
H. Akima, "A new method of interpolation and smooth curve fitting based on local procedures",
Journal of the ACM 17 (1970). F. N. Fritsch and J. Butland, "A method for constructing local
monotone piecewise cubic interpolants", SIAM J. Sci. Stat. Comput. 5 (1984). M. Steffen, "A simple
method for monotonic interpolation in one dimension", Astronomy and Astrophysics 239 (1990).
"""

import enum

import numpy as np

from harness.arrays import Floats


class Smoothness(enum.IntEnum):
    """As ``Modelica.Blocks.Types.Smoothness``."""

    LINEAR = 1
    AKIMA = 2
    CONSTANT = 3
    FRITSCH_BUTLAND = 4
    STEFFEN = 5
    MODIFIED_AKIMA = 6

    @property
    def is_cubic(self) -> bool:
        """Tell whether the pieces are cubic."""
        return self not in (Smoothness.LINEAR, Smoothness.CONSTANT)


class Extrapolation(enum.IntEnum):
    """As ``Modelica.Blocks.Types.Extrapolation``."""

    HOLD = 1
    LINEAR = 2
    PERIODIC = 3
    NONE = 4


def pieces(x: Floats, y: Floats, smoothness: Smoothness, extrapolation: Extrapolation) -> Floats:
    """Give the n + 1 pieces into which n points divide the axis.

    Piece k lies after k of the points. Its row holds an origin x0, and then the coefficients of
    1, (x - x0), ... The first and the last piece are lines, which extrapolate.
    """
    widths = np.diff(x)
    secants = np.divide(np.diff(y), widths, out=np.zeros_like(widths), where=widths > 0)
    is_cubic = smoothness.is_cubic and len(x) > 2
    rows = np.zeros((len(x) + 1, 5 if is_cubic else 3))
    rows[:, 0], rows[:, 1] = np.r_[x[0], x], np.r_[y[0], y]
    inner = rows[1:-1]
    slopes = _slopes(widths, secants, smoothness) if is_cubic else secants
    if is_cubic:  # Hermite's cubic, from the values and the slopes at both ends
        inner[:, 2] = slopes[:-1]
        inner[:, 3] = (3 * secants - 2 * slopes[:-1] - slopes[1:]) / widths
        inner[:, 4] = (slopes[:-1] + slopes[1:] - 2 * secants) / widths**2
    elif smoothness is not Smoothness.CONSTANT:
        inner[:, 2] = secants
    if extrapolation is Extrapolation.LINEAR and len(x) > 1:
        rows[[0, -1], 2] = slopes[[0, -1]]
    return rows


def _slopes(widths: Floats, secants: Floats, smoothness: Smoothness) -> Floats:
    """Give the slope at each point."""
    if smoothness in (Smoothness.AKIMA, Smoothness.MODIFIED_AKIMA):
        return _akima(secants, smoothness is Smoothness.MODIFIED_AKIMA)
    left, right, left_width, right_width = secants[:-1], secants[1:], widths[:-1], widths[1:]
    span = left_width + right_width
    with np.errstate(divide="ignore", invalid="ignore"):
        if smoothness is Smoothness.FRITSCH_BUTLAND:  # a weighted harmonic mean
            inner = 3 * span / ((span + right_width) / left + (span + left_width) / right)
        else:  # the slope of the parabola, but at most twice the smaller secant
            parabola = (left * right_width + right * left_width) / span
            most = 2 * np.minimum(np.abs(left), np.abs(right))
            inner = np.clip(parabola, -most, most)
    is_monotone = np.sign(left) * np.sign(right) > 0
    return np.concatenate([secants[:1], np.where(is_monotone, inner, 0), secants[-1:]])


def _akima(secants: Floats, is_modified: bool) -> Floats:
    """Average the secants beside each point, each weighted by the bend on the other side."""
    first, second, before_last, last = secants[[0, 1, -2, -1]]
    before = [3 * first - 2 * second, 2 * first - second]
    after = [2 * last - before_last, 3 * last - 2 * before_last]
    m = np.concatenate([before, secants, after])
    bends = np.abs(np.diff(m)) + is_modified * np.abs(m[:-1] + m[1:]) / 2
    left, right, total = m[1:-2], m[2:-1], bends[:-2] + bends[2:]
    share = np.divide(bends[:-2], total, out=np.full_like(total, 0.5), where=total > 0)
    slopes: Floats = left + share * (right - left)
    return slopes
