"""Models and modes from recordings. No estimator sees the system that made them."""

from harness.identify.armax_model import Armax, armax
from harness.identify.driven import state_space
from harness.identify.estimation import METHODS, estimate
from harness.identify.regression import gain_step, state_matrix
from harness.identify.result import Estimate
from harness.identify.rotors import rotor_states
from harness.identify.state_model import StateModel
from harness.identify.wavelets import denoise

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
