"""The islanding cases: simulated seconds per CPU second, and their modes' errors over 10 seeds."""

import numpy as np

import harness
from benchmarks.timing import cpu_seconds
from experiments import _islanding
from harness.tables import Table

SEEDS = 10


def main():
    """Print the median speed of five runs, sampled every millisecond, and the worst errors."""
    results = [harness.run("inverter_cases", seed) for seed in range(SEEDS)]
    rows = []
    for network, site in _islanding.SITES.items():
        for case in _islanding.CASES:
            speed = site.duration / cpu_seconds(_islanding.prepare(network, case)[1])
            keys = f"{network}_{case}_mode_hz", f"{network}_{case}_mode_damping"
            errors = [[each.metrics[key] / each.truth[key] - 1 for key in keys] for each in results]
            worst = (f"{100 * error:.2f}" for error in np.abs(errors).max(axis=0))
            rows.append((network, case, f"{speed:.0f}", *worst))
    print(Table(("network", "case", "times real time", "frequency %", "damping %"), rows))
