"""Tell a forced oscillation from the natural mode beside it.

After chapter 5 of Al Hasnain's dissertation, where a load swings at 0.60 Hz beside a mode at 0.62.
"""

import _forcing
import numpy as np

import harness
from harness import Forcing, Pmu, monitor

START, END = 120, 320


def experiment(
    seed: int, offset: float = -0.02, ratio: float = 3, random: bool = False
) -> harness.Result:
    """Force the load at bus 7 `offset` Hz from the inter-area mode, from 120 s on.

    The swing is `ratio` times the ambient one. With `random`, half of the runs have no forcing. The
    others draw its source, its shape, a ratio from 1 to 10, and a frequency that is resonant in
    half of them.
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
        plant, END, sources=sources, pmu=pmu, seed=seed, channels=["G*.speed", "G*.angle"]
    )

    histories = {method: monitor.watch(run, method=method) for method in monitor.METHODS}
    metrics, truth, errors = {"ratio": ratio, "frequency_hz": hz}, {}, {}
    for method, history in histories.items():
        alarms = history.alarms()
        lines = [a for a in alarms if a.kind == "forcing"]
        found = [a.raised for a in lines if abs(a.frequency_hz - hz) < 0.02 and a.raised > START]
        false = [a for a in alarms if a.kind == "damping" or not ratio or a.raised < START]
        metrics[f"{method}_right"] = bool(found) == bool(ratio) and not false
        metrics[f"{method}_delay"] = found[0] - START if found and ratio else np.nan
        natural, key = (
            harness.compare(history.reports[-1].modes, true).of(true[0]),
            f"{method}_damping",
        )
        metrics[key], errors[key] = natural.damping_ratio, natural.damping_std
        truth[key] = true.damping_ratio[0]
    tables = {"The natural modes": true} | {f"By {name}": each for name, each in histories.items()}
    figures = {"forced_near_mode": histories["subspace"].draw}
    return harness.Result(metrics, {"run": run}, figures, tables, truth, errors)
