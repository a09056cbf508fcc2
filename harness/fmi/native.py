"""An instance in this process: all that its two kinds have in common, and co-simulation."""

import contextlib
import ctypes
import itertools
import weakref
from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from fmpy import fmi2, fmi3
from fmpy.fmi1 import FMICallException

from harness.arrays import Floats, Indices
from harness.errors import ModelError, RunError
from harness.fmi.description import OWN_TOOL, Description, Kind, Variable
from harness.fmi.instance import Ended, Port
from harness.fmi.log import Log

_CLASSES = {
    (2, "cosimulation"): fmi2.FMU2Slave,
    (2, "exchange"): fmi2.FMU2Model,
    (3, "cosimulation"): fmi3.FMU3Slave,
    (3, "exchange"): fmi3.FMU3Model,
}


class Native:
    """An instance, and the last messages that it has logged."""

    def __init__(self, folder: Path, description: Description, kind: Kind) -> None:
        self._description, self._version = description, description.version
        self._log = Log()
        self._ended = False
        self._farewell = ""  # of a model that ends the run at its start
        try:
            with contextlib.chdir("."):  # fmpy does not come back if loading fails
                self._fmu = _CLASSES[self._version, kind](
                    guid=description.token,
                    modelIdentifier=description.identifiers[kind],
                    unzipDirectory=str(folder),
                )
        except Exception as error:  # fmpy raises plain exceptions
            cause = str(error).replace(f"{folder}/", "")
            raise ModelError(f"its binary cannot be loaded: {cause}") from error
        try:
            self._fmu.instantiate(**self._log.arguments(self._version))
        except Exception as error:
            raise ModelError(self._log.worst("it refuses to be instantiated")) from error
        # The library stays loaded: some crash after they have been unloaded a thousand times.
        release = getattr(self._fmu, f"fmi{self._version}FreeInstance")
        weakref.finalize(self, release, self._fmu.component).atexit = False

    @contextlib.contextmanager
    def reporting(self) -> Iterator[None]:
        """Turn a failed call into an error that holds the FMU's own words."""
        try:
            yield
        except FMICallException as error:
            raise RunError(self._log.worst(str(error))) from error

    def start(self, values: Mapping[Variable, float]) -> list[str]:
        """Set parameters and inputs, and solve the initial equations. Gives the FMU's warnings."""
        if self._version == 2:
            self._fmu.setupExperiment(startTime=0.0)
        self._set(values)
        self._fmu.enterInitializationMode()
        self._fmu.exitInitializationMode()
        warnings = self._log.warnings()
        self._farewell = self._log.last_note()
        self._log.clear()
        return warnings

    def finish(self) -> None:
        """End a run, so that a model from the built-in compiler sees ``terminal()``."""
        if self._description.has_own_events:
            self._fmu.terminate()

    def warnings(self) -> list[str]:
        """Give what a model from the built-in compiler has warned of since its start."""
        is_own = self._description.tool == OWN_TOOL
        return list(dict.fromkeys(self._log.warnings())) if is_own else []

    def _ending(self) -> Ended:
        """Say that the FMU has ended the run, with the message of its ``terminate`` if known."""
        said = self._description.has_own_events and (self._log.last_note() or self._farewell)
        return Ended(f"{said.rstrip('.')}." if said else "the FMU ended the run.")

    def reset(self) -> None:
        """Go back to before the start."""
        self._fmu.reset()
        self._log.clear()
        self._ended = False

    def _set(self, values: Mapping[Variable, float]) -> None:
        port = Native.port(self, list(values))
        port.values[:] = list(values.values())
        port.write()

    def port(self, variables: Sequence[Variable]) -> Port:
        """Prepare to read or write some variables many times."""
        values = np.zeros(len(variables))
        parts = []
        for kind in dict.fromkeys(variable.type for variable in variables):
            places = np.flatnonzero([variable.type == kind for variable in variables])
            references, size, elements = _layout([variables[k] for k in places.tolist()])
            buffer = np.zeros(size, self._dtype(kind))
            read, write = (self._access(verb + kind, references, buffer) for verb in ("Get", "Set"))
            if (
                buffer.dtype == values.dtype
                and np.array_equal(elements, range(len(values)))
                and size == len(values)
            ):
                return Port(buffer, read, write)
            parts.append((places, elements, buffer, read, write))

        def read_all() -> None:
            for places, elements, buffer, read, _ in parts:
                read()
                values[places] = buffer[elements]

        def write_all() -> None:
            for places, elements, buffer, read, write in parts:
                if len(elements) < len(buffer):  # an array is written whole
                    read()
                buffer[elements] = _fitting(values[places], buffer.dtype, variables[places[0]])
                write()

        return Port(values, read_all, write_all)

    def _dtype(self, kind: str) -> str:
        if self._version == 2:
            return "float64" if kind == "Real" else "intc"
        return "bool" if kind == "Boolean" else kind.lower()

    def _access(self, name: str, references: Any, buffer: np.ndarray) -> Callable[[], None]:
        arguments = [references, ctypes.c_size_t(len(references)), np.ctypeslib.as_ctypes(buffer)]
        arguments += [ctypes.c_size_t(len(buffer))] * (self._version == 3)
        return self._prepared(name, *arguments)

    def _prepared(self, name: str, *given: object) -> Callable[[], None]:
        """Bind a function of the library that fmpy has loaded to arguments of C's own types.

        fmpy's methods convert each argument at each call, which takes longer than a small model.
        """
        function = self._fmu.dll[name := f"fmi{self._version}{name}"]
        arguments = (ctypes.c_void_p(self._fmu.component), *given)

        def call() -> None:
            if not 0 <= (status := function(*arguments)) <= fmi2.fmi2Warning:
                raise FMICallException(name, status)

        return call

    def jacobian(self, unknowns: Sequence[Variable], knowns: Sequence[Variable]) -> Floats:
        """Give the FMU's derivative of each unknown (row) by each known (column)."""
        rows, size, elements = _layout(unknowns)
        result, jacobian = np.zeros(size), np.zeros((len(unknowns), len(knowns)))
        for known, column in zip(knowns, jacobian.T if size else (), strict=False):
            seed = (ctypes.c_double * known.size)()
            seed[known.element] = 1
            counts = [[known.size], [size]] if self._version == 3 else [[], []]
            arguments = [seed, *counts[0], np.ctypeslib.as_ctypes(result), *counts[1]]
            getattr(self._fmu, f"fmi{self._version}GetDirectionalDerivative")(
                self._fmu.component, rows, len(rows), _layout([known])[0], 1, *arguments
            )
            column[:] = result[elements]
        return jacobian


