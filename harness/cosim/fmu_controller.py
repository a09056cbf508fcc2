"""A second FMU, or a Modelica block, as a controller."""

import copy
import warnings
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from harness import names
from harness.arrays import Floats, check_number
from harness.cosim.communication import communication_step, in_steps_of
from harness.cosim.controllers import UNLIMITED, Limits, Reception, checked_limits
from harness.cosim.fmu_checks import check_start
from harness.cosim.linear import linearize
from harness.cosim.plant import Plant
from harness.cosim.setup import Setup
from harness.errors import InputError, ModelError, RunError
from harness.files import PathLike
from harness.fmi import Instance
from harness.fmi.instance import read
from harness.modal.sampled import Matrices, discrete_law, held

if TYPE_CHECKING:
    import control

_TRIAL_SIZES = (1e-6, 1e-4, 1e-2)
"""Of the steps that test a linearization. Small ones drown in a solver's tolerance, and large ones
meet limits, so it is enough that one agrees."""
_TRIAL_SECONDS = 4
"""How long such a test is, to cover a slow swing, but in no fewer or more than `_TRIAL_TURNS`."""
_TRIAL_TURNS = (50, 2000)
_TRIAL_AGREEMENT = 0.05
"""The rms error that is allowed in such a test, as a share of the response."""
_NO_COMMAND = 1e-6
"""A first command under this, in the input's unit, leaves the plant at rest."""
_SAME_LAW = 1e-4
"""The relative difference within which two linearizations are one. It allows for the error of
finite differences."""


