"""The modal linear-quadratic regulator.

J. Guo, I. Zenelis, X. Wang and B.-T. Ooi, "WAMS-based model-free wide-area damping control by
voltage source converters", section IV.
"""

import numpy as np
from scipy import linalg
from scipy.optimize import brentq

from harness.arrays import Complexes, Floats, check_number
from harness.damping.feedback import StateFeedback
from harness.errors import InputError, RunError
from harness.identify import StateModel
from harness.modal import Modes
from harness.modal.eigen import eigenvectors

_SHARE = 0.7
"""Of the smallest decay rate that is wanted, the part that the weight on time provides."""


def modal_lqr(
    model: StateModel,
    target: float = 0.10,
    *,
    modes: Modes | None = None,
    speeds_only: bool = False,
) -> StateFeedback:
    r"""Design a gain that gives chosen modes a damping ratio, and leaves the others alone.

    It minimizes

    .. math:: \int e^{2 \alpha t} (\sum_i w_i |z_i|^2 + u^T u) \, dt,

    where :math:`z_i` is mode i's left eigenvector times the state. The paper has Schur vectors,
    which do not decouple the modes, and :math:`\alpha = 0`, with which two close modes that share
    their actuators trade damping, however large the weights. Here :math:`\alpha` and the weights
    rise together until the least damped mode has the target on the model. That model is an
    estimate, so ask for more than is needed, and check the loop with `Plant.modes`.

    Parameters
    ----------
    model
        With the actuators as its inputs.
    target
        The damping ratio, as a fraction.
    modes
        Those of the model to damp; by default its electromechanical ones under 1 Hz.
    speeds_only
        Drop the gain on the angles, as the paper's law does. The target then holds only roughly.

    Raises
    ------
    RunError
        If the inputs cannot reach a mode.
    """
    check_number("target", target, above=0, most=0.6)
    if not model.inputs:
        raise InputError("The model has no inputs. Identify it from a probed record, with inputs=.")
    if modes is None:
        modes = model.modes().electromechanical()
        modes = modes[modes.frequency_hz < 1]
    is_angle = np.isin(model.states, model.angles)
    values, _, left = eigenvectors(model.A, is_angle)
    chosen = [int(np.abs(values - wanted).argmin()) for wanted in modes.eigenvalues]
    if (
        not chosen
        or not np.allclose(values[chosen], modes.eigenvalues)
        or not values[chosen].imag.all()
    ):
        raise InputError("The modes to damp must be one or more oscillations of this model.")

    # With |B| of one in each mode's coordinates, the Riccati equation is well scaled.
    reach = linalg.norm(left[chosen] @ model.B, axis=1)
    most = linalg.norm(np.abs(left[chosen]) @ np.abs(model.B), axis=1)
    for lost in np.flatnonzero(reach <= 1e-8 * most):
        raise RunError(f"The inputs cannot reach the mode at {modes.frequency_hz[lost]:.3f} Hz.")
    z = left[chosen] / reach[:, None]
    projection = np.vstack([z.real, z.imag])
    gain = _tune(values[chosen], projection @ model.B, target) @ projection
    if speeds_only:
        gain[:, is_angle] = 0
    return StateFeedback(gain, model.operating_point, model.states, model.inputs, model.dt)


def _tune(values: Complexes, B: Floats, target: float) -> Floats:
    """Give the gain on the modal coordinates: all real parts, then all imaginary parts."""
    sigma, omega = np.diag(values.real), np.diag(values.imag)
    A = np.block([[sigma, -omega], [omega, sigma]])

    def design(ratio: float) -> Floats:
        decay = ratio / np.sqrt(1 - ratio**2) * values.imag
        alpha = _SHARE * decay.min()
        # These weights would give each mode its decay rate, were it on its own.
        weights = 2 * np.maximum((decay - alpha) ** 2 - (values.real + alpha) ** 2, 1e-6)
        Q, R = np.diag(np.tile(weights, 2)), np.eye(B.shape[1])
        gain: Floats = B.T @ linalg.solve_continuous_are(A + alpha * np.eye(len(A)), B, Q, R)
        return gain

    def excess(ratio: float) -> float:
        closed = linalg.eigvals(A - B @ design(ratio))
        return float((-closed.real / np.abs(closed)).min() - target)

    try:
        return design(0 if excess(0) >= 0 else brentq(excess, 0, 0.95, xtol=1e-6) + 1e-6)
    except (ValueError, linalg.LinAlgError) as error:
        hz = ", ".join(f"{value.imag / (2 * np.pi):.3f}" for value in values)
        raise RunError(f"The inputs cannot bring the modes at {hz} Hz to {target:.0%}.") from error
