"""``CombiTimeTable``.

Its events divide time into stretches. A hidden Integer counts them, and two time relations move it
on. Within a stretch the lookup keeps to that stretch's pieces, so the integrator never sees a jump.
"""

from dataclasses import dataclass, field

import casadi as ca
import numpy as np

from harness.compiler.flat import Equation
from harness.compiler.instantiation.context import Environment
from harness.compiler.instantiation.expressions import operators
from harness.compiler.instantiation.functions.tables.axis import axis_of, setting
from harness.compiler.instantiation.functions.tables.files import matrix_of
from harness.compiler.instantiation.functions.tables.interpolation import Smoothness
from harness.compiler.instantiation.functions.tables.numbers import Numbers, as_value
from harness.compiler.instantiation.functions.tables.one_dimension import Curves, curves_of
from harness.compiler.instantiation.sections import events
from harness.compiler.instantiation.values import (
    INTEGER,
    REAL,
    Symbolic,
    Value,
    Variability,
    expression_of,
    variability_of,
)
from harness.compiler.syntax import tree

_ALWAYS = 1
"""Of ``Modelica.Blocks.Types.TimeEvents``. With the others, only jumps and the ends are events."""

_NEVER = 1e60
"""``Modelica.Constants.inf``."""


@dataclass(frozen=True)
class Stretch:
    """The time from one event of a table to the next."""

    row: ca.SX
    """Among the table's stretches."""
    shift: ca.SX
    """What is added to the table's own times: its shift, and whole periods."""
    begin: ca.SX
    end: ca.SX


@dataclass(frozen=True, eq=False)
class TimeTable:
    """The curves, and the stretches between the events."""

    curves: Curves
    start: Value
    shift: ca.SX
    bounds: Numbers
    """Stretch k lasts from bound k to bound k + 1."""
    pieces: Numbers
    """The first and the last piece of each stretch."""
    counters: dict[int, tuple[ca.SX, ca.SX]] = field(default_factory=dict)
    """For each time at which the table is read, by its hash: the counter, and that time."""

    def stretch(self, count: ca.SX) -> Stretch:
        """Give the stretch of a number. In a periodic table that goes on from period to period."""
        axis, size, shift = self.curves.axis, len(self.pieces), self.shift
        if axis.is_periodic:
            periods = ca.floor((count + 0.5) / size)
            count, shift = count - periods * size, shift + periods * (axis.last - axis.first)
        row = ca.fmin(ca.fmax(count, 0), size - 1)
        row = ca.if_else(row >= 0, row, 0)  # not even a time of NaN may read outside the table
        return Stretch(row, shift, shift + self.bounds.at(row), shift + self.bounds.at(row + 1))

    def count_at(self, time: ca.SX) -> ca.SX:
        """Search for the number of the stretch in which a time lies."""
        axis, own_time, before = self.curves.axis, time - self.shift, ca.SX(0)
        if axis.is_periodic:
            periods = ca.floor((own_time - axis.first) / (axis.last - axis.first))
            own_time -= periods * (axis.last - axis.first)
            before = periods * len(self.pieces)
        return before + self.bounds.count_up_to(own_time) - 1


def construct(env: Environment, _place: tree.Place, *arguments: Value) -> TimeTable:
    """Make the external object."""
    file, name, given, _, _, start, columns, _, smoothness, extrapolation, shift, *rest = arguments
    matrix, smoothness = matrix_of(env, file, name, given), Smoothness(setting(env, smoothness))
    times = matrix[:, 0]
    axis = axis_of(env, times, extrapolation, may_repeat=not smoothness.is_cubic)
    bounds, repeats = np.unique(times, return_counts=True)
    if setting(env, rest[0]) != _ALWAYS and smoothness is not Smoothness.CONSTANT:
        bounds = bounds[(repeats > 1) | np.isin(bounds, [axis.first, axis.last])]
    if not axis.is_periodic:
        bounds = np.r_[-_NEVER, bounds, _NEVER]
    pieces = np.searchsorted(times, bounds[:-1], "right"), np.searchsorted(times, bounds[1:])
    return TimeTable(
        curves_of(env, matrix, axis, columns, smoothness),
        start,
        expression_of(shift),
        Numbers(env.context, bounds),
        Numbers(env.context, np.column_stack(pieces).astype(float)),
    )


def value(
    env: Environment, place: tree.Place, table: TimeTable, output: Value, time: Value, *_: Value
) -> Value:
    """Look up one output. It is zero before the start time."""
    axis, stretch = table.curves.axis, table.stretch(_counter(env, place, table, time))
    own_time = expression_of(time) - stretch.shift
    piece = table.pieces.at(stretch.row)
    if np.ptp(table.pieces.rows, axis=1).any():
        found = axis.numbers.count_up_to(own_time)
        piece = ca.fmin(ca.fmax(found, piece), table.pieces.at(stretch.row, 1))
    has_started = _has_reached(env, place, time, table.start)
    axis.require_inside(env.under(has_started), place, as_value(own_time, time))
    result = table.curves.of(env, output).polynomial(piece, own_time)
    return operators.choose(has_started, _varying(result, time), 0.0)


def next_event(env: Environment, place: tree.Place, table: TimeTable, time: Value) -> Value:
    """Give the time of the next event."""
    end = table.stretch(_counter(env, place, table, time)).end
    return operators.choose(
        _has_reached(env, place, time, table.start), _varying(end, time), table.start
    )


def minimum(_env: Environment, _place: tree.Place, table: TimeTable) -> float:
    """Give the first time in the table."""
    return table.curves.axis.first


def maximum(_env: Environment, _place: tree.Place, table: TimeTable) -> float:
    """Give the last time in the table."""
    return table.curves.axis.last


def _varying(expression: ca.SX, time: Value) -> Symbolic:
    """Give a result that may rest on the table's parameters, even if the time is a number."""
    return Symbolic(expression, REAL, max(variability_of(time), Variability.PARAMETER))


def _has_reached(env: Environment, place: tree.Place, time: Value, bound: Value) -> Value:
    return events.relation(">=", time, bound, Environment(env.scope, makes_events=True), place)


def _counter(env: Environment, place: tree.Place, table: TimeTable, time: Value) -> ca.SX:
    """Give the number of the present stretch, which changes at events only."""
    now, context = expression_of(time), env.context
    if variability_of(time) < Variability.CONTINUOUS:
        return table.count_at(now)
    if now.element_hash() not in table.counters:
        counter = context.new_variable("the stretch of a time table", INTEGER, Variability.DISCRETE)
        variable = counter.variable
        assert variable is not None
        variable.is_hidden = variable.fixed = True
        context.hidden.append(variable)
        before = events.previous_of(variable, context).expression
        stretch, found = table.stretch(before), table.count_at(now)
        has_begun, has_ended = (
            expression_of(_has_reached(env, place, time, _varying(bound, time)))
            for bound in (stretch.begin, stretch.end)
        )
        # The search may miss a bound by round-off where the relations do not, so they decide.
        earlier = ca.if_else(has_begun, before, ca.fmin(found, before - 1))
        moved = ca.if_else(has_ended, ca.fmax(found, before + 1), earlier)
        count = ca.if_else(context.events.initial, found, moved)
        context.equations.append(Equation(counter.expression - count, place.__str__, variable))
        table.counters[now.element_hash()] = counter.expression, now
    return table.counters[now.element_hash()][0]
