"""An observer and a modal regulator for one model, with the delay and the filters in it.

The regulator's output v passes a low-pass filter, and is then the command. The observer sees both
the commands and the measurements through one washout. So the design model is

    v -> low-pass -> washout -> delay -> identified model -> washed measurements,

and the regulator moves only the chosen modes of it. On that model, every other mode stays.

With d the delay in frames, a the share that the washout forgets in a step, and F, G and H the
matrices of the low-pass filter, its equations and their names in the code are

    smoothing:  f(k+1) = F f(k) + G v(k),          command u(k) = H f(k),
    level:      l(k+1) = l(k) + a (u(k) - l(k)),   washed command w(k) = u(k) - l(k),
    sent:       w(k-1) to w(k-1-d),
    x:          x(k+1) = A x(k) + B w(k-d),        measured y(k) = C x(k) + D w(k-1-d).

References
----------
Guo, Zenelis, Wang and Ooi, section IV, for the modal regulator.
Anderson and Moore (1990), for the Kalman filter and the prescribed degree of stability.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import linalg

from harness.arrays import Complexes, Floats
from harness.conventions import ELECTROMECHANICAL_BAND
from harness.damping.lqr import TIME_WEIGHT, decay_rates, modal_weights
from harness.damping.output.goal import Goal
from harness.damping.output.signals import forgetting
from harness.damping.regulator import WASHOUT
from harness.identify.subspace.predictor import ProbedModel
from harness.modal.modes import damping_ratio

ROLL_OFF = 2.5
"""The corner of the low-pass filter, as a multiple of the highest frequency that is damped."""
ROBUSTNESS_NOISE = 0.2
"""The observer assumes further noise of this share of each signal's size. Otherwise it would lean
on combinations of signals that are quiet only while the grid and the delays are as recorded."""
OBSERVER_MARGIN = 0.25
"""The observer's poles are modes of the closed loop too, and get this much beyond the target. Any
nearer to the grid's own, the two would ring together for longer than either."""
FASTEST_SWING = ELECTROMECHANICAL_BAND[1]
"""In Hz. A faster pole of the observer cannot ring together with a swing, and is left as it is."""


@dataclass(frozen=True, eq=False)
class Compensation:
    """A law, cut where the command is limited.

    With y the washed measurements and u the command as it was sent::

        error = y - prediction s
        command = gain s
        s[k+1] = transition s + from_error error + from_command u
    """

    transition: Floats
    from_error: Floats
    from_command: Floats
    prediction: Floats
    gain: Floats

    def joined(self) -> Floats:
        """Give the matrix A in ``s[k+1] = A s + from_error y``, while no limit is met."""
        return self.transition - self.from_error @ self.prediction + self.from_command @ self.gain


class Synthesis:
    """Designs laws of any strength for one model.

    Parameters
    ----------
    model
        With frames aligned to the commands of their own time.
    goal
        Gives the delay, the modes to damp, and the target that the observer's poles must exceed.
    """

    def __init__(self, model: ProbedModel, goal: Goal) -> None:
        self._dt, self._goal, self._order = model.dt, goal, len(model.A)
        (order, inputs), low_pass = model.B.shape, _low_pass(ROLL_OFF * goal.band[1], model.dt)
        filter_A, filter_B, filter_C = (np.kron(each, np.eye(inputs)) for each in low_pass)
        sizes = [order, inputs * (goal.lag + 1), inputs, len(filter_A), inputs, inputs]
        x, sent, level, smoothing, u, v = np.split(np.eye(sum(sizes)), np.cumsum(sizes[:-1]))
        under_way = np.vstack([u - level, sent[:-inputs]])
        following = np.vstack(
            [
                model.A @ x + model.B @ under_way[-inputs:],
                under_way,
                level + forgetting(WASHOUT, model.dt) * (u - level),
                filter_A @ smoothing + filter_B @ v,
            ]
        )
        size = len(following)
        self._A, self._from_command, self._B = np.hsplit(following, [size, size + inputs])
        self._gain = (filter_C @ smoothing)[:, :size]
        # A frame is taken before the command of its time is applied.
        self._C = (model.C @ x + model.D @ sent[-inputs:])[:, :size]
        observer = _observer(model, goal.target + OBSERVER_MARGIN)
        self._from_error = np.pad(observer, ((0, size - order), (0, 0)))

    def compensation(self, asked: float) -> Compensation:
        """Give the law that asks a damping ratio of each mode in the band that has less."""

        def is_weak(hz: Floats, ratios: Floats) -> np.ndarray:
            grows = (ratios < 0) & (hz > self._goal.band[0])
            return np.asarray(self._goal.covers(hz, ratios) & (ratios < asked) | grows)

        A = self._A + self._from_command @ self._gain
        poles, left = weak_modes(A[: self._order, : self._order], self._dt, is_weak)
        # The rest of each left eigenvector tells what the commands under way will add to the mode.
        coupling, rest = np.vsplit(A[:, self._order :], [self._order])
        tails = [
            linalg.solve((pole * np.eye(len(rest)) - rest).T, row @ coupling)
            for pole, row in zip(poles, left, strict=True)
        ]
        left = np.hstack([left, np.reshape(tails, (len(poles), len(rest)))])
        regulator = _modal_gain(poles, left, self._B, asked, self._dt)
        transition = self._A - self._B @ regulator
        return Compensation(transition, self._from_error, self._from_command, self._C, self._gain)


