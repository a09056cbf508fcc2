"""Damp the two-area system's inter-area mode with a STATCOM that is tuned from measurements.

After Shetty and Prabhu, "Performance analysis of data-driven techniques for detection and
identification of low frequency oscillations in multimachine power system".
"""

import harness
from harness import BinaryProbe, Fault, LoadNoise, Pmu, damping, identify

DRIVE = "statcom3_i_ref"
LOCAL = ["bus3.voltage", "statcom3.current"]
MEASURED = [*LOCAL, "G*.speed"]
PMU = Pmu({"bus3.voltage": 1e-4, "statcom3.current": 1e-3, "G*.speed": 1e-6})
# For each real part: the paper's gain and reactance.
PUBLISHED = {-0.25: ("46.29", "0.01029"), -0.5: ("46.29", "0.014")}
# A key ends in the hundredths of the real part that the STATCOM is tuned for.
LABELS = {
    "real_open": "Real part of the inter-area mode, with no control (1/s)",
    "real_*": "Real part of the inter-area mode, tuned for -0.* (1/s)",
    "max_real_*": "Largest real part of an eigenvalue, tuned for -0.* (1/s)",
    "paper_form_gain_*": "Gain K of the paper's form of the law, tuned for -0.* (pu s)",
    "paper_form_reactance_*": "Reactance X of the paper's form of the law, tuned for -0.* (pu)",
}


def experiment(
    seed: int, noise: float = 0.005, duration: float = 600, probe: float = 0.3
) -> harness.Result:
    """Probe the STATCOM under load noise, identify, tune for each real part, and try a fault.

    Beside that stand the same law and the paper's own form from the true model, and stabilizers.
    """
    plant = harness.Plant("two_area")
    sources = [LoadNoise(noise), BinaryProbe(DRIVE, probe, hold=0.4)]
    probed = harness.simulate(
        plant, duration, sources=sources, pmu=PMU, seed=seed, channels=MEASURED
    )
    learnt = identify.state_space(probed, DRIVE, MEASURED)
    true = plant.linearize(DRIVE, LOCAL)
    open_loop = plant.modes().electromechanical()
    metrics, published = {"real_open": open_loop.eigenvalues[0].real}, {"real_open": "-0.0088"}
    designs, tables = {}, {}
    for real, (gain, reactance) in PUBLISHED.items():
        tuned = damping.statcom_modulation(learnt, 3, real)
        paper = damping.statcom_modulation(true, 3, real, lag=0.01, period=1e-4)
        designs[f"{real}, identified"] = tables[f"Tuned for {real}"] = tuned
        designs[f"{real}, true model"] = damping.statcom_modulation(true, 3, real)
        designs[f"{real}, paper's form"] = paper

        closed, key = plant.modes(tuned), f"{-100 * real:.0f}"
        metrics[f"real_{key}"] = inter_area(closed).real
        metrics[f"max_real_{key}"] = closed.max_real
        published[f"real_{key}"] = str(real)
        for name, figure in (("gain", gain), ("reactance", reactance)):
            metrics[f"paper_form_{name}_{key}"] = paper.settings["statcom3"][name]
            published[f"paper_form_{name}_{key}"] = figure
    designs["stabilizers"] = damping.tuned_pss(plant.linearize("G*_v_ref", "G*.speed"))

    rows = []
    for name, design in designs.items():
        loop = damping.assess(plant.linearize(design.drives, design.measures), design)
        mode = inter_area(loop.modes)
        figures = mode.real, mode.imag, loop.effort, loop.disk_margin, 1000 * loop.delay_margin
        unmoved = ", ".join(f"{hz:.2f} Hz" for hz in loop.unreachable.frequency_hz)
        rows.append((name, *(f"{figure:.3g}" for figure in figures), unmoved or "none"))
    header = (
        "design",
        "real",
        "imag",
        "control effort",
        "disk margin",
        "delay margin ms",
        "uncontrollable or unobservable",
    )

    fault, shown = [Fault(3, at=1, length=0.05)], ["G*.angle", "statcom3.current"]
    loops = {"open": [], **{str(real): [designs[f"{real}, identified"]] for real in PUBLISHED}}
    runs = {
        name: harness.simulate(plant, 15, events=fault, controllers=loop, channels=shown)
        for name, loop in loops.items()
    }

    def draw(figure):
        figure.set_size_inches(11, 5)
        axes = figure.subplot_mosaic([["modes", "swing"], ["modes", "i"]], width_ratios=(2, 3))
        for (name, run), loop in zip(runs.items(), loops.values(), strict=True):
            modes = plant.modes(*loop)
            modes[modes.frequency_hz > 0.1].plot(axes["modes"], marker="o", label=name)
            axes["swing"].plot(run.time, run["G1.angle"] - run["G3.angle"])
            axes["i"].plot(run.time, run["statcom3.current"])
        axes["modes"].set(title="Modes", xlim=(-3, 0.1), ylim=(0, 1.3))
        axes["modes"].legend(title="real part asked for")
        axes["swing"].set(title="Fault of 50 ms at bus 3", ylabel="G1 - G3 angle (rad)")
        axes["i"].set(xlabel="time (s)", ylabel="STATCOM current (pu)")

    return harness.Result(
        metrics,
        recordings={"probed": probed, **{f"fault_{name}": run for name, run in runs.items()}},
        figures={"two_area_statcom": draw},
        tables={**tables, "The inter-area mode, on the true model": harness.Table(header, rows)},
        finding=(
            f"Tuned from {duration:g} s of measurements for -0.25 and -0.5, the STATCOM moves the "
            f"inter-area mode's real part from {metrics['real_open']:.4f} to "
            f"{metrics['real_25']:.3f} and {metrics['real_50']:.3f}."
        ),
        published=published,
        labels=LABELS,
    )


def inter_area(modes):
    """Give the slowest to decay of all eigenvalues from 0.5 to 0.9 Hz."""
    band = modes.eigenvalues[(modes.frequency_hz > 0.5) & (modes.frequency_hz < 0.9)]
    return band[band.real.argmax()]
