"""The Jacobian of an FMU at its start: its own if it has one, else by finite differences."""

import itertools
import warnings
from collections.abc import Iterator, Sequence

import numpy as np
from scipy import sparse

from harness.arrays import Floats
from harness.cosim.setup import Setup
from harness.errors import ModelError, RunError
from harness.fmi import Instance, Variable
from harness.fmi.instance import Discarded, read
from harness.modal.pencil import Pencil

# Long steps suffer from curvature, and short ones from the tolerance of the FMU's own solvers.
_STEPS = (1e-3, 1e-4, 1e-5, 1e-6, 1e-7, 1e-8)
"""Of finite differences, as shares of a variable's size or of 1. Each is a tenth of the last."""
_CONVERGED = 1e-4
"""A column that changes by under this share when the step is shortened needs no shorter one."""
_USABLE = 1e-2
"""A column that changes by more than this share at every step has no derivative to speak of."""
_ZERO_COLUMN = 1e-6
"""Added to a column's size, so that the noise in one that is all zeros is no large change."""
_OF_ROW, _OF_LARGEST_ROW, _ABSOLUTE = 1e-3, 1e-5, 1e-7
"""How far the FMU's own derivatives may be from the differences: a share of the row's terms, plus
a share of the largest row's, plus a constant. The last two are for rows that are nearly zero."""


def jacobian(setup: Setup, inputs: Sequence[str], outputs: Sequence[str]) -> Floats:
    """Give the derivatives and the outputs (rows) by the states and the inputs (columns)."""
    description, n = setup.fmu.description, len(setup.states)
    knowns, measured = setup.named([*setup.states, *inputs]), setup.named(outputs)
    is_builtin = description.is_builtin
    try:
        matrix = _declared(setup, knowns, measured)
    except RunError as error:
        if is_builtin:
            raise
        warnings.warn(f"The FMU's derivatives are not used, since they fail: {error}", stacklevel=2)
        matrix = None
    if "exchange" in description.identifiers and (matrix is None or not is_builtin):
        with setup.started("exchange") as instance:
            differences = _Differences(instance, knowns, n, measured)
            if matrix is None or not differences.confirm(matrix):
                matrix = differences.jacobian()
    if matrix is None:
        raise ModelError(
            "The FMU cannot be linearized: it has neither model exchange nor directional "
            "derivatives of these variables. Identify it instead: simulate it with a small "
            "BinaryProbe, and give that to identify.state_matrix."
        )
    if not np.isfinite(matrix).all():
        row, column = np.argwhere(~np.isfinite(matrix))[0]
        unknown = [*setup.states.values(), *measured][row].name
        raise ModelError(
            f"{unknown} has no finite derivative by {knowns[column].name} at the start."
        )
    computed = [True] * n + [name not in setup.states for name in outputs]
    if n and not is_builtin and not matrix[computed].any():
        raise ModelError("The FMU's linearization is all zeros: nothing in it follows its states.")
    return matrix


def sparse_pencil(setup: Setup, outputs: Sequence[str]) -> Pencil | None:
    """Give the linearization with its algebraic unknowns, and without the states of open units.

    There is none if the FMU does not give it, if an output is neither a state nor an output of
    the FMU itself, or if a derivative is not finite. `jacobian` deals with all of those.
    """
    description = setup.fmu.description
    if not description.is_builtin:
        return None
    with setup.started("exchange") as instance:
        found, said = instance.sparse_jacobian(), instance.warnings()
    if found is None:
        return None
    measured = [each.reference for each in setup.named(outputs)]
    offered = {v.reference for v in description.variables.values() if v.causality == "output"}
    if not all(each in offered or each in found.unknowns for each in measured):
        return None

    live, n = setup.live_states, len(setup.states)
    unknowns = [*(each.reference for each in setup.named(live)), *found.unknowns[n:]]
    residuals = [*(setup.states[name].reference for name in live), *found.residuals[n:]]
    size = max([found.residuals.stop, *offered, found.rows.max(initial=0)]) + 1
    by_reference = sparse.csr_array((found.entries, (found.rows, found.columns)), (size, size))
    # An output may be a state, whose derivative by itself is 1.
    by_reference += sparse.diags_array(np.isin(np.arange(size), found.unknowns).astype(float))
    J, C = (by_reference[rows][:, unknowns] for rows in (residuals, measured))
    if not np.isfinite(J.data).all() or not np.isfinite(C.data).all():
        return None
    for message in said:
        warnings.warn(f"{message}.", stacklevel=2)
    return Pencil(J, C, len(live))


