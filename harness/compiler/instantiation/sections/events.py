"""The operators that have to do with time and events (specification, 3.7.4, 3.7.5 and 8.5)."""

from collections.abc import Sequence

import casadi as ca

from harness.compiler import scalar
from harness.compiler.flat import Delay, Equation, Floor, Relation, Sample, Variable, column
from harness.compiler.instantiation.context import Context, Environment
from harness.compiler.instantiation.errors import RuleError, unsupported
from harness.compiler.instantiation.expressions import operators
from harness.compiler.instantiation.values import (
    BOOLEAN,
    ENUMERATION,
    INTEGER,
    REAL,
    Symbolic,
    Type,
    Value,
    Variability,
    converted,
    described,
    expression_of,
    is_number,
    shape_of,
    type_of,
    variability_of,
)
from harness.compiler.syntax import tree


def _makes_event(env: Environment, *operands: Value) -> bool:
    return env.makes_events and Variability.CONTINUOUS in map(variability_of, operands)


def _held(context: Context, kind: Type, label: str, *operands: ca.SX) -> tuple[Symbolic, bool]:
    """Give the one symbol for an operation on some operands, and whether it is new."""
    key = (label, *(each.element_hash() for each in operands))
    is_new = key not in context.held
    if is_new:
        context.held[key] = Symbolic(ca.SX.sym(label), kind, Variability.DISCRETE), operands
    return context.held[key][0], is_new


def relation(sign: str, a: Value, b: Value, env: Environment, place: tree.Place) -> Value:
    """Compare two scalars, with an event where the result changes."""
    if sign in ("==", "<>") or not (is_number(a) and is_number(b)) or not _makes_event(env, a, b):
        return operators.relation(sign, a, b)
    larger, smaller = map(expression_of, (a, b) if sign[0] == ">" else (b, a))
    or_equal = sign[-1] == "="
    held, is_new = _held(env.context, BOOLEAN, "at_least" if or_equal else "above", larger, smaller)
    if is_new:
        where = env.where(place)
        item = Relation(held.expression, scalar.subtract(larger, smaller), or_equal, lambda: where)
        env.context.events.relations.append(item)
    return held


def floor(a: Value, env: Environment, place: tree.Place) -> Value:
    """Round down to an Integer, with an event where the result changes."""
    if not is_number(a) or not _makes_event(env, a):
        return operators.floor(a)
    held, is_new = _held(env.context, INTEGER, "floor", a.expression)
    if is_new:
        where = env.where(place)
        env.context.events.floors.append(Floor(held.expression, a.expression, lambda: where))
    return held


def as_discrete(value: Value, env: Environment, place: tree.Place) -> Value:
    """Give a value that is not Real the events that it lacks, as from a function it may."""
    kind = type_of(value)
    is_counted = kind is INTEGER or kind is BOOLEAN or kind.kind == ENUMERATION
    if not is_counted or not _makes_event(env, value):
        return value
    context = env.context

    def check() -> None:
        if any(_is_continuous(context, symbol) for symbol in ca.symvar(value.expression)):
            context.warn(
                place, f"this {kind} needs a discrete-time expression, so events are added"
            )

    context.final_checks.append(check)
    between = Symbolic(value.expression + 0.5, REAL, Variability.CONTINUOUS)
    return Symbolic(floor(between, env, place).expression, kind, Variability.DISCRETE)


def _is_continuous(context: Context, symbol: ca.SX) -> bool:
    value = context.variables.get(symbol.element_hash())
    if value is None or value.variable is None:
        return bool(symbol.element_hash() == context.time.element_hash())
    return value.variability is Variability.CONTINUOUS and not value.variable.is_discrete


