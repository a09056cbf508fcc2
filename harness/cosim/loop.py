"""The inner loop: step, apply inputs, measure, control."""

import itertools
import math
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from harness.arrays import Floats, Indices
from harness.cosim.controllers import Controller
from harness.cosim.link import Link
from harness.cosim.schedule import Stretch
from harness.cosim.stepping import OffersWalker, StepByStep, Steppable
from harness.errors import InputError, RunError
from harness.fmi import Variable
from harness.fmi.walk import IS_SAMPLE, PAUSES

# A controller, what it measures at one turn after another, and where its command goes.
_Turn = tuple[Controller, Iterator[Floats], Floats]


class Loop:
    """Steps one instance through one stretch after another.

    Parameters
    ----------
    instance
        Started, at time zero.
    channels
        What is read: the variables that are logged or measured.
    driven
        The inputs that are written; those of the controllers come first, in their order.
    controllers
        Those that close the loop.
    link
        If given, it spoils the frames, and may add channels to them.
    outputs_lag
        At each instant, read before writing, and not again until the next step is done.
    fixed_step
        If given, every step has this length. All instants must be multiples of it.
    """

    def __init__(
        self,
        instance: Steppable,
        channels: Sequence[Variable],
        driven: Sequence[Variable],
        controllers: Sequence[Controller],
        link: Link | None,
        outputs_lag: bool,
        fixed_step: float | None,
    ) -> None:
        walker = None
        if isinstance(instance, OffersWalker) and not (outputs_lag or fixed_step):
            walker = instance.walker(driven, channels, pauses=bool(controllers))
        self._walker = walker or StepByStep(instance, driven, channels, outputs_lag, fixed_step)
        self.fixed_stretch = self._walker.fixed_stretch
        self._link, self._channels = link, [variable.name for variable in channels]
        measurable = link.channels if link else self._channels
        ends = [0, *itertools.accumulate(len(controller.drives) for controller in controllers)]
        self._controllers = [
            (
                each,
                np.array([measurable.index(n) for n in each.measures], int),
                self._walker.commands[first:last],
            )
            for each, (first, last) in zip(controllers, itertools.pairwise(ends), strict=True)
        ]
        self.time = 0.0

    def run(self, stretch: Stretch, keep: Callable[[Floats, Floats], None]) -> None:
        """Go through a stretch. Its rows are kept, also if it ends in an error."""
        y_log = np.empty((len(stretch.samples), len(self._channels)))
        u_log = stretch.inputs[stretch.samples]
        if self._link:
            self._link.prepare(stretch.times[stretch.samples], after=self.time)
        try:
            self._walk(stretch, y_log, u_log)
        finally:
            self.time, rows = self._walker.time, self._walker.rows
            broken = np.argwhere(~np.isfinite(y_log[:rows]))
            rows = broken[0, 0] if len(broken) else rows
            frames = self._link.recorded(y_log[:rows]) if self._link else y_log[:rows]
            keep(stretch.sample_times[:rows], np.hstack([frames, u_log[:rows]]))
        if len(broken):
            self.time, column = stretch.sample_times[rows], broken[0, 1]
            raise RunError(
                f"at t = {self.time:.9g} s: {self._channels[column]} is {y_log[rows, column]}."
            )

    def _walk(self, stretch: Stretch, y_log: Floats, u_log: Floats) -> None:
        """Fill the logs. The walk pauses where a controller acts, or a frame is sent to one."""
        flags = np.zeros(len(stretch.times), np.uint8)
        flags[stretch.samples] = IS_SAMPLE
        send = self._link.send if self._link and self._controllers else None
        for turns in stretch.turns + ([stretch.samples] if send else []):
            flags[turns] |= PAUSES
        pauses = np.flatnonzero(flags & PAUSES)
        rows = np.full(len(flags), -1)
        rows[stretch.samples] = np.arange(len(stretch.samples))
        plan = zip(
            self._walker.walk(stretch.times, flags, stretch.inputs, y_log, u_log),
            stretch.times[pauses].tolist(),
            rows[pauses].tolist(),
            self._acting(stretch, pauses),
            strict=True,
        )
        for _, time, row, controllers in plan:
            if send and row >= 0:
                send(row, self._walker.channels)
            for controller, measurements, command in controllers:
                take_command(controller.step(time, next(measurements)), command, controller, time)

    def _acting(self, stretch: Stretch, pauses: Indices) -> list[tuple[_Turn, ...]]:
        """Give the controllers that act at each pause."""
        acting: list[tuple[_Turn, ...]] = [()] * len(pauses)
        for (controller, columns, command), turns in zip(
            self._controllers, stretch.turns, strict=True
        ):
            if self._link:
                measurements = self._link.deliveries(stretch.times[turns], columns.tolist())
            else:
                measurements = map(self._walker.channels.__getitem__, itertools.repeat(columns))
            turn = ((controller, measurements, command),)
            for pause in np.searchsorted(pauses, turns).tolist():
                acting[pause] += turn
        return acting


def take_command(given: object, command: Floats, controller: Controller, time: float) -> None:
    """Copy what a controller gave, if it is one finite number for each of its inputs."""
    values = np.asarray(given if given is not None else (), dtype=float)
    if values.size != command.size:
        raise InputError(
            f"{type(controller).__name__} drives {command.size} inputs, "
            f"but gave {values.size} values."
        )
    command[:] = values if values.ndim < 2 else values.ravel()
    if not math.isfinite(sum(command.tolist())):
        raise RunError(
            f"at t = {time:.9g} s: {type(controller).__name__} commanded {command} for "
            f"{', '.join(controller.drives)}. A lost or late frame is NaN."
        )
