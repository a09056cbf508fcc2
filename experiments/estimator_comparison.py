"""Set the estimators side by side through a fault, a step of load and a cyclic load.

After Tables 3.1 to 3.5 and 5.2 of Al Hasnain's dissertation. All see one machine's speed and
voltage: the batch methods in consecutive windows, and the recursive one frame by frame. The
dissertation takes the voltage as an input. It follows the swings, so here it is an output.
"""

import functools
import itertools
from typing import Literal, NamedTuple

import _estimator_tables
import numpy as np

import harness
from harness import Fault, Forcing, LoadNoise, Pmu, Step, identify, monitor


class Grid(NamedTuple):
    """Where the events strike a network, and what is measured."""

    parameters: dict[str, float]
    machine: int
    mode_hz: float  # near the inter-area mode in which that machine swings
    faulted_bus: int
    stepped_loads: tuple[str, ...]
    cyclic_load: str


class Case(NamedTuple):
    """When the cyclic load begins and the run ends, in s, and how far from the mode it swings."""

    forced_from: float
    duration: float
    offset_hz: float


class Reading(NamedTuple):
    """A natural mode and a forced one, as an estimator reads them. NaN stands for none."""

    natural_hz: float = np.nan
    natural_damping: float = np.nan
    forced_hz: float = np.nan
    forced_damping: float = np.nan


# Bus 5 of Kundur's system has no load here, so that of bus 7 stands in. The stabilizers' gain
# gives the inter-area mode about the dissertation's 11 % of damping.
GRIDS = {
    "kundur": Grid({"pss_gain": 15}, 1, 0.61, 5, ("load7",), "load7"),
    "ieee68": Grid({}, 14, 0.52, 14, ("load17", "load39", "load41"), "load40"),
}
# Cases I and II of chapter 3, and that of Table 5.2: 0.8 Hz or 0.6 Hz beside a mode at 0.62 Hz.
CASES = {
    "apart": Case(400, 600, 0.18),
    "close": Case(0, 500, -0.02),
    "close_late": Case(400, 600, -0.02),
}
FAULT_AT, FAULT_LENGTH, STEP_AT = 5, 0.1, 200  # s
STEP_MW, BASE_MW = 50, 100
# The dissertation's, and then the one that `identify.estimate` takes for a ringdown by default.
METHODS = ("prony", "pencil", "era", "ssi", "recursive", "pem")
# Like the dissertation, read all poles of these, even those that `identify.estimate` rejects.
UNSCREENED = ("prony", "pencil", "era", "ssi")
RINGDOWN = 20  # s at the start of a window, which the methods for ringdowns fit
SETTLING = 1  # s after an event, which no window includes
BAND_HZ = 0.25, 0.9  # holds every frequency in the dissertation's tables
# A pole with less damping counts as forced. The dissertation's 0.1 % is less than so short a
# window can resolve, and its own Table 5.2 has a forced mode with 0.12 %.
FORCED_BELOW = 0.01
OTHER_MODE = 0.03  # a pole within this share of another true mode's frequency belongs to that one


