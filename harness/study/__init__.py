"""Experiments."""

from harness.study.experiment import Experiment, experiments, run
from harness.study.result import Result

__all__ = ["Experiment", "Result", "experiments", "run"]
