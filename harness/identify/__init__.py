"""Models and modes from recordings. No estimator sees the system that made them.

Each estimator states its equations and its source in its own module. Thresholds and limits for
which no source is given are this project's own tuning, and their docstrings say what each guards.
"""

from harness.identify.estimation import METHODS, estimate
from harness.identify.polynomial.model import Armax, armax
from harness.identify.preprocessing.rotors import rotor_states
from harness.identify.preprocessing.wavelets import denoise
from harness.identify.regression.state_matrix import gain_step, state_matrix
from harness.identify.regression.state_model import StateModel
from harness.identify.result import Estimate
from harness.identify.subspace.ssarx import state_space

__all__ = [
    "METHODS",
    "Armax",
    "Estimate",
    "StateModel",
    "armax",
    "denoise",
    "estimate",
    "gain_step",
    "rotor_states",
    "state_matrix",
    "state_space",
]
