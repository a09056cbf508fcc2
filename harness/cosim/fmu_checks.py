"""Checks of an FMU that warn of results which would be wrong without a sign."""

import warnings

import numpy as np

from harness.arrays import Floats
from harness.cosim.communication import in_steps_of
from harness.cosim.linear import linearize
from harness.cosim.setup import Setup
from harness.errors import HarnessError
from harness.fmi.instance import Instance, read
from harness.modal.sampled import held
from harness.names import listed

STEADY = 1e-6
"""The largest rate, in 1/s and relative to its state, that counts as rest."""

_STEPS = 200
"""The length of the test of a solver. At the usual 0.02 s it is 4 s, or a few slow swings."""
_DISAGREEMENT = 0.1
"""The error of a solver against the linearization, as a share of the swing, that gets a warning."""
_TEST_RATE = 0.03
"""The most that the test's step on one input adds to a state's rate, in its unit per second. It is
small, so that the response stays linear."""
_NO_EFFECT = 1e-6
"""An input whose column of B is under this moves no state, and gets no step."""
_STILL = 1e-3
"""A model with a state that moves further than this by itself is not at rest, and is not tested."""
_ABOVE_NOISE, _LEAST_SWING = 30, 1e-9
"""The test counts only if the swing is so many times the motion at rest, and above round-off."""


def check_start(setup: Setup, name: str) -> bool:
    """Start the FMU, pass on its warnings, and tell whether it is at rest."""
    with setup.fmu.started(setup.kind, setup.values, setup.isolated) as (instance, said):
        moving = unrest(setup, instance)
    if said:
        warnings.warn(f"{name}: {listed(said, most=3).rstrip('.')}.", stacklevel=3)
    if moving:
        warnings.warn(f"{name} does not start at rest: {moving}.", stacklevel=3)
    return not moving


def unrest(setup: Setup, instance: Instance, steady: float = STEADY) -> str:
    """Say which state of a started instance moves fastest, or nothing if all are `steady`."""
    x = read(instance, setup.named(setup.states))
    rates = read(instance, list(setup.states.values()))
    relative = np.nan_to_num(np.abs(rates) / np.maximum(np.abs(x), 1), nan=np.inf)
    if relative.max(initial=0) <= steady:
        return ""
    worst = int(relative.argmax())
    return f"der({list(setup.states)[worst]}) is {rates[worst]:.3g}"


def check_steps(setup: Setup, name: str, dt: float, fixed_step: float | None) -> None:
    """Warn, once for each step, if another tool's solver does not follow its own equations."""
    fmu, tool = setup.fmu, setup.fmu.description.tool
    if fmu.description.is_builtin or setup.kind != "cosimulation" or dt in setup.checked_steps:
        return
    setup.checked_steps.add(dt)
    error = _disagreement(setup, dt, fixed_step)
    if error is not None and not error <= _DISAGREEMENT:
        fault = f"disagree with its own linearization by {error:.0%}"
    elif error is None and "OpenModelica" in tool and not any(fmu.folder.glob("*/*_flags.json")):
        fault = "are single Euler steps, which falsify damping"
    else:
        return
    remedy = "Export it with a better solver"
    if "exchange" in fmu.description.identifiers:
        remedy += ", or use its model exchange side (--interface exchange)"
    warnings.warn(f"{name}: its steps of {dt:g} s {fault}. {remedy}.", stacklevel=3)


def _disagreement(setup: Setup, dt: float, fixed_step: float | None) -> float | None:
    """Compare a small step on the inputs with the linearization's, if that can be done."""
    inputs = [name for name in setup.having("input") if setup.variables[name].is_continuous]
    try:
        linear = linearize(setup, inputs, [])
        gains = np.abs(linear.B).max(axis=0, initial=0)
        unequal = np.cos(np.arange(len(inputs)))  # equal steps would hardly excite the swings
        size = _TEST_RATE * (gains > _NO_EFFECT) / np.maximum(gains, 1) * unequal
        still = _response(setup, inputs, 0 * size, dt, fixed_step)
        if not size.any() or np.ptp(still, axis=0).max() > _STILL:
            return None
        stepped = _response(setup, inputs, size, dt, fixed_step) - still
    except HarnessError:
        return None
    hold, predicted = held(linear.A, linear.B, dt), np.zeros_like(stepped)
    for k in range(_STEPS):
        predicted[k + 1] = hold @ np.r_[predicted[k], size]
    # The spread of the rates weighs the swings, and not the drift that a step sets off.
    error, swing, noise = (
        np.diff(each, axis=0).std(axis=0).max() for each in (stepped - predicted, predicted, still)
    )
    return float(error / swing) if swing > _ABOVE_NOISE * noise + _LEAST_SWING else None


def _response(
    setup: Setup, inputs: list[str], size: Floats, dt: float, fixed_step: float | None
) -> Floats:
    with setup.started() as instance:
        driven, states = (
            instance.port(setup.named(inputs)),
            instance.port(setup.named(setup.states)),
        )
        step = in_steps_of(fixed_step, instance.step)
        states.read()
        rows = [states.values.copy()]
        driven.read()
        driven.values[:] += size
        driven.write()
        for k in range(_STEPS):
            step(k * dt, dt)
            states.read()
            rows.append(states.values.copy())
    return np.array(rows)
