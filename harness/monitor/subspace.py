"""Recursive subspace identification, stochastic or with known inputs.

The model is ``x(k+1) = A x(k) + B u(k) + noise`` and ``y(k) = C x(k) + D u(k) + noise``, with m
outputs. Each sample gives a column of the block Hankel matrices of the i past and the i future
inputs and outputs. With E_p the past of both, their LQ factorization is (eq. 3.18)

    [U_f]   [L11  0    0  ]
    [E_p] = [L21  L22  0  ] Q'.
    [Y_f]   [L31  L32  L33]

`Memory` updates L' as samples come (section 3.2.6). L32 is the part of the future outputs that the
past explains and the future inputs do not. So its columns span those of the extended observability
matrix ``Gamma = [C; C A; ...; C A^(i-1)]`` (eq. 3.19 and 3.20). From there:

1. Weight it: ``M = inv(F) L32``, where ``F F' = L32 L32' + L33 L33'``. The singular values rho_j of
   M are then the canonical correlations of the past and the future.
2. Choose the order n by Akaike's criterion. For N samples and an M of p rows and q columns, n
   maximizes ``-N sum over j <= n of ln(1 - rho_j^2) - 2 n (p + q - n)``. The basis U_1 is the first
   n left singular vectors of M (eq. 3.21).
3. Between two such choices, follow the basis without an SVD: ``U_1 <- orth((M M')^3 U_1)``.
4. Take ``Gamma = F U_1``. C is its first m rows. A is the weighted least-squares solution of
   ``Gamma[:-m] A = Gamma[m:]``.

The dissertation has no weights in step 1, and chooses the order by the modes of interest (section
5.3.1.3). Step 3 takes the place of its propagator (eq. 3.28 to 3.41), which regresses the future on
its first n rows. Those are nearly dependent when the samples are close together, so the regression
here is on the future's part in the last basis, which makes it a step of orthogonal iteration.

| symbol | in `RecursiveSubspace` |
| --- | --- |
| i | `_horizon` |
| a column of [U_f; E_p; Y_f] | one of `rows` |
| L' | `factor` |
| M, F | `weighted`, `future` |
| U_1 | `_basis` |
| Gamma | `observability` |

References
----------
Al Hasnain, sections 3.2.5 to 3.2.7 and 5.3.1. The numbers above are its own.
"""

import numpy as np
from scipy import linalg

from harness.arrays import Floats, triangular_factor
from harness.identify.preprocessing.components import windows
from harness.monitor.memory import Memory

_REPORTS_PER_ORDER = 4
"""Reports between two choices of the order, each of which takes an SVD."""
_FUTURE_ROWS = 56
"""The horizon times the outputs. It bounds the order, and the cost goes with its cube."""
_SHORTEST_HORIZON, _LONGEST_HORIZON = 5, 24
"""In samples of about 0.1 s. Many channels still get half a cycle of a swing, and a single channel
gets about a cycle of a slow one."""
_ITERATIONS = 3
"""Steps of orthogonal iteration for each update of the basis. It moves little between reports."""


class RecursiveSubspace:
    """The estimator, for so many outputs and inputs.

    Attributes
    ----------
    samples_per_row
        The consecutive samples that make one row: the past and the future.
    size
        The length of a row.
    """

    def __init__(self, outputs: int, inputs: int) -> None:
        self._outputs, self._inputs = outputs, inputs
        self._horizon = min(max(_FUTURE_ROWS // outputs, _SHORTEST_HORIZON), _LONGEST_HORIZON)
        self.samples_per_row = 2 * self._horizon
        self.size = self.samples_per_row * (outputs + inputs)
        self._basis: Floats = np.zeros((0, 0))
        self._reports = 0

    def rows(self, samples: Floats) -> Floats:
        """Give a row for each sample with enough before it. A sample has its inputs last."""
        y, u = (windows(each, self.samples_per_row) for each in np.hsplit(samples, [self._outputs]))
        (past_y, future_y), (past_u, future_u) = np.hsplit(y, 2), np.hsplit(u, 2)
        return np.hstack([future_u, past_u, past_y, future_y])

    def update(self, memory: Memory) -> None:
        """Choose the order anew now and then (step 2), and else move the basis on (step 3)."""
        weighted, _ = self._weighted(memory.factor)
        if self._reports % _REPORTS_PER_ORDER == 0:
            vectors, correlations, _ = np.linalg.svd(weighted, full_matrices=False)
            orders = np.arange(len(correlations) - self._outputs + 1)
            likelihoods = np.r_[
                0, np.cumsum(-np.log1p(-(np.minimum(correlations, 1 - 1e-12) ** 2)))
            ]
            penalty = 2 * orders * (sum(weighted.shape) - orders)
            self._basis = vectors[:, : np.argmax(memory.count * likelihoods[orders] - penalty)]
        else:
            self._basis = self._propagated(weighted)
        self._reports += 1

    def model(self, factor: Floats) -> tuple[Floats, Floats]:
        """Give A and C, from the shift in the observability matrix (step 4)."""
        weighted, future = self._weighted(factor)
        observability, m = future @ self._propagated(weighted), self._outputs
        # Each step of the future is weighed by what the past leaves unexplained of it: L33.
        residual_factor = factor[-len(future) :, -len(future) :][:-m, :-m]
        later, earlier = (
            linalg.solve_triangular(residual_factor, each, trans="T", check_finite=False)
            for each in (observability[m:], observability[:-m])
        )
        return np.linalg.lstsq(earlier, later)[0], observability[:m]

    def _weighted(self, factor: Floats) -> tuple[Floats, Floats]:
        """Give M and F (step 1)."""
        first, count = self._horizon * self._inputs, self._horizon * self._outputs
        future = triangular_factor(factor[first:, -count:]).T
        L32 = factor[first:-count, -count:].T
        return linalg.solve_triangular(future, L32, lower=True, check_finite=False), future

    def _propagated(self, weighted: Floats) -> Floats:
        """Give the last basis, moved on to the present M (step 3)."""
        basis, product = self._basis, weighted @ weighted.T
        return np.asarray(np.linalg.qr(np.linalg.matrix_power(product, _ITERATIONS) @ basis)[0])
