"""Damping controllers, designed from identified models."""

from harness.damping.adaptive import AdaptiveRegulator
from harness.damping.assessment import Assessment, assess
from harness.damping.feedback import StateFeedback
from harness.damping.lqr import modal_lqr
from harness.damping.regulator import Regulator
from harness.damping.sites import rank_sites

__all__ = [
    "AdaptiveRegulator",
    "Assessment",
    "Regulator",
    "StateFeedback",
    "assess",
    "modal_lqr",
    "rank_sites",
]
