"""Reports: one HTML file that loads nothing."""

from harness.report.writer import write_report

__all__ = ["write_report"]