def derivative(value: Value, env: Environment, place: tree.Place) -> Value:
    """Give ``der`` of a scalar expression, by the chain rule."""
    if type_of(value) is not REAL:
        if type_of(value) is not INTEGER or variability_of(value) > Variability.PARAMETER:
            raise RuleError(f"der needs a Real, not {described(value)}")
        env.context.warn(place, "der needs a Real, not an Integer")
    if variability_of(value) <= Variability.PARAMETER:
        return 0.0
    if value.variability is Variability.DISCRETE and value.variable:
        raise RuleError(f"{value.variable.name} is discrete, and has no derivative")
    if value.variable:
        env.context.differentiated.add(value.variable)
        return _derivative_of_variable(value, env, place)
    context, symbols, rates = env.context, [], []
    delayed = {each.symbol.element_hash() for each in context.events.delays}
    for symbol in ca.symvar(value.expression):
        key = symbol.element_hash()
        if key in delayed:
            raise unsupported("the derivative of a delay")
        if _is_continuous(context, symbol):
            moving = context.variables.get(key)
            symbols.append(symbol)
            rates.append(
                expression_of(_derivative_of_variable(moving, env, place) if moving else 1)
            )
    if not symbols:
        return 0.0
    rate = ca.densify(ca.jtimes(value.expression, column(symbols), column(rates)))
    return Symbolic(rate, REAL, Variability.CONTINUOUS)


def _derivative_of_variable(value: Symbolic, env: Environment, place: tree.Place) -> Symbolic:
    context, variable = env.context, value.variable
    assert variable is not None
    if variable.name.startswith("der(") and not variable.is_hidden:
        # For a second derivative, the first needs a variable that can be a state.
        key = ("first derivative", variable)
        if key not in context.held:
            rate = hidden_variable(f"{variable.name}'", REAL, value, env, place)
            context.held[key] = rate, None
        return _derivative_of_variable(context.held[key][0], env, place)
    if variable.derivative is None:
        rate = context.new_variable(f"der({variable.name})", REAL, Variability.CONTINUOUS)
        variable.derivative = rate.variable
    assert variable.derivative is not None
    return context.value_of(variable.derivative)


def hidden_variable(
    name: str, kind: Type, value: Value, env: Environment, place: tree.Place
) -> Symbolic:
    """Add a variable of the compiler's own, with its equation."""
    context = env.context
    variability = Variability.CONTINUOUS if kind is REAL else Variability.DISCRETE
    new = context.new_variable(name, kind, variability)
    assert new.variable is not None
    new.variable.is_hidden = True
    context.hidden.append(new.variable)
    residual = scalar.subtract(new.expression, expression_of(value))
    assigns = None if kind is REAL else new.variable
    context.equations.append(Equation(residual, place.__str__, assigns))
    return new


def _declared_variable(value: Value) -> Variable | None:
    """Give the variable that a value is, unless it is only ``pre`` or ``der`` of one."""
    variable = value.variable if isinstance(value, Symbolic) else None
    return None if variable is None or variable.name.startswith(("pre(", "der(")) else variable


def previous_of(variable: Variable, context: Context) -> Symbolic:
    """Give ``pre`` of a variable."""
    if variable.previous is None:
        kind = context.value_of(variable).type
        variable.previous = context.new_variable(
            f"pre({variable.name})", kind, Variability.DISCRETE
        ).variable
    assert variable.previous is not None
    return context.value_of(variable.previous)


def previous(value: Value, env: Environment, place: tree.Place) -> Value:
    """Give ``pre(value)``."""
    if variability_of(value) <= Variability.PARAMETER:
        return value
    variable = _declared_variable(value)
    if variable is None:
        raise RuleError("pre, edge and change need a variable, not an expression")

    def check() -> None:
        if not variable.is_discrete:
            rule = f"{variable.name} is continuous, so pre of it belongs in a when-clause"
            env.context.warn(place, rule)

    if not env.in_when and not env.is_initial:
        env.context.final_checks.append(check)
    return previous_of(variable, env.context)


def initial(context: Context) -> Symbolic:
    """Give ``initial()``."""
    return Symbolic(context.events.initial, BOOLEAN, Variability.DISCRETE)


