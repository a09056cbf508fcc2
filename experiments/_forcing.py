"""Runs with a forced oscillation of a chosen size, and what the studies of locating share."""

import dataclasses
import fnmatch

import numpy as np

import harness

NOISE = harness.LoadNoise(0.01)
PMU = harness.Pmu({"*.voltage": 1e-4, "*.phase": 1e-4, "*.p": 1e-3, "*.q": 1e-3}, loss=0.01)
KINDS = {"governor": "G*_p_ref", "exciter": "G*_v_ref", "load": "load*_noise", "vsc": "vsc*_p_ref"}
LABELS = {
    "ratio": "Size of the forced swing (multiple of the ambient swing)",
    "frequency_hz": "Frequency of the forcing (Hz)",
}
RANK_LABELS = {
    "*_first": "The source ranks first by the * method (1 = yes)",
    "confidence": "The locator's probability that its first choice is right",
}


def random_input(plant, rng):
    """Draw a kind of source that the plant has, and then one input of that kind.

    An input that moves nothing, as that of a machine without an exciter, is drawn again.
    """
    kinds = [found for each in KINDS.values() if (found := fnmatch.filter(plant.inputs, each))]
    inputs = kinds[rng.integers(len(kinds))]
    return next(
        str(name) for name in rng.permutation(inputs) if plant.linearize(name, "G*.speed").B.any()
    )


def sized(plant, forcing, ratio, seed):
    """Scale a forcing so that the speeds swing `ratio` times as much as under load noise."""

    def swing(source):
        run = harness.simulate(plant, 60, sources=[source], seed=seed, channels="G*.speed")
        speeds = run.between(20).select("G*.speed").values
        return (speeds - speeds.mean(axis=1, keepdims=True)).std(axis=0).mean()

    trial = dataclasses.replace(forcing, amplitude=1e-4, start=0, end=np.inf)
    return dataclasses.replace(forcing, amplitude=1e-4 * ratio * swing(NOISE) / swing(trial))


def ranks(oscillation):
    """Give the first three places of each method, or none if no oscillation was found."""
    if oscillation is None:
        return {method: [] for method in harness.locate.METHODS}
    return {
        method: [
            each.bus if each.monitored else f"not monitored ({each.bus})"
            for each in oscillation.rescored(method).sources[:3]
        ]
        for method in harness.locate.METHODS
    }


def table(ranks):
    """Give the `ranks` as a table."""
    rows = [(method, ", ".join(buses)) for method, buses in ranks.items()]
    return harness.Table(("method", "buses"), rows)
