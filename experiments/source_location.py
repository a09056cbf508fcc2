"""Force a random governor, exciter, load or converter, and locate it by each method.

After chapter 6 of Al Hasnain's dissertation. `model` may also be a case from `harness import`.
"""

import fnmatch

import _forcing
import numpy as np

import harness
from harness import Forcing, locate
from harness.locate.terminals import recognized

PUBLISHED = {  # Tables 6.7 and 6.8, for a natural mode of the 68 buses
    "dissipating-energy_first": "1, and 0 with more load and losses",
    "energy-function-as-printed_first": "1, and 1 with more load and losses",
}
LABELS = {
    **_forcing.LABELS,
    **_forcing.RANK_LABELS,
    "is_governor": "The source is a governor (1 = yes)",
    "is_exciter": "The source is an exciter (1 = yes)",
    "is_load": "The source is a load (1 = yes)",
    "is_vsc": "The source is a converter (1 = yes)",
    "frequency_found": "An oscillation is found within 0.01 Hz of the forcing (1 = yes)",
    "found_as_forced": "That oscillation is classed as forced (1 = yes)",
    "source_monitored": "The source's bus has a PMU (1 = yes)",
    "innocent_named": "A wrong bus is named as a source (1 = yes)",
}


def experiment(
    seed: int,
    model: str = "ieee68_vsc",
    losses: float = 1,
    source: str = "",
    hz: float = 0,
    coverage: float = 1,
) -> harness.Result:
    """Force from 30 s to 120 s, with a swing of 1 to 10 times the ambient one.

    A random share `coverage` of the machines, loads and converters has a PMU. `losses` multiplies
    the lines' resistances. `source` names the input to force and `hz` its frequency, which are
    otherwise drawn.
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
        pmu=_forcing.PMU,
        seed=seed,
        channels=[*plant.outputs, "load*.p", "load*.q"],
    )

    device = source.removesuffix("_noise").removesuffix("_p_ref").removesuffix("_v_ref")
    bus = run.provenance["buses"][device][0].removeprefix("bus")
    terminals = [each for each in recognized(run) if rng.random() < coverage]
    found = locate.sources(run, terminals=terminals, coverage=coverage)
    metrics = {"ratio": ratio, "frequency_hz": hz}
    for kind, pattern in _forcing.KINDS.items():
        metrics[f"is_{kind}"] = fnmatch.fnmatch(source, pattern)
    matching = [each for each in found if abs(each.frequency_hz - hz) < 0.01]
    metrics["frequency_found"] = bool(matching)
    metrics["found_as_forced"] = bool(matching) and matching[0].kind == "forced"
    ranks = _forcing.ranks(matching[0] if matching else None)
    metrics |= {f"{method}_first": buses[:1] == [bus] for method, buses in ranks.items()}
    metrics["source_monitored"] = any(each.bus == bus for each in terminals)
    metrics["confidence"] = matching[0].confidence if matching else np.nan
    metrics["innocent_named"] = bool(matching) and bool(set(matching[0].named) - {bus})
    tables = {f"Forcing {source} at bus {bus}, {hz:.3f} Hz": _forcing.table(ranks)}
    tables |= {"The strongest oscillation": found[0]} if found else {}
    shown = matching or found
    figures = {"source_location": lambda page: shown[0].plot(page.add_subplot())} if shown else {}
    right = [method for method in locate.METHODS if metrics[f"{method}_first"]]
    finding = (
        f"{source} was forced at {hz:.3f} Hz, to {ratio:.1f} times the ambient swing. "
        f"Its bus, {bus}, ranks first by {', '.join(right) or 'no method'}."
    )
    if not metrics["source_monitored"]:
        named = "A wrong" if metrics["innocent_named"] else "No"
        finding += f" It has no PMU. {named} bus is named."
    return harness.Result(
        metrics, {"run": run}, figures, tables, finding=finding, published=PUBLISHED, labels=LABELS
    )
