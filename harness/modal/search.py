"""All the modes of a large, sparse linearization in a band, without the others.

The band is cut into cells. In each, ARPACK finds the eigenvalues nearest to the centre by shift and
invert. Their eigenvectors are projected out of the operator, until `exclusion.survey` shows that
nothing is left in the cell. So an eigenvalue is found as often as it is repeated, and no more. A
cell that is too crowded for that is halved.

Shift and invert at s gives ARPACK the operator ``T = inv(A - s I)``. An eigenvalue μ of T belongs
to ``λ = s + 1 / μ``, so the largest μ are the λ nearest to s. With an orthonormal basis Q of the
eigenvectors that are known, ``(I - Q Q*) T`` has zero in place of their eigenvalues, and keeps the
others. Inverse iteration at each λ then confirms it, and gives its left eigenvector.

References
----------
Lehoucq, Sorensen and Yang (1998), for ARPACK and shift and invert.
"""

from collections.abc import Callable, Sequence

import numpy as np
from scipy import linalg
from scipy.sparse.csgraph import connected_components
from scipy.sparse.linalg import ArpackError, ArpackNoConvergence, LinearOperator, eigs

from harness.arrays import Complexes
from harness.modal.cells import Cell, covering
from harness.modal.eigen import NEARLY_REAL, normalized, participation
from harness.modal.exclusion import coordinates, survey
from harness.modal.modes import SAME, Modes, damping_ratio
from harness.modal.pencil import Pencil, SearchError, ShiftedInverse

# Distances from the centre of a cell, in its radii. Whatever is kept has been projected out if it
# was known, with room to spare for round-off, so nothing is kept twice.
_SOUGHT, _KEPT, _PROJECTED_OUT = 1.05, 1.3, 1.5

_MOST_AT_ONCE = 24
"""A cell with more eigenvalues around it is halved."""
_RESTARTS = 4
"""Of ARPACK. What has not converged by then lies in a crowd, and needs a nearer shift."""
_ARPACK_TOLERANCE = 1e-13
"""Relative. It is near round-off, since the error of a vector that is projected out stays in the
operator."""
_SPARE_VECTORS = 20
"""In Arnoldi's basis, beyond two for each eigenvalue that is sought. They speed convergence."""
_INDEPENDENT = 1e-2
"""The least sine of the angle between a new eigenvector and the span of the others. One that is
nearer would magnify their errors, so it waits until they are projected out."""
_RESIDUAL = 1e-8
"""The largest relative residual of an invariant subspace."""
_OFFSET = 1e-10
"""Of the shift from an eigenvalue in inverse iteration, relative. It is far below `SAME`."""
_INVERSE_ITERATIONS = 3
"""Each shrinks the part of any other eigenvector by about `_OFFSET` / `SAME`, or more."""
_AGREEMENT = 1e-7
"""The most, in 1/s, that inverse iteration may move an eigenvalue."""


def sparse_modes(
    pencil: Pencil,
    band: tuple[float, float],
    most_damping: float,
    states: Sequence[str],
    channels: Sequence[str],
    most_solves: int,
    generator: np.random.Generator,
) -> Modes:
    """Give every mode in a band, and perhaps some that lie just outside.

    Parameters
    ----------
    pencil
        The linearization.
    band
        The lowest and the highest frequency, in Hz. Both are above zero.
    most_damping
        The damping ratio from which a mode is not wanted.
    states, channels
        The names of the pencil's states and outputs. Without outputs, shapes are on the states.
    most_solves
        The search gives up after about this many solutions with a sparse LU.
    generator
        Of the start vectors.

    Raises
    ------
    SearchError
        If it cannot be shown that the modes are right, and that none is missing.
    """
    low, high = 2 * np.pi * band[0], 2 * np.pi * band[1]
    search = _Search(pencil, most_solves, generator)
    waiting = covering(low, high, most_damping)
    while waiting:
        cell = waiting.pop()
        if not search.exhaust(cell):
            waiting += cell.halves()

    # Refining costs an LU for each mode, so it is for those that it may leave in the band.
    found = search.values
    is_wanted = np.abs(found.imag - np.clip(found.imag, low, high)) <= _AGREEMENT
    is_wanted &= damping_ratio(found + 2 * _AGREEMENT) < most_damping
    values, right, left = _refined(pencil, found, search.vectors, is_wanted)
    kept = np.flatnonzero(values.imag >= NEARLY_REAL * np.abs(values))
    kept = kept[np.lexsort((-values.real[kept], values.imag[kept]))]
    right, left = right[:, kept], left[:, kept]
    on_states = right[: pencil.states]
    return Modes(
        values[kept],
        tuple(channels or states),
        normalized(pencil.C @ right if channels else on_states),
        tuple(states),
        participation(on_states, left.conj().T),
    )


