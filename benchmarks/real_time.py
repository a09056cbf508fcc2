"""Simulated seconds per CPU second, with load noise, logging all outputs to HDF5 every 20 ms."""

import functools
import tempfile
from pathlib import Path

import harness
from benchmarks.timing import cpu_seconds
from harness.tables import Table

CASES = [
    ("two_area", 0.01),
    ("kundur", 0.01),
    ("kundur", 0.05),
    ("kundur_hvdc", 0.01),
    ("ieee68", 0.01),
    ("ieee68_vsc", 0.05),
    ("nordic44", 0.01),
]
DURATION = 300


def main():
    """Print the median of five runs for each network."""
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        for network, noise in CASES:
            run = functools.partial(
                harness.simulate,
                harness.Plant(network),
                DURATION,
                sources=[harness.LoadNoise(noise)],
                log=Path(folder, "run.h5"),
                overwrite=True,
            )
            rows.append((network, f"{noise}", f"{DURATION / cpu_seconds(run):.0f}"))
    print(Table(("network", "noise", "times real time"), rows))
