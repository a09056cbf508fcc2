"""The two probing studies over many seeds, beside the published tables."""

import tempfile
import time

import numpy as np

import harness


def main():
    """Print each study's tables."""
    kundur()
    nordic()


def kundur():
    """Run our design 500 times, and its rivals fewer times."""
    _campaign("kundur_hvdc_probing", 500)
    _campaign("kundur_hvdc_probing", 40, flat=True)
    _campaign("kundur_hvdc_probing", 20, paper=True)
    _campaign("kundur_hvdc_probing", 20, paper=True, c1=0.5, c2=2500)


def nordic():
    """Run our design 100 times, and once with the paper's short hold of the noise."""
    _campaign("nordic44_probing", 100, unprobed=False)
    _campaign("nordic44_probing", 12)
    began = time.process_time()
    metrics = harness.run("nordic44_probing", hold=0.01, unprobed=False).metrics
    print(f"one run with noise held for 0.01 s: {time.process_time() - began:.0f} s, {metrics}")


def _campaign(name, runs, **grid):
    with tempfile.TemporaryDirectory() as folder:
        campaign = harness.run_campaign(name, runs, folder, grid=grid)
    print(f"\n{name} {grid or ''}: {len(campaign.errors)} of {runs} runs failed")
    print(*campaign.tables.values(), *campaign.errors.values(), sep="\n")
    variance, promised = np.nanvar(campaign["damping_optimal"]), campaign["variance_promised"]
    print(f"variance over the promised: {variance / np.nanmean(promised):.2f}")
    print(f"largest probe power ratio: {np.nanmax(campaign['probe_power_ratio']):.3f}", flush=True)
