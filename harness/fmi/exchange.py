"""An instance for model exchange, stepped by fmpy's CVODE."""

import math
import types
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from fmpy.fmi1 import FMICallException

from harness.arrays import Floats
from harness.errors import RunError
from harness.fmi.description import Description, Variable
from harness.fmi.instance import Port
from harness.fmi.native import Native

TOLERANCE = 1e-8
MAX_STEP = 0.1
MAX_EVENTS = 10_000
"""In one step, or in one iteration at one time."""


class Exchange(Native):
    """An instance that gives its equations, and leaves the solving to us."""

    def __init__(self, folder: Path, description: Description) -> None:
        super().__init__(folder, description, "exchange")
        fmu, second = self._fmu, self._version == 2
        self._size = len(description.states)
        self._update = fmu.newDiscreteStates if second else fmu.updateDiscreteStates
        self._derivatives = fmu.getDerivatives if second else fmu.getContinuousStateDerivatives
        self._time, self._next_event = 0.0, math.inf
        self._solver: Any = None
        self._restart = True
        self._failures: list[FMICallException] = []

    def start(self, values: Mapping[Variable, float]) -> list[str]:
        """Set parameters and inputs, and solve the initial equations. Gives the FMU's warnings."""
        warnings = super().start(values)
        self._time = 0.0
        self._settle()
        return warnings

    def _settle(self) -> None:
        """Iterate in event mode until the discrete states rest, and go on in continuous time."""
        for _ in range(MAX_EVENTS):
            again, self._ended, _, _, is_next, next_time = self._update()
            if self._ended or not again:
                break
        else:
            raise RunError("the FMU's discrete states do not settle.")
        self._next_event = next_time if is_next else math.inf
        self._restart = True
        if not self._ended:
            self._fmu.enterContinuousTimeMode()

    def port(self, variables: Sequence[Variable]) -> Port:
        """Prepare to read or write. An input that changes is a jump, and so an event."""
        plain = super().port(variables)
        written = np.full(len(variables), np.nan)

        def write() -> None:
            if not self._ended and (plain.values != written).any():
                written[:] = plain.values
                self._fmu.enterEventMode()
                plain.write()
                self._settle()

        return Port(plain.values, plain.read, write)

    def step(self, time: float, length: float) -> None:
        """Advance through all events up to the end, those at the end included."""
        end = time + length
        close = 1e-12 * max(abs(end), 1)
        for _ in range(MAX_EVENTS):
            if self._time >= end - close:
                return
            if self._ended:
                raise self._ending()
            timed = self._next_event <= end + close
            crossed = self._integrate(self._next_event if timed else end, close)
            wanted, self._ended = self._fmu.completedIntegratorStep()
            if not self._ended and (
                crossed or wanted or (timed and self._time >= self._next_event)
            ):
                self._fmu.enterEventMode()
                self._settle()
        raise RunError(f"the FMU chatters: it had over {MAX_EVENTS} events in one step.")

    def _integrate(self, end: float, close: float) -> bool:
        """Go towards a time, and tell whether an event indicator stopped that."""
        crossed = False
        if end - self._time > close:
            solver = self._solver = self._solver or self._new_solver()
            if self._restart:
                solver.reset(self._time)
                self._restart = False
            try:
                crossed, _, end = solver.step(self._time, end)
            except (RuntimeError, TypeError) as error:
                if not self._failures:
                    raise RunError(
                        f"CVODE cannot follow the FMU: {(solver.error_info or [error])[-1]}"
                    ) from error
            if self._failures:
                failure, self._failures[:] = self._failures[0], []
                raise failure
        self._time = end
        self._fmu.setTime(end)
        return crossed

    def _new_solver(self) -> Any:
        from fmpy.sundials import CVodeSolver

        failures = self._failures

        def guarded(call: Callable[..., object]) -> Callable[..., None]:
            # An exception would be lost in CVODE's callback, so it is kept, and NaN stops CVODE.
            def run(*arguments: Any) -> None:
                try:
                    if not failures:
                        call(*arguments)
                except FMICallException as error:
                    failures.append(error)
                if failures and len(arguments) == 2:
                    np.ctypeslib.as_array(arguments[0], (arguments[1],))[:] = np.nan

            return run

        return CVodeSolver(
            nx=self._size,
            nz=self._description.event_indicators,
            get_x=self._fmu.getContinuousStates,
            set_x=guarded(self._fmu.setContinuousStates),
            get_dx=guarded(self._derivatives),
            get_z=guarded(self._fmu.getEventIndicators),
            get_nominals=self._fmu.getNominalsOfContinuousStates,
            set_time=guarded(self._fmu.setTime),
            input=types.SimpleNamespace(apply=lambda time: None),
            startTime=self._time,
            maxStep=MAX_STEP,
            relativeTolerance=TOLERANCE,
            maxNumSteps=100_000,
        )

    def evaluate(
        self,
        time: float,
        states: Floats,
        inputs: Mapping[Variable, float],
        outputs: Sequence[Variable],
        hold: bool = False,
    ) -> Floats:
        """Give the derivatives, and then the outputs, at a point."""
        x, rates = np.array(states, dtype=float), np.zeros(self._size)
        self._fmu.setTime(time)
        self._set(inputs)
        if self._description.has_own_events and not hold:
            self._fmu.setContinuousStates(np.ctypeslib.as_ctypes(x), self._size)
            self._fmu.enterEventMode()
            self._settle()
        if self._size:
            self._fmu.setContinuousStates(np.ctypeslib.as_ctypes(x), self._size)
            self._derivatives(np.ctypeslib.as_ctypes(rates), self._size)
            # OpenModelica's outputs are stale now, until the states are set again.
            self._fmu.setContinuousStates(np.ctypeslib.as_ctypes(x), self._size)
        port = super().port(outputs)
        port.read()
        return np.concatenate([rates, port.values])
