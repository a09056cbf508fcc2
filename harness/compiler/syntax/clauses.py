"""Equations and statements, by the specification's appendix A.2.6."""

from collections.abc import Callable

from harness.compiler.syntax import tree
from harness.compiler.syntax.cursor import Cursor
from harness.compiler.syntax.declarations import class_annotation, description
from harness.compiler.syntax.expressions import call, expression, iterators, outputs, reference
from harness.compiler.syntax.lexer import END_OF_FILE, KEYWORDS

_Rule = Callable[[Cursor], tree.Clause]
"""`_equation` or `_statement`."""

_AFTER_BODY = frozenset(
    {
        *("end", "else", "elseif", "elsewhen", "public", "protected", "equation", "algorithm"),
        *("external", "annotation", END_OF_FILE),
    }
)


def begins_section(cursor: Cursor) -> bool:
    """Tell whether an equation section or an algorithm section is next."""
    heading = cursor.following if cursor.token == "initial" else cursor.token
    return heading in ("equation", "algorithm")


def section(cursor: Cursor) -> tuple[tree.Section, list[tree.Annotation]]:
    """Take the section that `begins_section` has found, and the class's annotations in it."""
    place, is_initial = cursor.place, cursor.accept("initial")
    is_algorithm = cursor.take() == "algorithm"
    rule = _statement if is_algorithm else _equation
    clauses, annotations = list(_body(cursor, rule)), []
    while found := class_annotation(cursor):
        annotations.append(found)
        clauses += _body(cursor, rule)
    return tree.Section(place, is_algorithm, is_initial, tuple(clauses)), annotations


def connect(cursor: Cursor) -> tree.Connect:
    """Take ``connect(a, b)``."""
    place = cursor.place
    cursor.expect("connect")
    cursor.expect("(")
    left = reference(cursor)
    cursor.expect(",")
    right = reference(cursor)
    cursor.expect(")")
    return tree.Connect(place, left, right)


def _body(cursor: Cursor, rule: _Rule) -> tree.Body:
    clauses = []
    cursor.descend()
    while cursor.token not in _AFTER_BODY and not begins_section(cursor):
        compound = _COMPOUND.get(cursor.token)
        clauses.append(compound(cursor, rule) if compound else rule(cursor))
        description(cursor)
        cursor.expect(";")
    cursor.ascend()
    return tuple(clauses)


def _equation(cursor: Cursor) -> tree.Clause:
    place, first = cursor.place, cursor.token
    if first == "connect":
        return connect(cursor)
    if first in KEYWORDS and first not in ("der", "initial", "pure", "not", "true", "false"):
        raise cursor.unexpected("an equation")
    left = expression(cursor)
    if cursor.accept("="):
        return tree.Equality(place, left, expression(cursor))
    if isinstance(left, tree.Call) and first != "(" and first not in KEYWORDS:
        return left
    raise cursor.unexpected("`=` in an equation")


def _statement(cursor: Cursor) -> tree.Clause:
    place = cursor.place
    if cursor.accept("break"):
        return tree.Break(place)
    if cursor.accept("return"):
        return tree.Return(place)
    if cursor.accept("while"):
        condition = expression(cursor)
        return tree.While(place, condition, _loop(cursor, _statement, "while"))
    if cursor.token in KEYWORDS:
        raise cursor.unexpected("a statement")
    if cursor.token == "(":
        targets = outputs(cursor)
        cursor.expect(":=")
        return tree.Assignment(place, targets, call(cursor, reference(cursor)))
    target = reference(cursor)
    if cursor.token == "(":
        return call(cursor, target)
    if not cursor.accept(":="):
        raise cursor.unexpected("`:=` in an algorithm")
    return tree.Assignment(place, target, expression(cursor))


def _if(cursor: Cursor, rule: _Rule) -> tree.If:
    place, branches = cursor.place, _branches(cursor, rule, "elseif")
    otherwise = _body(cursor, rule) if cursor.accept("else") else ()
    _end(cursor, "if")
    return tree.If(place, branches, otherwise)


def _when(cursor: Cursor, rule: _Rule) -> tree.When:
    place, branches = cursor.place, _branches(cursor, rule, "elsewhen")
    _end(cursor, "when")
    return tree.When(place, branches)


def _for(cursor: Cursor, rule: _Rule) -> tree.For:
    return tree.For(cursor.place, iterators(cursor), _loop(cursor, rule, "for"))


_COMPOUND: dict[str, Callable[[Cursor, _Rule], tree.Clause]] = {
    "if": _if,
    "when": _when,
    "for": _for,
}
"""The clauses that are the same among equations and among statements, but for what they hold."""


def _branches(
    cursor: Cursor, rule: _Rule, further: str
) -> tuple[tuple[tree.Expression, tree.Body], ...]:
    branches: list[tuple[tree.Expression, tree.Body]] = []
    while not branches or cursor.token == further:
        cursor.take()
        condition = expression(cursor)
        cursor.expect("then")
        branches.append((condition, _body(cursor, rule)))
    return tuple(branches)


def _loop(cursor: Cursor, rule: _Rule, keyword: str) -> tree.Body:
    cursor.expect("loop")
    body = _body(cursor, rule)
    _end(cursor, keyword)
    return body


def _end(cursor: Cursor, keyword: str) -> None:
    if not (cursor.accept("end") and cursor.accept(keyword)):
        raise cursor.unexpected(f"`end {keyword}`")
