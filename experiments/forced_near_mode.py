"""Tell a forced oscillation from the natural mode beside it.

After chapter 5 of Al Hasnain's dissertation, where a load swings at 0.60 Hz beside a mode at 0.62.
"""

import _forcing
import numpy as np

import harness
from harness import Forcing, Pmu, monitor

START = 120
PUBLISHED = {  # Table 5.2, case I, on a network with more damping than ours
    "subspace_forced_hz": "0.591, for 0.60",
    "subspace_hz": "0.615",
    "subspace_damping": "0.090, and 0.106 before the forcing",
}
TRACKERS = {"subspace": "Subspace", "r3ls": "R3LS"}
QUANTITIES = {
    "right": "any forcing is detected, and no alarm is false (1 = yes)",
    "damping_alarm": "an alarm of low damping is raised (1 = yes)",
    "delay": "time from the start of the forcing to its alarm (s)",
    "forced_hz": "frequency of the forced oscillation (Hz)",
    "hz": "frequency of the inter-area mode at the end (Hz)",
    "damping": "damping ratio of the inter-area mode at the end",
}
LABELS = _forcing.LABELS | {
    f"{method}_{key}": f"{tracker}: {quantity}"
    for method, tracker in TRACKERS.items()
    for key, quantity in QUANTITIES.items()
}


def experiment(
    seed: int,
    offset: float = -0.02,
    ratio: float = 3,
    duration: float = 480,
    random: bool = False,
    r3ls: bool = True,
) -> harness.Result:
    """Force the load at bus 7 `offset` Hz from the inter-area mode, from 120 s on.

    The swing is `ratio` times the ambient one. With `random`, half of the runs have no forcing. The
    others draw its source, its shape, a ratio from 1 to 10, and a frequency that is resonant in
    half of them. `r3ls` runs that estimator too.
    """
    plant = harness.Plant("kundur", {"pss_gain": 8})
    true = plant.modes().electromechanical()
    rng, hz = np.random.default_rng(seed), true.frequency_hz[0] + offset
    forcing = Forcing("load7_noise", 1, hz, START)
    if random:
        near, anywhere = true.frequency_hz[0] + rng.uniform(-0.02, 0.02), rng.uniform(0.2, 2)
        hz, ratio = rng.choice([near, anywhere]), 10 ** rng.random() * rng.integers(2)
        forcing = Forcing(
            _forcing.random_input(plant, rng), 1, hz, START, square=rng.random() < 0.3
        )
    sources = [_forcing.NOISE, *([_forcing.sized(plant, forcing, ratio, seed)] if ratio else [])]
    pmu = Pmu({"*.speed": 1e-6, "*.angle": 1e-4}, loss=0.01)
    run = harness.simulate(
        plant, duration, sources=sources, pmu=pmu, seed=seed, channels=["G*.speed", "G*.angle"]
    )

    methods = monitor.METHODS if r3ls else ["subspace"]
    histories = {method: monitor.watch(run, method=method) for method in methods}
    metrics, truth, errors = {"ratio": ratio, "frequency_hz": hz}, {}, {}
    for method, history in histories.items():
        alarms = history.alarms()
        forcings = [a for a in alarms if a.kind == "forcing" and a.raised > START]
        found = [a for a in forcings if abs(a.frequency_hz - hz) < 0.02]
        false = [a for a in alarms if a.kind == "damping" or not ratio or a.raised < START]
        metrics[f"{method}_right"] = bool(found) == bool(ratio) and not false
        metrics[f"{method}_damping_alarm"] = any(a.kind == "damping" for a in alarms)
        metrics[f"{method}_delay"] = found[0].raised - START if found else np.nan
        metrics[f"{method}_forced_hz"] = found[0].frequency_hz if found else np.nan
        natural, key = (
            harness.compare(history.reports[-1].modes, true).of(true[0]),
            f"{method}_damping",
        )
        metrics[f"{method}_hz"] = natural.frequency_hz
        metrics[key], errors[key] = natural.damping_ratio, natural.damping_std
        truth[key] = true.damping_ratio[0]
    tables = {"The natural modes": true} | {f"By {name}": each for name, each in histories.items()}
    figures = {"forced_near_mode": histories["subspace"].draw}
    finding = _finding(metrics, true[0])
    return harness.Result(
        metrics, {"run": run}, figures, tables, truth, errors, finding, PUBLISHED, LABELS
    )


def _finding(metrics, true):
    forced_hz, delay, hz, ratio = (
        metrics[f"subspace_{name}"] for name in ("forced_hz", "delay", "hz", "damping")
    )
    if not metrics["ratio"]:
        alarm = "no alarm" if metrics["subspace_right"] else "an alarm"
        told = f"Nothing is forced, and {alarm} is raised."
    elif np.isnan(forced_hz):
        told = f"The forcing at {metrics['frequency_hz']:.3f} Hz is missed."
    else:
        told = f"A forcing is found at {forced_hz:.3f} Hz, {delay:.0f} s after it began."
    reading = "is not seen" if np.isnan(hz) else f"is estimated at {hz:.3f} Hz and {ratio:.1%}"
    return (
        f"{told} At the end the natural mode, which has {true.frequency_hz[0]:.3f} Hz and "
        f"{true.damping_ratio[0]:.1%} damping, {reading}."
    )
