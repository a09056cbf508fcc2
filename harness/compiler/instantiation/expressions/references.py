"""Reading and assigning what a name with subscripts stands for (specification, 5.3.2 and 10.5)."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from harness.compiler.instantiation.context import Environment
from harness.compiler.instantiation.elements import lookup, variables
from harness.compiler.instantiation.elements.classes import (
    CONNECTORS,
    FUNCTIONS,
    RECORDS,
    Class,
    Instance,
    Member,
)
from harness.compiler.instantiation.elements.components import Component, components_of
from harness.compiler.instantiation.elements.inner_outer import referred_to
from harness.compiler.instantiation.errors import RuleError, unsupported
from harness.compiler.instantiation.expressions import arrays, operators
from harness.compiler.instantiation.values import (
    BOOLEAN,
    ENUMERATION,
    INTEGER,
    REAL,
    EnumerationValue,
    FunctionValue,
    Record,
    Shape,
    Symbolic,
    Type,
    Value,
    Variability,
    all_values,
    as_array,
    converted,
    described,
    gathered,
    mapped,
    scalars,
    shape_of,
    type_of,
    variability_of,
)
from harness.compiler.syntax import tree
from harness.errors import ModelError

_LONGEST_CHOICE = 64
"""A parameter that picks from a longer array is compiled in: a choice costs a test an element."""


def read(reference: tree.Reference, env: Environment) -> Value:
    """Give the value of a reference."""
    name = reference.name
    if name.parts[0] in env.iterators and not name.is_global:
        return _within(env.iterators[name.parts[0]], reference, 0, env)
    member = lookup.first_of(env.scope, name)
    if member is None:
        return _time(reference, env)
    found, k = _past_classes(member, reference, env)
    if isinstance(found, Component):
        return _read(found, reference, k, env)
    if k == len(name.parts) - 1:
        if found.restriction not in FUNCTIONS:
            raise RuleError(f"{name} is a {found.restriction}, and has no value")
        return FunctionValue(found, {})
    kind, literal = lookup.content_of(found).scalar, name.parts[k + 1]
    assert kind is not None
    if literal not in kind.literals or k + 2 != len(name.parts):
        raise RuleError(f"the enumeration {found.name} has no literal {literal}")
    return EnumerationValue(kind, kind.literals.index(literal) + 1)


def _time(reference: tree.Reference, env: Environment) -> Symbolic:
    if reference.name.parts == ("break",):
        raise unsupported("break as a value")
    if reference.name.parts != ("time",) or any(reference.subscripts):
        raise lookup.unknown(env.scope, reference.name, reference.place)
    instance = env.scope.instance
    rule = f"time may be used in models and blocks only, not in a {instance.restriction}"
    if not instance.has_variables and instance.restriction not in RECORDS:
        raise RuleError(rule)
    if env.scope.definition.restriction in (*RECORDS, *CONNECTORS):
        env.context.warn(reference.place, rule)
    return Symbolic(env.context.time, REAL, Variability.CONTINUOUS)


def _past_classes(
    member: Member, reference: tree.Reference, env: Environment
) -> tuple[Component | Class, int]:
    """Follow a name to its first component, an enumeration or its end, and give that part."""
    parts, k = reference.name.parts, 0
    while not member.is_component:
        found = lookup.class_of(member)
        if reference.subscripts[k]:
            raise RuleError(f"{found.name} is a class, and takes no subscripts")
        if k == len(parts) - 1 or _is_enumeration(found):
            return found, k
        k += 1
        member = lookup.inside(found, parts[k:], reference.place)
    component = referred_to(member)
    if member.scope.instance is not env.scope.instance:
        _check_constant(component, reference, env)
    return component, k


def _is_enumeration(found: Class) -> bool:
    kind = lookup.content_of(found).scalar
    return kind is not None and kind.kind == ENUMERATION


def _check_constant(component: Component, reference: tree.Reference, env: Environment) -> None:
    """Only a constant may be read from a class other than one's own."""
    if component.variability is Variability.CONSTANT:
        return
    rule = f"{reference.name} belongs to another class, so it must be a constant"
    is_in_package = component.owner.restriction == "package" and component.is_bound
    if component.variability is not Variability.PARAMETER and not is_in_package:
        raise RuleError(rule)
    env.context.warn(reference.place, rule)


def first_component(reference: tree.Reference, env: Environment) -> tuple[Component, int] | None:
    """Give the first component in a reference, and which part of the name it is."""
    if reference.name.parts[0] in env.iterators and not reference.name.is_global:
        return None
    member = lookup.first_of(env.scope, reference.name)
    found, k = _past_classes(member, reference, env) if member else (None, 0)
    return (found, k) if isinstance(found, Component) else None


