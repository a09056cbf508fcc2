"""One run: setting it up, pacing it, and keeping what it logs."""

import math
import numbers
import time
import warnings
from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager, nullcontext
from pathlib import Path
from typing import Any

import numpy as np

from harness import fmi, names
from harness.arguments import check_kind, check_path
from harness.arrays import Floats, check_number
from harness.cosim.arguments import as_controllers, as_events, as_sources
from harness.cosim.communication import communication_step
from harness.cosim.controllers import Controller
from harness.cosim.events import Event, without_breaker
from harness.cosim.fmu_checks import check_steps
from harness.cosim.frequency import derived_among, frequency_filter, select_channels
from harness.cosim.guesses import warn_of_guesses
from harness.cosim.linear_plant import LinearPlant
from harness.cosim.link import Link
from harness.cosim.loop import Loop
from harness.cosim.network import terminal_buses
from harness.cosim.plant import Plant
from harness.cosim.pmu import Pmu
from harness.cosim.schedule import TOGETHER, Clock, Feed, Schedule
from harness.cosim.sources import Source
from harness.cosim.stepping import Steppable
from harness.cosim.synchronism import Synchronism
from harness.errors import InputError, RunError
from harness.files import PathLike
from harness.network.stored import as_stored
from harness.network.topology import MAX_LABELLED
from harness.progress import progress_bar
from harness.provenance import versions
from harness.recording import Recording
from harness.recording.header import COMPLETE, INTERRUPTED, Header
from harness.recording.sink import open_sink

MIN_PERIOD = 1e-7
"""The shortest step, hold or period, in seconds: 100 times the gap within which instants merge."""
MAX_STEPS = 1e10
"""The most samples of a run. More are taken for a mistake in the duration or the step."""
_STEP_ROUND_OFF = 1e-6
"""Of a step. A duration that falls short of a sample by less than this still includes it."""

_STRETCH_SECONDS = 0.25
"""The computing time that a stretch of a run aims at. Rows are stored after each stretch."""
_FIRST_STRETCH_INSTANTS = 32
"""The length of the first stretch, which is short since the model's speed is not yet known."""
_STRETCH_INSTANTS = 2048
"""The longest stretch, which bounds the memory that its rows take."""
_STRETCH_OFFSET = 0.37
"""Of the finest period. Stretches end this much before a tick, so that no clock ticks at an end.
Any number that is no simple fraction would do."""

_MOST_VARIABLES_FOR_A_DIAGRAM = 500 * MAX_LABELLED
"""A larger model is taken to have too many buses, so that its network need not be read."""


class SimulationError(RunError):
    """A run stopped before its end, because it diverged or the FMU or a controller failed.

    Parameters
    ----------
    message
        When and why it stopped.
    recording
        What was logged until then. It is kept as the attribute of the same name.

    Examples
    --------
    >>> class Failing:
    ...     measures, drives, period = ["G1.speed"], ["G1_v_ref"], 0.02
    ...
    ...     def step(self, time, measured):
    ...         return [0 if time < 0.5 else np.nan]
    >>> try:
    ...     simulate(Plant("kundur"), 1, controllers=[Failing()])
    ... except SimulationError as error:
    ...     print(error.recording.time[-1].round(1))
    0.5
    """

    def __init__(self, message: str, recording: Recording | None = None) -> None:
        super().__init__(message)
        self.recording = recording


