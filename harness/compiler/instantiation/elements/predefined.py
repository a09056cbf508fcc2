"""The types that every model knows (specification, 4.9)."""

from harness.compiler.instantiation.values import (
    BOOLEAN,
    ENUMERATION,
    EXTERNAL_OBJECT,
    INTEGER,
    REAL,
    STRING,
    Type,
)
from harness.compiler.syntax import tree

NOWHERE = tree.Place("(predefined)", 0)

STATE_SELECT = Type(ENUMERATION, ("never", "avoid", "default", "prefer", "always"), "StateSelect")
ASSERTION_LEVEL = Type(ENUMERATION, ("warning", "error"), "AssertionLevel")

RESERVED = {str(kind) for kind in (REAL, INTEGER, BOOLEAN, STRING)}

TYPES = {
    tree.Class(NOWHERE, str(kind), "class" if kind is EXTERNAL_OBJECT else "type", body): kind
    for kind in (REAL, INTEGER, BOOLEAN, STRING, EXTERNAL_OBJECT, STATE_SELECT, ASSERTION_LEVEL)
    for body in [tree.Composition()]
}

PACKAGE = tree.Class(NOWHERE, "", "package", tree.Composition(elements=tuple(TYPES)))

_OF_ALL = ("quantity", "start", "fixed")
ATTRIBUTES = {
    "Real": (*_OF_ALL, "min", "max", "unit", "displayUnit", "nominal", "unbounded", "stateSelect"),
    "Integer": (*_OF_ALL, "min", "max"),
    ENUMERATION: (*_OF_ALL, "min", "max"),
    "Boolean": _OF_ALL,
    "String": _OF_ALL,
    "ExternalObject": (),
}
"""By the kind of a type."""