class FmuController:
    """A model of its own between the plant's measurements and its inputs.

    At each turn the model is stepped up to that time under the mean of its last two measurements,
    which adds no lag. It then gets the newest, and its outputs are the commands. Another tool's
    co-simulation FMU may not be read between a write and a step. It gets the newest measurements,
    is stepped by one period, and is then read.

    It starts afresh in each run, with the first frame as the start values of its inputs. The last
    frame stands in for lost ones for a quarter of a second. After that, and before the first frame,
    it commands nothing, and the model and its clock wait.

    Parameters
    ----------
    model
        ``FILE.fmu``, ``FILE.mo`` or anything else that `Plant` takes. For a choice of compiler,
        libraries, interface or isolation, give a `Plant` of it.
    measures
        The plant's variables, each with the model's input that gets it: ``{"G1.speed": "u"}``.
        The model's other inputs keep their start values.
    drives
        The plant's inputs, each with the model's output that is added to it: ``{"G1_v_ref": "y"}``.
        Either mapping may also be written the other way round, with the model's names as its keys.
    period
        Seconds between its turns.
    parameters
        Values for the model's parameters and inputs, as for `Plant`.
    limits
        The lowest and the highest command: each one number, or one for each of `drives`.
    deviations
        If set, each input of the model gets its own start value plus the measurement's change
        since the first frame, and the command is the output's change. If not, values pass as they
        are, so a speed is 1 at rest.

    Warns
    -----
    UserWarning
        If on the first frame the model is not at rest, or commands something.

    Examples
    --------
    A gain of 20 behind a lag of 0.1 s, from a machine's speed to its voltage set-point:

    >>> from pathlib import Path
    >>> _ = Path("Lag.mo").write_text('''
    ... model Lag
    ...   input Real u;
    ...   output Real y(start=0, fixed=true);
    ... equation
    ...   0.1*der(y) = 20*u - y;
    ... end Lag;''')
    >>> law = FmuController("Lag.mo", {"G1.speed": "u"}, {"G1_v_ref": "y"}, 0.02, deviations=True)
    >>> round(float(law.system().dcgain()), 3)
    20.0
    """

    def __init__(
        self,
        model: PathLike | Plant,
        measures: Mapping[str, str],
        drives: Mapping[str, str],
        period: float,
        *,
        parameters: Mapping[str, float] | None = None,
        limits: Limits = UNLIMITED,
        deviations: bool = False,
    ) -> None:
        check_number("period", period, above=0)
        block = _as_plant(model, parameters)
        self.name, self.period, self.deviations = block.name, float(period), deviations
        self._setup = block._setup
        sources, self._inputs = _pairs("measures", measures, block.inputs, f"input of {self.name}")
        targets, self._outputs = _pairs("drives", drives, block.outputs, f"output of {self.name}")
        for fed in (self._inputs, targets):
            if len(set(fed)) < len(fed):
                raise InputError(f"An input gets two signals, among {names.listed(fed)}.")
        self.measures, self.drives = tuple(dict.fromkeys(sources)), tuple(targets)
        self._source_of = [self.measures.index(name) for name in sources]
        self.limits = checked_limits(limits, len(self.drives))
        self._fixed_step = communication_step(self._setup, self.name, self.period, [])
        self._operating_point: Floats | None = None
        self._reception = Reception(len(self.measures))
        self._running: _Running | None = None

    def __repr__(self) -> str:
        path = f"{', '.join(self.measures)} to {', '.join(self.drives)}"
        return f"<FmuController {self.name} from {path}, every {self.period:g} s>"

    def __getstate__(self) -> dict[str, Any]:
        return {**self.__dict__, "_reception": Reception(len(self.measures)), "_running": None}

    def step(self, time: float, measured: Floats) -> Floats:
        """Take one turn, as `simulate` does every `period`.

        Parameters
        ----------
        time
            Seconds since the run began. At zero the controller starts afresh.
        measured
            A value for each of `measures`, or NaN where a frame is lost.

        Returns
        -------
        ndarray
            A command for each of `drives`, within the limits.
        """
        if time == 0:
            self._reception = Reception(len(self.measures))
            self._stop(terminate=True)
        frame = self._reception.take(time, measured)
        if frame is None:
            return np.zeros(len(self.drives))
        try:
            if self._running is None:
                self._running = self._start(self._reception.first)
            change = (frame - self._reception.first)[self._source_of]
            command = self._running.turn(change)
        except (RunError, ModelError) as error:
            self._stop(terminate=False)
            raise RunError(f"at t = {time:.9g} s: the controller {self.name}: {error}") from error
        if self.deviations:
            command = command - self._running.first_outputs
        return command.clip(*self.limits)

    def about(self, values: Mapping[str, float]) -> "FmuController":
        """Give a copy whose `system` is linearized about some values of the measurements.

        ``plant.modes`` does this itself. For `assess`, give ``plant.start_values(law.measures)``.

        Parameters
        ----------
        values
            The value at rest of each of `measures`, by its name.

        Returns
        -------
        FmuController
            The copy. In a run it acts as this one does.
        """
        if not isinstance(values, Mapping) or not all(name in values for name in self.measures):
            raise InputError(f"Give a dict with a value for {names.listed(self.measures)}.")
        moved = copy.copy(self)
        moved._operating_point = np.array([values[name] for name in self.measures], dtype=float)
        return moved

    def system(self) -> "control.StateSpace":
        """Give the linearized law as it runs: a discrete system of `control`.

        Raises
        ------
        ModelError
            If the model cannot be linearized, or its own steps disagree with the linearization.
        InputError
            If the result depends on the measurements' values at rest, and `about` has not set them.
        """
        if self._operating_point is not None or self.deviations:
            setup = self._setup_for(self._operating_point)
            check_start(setup, f"The controller {self.name}")
            A, B, C, D = self._confirmed_law(setup)
        else:
            A, B, C, D = self._law_anywhere()
        spread = np.eye(len(self.measures))[self._source_of]
        return discrete_law((A, B @ spread, C, D @ spread), self.period, self.measures, self.drives)

    def _setup_for(self, measured: Floats | None) -> Setup:
        """Give the model's set-up for a start on some measurements."""
        if measured is None or self.deviations:
            return self._setup
        inputs = zip(self._setup.named(self._inputs), measured[self._source_of], strict=True)
        return replace(self._setup, values={**self._setup.values, **dict(inputs)})

    def _start(self, measured: Floats) -> "_Running":
        setup = self._setup_for(measured)
        is_at_rest = check_start(setup, f"The controller {self.name}")
        plain, _ = setup.fmu.start(setup.kind, setup.values, setup.isolated)
        running = _Running(self, setup, setup.with_offsets(plain))
        if not self.deviations and (
            not is_at_rest or np.abs(running.first_outputs).max() > _NO_COMMAND
        ):
            warnings.warn(
                f"The controller {self.name} disturbs the plant from the start: it gets {measured} "
                f"and commands {running.first_outputs}. If it is written for changes of its "
                "signals, give deviations=True.",
                stacklevel=3,
            )
        return running

    def _stop(self, terminate: bool) -> None:
        running, self._running = self._running, None
        if running:
            running.instance.close(terminate)

    def _law(self, setup: Setup) -> Matrices:
        """Give the matrices from one turn to the next, by the model's own inputs."""
        try:
            model = linearize(setup, self._inputs, list(self._outputs))
        except ModelError as error:
            raise ModelError(
                f"The controller {self.name} gives no closed-loop modes. {error}"
            ) from error
        A, B = np.hsplit(held(model.A, model.B, self.period), [len(model.A)])
        if setup.outputs_lag:
            return A, B, model.C @ A, model.C @ B + model.D
        # x[k] = A x[k-1] + B (u[k-1] + u[k]) / 2, with x[k] - B u[k] / 2 as the state.
        return A, (A @ B + B) / 2, model.C, model.C @ B / 2 + model.D

    def _law_anywhere(self) -> Matrices:
        """Give the law if it is the same for measurements of 0 and of 1, as a linear block's is."""
        setups = [self._setup_for(np.full(len(self.measures), value)) for value in (0.0, 1.0)]
        at_zero, at_one = map(self._law, setups)
        if not all(np.allclose(a, b, rtol=_SAME_LAW) for a, b in zip(at_zero, at_one, strict=True)):
            raise InputError(
                f"The controller {self.name} is not linear, so its law depends on where the plant "
                "rests. Use law.about(plant.start_values(law.measures))."
            )
        return self._confirmed_law(setups[0])

    def _confirmed_law(self, setup: Setup) -> Matrices:
        """Hold the law against the model's own steps. Derivatives miss samplers and delays."""
        law = self._law(setup)
        turns = int(np.clip(_TRIAL_SECONDS / self.period, *_TRIAL_TURNS))
        still = self._step_response(setup, np.zeros(len(self._inputs)), turns)
        for name, direction in zip(self._inputs, np.eye(len(self._inputs)), strict=True):
            expected = _linear_step_response(law, direction, turns)
            found = (
                (self._step_response(setup, size * direction, turns) - still) / size
                for size in _TRIAL_SIZES
            )
            allowed = _TRIAL_AGREEMENT * np.linalg.norm(expected, axis=0) + 1e-9
            if not any((np.linalg.norm(y - expected, axis=0) <= allowed).all() for y in found):
                raise ModelError(
                    f"The controller {self.name} gives no closed-loop modes: its response to a "
                    f"small step of {name} is not that of its linearization. It may have sampled "
                    "states, a delay or a coarse solver, or rest on a limit. Simulate the closed "
                    "loop, and give the run to identify.estimate."
                )
        return law

    def _step_response(self, setup: Setup, change: Floats, turns: int) -> Floats:
        with setup.started() as instance:
            running = _Running(self, setup, instance)
            running.turn(0 * change)
            return np.array([running.turn(change) for _ in range(turns)])


