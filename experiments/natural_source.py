"""Find the source of a poorly damped natural mode from a ringdown, by each method.

After section 6.4 of Al Hasnain's dissertation, on the 68 buses. Its claim is that its energy
function keeps naming generator 13 as load and losses rise, where dissipating energy turns to 16.
"""

import _forcing
import numpy as np
from scipy import optimize

import harness
from harness import locate

MODELS = {"constructed": "ieee68_vsc", "dissertation": "ieee68"}
"""Against the stabilizers of ``ieee68`` a source must be so strong that the grid falls apart as
soon as they reach their limits."""
UNITS = 16
SLACK = 16
"""The generator whose power is no set-point, but a result of the power flow."""
WEAK_DAMPING = 0.005
"""What the constructed source leaves of the weakest mode's damping ratio."""
SECONDS = 40
PUBLISHED_HZ, PUBLISHED_SOURCE = 0.40, "13"
PUBLISHED = {  # Tables 6.7 and 6.8
    "dissipating-energy_first": "1, and 0 with 10 % or 15 % more load and losses",
    "size-as-printed_first": "1, also with 10 % or 15 % more load and losses",
}
LABELS = {
    "frequency_hz": "True frequency of the mode (Hz)",
    "damping": "True damping ratio of the mode",
    "size-as-printed_first": "The energy function as printed is largest in size at the source "
    "(1 = yes)",
    **_forcing.RANK_LABELS,
}


def experiment(seed: int, case: str = "constructed", rise: float = 0) -> harness.Result:
    """Ring the grid, and rank the generators, which all have a PMU.

    In the ``constructed`` case a random generator has so much negative damping that a mode is left
    with 0.5 %, which makes it the source. In the ``dissertation`` case no generator has a
    stabilizer, and the published source of the 0.40 Hz mode counts as the answer. `rise` is the
    share by which loads, generation and the lines' resistances grow: 0, 0.1 and 0.15 are published.
    The locator is told the mode's frequency, so that it is the ranking that is scored.
    """
    if case not in MODELS:
        raise harness.InputError(f"The case is 'constructed' or 'dissertation', not {case!r}.")
    model = MODELS[case]
    usual = harness.Plant(model)
    units = [f"G{k}.P" for k in range(1, UNITS + 1) if k != SLACK]
    rising = usual.start_values(["load*.P", "load*.Q", "line*.R", *units])
    parameters = {name: (1 + rise) * value for name, value in rising.items()}
    if case == "constructed":
        rng = np.random.default_rng(seed)
        source = str(rng.integers(UNITS) + 1)
        parameters[f"G{source}.D"] = _negative_damping(model, parameters, f"G{source}")
        plant = harness.Plant(model, parameters)
        modes = plant.modes().electromechanical()
        k = np.argmin(modes.damping_ratio)
        fault = harness.Fault(int(rng.integers(UNITS + 1, 69)), 0.5, 0.05)
        run = harness.simulate(plant, SECONDS, events=[fault], pmu=_forcing.PMU, seed=seed)
        run = run.between(fault.at + 1)
    else:
        source = PUBLISHED_SOURCE
        parameters |= dict.fromkeys(usual.start_values("G*.stabilizer.KS"), 0)
        plant = harness.Plant(model, parameters)
        modes = plant.modes().electromechanical()
        k = np.argmin(np.abs(modes.frequency_hz - PUBLISHED_HZ))
        run = _mode_alone(plant, modes.frequency_hz[k], np.random.default_rng(seed))

    mode_hz, damping = modes.frequency_hz[k], modes.damping_ratio[k]
    (found,) = locate.sources(run, frequency_hz=mode_hz, coverage=1)
    metrics = {"frequency_hz": mode_hz, "damping": damping, "confidence": found.confidence}
    ranks = _forcing.ranks(found)
    metrics |= {f"{method}_first": buses[:1] == [source] for method, buses in ranks.items()}
    # As printed, the function is negative at most machines. Its size may be what the text ranks by.
    slopes = found.rescored("energy-function-as-printed").flows
    metrics["size-as-printed_first"] = max(slopes, key=lambda each: abs(slopes[each])).bus == source
    tables = {f"The source is generator {source}": _forcing.table(ranks)}
    tables["The mode"] = found
    figures = {"natural_source": lambda page: found.plot(page.add_subplot())}
    right = [method for method in ranks if metrics[f"{method}_first"]]
    finding = (
        f"The mode at {mode_hz:.3f} Hz has {damping:.2%} damping. "
        f"Generator {source} ranks first by {', '.join(right) or 'no method'}."
    )
    if metrics["size-as-printed_first"]:
        finding += " The energy function as printed is largest in size there."
    published = PUBLISHED if case == "dissertation" else {}
    return harness.Result(
        metrics, {"run": run}, figures, tables, finding=finding, published=published, labels=LABELS
    )


def _mode_alone(plant, hz, rng):
    """Give the linear model's response in one mode, with a PMU's noise.

    No fault will do. Without stabilizers ``ieee68`` loses synchronism within a second of the
    published one of 10 cycles, and after a slight one two faster modes outgrow that at 0.40 Hz.
    """
    steady = harness.simulate(plant, 0.1)
    linear = plant.linearize("G1_p_ref", steady.channels)
    poles, vectors = np.linalg.eig(linear.A)
    k = np.argmin(np.abs(poles - 2j * np.pi * hz))
    shape, time = linear.C @ vectors[:, k], np.arange(0, SECONDS, 0.02)
    swing = (np.exp(poles[k] * time)[:, None] * shape / np.abs(shape).max()).real
    values = steady.values[0] + swing + rng.normal(scale=1e-4, size=swing.shape)
    return harness.Recording(
        time, values, steady.channels, units=steady.units, provenance=steady.provenance
    )


def _negative_damping(model, parameters, unit):
    """Give the unit's D that leaves the weakest mode with `WEAK_DAMPING`."""

    def excess(damping):
        modes = harness.Plant(model, parameters | {f"{unit}.D": damping}).modes()
        return modes.electromechanical().damping_ratio.min() - WEAK_DAMPING

    if excess(0) < 0:
        raise harness.InputError(
            "This rise leaves a weak mode with no source. Choose a smaller one."
        )
    (inertia,) = harness.Plant(model).start_values(f"{unit}.H").values()
    enough = -2 * inertia
    while excess(enough) > 0:
        enough *= 2
    return optimize.brentq(excess, enough, 0, rtol=0.005)
