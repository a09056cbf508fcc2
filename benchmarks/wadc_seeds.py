"""The least inter-area damping that ieee68_wadc reaches: on seeds 1 to 10, and over a campaign."""

import tempfile

import harness

METRIC = "min_inter_area_damping_closed"


def main():
    """Print each seed's result, and the campaign's summary."""
    reached = [harness.run("ieee68_wadc", seed).metrics[METRIC] for seed in range(1, 11)]
    print("seeds 1 to 10:", " ".join(f"{each:.1%}" for each in reached), flush=True)
    with tempfile.TemporaryDirectory() as folder:
        campaign = harness.run_campaign("ieee68_wadc", 200, folder)
    print(campaign)
    print(f"{(campaign[METRIC] >= 0.10).sum()} of {len(campaign)} reach 10 %")
    print(f"{(campaign['max_real_closed'] > 0).sum()} are unstable")
