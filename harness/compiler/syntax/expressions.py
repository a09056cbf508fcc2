"""Expressions, by the specification's appendix A.2.7."""

import math
from dataclasses import dataclass, field

from harness.compiler.syntax import tree
from harness.compiler.syntax.cursor import Cursor
from harness.compiler.syntax.lexer import is_identifier, string_value, syntax_error

# The levels of precedence, from the loosest. A sign covers a product, so -a*b is -(a*b).
_NONE, _RANGE, _OR, _AND, _NOT, _RELATION, _SUM, _SIGN, _PRODUCT, _POWER = range(10)

_SIGNS = ("+", "-", ".+", ".-")
_BINARY = {
    ":": _RANGE,
    "or": _OR,
    "and": _AND,
    **dict.fromkeys(("<", "<=", ">", ">=", "==", "<>"), _RELATION),
    **dict.fromkeys(_SIGNS, _SUM),
    **dict.fromkeys(("*", "/", ".*", "./"), _PRODUCT),
    **dict.fromkeys(("^", ".^"), _POWER),
}
_MOST_IN_A_ROW = {_RANGE: 2, _RELATION: 1, _POWER: 1}
"""For the operators that are not associative."""

_MAX_INTEGER_DIGITS = 18
"""A longer whole number may not fit in 64 bits, and is taken as a Real."""


@dataclass(slots=True)
class _Pending:
    """Operators of one level, the last of which still waits for its right operand."""

    level: int
    place: tree.Place
    operators: list[str]
    operands: list[tree.Expression] = field(default_factory=list)

    def closed(self, last: tree.Expression) -> tree.Expression:
        if not self.operands:
            return tree.Unary(self.place, self.operators[0], last)
        first, *rest = self.operands
        if self.level == _RANGE:
            return tree.Range(self.place, first, rest[0] if rest else None, last)
        return tree.Chain(self.place, first, tuple(zip(self.operators, [*rest, last], strict=True)))


def expression(cursor: Cursor) -> tree.Expression:
    """Take an expression.

    The grammar has a rule for each level of precedence. Here the levels are on a stack instead,
    so that a pair of brackets costs three calls and not twelve.
    """
    if cursor.token == "if":
        return _conditional(cursor)
    cursor.descend()
    stack: list[_Pending] = []
    while True:
        if cursor.token == "not" and (not stack or stack[-1].level < _NOT):
            stack.append(_Pending(_NOT, cursor.place, [cursor.take()]))
        if cursor.token in _SIGNS and (not stack or stack[-1].level < _SUM):
            stack.append(_Pending(_SIGN, cursor.place, [cursor.take()]))
        operand = _primary(cursor)
        level = _BINARY.get(cursor.token, _NONE)
        while stack and stack[-1].level > level:
            operand = stack.pop().closed(operand)
        if level == _NONE:
            cursor.ascend()
            return operand
        if not stack or stack[-1].level < level:
            stack.append(_Pending(level, operand.place, []))
        elif len(stack[-1].operators) == _MOST_IN_A_ROW.get(level):
            raise cursor.unexpected("brackets that say which operator comes first")
        stack[-1].operands.append(operand)
        stack[-1].operators.append(cursor.take())


def reference(cursor: Cursor) -> tree.Reference:
    """Take ``a[1].b``."""
    place, is_global = cursor.place, cursor.accept(".")
    parts, indices = [cursor.identifier()], [subscripts(cursor)]
    while cursor.accept("."):
        parts.append(cursor.identifier())
        indices.append(subscripts(cursor))
    return tree.Reference(place, tree.Name(tuple(parts), is_global), tuple(indices))


def keyword_as_reference(cursor: Cursor) -> tree.Reference:
    """Take a keyword that stands where a name would, as ``der`` does."""
    return tree.Reference(cursor.place, tree.Name((cursor.take(),)), ((),))


def subscripts(cursor: Cursor) -> tuple[tree.Subscript, ...]:
    """Take ``[1, :]``, if it is there."""
    if not cursor.accept("["):
        return ()
    found: list[tree.Subscript] = []
    cursor.subscripts += 1
    for _ in cursor.items("]"):
        place = cursor.place
        found.append(tree.Colon(place) if cursor.accept(":") else expression(cursor))
    cursor.subscripts -= 1
    return tuple(found)


def iterators(cursor: Cursor) -> tuple[tree.Iterator, ...]:
    """Take ``for i in range, j``."""
    cursor.expect("for")
    found: list[tree.Iterator] = []
    while not found or cursor.accept(","):
        name = cursor.identifier()
        found.append(tree.Iterator(name, expression(cursor) if cursor.accept("in") else None))
    return tuple(found)


