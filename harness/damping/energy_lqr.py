"""The regulator that drains the rotors' kinetic energy through a few exciters."""

import bisect
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from scipy import linalg

from harness.arrays import Complexes, Floats, Indices
from harness.conventions import ELECTROMECHANICAL_BAND
from harness.damping.compensator import DRIFT, continuous, sampled
from harness.identify.subspace.ssarx import Innovations
from harness.modal.modes import damping_ratio

if TYPE_CHECKING:
    import control

GAINS = 2 ** np.arange(1, 6.1, 0.25)
"""Those that are tried, in per unit of voltage for one of speed, as a stabilizer's is given."""
BAND = ELECTROMECHANICAL_BAND
"""In Hz, the modes that are to have the target."""
_MOST = 0.9


@dataclass(frozen=True, eq=False)
class Design:
    """A model whose squared outputs sum to the kinetic energy, and its cost to go."""

    model: Innovations
    chosen: Sequence[int]
    price: float
    cost: Floats

    def gain(self, acting: Sequence[int]) -> Floats:
        """Give the gain on the state that the next step would have with no command.

        With more than the chosen generators acting, the cost to go only falls faster. It is thus a
        Lyapunov function of the model however the others come and go.
        """
        B, gain = self.model.B[:, acting], np.zeros_like(self.model.B.T)
        weight = self.price * np.eye(len(acting)) + B.T @ self.cost @ B
        gain[list(acting)] = np.linalg.solve(weight, B.T @ self.cost)
        return gain

    def swings(self) -> Complexes:
        """Give the model's modes from 0.1 to 3 Hz, with the chosen acting, the weakest first."""
        A, B = self.model.A, self.model.B
        values = continuous(linalg.eigvals(A - B @ self.gain(self.chosen) @ A), self.model.period)
        return values[_weakest_first(values)]


def design(model: Innovations, inertia: float, target: float, count: int) -> Design:
    """Choose generators, and the lowest gain that brings the modes to the target.

    A mode that the highest gain leaves short of it is to get most of what that gain gives it.
    """
    z, left = linalg.eig(model.A, left=True, right=False)
    values = continuous(z, model.period)
    reach = np.abs(left.conj().T @ model.B)
    reach /= np.maximum(reach.max(axis=1, keepdims=True), 1e-300)

    def regulator(chosen: Sequence[int], gain: float) -> Design:
        price = inertia / gain**2
        Q, R = model.C.T @ model.C, price * np.eye(len(chosen))
        return Design(
            model, chosen, price, linalg.solve_discrete_are(model.A, model.B[:, chosen], Q, R)
        )

    # Each weak mode's best generator scores one, and ties go to the weaker mode.
    band = _weakest_first(values)
    weak = band[: max(np.count_nonzero(damping_ratio(values[band]) < target), 1)]
    scores = reach[weak] * (1 - 1e-3 * damping_ratio(values[weak]))[:, None]
    chosen = sorted(np.argsort(-scores.max(axis=0, initial=0), kind="stable")[:count].tolist())

    best = damping_ratio(regulator(chosen, GAINS[-1]).swings())
    goals = np.where(best < target, _MOST * best, target)

    def suffices(gain: float) -> bool:
        reached = damping_ratio(regulator(chosen, gain).swings())
        return all(ratio >= goal for ratio, goal in zip(reached, goals, strict=False))

    return regulator(chosen, GAINS[bisect.bisect_left(GAINS[:-1], True, key=suffices)])


def filtered(
    system: "control.StateSpace",
    drives: Sequence[str],
    measures: Sequence[str],
    outputs: Floats,
    period: float,
) -> Innovations:
    """Sample a known model, and find its Kalman gain for like noise at each of its inputs.

    Inputs other than the drives are disturbances. `outputs` combines the measurements.
    """
    others = [name for name in system.input_labels if name not in drives]
    A, B, C = sampled(system, [*drives, *others], measures, period)
    # The common angle and speed are neither seen nor wanted, and have no Riccati solution.
    A, basis, drifting = linalg.schur(A, sort=lambda x, y: abs(x + 1j * y - 1) < DRIFT * period)
    basis = basis[:, drifting:]
    A, B, C = A[drifting:, drifting:], basis.T @ B, outputs @ C @ basis
    noise = B / linalg.norm(C @ B)
    sensor = 1e-1 / len(C) * np.eye(len(C))
    P = linalg.solve_discrete_are(A.T, C.T, noise @ noise.T, sensor)
    K = np.linalg.solve(C @ P @ C.T + sensor, C @ P @ A.T).T
    return Innovations(A, B[:, : len(drives)], C, K, period)


def _weakest_first(values: Complexes) -> Indices:
    low, high = 2 * np.pi * np.array(BAND)
    band = np.flatnonzero((values.imag >= low) & (values.imag <= high))
    return band[np.argsort(damping_ratio(values[band]))]
