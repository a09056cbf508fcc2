"""Telling that a grid has left its model."""

import numpy as np
from scipy import linalg

from harness.arrays import Floats
from harness.identify import StateModel
from harness.modal.sampled import held

_AHEAD = 0.1
"""Seconds over which the model predicts."""


class Misfit:
    """How badly a model predicts, as a multiple of how it did on the rows that it came from.

    A row holds the states and then the inputs. What moves the operating point shows at once, most
    of all along the directions in which the loads hardly push. A change of damping alone does not.
    """

    def __init__(self, model: StateModel, rows: Floats) -> None:
        self._model, self._steps = model, max(round(_AHEAD / model.dt), 1)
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
