"""CVODE, from the SUNDIALS that fmpy brings.

fmpy's own solver class has no stop time, takes no single steps, and cannot be told that an
evaluation failed. The FMI standard needs all three. Importing this module loads SUNDIALS.
"""

import ctypes
import math
import weakref
from collections.abc import Callable
from ctypes import byref, c_double, c_int, c_void_p
from typing import Any

import numpy as np
from fmpy import sundials
from fmpy.fmi1 import FMICallException
from fmpy.fmi2 import fmi2Discard
from fmpy.sundials.libraries import sundials_core, sundials_cvode

from harness.errors import RunError

MAX_STEP = 0.1
"""In seconds, so that a model at rest does not step over a pulse that has no event."""

_ONE_STEP = 2  # CV_ONE_STEP of cvode.h
_RECOVERABLE, _UNRECOVERABLE = 1, -1
_RETRIES, _SHORTENING = 12, 4
"""A refused step is tried so often, each time so much shorter: down to 6e-8 of its length."""


class Cvode:
    """Integrates the states of an instance in continuous-time mode.

    Parameters
    ----------
    fmu
        fmpy's object for the instance.
    derivatives
        Its function for the derivatives, whose name depends on the version.
    states, indicators
        How many it has of each.
    tolerance
        Relative to each state, or to its nominal value near zero.
    """

    MAX_STEPS = 100_000
    """Between two instants of a run."""

    def __init__(
        self,
        fmu: Any,
        derivatives: Callable[[Any, int], object],
        states: int,
        indicators: int,
        tolerance: float,
    ) -> None:
        self._equations = equations = _Equations(fmu, derivatives, states, indicators)
        self._fmu, self._states, self._tolerance = fmu, states, tolerance
        size, context = max(states, 1), sundials.SUNContext()  # CVODE needs at least one state
        sundials.SUNContext_Create(sundials.SUN_COMM_NULL, byref(context))
        self._x, self._allowed = (sundials.N_VNew_Serial(size, context) for _ in range(2))
        self._x_values, self._allowed_values = (
            np.ctypeslib.as_array(sundials.NV_DATA_S(each), (size,))
            for each in (self._x, self._allowed)
        )
        self._x_values[:] = 1
        self._memory = c_void_p(sundials.CVodeCreate(sundials.CV_BDF, context))
        matrix = sundials.SUNDenseMatrix(size, size, context)
        linear = sundials.SUNLinSol_Dense(self._x, matrix, context)
        vectors = [self._x, self._allowed]
        weakref.finalize(self, _free, self._memory, linear, matrix, vectors, context).atexit = False

        self._callbacks = rates, crossings, complaint = (
            sundials.CVRhsFn(equations.rates),
            sundials.CVRootFn(equations.crossings),
            sundials.SUNErrHandlerFn(equations.complain),
        )
        sundials_core.SUNContext_ClearErrHandlers(context)  # the first one prints
        sundials.SUNContext_PushErrHandler(context, complaint, None)
        sundials.CVodeInit(self._memory, rates, 0.0, self._x)
        sundials.CVodeRootInit(self._memory, indicators, crossings)
        sundials.CVodeSetLinearSolver(self._memory, linear, matrix)
        sundials.CVodeSetMaxStep(self._memory, MAX_STEP)
        sundials.CVodeSetMaxNumSteps(self._memory, self.MAX_STEPS)
        sundials.CVodeSetNoInactiveRootWarn(self._memory)
        sundials_cvode.CVodeSetMaxHnilWarns(self._memory, c_int(-1))

    def restart(self, time: float) -> None:
        """Begin anew from the instance's states, as is needed after an event."""
        self._allowed_values[:] = 1
        if self._states:
            self._fmu.getContinuousStates(sundials.NV_DATA_S(self._x), self._states)
            self._fmu.getNominalsOfContinuousStates(sundials.NV_DATA_S(self._allowed), self._states)
        self._allowed_values[~(self._allowed_values > 0)] = 1  # some of Dymola's are zero
        self._allowed_values *= self._tolerance
        sundials.CVodeReInit(self._memory, time, self._x)
        sundials.CVodeSVtolerances(self._memory, self._tolerance, self._allowed)

    def advance(self, time: float, end: float, limit: float, one_step: bool) -> tuple[float, bool]:
        """Go towards `end`, and leave the instance at the point that is reached.

        The instance is asked about no time after `limit`, which may be infinite.

        Returns
        -------
        The time that is reached, and whether an event indicator changed its sign there.
        """
        before, longest = self._x_values.copy(), min(end - time, MAX_STEP)
        flag, reached = self._call(end, limit, one_step)
        # CVODE itself shortens a step whose derivatives are discarded, but not every other one.
        for _ in range(_RETRIES):
            if flag >= 0 or not self._equations.was_discarded:
                break
            self._x_values[:] = before
            longest /= _SHORTENING
            sundials.CVodeReInit(self._memory, time, self._x)
            sundials.CVodeSetMaxStep(self._memory, longest)
            flag, reached = self._call(end, limit, one_step=True)
            sundials.CVodeSetMaxStep(self._memory, MAX_STEP)
        is_stuck = math.isclose(reached, time, rel_tol=1e-13) and flag != sundials.CV_ROOT_RETURN
        if self._equations.failure and (flag < 0 or is_stuck):
            raise self._equations.failure
        if flag < 0:
            raise RunError(f"CVODE cannot follow the FMU: {self._equations.complaint}")
        self._equations.move(reached, self._x)
        return reached, flag == sundials.CV_ROOT_RETURN

    def _call(self, end: float, limit: float, one_step: bool) -> tuple[int, float]:
        self._equations.failure = None
        if math.isfinite(limit):
            sundials_cvode.CVodeSetStopTime(self._memory, c_double(limit))
        else:
            sundials_cvode.CVodeClearStopTime(self._memory)
        reached, task = c_double(), _ONE_STEP if one_step else sundials.CV_NORMAL
        flag = sundials.CVode(self._memory, end, self._x, byref(reached), task)
        return flag, reached.value


