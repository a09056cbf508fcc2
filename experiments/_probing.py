"""The procedures that the probing studies share.

After Boersma and others, "Probing signal design for enhanced damping estimation in power networks".
"""

import functools
import math
from dataclasses import dataclass, field, replace

import _probing_results as results
import numpy as np

import harness
from harness import Noise, Signal, identify, probing

OUTPUT = "angle_difference"


@dataclass(frozen=True)
class Study:
    """A network's set-up, and the goal that our procedure is given."""

    network: str
    switch: float
    """When the first stage ends, in seconds."""
    amplitude: float
    """Of each of the 30 sinusoids of the base procedure."""
    noise: Noise
    goal: probing.Goal
    units: tuple[str, str]
    """Of the probe and of the output."""
    input: str = "probe"
    output: tuple = (OUTPUT,)
    """A channel, or two whose difference is measured."""
    pmu: harness.Pmu | None = None
    paper: dict = field(default_factory=dict)
    """The paper's arguments of `armax`."""
    published_damping: float | None = None
    published: dict = field(default_factory=dict)
    """By the weights, or None for the base: mean, variance, MSE, probe power, output power."""


def base_power(amplitude):
    """Give the mean square of 30 sinusoids."""
    return 30 * amplitude**2 / 2


def run(study, seed, weights, procedures, *, paper=False, spectrum="designed", limited=False):
    """Run the two-stage procedure, and those of "base", "flat" and "none" that are named.

    All have the same noise. The truth is used only to score them.
    """
    if spectrum not in ("designed", "flat"):
        raise harness.InputError(f"The spectrum is 'designed' or 'flat', not '{spectrum}'.")
    if (paper or limited) and "base" not in procedures:
        raise harness.InputError("`paper` and `limited` take their bounds from the base procedure.")
    plant, true = _network(study.network, study.goal.mode_band)
    rng, dt = np.random.default_rng(seed), study.noise.hold
    periodic = probing.Multisine.flat(study.amplitude, rng)
    first = periodic if paper or limited else periodic.detuned(rng)
    goal, runs, models = replace(study.goal, weights=weights), {}, {}

    def record(seconds, *probes, loops=()):
        options = {"sources": [study.noise, *probes], "controllers": loops, "pmu": study.pmu}
        run = harness.simulate(plant, seconds, dt=dt, seed=seed, channels=study.output, **options)
        return with_difference(run, study)

    def two_stage(redesign):
        return probing.TwoStage(study.input, [study.output], first, study.switch, redesign, dt)

    def fit(recording):
        probes = [name for name in recording.inputs if name == study.input]
        return identify.armax(recording, OUTPUT, probes, **(study.paper if paper else {}))

    if "base" in procedures:
        runs["base"] = record(goal.finish, Signal(study.input, periodic))
        models["base"] = fit(runs["base"])
    if limited:
        allowed = runs["base"].between(study.switch + dt)[OUTPUT].var()
        goal = replace(goal, max_output_power=allowed, deadline=goal.finish)
    if spectrum == "flat":
        goal = replace(goal, shape=first)

    if paper:
        procedure = _PaperProcedure(fit, goal, study.switch, first, models["base"])
        runs["optimal"] = record(goal.finish, loops=[two_stage(procedure.redesign)])
        design, tables = procedure.design, {}
        models["optimal"] = procedure.combined(runs["optimal"])
    else:
        loop = two_stage(goal)
        whole, verdict = record(goal.deadline, loops=[loop]), loop.verdicts[-1]
        if verdict.mode is None:
            raise harness.RunError(verdict.reason)
        runs["optimal"] = whole.between(0, max(verdict.time, goal.finish))
        designs = [each.design for each in loop.verdicts if each.design is not None]
        design, tables = designs[-1] if designs else None, {"The verdict": verdict}
        models["optimal"] = verdict.model

    if "flat" in procedures:
        power = runs["optimal"].between(study.switch + dt)[study.input].var()
        flat = probing.Multisine.flat(math.sqrt(power / base_power(1)), rng)
        runs["flat"] = record(goal.finish, loops=[two_stage(lambda _: flat)])
    if "none" in procedures:
        runs["none"] = record(goal.finish)
    models |= {name: fit(each) for name, each in runs.items() if name not in models}

    metrics, errors = {"damping_true": true.damping_ratio[0]}, {}
    for name, model in models.items():
        mode = goal.critical_mode(model)
        metrics[f"damping_{name}"] = mode.damping_ratio[0] if len(mode) else math.nan
        errors[f"damping_{name}"] = mode.damping_std[0] if len(mode) else math.nan
    verified = errors["damping_optimal"] ** 2
    metrics["variance_asked"] = goal.damping_std**2
    metrics["variance_promised"] = verified if design is None else design.damping_std[0] ** 2
    metrics["variance_verified"] = verified
    metrics["seconds"] = runs["optimal"].time[-1]
    metrics |= _powers(runs, study)

    if design is not None:
        tables["The design"] = design
    return harness.Result(
        metrics,
        runs,
        results.figures(
            lambda: plant.linearize(study.input, study.output), models, design, runs, study, OUTPUT
        ),
        tables=tables | {"After both stages": models["optimal"]},
        truth=dict.fromkeys(errors, metrics["damping_true"]),
        standard_errors=errors,
        finding=results.finding(metrics, errors),
        published=results.published(study.published, study.published_damping, weights, metrics),
        labels=results.labels(*study.units),
    )


class _PaperProcedure:
    """The paper's listing 3: as good as the base procedure, at its frequencies, in two fits."""

    def __init__(self, fit, goal, switch, first, base):
        self._fit, self._goal, self._switch = fit, goal, switch
        self._bound, self._hz = goal.critical_mode(base).damping_std, first.frequencies_hz

    def redesign(self, recording):
        self._first_model = self._fit(recording)
        try:
            self.design = probing.design(
                self._first_model,
                self._bound,
                self._goal.finish - self._switch,
                modes=self._goal.critical_mode(self._first_model),
                weights=self._goal.weights,
                frequencies_hz=self._hz,
            )
        except probing.UnreachableError as error:
            self.design = error.best
        return self.design.probe

    def combined(self, recording):
        if not self.design.power:
            return self._fit(recording)
        return self._first_model.combined(self._fit(recording.between(self._switch)))


@functools.cache
def _network(name, band):
    """Give the plant, and its least damped mode in a band."""
    plant = harness.Plant(name, {"solver.max_step": 0.1})
    modes = plant.modes().electromechanical()
    modes = modes[(modes.frequency_hz >= band[0]) & (modes.frequency_hz <= band[1])]
    return plant, modes[modes.damping_ratio.argmin()]


def with_difference(run, study):
    """Give a run with the study's output as one channel, and its probe."""
    if len(study.output) == 1:
        return run
    probes = [name for name in run.inputs if name == study.input]
    difference = np.unwrap(run[study.output[0]] - run[study.output[1]])
    columns = np.column_stack([difference, *(run[name] for name in probes)])
    return harness.Recording(run.time, columns, [OUTPUT, *probes], inputs=probes)


def _powers(runs, study):
    """Give the variances of the probe and the output after the first stage, and over the base's."""
    after, metrics = study.switch + study.noise.hold, {}
    for title, channel in (("probe", study.input), ("output", OUTPUT)):
        metrics[f"{title}_power"] = runs["optimal"].between(after)[channel].var()
        if "base" not in runs:
            continue
        for part, start in (("", after), ("_whole", 0)):
            ours, base = (runs[name].between(start)[channel].var() for name in ("optimal", "base"))
            metrics[f"{title}_power_ratio{part}"] = ours / base
    return metrics
