"""Regression checks of FMUs against stored baselines."""

from harness.study.regression.checks import Check, check, checkable
from harness.study.regression.junit import write_junit

__all__ = ["Check", "check", "checkable", "write_junit"]