class _Running:
    """A started instance of a controller's model, with a clock of its own."""

    def __init__(self, controller: FmuController, setup: Setup, instance: Instance) -> None:
        inputs, outputs = setup.named(controller._inputs), setup.named(controller._outputs)
        self.instance, self._period, self._steps = instance, controller.period, 0
        self._outputs_lag = setup.outputs_lag
        self._step = in_steps_of(controller._fixed_step, instance.step)
        self._inputs, self._outputs = instance.port(inputs), instance.port(outputs)
        self._is_continuous = np.array([each.is_continuous for each in inputs])
        self._last: Floats | None = None  # the inputs of the turn before
        with instance.reporting():
            self._first_inputs, self.first_outputs = read(instance, inputs), read(instance, outputs)

    def turn(self, change: Floats) -> Floats:
        """Give the outputs one period on, for a change of the inputs since the start."""
        newest, last = self._first_inputs + change, self._last
        with self.instance.reporting():
            if self._outputs_lag:
                self._advance(newest)
            else:
                if last is not None:
                    self._advance(np.where(self._is_continuous, (last + newest) / 2, last))
                self._write(newest)
            self._outputs.read()
        self._last = newest
        return self._outputs.values.copy()

    def _advance(self, inputs: Floats) -> None:
        self._write(inputs)
        self._step(self._steps * self._period, self._period)
        self._steps += 1

    def _write(self, inputs: Floats) -> None:
        self._inputs.values[:] = inputs
        self._inputs.write()


def _linear_step_response(law: Matrices, change: Floats, turns: int) -> Floats:
    A, B, C, D = law
    state, rows = np.zeros(len(A)), []
    for _ in range(turns):
        rows.append(C @ state + D @ change)
        state = A @ state + B @ change
    return np.array(rows)


def _as_plant(model: PathLike | Plant, parameters: Mapping[str, float] | None) -> Plant:
    if isinstance(model, Plant):
        if parameters:
            raise InputError("Give the parameters to the Plant that is the controller's model.")
        return model
    if hasattr(model, "ninputs"):
        raise InputError("The model must be a file. A system of control goes in LinearFeedback.")
    with warnings.catch_warnings():
        # Whether it rests is known only once its inputs have the plant's values.
        warnings.filterwarnings("ignore", ".* does not start at rest")
        return Plant(model, parameters)


def _pairs(
    argument: str, given: Mapping[str, str], own: Collection[str], kind: str
) -> tuple[Sequence[str], list[str]]:
    """Split a mapping into the plant's names and the model's `own`, whichever are its keys."""
    sides = [list(given), list(given.values())] if isinstance(given, Mapping) else [[], []]
    if {isinstance(name, str) for side in sides for name in side} != {True}:
        raise InputError(
            f"{argument} must be a dict that gives, for each name in the plant, an {kind} "
            f"({names.listed(own)}), not {given!r}."
        )
    keys, values = sides
    if sum(name in own for name in keys) > sum(name in own for name in values):
        keys, values = values, keys
    if strange := [name for name in values if name not in own]:
        raise names.unknown(f"{kind} named", strange[0], own)
    return keys, values
