"""The score and the Fisher information of the model in `likelihood`.

At each frequency the data are complex normal, with a mean m and a covariance S. Let W be the
inverse of S, r the residual, ^H the conjugate transpose, and a subscript the derivative by that
parameter. Summed over the frequencies, the score and the information are

    g_i  = 2 Re(m_i^H W r) + r^H W S_i W r - tr(W S_i),
    F_ij = 2 Re(m_i^H W m_j) + tr(W S_i W S_j).

The terms in m tell what the ringdown says of the poles, and those in S what the ambient swings do.

No S_i is ever formed. With S = H Q H^H + sum of b R, and P = H Q (zI - A)^-H the cross-spectrum of
the outputs and the states, each is u v^H + v u^H for one column u and one column v:

    by the entry (i, j) of    u is column i of    v is column j of
    A                         H                   P
    C                         I                   P
    Q                         H                   H
    R                         b I                 I

Whitened, the columns have W = I. For two such derivatives, the trace is then

    tr(S_1 S_2) = 2 Re((u1^H u2) conj(v1^H v2) + (u1^H v2) conj(v1^H u2)).

The chain rule leads from the entries of A and C to the parameters of `System.moved`.

References
----------
Slepian (1954) and Bangs (1971): the information of normal data.
Whittle (1953): the likelihood over the frequencies.
"""

import numpy as np

from harness.arrays import Complexes, Floats
from harness.identify.ringdown.likelihood import JointFit, StretchFit, adjoint, solve

Columns = tuple[Complexes, Complexes]
"""The whitened matrices of the u and of the v, each (frequencies, components, columns)."""

_STEP_RIDGE, _NOISE_RIDGE, _COVARIANCE_RIDGE = 1e-6, 1e-7, 1e-9
"""Added to unit diagonals. The information is singular, since a shape's size trades against Q, and
since the outputs cannot show every entry of Q."""


def score(part: StretchFit) -> Floats:
    """Give g: the gradient of one stretch's log-likelihood by the parameters of `System.moved`."""
    U, V = _system_columns(part)
    errors = part.innovations
    left, right = (np.einsum("kai,ka->ki", each.conj(), errors) for each in (U, V))
    entries = 2 * (left.T @ right.conj() - np.tensordot(U.conj(), V, ((0, 1), (0, 1)))).real
    return np.asarray(part.mean_score() + _entries_by_parameters(part) @ entries.ravel())


def informations(fit: JointFit) -> list[Floats]:
    """Give each stretch's F on the parameters of `System.moved`, were Q and R known."""
    longest = _longest(fit)
    columns, chain = _system_columns(longest), _entries_by_parameters(longest)
    of_covariance = chain @ _traces(columns, columns) @ chain.T / len(longest.innovations)
    informations: list[Floats] = [len(part.innovations) * of_covariance for part in fit.parts]
    for part, information in zip(fit.parts, informations, strict=True):
        # The mean of a stretch of ambient data tells next to nothing, and is costly.
        if part.rings or part is fit.parts[0]:
            rows = part.jacobian.reshape(len(chain), -1).view(float)
            information += 2 * rows @ rows.T
    return informations


def step(fit: JointFit) -> Floats:
    """Give the step of Fisher scoring, F^-1 g, were Q and R known."""
    gradient = np.sum([score(part) for part in fit.parts], axis=0)
    return solve(np.sum(informations(fit), axis=0), gradient, _STEP_RIDGE)


def covariance(fit: JointFit) -> Floats:
    """Give the covariance of the parameters of `System.moved`, with Q and R unknown too.

    It is the inverse of the Schur complement F_pp - F_pn F_nn^-1 F_np, where p are those
    parameters and n the entries of Q and R.

    Only its entries for the exponents have a meaning: the size of a shape trades against Q.
    """
    longest = _longest(fit)
    weight = sum(len(part.innovations) for part in fit.parts) / len(longest.innovations)
    noises = [(longest.white_response, longest.white_response)]
    noises += [
        (b[:, None, None] * longest.whitener, longest.whitener) for b in longest.stretch.backgrounds
    ]
    # A covariance is symmetric, so that one triangle has all of its parameters.
    triangles = [np.flatnonzero(np.tri(U.shape[2])) for U, _ in noises]
    columns, chain = _system_columns(longest), _entries_by_parameters(longest)
    F_pn = np.hstack(
        [chain @ _traces(columns, each)[:, k] for each, k in zip(noises, triangles, strict=True)]
    )
    F_nn = np.block(
        [
            [_traces(one, other)[i][:, k] for other, k in zip(noises, triangles, strict=True)]
            for one, i in zip(noises, triangles, strict=True)
        ]
    )
    F_pp = np.sum(informations(fit), axis=0)
    schur = F_pp - weight * F_pn @ solve(F_nn, F_pn.T, _NOISE_RIDGE)
    return solve(schur + _COVARIANCE_RIDGE * np.diag(F_pp.diagonal()), np.eye(len(schur)))


def _longest(fit: JointFit) -> StretchFit:
    """Give the longest stretch. All share S, so its frequencies stand for those of the others."""
    return max(fit.parts, key=lambda part: len(part.innovations))


def _system_columns(part: StretchFit) -> Columns:
    """Give u and v for the entries of A and then those of C."""
    return np.concatenate([part.white_response, part.whitener], axis=2), part.white_cross_spectrum


def _entries_by_parameters(part: StretchFit) -> Floats:
    """Give the derivatives of the entries of A and then C, by each parameter (row)."""
    factor, C = part.stretch.factor, part.system.C
    poles, states = np.exp(part.system.exponents / factor), C.shape[1]
    derivatives = np.zeros((states, states, states))
    for k, derivative in enumerate(np.outer(poles, [1, 1j]).ravel()):
        block = slice(k - k % 2, k - k % 2 + 2)
        derivatives[k, block, block] = [
            [derivative.real, -derivative.imag],
            [derivative.imag, derivative.real],
        ]
    chain = np.zeros((states + C.size, states**2 + C.size))
    chain[:states, : states**2] = derivatives.reshape(states, -1)
    chain[states:, states**2 :] = np.eye(C.size)
    return chain


def _traces(first: Columns, second: Columns) -> Floats:
    """Sum the traces over the frequencies, for each (u, v) of `first` and each of `second`."""
    (U1, V1), (U2, V2) = first, second

    def summed(one: Complexes, other: Complexes) -> Floats:
        """Give the real part of the sum of one[a, b] times the conjugate of other[c, d]."""
        left, right = (np.vstack([x.real, x.imag]).reshape(2 * len(x), -1) for x in (one, other))
        return np.asarray(left.T @ right).reshape(*one.shape[1:], *other.shape[1:])

    alike = summed(adjoint(U1) @ U2, adjoint(V1) @ V2).transpose(0, 2, 1, 3)
    crossed = summed(adjoint(U1) @ V2, adjoint(V1) @ U2).transpose(0, 2, 3, 1)
    return 2 * (alike + crossed).reshape(U1.shape[2] * V1.shape[2], -1)