def call(cursor: Cursor, function: tree.Reference) -> tree.Call:
    """Take the arguments of a call, with their brackets."""
    cursor.expect("(")
    if cursor.accept(")"):
        return tree.Call(function.place, function, ())
    positional: list[tree.Expression] = []
    named: list[tuple[str, tree.Expression]] = []
    for _ in cursor.items(")"):
        name = ""
        if cursor.following == "=":
            name = cursor.identifier()
            cursor.take()
        elif named:
            raise cursor.unexpected("`name = value`, as the argument before has a name")
        value = _partial_application(cursor) if cursor.token == "function" else expression(cursor)
        if name:
            named.append((name, value))
        elif cursor.token == "for" and not positional:
            reduction = tree.Call(function.place, function, (value,), (), iterators(cursor))
            cursor.expect(")")
            return reduction
        else:
            positional.append(value)
    return tree.Call(function.place, function, tuple(positional), tuple(named))


def outputs(cursor: Cursor) -> tree.Outputs:
    """Take round brackets and the expressions in them, of which any may be left out."""
    place = cursor.place
    cursor.expect("(")
    targets: list[tree.Expression | None] = []
    if not cursor.accept(")"):
        for _ in cursor.items(")"):
            targets.append(None if cursor.token in (",", ")") else expression(cursor))
    return tree.Outputs(place, tuple(targets))


def _conditional(cursor: Cursor) -> tree.Conditional:
    """Take an if-expression. ``else if`` counts as ``elseif``, so a long table is not deep."""
    place, branches = cursor.place, []
    cursor.descend()
    cursor.expect("if")
    while True:
        condition = expression(cursor)
        cursor.expect("then")
        branches.append((condition, expression(cursor)))
        if not cursor.accept("elseif"):
            cursor.expect("else")
            if not cursor.accept("if"):
                break
    cursor.ascend()
    return tree.Conditional(place, tuple(branches), expression(cursor))


def _primary(cursor: Cursor) -> tree.Expression:
    token, place = cursor.token, cursor.place
    if is_identifier(token) or token == ".":
        name = reference(cursor)
        return _after_call(cursor, call(cursor, name)) if cursor.token == "(" else name
    if token.removeprefix(".")[:1].isdigit():
        return tree.Literal(place, _number(cursor.take(), place))
    if token == "(":
        brackets = outputs(cursor)
        inner = (len(brackets.targets) == 1 and brackets.targets[0]) or brackets
        return tree.Subscripted(place, inner, subscripts(cursor)) if cursor.token == "[" else inner
    if token[:1] == '"':
        return tree.Literal(place, string_value(cursor.take(), place))
    if token in ("true", "false"):
        return tree.Literal(place, cursor.take() == "true")
    if token in ("der", "initial", "pure"):
        return _after_call(cursor, call(cursor, keyword_as_reference(cursor)))
    if token == "{":
        return _array(cursor)
    if token == "[":
        return _matrix(cursor)
    if cursor.subscripts and cursor.accept("end"):
        return tree.End(place)
    if token in (*_SIGNS, "not", "if"):
        raise cursor.unexpected("an operand, in brackets if it has an operator of its own")
    raise cursor.unexpected("an expression")


def _after_call(cursor: Cursor, called: tree.Call) -> tree.Expression:
    if cursor.token != "[":
        return called
    cursor.tolerate("a subscript after a call")
    return tree.Subscripted(called.place, called, subscripts(cursor))


def _number(token: str, place: tree.Place) -> int | float:
    if token.isdigit() and len(token) <= _MAX_INTEGER_DIGITS:
        return int(token)
    if math.isinf(value := float(token)):
        raise syntax_error(place, "expected a number under 1.8e308, found a larger one")
    return value


def _array(cursor: Cursor) -> tree.Array:
    place = cursor.place
    cursor.expect("{")
    elements: list[tree.Expression] = []
    if cursor.token == "}":
        cursor.tolerate("the empty array `{}`")
        cursor.take()
        return tree.Array(place, ())
    for _ in cursor.items("}"):
        elements.append(expression(cursor))
        if cursor.token == "for" and len(elements) == 1:
            comprehension = tree.Array(place, tuple(elements), iterators(cursor))
            cursor.expect("}")
            return comprehension
    return tree.Array(place, tuple(elements))


def _matrix(cursor: Cursor) -> tree.Matrix:
    place = cursor.place
    cursor.expect("[")
    rows: list[tuple[tree.Expression, ...]] = []
    while not rows or cursor.accept(";"):
        row = [expression(cursor)]
        while cursor.accept(","):
            row.append(expression(cursor))
        rows.append(tuple(row))
    if not cursor.accept("]"):
        raise cursor.unexpected("`,`, `;` or `]`")
    return tree.Matrix(place, tuple(rows))


def _partial_application(cursor: Cursor) -> tree.PartialApplication:
    place = cursor.place
    cursor.descend()
    cursor.expect("function")
    function = cursor.type_specifier()
    arguments = call(cursor, tree.Reference(place, function, ((),) * len(function.parts)))
    if arguments.positional:
        raise syntax_error(place, f"expected `name = value` for each argument of {function}")
    cursor.ascend()
    return tree.PartialApplication(place, function, arguments.named)
