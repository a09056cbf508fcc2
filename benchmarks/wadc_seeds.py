"""The least inter-area damping that ieee68_wadc reaches, on seeds 1 to 10."""

import harness


def main():
    """Print each seed's result, and the count that reach 10 %."""
    reached = 0
    for seed in range(1, 11):
        damping = harness.run("ieee68_wadc", seed).metrics["min_inter_area_damping_closed"]
        reached += damping >= 0.10
        print(f"seed {seed:2}: {damping:.1%}")
    print(f"{reached} of 10 reach 10 %")