def simulate(
    plant: Plant,
    duration: float,
    *,
    dt: float = 0.02,
    sources: Sequence[Source] = (),
    events: Sequence[Event] = (),
    controllers: Sequence[Controller] = (),
    pmu: Pmu | None = None,
    seed: int = 0,
    channels: names.Patterns | None = None,
    log: PathLike | None = None,
    overwrite: bool = False,
) -> Recording:
    """Run a plant from its start, and record it.

    An input is the sum of its start value, the events, the sources and a controller's command.
    It is held between instants. The row at a time holds the inputs that apply from then on, and
    the outputs with those inputs applied. Another tool's co-simulation FMU is read before its
    inputs are set, so their direct effect on its outputs shows one row later.

    Parameters
    ----------
    plant
        What to run: a `Plant`, or its ``linear()``.
    duration
        Seconds. The run ends at the last sample that is no later.
    dt
        Seconds between samples. Sources, events and controllers keep their own times.
    sources
        Noise and probes. Each draws from a stream of its own, by its place in the list.
    events
        Faults, trips and steps.
    controllers
        Objects with a ``step`` method; see `Controller`.
    pmu
        Measurement noise, delay and lost frames, and frequencies that are derived from phases.
    seed
        The same seed gives the same bits.
    channels
        The variables to log; by default the outputs. The inputs that are driven are always logged.
        With a `pmu`, a pattern that matches no variable may name frequencies: ``bus*.frequency``.
    log
        An HDF5 file to stream to. Memory then stays flat, however long the run. A ``.csv`` or
        ``.parquet`` file is written at the end. With ``os.devnull``, no sample is kept.
    overwrite
        Whether `log` may replace a file.

    Returns
    -------
    Recording
        A row every `dt` from time zero, and a column for each logged channel and driven input. Its
        provenance holds the seed, the parameters and the FMU's hash.

    Raises
    ------
    SimulationError
        If the run diverges or the FMU fails. What was logged is kept.

    Examples
    --------
    >>> recording = simulate(Plant("kundur"), 2, events=[Fault(8, 0.5, 0.1)], channels="*.speed")
    >>> recording.channels
    ('G1.speed', 'G2.speed', 'G3.speed', 'G4.speed', 'bus8_fault')
    >>> len(recording), round(float(recording["G1.speed"].max()), 3)
    (101, 1.003)
    """
    check_kind("plant", plant, Plant)
    sources, events = as_sources(sources), as_events("events", events)
    controllers = as_controllers(controllers)
    if pmu is not None:
        check_kind("pmu", pmu, Pmu)
    if log is not None:
        check_path("log", log)
    check_number("dt", dt, least=MIN_PERIOD)
    check_number("duration", duration, least=dt, most=MAX_STEPS * dt)
    if not isinstance(seed, numbers.Integral) or seed < 0:
        raise InputError(f"The seed must be a whole number from 0 up, not {seed!r}.")
    setup, variables = plant._setup, plant._setup.variables
    for event in events:
        check_number(f"The time of {event}", event.at, least=0, most=duration)
    fed = [setup.select_inputs(source.inputs) for source in sources]
    driven = _commanded(controllers, plant) + [name for group in fed for name in group]
    changes, unprotected = plant._changes(events, driven)
    driven = list(dict.fromkeys(driven + [change.input for change in changes]))
    logged = setup.default_channels
    if channels is not None:
        logged = select_channels(channels, setup) or setup.own_states
        warn_of_guesses(logged, setup)
    place = {name: k for k, name in enumerate(driven)}
    logged = [name for name in logged if name not in place]
    measured = [name for each in controllers for name in each.measures]
    derived = derived_among([*logged, *measured], setup, pmu)
    wanted = dict.fromkeys([*logged, *measured, *derived.values()])
    read = [name for name in wanted if name not in derived]
    column = {name: k for k, name in enumerate([*read, *derived])}
    kept = [*(column[name] for name in logged), *range(len(column), len(column) + len(driven))]

    pmu_seed, *seeds = np.random.SeedSequence(seed).spawn(1 + len(sources))
    feeds = []
    for source, group, own in zip(sources, fed, seeds, strict=True):
        check_number("hold", hold := dt if source.hold is None else source.hold, least=MIN_PERIOD)
        columns = np.array([place[name] for name in group])
        feeds.append(Feed(source, Clock(hold), columns, np.random.default_rng(own)))
    design = frequency_filter(pmu, setup, dt) if pmu and derived else None
    link = Link(pmu, read, measured, pmu_seed, derived, design) if pmu else None
    provenance = {
        "model": plant.name,
        "fmu_sha256": setup.fmu.sha256,
        "parameters": plant.parameters,
        "seed": int(seed),
        **_wiring(plant, logged),
        "versions": versions(),
    }
    units = ["Hz" if name in derived else variables[name].unit for name in logged + driven]
    header = Header(logged + driven, units, driven, changes, provenance)

    periods = [each.period for each in controllers]
    instants = [change.time for change in changes if change.time <= duration]
    instants += [*periods, *(feed.clock.period for feed in feeds)]
    if isinstance(plant, LinearPlant):
        fixed_step, outputs_lag = None, False
        started: AbstractContextManager[Steppable] = nullcontext(plant._instance(driven, read))
    else:
        fixed_step = communication_step(setup, plant.name, dt, instants)
        check_steps(setup, plant.name, dt, fixed_step)
        started, outputs_lag = setup.started(), setup.outputs_lag
    with started as instance:
        inputs = instance.port(setup.named(driven))
        inputs.read()
        start = dict(zip(driven, inputs.values, strict=True))
        schedule = Schedule(dt, start, changes, feeds, periods)
        loop = Loop(
            instance,
            setup.named(read),
            setup.named(driven),
            controllers,
            link,
            outputs_lag,
            fixed_step,
        )
        steps = math.floor(duration / dt + _STEP_ROUND_OFF)
        sink = open_sink(header, steps + 1, None if log is None else Path(log), overwrite)
        synchronism = Synchronism(plant.name, setup, logged, [*logged, *driven])

        def keep(times: Floats, rows: Floats) -> None:
            rows = rows[:, kept]
            sink.append(times, rows)
            synchronism.watch(times, rows)

        try:
            with instance.reporting():
                _run(instance, loop, schedule, steps * dt, plant.name, keep)
        except fmi.Ended as error:
            warnings.warn(
                message := f"{plant.name} stopped {_timed(str(error), loop.time)}", stacklevel=2
            )
            return sink.finish(message)
        except RunError as error:
            message = f"{plant.name} stopped {_timed(str(error), loop.time)}"
            if unprotected:
                message = (
                    f"{message.rstrip('.')}. A trip cuts off what cannot run on a dead bus. "
                    f"{without_breaker(unprotected)}"
                )
            raise SimulationError(message, sink.finish(message)) from error
        except BaseException:
            sink.finish(INTERRUPTED)
            raise
        return sink.finish(COMPLETE)