class _Equations:
    """The functions that CVODE calls. An exception would be lost there, so it is kept."""

    def __init__(
        self, fmu: Any, derivatives: Callable[[Any, int], object], states: int, indicators: int
    ) -> None:
        self._fmu, self._derivatives = fmu, derivatives
        self._states, self._indicators = states, indicators
        self.failure: BaseException | None = None
        self.complaint = ""

    @property
    def was_discarded(self) -> bool:
        """Whether the FMU only refused a point, and can go on from another."""
        return isinstance(self.failure, FMICallException) and self.failure.status == fmi2Discard

    def move(self, time: float, x: Any) -> None:
        self._fmu.setTime(time)
        if self._states:
            self._fmu.setContinuousStates(sundials.NV_DATA_S(x), self._states)

    def rates(self, time: float, x: Any, rates: Any, _: object) -> int:
        try:
            self.move(time, x)
            if self._states:
                self._derivatives(sundials.NV_DATA_S(rates), self._states)
            else:
                sundials.NV_DATA_S(rates)[0] = 0
        except BaseException as error:
            self.failure = error
            return _RECOVERABLE if self.was_discarded else _UNRECOVERABLE
        return 0

    def crossings(self, time: float, x: Any, indicators: Any, _: object) -> int:
        try:
            self.move(time, x)
            self._fmu.getEventIndicators(indicators, self._indicators)
        except BaseException as error:
            self.failure = error
            return _UNRECOVERABLE
        return 0

    def complain(self, line: int, function: bytes, file: bytes, message: bytes, *_: object) -> None:
        self.complaint = message.decode(errors="replace")


def _free(memory: c_void_p, linear: Any, matrix: Any, vectors: list[Any], context: Any) -> None:
    sundials.CVodeFree(byref(memory))
    sundials_core.SUNLinSolFree(ctypes.cast(linear, c_void_p))
    sundials_core.SUNMatDestroy(ctypes.cast(matrix, c_void_p))
    for vector in vectors:
        sundials.N_VDestroy_Serial(vector)
    sundials_core.SUNContext_Free(byref(context))
