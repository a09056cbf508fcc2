"""The least probe that tells a mode's damping to a stated accuracy."""

from harness.probing.multisine import Multisine
from harness.probing.optimal import Design, UnreachableError, design
from harness.probing.two_stage import TwoStage

__all__ = ["Design", "Multisine", "TwoStage", "UnreachableError", "design"]
