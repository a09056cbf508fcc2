"""Find the size of swing at which each network leaves its linearization."""

import warnings

import numpy as np

import harness

PULSE = 0.5, 0.3  # s: its start and its length, which is under half a cycle of the swings
SIZES = 0.001 * 2.0 ** np.arange(13)  # as a share of the load
LIMITS = (0.01, 0.1)  # errors, as shares of the swing
# At the default, the solver's own error would hide the first percent on some networks.
SOLVER = {"solver.max_step": 0.005}
LABELS = {
    "*_swing_at_*_percent": "Swing of the bus angles at which the linearization of * is * % off "
    "(degrees)"
}


def experiment(seed: int, network: str = "all", duration: float = 10) -> harness.Result:
    """Raise the largest load for 0.3 s, ever more, on the FMU and on its linear plant.

    The swing is the largest change of any bus's phase against the load's bus, and the error is the
    largest difference between the two plants in those angles. `network` is a shipped network, a
    model of your own on the library, or ``all``. Nothing here is random.
    """
    curves, metrics, rows = {}, {}, []
    for name in harness.networks() if network == "all" else [network]:
        plant = harness.Plant(name, SOLVER)
        load, bus = _largest_load(plant)
        curves[plant.name] = sizes, swings, errors = _curve(plant, load, bus, duration)
        cells = []
        for limit in LIMITS:
            size, swing = (_at_error(limit, errors, each) for each in (sizes, swings))
            metrics[f"{plant.name}_swing_at_{100 * limit:g}_percent"] = swing
            cells += [f"{100 * size:.3g}", f"{swing:.3g}"]
        rows.append((plant.name, load, *cells))

    def draw(figure):
        ax = figure.subplots()
        for name, (_, swings, errors) in curves.items():
            ax.loglog(swings, 100 * errors, label=name)
        for limit in LIMITS:
            ax.axhline(100 * limit, color="grey", linewidth=0.8)
        ax.set(xlabel="swing of the bus angles (deg)", ylabel="error (% of the swing)")
        ax.legend(loc="upper left", bbox_to_anchor=(1, 1))

    titles = [
        f"{quantity} at {100 * limit:g} % error"
        for limit in LIMITS
        for quantity in ("pulse in %", "swing in deg")
    ]
    widest = [value for key, value in metrics.items() if key.endswith("_10_percent")]
    return harness.Result(
        metrics,
        figures={"error_against_swing": draw},
        tables={"Where the linearization ends": harness.Table(("network", "load", *titles), rows)},
        finding=f"The linear plant is 10 % off at swings from {np.fmin.reduce(widest):.2g} to "
        f"{np.fmax.reduce(widest):.2g} degrees.",
        labels=LABELS,
    )


def _largest_load(plant):
    loads = [each for each in plant.power_flow().devices if f"{each.name}_noise" in plant.inputs]
    largest = max(loads, key=lambda each: abs(each.p))
    return largest.name, largest.bus


def _curve(plant, load, bus, duration):
    """Give the pulses, the swings in degrees and the errors, until the last limit is passed."""
    linear, (at, length), points = plant.linear(), PULSE, []
    for size in SIZES:
        pulse = [
            harness.Step(f"{load}_noise", at, size),
            harness.Step(f"{load}_noise", at + length, -size),
        ]
        try:
            with warnings.catch_warnings():
                warnings.filterwarnings("ignore", ".*lost synchronism")  # the error says as much
                runs = [harness.simulate(each, duration, events=pulse) for each in (linear, plant)]
        except harness.SimulationError:
            break
        found = harness.compare_responses(*runs, "*.phase", angle_reference=f"{bus}.phase")
        swing = found.swing.max()
        points.append((size, np.degrees(swing), found.max_error.max() / swing))
        if points[-1][2] > LIMITS[-1]:
            break
    return np.reshape(points, (-1, 3)).T


def _at_error(limit, errors, values):
    """Interpolate where the error first passes a limit. NaN if that is outside the curve."""
    beyond = np.flatnonzero(errors > limit)
    if not len(beyond) or beyond[0] == 0:
        return np.nan
    around = slice(beyond[0] - 1, beyond[0] + 1)
    return np.exp(np.interp(np.log(limit), np.log(errors[around]), np.log(values[around])))
