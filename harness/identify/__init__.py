"""Models and modes from recordings. No estimator sees the system that made them."""

from harness.identify.regression import StateModel, state_matrix

__all__ = ["StateModel", "state_matrix"]
