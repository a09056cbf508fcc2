"""The state matrix from ambient data, and the input matrix from a probe.

J. Guo, X. Wang and B.-T. Ooi, "Measurement-based estimation of system state matrix for AC power
systems with integrated VSCs"; and with I. Zenelis, "WAMS-based model-free wide-area damping
control by voltage source converters".
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from scipy import linalg

from harness import names
from harness.arrays import Floats, check_number
from harness.errors import InputError
from harness.modal import Modes
from harness.modal.eigen import modes_of
from harness.modal.modes import ROTOR
from harness.recording import Recording

if TYPE_CHECKING:
    import control


@dataclass(frozen=True, eq=False)
class StateModel:
    """``dx/dt = A (x - operating_point) + B u``, whose states are measured channels."""

    A: Floats
    B: Floats
    states: Sequence[str]
    inputs: Sequence[str]
    angles: Sequence[str]
    """The states that can turn together without changing anything."""
    operating_point: Floats
    dt: float
    """The sampling period of the data."""

    def modes(self) -> Modes:
        """Give the modes, all but that of the angle reference."""
        return modes_of(self.A, self.states, angles=self.angles)

    def system(self) -> "control.StateSpace":
        """Give the model as a system of `control`, whose outputs are its states."""
        import control

        inputs, outputs = map(names.signal_labels, (self.inputs, self.states))
        C, D = np.eye(len(self.A)), np.zeros_like(self.B)
        return control.ss(
            self.A, self.B, C, D, states=list(self.states), inputs=inputs, outputs=outputs
        )


def state_matrix(
    recordings: Recording | Sequence[Recording],
    *,
    states: names.Patterns = ROTOR,
    inputs: names.Patterns = (),
    lag: float = 0.1,
) -> StateModel:
    r"""Estimate a linear model from rotor angles and speeds under random load.

    The states follow an Ornstein-Uhlenbeck process, so their covariance :math:`C` and their
    correlation :math:`R(\tau)` give

    .. math:: A = \log(R(\tau) C^{-1}) / \tau.

    :math:`R(\tau) C^{-1}` is the regression of :math:`x(t + \tau)` on :math:`x(t)`. With a probe,
    its mean over the lag is a further regressor, and :math:`B` comes out of the same logarithm.
    Absolute angles wander and have no covariance, so only their differences are regressors.

    Parameters
    ----------
    recordings
        One or several, of the same operating point. Lost frames are skipped.
    states
        The channels that make up the state. Those named ``*.angle`` turn together.
    inputs
        The channels of a known probe. It must not depend on the states, and it should change
        more slowly than `lag`. A recording that lacks these channels counts as not probed.
    lag
        :math:`\tau` in seconds. Modes above :math:`1/(2\tau)` Hz are aliased.
    """
    records = [recordings] if isinstance(recordings, Recording) else list(recordings)
    if not records:
        raise InputError("There is no recording to estimate from.")
    dt = records[0].dt
    if any(abs(record.dt - dt) > 1e-6 * dt for record in records):
        raise InputError("The recordings must have the same sampling period.")
    check_number("lag", lag, above=0)
    steps = max(round(lag / dt), 1)
    x_names = names.select(states, records[0].channels, "channel")
    u_names = names.select(inputs, dict.fromkeys(c for r in records for c in r.channels), "channel")
    angles = names.matching("*.angle", x_names)
    n, is_angle = len(x_names), np.isin(x_names, angles)

    relative = np.eye(n)
    if angles:
        reference = x_names.index(angles[0])
        relative[:, reference] -= is_angle
    trajectories = [_unwrapped(record.select(x_names).values, is_angle) for record in records]
    pairs = [
        _regression_rows(x, _probe(record, u_names), relative, steps)
        for x, record in zip(trajectories, records, strict=True)
    ]
    regressors, changes = (np.vstack(parts) for parts in zip(*pairs, strict=True))
    used = np.r_[relative.any(axis=1), np.ones(len(u_names), bool)]
    coefficients = np.zeros((n, len(used)))
    labels = list(np.array(x_names + u_names)[used])
    coefficients[:, used] = _least_squares(regressors[:, used], changes, labels).T

    transition = np.eye(len(used))
    transition[:n] += np.hstack([coefficients[:, :n] @ relative, coefficients[:, n:]])
    generator = _logarithm(transition) / (steps * dt)
    A, B = generator[:n, :n], generator[:n, n:]
    operating_point = np.nanmean(np.vstack(trajectories) @ relative.T, axis=0)
    return StateModel(A, B, tuple(x_names), tuple(u_names), tuple(angles), operating_point, dt)


def _unwrapped(x: Floats, is_angle: np.ndarray) -> Floats:
    x, whole = x.copy(), np.isfinite(x).all(axis=1)
    x[~whole] = np.nan
    x[np.ix_(whole, is_angle)] = np.unwrap(x[np.ix_(whole, is_angle)], axis=0)
    return x


def _probe(record: Recording, inputs: Sequence[str]) -> Floats:
    columns = [record[name] if name in record else np.zeros(len(record)) for name in inputs]
    return np.reshape(columns, (len(inputs), len(record))).T


def _regression_rows(x: Floats, u: Floats, relative: Floats, steps: int) -> tuple[Floats, Floats]:
    """Give the regressors at each time and the change of the state after it, less their means."""
    count = max(len(x) - steps, 0)
    mean_u = sum(u[k : k + count] for k in range(steps)) / steps
    rows = np.hstack([x[steps:] - x[:count], x[:count] @ relative.T, mean_u])
    rows = rows[np.isfinite(rows).all(axis=1)]
    rows -= rows.mean(axis=0) if len(rows) else 0
    return rows[:, x.shape[1] :], rows[:, : x.shape[1]]


def _least_squares(regressors: Floats, targets: Floats, labels: Sequence[str]) -> Floats:
    if len(regressors) < 10 * len(labels):
        raise InputError(
            f"Too little data: {len(labels)} channels need at least {10 * len(labels)} whole "
            f"samples, and there are {len(regressors)}."
        )
    scale = regressors.std(axis=0)
    if still := [label for label, size in zip(labels, scale, strict=True) if size < 1e-12]:
        raise InputError(
            f"Nothing can be estimated from what does not move: {names.listed(still)}."
        )
    scaled = regressors / scale
    gram = scaled.T @ scaled
    spread, directions = linalg.eigh(gram)
    if spread[0] < 1e-13 * spread[-1]:
        tied = np.array(labels)[np.abs(directions[:, 0]) > 0.1 * np.abs(directions[:, 0]).max()]
        raise InputError(
            f"These channels move together, and cannot be told apart: {names.listed(tied)}."
        )
    solution: Floats = (
        linalg.cho_solve(linalg.cho_factor(gram), scaled.T @ targets) / scale[:, None]
    )
    return solution


def _logarithm(transition: Floats) -> Floats:
    values = linalg.eigvals(transition)
    if ((values.imag == 0) & (values.real <= 0)).any():
        raise InputError(
            "The lag is too long for these channels: some part of them has no memory that far "
            "back, or is only noise. Take a shorter lag, or leave out the fast channels."
        )
    logarithm: Floats = linalg.logm(transition).real
    return logarithm
