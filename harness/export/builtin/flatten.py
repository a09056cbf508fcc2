"""From rumoca's DAE to scalar variables and equations."""

import contextlib
import functools
import itertools
import math
import re
from collections.abc import Iterator

import casadi as ca
import numpy as np

from harness.compiler.flat import (
    Check,
    Equation,
    FlatModel,
    Role,
    Variable,
    column,
    symbols_in,
)
from harness.errors import ModelError
from harness.export.builtin import operators as ops
from harness.export.builtin.batches import Batches
from harness.export.builtin.expressions import Evaluator, Scope
from harness.export.builtin.frontend import PADDING, Dae, Frontend, Node, tagged
from harness.export.builtin.operators import UnsupportedError, Value
from harness.export.builtin.words import outside_subset, parts
from harness.export.source import Source

_OUTSIDE = {
    "clocks": "a clock or sample",
    "delays": "the operator delay",
    "terminals": "the operator terminal",
    "previous_values": "the operator previous",
    "model_event_transactions": "a when-clause",
    "initial_discrete_values": "an initial value of a discrete variable",
}


class MisfitError(Exception):
    """The batches of a model turn out not to be independent."""


def flatten(source: Source) -> FlatModel:
    """Parse a class and make it scalar."""
    name = str(source.root or source.label)
    try:
        frontend = Frontend(source)
        with contextlib.suppress(MisfitError):
            if batched := frontend.in_batches():
                return _join(name, *batched)
        return _join(name, [frontend.whole()], Batches([], [], []))
    except RecursionError:
        raise ModelError(
            f"{name}: expressions, calls or parameters nest more than about "
            "200 deep, or one of them refers to itself."
        ) from None


def _join(name: str, daes: list[Dae], batches: Batches) -> FlatModel:
    """Make one model of the batches, with the variables in the order of their declarations."""
    declared: dict[str, Node] = {}
    for each in (each for dae in daes for each in dae.storage["variables"]):
        first = declared.setdefault(each["name"], each)
        first["attributes"]["is_tunable"] &= each["attributes"]["is_tunable"]
        if first is not each and each["role"] not in ("parameter", "constant", "input"):
            raise MisfitError
    model = FlatModel(name, ca.SX.sym("time"), [], [], [], [], [])
    scalars: dict[str, list[Variable]] = {}
    flatteners = [_Flattener(dae, model, declared, scalars) for dae in daes]
    # These come first, so that the parameters from which they follow are compiled in as well.
    for flattener in flatteners:
        flattener.declare_shaping()
    flows = {name for each in batches.junctions if each.is_flow for name in each.names}
    while flatteners:
        flatteners.pop(0).add(flows)
    if flows:
        raise MisfitError
    for junction in batches.junctions:
        values = [scalars[name][0].value for name in junction.names]
        if junction.is_flow:
            residuals = [ops.OPERATORS["sum"](tuple(values))]
        else:
            residuals = [ops.OPERATORS["subtract"](*pair) for pair in itertools.pairwise(values)]
        place = functools.partial(str, junction.place)
        model.equations.extend(Equation(each, place) for each in residuals)
    if batches.order:
        position = {name: k for k, name in enumerate(batches.order)}
        model.variables.sort(key=lambda variable: position[parts(variable.name)[0]])

    # Of an array, only the elements whose derivative is used are states.
    used = symbols_in(column(each.residual for each in model.equations))
    for variable in model.variables:
        if variable.derivative and variable.derivative.value.element_hash() not in used:
            variable.derivative = None
    return model


