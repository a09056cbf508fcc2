"""The damping that ieee68_wadc reaches over many seeds, in each working condition."""

import tempfile

import numpy as np

import harness

CHANGES = ("60-61", "53-54", "combined")
CASES = [
    (100, {"condition": "base"}),
    (100, {"condition": "base", "poor_link": True}),
    *((100, {"condition": each}) for each in CHANGES),
    *((20, {"condition": each, "site": 56}) for each in ("base", *CHANGES[1:])),
]


def main():
    """Print a line for each case. The whole takes an hour of one core."""
    for runs, settings in CASES:
        with tempfile.TemporaryDirectory() as folder:
            campaign = harness.run_campaign(
                "ieee68_wadc", runs, folder, grid=settings | {"trials": False}
            )
        opened, fixed, reached, before = (
            100 * campaign[f"min_inter_area_damping_{which}"]
            for which in ("open", "fixed", "closed", "before_retune")
        )
        loss = 100 * campaign["worst_loss_of_damping"]
        print(
            f"{settings}: open {opened[0]:.1f} %, fixed {fixed[0]:.1f} %, learnt "
            f"{np.median(reached):.1f} % (least {reached.min():.1f} %); at 10 % in "
            f"{(reached >= 10).sum()} of {runs}, and {(before >= 10).sum()} a record earlier; "
            f"{(campaign['max_real_closed'] >= 0).sum()} unstable; a local mode loses at most "
            f"{loss.max():.2f} points, and over one in {(~(loss <= 1)).sum()} runs; "
            f"effort {np.median(campaign['effort_ratio']):.2f} times the true model's",
            flush=True,
        )
