"""The modes of a state matrix.

A mode of ``dx/dt = A x`` is an eigenvalue λ with its right eigenvector v and its left one w:

    A v = λ v,    w A = λ w

Its shape on the outputs ``y = C x`` is C v. The participation factor of state k is

    p_k = |v_k w_k| / sum_i |v_i w_i|

which does not depend on the units of the states. For ``x[k+1] = A x[k]`` with the period T, an
eigenvalue z stands for ``λ = log(z) / T``.

References
----------
Kundur (1994), chapter 12.
Pérez-Arriaga, Verghese and Schweppe (1982), for participation factors.
"""

from collections.abc import Collection, Sequence

import numpy as np
from scipy import linalg

from harness.arrays import Complexes, Floats
from harness.modal.modes import Modes

NEARLY_REAL = 1e-5
"""An eigenvalue whose imaginary part is under this share of its size counts as real, since
round-off splits a repeated real eigenvalue into a pair."""
AT_ORIGIN = 1e-9
"""In 1/s. A smaller eigenvalue is zero but for round-off: its time constant is over 30 years."""

_GONE_IN_ONE_STEP = 1e-6
"""A discrete eigenvalue under this size is zero but for round-off, and has no logarithm."""
_CANCELLED = 1e-5
"""A rate does not follow a common turn of the angles if its derivatives by them sum to under this
share of their sizes. That leaves room for the error of finite differences."""
_ROUND_OFF = 1e-12
"""An entry of a state matrix under this share of the largest one counts as zero."""


def modes_of(
    A: Floats,
    states: Sequence[str],
    *,
    angles: Collection[str] = (),
    C: Floats | None = None,
    channels: Sequence[str] = (),
    period: float | None = None,
) -> Modes:
    """Give the modes of ``dx/dt = A x`` or, with a period, of ``x[k+1] = A x[k]``.

    If turning all `angles` together changes nothing, that eigenvalue is the angle reference's, and
    is left out. Shapes are those of ``C x``, or of the states.
    """
    increment = A if period is None else A - np.eye(len(A))
    values, right, left = eigenvectors(increment, np.isin(states, list(angles)))
    if period is not None:
        # What is gone after one step, as a delay's state is, has no continuous counterpart.
        lasting = np.abs(1 + values) > _GONE_IN_ONE_STEP
        values = (np.log(1 + values[lasting]) / period).astype(complex)
        right, left = right[:, lasting], left[lasting]
    values = np.where(np.abs(values) < AT_ORIGIN, 0, values)
    values = np.where(np.abs(values.imag) < NEARLY_REAL * np.abs(values), values.real, values)
    kept = np.flatnonzero(values.imag >= 0)
    kept = kept[np.lexsort((-values.real[kept], values.imag[kept]))]
    right, left = right[:, kept], left[kept]
    shapes = right if C is None else C @ right
    return Modes(
        values[kept],
        tuple(states if C is None else channels),
        normalized(shapes),
        tuple(states),
        participation(right, left),
    )


def participation(right: Complexes, left: Complexes) -> Floats:
    """Give each state's part (row) in each mode, from right (columns) and left eigenvectors."""
    parts: Floats = np.abs(right * left.T)
    parts /= np.maximum(parts.sum(axis=0), np.finfo(float).tiny)
    return parts


def normalized(shapes: Complexes) -> Complexes:
    """Scale each column so that its largest entry is 1."""
    if not shapes.size:
        return shapes
    largest = shapes[np.abs(shapes).argmax(axis=0), np.arange(shapes.shape[1])]
    scaled: Complexes = shapes / np.where(largest == 0, 1, largest)
    return scaled


def eigenvectors(A: Floats, is_angle: np.ndarray) -> tuple[Complexes, Complexes, Complexes]:
    """Give eigenvalues, right eigenvectors (columns) and left ones (rows), but the reference's.

    The reference is taken out before the eigenvalues are computed. Without damping it forms a
    Jordan block with the common speed, which round-off would split into a false slow mode.

    Let a be 1 for each angle and 0 for the other states. If ``A a = 0``, only differences of angles
    matter. Let R (`to_relative`) subtract the first angle, r, from the others and drop it, and let
    S (`from_relative`) put it back as zero. Then R A S has all the other eigenvalues λ of A, and
    its eigenvectors v' and w' give those of A:

        v = S v' + a (A[r] S v') / λ,    w = w' R
    """
    allowed = _CANCELLED * (np.abs(A) @ is_angle) + _ROUND_OFF * np.abs(A).max(initial=0)
    ignores_common_turn = np.abs(A @ is_angle) <= allowed
    if not is_angle.any() or not ignores_common_turn.all():
        values, left, right = linalg.eig(A, left=True) if len(A) else (A.diagonal(), A, A)
        return values.astype(complex), right.astype(complex), left.conj().T.astype(complex)

    reference = int(np.flatnonzero(is_angle)[0])
    to_relative = np.delete(np.eye(len(A)), reference, axis=0)
    from_relative = to_relative.T.copy()
    to_relative[:, reference] = -1.0 * np.delete(is_angle, reference)
    values, right, left = eigenvectors(to_relative @ A @ from_relative, np.zeros(len(A) - 1, bool))
    right = from_relative @ right
    swing_of_reference = A[reference] @ right / np.where(np.abs(values) < AT_ORIGIN, np.inf, values)
    return values, right + np.outer(is_angle, swing_of_reference), left @ to_relative
