"""The damping that ieee68_wadc reaches over many seeds, in each working condition."""

import tempfile

import numpy as np

import harness

SEED = 2  # the controller's constants were chosen on runs of other seeds
CHANGES = ("60-61", "53-54", "combined")
CASES = [
    (200, {"condition": "base"}),
    (100, {"condition": "base", "poor_link": True}),
    *((100, {"condition": each}) for each in CHANGES),
    *((20, {"condition": each, "site": 56}) for each in ("base", *CHANGES[1:])),
]


def main():
    """Print a line for each case. The whole takes an hour of one core."""
    for runs, settings in CASES:
        with tempfile.TemporaryDirectory() as folder:
            campaign = harness.run_campaign(
                "ieee68_wadc", runs, folder, seed=SEED, grid=settings | {"trials": False}
            )
        opened, fixed, reached, before = (
            100 * campaign[f"min_inter_area_damping_{which}"]
            for which in ("open", "fixed", "closed", "before_retune")
        )
        losses = (100 * campaign[f"worst_loss_by_{how}"] for how in ("shape", "locus"))
        lost = [f"{each.max():.2f} ({(~(each <= 1)).sum()} runs over 1)" for each in losses]
        print(
            f"{settings}: open {opened[0]:.1f} %, fixed {fixed[0]:.1f} %, learnt "
            f"{np.median(reached):.1f} % (least {reached.min():.1f} %); at 10 % in "
            f"{(reached >= 10).sum()} of {runs}, and {(before >= 10).sum()} a record earlier; "
            f"{(campaign['max_real_closed'] >= 0).sum()} unstable; a local mode loses at most "
            f"{lost[0]} points by shape and {lost[1]} by locus; {len(campaign.errors)} failed; "
            f"effort {np.median(campaign['effort_ratio']):.2f} times the true model's",
            flush=True,
        )
