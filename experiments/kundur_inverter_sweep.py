"""Replace machines of Kundur's system by inverters, and follow the inter-area mode."""

import numpy as np

import harness
from harness import Step, identify

AREAS = ("12", "34")
CONTROLS = {
    "following": {},
    "following_with_voltage_droop": {"plant?.KV": 20},
    "forming": {"plant?_forming": 1},
}
KUNDUR = {
    20: {"machines_hz": "0.600", "machines_damping": "0.132"},
    0: {"machines_hz": "0.611", "machines_damping": "-0.008"},
}
"""The book's inter-area mode, by the stabilizers' gain."""
INVERTERS = {
    "following": "grid-following inverters",
    "following_with_voltage_droop": "grid-following inverters with voltage droop",
    "forming": "grid-forming inverters",
}
QUANTITIES = {
    "hz": "Frequency of the inter-area mode with {} (Hz)",
    "damping": "Damping ratio of the inter-area mode with {}",
    "max_real": "Largest real part of an eigenvalue at any share of {} (1/s)",
    "identified_hz": "Frequency of the inter-area mode with {}, from a ringdown (Hz)",
    "identified_damping": "Damping ratio of the inter-area mode with {}, from a ringdown",
}
LABELS = {
    f"{control}_{key}": label.format(units)
    for control, units in ({"machines": "machines only"} | INVERTERS).items()
    for key, label in QUANTITIES.items()
}


def experiment(
    seed: int, machines: str = "24", steps: int = 20, pss_gain: float = 20
) -> harness.Result:
    """Hand the `machines`, a digit for each, over to inverters in `steps` equal shares.

    The power flow stays the same. At the end, the mode is also identified from a ringdown.
    """
    if not machines or set(machines) - set("1234") or any(set(a) <= set(machines) for a in AREAS):
        raise harness.InputError(
            f"machines={machines}: give digits from 1 to 4 that leave each area a machine, like 24."
        )
    if not 1 <= steps <= 1000:
        raise harness.InputError(f"steps={steps}: give from 1 to 1000.")
    shares, rng = np.linspace(0, 1, steps + 1), np.random.default_rng(seed)
    metrics, truth, errors, paths, rows = {}, {}, {}, {}, []
    for control, settings in CONTROLS.items():
        path, growth = [], []
        for share in shares:
            replaced = {f"share{k}": share * (k in machines) for k in "1234"}
            plant = harness.Plant("kundur_inverters", settings | replaced | {"pss_gain": pss_gain})
            modes = plant.modes()
            growth.append(modes.max_real)
            if path:
                path.append(modes[np.abs(modes.eigenvalues - path[-1].eigenvalues).argmin()])
            else:
                path.append(modes.electromechanical()[0])
        hz, damping = paths[control] = np.array(
            [(mode.frequency_hz[0], mode.damping_ratio[0]) for mode in path]
        ).T
        metrics |= {"machines_hz": hz[0], "machines_damping": damping[0]}
        metrics |= {f"{control}_hz": hz[-1], f"{control}_damping": damping[-1]}
        metrics[f"{control}_max_real"] = max(growth)
        rows += [
            (control, f"{shares[k]:.0%}", f"{hz[k]:.3f}", f"{100 * damping[k]:.1f}")
            for k in sorted({round(quarter * steps / 4) for quarter in range(5)})
        ]
        if growth[-1] < 1e-6:
            found = harness.compare(_ringdown(plant, machines, rng), path[-1]).of(path[-1])
            for name, value, std, true in (
                ("hz", found.frequency_hz, found.frequency_std, hz[-1]),
                ("damping", found.damping_ratio, found.damping_std, damping[-1]),
            ):
                key = f"{control}_identified_{name}"
                metrics[key], errors[key], truth[key] = value, std, true

    def draw(figure):
        figure.set_size_inches(10, 4)
        left, right = figure.subplots(1, 2)
        for control, (hz, damping) in paths.items():
            left.plot(100 * shares, hz, label=control.replace("_", " "))
            right.plot(100 * shares, 100 * damping)
        replaced = " and ".join(f"G{k}" for k in machines)
        for ax, label in ((left, "frequency (Hz)"), (right, "damping ratio (%)")):
            ax.set(xlabel=f"share of {replaced} replaced (%)", ylabel=f"inter-area {label}")
        left.legend()

    def mode(name):
        return f"{metrics[f'{name}_hz']:.2f} Hz and {metrics[f'{name}_damping']:.1%}"

    return harness.Result(
        metrics,
        figures={"kundur_inverter_sweep": draw},
        tables={"Inter-area mode": harness.Table(("control", "share", "Hz", "damping %"), rows)},
        truth=truth,
        standard_errors=errors,
        finding=f"The inter-area mode goes from {mode('machines')} to {mode('following')} with"
        f" grid-following plants, and to {mode('forming')} with grid-forming ones.",
        published=KUNDUR.get(pss_gain, {}),
        labels=LABELS,
    )


def _ringdown(plant, machines, rng):
    """Push one area's machine against the other's, and measure the speeds of those that remain."""
    first, second = (f"G{min(set(area) - set(machines))}" for area in AREAS)
    pulse = [
        Step(f"{machine}_p_ref", at, 0.1 * sign * edge)
        for machine, sign in ((first, 1), (second, -1))
        for at, edge in ((0.1, 1), (0.4, -1))
    ]
    speeds = [f"G{k}.speed" for k in "1234" if k not in machines]
    run = harness.simulate(plant, 12, events=pulse, channels=speeds).select(speeds)
    measured = run.with_values(rng.normal(run.values, 1e-6))
    return identify.estimate(measured, "ringdown", start=0.5).modes
