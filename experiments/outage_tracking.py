"""Track the inter-area mode through the loss of a line, with each recursive estimator.

After chapters 3 and 5 of Al Hasnain's dissertation. The trackers run inside the simulation.
"""

from typing import Literal

import numpy as np

import harness
from harness import BinaryProbe, LoadNoise, Pmu, Trip, monitor

# The parameters, the line that is lost, the frequency of the mode, and a probed input.
CASES = {
    "kundur": ({"pss_gain": 8}, "line7_8_1", 0.6, "G3_v_ref"),
    "ieee68": ({}, "line60_61", 0.58, "G13_v_ref"),
    "ieee68_vsc": ({}, "line60_61", 0.58, "vsc54_p_ref"),
}


def experiment(
    seed: int,
    network: Literal["kundur", "ieee68", "ieee68_vsc"] = "kundur",
    memory: float = 120,
    probe: float = 0.002,
) -> harness.Result:
    """Open the line after three memory lengths, and go on for three more.

    Each estimate is scored just before the outage and two memory lengths after it. The truth after
    it is the linearization of the network without the line.
    """
    parameters, line, hz, probed = CASES[network]
    plant, outage = harness.Plant(network, parameters), 3 * memory
    speeds = [name for name in plant.outputs if name.endswith(".speed")]
    variants = {"subspace": {}, "combined": {"inputs": [probed]}, "r3ls": {"method": "r3ls"}}
    reports = {name: [] for name in variants}
    trackers = [
        monitor.Tracker(speeds, 0.02, memory=memory, on_report=reports[name].append, **options)
        for name, options in variants.items()
    ]
    run = harness.simulate(
        plant,
        2 * outage,
        sources=[LoadNoise(0.005), BinaryProbe(probed, probe)],
        events=[Trip(line, outage)],
        controllers=trackers,
        pmu=Pmu({"*.speed": 1e-6}, loss=0.01),
        seed=seed,
        channels=speeds,
    )

    before = plant.modes().electromechanical()
    after = harness.Plant(network, parameters | {f"{line}_open": 1}).modes().electromechanical()
    mode = before[np.abs(before.frequency_hz - hz).argmin()]
    moments = {
        "before": (outage, before, mode),
        "after": (
            outage + 2 * memory,
            after,
            harness.compare(after, mode, tolerance=0.3).estimated,
        ),
    }
    metrics, truth, errors, rows = {}, {}, {}, []
    for moment, (time, modes, true) in moments.items():
        for name, each in reports.items():
            last = [report for report in each if report.time <= time][-1]
            found, key = harness.compare(last.modes, modes).of(true), f"{name}_{moment}"
            metrics[key], errors[key] = found.damping_ratio, found.damping_std
            truth[key] = true.damping_ratio[0]
            cells = (f"{100 * x:.1f}" for x in (truth[key], metrics[key], errors[key]))
            rows.append(
                (moment, name, f"{true.frequency_hz[0]:.3f}", f"{found.frequency_hz:.3f}", *cells)
            )

    history = monitor.History(reports["subspace"])

    def draw(figure):
        history.draw(figure)
        (_, _, first), (_, _, second) = moments.values()
        for ax, values in zip(figure.axes, ("frequency_hz", "damping_ratio"), strict=True):
            levels = [
                getattr(m, values)[0] * (100 if ax is figure.axes[1] else 1)
                for m in (first, second)
            ]
            ax.stairs(levels, [0, outage, 2 * outage], baseline=None, color="k", linestyle=":")

    header = ("", "estimator", "true Hz", "estimated", "true damping %", "estimated", "std")
    tables = {"The inter-area mode": harness.Table(header, rows), "By subspace": history}
    return harness.Result(metrics, {"run": run}, {"outage_tracking": draw}, tables, truth, errors)
