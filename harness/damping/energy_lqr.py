"""The linear-quadratic regulator that drains the rotors' kinetic energy through a few exciters.

For the model ``x(k+1) = A x(k) + B u(k)``, ``y = C x``, in which y' y is the kinetic energy, it
minimizes the sum over k of ``y' y + rho u' u``. With Q = C' C and R = rho I,

    P = Q + A' P A - A' P B inv(R + B' P B) B' P A,
    u(k) = -inv(R + B' P B) B' P A x(k).

In the code, P is `cost_to_go` and rho is `input_weight`. That weight is written as H / g^2, for the
mean inertia H, so that g compares with a stabilizer's gain: a command g dw costs as much as the
energy H dw^2.

References
----------
Al Hasnain, section 5.3.2, eq. 5.30 and steps 5 to 8 of algorithm 5. The dissertation prints
C C' for Q, negates the gain twice, and scales it by the damping ratio.
"""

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
"""The g that are tried, in per unit of voltage for one of speed: from 2 to 64, which spans the
usual gains of stabilizers, in steps of 19 %."""
BAND = ELECTROMECHANICAL_BAND
"""In Hz, the modes that are to have the target."""
_ATTAINABLE_SHARE = 0.9
"""Of the damping that the highest gain gives a mode which cannot have the target, the share that is
asked for. The rest would take much more gain."""
_TIE_BREAK = 1e-3
"""The weight of a mode's damping ratio in a generator's score: so small that it only parts ties."""
_SENSOR_NOISE = 0.1
"""The variance of the measurement noise, summed over the outputs, that the observer of a known
model assumes. It is a share of what the disturbances add to the outputs in one step."""


@dataclass(frozen=True, eq=False)
class Design:
    """A model whose squared outputs sum to the kinetic energy, and its cost to go."""

    model: Innovations
    chosen: Sequence[int]
    input_weight: float
    cost_to_go: Floats

    def gain(self, acting: Sequence[int]) -> Floats:
        """Give the gain on the state that the next step would have with no command.

        With more than the chosen generators acting, the cost to go only falls faster. It is thus a
        Lyapunov function of the model however the others come and go.
        """
        B, gain = self.model.B[:, acting], np.zeros_like(self.model.B.T)
        weight = self.input_weight * np.eye(len(acting)) + B.T @ self.cost_to_go @ B
        gain[list(acting)] = np.linalg.solve(weight, B.T @ self.cost_to_go)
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
    controllability = np.abs(left.conj().T @ model.B)
    controllability /= np.maximum(controllability.max(axis=1, keepdims=True), 1e-300)

    def regulator(chosen: Sequence[int], gain: float) -> Design:
        input_weight = inertia / gain**2
        Q, R = model.C.T @ model.C, input_weight * np.eye(len(chosen))
        return Design(
            model,
            chosen,
            input_weight,
            linalg.solve_discrete_are(model.A, model.B[:, chosen], Q, R),
        )

    # Each weak mode's best generator scores one, and ties go to the weaker mode.
    band = _weakest_first(values)
    weak = band[: max(np.count_nonzero(damping_ratio(values[band]) < target), 1)]
    scores = controllability[weak] * (1 - _TIE_BREAK * damping_ratio(values[weak]))[:, None]
    chosen = sorted(np.argsort(-scores.max(axis=0, initial=0), kind="stable")[:count].tolist())

    best = damping_ratio(regulator(chosen, GAINS[-1]).swings())
    goals = np.where(best < target, _ATTAINABLE_SHARE * best, target)

    def suffices(gain: float) -> bool:
        achieved = damping_ratio(regulator(chosen, gain).swings())
        return all(ratio >= goal for ratio, goal in zip(achieved, goals, strict=False))

    return regulator(chosen, GAINS[bisect.bisect_left(GAINS[:-1], True, key=suffices)])


def with_kalman_gain(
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
    sensor = _SENSOR_NOISE / len(C) * np.eye(len(C))
    P = linalg.solve_discrete_are(A.T, C.T, noise @ noise.T, sensor)
    K = np.linalg.solve(C @ P @ C.T + sensor, C @ P @ A.T).T
    return Innovations(A, B[:, : len(drives)], C, K, period)


def _weakest_first(values: Complexes) -> Indices:
    low, high = 2 * np.pi * np.array(BAND)
    band = np.flatnonzero((values.imag >= low) & (values.imag <= high))
    return band[np.argsort(damping_ratio(values[band]))]