def declaration_of(reference: tree.Reference, last: int, env: Environment) -> Component | None:
    """Give the component that a part of a reference names, in the first element of any array."""
    found = first_component(reference, env)
    if found is None or found[1] > last:
        return None
    component: Component = found[0]
    for name in reference.name.parts[found[1] + 1 : last + 1]:
        instance = None if component.scalar else next(component.each_instance(), None)
        if instance is None:
            return None
        component = child_of(instance, name, reference.place)
    return component


def member_of(instance: Instance, name: str, place: tree.Place) -> Member:
    """Give the element after a dot."""
    member = instance.members.get(name)
    if member is None:
        hint = lookup.suggestion(name, instance.members)
        raise ModelError(f"{place}: {instance.label} has no {name}.{hint}")
    if member.protected:
        assert instance.of is not None
        instance.context.warn(place, f"{name} is protected in {instance.of.name}")
    return member


def child_of(instance: Instance, name: str, place: tree.Place) -> Component:
    """Give the component after a dot."""
    member = member_of(instance, name, place)
    if not member.is_component:
        raise RuleError(f"{name} is a class of {instance.label}, and has no value")
    return referred_to(member)


def check_present(component: Component, place: tree.Place) -> None:
    """Check the use of a conditional component outside a connection (4.4.5)."""
    if component.declaration.condition:
        rule = f"{component.name} is conditional, so only a connection may name it"
        if not component.exists:
            raise RuleError(f"{rule}, and here it is switched off")
        component.owner.context.warn(place, rule)
    elif not component.exists:
        raise RuleError(f"{component.path} is not present, since nothing is connected to it")


def _read(component: Component, reference: tree.Reference, k: int, env: Environment) -> Value:
    check_present(component, reference.place)
    if variables.is_whole(component):
        value = (
            env.assigned[component] if component in env.assigned else variables.value_of(component)
        )
        return _within(value, reference, k, env, component)

    def read_instance(instance: Instance) -> Value:
        if k + 1 < len(reference.name.parts):
            child = child_of(instance, reference.name.parts[k + 1], reference.place)
            return _read(child, reference, k + 1, env)
        if not component.is_record:
            raise RuleError(f"{reference.name} is a {component.of.restriction}, and has no value")
        return variables.record_of(instance, env.assigned)

    instances = component.instances()
    if not reference.subscripts[k]:
        return mapped(read_instance, instances)
    chosen = subscripts_for(instances, reference.subscripts[k], env, component)
    if any(variability_of(each) > Variability.CONSTANT for each in chosen):
        return arrays.subscripted(mapped(read_instance, instances), chosen)
    return mapped(read_instance, arrays.subscripted(instances, chosen))


def _within(
    value: Value, reference: tree.Reference, k: int, env: Environment, of: Component | None = None
) -> Value:
    """Apply the subscripts of part k of a reference to a value, and then all later parts."""
    if reference.subscripts[k]:
        value = arrays.subscripted(value, subscripts_for(value, reference.subscripts[k], env, of))
    if k + 1 == len(reference.name.parts):
        return value
    return mapped(
        lambda each: _within(_field(each, reference, k + 1), reference, k + 1, env), value
    )


def _field(record: Value, reference: tree.Reference, k: int) -> Value:
    name = reference.name.parts[k]
    if not isinstance(record, Record) or name not in record.fields:
        raise RuleError(f"{reference.name.parts[k - 1]} is {described(record)}, and has no {name}")
    return record.fields[name]


def subscripts_for(
    array: Value, written: Sequence[tree.Subscript], env: Environment, of: Component | None = None
) -> list[Value]:
    """Evaluate subscripts. A colon becomes None."""
    shape: Shape = shape_of(array)
    if len(written) > len(shape):
        raise RuleError(f"there are too many subscripts for {of.name if of else described(array)}")
    found: list[Value] = []
    for axis, subscript in enumerate(written):
        if isinstance(subscript, tree.Colon):
            found.append(None)
            continue
        is_declared = of is not None and not isinstance(of.dimensions[axis][0], tree.Colon)
        kind = of.dimension(axis)[1] if of and is_declared else INTEGER
        end = shape[axis] if kind is INTEGER else all_values(kind)[-1]
        value = replace(env, end=end).evaluate(subscript)
        if len(shape_of(value)) > 1:
            raise RuleError(f"a subscript must be a scalar or a vector, not {described(value)}")
        for each in as_array(value).flat:
            _check_subscript(each, kind if is_declared else None, subscript.place, env)
        if variability_of(value) > Variability.CONSTANT:
            value = _varying_subscript(array, axis, value, subscript.place, env)
        found.append(value)
    return found


def _check_subscript(
    value: Value, wanted: Type | None, place: tree.Place, env: Environment
) -> None:
    kind = type_of(value)
    if kind is not INTEGER and kind is not BOOLEAN and kind.kind != ENUMERATION:
        raise RuleError(f"a subscript cannot be {described(value)}")
    if wanted and kind != wanted:
        rule = f"this subscript must be {wanted}, not {kind}"
        if kind is not INTEGER:
            raise RuleError(rule)
        env.context.warn(place, rule)


