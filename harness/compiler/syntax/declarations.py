"""Components, short classes and modifications, by the specification's appendix A.2.4 and A.2.5.

They are together because each can hold the others: a modification can redeclare either.
"""

import functools
from collections.abc import Iterator
from dataclasses import replace

from harness.compiler.syntax import tree
from harness.compiler.syntax.cursor import Cursor
from harness.compiler.syntax.expressions import expression, keyword_as_reference, subscripts
from harness.compiler.syntax.lexer import string_value
from harness.errors import ModelError

_PLAIN_RESTRICTIONS = ("class", "model", "record", "block", "connector", "type", "package")

FIRST_OF_CLASS = frozenset(
    {*_PLAIN_RESTRICTIONS, "function", "operator", "expandable", "pure", "impure", "partial"}
)
"""The keywords with which `class_prefixes` can begin."""

_ARGUMENT_PREFIXES = ("redeclare", "each", "final", "replaceable")
"""In the grammar's order."""


# Descriptions


def description_string(cursor: Cursor) -> str:
    """Take ``"text" + "more"``, if it is there."""
    if cursor.token[:1] != '"':
        return ""
    parts: list[str] = []
    while not parts or cursor.accept("+"):
        if cursor.token[:1] != '"':
            raise cursor.unexpected("a string")
        place = cursor.place
        parts.append(string_value(cursor.take(), place))
    return "".join(parts)


def annotation(cursor: Cursor) -> tree.Annotation | None:
    """Take an annotation, if it is there."""
    if not cursor.accept("annotation"):
        return None
    if cursor.token != "(" and cursor.token.lstrip().startswith("("):
        return functools.partial(_skipped_annotation, cursor.place, cursor.take())
    parsed = tree.Modification(cursor.place, _arguments(cursor))
    return lambda: parsed


def class_annotation(cursor: Cursor) -> tree.Annotation | None:
    """Take the annotation of a long class with its semicolon, if it is there."""
    if found := annotation(cursor):
        if cursor.token == ";" and cursor.following != "end":
            cursor.tolerate("an annotation of a class anywhere but at its end")
        cursor.expect(";")
    return found


def description(cursor: Cursor) -> tuple[str, tree.Annotation | None]:
    """Take a description string and an annotation, where they are there."""
    return description_string(cursor), annotation(cursor)


def _skipped_annotation(place: tree.Place, text: str) -> tree.Modification:
    cursor = Cursor(text, place)
    try:
        return tree.Modification(place, _arguments(cursor))
    except RecursionError:
        raise cursor.too_deep() from None


# Modifications


def modification(cursor: Cursor) -> tree.Modification | None:
    """Take ``(arguments) = value``, or as much of it as is there."""
    if cursor.token not in ("(", "=", ":="):
        return None
    found = tree.Modification(cursor.place)
    if cursor.token == "(":
        found.arguments = _arguments(cursor)
        if cursor.token != "=":
            return found
    cursor.take()
    found.value = keyword_as_reference(cursor) if cursor.token == "break" else expression(cursor)
    return found


def class_modification(cursor: Cursor) -> tree.Modification | None:
    """Take ``(arguments)``, if it is there."""
    return tree.Modification(cursor.place, _arguments(cursor)) if cursor.token == "(" else None


def argument_list(cursor: Cursor) -> Iterator[None]:
    """Yield for each argument of a modification, and take the brackets and commas round them."""
    cursor.expect("(")
    cursor.descend()
    if not cursor.accept(")"):
        for position, _ in enumerate(cursor.items(")")):
            if position and cursor.token == ")":
                cursor.tolerate("a comma after the last modifier")
            else:
                yield
    cursor.ascend()


def argument(cursor: Cursor) -> tree.ElementModification | tree.Redeclaration:
    """Take one argument of a modification."""
    place = cursor.place
    prefixes: list[str] = []
    while cursor.token in _ARGUMENT_PREFIXES and cursor.token not in prefixes:
        prefixes.append(cursor.take())
    if len(prefixes) > 1 and prefixes != sorted(prefixes, key=_ARGUMENT_PREFIXES.index):
        cursor.tolerate(f"the order of `{' '.join(prefixes)}`")
    redeclare, each, final, replaceable = [prefix in prefixes for prefix in _ARGUMENT_PREFIXES]
    if redeclare or replaceable:
        own = tree.Prefixes(redeclare=redeclare, final=final, replaceable=replaceable)
        return tree.Redeclaration(place, _redeclared(cursor, own), each)

    name = cursor.dotted()
    if cursor.token == "[":
        raise ModelError(
            f"{place}: one element of {'.'.join(name)} cannot be modified. Modify them all."
        )
    found = tree.ElementModification(place, name, modification(cursor), each, final)
    found.description = description_string(cursor)
    if annotation(cursor):
        cursor.tolerate("an annotation on a modifier")
    return found


