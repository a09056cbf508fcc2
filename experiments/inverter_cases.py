"""Island a battery and a PV array: after charging, before a load step, and before a fault.

After chapter 7 of Al Hasnain's dissertation, on both of its test systems.
"""

import functools
from typing import Literal

import _islanding
import numpy as np
from _islanding import CASES, DT, EVENT, FAULT_LENGTH, SITES

import harness
from harness import identify

BAND = (1, 200)
NETWORK_NAMES = {"microgrid": "Microgrid", "ieee13_bess": "IEEE 13-bus feeder"}
QUANTITIES = {
    "frequency_hz": "final frequency of the island (Hz)",
    "droop_error_hz": "final frequency less that of the droop law (Hz)",
    "energy_error": "error of the energy balance (fraction of the load's energy)",
    "peak_current": "largest current of an inverter (pu of its rating)",
    "return_error": "largest final deviation of a voltage or power from before the fault (pu)",
    "return_seconds": "time from clearing until voltages and powers are back within 0.01 pu (s)",
    "mode_hz": "frequency of the DC voltage's dominant mode (Hz)",
    "mode_damping": "damping ratio of the DC voltage's dominant mode",
}
LABELS = {
    f"{network}_*_{key}": f"{name}, *: {quantity}"
    for network, name in NETWORK_NAMES.items()
    for key, quantity in QUANTITIES.items()
}


def experiment(
    seed: int,
    network: Literal["both", "microgrid", "ieee13_bess"] = "both",
    case: Literal["all", "charging", "load_step", "fault"] = "all",
    noise: float = 1e-4,
) -> harness.Result:
    """Run the cases, and identify the modes after each one's last event.

    As in the chapter, they come from the battery's DC voltage, here with `noise` pu added.
    """
    metrics, published, truth, errors, runs, tables, figures = {}, {}, {}, {}, {}, {}, {}
    rng = np.random.default_rng(seed)
    for each in SITES if network == "both" else [network]:
        site, shown = SITES[each], {}
        for kind in CASES if case == "all" else [case]:
            name = f"{each}_{kind}"
            plant, simulate = _islanding.prepare(each, kind)
            runs[name] = shown[kind] = run = simulate()
            metrics |= {f"{name}_{key}": v for key, v in _measure(plant, run, site, kind).items()}
            published[f"{name}_frequency_hz"] = site.published_hz[CASES.index(kind)]

            link, start = run.select("bess.vdc"), EVENT + FAULT_LENGTH * (kind == "fault") + 0.02
            link = link.with_values(rng.normal(link.values, noise))
            found = identify.estimate(link, "ringdown", start=start, end=start + 0.5, band=BAND)
            true = _islanding.islanded(each, kind, run).modes()
            true = true[(true.frequency_hz > BAND[0]) & (true.frequency_hz < BAND[1])]
            dominant = found.modes[found.shares.argmax()]
            partner = true[np.abs(true.eigenvalues - dominant.eigenvalues).argmin()]
            for key, field, std in (
                (f"{name}_mode_hz", "frequency_hz", dominant.frequency_std),
                (f"{name}_mode_damping", "damping_ratio", dominant.damping_std),
            ):
                (metrics[key],), (truth[key],) = getattr(dominant, field), getattr(partner, field)
                (errors[key],) = std
            published[f"{name}_mode_hz"] = "0.155"
            tables[f"{each}, {kind}: modes"] = harness.compare(found.modes, true)
        figures[f"{each}_cases"] = functools.partial(_draw, shown, site)

    def worst(suffix):
        return max(abs(value) for key, value in metrics.items() if key.endswith(suffix))

    hz, damping = (
        max(abs(metrics[key] / truth[key] - 1) for key in truth if key.endswith(suffix))
        for suffix in ("hz", "damping")
    )
    finding = (
        f"The island's frequency follows the droop law within {worst('droop_error_hz'):.6f} Hz, and"
        f" its energy balances within {worst('energy_error'):.3%}. The DC voltage rings at the"
        f" resonance of the battery's filter, identified within {hz:.2%} in frequency and"
        f" {damping:.1%} in damping."
    )
    return harness.Result(metrics, runs, figures, tables, truth, errors, finding, published, LABELS)


def _measure(plant, run, site, case):
    """Take the frequency as the slope of the bus's phase, which owes nothing to any control."""
    last = run.between(site.duration - 0.5, None)
    slope = np.polyfit(last.time, np.unwrap(last[f"bus{site.bus}.phase"]), 1)[0]
    droop, rating = plant.start_values(["bess.former.droop", "bess.rating"]).values()
    law = 60 * (1 - droop * (run["bess.p"][-1] - run["bess.p"][0]) / rating)
    metrics = {
        "frequency_hz": 60 + slope / (2 * np.pi),
        "droop_error_hz": 60 + slope / (2 * np.pi) - law,
        "energy_error": _islanding.energy_error(plant, run, site),
        "peak_current": run.select("*.current").values.max(),
    }
    if case == "fault":
        island = run.select([f"bus{site.bus}.voltage", "bess.p", "bess.q", "pv.p", "pv.q", "*.vdc"])
        away = np.abs(island.values - island.values[round(EVENT / DT) - 1]).max(axis=1)
        metrics["return_error"] = away[-1]
        metrics["return_seconds"] = run.time[away > 0.01][-1] - EVENT - FAULT_LENGTH
    return metrics


def _draw(runs, site, figure):
    rows = {
        "power (MW)": {"grid": f"{site.breaker}.p", "battery": "bess.p", "PV": "pv.p"},
        "bus voltage (pu)": {"": f"bus{site.bus}.voltage"},
        "frequency (Hz)": {"": "bess.frequency"},
        "current (pu)": {"battery": "bess.current", "PV": "pv.current"},
        "DC voltage (pu)": {"battery": "bess.vdc", "PV": "pv.vdc"},
    }
    styles = {"": "k-", "grid": "C0--", "battery": "C1-", "PV": "k-."}
    figure.set_size_inches(1 + 3.6 * len(runs), 9)
    axes = figure.subplots(len(rows), len(runs), sharex=True, squeeze=False)
    for column, (case, run) in zip(axes.T, runs.items(), strict=True):
        # At a switching instant the reactors still carry their old currents, for under a sample.
        kept = ~_islanding.switching(run)
        for ax, channels in zip(column, rows.values(), strict=True):
            for label, channel in channels.items():
                ax.plot(run.time[kept], run[channel][kept], styles[label], lw=1, label=label)
        column[0].set_title(case.replace("_", " "))
        column[-1].set_xlabel("time (s)")
    for ax, label in zip(axes[:, 0], rows, strict=True):
        ax.set_ylabel(label)
    axes[0, 0].legend()
