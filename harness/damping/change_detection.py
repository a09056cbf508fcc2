"""Detecting that a grid has changed, from the growth of its model's prediction error."""

import numpy as np
from scipy import linalg

from harness.arrays import Floats
from harness.identify import StateModel
from harness.modal.sampled import held

_HORIZON = 0.1
"""Seconds over which the model predicts: several frames, but a small part of a swing's period."""


class Misfit:
    """How badly a model predicts, as a multiple of how it did on the rows that it came from.

    With F and G the model sampled at the horizon, and x the deviation from the operating point,

        e(k) = x(k+1) - F x(k) - G u(k),    misfit = mean of  e' inv(S) e / dim(e).

    Of e only the speeds count, and S is their covariance on the model's own rows, so the misfit is
    1 while the grid is unchanged. A row holds the states and then the inputs. What moves the
    operating point shows at once, most of all along the directions in which the loads hardly push.
    A change of damping alone does not.
    """

    def __init__(self, model: StateModel, rows: Floats) -> None:
        self._model, self._steps = model, max(round(_HORIZON / model.dt), 1)
        self._transition = held(model.A, model.B, self._steps * model.dt)
        errors = self._errors(rows)
        factor = linalg.cholesky(errors.T @ errors / len(errors))
        self._whitening = linalg.inv(factor)

    def of(self, rows: Floats) -> float:
        """Give the mean square error of some rows, or NaN if too many are lost."""
        errors = self._errors(rows)
        return float(np.mean((errors @ self._whitening) ** 2)) if len(errors) else np.nan

    def _errors(self, rows: Floats) -> Floats:
        model, steps = self._model, self._steps
        x, u = np.hsplit(rows[: len(rows) // steps * steps], [len(model.states)])
        is_angle = np.isin(model.states, model.angles)
        x = x[::steps] - np.outer(x[::steps, is_angle.argmax()], is_angle) - model.operating_point
        x -= 2 * np.pi * np.rint(x / (2 * np.pi)) * is_angle
        u = u.reshape(len(x), steps, -1).mean(axis=1)
        errors = (x[1:] - np.hstack([x, u])[:-1] @ self._transition.T)[:, ~is_angle]
        return np.asarray(errors[np.isfinite(errors).all(axis=1)])