def _low_pass(corner: float, dt: float) -> tuple[Floats, Floats, Floats]:
    """Give A, B and C of a sampled Butterworth filter of second order, with its corner in Hz."""
    omega = 2 * np.pi * corner
    held = linalg.expm(omega * dt * np.array([[0, 1, 0], [-1, -np.sqrt(2), 1], [0, 0, 0]]))
    return held[:2, :2], held[:2, 2:], np.array([[1.0, 0]])


def _observer(model: ProbedModel, ratio: float) -> Floats:
    """Give the gain L of a Kalman filter, raised where one of its own poles would ring.

    With E the covariance of the innovations, and R = E + ROBUSTNESS_NOISE^2 I,

        P = A P A' + K E K' - L (C P C' + R) L',    L = (A P C' + K E) inv(C P C' + R).

    Poles of A - L C with a damping ratio under `ratio` are then moved by the dual of `_modal_gain`.
    """
    A, C, K, innovation = model.A, model.C, model.K, model.innovation
    noise = innovation + ROBUSTNESS_NOISE**2 * np.eye(len(C))
    process = K @ innovation @ K.T
    P = linalg.solve_discrete_are(A.T, C.T, (process + process.T) / 2, noise, s=K @ innovation)
    errors = C @ P @ C.T + noise
    gain = linalg.solve(errors, (A @ P @ C.T + K @ innovation).T).T

    whitening = linalg.inv(linalg.cholesky(errors, lower=True))
    poles, left = weak_modes(
        (A - gain @ C).T, model.dt, lambda hz, ratios: (hz < FASTEST_SWING) & (ratios < ratio)
    )
    return np.asarray(
        gain + _modal_gain(poles, left, (whitening @ C).T, ratio, model.dt).T @ whitening
    )


def weak_modes(
    A: Floats, dt: float, is_weak: Callable[[Floats, Floats], np.ndarray]
) -> tuple[Complexes, Complexes]:
    """Give some poles and their left eigenvectors, chosen by frequency in Hz and damping ratio."""
    poles, left = linalg.eig(A, left=True, right=False)
    poles, left = poles[poles.imag > 0], left[:, poles.imag > 0].conj().T
    rates = np.log(poles) / dt
    weak = is_weak(rates.imag / (2 * np.pi), damping_ratio(rates))
    return poles[weak], left[weak]


def _modal_gain(poles: Complexes, left: Complexes, B: Floats, ratio: float, dt: float) -> Floats:
    """Give the G in ``u = -G x`` that asks a damping ratio of some modes, and spares all others.

    It is `modal_lqr` in discrete time. With z the left eigenvectors times the state, it minimizes

        sum over k of  exp(2 alpha k dt) (sum_i w_i |z_i|^2 + u' u).

    The weight on time multiplies A and B of the modal coordinates by ``exp(alpha dt)``. With P from
    their Riccati equation, the gain on z is ``inv(R + B' P B) B' P A``, where R = I.
    """
    if not len(poles):
        return np.zeros(B.T.shape)
    rates = np.asarray(np.log(poles) / dt, complex)
    decay = decay_rates(ratio, rates)
    alpha = TIME_WEIGHT * decay.min()
    weights = modal_weights(rates, decay, alpha)

    left = left * dt / linalg.norm(left @ B, axis=1, keepdims=True)  # all equally controllable
    projection, growth = np.vstack([left.real, left.imag]), np.exp(alpha * dt)
    real, imaginary = np.diag(poles.real), np.diag(poles.imag)
    A, B = growth * np.block([[real, -imaginary], [imaginary, real]]), growth * projection @ B
    R = np.eye(B.shape[1])
    P = linalg.solve_discrete_are(A, B, np.diag(np.tile(weights, 2)), R)
    return np.asarray(linalg.solve(R + B.T @ P @ B, B.T @ P @ A) @ projection)
