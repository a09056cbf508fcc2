"""Damping controllers, designed from identified models."""

from harness.damping.assessment import Assessment, assess
from harness.damping.energy import energies
from harness.damping.exciter import ExciterControl
from harness.damping.feedback import StateFeedback
from harness.damping.lqr import modal_lqr
from harness.damping.pss import tuned_pss
from harness.damping.statcom import statcom_modulation

__all__ = [
    "Assessment",
    "ExciterControl",
    "StateFeedback",
    "assess",
    "energies",
    "modal_lqr",
    "statcom_modulation",
    "tuned_pss",
]
