"""A linearization that runs as an FMU's instance does."""

from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass, field

import numpy as np

from harness.arrays import Floats, Indices
from harness.cosim.exact_steps import ExactSteps, Transition
from harness.fmi import Port, Variable


@dataclass(frozen=True, eq=False)
class LinearModel:
    """``dx/dt = A x + B (u - u0)`` and ``y = y0 + C x + D (u - u0)``, from x = 0."""

    A: Floats
    B: Floats
    C: Floats
    D: Floats
    inputs: Sequence[Variable]
    outputs: Sequence[Variable]
    u0: Floats
    y0: Floats
    transitions: dict[float, Transition] = field(default_factory=dict)
    """Those that earlier runs have computed."""


class LinearInstance:
    """One run of a `LinearModel`. It is `Steppable`, and `OffersWalker`."""

    def __init__(self, model: LinearModel) -> None:
        self._model = model
        self._steps = ExactSteps(model.A, model.B, model.transitions)
        self._x: Floats = np.zeros(len(model.A))
        self._u: Floats = np.zeros(len(model.inputs))  # less u0

    def reporting(self) -> AbstractContextManager[None]:
        """Let an unstable model overflow quietly, since the loop names the channel and the time."""
        return np.errstate(over="ignore", invalid="ignore")

    def finish(self) -> None:
        """End a run, which takes nothing."""

    def warnings(self) -> list[str]:
        """Give none."""
        return []

    def port(self, variables: Sequence[Variable]) -> Port:
        """Prepare to read or write all the model's inputs, or to read all its outputs."""
        model, values = self._model, np.zeros(len(variables))
        are_inputs = list(variables) == list(model.inputs)

        def read() -> None:
            values[:] = model.u0 + self._u if are_inputs else self._outputs(self._x, self._u)

        def write() -> None:
            self._u = values - model.u0

        return Port(values, read, write)

    def step(self, time: float, length: float) -> None:
        """Advance, with the inputs held."""
        self._x = self._steps.step(self._x, self._u, length)

    def walker(
        self, driven: Sequence[Variable], channels: Sequence[Variable], pauses: bool
    ) -> "_WholeStretches | None":
        """Go through stretches at once. The model was made for just these variables."""
        return None if pauses else _WholeStretches(self, len(driven), len(channels))

    def run(self, lengths: Floats, inputs: Floats, samples: Indices) -> Floats:
        """Take steps, after each of which a row of inputs applies. Gives the samples' outputs."""
        u = np.vstack([self._u, inputs - self._model.u0])
        states = self._steps.run(self._x, u[:-1], lengths)
        self._x, self._u = states[-1], u[-1]
        read = slice(None) if len(samples) == len(lengths) else samples  # a slice copies nothing
        return self._outputs(states[read], u[1:][read])

    def _outputs(self, x: Floats, u: Floats) -> Floats:
        model = self._model
        return model.y0 + (x @ model.C.T + u @ model.D.T)


class _WholeStretches:
    """A `Walker` that never pauses."""

    fixed_stretch: int | None = 2048
    """Instants. It is fixed, so that the blocks of `ExactSteps` do not depend on timing."""

    def __init__(self, instance: LinearInstance, inputs: int, channels: int) -> None:
        self._instance, self.time, self.rows = instance, 0.0, 0
        self.commands, self.channels = np.zeros(inputs), np.zeros(channels)

    def walk(
        self,
        times: Floats,
        flags: np.ndarray,
        inputs: Floats,
        channel_log: Floats,
        input_log: Floats,
    ) -> Iterator[None]:
        self.rows = 0
        if len(times):
            lengths = np.diff(times, prepend=self.time)
            channel_log[:] = self._instance.run(lengths, inputs, np.flatnonzero(flags))
            self.time, self.rows = float(times[-1]), len(channel_log)
        return iter(())