def _varying_subscript(
    array: np.ndarray, axis: int, value: Value, place: tree.Place, env: Environment
) -> Value:
    """Compile a subscript in, unless it is a mere choice among a few numbers."""
    parameters, size = env.context.parameters, array.shape[axis]
    is_choice = 0 < size <= _LONGEST_CHOICE and all(
        isinstance(each, int | float)
        or (isinstance(each, Symbolic) and each.variability <= Variability.PARAMETER)
        for each in array.flat
    )
    if not is_choice and parameters.can_evaluate(value):
        return parameters.evaluated(value, "a subscript")
    for each in scalars(value):
        if type_of(each) is INTEGER:
            inside = operators.both(*map(operators.relation, (">=", "<="), [each] * 2, (1, size)))
            env.require(inside, "a subscript is out of range", place)
    return value


def assign(reference: tree.Reference, value: Value, env: Environment) -> None:
    """Carry out ``reference := value`` on the environment's assignments."""
    found = first_component(reference, env)
    if found is None and reference.name.parts[0] not in env.iterators:
        read(reference, env)  # which says so if the name is unknown
    if found is None or found[1] > 0:
        raise RuleError(f"{reference.name} cannot be assigned")
    if found[0].owner.restriction in FUNCTIONS and found[0].causality == "input":
        raise RuleError(f"{reference.name} is an input of the function, and cannot be assigned")
    _assign(found[0], reference, 0, value, env)


def _assign(
    component: Component, reference: tree.Reference, k: int, value: Value, env: Environment
) -> None:
    check_present(component, reference.place)
    is_last = k + 1 == len(reference.name.parts)
    if is_last and not reference.subscripts[k]:
        _assign_all(component, value, env)
    elif variables.is_whole(component):
        old = variables.current_value(component, env.assigned)
        env.assigned[component] = _changed(old, reference, k, value, env, component)
    else:
        instances = component.instances()
        chosen = subscripts_for(instances, reference.subscripts[k], env, component)
        chosen = [env.context.parameters.evaluated(each, "this subscript") for each in chosen]
        for instance, part in _matched(arrays.subscripted(instances, chosen), value):
            if is_last:
                _assign_fields(instance, part, env)
            else:
                child = child_of(instance, reference.name.parts[k + 1], reference.place)
                _assign(child, reference, k + 1, part, env)


def _assign_all(component: Component, value: Value, env: Environment) -> None:
    if not variables.is_whole(component):
        for instance, part in _matched(component.instances(), value):
            _assign_fields(instance, part, env)
        return
    if (
        component.is_flexible
        and not component.owner.has_variables
        and len(shape_of(value)) == len(component.dimensions)
    ):
        kind = component.scalar
        env.assigned[component] = mapped(lambda x: converted(x, kind), value) if kind else value
    else:
        env.assigned[component] = variables.fitted(component, value)


def _assign_fields(instance: Instance, record: Value, env: Environment) -> None:
    for field in components_of(instance):
        if not isinstance(record, Record) or field.name not in record.fields:
            raise RuleError(f"{instance.label} cannot be assigned {described(record)}")
        if field.variability is not Variability.CONSTANT:
            _assign_all(field, record.fields[field.name], env)


def _matched(targets: Value, value: Value) -> list[tuple[Value, Value]]:
    """Pair each of an array of targets, or one, with its part of a value."""
    shape = shape_of(targets)
    if shape_of(value)[: len(shape)] != shape:
        raise RuleError(f"an array of the size {list(shape)} cannot be assigned {described(value)}")
    return [(targets[at], value[at]) for at in np.ndindex(shape)] if shape else [(targets, value)]


def _changed(
    old: Value,
    reference: tree.Reference,
    k: int,
    new: Value,
    env: Environment,
    of: Component | None,
) -> Value:
    """Give a value in which what the parts of a reference from k on select is replaced."""

    def with_field(record: Value, part: Value) -> Record:
        field = _changed(_field(record, reference, k + 1), reference, k + 1, part, env, None)
        return Record(record.of, {**record.fields, reference.name.parts[k + 1]: field})

    def change(part: Value) -> Value:
        if k + 1 == len(reference.name.parts):
            return _like(part, new)
        return gathered([with_field(*two) for two in _matched(part, new)], shape_of(part))

    return arrays.replaced(old, subscripts_for(old, reference.subscripts[k], env, of), change)


def _like(old: Value, new: Value) -> Value:
    """Check that a new value has the size and the type of an old one, and convert it."""
    if shape_of(old) != shape_of(new):
        raise RuleError(f"{described(old)} cannot be assigned {described(new)}: the sizes differ")
    return arrays.elementwise(lambda a, b: converted(b, type_of(a)), old, new)
