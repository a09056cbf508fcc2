"""The Jacobian of an FMU at its start: its own if it has one, else by finite differences."""

import warnings
from collections.abc import Callable, Sequence

import numpy as np

from harness.arrays import Floats
from harness.cosim.setup import Setup
from harness.errors import ModelError
from harness.fmi import Instance, Variable
from harness.fmi.instance import read

OWN_TOOL = "grid-harness"
_STEP = 1e-6


def jacobian(setup: Setup, inputs: Sequence[str], outputs: Sequence[str]) -> Floats:
    """Give the derivatives and the outputs (rows) by the states and the inputs (columns)."""
    description, n = setup.fmu.description, len(setup.states)
    knowns, measured = setup.named([*setup.states, *inputs]), setup.named(outputs)
    has_equations = "exchange" in description.identifiers
    # An FMU differentiates only what it has itself declared an output.
    declared = {
        v.reference for v in description.variables.values() if v.causality == "output" and v.is_real
    }
    state_at = {(each.reference, each.element): k for k, each in enumerate(knowns[:n])}
    asked = [each for each in measured if (each.reference, each.element) not in state_at]
    kinds = description.differentiable * all(each.reference in declared for each in asked)
    if not n and not has_equations:
        kinds = ()
    if not kinds and not has_equations:
        lack = "directional derivatives" + " of these variables" * bool(description.differentiable)
        raise ModelError(
            f"The FMU cannot be linearized: it has neither model exchange nor {lack}. Identify it "
            "instead: simulate it with a small BinaryProbe, and give that to identify.state_matrix."
        )

    matrix = None
    if kinds:
        with setup.started(kinds[-1]) as instance:
            rows = iter(instance.jacobian([*setup.states.values(), *asked], knowns))
        places = [None] * n + [state_at.get((each.reference, each.element)) for each in measured]
        unit = np.eye(n, len(knowns))
        matrix = np.reshape(
            [next(rows) if k is None else unit[k] for k in places], (len(places), len(knowns))
        )
    if has_equations and (matrix is None or description.tool != OWN_TOOL):
        with setup.started("exchange") as instance:
            along, scale = _differencer(instance, knowns, n, measured)
            if matrix is None or not _agrees(matrix, along, scale):
                columns = [
                    along(direction) / size
                    for direction, size in zip(np.diag(scale), scale, strict=True)
                ]
                matrix = np.reshape(columns, (len(knowns), n + len(measured))).T
    assert matrix is not None

    for row, column in np.argwhere(~np.isfinite(matrix)):
        unknown = [*setup.states.values(), *measured][row].name
        raise ModelError(
            f"{unknown} has no finite derivative by {knowns[column].name} at the start."
        )
    if n and not matrix[:n].any() and description.tool != OWN_TOOL:
        raise ModelError(
            "The FMU's linearization is all zeros: it does not act on the states that are set."
        )
    return matrix


def _differencer(
    instance: Instance, knowns: list[Variable], n: int, outputs: list[Variable]
) -> tuple[Callable[[Floats], Floats], Floats]:
    """Give the central difference along a direction, and the size of each known."""
    point = read(instance, knowns)

    def at(where: Floats) -> Floats:
        return instance.evaluate(
            0, where[:n], dict(zip(knowns[n:], where[n:], strict=True)), outputs
        )

    def along(direction: Floats) -> Floats:
        return (at(point + _STEP * direction) - at(point - _STEP * direction)) / (2 * _STEP)

    return along, np.maximum(np.abs(point), 1)


def _agrees(matrix: Floats, along: Callable[[Floats], Floats], scale: Floats) -> bool:
    """Check an FMU's derivatives in one direction that has a part of every known."""
    direction = scale * np.cos(np.arange(len(scale)))
    expected, size = along(direction), np.abs(matrix) @ np.abs(direction)
    agrees = bool(
        (
            np.abs(matrix @ direction - expected) <= 1e-3 * size + 1e-5 * size.max(initial=0) + 1e-7
        ).all()
    )
    if not agrees:
        message = "The FMU's derivatives disagree with its equations; using finite differences."
        warnings.warn(message, stacklevel=2)
    return agrees
