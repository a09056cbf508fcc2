"""The abscissae of a table, and what lies outside them."""

from dataclasses import dataclass

import casadi as ca
import numpy as np

from harness.arrays import Floats
from harness.compiler.instantiation.context import Environment
from harness.compiler.instantiation.errors import RuleError
from harness.compiler.instantiation.expressions import operators
from harness.compiler.instantiation.functions.tables.interpolation import Extrapolation
from harness.compiler.instantiation.functions.tables.numbers import Numbers
from harness.compiler.instantiation.values import Text, Value, expression_of, ordinal_of
from harness.compiler.syntax import tree

# An argument may be outside by this share of the range's ends, as a run's last time can be.
_ROUND_OFF = 1e-10


@dataclass(frozen=True, eq=False)
class Axis:
    """Abscissae in rising order."""

    points: Floats
    numbers: Numbers
    extrapolation: Extrapolation

    @property
    def first(self) -> float:
        """The least abscissa."""
        return float(self.points[0])

    @property
    def last(self) -> float:
        """The greatest abscissa."""
        return float(self.points[-1])

    @property
    def is_periodic(self) -> bool:
        """Tell whether the table repeats itself."""
        return self.extrapolation is Extrapolation.PERIODIC and len(self.points) > 1

    def argument(self, env: Environment, place: tree.Place, given: Value) -> ca.SX:
        """Give the abscissa at which to look up: in a periodic table, the one within its range."""
        self.require_inside(env, place, given)
        u = expression_of(given)
        if not self.is_periodic:
            return u
        period = self.last - self.first
        wrapped = u - ca.floor((u - self.first) / period) * period
        return ca.if_else(ca.logic_and(u >= self.first, u <= self.last), u, wrapped)

    def require_inside(self, env: Environment, place: tree.Place, u: Value) -> None:
        """Have the FMU check the range, if the table may not be extrapolated."""
        if self.extrapolation is not Extrapolation.NONE or len(self.points) == 1:
            return
        slack = _ROUND_OFF * max(abs(self.first), abs(self.last))
        is_inside = operators.both(
            operators.relation(">=", u, self.first - slack),
            operators.relation("<=", u, self.last + slack),
        )
        number = f"{u:g}" if isinstance(u, int | float) else (u, "{:g}".format)
        block = env.scope.instance.caller or env.scope.instance
        scope = (
            f" is outside the table of {block.label}, which runs from {self.first:g} to "
            f"{self.last:g} and has NoExtrapolation"
        )
        env.require(is_inside, Text((number, scope)), place)


def axis_of(env: Environment, points: Floats, extrapolation: Value, may_repeat: bool) -> Axis:
    """Check the order of some abscissae."""
    steps = np.diff(points)
    if (wrong := np.flatnonzero(steps < 0 if may_repeat else steps <= 0)).size:
        before, after = points[wrong[0] : wrong[0] + 2]
        order = "may not fall" if may_repeat else "must rise"
        raise RuleError(f"the abscissae of this table {order}, but {after:g} follows {before:g}")
    axis = Axis(points, Numbers(env.context, points), Extrapolation(setting(env, extrapolation)))
    if axis.is_periodic and axis.first == axis.last:
        raise RuleError("the period of a periodic table is zero")
    return axis


def setting(env: Environment, value: Value) -> int:
    """Give an Integer or an enumeration that decides how a table is built."""
    return ordinal_of(env.context.parameters.evaluated(value, "a setting of a table"))