def _arguments(cursor: Cursor) -> tuple[tree.ElementModification | tree.Redeclaration, ...]:
    found = []
    for _ in argument_list(cursor):  # a comprehension would cost a frame for each level of nesting
        found.append(argument(cursor))
    return tuple(found)


def _redeclared(cursor: Cursor, prefixes: tree.Prefixes) -> tree.Component | tree.Class:
    element: tree.Component | tree.Class
    cursor.descend()
    if cursor.token in FIRST_OF_CLASS:
        place = cursor.place
        partial, restriction = class_prefixes(cursor)
        name = cursor.identifier()
        element = tree.Class(place, name, restriction, short_class(cursor), prefixes, partial)
    else:
        element = _declaration(cursor, _component_type(cursor, prefixes))
    element.description, element.annotation = description(cursor)
    if cursor.token == "constrainedby":
        element.constraint = constraint(cursor, prefixes)
        if any(description(cursor)):
            cursor.tolerate("a description after `constrainedby` in a modifier")
    cursor.ascend()
    return element


def constraint(cursor: Cursor, prefixes: tree.Prefixes) -> tree.Constraint:
    """Take ``constrainedby name(modification)``, for an element with the given prefixes."""
    place = cursor.place
    if not prefixes.replaceable:
        cursor.tolerate("`constrainedby` on an element that is not replaceable")
    cursor.expect("constrainedby")
    return tree.Constraint(place, cursor.type_specifier(), class_modification(cursor))


# Components


def component_clause(cursor: Cursor, prefixes: tree.Prefixes) -> list[tree.Component]:
    """Take ``parameter Real a = 1, b[2]``."""
    template = _component_type(cursor, prefixes)
    components: list[tree.Component] = []
    while not components or cursor.accept(","):
        component = _declaration(cursor, template)
        if cursor.accept("if"):
            component.condition = expression(cursor)
        component.description, component.annotation = description(cursor)
        components.append(component)
    return components


def _component_type(cursor: Cursor, prefixes: tree.Prefixes) -> tree.Component:
    """Take what the components of a clause have in common, as a component with no name."""
    return tree.Component(
        cursor.place,
        name="",
        prefixes=prefixes,
        connection=cursor.accept_one_of(("flow", "stream")),
        variability=cursor.accept_one_of(("discrete", "parameter", "constant")),
        causality=cursor.accept_one_of(("input", "output")),
        type=cursor.type_specifier(),
        dimensions=subscripts(cursor),
    )


def _declaration(cursor: Cursor, template: tree.Component) -> tree.Component:
    return replace(
        template,
        place=cursor.place,
        name=cursor.identifier(),
        dimensions=subscripts(cursor) + template.dimensions,
        modification=modification(cursor),
    )


# Short classes


def class_prefixes(cursor: Cursor) -> tuple[bool, str]:
    """Take the keywords that begin a class. Give whether it is partial, and its restriction."""
    partial = cursor.accept("partial")
    if cursor.token in _PLAIN_RESTRICTIONS:
        return partial, cursor.take()
    if cursor.accept("expandable"):
        cursor.expect("connector")
        return partial, "expandable connector"
    purity = cursor.accept_one_of(("pure", "impure"))
    operator = "operator " if cursor.accept("operator") else ""
    if cursor.accept("function"):
        return partial, f"{operator}function"
    if purity:
        raise cursor.unexpected("`function`")
    if not operator:
        raise cursor.unexpected("a class, such as `model` or `package`")
    return partial, "operator record" if cursor.accept("record") else "operator"


def short_class(cursor: Cursor) -> tree.ShortClass | tree.Enumeration | tree.PartialDerivative:
    """Take the equals sign after the name of a class, and what defines the class."""
    cursor.expect("=")
    if cursor.accept("enumeration"):
        return _enumeration(cursor)
    if cursor.accept("der"):
        cursor.expect("(")
        function = cursor.type_specifier()
        cursor.expect(",")
        inputs = tuple(cursor.identifier() for _ in cursor.items(")"))
        return tree.PartialDerivative(function, inputs)
    causality = cursor.accept_one_of(("input", "output"))
    base = cursor.type_specifier()
    return tree.ShortClass(base, causality, subscripts(cursor), class_modification(cursor))


def _enumeration(cursor: Cursor) -> tree.Enumeration:
    cursor.expect("(")
    if cursor.accept(":"):
        cursor.expect(")")
        return tree.Enumeration(None)
    literals = []
    if not cursor.accept(")"):
        for _ in cursor.items(")"):
            literals.append(cursor.identifier())
            description(cursor)
    return tree.Enumeration(tuple(literals))