def experiment(
    seed: int,
    network: Literal["kundur", "ieee68"] = "kundur",
    case: Literal["apart", "close", "close_late"] = "apart",
    cyclic_mw: float = 5,
    noise: float = 0.002,
    window: float = 100,
    methods: str = ",".join(METHODS),
) -> harness.Result:
    """Read the natural and the forced mode with each estimator, once in each `window` seconds.

    The cyclic load lies 0.18 Hz above the mode from 400 s on (`apart`), or 0.02 Hz under it, either
    throughout (`close`) or from 400 s on (`close_late`). The dissertation gives neither its size
    nor that of the load `noise`.
    """
    if not 70 <= window <= 200:
        raise harness.InputError(f"The window must last from 70 to 200 s, not {window:g}.")
    chosen = [name.strip() for name in methods.split(",")]
    if not set(chosen) <= set(METHODS):
        raise harness.InputError(f"The methods are {', '.join(METHODS)}, not {methods!r}.")
    grid, timing = GRIDS[network], CASES[case]
    plant = harness.Plant(network, grid.parameters)
    modes = plant.modes().electromechanical()
    mode = modes[np.abs(modes.frequency_hz - grid.mode_hz).argmin()]
    natural_hz = mode.frequency_hz[0]
    true = Reading(natural_hz, mode.damping_ratio[0], natural_hz + timing.offset_hz, 0)
    run = _simulate(plant, grid, timing, true.forced_hz, cyclic_mw, noise, seed)

    events = {"ringdown": FAULT_AT, "load_change": STEP_AT}
    if timing.forced_from:
        events["cyclic_load"] = timing.forced_from
    windows = _windows(list(events.values()), timing.duration, window)
    others_hz = modes.frequency_hz[modes.frequency_hz != natural_hz]
    reading = functools.partial(_reading, true, others_hz)
    readings, kept = {}, {}
    for method in chosen:
        readings[method], kept[method] = _read(run, method, windows, reading)
    starts, ends = np.transpose(windows)
    is_forced = starts > timing.forced_from

    metrics = {}
    for method, each in readings.items():
        natural, _, forced, _ = np.transpose(each)
        metrics |= _spread(f"{method}_natural", natural, true.natural_hz)
        metrics |= _spread(f"{method}_forced", forced[is_forced], true.forced_hz)
        natural, _, forced, _ = np.transpose(kept[method])
        metrics[f"{method}_natural_kept"] = np.isfinite(natural).mean()
        metrics[f"{method}_forced_kept"] = np.isfinite(forced[is_forced]).mean()
        for event, time in events.items():
            figures = each[np.searchsorted(starts, time)]._asdict()
            metrics |= {f"{method}_{event}_{name}": value for name, value in figures.items()}

    def draw(figure):
        figure.set_size_inches(9, 8)
        speed, frequency, ratios = figure.subplots(3, sharex=True)
        speed.plot(run.time, run[f"G{grid.machine}.speed"], linewidth=0.5)
        for (method, each), marker in zip(readings.items(), "s+xDo^", strict=False):
            natural, damping, forced, _ = np.transpose(each)
            style = {"marker": marker, "linestyle": "", "fillstyle": "none"}
            times, hz = np.r_[ends, ends[is_forced]], np.r_[natural, forced[is_forced]]
            frequency.plot(times, hz, label=method, **style)
            ratios.plot(ends, 100 * damping, **style)
        frequency.axhline(true.natural_hz, color="gray", label="natural")
        frequency.hlines(true.forced_hz, timing.forced_from, ends[-1], "gray", ":", label="forced")
        ratios.axhline(100 * true.natural_damping, color="gray")
        speed.set(ylabel=f"speed of G{grid.machine} (pu)")
        frequency.set(ylabel="frequency (Hz)")
        frequency.legend(loc="upper left", bbox_to_anchor=(1, 1))
        ratios.set(xlabel="time, and end of the window (s)", ylabel="natural damping (%)")

    published = _estimator_tables.published(network, case)
    published = {name: text for name, text in published.items() if name in metrics}
    tables = _estimator_tables.tables(metrics, published, chosen, events)

    finding = (
        f"The natural mode has {true.natural_hz:.3f} Hz and {true.natural_damping:.1%} damping, "
        f"and the load swings at {true.forced_hz:.3f} Hz. The worst error of the natural frequency "
        f"is {_worst_errors(metrics, chosen, 'natural')}. That of the forced one is "
        f"{_worst_errors(metrics, chosen, 'forced')}."
    )
    figures = {"estimator_comparison": draw}
    return harness.Result(
        metrics,
        {"run": run},
        figures,
        tables,
        finding=finding,
        published=published,
        labels=_estimator_tables.LABELS,
    )


def _simulate(plant, grid, timing, forced_hz, cyclic_mw, noise, seed):
    powers = plant.start_values([f"{load}.P" for load in {*grid.stepped_loads, grid.cyclic_load}])

    def share(load, mw):
        return f"{load}_noise", mw / BASE_MW / powers[f"{load}.P"]

    events = [Fault(grid.faulted_bus, FAULT_AT, FAULT_LENGTH)]
    for load in grid.stepped_loads:
        name, size = share(load, STEP_MW)
        events.append(Step(name, STEP_AT, size))
    # The networks have no governors, so the turbines are told to take up the new load.
    turbines = [name for name in plant.inputs if name.endswith("_p_ref")]
    added = len(grid.stepped_loads) * STEP_MW / BASE_MW
    events.append(Step(turbines, STEP_AT, added / len(turbines)))
    cyclic = Forcing(*share(grid.cyclic_load, cyclic_mw), forced_hz, timing.forced_from)
    pmu_noise = {f"G{grid.machine}.speed": 1e-6, f"bus{grid.machine}.voltage": 1e-5}
    return harness.simulate(
        plant,
        timing.duration,
        sources=[LoadNoise(noise), cyclic],
        events=events,
        pmu=Pmu(pmu_noise),
        seed=seed,
        channels=list(pmu_noise),
    ).select(list(pmu_noise))


