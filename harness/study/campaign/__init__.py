"""Monte Carlo campaigns."""

from harness.study.campaign.driver import run_campaign
from harness.study.campaign.results import Campaign

__all__ = ["Campaign", "run_campaign"]
