"""Damping controllers, designed from identified models."""

from harness.damping.feedback import StateFeedback
from harness.damping.lqr import modal_lqr

__all__ = ["StateFeedback", "modal_lqr"]
