"""One instance of an FMU, called through fmpy with arrays that are made once."""

import ctypes
import functools
import weakref
from collections import deque
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

import numpy as np
from fmpy import calloc, fmi2, free
from fmpy.fmi1 import FMICallException

from harness.arrays import Floats
from harness.errors import HarnessError, ModelError, RunError

Kind = Literal["stepping", "equations"]
"""Co-simulation, or model exchange."""

_TYPES = {"Real": np.float64, "Integer": np.intc, "Boolean": np.intc}


@dataclass(frozen=True)
class Port:
    """Some variables of an instance: `read` fills `values`, and `write` sends them."""

    values: Floats
    read: Callable[[], object]
    write: Callable[[], object]


class Instance:
    """An FMI 2.0 instance, and the messages that it has logged."""

    def __init__(
        self, folder: Path, description: Any, variables: Mapping[str, Any], kind: Kind
    ) -> None:
        self._variables, self._kind = variables, kind
        interface = description.coSimulation if kind == "stepping" else description.modelExchange
        self._fmu = (fmi2.FMU2Slave if kind == "stepping" else fmi2.FMU2Model)(
            guid=description.guid,
            modelIdentifier=interface.modelIdentifier,
            unzipDirectory=str(folder),
            instanceName=interface.modelIdentifier,
        )
        self._log = log = deque[str](maxlen=5)
        callbacks = fmi2.fmi2CallbackFunctions()
        callbacks.logger = fmi2.fmi2CallbackLoggerTYPE(
            lambda *call: log.append(call[-1].decode(errors="replace").replace("%%", "%"))
        )
        callbacks.allocateMemory = fmi2.fmi2CallbackAllocateMemoryTYPE(calloc)
        callbacks.freeMemory = fmi2.fmi2CallbackFreeMemoryTYPE(free)
        self._fmu.instantiate(callbacks=callbacks)
        weakref.finalize(self, self._fmu.freeInstance)

    @contextmanager
    def reporting(self, kind: type[HarnessError] = RunError) -> Iterator[None]:
        """Turn a failed call into an error that holds the FMU's own words."""
        try:
            yield
        except FMICallException as error:
            raise kind(
                " ".join(self._log).rstrip(".") + "." if self._log else str(error)
            ) from error

    def start(self, values: Mapping[str, float]) -> None:
        """Set parameters and inputs, and solve the initial equations."""
        with self.reporting(ModelError):
            self._fmu.setupExperiment(startTime=0.0)
            port = self.port(list(values))
            port.values[:] = list(values.values())
            port.write()
            self._fmu.enterInitializationMode()
            self._fmu.exitInitializationMode()
            if self._kind == "equations":
                self._fmu.newDiscreteStates()
                self._fmu.enterContinuousTimeMode()

    def reset(self) -> None:
        """Go back to before the start."""
        self._fmu.reset()
        self._log.clear()

    def port(self, names: Sequence[str]) -> Port:
        """Prepare to read or write some variables many times."""
        values = np.zeros(len(names))
        types = [self._variables[name].type.replace("Enumeration", "Integer") for name in names]
        parts = []
        for kind, dtype in _TYPES.items():
            places = np.array([k for k, each in enumerate(types) if each == kind], dtype=int)
            buffer = (
                values
                if kind == "Real" and len(places) == len(names)
                else np.zeros(len(places), dtype)
            )
            references = self._references([names[k] for k in places])
            arguments = (
                self._fmu.component,
                references,
                len(places),
                np.ctypeslib.as_ctypes(buffer),
            )
            read, write = (
                functools.partial(getattr(self._fmu, f"fmi2{verb}{kind}"), *arguments)
                for verb in ("Get", "Set")
            )
            if buffer is values and names:
                return Port(values, read, write)
            if len(places):
                parts.append((places, buffer, read, write))

        def read_all() -> None:
            for places, buffer, read, _ in parts:
                read()
                values[places] = buffer

        def write_all() -> None:
            for places, buffer, _, write in parts:
                buffer[:] = values[places]
                write()

        return Port(values, read_all, write_all)

    def get(self, names: Sequence[str]) -> Floats:
        """Read some variables once."""
        port = self.port(names)
        port.read()
        return port.values

    def stepper(self) -> Callable[[float, float], object]:
        """Give the function that steps from a time, by a length."""
        do_step, component = self._fmu.fmi2DoStep, self._fmu.component
        return lambda time, length: do_step(component, time, length, True)

    def set_states(self, time: float, states: Floats) -> None:
        """Put a model exchange instance at a point."""
        self._fmu.setTime(time)
        self._fmu.setContinuousStates((ctypes.c_double * len(states))(*states), len(states))

    def jacobian(self, unknowns: Sequence[str], knowns: Sequence[str]) -> Floats:
        """Give the derivative of each unknown (row) by each known (column)."""
        rows, one = self._references(unknowns), (ctypes.c_double * 1)(1)
        transposed = np.zeros((len(knowns), len(unknowns)))
        for known, column in zip(knowns, transposed, strict=True):
            self._fmu.fmi2GetDirectionalDerivative(
                self._fmu.component,
                rows,
                len(rows),
                self._references([known]),
                1,
                one,
                np.ctypeslib.as_ctypes(column),
            )
        return transposed.T

    def _references(self, names: Sequence[str]) -> Any:
        return (ctypes.c_uint * len(names))(*(self._variables[n].valueReference for n in names))
