"""Modes of oscillation, and comparing two sets of them."""

from harness.modal.comparison import Comparison, compare
from harness.modal.modes import Modes

__all__ = ["Comparison", "Modes", "compare"]
