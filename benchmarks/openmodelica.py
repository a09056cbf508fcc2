"""The ways to run OpenModelica's FMU of kundur, for the comparison with the peers."""

import ctypes
import os

import fmpy
import numpy as np

import harness
from benchmarks.timing import cpu_seconds


def runs(parameters, tight, timed):
    """Give, for each way: the speeds, those of a tight run, and the set-up's and the run's time.

    OPENMODELICA_FMU may name an FMU that was exported earlier, or by another user.
    """
    try:
        path = os.environ.get("OPENMODELICA_FMU") or harness.build(
            "kundur", compiler="openmodelica"
        )
    except harness.HarnessError as error:
        print(f"OpenModelica is left out: {error}")
        return {}
    inputs, names = tight.select(tight.inputs), tight.select("*.speed").channels
    runge_kutta = _RungeKutta(path, parameters, inputs, names).run
    truth, results = runge_kutta(10), {}
    for name, interface in (("its CVODE", "cosimulation"), ("fmpy's CVODE", "exchange")):
        found, setup, seconds = timed(path, 3, interface=interface)
        results[f"OpenModelica, {name}"] = found, truth, setup, seconds
    seconds = cpu_seconds(lambda: runge_kutta(1), 3)
    return results | {"OpenModelica, Runge-Kutta": (runge_kutta(1), truth, setup, seconds)}


class _RungeKutta:
    """The classical method on the model exchange side, in Python, logging the speeds only."""

    def __init__(self, path, parameters, inputs, names):
        description = fmpy.read_model_description(path, validate=False)
        self._at = {each.name: each.valueReference for each in description.modelVariables}
        self._fmu = fmpy.instantiate_fmu(fmpy.extract(path), description, "ModelExchange")
        self._size, self._parameters = description.numberOfContinuousStates, parameters
        self._inputs, self._outputs = inputs, [self._at[name] for name in names]

    def run(self, substeps):
        fmu, n, h = self._fmu, self._size, 0.02 / substeps
        fmu.reset()
        fmu.setupExperiment(startTime=0)
        fmu.setReal([self._at[name] for name in self._parameters], self._parameters.values())
        fmu.enterInitializationMode()
        fmu.exitInitializationMode()
        fmu.newDiscreteStates()
        fmu.enterContinuousTimeMode()
        given, taken = (ctypes.c_double * n)(), (ctypes.c_double * n)()
        point, rate = map(np.ctypeslib.as_array, (given, taken))

        def f(x):
            point[:] = x
            fmu.setContinuousStates(given, n)
            fmu.getDerivatives(taken, n)
            return rate.copy()

        fmu.getContinuousStates(given, n)
        x, rows, driven = point.copy(), [], [self._at[name] for name in self._inputs.channels]
        for row in self._inputs.values.tolist():
            fmu.setReal(driven, row)
            point[:] = x
            fmu.setContinuousStates(given, n)
            rows.append(fmu.getReal(self._outputs))
            for _ in range(substeps):
                k2 = f(x + h / 2 * (k1 := f(x)))
                k3 = f(x + h / 2 * k2)
                x = x + h / 6 * (k1 + 2 * k2 + 2 * k3 + f(x + h * k3))
        return np.array(rows)
