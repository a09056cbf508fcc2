"""Taking a model's baseline."""

import math
from dataclasses import replace

from harness import names
from harness.cosim import Plant, Step, simulate
from harness.cosim.communication import parts_of_sample
from harness.cosim.plant import setup_of
from harness.errors import ModelError
from harness.study.regression.baseline import Baseline, Response

MAX_DAMPING = 0.5
"""Modes that are better damped are not stored: they are many, and sensitive to round-off."""

_REDUNDANT = ("*.angle", "*phase", "bus*", "G*.p")


def measure(plant: Plant, stated: Baseline) -> Baseline:
    """Fill in what a plant has and does. A response is left empty if the plant lacks its inputs."""
    setup = setup_of(plant)
    variables, start = setup.variables, plant.start_values(setup.own_outputs)
    try:
        found = plant.modes()
        found = found[(found.frequency_hz > 1e-4) | (found.eigenvalues.real > 1e-4)]
        modes = list(zip(found.frequency_hz.tolist(), found.damping_ratio.tolist(), strict=True))
    except ModelError:
        modes = None
    return replace(
        stated,
        inputs=list(plant.inputs),
        outputs={name: (value, variables[name].unit) for name, value in start.items()},
        modes=modes,
        responses=[
            replace(
                each,
                changes=_changes(plant, each),
                outputs_lag=setup.outputs_lag and bool(each.samples_at_steps),
            )
            for each in stated.responses
        ],
    )


def _changes(plant: Plant, response: Response) -> dict[str, list[float]]:
    if not all(names.matching(name, plant.inputs) for name, _, _ in response.steps):
        return {}
    setup = setup_of(plant)
    # A baseline guards the FMU, so it holds no name that a plant adds.
    known = setup.own_outputs or setup.own_states
    channels = [
        name
        for pattern in response.channels
        for name in names.matching(pattern, known) or names.matching(pattern, setup.variables)
    ]
    if not channels:
        return {}
    steps = [Step(*step) for step in response.steps]
    parts = 1
    if setup.has_fixed_step:  # it reaches a step between two samples only by finer ones
        parts = parts_of_sample(response.dt, [step.at for step in steps]) or 1
    run = simulate(
        plant, response.duration, dt=response.dt / parts, events=steps, channels=channels
    )
    start = plant.start_values(channels)
    return {name: (run[name][::parts] - value).tolist() for name, value in start.items()}


def first_responses(plant: Plant) -> list[Response]:
    """Choose events for a new baseline: two faults if it is a network, and steps on its inputs."""
    responses, own_step = _usual_responses(plant), setup_of(plant).own_step
    return [_on_multiples(each, own_step) for each in responses] if own_step else responses


def _on_multiples(response: Response, step: float) -> Response:
    """Move a response's times up to multiples of an FMU's own step. No two become one."""
    counts: dict[float, int] = {}
    for time in sorted({at for _, at, _ in response.steps}):
        counts[time] = max(_steps_to(time, step), max(counts.values(), default=0) + 1)
    steps = [(name, _tidy(counts[at] * step), size) for name, at, size in response.steps]
    dt = _tidy(_steps_to(response.dt, step) * step)
    duration = _tidy(round(response.duration / response.dt) * dt)
    return replace(response, steps=steps, dt=dt, duration=duration)


def _steps_to(time: float, step: float) -> int:
    return math.ceil(_tidy(time / step))


def _tidy(number: float) -> float:
    """Drop the round-off of a product or a quotient."""
    return float(f"{number:.15g}")


def _usual_responses(plant: Plant) -> list[Response]:
    setup = setup_of(plant)
    faults = names.matching("*_fault", plant.inputs)
    inputs = [
        n
        for n in plant.inputs
        if not n.endswith(("_fault", "_open")) and setup.variables[n].is_real
    ]
    channels, outputs = ["*"], setup.own_outputs
    if faults and names.matching("*.speed", outputs):
        skipped = {name for pattern in _REDUNDANT for name in names.matching(pattern, outputs)}
        kept = [name for name in outputs if name not in skipped]
        channels = list(
            dict.fromkeys(
                f"*{n[n.rfind('.') :]}" if n.endswith((".speed", ".q")) else n for n in kept
            )
        )
    responses = [
        Response(
            f"fault at {name.removesuffix('_fault')}",
            [(name, 0.1, 1.0), (name, 0.18, -1.0)],
            channels,
        )
        for name in dict.fromkeys(faults[k * len(faults) // 3] for k in (1, 2) if faults)
    ]
    if len(inputs) > 4:
        steps = [(name, 0.1, (0.002, -0.003, 0.001)[k % 3]) for k, name in enumerate(inputs)]
        return [*responses, Response("small steps on the inputs", steps, channels)]
    responses += [
        Response(f"step on {name}", [(name, 0.1, 0.1 if faults else 1.0)], channels)
        for name in inputs
    ]
    return responses or [Response("left alone", [], channels)]
