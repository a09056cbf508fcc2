"""Learn a grid online, damp it through its exciters, and see how long a fault it then survives.

After chapters 4 and 5 of Hasnain's dissertation on subspace identification and control. Beside
that controller stand no control, tuned stabilizers, and the same law from the true model.
"""

from typing import Literal

import numpy as np

import harness
from harness import Fault, LoadNoise, Pmu, damping

# The faults' buses, and how many generators act.
STUDIES = {"kundur": ((5, 8), 2), "ieee68": ((17, 62), 4)}
PUBLISHED = {
    "damping_none": "0.0035",
    "damping_pss": "0.014",
    "damping_online": "0.050",
    "clearing_none_17": "0.683",
    "clearing_online_17": "0.867",
    "clearing_gain_17": "0.27",
    "clearing_none_62": "0.367",
    "clearing_online_62": "0.45",
    "clearing_gain_62": "0.23",
}
PUBLISHED_CHOICE = {17: "G10, G11, G12, G13", 62: "G2, G3, G4, G7"}
ADDED = " The controllers may move the fields of G13 to G16, which the benchmark holds constant."
CONTROLS = {
    "none": "no added control",
    "pss": "tuned stabilizers",
    "fixed": "the controller from the true model",
    "online": "the controller that learnt online",
}
QUANTITIES = {
    "damping_{}": "Least damping ratio from 0.1 to 3 Hz, with {}",
    "max_real_{}": "Largest real part of an eigenvalue, with {} (1/s)",
    "clearing_{}_*": "Critical clearing time at bus *, with {} (s)",
    "area_{}_*": "Integral of the speeds' absolute deviations from the centre of inertia after a "
    "fault at bus *, with {} (pu s)",
}
LABELS = {
    pattern.format(key): label.format(control)
    for key, control in CONTROLS.items()
    for pattern, label in QUANTITIES.items()
} | {"clearing_gain_*": "Rise of the critical clearing time at bus * by online control (fraction)"}


def experiment(
    seed: int,
    network: Literal["ieee68", "kundur"] = "ieee68",
    noise: float = 0.01,
    window: float = 120,
    target: float = 0.10,
    field_gain: float = 40,
    resolution: float = 0.002,
    baselines: bool = True,
) -> harness.Result:
    """Learn under load noise, and then score each controller on the modes and on two faults."""
    plant = grid(network, field_gain)
    (buses, count), inertia = STUDIES[network], inertias(plant)
    H = np.array(list(inertia.values()))
    rng = np.random.default_rng(seed)
    online = damping.ExciterControl(inertia, rng, target=target, count=count, window=window)
    learning = harness.simulate(
        plant,
        1.25 * window,
        dt=online.period,
        sources=[LoadNoise(noise)],
        controllers=[online],
        pmu=Pmu({"G*.speed": 1e-6}),
        seed=seed,
        channels="G*.speed",
    )
    online.probe, true = 0, plant.linearize(online.drives, online.measures)
    loops, tables = {"none": []}, {"Online, on its own model": online.table()}
    if baselines:
        known = plant.linearize([*online.drives, "*_noise"], online.measures)
        loops["pss"] = [damping.tuned_pss(true, target)]
        loops["fixed"] = [
            damping.ExciterControl(inertia, target=target, count=count, model=known, probe=0)
        ]
    loops["online"] = [online]

    metrics, swings = {}, {}
    for name, loop in loops.items():
        modes = plant.modes(*loop)
        band = modes[(modes.frequency_hz >= 0.1) & (modes.frequency_hz <= 3)]
        metrics[f"damping_{name}"] = band.damping_ratio.min()
        metrics[f"max_real_{name}"] = modes.max_real
        if loop and baselines:
            assessed = damping.assess(plant.linearize(loop[0].drives, loop[0].measures), loop[0])
            tables[f"On the true model: {name}"] = assessed.table()
        for bus in buses:
            metrics[f"clearing_{name}_{bus}"] = harness.critical_clearing_time(
                plant, bus, controllers=loop, resolution=resolution
            )
            run = harness.simulate(plant, 15, events=[Fault(bus, 0.9, 0.1)], controllers=loop)
            swings[name, bus], speeds = run, run.select(online.measures).values
            apart = speeds - np.average(speeds, axis=1, weights=H)[:, None]
            metrics[f"area_{name}_{bus}"] = np.abs(apart).sum() * run.dt
    rows = []
    for bus in buses:
        gain = metrics[f"clearing_online_{bus}"] / metrics[f"clearing_none_{bus}"] - 1
        metrics[f"clearing_gain_{bus}"] = gain
        kinetic = damping.energies(swings["none", bus], inertia).select("*.kinetic").values
        most = np.array(list(inertia))[np.sort(np.argsort(-kinetic.max(axis=0) / H)[:count])]
        rows.append((str(bus), ", ".join(most), PUBLISHED_CHOICE.get(bus, "")))
    header = "fault at bus", "most kinetic energy for their inertia", "published"
    tables["The generators that a fault disturbs"] = harness.Table(header, rows)

    def draw(figure):
        figure.set_size_inches(11, 6)
        for bus, (top, bottom) in zip(buses, figure.subplots(2, 2, sharex=True).T, strict=True):
            for name in loops:
                energy = damping.energies(swings[name, bus], inertia).between(1.02, 10)
                top.plot(energy.time, energy.values.sum(axis=1), label=name)
            top.set(title=f"Fault of 0.1 s at bus {bus}", ylabel="kinetic + potential (pu s)")
            top.legend()
            run = swings["online", bus].between(0, 10)
            run.plot(sorted(online.drives, key=lambda name: -np.ptp(run[name]))[:6], bottom)
            bottom.legend(loc="upper right", ncols=2)
            bottom.set_ylabel("largest commands, online (pu)")

    def gains(name):
        ratios = (metrics[f"clearing_{name}_{b}"] / metrics[f"clearing_none_{b}"] for b in buses)
        return " and ".join(f"{r - 1:+.0%} at bus {b}" for r, b in zip(ratios, buses, strict=True))

    return harness.Result(
        metrics,
        recordings={"learning": learning, **{f"{n}_{bus}": r for (n, bus), r in swings.items()}},
        figures={"exciter_control": draw},
        tables=tables,
        finding=(
            f"The controller that learnt online takes the weakest mode of {network} from "
            f"{metrics['damping_none']:.1%} to {metrics['damping_online']:.1%} damping. It changes "
            f"the critical clearing time by {gains('online')}"
            + (f"; tuned stabilizers by {gains('pss')}." if baselines else ".")
            + (ADDED if network == "ieee68" and field_gain else "")
        ),
        published={k: v for k, v in PUBLISHED.items() if k in metrics and network == "ieee68"},
        labels=LABELS,
    )


def grid(network, field_gain=40):
    """Give `kundur` without its stabilizers, or `ieee68` with them.

    G13 to G16 of that have no exciters. `field_gain` lets their set-points move their fields.
    """
    manual = {f"G{k}.exciter.K": field_gain for k in range(13, 17)}
    return harness.Plant(network, manual if network == "ieee68" else {"pss_gain": 0})


def inertias(plant):
    """Give each generator's H on the system's base."""
    generators = [name.removesuffix(".speed") for name in plant.outputs if name.endswith(".speed")]
    data = plant.start_values(["system.base", "G*.H", "G*.rating"])
    return {G: data[f"{G}.H"] * data[f"{G}.rating"] / data["system.base"] for G in generators}
