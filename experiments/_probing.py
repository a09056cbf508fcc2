"""The procedures that the two probing studies share.

After Boersma and others, "Probing signal design for enhanced damping estimation in power networks".
"""

from dataclasses import dataclass

import _probing_results as results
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
    published_damping: float
    published: dict
    """By the weights, or None for the base: mean, variance, MSE, probe power, output power."""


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

    return harness.Result(
        metrics,
        runs,
        results.figures(lambda: plant.linearize("probe", OUTPUT), models, design, runs, OUTPUT),
        tables={"The design": design, "After both stages": models["optimal"]},
        truth=dict.fromkeys(errors, metrics["damping_true"]),
        standard_errors=errors,
        finding=results.finding(metrics, errors),
        published=results.published(study.published, study.published_damping, weights),
    )
