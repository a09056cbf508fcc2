"""rumoca's expressions and functions as CasADi expressions. Loops are unrolled, calls inlined."""

import functools
import itertools
import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from typing import Any

import casadi as ca
import numpy as np

from harness.errors import ModelError
from harness.export.builtin import operators as ops
from harness.export.builtin.frontend import Dae, Node, tagged
from harness.export.builtin.operators import UnsupportedError, Value
from harness.export.builtin.words import outside_subset

MAX_NODES = 20_000_000


@dataclass
class Scope:
    """What the names inside one loop iteration or one call stand for."""

    binders: dict[int, tuple[int, ...]] = field(default_factory=dict)
    arguments: list[Value] = field(default_factory=list)
    definitions: dict[int, Value] = field(default_factory=dict)
    """A function's values, by the number of the assignment that gave them."""
    known: dict[int, Value] = field(default_factory=dict)


class Evaluator:
    """Turns nodes into values, and collects the assertions and comparisons on the way."""

    def __init__(self, dae: Dae, variable: Callable[[str, int], Value], time: ca.SX) -> None:
        self.assertions: list[tuple[ca.SX, str, Node]] = []
        """The condition, message and provenance of each assertion in a called function."""
        self.differences: list[ca.SX] = []
        """Left side minus right side of each comparison."""
        self._dae, self._variable, self._time = dae, variable, time
        self._active = ca.SX(1)  # the condition under which the present branch is taken
        self._budget = MAX_NODES
        self._number = functools.cache(ca.SX)
        table = dae.storage["expressions"]
        self._provenance: list[Node] = []
        # Nodes take their operands and subscripts from two shared lists, in turn.
        operands, subscripts = iter(table["operands"]), iter(table["subscripts"])
        self._nodes: list[tuple[str, Any]] = []
        for node, provenance in zip(table["nodes"], table["provenance"], strict=True):
            ((kind, body),) = node.items()
            if "operand_count" in body:
                body["operands"] = list(itertools.islice(operands, body["operand_count"]))
            if "subscript_count" in body:
                body["subscripts"] = list(itertools.islice(subscripts, body["subscript_count"]))
            # A div, mod or rem in an equation is stored once, but numbered with the six nodes
            # that rumoca would use to find its jumps.
            count = 7 if kind == "runtime_quotient_owner" and "model" in body["kind"] else 1
            self._nodes += [(kind, body)] * count
            self._provenance += [provenance] * count

    def value(self, index: int, scope: Scope) -> Value:
        """Evaluate one node."""
        if index not in scope.known:
            kind, body = self._nodes[index]
            self._budget -= 1
            try:
                if self._budget < 0:
                    raise UnsupportedError(f"a model of more than {MAX_NODES} operations")
                method = getattr(self, f"_on_{kind}", None)
                if method is None:
                    raise UnsupportedError(kind.replace("_", " "))
                scope.known[index] = method(body, scope)
            except UnsupportedError as error:
                raise outside_subset(str(error), self._place(index)) from None
            except IndexError:
                raise ModelError(f"{self._place(index)}: a subscript is out of range.") from None
        return scope.known[index]

    def iterations(self, domain: int, scope: Scope, binders: int | None = None) -> Iterator[Scope]:
        """Give a scope for each value of a loop's iterators, or of the first few of them."""
        ranges = self._ranges(domain)[:binders]
        for point in itertools.product(*ranges):
            yield replace(scope, binders={**scope.binders, domain: point}, known={})

    def bare_variable(self, index: int) -> int | None:
        """Give the number of the variable that is all of an expression."""
        return self.first_variable(index) if self._nodes[index][0] == "coordinate" else None

    def first_variable(self, index: int) -> int | None:
        """Give the number of the leftmost variable in an expression."""
        kind, body = self._nodes[index]
        if kind == "coordinate" and isinstance(body, dict):
            (number,) = body.values()
            return number if isinstance(number, int) else None
        if not isinstance(body, dict):
            return None
        children = [body[key] for key in ("lhs", "rhs", "operand", "base") if key in body]
        found = map(self.first_variable, children + body.get("operands", []))
        return next((number for number in found if number is not None), None)

    def has_start(self, declared: Node) -> bool:
        """Tell whether a start value is given. One that rumoca makes up has the variable's span."""
        index = declared["attributes"]["start"]
        return (
            index is not None and self._provenance[index]["span"] != declared["declaration"]["span"]
        )

    def _place(self, index: int) -> str:
        return self._dae.place(self._provenance[index])

    def _ranges(self, domain: int) -> list[range]:
        binders = self._dae.storage["domains"][domain]["domain"]["binders"]
        return [
            range(b["lower"], b["upper"] + (1 if b["step"] > 0 else -1), b["step"]) for b in binders
        ]

    def _values(self, body: Node, scope: Scope) -> list[Value]:
        return [self.value(operand, scope) for operand in body["operands"]]

    def _apply(self, name: str, *values: Value) -> Value:
        if name not in ops.OPERATORS:
            raise UnsupportedError(f"the operator {name}")
        if name in ops.COMPARISONS and isinstance(values[0], str):
            return ca.SX(float(ops.COMPARISONS[name](*values)))
        if name in ops.COMPARISONS:
            self.differences += ops.scalars(ops.OPERATORS["subtract"](*values))
        return ops.OPERATORS[name](*values)

    def _on_literal(self, body: Node, _scope: Scope) -> Value:
        (value,) = body.values()
        return value if isinstance(value, str) else self._number(float(value))

    def _on_coordinate(self, body: Node | str, scope: Scope) -> Value:
        if body == "time":
            return self._time
        kind, target = tagged(body)
        if kind == "binder":
            return ca.SX(scope.binders[target["domain"]][target["ordinal"]])
        if kind == "function_parameter":
            return scope.arguments[target["ordinal"]]
        return self._variable(kind, target)

    def _on_unary(self, body: Node, scope: Scope) -> Value:
        return self._apply(body["operator"], self.value(body["operand"], scope))

    def _on_binary(self, body: Node, scope: Scope) -> Value:
        # A long sum is a deep tree that leans left. Walk down it without recursion.
        chain = [body]
        while self._nodes[chain[-1]["lhs"]][0] == "binary" and len(chain) < MAX_NODES:
            if chain[-1]["lhs"] in scope.known:
                break
            chain.append(self._nodes[chain[-1]["lhs"]][1])
        result = self.value(chain[-1]["lhs"], scope)
        for link in reversed(chain):
            scope.known[link["lhs"]] = result
            result = self._apply(link["operator"], result, self.value(link["rhs"], scope))
        return result

    def _on_builtin(self, body: Node, scope: Scope) -> Value:
        return self._apply(body["builtin"], *self._values(body, scope))

    def _on_runtime_quotient_owner(self, body: Node, scope: Scope) -> Value:
        operands = (self.value(body[side], scope) for side in ("lhs", "rhs"))
        return self._apply(body["builtin"], *operands)

    def _on_conditional(self, body: Node, scope: Scope) -> Value:
        *pairs, fallback = body["operands"]
        outer, branches = self._active, []
        for test, then in zip(pairs[::2], pairs[1::2], strict=True):
            condition = self.value(test, scope)
            if not condition.is_constant():
                remaining, self._active = self._active, ops.both(self._active, condition)
                branches.append((condition, self.value(then, scope)))
                self._active = ops.both(remaining, ops.opposite(condition))
            elif float(condition):
                fallback = then
                break
        result = self.value(fallback, scope)
        self._active = outer
        for condition, value in reversed(branches):
            result = ops.choose(condition, value, result)
        return result

    def _on_array(self, body: Node, scope: Scope) -> Value:
        return ops.stack(self._values(body, scope))

    def _on_record(self, body: Node, scope: Scope) -> Value:
        return tuple(self._values(body, scope))

    def _on_field(self, body: Node, scope: Scope) -> Value:
        base = self.value(body["base"], scope)
        if isinstance(base, tuple):
            return base[body["field"]]
        fields = ops.stack([record[body["field"]] for record in base.flat])
        return fields.reshape(base.shape + fields.shape[1:])

    def _on_range(self, body: Node, scope: Scope) -> Value:
        start, stop = (self.value(body[f"{end}_expression"], scope) for end in ("start", "stop"))
        explicit = body.get("explicit_step_expression")
        step = ca.SX(1) if explicit is None else self.value(explicit, scope)
        count = ops.integer(ca.floor((stop - start) / step + 1e-10)) + 1
        return ops.stack([start + k * step for k in range(count)])

    def _on_comprehension(self, body: Node, scope: Scope) -> Value:
        shape = tuple(map(len, self._ranges(body["domain"])))
        if math.prod(shape) > ops.MAX_SCALARS:
            raise UnsupportedError(f"an array of more than {ops.MAX_SCALARS} elements")
        inner = self.iterations(body["domain"], scope)
        items = ops.stack([self.value(body["body"], each) for each in inner])
        return items.reshape(shape + items.shape[1:])

    def _subscripts(self, body: Node, scope: Scope) -> list[Value]:
        """Give None for a colon, and otherwise the subscript's value."""
        kinds = [subscript["kind"] for subscript in body["subscripts"]]
        return [None if kind == "whole" else self.value(tagged(kind)[1], scope) for kind in kinds]

    def _on_index(self, body: Node, scope: Scope) -> Value:
        return _pick(self.value(body["base"], scope), self._subscripts(body, scope))

    def _on_array_update(self, body: Node, scope: Scope) -> Value:
        array = self.value(body["base"], scope).copy()
        subscripts = self._subscripts(body, scope)
        for scalar in ops.scalars(tuple(each for each in subscripts if each is not None)):
            ops.integer(scalar)
        places = _pick(np.arange(array.size).reshape(array.shape).astype(object), subscripts)
        values = ops.as_array(self.value(body["value"], scope))
        for place, value in zip(ops.as_array(places).flat, values.flat, strict=True):
            array[np.unravel_index(place, array.shape)] = value
        return array

    def _on_string_conversion(self, body: Node, scope: Scope) -> Value:
        value = self.value(body["value"], scope)
        return f"{float(value):g}" if value.is_constant() else "(a value)"

    def _on_function_value(self, body: Node, scope: Scope) -> Value:
        return scope.definitions[body["definition_ordinal"]]

    def _on_call(self, body: Node, scope: Scope) -> Value:
        # Each output of a call is a node of its own; the first one owns the arguments.
        key = ~body["owner"]
        if key not in scope.known:
            function = self._dae.storage["functions"][body["function"]]
            if function.get("external"):
                raise UnsupportedError(f"the external function {function['name']}")
            inner = Scope(arguments=self._values(self._nodes[body["owner"]][1], scope))
            results: dict[int, Value] = {}
            scope.known[key] = results
            self._execute(function["statements"], inner, results, 0)
        return scope.known[key][body["output"]]

    def _execute(
        self, statements: list[Node], scope: Scope, held: dict[int, Value], count: int
    ) -> int:
        """Run statements on a function's variables. Gives the number of the next definition."""

        def define(targets: list[int], first: int) -> int:
            scope.definitions.update({first + k: held.get(each) for k, each in enumerate(targets)})
            return first + len(targets)

        for statement in statements:
            ((kind, body),) = statement.items()
            if kind in ("assignment", "assignment_group"):
                group = body.get("assignments", [body])
                held.update({each["target"]: self.value(each["rhs"], scope) for each in group})
                count = define([each["target"] for each in group], count)
            elif kind == "for":
                for inner in self.iterations(body["domain"], scope):
                    self._execute(body["statements"], inner, held, define(body["targets"], count))
                count = define(
                    body["targets"], count + _definitions(statement) - len(body["targets"])
                )
            elif kind == "assertion" and body["level"] == "error":
                holds = ca.logic_or(
                    ca.logic_not(self._active), self.value(body["condition"], scope)
                )
                self.assertions.append(
                    (holds, self.value(body["message"], scope), body["provenance"])
                )
            elif kind != "assertion":
                raise UnsupportedError(f"the statement {kind}")
        return count


def _definitions(statement: Node) -> int:
    """Count the definitions that rumoca numbers in a statement."""
    ((kind, body),) = statement.items()
    if kind == "for":
        return 2 * len(body["targets"]) + sum(map(_definitions, body["statements"]))
    return len(body.get("assignments", [body])) if kind.startswith("assignment") else 0


def _pick(array: Value, subscripts: list[Value]) -> Value:
    if not subscripts:
        return array
    first, *rest = subscripts
    if first is None:
        return ops.stack([_pick(item, rest) for item in array])
    if isinstance(first, np.ndarray):
        return ops.stack([_pick(array, [each, *rest]) for each in first])
    if first.is_constant():
        if float(first) < 1:
            raise IndexError
        return _pick(array[int(float(first)) - 1], rest)
    items = [_pick(item, rest) for item in array]
    result = ops.elementwise(lambda _: ca.SX(math.nan))(items[0])
    for number, item in enumerate(items, start=1):
        result = ops.choose(first == number, item, result)
    return result