class CoSimulation(Native):
    """An instance that brings its own solver."""

    def __init__(self, folder: Path, description: Description) -> None:
        super().__init__(folder, description, "cosimulation")
        self._time, self._length = ctypes.c_double(), ctypes.c_double()
        if self._version == 2:
            self._do_step = self._prepared("DoStep", self._time, self._length, fmi2.fmi2True)

    def step(self, time: float, length: float) -> None:
        """Advance. If the FMU ends the run just at the end of a step, that step still counts."""
        if self._ended:
            raise self._ending()
        if self._version == 3:
            _, self._ended, _, reached = self._fmu.doStep(time, length)
        else:
            try:
                self._time.value, self._length.value = time, length
                self._do_step()
                return
            except FMICallException as error:
                if error.status != fmi2.fmi2Discard or not self._fmu.getBooleanStatus(
                    fmi2.fmi2Terminated
                ):
                    raise
            self._ended, reached = True, self._fmu.getRealStatus(fmi2.fmi2LastSuccessfulTime)
        if self._ended and reached < time + length * (1 - 1e-6):
            raise self._ending()

    def evaluate(
        self,
        time: float,
        states: Floats,
        inputs: Mapping[Variable, float],
        outputs: Sequence[Variable],
        hold: bool = False,
    ) -> Floats:
        """Refuse, since co-simulation keeps its states to itself."""
        raise ModelError("the FMU does not offer model exchange.")


def _layout(variables: Sequence[Variable]) -> tuple[Any, int, Indices]:
    """Give the references to pass, the number of their values, and each variable's place."""
    sizes = {variable.reference: variable.size for variable in variables}
    first = dict(zip(sizes, itertools.accumulate(sizes.values(), initial=0), strict=False))
    elements = np.array([first[v.reference] + v.element for v in variables], dtype=np.intp)
    return (ctypes.c_uint * len(sizes))(*sizes), sum(sizes.values()), elements


def _fitting(values: Floats, dtype: np.dtype, example: Variable) -> Floats:
    """Refuse what an integer or a Boolean would silently turn into something else."""
    if example.is_real:
        return values
    low, high = (0, 1) if example.type == "Boolean" else (np.iinfo(dtype).min, np.iinfo(dtype).max)
    for value in values.tolist():
        if not (value.is_integer() and low <= value <= high):
            raise RunError(
                f"an input of type {example.type}, such as {example.name}, cannot be {value:g}."
            )
    return values
