"""The logarithm of a matrix, with the same bits on every call.

`scipy.linalg.logm` chooses its order by a norm that it estimates with NumPy's global random
generator, so its last digits change from call to call. Here the norm is exact.
"""

import numpy as np
from scipy import linalg

from harness.arrays import Floats

_NODES = 8
_NEAR_IDENTITY = 0.25
"""Up to this norm of X, the error of the quadrature with `_NODES` nodes is below 1e-19."""


def logarithm(matrix: Floats) -> Floats:
    """Give the principal logarithm of a real matrix that has no real eigenvalue at or below zero.

    This is inverse scaling and squaring. Square roots of M are taken s times, until
    X = M^(1/2^s) - I is small. Then Gauss-Legendre quadrature gives

        log M = 2^s log(I + X) = 2^s * integral from 0 to 1 of (I + t X)^-1 X dt.

    References
    ----------
    Higham (2008), chapter 11.
    """
    # Angles and speeds differ in size by orders. Unbalanced, they would cost roots and digits.
    root, (scale, _) = linalg.matrix_balance(matrix, permute=False, separate=True)
    identity, s = np.eye(len(matrix)), 0
    while linalg.norm(root - identity, 1) > _NEAR_IDENTITY:
        root, s = linalg.sqrtm(root).real, s + 1
    X = root - identity
    nodes, weights = np.polynomial.legendre.leggauss(_NODES)  # on [-1, 1]
    integrand = [linalg.solve(identity + t * X, X) for t in (nodes + 1) / 2]
    balanced = 2.0**s * np.tensordot(weights / 2, integrand, axes=1)
    return np.asarray(scale[:, None] * balanced / scale)
