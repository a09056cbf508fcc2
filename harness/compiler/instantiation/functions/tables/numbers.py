"""Numbers that the FMU holds, and expressions that read them by a computed index."""

import casadi as ca
import numpy as np

from harness.arrays import Floats
from harness.compiler.flat import element
from harness.compiler.instantiation.context import Context
from harness.compiler.instantiation.values import REAL, Symbolic, Value, Variability, variability_of


class Numbers:
    """A vector, or a matrix that is read by rows. Equal ones are stored once."""

    def __init__(self, context: Context, numbers: Floats) -> None:
        self._context = context
        self.rows = np.asarray(numbers, dtype=float).reshape(len(numbers), -1)

    def __len__(self) -> int:
        return len(self.rows)

    def at(self, row: ca.SX, column: int = 0) -> ca.SX:
        """Read a number. The row must be in range whatever the model's variables are."""
        if row.is_constant():
            return ca.SX(self.rows[int(row), column])
        return element(self._origin(), row * self.rows.shape[1] + column)

    def count_up_to(self, value: ca.SX) -> ca.SX:
        """Count the numbers, which are sorted, that are not above a value. For NaN that is none."""
        passed, left = ca.SX(0), len(self)
        while left > 1:
            half = left // 2
            passed = passed + half * (self.at(passed + half) <= value)
            left -= half
        return passed + (self.at(passed) <= value)

    def polynomial(self, row: ca.SX, value: ca.SX) -> ca.SX:
        """Evaluate one of the rows that `interpolation.pieces` gives."""
        distance, last = value - self.at(row), self.rows.shape[1] - 1
        result = self.at(row, last)
        for column in range(last - 1, 0, -1):
            result = result * distance + self.at(row, column)
        return result

    def _origin(self) -> ca.SX:
        """Give the symbol of the place at which these numbers begin among all of the FMU's."""
        context, key = self._context, ("table", self.rows.tobytes())
        if key not in context.held:
            origin = context.new_variable("a table", REAL, Variability.PARAMETER)
            variable = origin.variable
            assert variable is not None
            variable.role, variable.is_hidden = "parameter", True
            variable.start = ca.SX(len(context.table_numbers))
            context.hidden.append(variable)
            context.table_numbers += self.rows.ravel().tolist()
            context.held[key] = origin, None
        return context.held[key][0].expression


def as_value(expression: ca.SX, *arguments: Value) -> Value:
    """Give the result of a lookup, which varies as its arguments do."""
    if expression.is_constant():
        return float(expression)
    return Symbolic(expression, REAL, max(map(variability_of, arguments)))