def _declared(setup: Setup, knowns: list[Variable], outputs: list[Variable]) -> Floats | None:
    """Give the FMU's directional derivatives. It has none of what it does not call an output."""
    description, n = setup.fmu.description, len(setup.states)
    offered = {
        v.reference for v in description.variables.values() if v.causality == "output" and v.is_real
    }
    state_at = {(each.reference, each.element): k for k, each in enumerate(knowns[:n])}
    places = [state_at.get((each.reference, each.element)) for each in outputs]
    asked = [each for each, place in zip(outputs, places, strict=True) if place is None]
    kinds = [kind for kind in description.differentiable if kind == "exchange" or not setup.point]
    if not kinds or any(each.reference not in offered for each in asked):
        return None
    # Between events, the standard has no derivatives of or by anything discrete.
    is_strict = kinds[-1] == "exchange" and not description.is_builtin
    if is_strict and not all(each.is_continuous for each in knowns[n:]):
        return None
    unknowns = [*setup.states.values(), *asked]
    moving = [k for k, v in enumerate(unknowns) if k < n or v.is_continuous or not is_strict]
    found = np.zeros((len(unknowns), len(knowns)))
    with setup.started(kinds[-1]) as instance:
        found[moving] = instance.jacobian([unknowns[k] for k in moving], knowns)
        for message in instance.warnings():
            warnings.warn(f"{message}.", stacklevel=2)
    given, unit = iter(found), np.eye(n, len(knowns))
    rows = [next(given) if k is None else unit[k] for k in [None] * n + places]
    return np.reshape(rows, (len(rows), len(knowns)))


class _Differences:
    """Central differences of an FMU's equations, around its start."""

    def __init__(
        self, instance: Instance, knowns: list[Variable], n: int, outputs: list[Variable]
    ) -> None:
        self._instance, self._knowns, self._n, self._outputs = instance, knowns, n, outputs
        self._point = read(instance, knowns)
        self._scale = np.maximum(np.abs(self._point), 1)

    def _along(self, direction: Floats) -> Iterator[Floats]:
        """Give the derivative in a direction, with ever shorter steps, from one that is taken."""

        def at(point: Floats) -> Floats:
            inputs = dict(zip(self._knowns[self._n :], point[self._n :], strict=True))
            return self._instance.evaluate(0, point[: self._n], inputs, self._outputs, hold=True)

        has_begun = False
        for step in _STEPS:
            try:
                change = at(self._point + step * direction) - at(self._point - step * direction)
            except Discarded:
                if has_begun or step == _STEPS[-1]:
                    raise
            else:
                has_begun = True
                yield change / (2 * step)

    def confirm(self, matrix: Floats) -> bool:
        """Check the FMU's own derivatives, in one direction that has a part of every known."""
        gains = np.abs(matrix).max(axis=0, initial=0) * self._scale
        # The cosines are fixed weights that all differ, so that two errors are unlikely to cancel.
        direction = self._scale * np.cos(np.arange(len(gains))) / np.maximum(np.sqrt(gains), 1)
        size = np.abs(matrix) @ np.abs(direction)
        allowed = _OF_ROW * size + _OF_LARGEST_ROW * size.max(initial=0) + _ABSOLUTE
        if any(
            (np.abs(matrix @ direction - each) <= allowed).all() for each in self._along(direction)
        ):
            return True
        message = "The FMU's derivatives disagree with its equations; using finite differences."
        warnings.warn(message, stacklevel=2)
        return False

    def jacobian(self) -> Floats:
        """Give each column at the step where shortening it changes least.

        The central difference ``D(h) = (f(x + h) - f(x - h)) / (2 h)`` is off by a term in h^2.
        Richardson's extrapolation from two steps removes it: ``(100 D(h / 10) - D(h)) / 99``.
        """
        matrix = np.zeros((self._n + len(self._outputs), len(self._knowns)))
        for k, direction in enumerate(np.diag(self._scale)):
            least = np.inf
            for long, short in itertools.pairwise(self._along(direction)):
                size = np.abs(short).max(initial=0) + _ZERO_COLUMN
                change = np.abs(long - short).max(initial=0) / size
                if change >= least and least < _USABLE:
                    break
                least, matrix[:, k] = change, (100 * short - long) / 99 / self._scale[k]
                if change < _CONVERGED:
                    break
            if not least < _USABLE:
                name = self._knowns[k].name
                raise ModelError(
                    f"The FMU's equations are too rough in {name} for finite differences."
                )
        return matrix
