"""Tracking and locating: how often they are right, their false alarms, and their speed."""

import tempfile
import time
from pathlib import Path

import numpy as np
import psutil

import harness
from benchmarks import peer_environment
from harness import locate, monitor


def main():
    """Print the figures of each."""
    locating()
    classifying()
    endurance()
    other_grids()


def _campaign(name, runs, **grid):
    with tempfile.TemporaryDirectory() as folder:
        campaign = harness.run_campaign(name, runs, folder, grid=grid)
    print(
        f"\n{name} {grid or ''}: {len(campaign.errors)} of {runs} runs failed",
        *campaign.errors.values(),
    )
    return campaign


def _ranks(campaign):
    for name in ("frequency_found", "found_as_forced", *(f"{m}_first" for m in locate.METHODS)):
        kinds = [
            kind for kind in ("governor", "exciter", "load", "vsc") if campaign[f"is_{kind}"].any()
        ]
        shares = [
            f"{kind} {campaign[name][campaign[f'is_{kind}'] == 1].mean():.0%}" for kind in kinds
        ]
        print(
            f"  {name}: {np.nansum(campaign[name]) / len(campaign):.1%}",
            *shares,
            sep=", ",
            flush=True,
        )


def locating():
    """Locate 200 random sources."""
    _ranks(_campaign("source_location", 200))


def other_grids():
    """Locate random sources with twice the losses, and in an imported case."""
    _ranks(_campaign("source_location", 20, losses=2))
    with tempfile.TemporaryDirectory() as folder:
        files = peer_environment.wecc179("wecc_full.dyr")
        case = harness.import_case(*files, Path(folder, "wecc179.mo")).path
        _ranks(_campaign("source_location", 10, model=str(case)))


def classifying():
    """Tell forced from natural in 200 runs."""
    campaign = _campaign("forced_near_mode", 200, random=True)
    forced, resonant = campaign["ratio"] > 0, np.abs(campaign["frequency_hz"] - 0.6) < 0.035
    groups = {
        "all": forced | True,
        "unforced": ~forced,
        "resonant": forced & resonant,
        "other": forced & ~resonant,
    }
    for method in monitor.METHODS:
        right = campaign[f"{method}_right"]
        print(
            f"  {method}:",
            *(f"{name} {right[k].sum():.0f}/{k.sum()}" for name, k in groups.items()),
        )
        print(f"  median delay {np.nanmedian(campaign[f'{method}_delay']):.0f} s", flush=True)


def endurance():
    """Track ten hours of ambient data, and time 16 channels at 60 frames a second."""
    plant, pmu = harness.Plant("kundur", {"pss_gain": 8}), harness.Pmu({"*.speed": 1e-6}, loss=0.01)
    noise, speeds = [harness.LoadNoise(0.01)], [f"G{k}.speed" for k in range(1, 5)]
    run = harness.simulate(plant, 36_000, sources=noise, pmu=pmu, channels=speeds).select(speeds)
    alarms, errors, sizes, true = set(), [], [], plant.modes().electromechanical()

    def score(report):
        alarms.update(report.alarms)
        if round(report.time) % 600 == 0:
            found = harness.compare(report.modes, true).of(true[0])
            errors.append((found.damping_ratio - true.damping_ratio[0]) / found.damping_std)
            sizes.append(psutil.Process().memory_info().rss / 1e6)

    tracker = monitor.Tracker(speeds, 0.02, on_report=score)
    for now, frame in zip(run.time.tolist(), run.values, strict=True):
        tracker.step(now, frame)
    print(f"\n{len(run)} frames, alarms: {alarms or 0}; {sizes[5]:.0f} MB, then {sizes[-1]:.0f}")
    print(
        "  within 1.96 standard errors, by halves:",
        *np.mean(np.abs(np.reshape(errors, (2, -1))) < 1.96, axis=1).round(2),
    )

    run = harness.simulate(
        harness.Plant("ieee68_vsc"), 300, dt=1 / 60, sources=noise, channels="G*.speed"
    )
    began = time.process_time()
    monitor.watch(run, "G*.speed")
    print(
        f"16 channels at 60 a second: {300 / (time.process_time() - began):.0f} times real time",
        flush=True,
    )
