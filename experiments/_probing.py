"""The procedures that the two probing studies share.

After Boersma and others, "Probing signal design for enhanced damping estimation in power networks".
"""

import contextlib
from dataclasses import dataclass

import numpy as np

import harness
from harness import Noise, Signal, identify, probing

OUTPUT = "angle_difference"


@dataclass(frozen=True)
class Study:
    """A network's set-up: the paper's, and the bounds that our design is given."""

    network: str
    seconds: float
    amplitude: float
    noise: Noise
    paper: dict
    damping_std: float
    max_power_ratio: float


def run(study, seed, paper, weights, also):
    """Run the base and the two-stage procedure, and those named in `also`, on the same noise."""
    plant = harness.Plant(study.network, {"solver.max_step": 0.1})
    true = plant.modes().electromechanical()
    true = true[true.damping_ratio.argmin()]
    rng, half, dt = np.random.default_rng(seed), study.seconds / 2, study.noise.hold
    first = probing.Multisine.flat(study.amplitude, rng)
    power = (first.amplitudes**2).sum() / 2

    def record(*probes, second=None):
        loop = [probing.TwoStage("probe", OUTPUT, first, half, second, dt)] if second else []
        options = {"sources": [study.noise, *probes], "controllers": loop, "channels": OUTPUT}
        return harness.simulate(plant, study.seconds, dt=dt, seed=seed, **options)

    def fit(recording):
        probes = [name for name in recording.inputs if name == "probe"]
        return identify.armax(recording, OUTPUT, probes, **(study.paper if paper else {}))

    def weakest(model):
        modes = model.modes()
        modes = modes[modes.damping_ratio < 0.05]
        return modes[np.argsort(np.abs(modes.frequency_hz - true.frequency_hz))[:1]]

    def redesign(recording):
        stages.append(model := fit(recording))
        bound, options = study.damping_std, {"max_power": study.max_power_ratio * power}
        if paper:  # as good as the base procedure, with lines on its grid
            bound, options = (
                weakest(models["base"]).damping_std,
                {"frequencies_hz": first.frequencies_hz},
            )
        try:
            found = probing.design(
                model, bound, half, modes=weakest(model), weights=weights, **options
            )
        except probing.UnreachableError as error:
            found = error.best
        designs.append(found)
        return found.probe

    runs, stages, designs = {"base": record(Signal("probe", first))}, [], []
    models = {"base": fit(runs["base"])}
    runs["optimal"] = record(second=redesign)
    (design,), second_half = designs, runs["optimal"].between(half + dt)
    if "flat" in also:
        runs["flat"] = record(
            second=lambda _: probing.Multisine.flat(
                study.amplitude * (design.power / power) ** 0.5, rng
            )
        )
    if "none" in also:
        runs["none"] = record()
    models |= {name: fit(each) for name, each in runs.items() if name not in ("base", "optimal")}
    if paper and design.power:
        models["optimal"] = stages[0].combined(fit(second_half))
    else:
        models["optimal"] = fit(runs["optimal"])

    metrics, errors = {"damping_true": true.damping_ratio[0]}, {}
    for name, model in models.items():
        found = harness.compare(weakest(model), true).of(true)
        metrics[f"damping_{name}"], errors[f"damping_{name}"] = (
            found.damping_ratio,
            found.damping_std,
        )
    metrics["variance_promised"] = design.damping_std[0] ** 2
    for title, channel in (("probe", "probe"), ("output", OUTPUT)):
        for part, start in (("", half + dt), ("_whole", 0)):
            ours, base = (runs[name].between(start)[channel].var() for name in ("optimal", "base"))
            metrics[f"{title}_power_ratio{part}"] = ours / base

    def draw(figure):
        figure.set_size_inches(11, 6)
        axes = figure.subplot_mosaic([["gain", "lines"], ["phase", "probe"]])
        hz = np.linspace(0.1, 2, 1500)
        systems = {"linearization": plant.linearize("probe", OUTPUT)}
        systems |= {name: models[name].system() for name in ("base", "optimal")}
        for (name, system), style in zip(systems.items(), ("k-", "C0--", "C1:"), strict=True):
            response = _response(system, hz)
            axes["gain"].semilogy(hz, np.abs(response), style, label=name)
            axes["phase"].plot(hz, np.angle(response, deg=True), style)
        axes["gain"].set(title="From the probe to the angle difference", ylabel="gain")
        axes["gain"].legend()
        axes["phase"].set(xlabel="frequency (Hz)", ylabel="phase (degrees)")
        design.plot(axes["lines"]).set(title="The second stage's probe", xlim=(0, 2))
        runs["optimal"].plot("probe", axes["probe"])

    truth = dict.fromkeys(errors, metrics["damping_true"])
    tables = {"The design": design, "After both stages": models["optimal"]}
    return harness.Result(metrics, runs, {"bode": draw}, tables, truth, errors)


def _response(system, hz):
    """Give a frequency response. By its eigenvectors, that is quick for a thousand states."""
    s = 2j * np.pi * hz
    poles, vectors = np.linalg.eig(system.A)
    residues = (system.C @ vectors)[0] * np.linalg.solve(vectors, system.B)[:, 0]
    return (
        residues @ (1 / ((np.exp(s * system.dt) if system.dt else s) - poles[:, None]))
        + system.D[0]
    )


def table(campaign, published):
    """Give the paper's table, with a row for each of our procedures and grid points."""
    rows = [(f"published, {name}", *map(str, row)) for name, *row in published]
    for point in campaign.summary()["points"]:
        figures, label = (
            point["metrics"],
            " ".join(f"{k}={v}" for k, v in point["parameters"].items()),
        )
        for name in ("base", "optimal", "flat", "none"):
            with contextlib.suppress(KeyError):
                each = figures[f"damping_{name}"]
                ratios = [figures[f"{x}_power_ratio"]["mean"] for x in ("probe", "output")]
                ratios = {"base": (1, 1), "optimal": ratios}.get(name, (np.nan, np.nan))
                numbers = each["mean"], each["std"] ** 2, each["mse"], *ratios
                cells = [f"{x:.3g}".replace("nan", "-") for x in numbers]
                rows.append((f"{name} {label} ({each['count']} runs)", *cells))
    header = ("procedure", "mean", "variance", "MSE", "probe power", "output power")
    return harness.Table(header, rows)