def terminal(context: Context) -> Symbolic:
    """Give ``terminal()``."""
    return Symbolic(context.events.terminal, BOOLEAN, Variability.DISCRETE)


def _require_parameters(what: str, *values: Value) -> None:
    operators.require_numbers(what, *values)
    if max(map(variability_of, values)) > Variability.PARAMETER:
        raise RuleError(f"{what} must be a parameter expression")


def sample(start: Value, interval: Value, env: Environment, place: tree.Place) -> Symbolic:
    """Give ``sample(start, interval)``."""
    _require_parameters("the start and the interval of sample", start, interval)
    env.require(
        operators.relation(">", interval, 0), "the interval of sample must be positive", place
    )
    times = expression_of(start), expression_of(interval)
    held, is_new = _held(env.context, BOOLEAN, "sample", *times)
    if is_new:
        where = env.where(place)
        env.context.events.samples.append(Sample(held.expression, *times, lambda: where))
    return held


def delay(value: Value, time: Value, longest: Value, env: Environment, place: tree.Place) -> Value:
    """Give ``delay(value, time, longest)``, of which the last may be None."""
    operators.require_numbers("delay", value, time)
    what = "the time of a delay with no maximum" if longest is None else "the maximum of a delay"
    longest = time if longest is None else longest
    _require_parameters(what, longest)
    if variability_of(value) <= Variability.PARAMETER:
        # The runtime checks each delay that it keeps, and allows for round-off.
        allowed = operators.both(
            operators.relation(">=", time, 0), operators.relation("<=", time, longest)
        )
        env.require(allowed, "the time of a delay must be between 0 and its maximum", place)
        return converted(value, REAL)
    operands = [expression_of(each) for each in (value, time, longest)]
    held, is_new = _held(env.context, REAL, "delay", *operands)
    if is_new:
        where = env.where(place)
        held.variability = Variability.CONTINUOUS
        item = Delay(held.expression, operands[0], operands[1], operands[2], lambda: where)
        env.context.events.delays.append(item)
    return held


def activation(condition: tree.Expression, env: Environment) -> Value:
    """Give the condition under which a branch of a when-clause is active (8.3.5, 8.6)."""
    written: Sequence[tree.Expression] = [condition]
    if isinstance(condition, tree.Array) and not condition.iterators:
        written = condition.elements
    active: Value = False
    for each in written:
        value = env.evaluate(each)
        if len(shape_of(value)) > 1:
            raise RuleError(f"the condition of a when-clause cannot be {described(value)}")
        for element in value if shape_of(value) else [value]:
            operators.require_boolean("the condition of a when-clause", element)
            is_initial = isinstance(each, tree.Call) and each.function.name.parts == ("initial",)
            active = operators.either(
                active, element if is_initial else _edge(element, env, each.place)
            )
    return active


def _edge(condition: Value, env: Environment, place: tree.Place) -> Value:
    context = env.context
    if env.is_trial:
        return initial(context)  # any condition that is not known will do
    value = as_discrete(condition, env, place)
    flag = hidden_variable(f"the condition at {env.where(place)}", BOOLEAN, value, env, place)
    assert flag.variable is not None
    rises = operators.both(flag, operators.opposite(previous_of(flag.variable, context)))
    return operators.both(rises, operators.opposite(initial(context)))


def mark_discrete(value: Value) -> Variable:
    """Give the variable that a when-clause assigns, which so is discrete."""
    variable = _declared_variable(value)
    if variable is None:
        raise RuleError("the left side of an equation in a when-clause must be a variable")
    if value.variability <= Variability.PARAMETER:
        raise RuleError(f"the parameter {variable.name} cannot be assigned")
    variable.is_discrete = True
    return variable


def at_events(value: Value) -> Value:
    """Mark what a when-clause assigns as changing at events only, whatever it is computed from."""
    if isinstance(value, Symbolic) and value.variability is Variability.CONTINUOUS:
        return Symbolic(value.expression, value.type, Variability.DISCRETE)
    return value
