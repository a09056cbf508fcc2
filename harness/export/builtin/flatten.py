"""From rumoca's DAE to scalar variables and equations."""

import functools
import math
import re
from collections.abc import Iterator

import casadi as ca
import numpy as np

from harness.errors import ModelError
from harness.export.builtin import operators as ops
from harness.export.builtin.expressions import Evaluator, Scope
from harness.export.builtin.flat import Check, Equation, FlatModel, Role, Variable, symbols_in
from harness.export.builtin.frontend import PADDING, Dae, Node, parse, tagged
from harness.export.builtin.operators import UnsupportedError, Value
from harness.export.builtin.words import outside_subset
from harness.export.source import IDENTIFIER, Source, code_only

_OUTSIDE = {
    "clocks": "a clock or sample",
    "delays": "the operator delay",
    "terminals": "the operator terminal",
    "previous_values": "the operator previous",
    "model_event_transactions": "a when-clause",
    "initial_discrete_values": "an initial value of a discrete variable",
}


def flatten(source: Source) -> FlatModel:
    """Parse a class and make it scalar."""
    try:
        return _Flattener(parse(source)).model(str(source.root or source.label))
    except RecursionError:
        raise ModelError(
            f"{source.root or source.label}: expressions, calls or parameters nest more than about "
            "200 deep, or one of them refers to itself."
        ) from None


class _Flattener:
    def __init__(self, dae: Dae) -> None:
        self._dae, self._storage = dae, dae.storage
        self._declared: list[Node] = dae.storage["variables"]
        self._time = ca.SX.sym("time")
        self._evaluator = Evaluator(dae, self._lookup, self._time)
        self._scope = Scope()
        self._scalars: dict[int, list[Variable]] = {}
        self._values: dict[tuple[int, bool], Value] = {}
        self._tunable = False

    def model(self, name: str) -> FlatModel:
        self._refuse_events()
        numbers = [
            k
            for k, each in enumerate(self._declared)
            if self._type(k)["scalar"] != "string" and not self._dae.is_outer(each)
        ]
        # These come first, so that the parameters from which they follow are compiled in as well.
        for number in numbers:
            if self._dae.shapes_the_model(self._declared[number]):
                self._lookup("parameter", number)
        self._tunable = True
        for number in numbers:
            self._lookup("parameter", number)
        equations = [
            *self._equations(self._storage["continuous_equation_operations"]),
            *self._discrete_equations(),
            *self._unset_inputs(),
        ]
        initial = [
            *self._equations(self._storage["initialization_equation_operations"]),
            *self._free_parameter_values(),
        ]
        switches = list(self._switches())
        checks = [*self._assertions(), *(c for number in numbers for c in self._bounds(number))]
        for number in numbers:
            self._set_attributes(number)

        variables = [
            variable
            for number in numbers
            if self._declared[number]["name"] != PADDING
            for variable in self._scalars[number]
        ]
        # Of an array, only the elements whose derivative is used are states.
        used = symbols_in(ca.vertcat(ca.SX(0), *(each.residual for each in equations)))
        for variable in variables:
            if variable.derivative and variable.derivative.value.element_hash() not in used:
                variable.derivative = None
        checks = [check for check in checks if not check.holds.is_one()]
        return FlatModel(name, self._time, variables, equations, initial, checks, switches)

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
                self._scalars[number] = self._declare(number)
            variables = self._scalars[number]
            values = [(_derivative(each) if key[1] else each).value for each in variables]
            self._values[key] = ops.stack(values).reshape(self._type(number)["dimensions"])[()]
        return self._values[key]

    def _declare(self, number: int) -> list[Variable]:
        declared, kind = self._declared[number], self._type(number)
        name, attributes, shape = declared["name"], declared["attributes"], kind["dimensions"]
        if self._dae.is_outer(declared):
            place = self._dae.place(declared["declaration"])
            raise outside_subset(f"this use of the outer variable {name}", place)
        if math.prod(shape) + len(self._scalars) > ops.MAX_SCALARS:
            what = f"a model of more than {ops.MAX_SCALARS} variables"
            raise outside_subset(what, self._dae.place(declared["declaration"]))
        names = [
            name + str([k + 1 for k in index]).replace(" ", "") for index in np.ndindex(*shape)
        ]
        # The outputs of the model's own components are outputs too, as G1.speed is.
        shallow = re.sub(IDENTIFIER, "", name).count(".") <= 1
        variables = [
            Variable(
                each,
                "input" if declared["role"] == "input" else "unknown",
                ca.SX.sym(each),
                type="integer" if kind["scalar"] == "enumeration" else kind["scalar"],
                unit=attributes["unit"] or None,
                description=attributes["description"],
                is_output=attributes["declared_causality"] == "output" and shallow,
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
        for variable, value in zip(variables, self._attribute(number, key), strict=False):
            role: Role = "parameter" if attributes["is_tunable"] and self._tunable else "constant"
            variable.role, variable.is_output = role if value.is_constant() else "computed", False
            if variable.role != "parameter":
                variable.value = value

    def _attribute(self, number: int, key: str) -> list[ca.SX]:
        """Give an attribute's value for each scalar of a variable, or nothing."""
        index = self._declared[number]["attributes"][key]
        if index is None or 0 in self._type(number)["dimensions"]:
            return []
        value = ops.as_array(self._evaluate(index))
        return list(np.broadcast_to(value, self._type(number)["dimensions"]).flat)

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
        written: dict[int, tuple[str, bool]] = {}
        for action in self._storage["event_actions"]:
            ((kind, body),) = action["kind"].items()
            # rumoca does not say which section an assertion is from, nor which component.
            if (start := action["provenance"]["span"]["start"]) not in written:
                before = code_only(self._dae.before(action["provenance"]))
                sections = re.findall(r"\b(initial\s+)?(?:equation|algorithm)\b", before)
                written[start] = self._dae.place(action["provenance"]), any(sections[-1:])
            place, initial = written[start]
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
