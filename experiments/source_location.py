"""Force a random governor, exciter, load or converter, and locate it by each method.

After chapter 6 of Al Hasnain's dissertation. `model` may also be a case from `harness import`.
"""

import fnmatch

import _forcing
import numpy as np

import harness
from harness import Forcing, Pmu, locate

NOISE = {"*.voltage": 1e-4, "*.phase": 1e-4, "*.p": 1e-3, "*.q": 1e-3}
PUBLISHED = {  # Tables 6.7 and 6.8, for a natural mode of the 68 buses
    "dissipating-energy_first": "1, and 0 with more load and losses",
    "energy-function-as-printed_first": "1, and 1 with more load and losses",
}


def experiment(
    seed: int, model: str = "ieee68_vsc", losses: float = 1, source: str = "", hz: float = 0
) -> harness.Result:
    """Force from 30 s to 120 s, with a swing of 1 to 10 times the ambient one.

    All machines, loads and converters have a PMU. `losses` multiplies the lines' resistances.
    `source` names the input to force and `hz` its frequency, which are otherwise drawn.
    """
    resistances = harness.Plant(model).start_values("line*.R")
    plant = harness.Plant(model, {name: losses * value for name, value in resistances.items()})
    rng = np.random.default_rng(seed)
    source, hz = source or _forcing.random_input(plant, rng), hz or rng.uniform(0.2, 2)
    ratio, square = 10 ** rng.random(), rng.random() < 0.3
    forcing = _forcing.sized(plant, Forcing(source, 1, hz, 30, square=square), ratio, seed)
    run = harness.simulate(
        plant,
        120,
        sources=[_forcing.NOISE, forcing],
        pmu=Pmu(NOISE, loss=0.01),
        seed=seed,
        channels=[*plant.outputs, "load*.p", "load*.q"],
    )

    device = source.removesuffix("_noise").removesuffix("_p_ref").removesuffix("_v_ref")
    bus = run.provenance["buses"][device][0].removeprefix("bus")
    found = locate.sources(run)
    metrics = {"ratio": ratio, "frequency_hz": hz}
    for kind, pattern in _forcing.KINDS.items():
        metrics[f"is_{kind}"] = fnmatch.fnmatch(source, pattern)
    at_line = [each for each in found if abs(each.frequency_hz - hz) < 0.01]
    metrics["frequency_found"] = bool(at_line)
    metrics["found_as_forced"] = bool(at_line) and at_line[0].kind == "forced"
    rows = []
    for method in locate.METHODS:
        ranked = at_line[0].rescored(method).sources if at_line else []
        metrics[f"{method}_first"] = bool(ranked) and ranked[0].bus == bus
        rows.append((method, ", ".join(each.bus for each in ranked[:3])))
    tables = {
        f"Forcing {source} at bus {bus}, {hz:.3f} Hz": harness.Table(("method", "buses"), rows)
    }
    tables |= {"The strongest oscillation": found[0]} if found else {}
    figures = {"source_location": lambda page: found[0].plot(page.add_subplot())} if found else {}
    right = [method for method in locate.METHODS if metrics[f"{method}_first"]]
    finding = (
        f"{source} was forced at {hz:.3f} Hz, to {ratio:.1f} times the ambient swing. "
        f"Its bus, {bus}, ranks first by {', '.join(right) or 'no method'}."
    )
    return harness.Result(
        metrics, {"run": run}, figures, tables, finding=finding, published=PUBLISHED
    )
