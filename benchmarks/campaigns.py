"""What a campaign costs beyond its runs, and how it grows with runs and workers."""

import tempfile
import time
from pathlib import Path

import harness

EXPERIMENT = """
import os
import psutil
import harness

def experiment(seed: int, duration: float):
    if duration:
        noise = harness.LoadNoise(0.01)
        harness.simulate(harness.Plant("kundur"), duration, sources=[noise], seed=seed)
    runner, client = psutil.Process(), psutil.Process(os.getppid())
    return {
        "runner MB": runner.memory_info().rss / 1e6, "runner handles": runner.num_fds(),
        "client MB": client.memory_info().rss / 1e6, "client handles": client.num_fds(),
    }
"""


def main():
    """Print wall-clock times, start-up included."""
    harness.build("kundur")
    _timed(1, 0, 1)  # so that the imports are paid for
    few, many = _timed(500, 0, 1)[0], _timed(5000, 0, 1)[0]
    print(f"overhead of a run that does nothing: {(many - few) / 4.5:.2f} ms")
    few, (many, campaign) = _timed(500, 2, 2)[0], _timed(5000, 2, 2)
    print(f"short runs on two workers: 500 in {few:.1f} s, 5,000 in {many:.1f} s")
    for name in campaign.metrics:
        early, late = campaign[name][500:1000].max(), campaign[name].max()
        print(f"  {name}: {early:.0f} by run 1,000, {late:.0f} by run 5,000")
    one, two = (_timed(200, 300, workers)[0] for workers in (1, 2))
    print(
        f"200 runs of 300 s: one worker {one:.1f} s, two {two:.1f} s, {one / two:.2f} times as fast"
    )


def _timed(runs, duration, workers):
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "short.py")).write_text(EXPERIMENT)
        began = time.monotonic()
        campaign = harness.run_campaign(
            path, runs, folder, grid={"duration": duration}, workers=workers
        )
        if campaign.errors:
            raise RuntimeError(campaign)
        return time.monotonic() - began, campaign
