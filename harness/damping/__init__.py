"""Damping controllers, designed from identified models."""

from harness.damping.assessment import Assessment, assess
from harness.damping.feedback import StateFeedback
from harness.damping.lqr import modal_lqr

__all__ = ["Assessment", "StateFeedback", "assess", "modal_lqr"]