def _windows(events, duration, length):
    """Cut the time from each event to the next into equal windows of about a length."""
    windows = []
    for start, end in itertools.pairwise([*events, duration]):
        edges = np.linspace(start + SETTLING, end, round((end - start) / length) + 1)
        windows += itertools.pairwise(edges)
    return windows


def _read(run, method, windows, reading):
    """Give a method's readings of the windows, and the same from only the modes that it keeps.

    The recursive method's reading is its report at the window's end.
    """
    if method == "recursive":
        reports = monitor.watch(run, "*").reports
        last = [[each for each in reports if each.time <= end][-1] for _, end in windows]
        kept = [reading(each.modes.eigenvalues, each.forced_hz) for each in last]
        return kept, kept
    if method != "ssi":
        windows = [(start, start + RINGDOWN) for start, _ in windows]
    name = "subspace" if method == "ssi" else method
    found = [
        identify.estimate(run, name, channels="*", start=start, end=end) for start, end in windows
    ]
    kept = [reading(each.modes.eigenvalues) for each in found]
    if method not in UNSCREENED:
        return kept, kept
    return [reading(_all_poles(each)) for each in found], kept


def _all_poles(estimate):
    """Give the poles before screening: those of the order tried that is nearest the one taken."""
    if not estimate.by_order:
        return estimate.modes.eigenvalues
    order = min(estimate.by_order, key=lambda order: abs(order - estimate.order))
    return estimate.by_order[order]


def _reading(true, others_hz, eigenvalues, sinusoids_hz=()):
    """Sort poles into natural and forced by their damping, and take the nearest of each kind.

    The tracker gives forced oscillations as sinusoids, which have no damping to estimate.
    """
    ratios = -eigenvalues.real / np.abs(eigenvalues)
    poles = list(zip(eigenvalues.imag / (2 * np.pi), ratios, strict=True))
    natural = [
        (hz, ratio)
        for hz, ratio in poles
        if ratio >= FORCED_BELOW and np.abs(hz / others_hz - 1).min() > OTHER_MODE
    ]
    forced = [(hz, ratio) for hz, ratio in poles if ratio < FORCED_BELOW]
    forced += [(hz, np.nan) for hz in sinusoids_hz]

    def nearest(candidates, hz):
        in_band = [each for each in candidates if BAND_HZ[0] <= each[0] <= BAND_HZ[1]]
        return min(in_band, key=lambda each: abs(each[0] - hz), default=(np.nan, np.nan))

    return Reading(*nearest(natural, true.natural_hz), *nearest(forced, true.forced_hz))


def _spread(prefix, hz, true_hz):
    """Give the share of windows with a reading, and the readings' range and worst error.

    The deviation is the dissertation's: the range in percent of the highest reading.
    """
    seen = hz[np.isfinite(hz)]
    low, high = min(seen, default=np.nan), max(seen, default=np.nan)
    return {
        f"{prefix}_seen": len(seen) / len(hz),
        f"{prefix}_lowest": low,
        f"{prefix}_highest": high,
        f"{prefix}_deviation": 100 * (high - low) / high if len(seen) > 1 else np.nan,
        f"{prefix}_worst_error": 100 * max(np.abs(seen / true_hz - 1), default=np.nan),
    }


def _worst_errors(metrics, methods, kind):
    errors = {method: metrics[f"{method}_{kind}_worst_error"] for method in methods}
    return ", ".join(
        f"unknown for {method}, which never finds it"
        if np.isnan(error)
        else f"{error:.1f} % for {method}"
        for method, error in errors.items()
    )