def _run(
    instance: Steppable,
    loop: Loop,
    schedule: Schedule,
    end: float,
    title: str,
    keep: Callable[[Floats, Floats], None],
) -> None:
    """Run until the end, or until the model ends the run, and pass on its warnings."""
    try:
        _pace(loop, schedule, end, title, keep)
    except fmi.Ended:
        instance.finish()
        _pass_on(instance.warnings(), title)
        raise
    instance.finish()
    _pass_on(instance.warnings(), title)


def _pass_on(said: list[str], title: str) -> None:
    if said:
        warnings.warn(f"{title}: {names.listed(said, most=3)}.", stacklevel=4)


def _pace(
    loop: Loop, schedule: Schedule, end: float, title: str, keep: Callable[[Floats, Floats], None]
) -> None:
    """Run in stretches that are long enough to be cheap, and short enough to lose little."""
    reached = -_STRETCH_OFFSET * schedule.finest
    instants = loop.fixed_stretch or _FIRST_STRETCH_INSTANTS
    with progress_bar(title, end) as show:
        while reached < end:
            reached = min(reached + instants * schedule.finest, end + TOGETHER)
            began = time.monotonic()
            loop.run(schedule.until(reached), keep)
            took = max(time.monotonic() - began, 1e-6)
            in_time = min(math.ceil(instants * _STRETCH_SECONDS / took), _STRETCH_INSTANTS)
            instants = loop.fixed_stretch or in_time
            show(reached)


def _timed(message: str, after: float) -> str:
    return message if message.startswith("at t = ") else f"after t = {after:.9g} s: {message}"


def _wiring(plant: Plant, logged: Sequence[str]) -> dict[str, Any]:
    """Give where each logged power is measured and, if it is small, the network for a diagram."""
    powers = {name.removesuffix(".p") for name in logged if name.endswith(".p")}
    if not powers and len(plant._setup.variables) > _MOST_VARIABLES_FOR_A_DIAGRAM:
        return {"buses": {}}
    network = plant.network
    buses = {name: at for name, at in terminal_buses(network).items() if name in powers}
    if network is None or len(network.buses) > MAX_LABELLED:
        return {"buses": buses}
    return {"buses": buses, "network": as_stored(network)}


def _commanded(controllers: Sequence[Controller], plant: Plant) -> list[str]:
    """Check the controllers, and give the inputs that they drive."""
    for controller in controllers:
        check_number("A controller's period", controller.period, least=MIN_PERIOD)
        if isinstance(controller.measures, str) or isinstance(controller.drives, str):
            raise InputError("A controller's measures and drives are lists of names.")
        if unknown := [name for name in controller.drives if name not in plant.inputs]:
            raise names.unknown("input", unknown[0], plant.inputs)
    commanded = [name for controller in controllers for name in controller.drives]
    if twice := [name for name, count in Counter(commanded).items() if count > 1]:
        raise InputError(f"Only one controller may drive {names.listed(twice)}.")
    return commanded
