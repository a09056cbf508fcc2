"""A model that is ready to run."""

import warnings
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from harness import names
from harness.arrays import check_number
from harness.cosim import fmu, linear
from harness.cosim.controllers import LinearController
from harness.errors import InputError, ModelError
from harness.export import build_source, find_source
from harness.files import PathLike
from harness.modal import Modes

if TYPE_CHECKING:
    import control

STEADY = 1e-6
"""The largest rate, in 1/s and relative to its state, that counts as rest."""


class Plant:
    """An FMU with values for its parameters. It holds no running state, and it pickles.

    Parameters
    ----------
    model
        A shipped network's name, ``FILE.mo``, ``FILE.mo:Class``, ``FOLDER:Class`` or ``FILE.fmu``.
        Modelica is compiled, unless its FMU is in the cache.
    parameters
        Values by name or pattern, such as ``{"load7.P": 10, "G*.H": 6}``. A value for an input
        holds from the start, so ``{"line7_8_1_open": 1}`` gives the steady state without that
        line. A parameter that the FMU cannot change, because it shapes the equations or follows
        from another, is changed in the Modelica, which is then compiled again.

    Warns
    -----
    UserWarning
        If the model does not start at rest.
    """

    def __init__(self, model: PathLike, parameters: Mapping[str, float] | None = None) -> None:
        is_fmu = str(model).lower().endswith(".fmu")
        source = None if is_fmu else find_source(model)
        self.name = source.label if source else Path(model).stem
        self._fmu = fmu.load(build_source(source) if source else Path(model))

        self.parameters: dict[str, float] = {}
        for pattern, value in (parameters or {}).items():
            for name in names.select(pattern, self._changeable(pattern), "parameter or input"):
                self.parameters[name] = _checked(self._fmu.variables[name], value)
        compiled_in = {
            n: v for n, v in self.parameters.items() if not _settable(self._fmu.variables[n])
        }
        if compiled_in:
            if source is None:
                raise InputError(
                    f"{model} cannot change {names.listed(compiled_in)}: it is compiled in."
                )
            modifiers = {n: _literal(self._fmu.variables[n], v) for n, v in compiled_in.items()}
            try:
                self._fmu = fmu.load(build_source(source.modified(modifiers)))
            except ModelError as error:
                raise ModelError(f"Cannot set {names.listed(compiled_in)}: {error}") from error
        self._values = {n: v for n, v in self.parameters.items() if n not in compiled_in}

        def having(causality: str) -> tuple[str, ...]:
            return tuple(n for n, v in self._fmu.variables.items() if v.causality == causality)

        self.inputs, self.outputs = having("input"), having("output")
        self.states = tuple(linear.states(self._fmu))
        self._check_start()

    def __repr__(self) -> str:
        sizes = f"{len(self.states)} states, {len(self.inputs)} inputs, {len(self.outputs)} outputs"
        return f"<Plant {self.name}: {sizes}>"

    def start_values(self, variables: names.Patterns = "*") -> dict[str, float]:
        """Give the value at the start of any variables, such as ``"bus*.voltage"``."""
        chosen = names.select(variables, self._fmu.variables, "variable")
        with self._fmu.started("stepping", self._values) as instance:
            return dict(zip(chosen, instance.get(chosen).tolist(), strict=True))

    def system(self) -> "control.NonlinearIOSystem":
        """Give the FMU's equations as a system of `control`, with dots in signal names as ``_``."""
        return linear.nonlinear_system(self._fmu, self._values, self.inputs, self.outputs)

    def linearize(
        self, inputs: names.Patterns | None = None, outputs: names.Patterns | None = None
    ) -> "control.StateSpace":
        """Linearize at the start, by default between all real inputs and outputs.

        `control` allows no dots in the names of inputs and outputs, so ``G1.speed`` is
        ``G1_speed`` there.
        """
        return self._linearization(inputs, outputs).state_space()

    def modes(self, controller: LinearController | None = None, *, delay: float = 0) -> Modes:
        """Give the modes of the linearization, all but that of the angle reference.

        Parameters
        ----------
        controller
            Closes the loop as `simulate` does, with its sampling and hold.
        delay
            Of the controller's measurements, in seconds: a whole number of its periods.
        """
        if controller is None:
            return self._linearization((), None).modes()
        for name in set(controller.measures) - set(self.outputs):
            raise names.unknown("output", name, self.outputs)
        return self._linearization(controller.drives, None).closed_loop_modes(controller, delay)

    def _linearization(
        self, inputs: names.Patterns | None, outputs: names.Patterns | None
    ) -> linear.Linearization:
        def chosen(patterns: names.Patterns | None, known: tuple[str, ...], kind: str) -> list[str]:
            real = [name for name in known if linear.is_real(self._fmu, name)]
            return real if patterns is None else names.select(patterns, real, kind)

        inputs = chosen(inputs, self.inputs, "input")
        outputs = chosen(outputs, self.outputs, "output")
        return linear.linearize(self._fmu, self._values, inputs, outputs)

    def _changeable(self, pattern: str) -> list[str]:
        """Give the names that can be set. A state's start is set only by its full name."""
        return [
            name
            for name, variable in self._fmu.variables.items()
            if variable.causality in ("parameter", "calculatedParameter", "input")
            or variable.variability == "constant"
            or (variable.initial == "exact" and name == pattern)
        ]

    def _check_start(self) -> None:
        try:
            with self._fmu.started("stepping", self._values) as instance:
                x = instance.get(self.states)
                rates = instance.get(list(linear.states(self._fmu).values()))
        except ModelError as error:
            given = names.listed(f"{name}={value:g}" for name, value in self.parameters.items())
            context = f"{self.name} with {given}" if given else self.name
            raise ModelError(f"{context} cannot start: {error}") from error
        relative = np.abs(rates) / np.maximum(np.abs(x), 1)
        if relative.max(initial=0) > STEADY:
            worst = int(relative.argmax())
            rate = f"der({self.states[worst]}) is {rates[worst]:.3g}"
            warnings.warn(f"{self.name} does not start at rest: {rate}.", stacklevel=3)


def _settable(variable: Any) -> bool:
    return bool(variable.causality != "calculatedParameter" and variable.variability != "constant")


def _checked(variable: Any, value: float) -> float:
    if variable.type == "Boolean" and value not in (0, 1):
        raise InputError(f"{variable.name} is Boolean, so it cannot be {value!r}.")
    check_number(variable.name, value)
    if variable.type in ("Integer", "Enumeration") and not (
        value == int(value) and abs(value) < 2**31
    ):
        raise InputError(f"{variable.name} is an integer, so it cannot be {value!r}.")
    return float(value)


def _literal(variable: Any, value: float) -> str:
    """Write a number as Modelica."""
    if variable.type == "Boolean":
        return str(bool(value)).lower()
    return repr(value if variable.type == "Real" else int(value))