class _Search:
    """The eigenvalues that are known so far, with their right eigenvectors as columns."""

    def __init__(self, pencil: Pencil, most_solves: int, generator: np.random.Generator) -> None:
        self._pencil, self._solves_left, self._generator = pencil, most_solves, generator
        self.values: Complexes = np.zeros(0, complex)
        self.vectors: Complexes = np.zeros((pencil.states, 0), complex)

    def exhaust(self, cell: Cell) -> bool:
        """Find eigenvalues in a cell, and tell whether it is shown to hold no others."""
        inverse = ShiftedInverse(self._pencil, cell.centre)
        while True:
            is_near = np.abs(self.values - cell.centre) < _PROJECTED_OUT * cell.radius
            known = linalg.qr(self.vectors[:, is_near], mode="economic")[0]
            _eigenpairs(inverse, known)  # the test stands only if their span is invariant
            operator = self._without(known, inverse)
            seen = survey(operator, cell, self._random_vector())
            if seen.is_empty:
                return True
            count = int((np.abs(seen.estimates - cell.centre) < _SOUGHT * cell.radius).sum())
            if not 0 < count <= _MOST_AT_ONCE:
                return False
            new = self._nearest(operator, count, _KEPT * cell.radius)
            if not new.size:
                return False
            values, vectors = _eigenpairs(inverse, linalg.qr(np.c_[known, new], mode="economic")[0])
            self.values = np.r_[self.values[~is_near], values]
            self.vectors = np.c_[self.vectors[:, ~is_near], vectors]

    def _without(
        self, known: Complexes, inverse: ShiftedInverse
    ) -> Callable[[Complexes], Complexes]:
        """Give the operator with zero for the eigenvalues of an orthonormal, invariant basis."""

        def apply(x: Complexes) -> Complexes:
            self._solves_left -= 1
            if self._solves_left < 0:
                raise SearchError("too many eigenvalues lie in the band or next to it")
            result = inverse(x)
            return result - known @ coordinates(known, result)

        return apply

    def _nearest(
        self, operator: Callable[[Complexes], Complexes], count: int, distance: float
    ) -> Complexes:
        """Give eigenvectors of up to `count` eigenvalues within a distance of the shift."""
        n = self._pencil.states
        try:
            values, vectors = eigs(
                LinearOperator((n, n), operator, dtype=complex),
                count,
                v0=self._random_vector(),
                ncv=min(2 * count + _SPARE_VECTORS, n),
                maxiter=_RESTARTS,
                tol=_ARPACK_TOLERANCE,
            )
        except ArpackNoConvergence as partial:
            values, vectors = partial.eigenvalues, partial.eigenvectors
        except ArpackError as error:
            raise SearchError(str(error).rstrip(". ")) from error
        near = vectors[:, np.abs(values) * distance > 1]
        basis, triangle, _ = linalg.qr(near, mode="economic", pivoting=True)
        independent: Complexes = basis[:, np.abs(triangle.diagonal()) > _INDEPENDENT]
        return independent

    def _random_vector(self) -> Complexes:
        return self._generator.standard_normal(2 * self._pencil.states).view(complex)


def _eigenpairs(inverse: ShiftedInverse, basis: Complexes) -> tuple[Complexes, Complexes]:
    """Give the eigenvalues and eigenvectors in the span of an orthonormal, invariant basis."""
    image = inverse(basis)
    projected = coordinates(basis, image)
    if not np.linalg.norm(image - basis @ projected) <= _RESIDUAL * np.linalg.norm(projected):
        raise SearchError(f"the eigenvectors near {inverse.shift:.4g} 1/s are nearly dependent")
    values, vectors = linalg.eig(projected)
    return inverse.shift + 1 / values, basis @ vectors


def _refined(
    pencil: Pencil, values: Complexes, vectors: Complexes, is_wanted: np.ndarray
) -> tuple[Complexes, Complexes, Complexes]:
    """Confirm some of the eigenvalues by inverse iteration, which gives left vectors too.

    It gives the eigenvalues, and a column for each of right eigenvectors with their algebraic
    unknowns, and of left ones. Eigenvalues that are the same are iterated together.
    """
    is_same = np.abs(values[:, None] - values) <= SAME * np.abs(values)
    _, groups = connected_components(is_same, directed=False)
    refined = values.copy()
    right = np.zeros((pencil.J.shape[0], len(values)), complex)
    left = np.zeros_like(vectors)
    for group in np.unique(groups[is_wanted]):
        members = groups == group
        inverse = ShiftedInverse(pencil, values[members].mean() * (1 + _OFFSET))
        V = W = vectors[:, members]
        for _ in range(_INVERSE_ITERATIONS):
            V = linalg.qr(inverse(V), mode="economic")[0]
            W = linalg.qr(inverse.adjoint(W), mode="economic")[0]
        W = W @ linalg.inv(coordinates(V, W))  # so that W* V = I
        image = inverse.with_algebraics(V)
        inverted, mixing = linalg.eig(coordinates(W, image[: pencil.states]))
        refined[members] = inverse.shift + 1 / inverted
        right[:, members], left[:, members] = image @ mixing, W @ linalg.inv(mixing).conj().T
        moves = np.abs(refined[members, None] - values[members])
        if not max(moves.min(axis=0).max(), moves.min(axis=1).max()) <= _AGREEMENT:
            raise SearchError(f"the eigenvalue at {inverse.shift:.4g} 1/s is ill-conditioned")
    done = np.isin(groups, groups[is_wanted])
    return refined[done], right[:, done], left[:, done]