class _Flattener:
    """Adds one DAE to a model. A name that is in several belongs to the first."""

    def __init__(
        self, dae: Dae, model: FlatModel, first: dict[str, Node], scalars: dict[str, list[Variable]]
    ) -> None:
        self._dae, self._storage = dae, dae.storage
        self._declared: list[Node] = dae.storage["variables"]
        self._model, self._time, self._first, self._by_name = model, model.time, first, scalars
        self._evaluator = Evaluator(dae, self._lookup, self._time)
        self._scope = Scope()
        self._scalars: dict[int, list[Variable]] = {}
        self._values: dict[tuple[int, bool], Value] = {}
        self._tunable = False
        self._numbers = [
            k
            for k, each in enumerate(self._declared)
            if self._type(k)["scalar"] != "string" and not dae.is_outer(each)
        ]

    def declare_shaping(self) -> None:
        self._refuse_events()
        for number in self._numbers:
            if self._dae.shapes_the_model(self._declared[number]):
                self._lookup("parameter", number)
        self._tunable = True

    def add(self, flows: set[str]) -> None:
        """Leave out the equations that make the given flows zero, and strike those flows off."""
        model, own = self._model, []
        for number in self._numbers:
            self._lookup("parameter", number)
            declared = self._declared[number]
            if declared is self._first[declared["name"]]:
                own.append(number)
            elif any(each.role == "free" for each in self._scalars[number]):
                raise MisfitError
        for operation in self._storage["continuous_equation_operations"]:
            if (flow := self._unconnected_flow(operation)) in flows:
                flows.remove(flow)
            else:
                model.equations.extend(self._equations([operation]))
        model.equations.extend([*self._discrete_equations(), *self._unset_inputs()])
        initial = self._equations(self._storage["initialization_equation_operations"])
        model.initial_equations.extend([*initial, *self._free_parameter_values()])
        model.switches.extend(self._switches())
        checks = [*self._assertions(), *(c for number in own for c in self._bounds(number))]
        model.checks.extend(check for check in checks if not check.holds.is_one())
        for number in own:
            self._set_attributes(number)
            if self._declared[number]["name"] != PADDING:
                model.variables.extend(self._scalars[number])

    def _unconnected_flow(self, operation: Node) -> str:
        body = operation.get("residual")
        if body and body["provenance"]["origin"] == {"generated": "flow_balance_equation"}:
            number = self._evaluator.bare_variable(body["residual"])
            return "" if number is None else str(self._declared[number]["name"])
        return ""

    def _refuse_events(self) -> None:
        for key, what in _OUTSIDE.items():
            for item in self._storage[key]:
                raise outside_subset(what, self._dae.place(_provenance(item)))

    def _evaluate(self, index: int) -> Value:
        return self._evaluator.value(index, self._scope)

    def _type(self, number: int) -> Node:
        kind: Node = self._storage["value_types"][self._declared[number]["value_type"]]
        return kind

    def _lookup(self, kind: str, number: int) -> Value:
        if kind not in ("parameter", "input", "state", "algebraic", "derivative", "discrete_value"):
            name = kind.partition("_")[0].replace("condition", "initial")
            raise UnsupportedError(f"the operator {name}")
        key = (number, kind == "derivative")
        if key not in self._values:
            if self._type(number)["scalar"] == "string":
                attributes = self._declared[number]["attributes"]
                return self._evaluate(
                    attributes["start" if attributes["binding"] is None else "binding"]
                )
            if number not in self._scalars:
                name = self._declared[number]["name"]
                if name not in self._by_name:
                    self._by_name[name] = self._declare(number)
                self._scalars[number] = self._by_name[name]
            variables = self._scalars[number]
            values = [(_derivative(each) if key[1] else each).value for each in variables]
            shape = self._type(number)["dimensions"]
            self._values[key] = ops.stack(values).reshape(shape) if shape else values[0]
        return self._values[key]

    def _declare(self, number: int) -> list[Variable]:
        declared, kind = self._declared[number], self._type(number)
        name, attributes, shape = declared["name"], declared["attributes"], kind["dimensions"]
        if self._dae.is_outer(declared):
            place = self._dae.place(declared["declaration"])
            raise outside_subset(f"this use of the outer variable {name}", place)
        if math.prod(shape) + len(self._by_name) > ops.MAX_SCALARS:
            what = f"a model of more than {ops.MAX_SCALARS} variables"
            raise outside_subset(what, self._dae.place(declared["declaration"]))
        indices = itertools.product(*(range(1, size + 1) for size in shape))
        names = [name + str(list(index)).replace(" ", "") for index in indices]
        # The outputs of the model's own components are outputs too, as G1.speed is.
        is_output = attributes["declared_causality"] == "output" and len(parts(name)) <= 2
        variables = [
            Variable(
                each,
                "input" if declared["role"] == "input" else "unknown",
                ca.SX.sym(each),
                type="integer" if kind["scalar"] == "enumeration" else kind["scalar"],
                unit=attributes["unit"] or None,
                description=attributes["description"],
                is_output=is_output,
            )
            for each in (names if shape else [name])
        ]
        if declared["role"] in ("parameter", "constant"):
            self._bind(number, variables)
        return variables

    def _bind(self, number: int, variables: list[Variable]) -> None:
        """Give each scalar of a parameter its role."""
        declared = self._declared[number]
        attributes = declared["attributes"]
        if False in (attributes["fixed"] or []):
            for variable in variables:
                variable.role, variable.is_output = "free", False
            return
        if variables and attributes["binding"] is None and not self._evaluator.has_start(declared):
            place = self._dae.place(declared["declaration"])
            raise ModelError(f"{place}: the parameter {declared['name']} has no value.")
        key = "start" if attributes["binding"] is None else "binding"
        tunable = self._tunable and self._first[declared["name"]]["attributes"]["is_tunable"]
        role: Role = "parameter" if tunable else "constant"
        for variable, value in zip(variables, self._attribute(number, key), strict=False):
            variable.role, variable.is_output = role if value.is_constant() else "computed", False
            if variable.role != "parameter":
                variable.value = value

    def _attribute(self, number: int, key: str) -> list[ca.SX]:
        """Give an attribute's value for each scalar of a variable, or nothing."""
        index = self._declared[number]["attributes"][key]
        if index is None or 0 in self._type(number)["dimensions"]:
            return []
        value, shape = self._evaluate(index), self._type(number)["dimensions"]
        return list(np.broadcast_to(ops.as_array(value), shape).flat) if shape else [value]

    def _set_attributes(self, number: int) -> None:
        attributes, variables = self._declared[number]["attributes"], self._scalars[number]
        bound = attributes["binding"] is not None
        starts = self._attribute(number, "binding" if bound else "start")
        fixed = attributes["fixed"] or [False]
        for k, (variable, start) in enumerate(zip(variables, starts, strict=False)):
            variable.start, variable.fixed = start, fixed[k % len(fixed)]
            variable.has_start = self._evaluator.has_start(self._declared[number])
        for variable, nominal in zip(variables, self._attribute(number, "nominal"), strict=False):
            if nominal.is_constant() and float(nominal):
                variable.nominal = abs(float(nominal))

    def _equation(self, residual: Value, provenance: Node) -> list[Equation]:
        place = functools.partial(self._dae.place, provenance)
        return [Equation(each, place) for each in ops.scalars(residual) if not each.is_zero()]

    def _equations(self, operations: list[Node]) -> Iterator[Equation]:
        for operation in operations:
            ((kind, body),) = operation.items()
            if kind == "residual":
                yield from self._equation(self._evaluate(body["residual"]), body["provenance"])
                continue
            # Iterators that only run over the elements of an array equation need no unrolling.
            view = body["scalar_view"]
            if isinstance(view, dict):
                binders = view["BinderPrefixProjection"]["binder_count"]
            else:
                binders = {"RowMajorProjection": 0, "BinderSubstitution": None}[view]
            for scope in self._evaluator.iterations(body["domain"], self._scope, binders):
                for index in body["bodies"]:
                    yield from self._equation(
                        self._evaluator.value(index, scope), body["provenance"]
                    )

    def _assignment(self, number: int, index: int, provenance: Node) -> list[Equation]:
        difference = ops.OPERATORS["subtract"](self._lookup("state", number), self._evaluate(index))
        return self._equation(difference, provenance)

    def _discrete_equations(self) -> Iterator[Equation]:
        """Take Boolean and Integer variables that are plain functions of the others."""
        for item in self._storage["discrete_real_equations"]:
            raise outside_subset("a when-clause", self._dae.place(_provenance(item)))
        for owner in self._storage["discrete_value_owners"]:
            branches = owner["branches"]
            place = functools.partial(self._dae.place, _provenance(owner))
            if len(branches) > 1 or branches[0]["activation"] != "always":
                raise outside_subset("a when-clause", place())
            if (loop := owner.get("structure")) and loop["scalar_view"] != "RowMajorProjection":
                raise outside_subset("this loop over discrete variables", place())
            for number, value in zip(owner["targets"], branches[0]["values"], strict=True):
                yield from self._assignment(number, value["value"], _provenance(owner))

    def _free_parameter_values(self) -> Iterator[Equation]:
        for item in self._storage["initial_parameter_values"]:
            yield from self._assignment(item["target"], item["value"], item["provenance"])
        for number, declared in enumerate(self._declared):
            binding = declared["attributes"]["binding"]
            if binding is not None and any(v.role == "free" for v in self._scalars.get(number, [])):
                yield from self._assignment(number, binding, declared["declaration"])

    def _unset_inputs(self) -> Iterator[Equation]:
        """Make zero the inputs of components that nothing is connected or bound to."""
        if not self._dae.missing_equations:
            return
        driven: set[int] = set()
        for operation in self._storage["continuous_equation_operations"]:
            (body,) = operation.values()
            if body["provenance"]["origin"] != "source":
                for equation in self._equations([operation]):
                    residual = equation.residual
                    bound = body["provenance"]["origin"] == {"generated": "binding_equation"}
                    left = residual.dep(0) if bound and residual.is_op(ca.OP_SUB) else residual
                    driven |= symbols_in(left)
        unset = [
            (variable, declared["declaration"])
            for number, declared in enumerate(self._declared)
            if declared["attributes"]["declared_causality"] == "input"
            for variable in self._scalars.get(number, [])
            if variable.role == "unknown" and variable.value.element_hash() not in driven
        ]
        if len(unset) == self._dae.missing_equations:
            for variable, provenance in unset:
                yield from self._equation(variable.value, provenance)

    def _switches(self) -> Iterator[ca.SX]:
        steady = {
            variable.value.element_hash()
            for variables in self._scalars.values()
            for variable in variables
            if variable.role in ("parameter", "free")
        }
        for difference in self._evaluator.differences:
            if symbols_in(difference) - steady == {self._time.element_hash()}:
                slope = ca.densify(ca.jacobian(difference, self._time))
                if not slope.is_zero() and not ca.depends_on(slope, self._time):
                    yield -ca.substitute(difference, self._time, 0) / slope

    def _condition(self, number: int) -> tuple[ca.SX, int | None]:
        """Give a condition, and the number of the first variable in it."""
        node = self._storage["conditions"][number]["node"]
        if node == "always":
            return ca.SX(1), None
        kind, body = tagged(node)
        if kind in ("relation", "discrete"):
            index = (
                self._storage["relations"][body]["relation"]["expression"]
                if kind == "relation"
                else body
            )
            return self._evaluate(index), self._evaluator.first_variable(index)
        if kind not in ("not", "and", "or"):
            place = self._dae.place(self._storage["conditions"][number]["provenance"])
            raise outside_subset("a when-clause" if kind != "initial" else "initial()", place)
        operands = (
            [body] if kind == "not" else list(body.values() if isinstance(body, dict) else body)
        )
        values, variables = zip(*map(self._condition, operands), strict=True)
        return ops.OPERATORS[kind](*values), next((v for v in variables if v is not None), None)

    def _assertions(self) -> Iterator[Check]:
        for action in self._storage["event_actions"]:
            ((kind, body),) = action["kind"].items()
            # rumoca does not say which section an assertion is from, nor which component.
            place = self._dae.place(action["provenance"])
            initial = self._dae.is_initial(action["provenance"])
            if self._storage["conditions"][action["trigger"]]["node"] != "always":
                raise outside_subset("a when-clause", place)
            if kind not in ("assert", "warning"):
                raise outside_subset(kind, place)
            fails, number = self._condition(action["guard"])
            if kind == "warning":
                fails = ca.logic_and(fails, ca.logic_not(self._evaluate(body["condition"])))
                number = self._evaluator.first_variable(body["condition"])
            owner = "" if number is None else self._declared[number]["name"].rpartition(".")[0]
            message = f"{owner or _short(place)}: {self._evaluate(body['message'])}"
            warns = kind == "warning"
            yield Check(ca.logic_not(fails), message, initial or warns, warns)
        for holds, message, provenance in self._evaluator.assertions:
            yield Check(holds, f"{_short(self._dae.place(provenance))}: {message}")

    def _bounds(self, number: int) -> Iterator[Check]:
        for key, sign in (("min", 1), ("max", -1)):
            for variable, bound in zip(
                self._scalars[number], self._attribute(number, key), strict=False
            ):
                if variable.role in ("parameter", "computed", "constant"):
                    limit = f" of {float(bound):g}" if bound.is_constant() else ""
                    message = f"{variable.name} is beyond its {key}{limit}"
                    yield Check(sign * (variable.value - bound) >= 0, message, initial=True)


def _derivative(state: Variable) -> Variable:
    if state.derivative is None:
        name = f"der({state.name})"
        state.derivative = Variable(name, "unknown", ca.SX.sym(name))
    return state.derivative


def _short(place: str) -> str:
    """Drop the folder, so that an FMU does not depend on where its source lay."""
    return re.split(r"[/\\]", place)[-1]


def _provenance(item: Node) -> Node:
    if "provenance" not in item:
        (item,) = item.values()
    provenance: Node = item["provenance"]
    return provenance
