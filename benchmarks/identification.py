"""The two studies of identification over 200 seeds, and the rate of modes found in noise."""

import tempfile
import time

import numpy as np

import harness
from harness import identify

RUNS = 200


def main():
    """Print the figures of each."""
    ringdown()
    ambient()
    noise()


def _campaign(name, runs=RUNS, **grid):
    with tempfile.TemporaryDirectory() as folder:
        campaign = harness.run_campaign(name, runs, folder, grid=grid)
    print(f"\n{name} {grid or ''}: {len(campaign.errors)} of {runs} runs failed")
    return campaign, harness.run(name, 0, **grid)


def _coverage(campaign, example, prefix):
    """Give the share of intervals that hold the truth. A mode that was missed counts against it."""
    names = [name for name in example.standard_errors if name.startswith(prefix)]
    errors = [np.abs(campaign[name] - example.truth[name]) for name in names]
    return np.mean(np.less(errors, [1.96 * campaign.standard_errors(name) for name in names]))


def ringdown():
    """Score two_area_ringdown, and its variant with the paper's own sizes."""
    for runs, grid in ((RUNS, {}), (40, {"size": 0.1, "with_mean": True})):
        campaign, example = _campaign("two_area_ringdown", runs, **grid)
        for name in campaign.metrics:
            if "error" in name:
                errors = np.nan_to_num(campaign[name], nan=np.inf)
                print(
                    f"  {name}: median {np.median(errors):.2g} %, missed {np.isinf(errors).sum()}"
                )
        for prefix in ("frequency", "damping"):
            print(f"  {prefix} intervals hold: {_coverage(campaign, example, prefix):.1%}")
        for name in ("inter_area_mac", "same_groups", "same_leaders", "spurious"):
            print(f"  {name}: mean {campaign[name].mean():.3f}")
        began = time.process_time()
        identify.estimate(example.recordings["noisy"])
        print(f"  one estimate: {time.process_time() - began:.2f} s", flush=True)


def ambient():
    """Score ieee68_ambient."""
    campaign, example = _campaign("ieee68_ambient", variants=False)
    frequency, damping = (
        np.array(
            [campaign[name] / true - 1 for name, true in example.truth.items() if kind in name]
        )
        for kind in ("frequency", "damping")
    )
    decay = -harness.Plant("ieee68_vsc").modes().electromechanical().eigenvalues.real
    over_bound = np.nanmean(damping**2, axis=1) * decay * 300
    print(f"  all 15 found: {(campaign['found'] == 15).mean():.1%} of the runs")
    print(f"  by the state matrix: {campaign['state_matrix_found'].mean():.1f} on average")
    print(f"  frequency error: {np.sqrt(np.nanmean(frequency**2)):.2%} rms")
    for title, rows in (("all", slice(None)), ("inter-area", slice(4))):
        size, bias = np.sqrt(over_bound[rows].mean()), np.nanmean(damping[rows])
        print(f"  damping error, {title}: {size:.2f} times the bound, bias {bias:.1%}")
    print("  by mode:", np.sqrt(over_bound).round(2), np.nanmean(damping, axis=1).round(2))
    for prefix in ("frequency", "damping"):
        print(f"  {prefix} intervals hold: {_coverage(campaign, example, prefix):.1%}")
    for name in ("mac_1", "mac_2", "mac_3", "mac_4", "same_groups", "same_leaders", "spurious"):
        values = campaign[name]
        print(f"  {name}: mean {np.nanmean(values):.3f}, median {np.nanmedian(values):.3f}")


def noise():
    """Count the modes found in white noise."""
    rng = np.random.default_rng(0)
    for seconds, channels in ((20, 1), (20, 4), (300, 1), (300, 4)):
        time, names = np.arange(30 * seconds) / 30, list("abcd"[:channels])
        records = (
            harness.Recording(time, rng.normal(size=(len(time), channels)), names)
            for _ in range(RUNS)
        )
        alarms = sum(len(identify.estimate(each).modes) > 0 for each in records)
        print(f"white noise, {seconds} s of {channels} channels: a mode in {alarms} of {RUNS} runs")
