"""Experiments, campaigns and regression checks."""

from harness.study.campaign import Campaign, run_campaign
from harness.study.experiment import Experiment, experiments, run
from harness.study.regression import Check, check
from harness.study.result import Result

__all__ = [
    "Campaign",
    "Check",
    "Experiment",
    "Result",
    "check",
    "experiments",
    "run",
    "run_campaign",
]
