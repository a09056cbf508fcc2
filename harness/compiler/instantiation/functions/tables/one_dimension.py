"""``CombiTable1Ds`` and ``CombiTable1Dv``. Like the library's own, they make no events."""

from dataclasses import dataclass

from harness.arrays import Floats
from harness.compiler.instantiation.context import Environment
from harness.compiler.instantiation.errors import RuleError
from harness.compiler.instantiation.functions.tables.axis import Axis, axis_of, setting
from harness.compiler.instantiation.functions.tables.files import matrix_of
from harness.compiler.instantiation.functions.tables.interpolation import Smoothness, pieces
from harness.compiler.instantiation.functions.tables.numbers import Numbers, as_value
from harness.compiler.instantiation.values import Value
from harness.compiler.syntax import tree


@dataclass(frozen=True, eq=False)
class Curves:
    """The chosen columns of a table, as functions of its first."""

    axis: Axis
    pieces: list[Numbers]

    def of(self, env: Environment, output: Value) -> Numbers:
        """Give the pieces of an output, which counts from 1."""
        if not 1 <= (number := setting(env, output)) <= len(self.pieces):
            raise RuleError(f"the table has {len(self.pieces)} outputs, and no number {number}")
        return self.pieces[number - 1]


def curves_of(
    env: Environment, matrix: Floats, axis: Axis, columns: Value, smoothness: Smoothness
) -> Curves:
    """Interpolate some columns of a matrix, which count from 1."""
    curves = []
    for column in (setting(env, each) for each in columns):
        if not 1 <= column <= matrix.shape[1]:
            raise RuleError(f"the table has {matrix.shape[1]} columns, and no column {column}")
        rows = pieces(axis.points, matrix[:, column - 1], smoothness, axis.extrapolation)
        curves.append(Numbers(env.context, rows))
    return Curves(axis, curves)


def construct(env: Environment, _place: tree.Place, *arguments: Value) -> Curves:
    """Make the external object."""
    file, name, given, _, _, columns, _, smoothness, extrapolation, *_ = arguments
    matrix = matrix_of(env, file, name, given)
    axis = axis_of(env, matrix[:, 0], extrapolation, may_repeat=False)
    return curves_of(env, matrix, axis, columns, Smoothness(setting(env, smoothness)))


def value(env: Environment, place: tree.Place, table: Curves, output: Value, given: Value) -> Value:
    """Look up one output."""
    u = table.axis.argument(env, place, given)
    return as_value(table.of(env, output).polynomial(table.axis.numbers.count_up_to(u), u), given)


def minimum(_env: Environment, _place: tree.Place, table: Curves) -> float:
    """Give the least abscissa."""
    return table.axis.first


def maximum(_env: Environment, _place: tree.Place, table: Curves) -> float:
    """Give the greatest abscissa."""
    return table.axis.last
