"""``CombiTable2Ds`` and ``CombiTable2Dv``. Like the library's own, they make no events."""

from dataclasses import dataclass

import casadi as ca

from harness.compiler.instantiation.context import Environment
from harness.compiler.instantiation.errors import RuleError, unsupported
from harness.compiler.instantiation.functions.tables.axis import Axis, axis_of, setting
from harness.compiler.instantiation.functions.tables.files import matrix_of
from harness.compiler.instantiation.functions.tables.interpolation import Extrapolation, Smoothness
from harness.compiler.instantiation.functions.tables.numbers import Numbers, as_value
from harness.compiler.instantiation.values import Value, vector
from harness.compiler.syntax import tree


@dataclass(frozen=True, eq=False)
class Surface:
    """Values on a grid."""

    axes: tuple[Axis, Axis]
    values: Numbers
    """Row by row, as one vector."""
    is_stepped: bool

    def at(self, row: ca.SX, column: ca.SX) -> ca.SX:
        """Give the value at a point of the grid."""
        return self.values.at(row * len(self.axes[1].points) + column)


@dataclass(frozen=True)
class Position:
    """Where an argument lies on an axis: between two points or, to extrapolate, beyond them."""

    low: ca.SX
    high: ca.SX
    share: ca.SX
    """From 0 at the low point to 1 at the high one."""


def construct(env: Environment, _place: tree.Place, *arguments: Value) -> Surface:
    """Make the external object."""
    file, name, given, _, _, smoothness, extrapolation, *_ = arguments
    matrix = matrix_of(env, file, name, given)
    if len(matrix) < 2:
        raise RuleError("a table of two dimensions needs two rows")
    smoothness = Smoothness(setting(env, smoothness))
    if smoothness.is_cubic:
        raise unsupported("a table of two dimensions with a continuous derivative")
    first, second = (
        axis_of(env, points, extrapolation, may_repeat=False)
        for points in (matrix[1:, 0], matrix[0, 1:])
    )
    values = Numbers(env.context, matrix[1:, 1:].ravel())
    return Surface((first, second), values, smoothness is Smoothness.CONSTANT)


def value(env: Environment, place: tree.Place, table: Surface, *given: Value) -> Value:
    """Interpolate bilinearly or, in steps, take the value at the point before."""
    row, column = (
        _position(axis, axis.argument(env, place, u))
        for axis, u in zip(table.axes, given, strict=True)
    )

    def along(at: ca.SX) -> ca.SX:
        return _between(table.at(at, column.low), table.at(at, column.high), column.share)

    result = _between(along(row.low), along(row.high), row.share)
    if table.is_stepped:  # even then, what lies outside is extrapolated bilinearly
        is_inside = ca.logic_and(_is_between(row), _is_between(column))
        result = ca.if_else(is_inside, table.at(_point_before(row), _point_before(column)), result)
    return as_value(result, *given)


def _position(axis: Axis, u: ca.SX) -> Position:
    if len(axis.points) == 1:
        return Position(ca.SX(0), ca.SX(0), ca.SX(0))
    if axis.extrapolation is not Extrapolation.LINEAR:
        u = ca.if_else(u < axis.first, axis.first, ca.if_else(u > axis.last, axis.last, u))
    low = ca.fmin(ca.fmax(axis.numbers.count_up_to(u) - 1, 0), len(axis.points) - 2)
    origin = axis.numbers.at(low)
    return Position(low, low + 1, (u - origin) / (axis.numbers.at(low + 1) - origin))


def _between(low: ca.SX, high: ca.SX, share: ca.SX) -> ca.SX:
    return low + share * (high - low)


def _is_between(position: Position) -> ca.SX:
    return ca.logic_and(position.share >= 0, position.share <= 1)


def _point_before(position: Position) -> ca.SX:
    return position.low + (position.share >= 1)


def minimum(_env: Environment, _place: tree.Place, table: Surface) -> Value:
    """Give the least abscissa of each axis."""
    return vector([axis.first for axis in table.axes])


def maximum(_env: Environment, _place: tree.Place, table: Surface) -> Value:
    """Give the greatest abscissa of each axis."""
    return vector([axis.last for axis in table.axes])
