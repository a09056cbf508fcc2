"""Track the inter-area mode through the loss of a line, with each recursive estimator.

After chapters 3 and 5 of Al Hasnain's dissertation. The trackers run inside the simulation.
"""

import dataclasses
from typing import Literal

import numpy as np

import harness
from harness import BinaryProbe, LoadNoise, Pmu, Trip, monitor

# The parameters, the line that is lost, the frequency of the mode, and a probed input.
CASES = {
    "kundur": ({"pss_gain": 8}, "line7_8_1", 0.6, "G3_v_ref"),
    "ieee68": ({}, "line60_61", 0.58, "G9_v_ref"),
    "ieee68_vsc": ({}, "line60_61", 0.58, "vsc54_p_ref"),
}
PUBLISHED = {  # Table 5.2, on other data for the two networks; it has no figure for an outage
    "kundur": {"combined_before": "0.106 to 0.112"},
    "ieee68": {"combined_before": "0.0035 to 0.061"},
}
TRACKERS = {"subspace": "Subspace", "combined": "Subspace with the probe as input", "r3ls": "R3LS"}
LABELS = {
    f"{key}_*": f"{tracker}: inter-area damping ratio * the outage"
    for key, tracker in TRACKERS.items()
}


def experiment(
    seed: int,
    network: Literal["kundur", "ieee68", "ieee68_vsc"] = "kundur",
    memory: float = 120,
    probe: float = 0.002,
    every: float = 5,
) -> harness.Result:
    """Open the line after three memory lengths, and go on for three more.

    Each estimate is scored just before the outage and two memory lengths after it. The truth after
    it is the linearization where the network comes to rest. `every` is the time between reports.
    """
    parameters, line, hz, probed = CASES[network]
    plant, outage = harness.Plant(network, parameters), 3 * memory
    speeds = [name for name in plant.outputs if name.endswith(".speed")]
    variants = {"subspace": {}, "combined": {"inputs": [probed]}, "r3ls": {"method": "r3ls"}}
    reports = {name: [] for name in variants}
    trackers = [
        monitor.Tracker(
            speeds, 0.02, memory=memory, every=every, on_report=reports[name].append, **options
        )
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
    after = _modes_without(network, parameters, line)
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
        true = [(m.frequency_hz[0], 100 * m.damping_ratio[0]) for _, _, m in moments.values()]
        for ax, levels in zip(figure.axes, np.transpose(true), strict=True):
            edges = [0, outage, 2 * outage]
            ax.stairs(levels, edges, baseline=None, color="k", linestyle=":", label="true")
            ax.legend(loc="upper left", bbox_to_anchor=(1, 1))

    header = ("", "estimator", "true Hz", "estimated", "true damping %", "estimated", "std")
    tables = {"The inter-area mode": harness.Table(header, rows), "By subspace": history}
    keys = {name: f"{name}_after" for name in variants}
    back = [name for name, k in keys.items() if abs(metrics[k] - truth[k]) < 1.96 * errors[k]]
    finding = (
        f"The outage takes the mode's damping from {truth['subspace_before']:.1%} to "
        f"{truth['subspace_after']:.1%}. Two memory lengths later, that is inside the 95 % error "
        f"bars of {', '.join(back) or 'no estimator'}."
    )
    figures, published = {"outage_tracking": draw}, PUBLISHED.get(network, {})
    return harness.Result(
        metrics, {"run": run}, figures, tables, truth, errors, finding, published, LABELS
    )


def _modes_without(network, parameters, line):
    """Give the modes of a power flow without the line, moved to where they lie after its trip.

    The two differ, since a power flow holds the voltages that the regulators let sag.
    """
    plant = harness.Plant(network, parameters)
    system = plant.system()
    states = system.state_labels
    rest = harness.simulate(plant, 200, dt=1, events=[Trip(line, 1)], channels=states)
    inputs = plant.start_values(plant.inputs) | {f"{line}_open": 1}
    linear = system.linearize(
        rest.select(states).values[-1], [inputs[name] for name in system.input_labels]
    )
    modes = harness.Plant(network, parameters | {f"{line}_open": 1}).modes().electromechanical()
    poles = linear.poles()
    nearest = np.abs(modes.eigenvalues[:, None] - poles).argmin(axis=1)
    return dataclasses.replace(modes, eigenvalues=poles[nearest])
