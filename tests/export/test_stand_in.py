"""The stand-in of the standard library, against the real one. Only the parser is relied on."""

import math
import operator

import pytest

from harness.compiler.syntax import tree
from harness.compiler.syntax.packages import top_level
from harness.export.missing import STAND_IN

OLD_NAMES = {"mue_0", "Library", "RotationalSensor", "TranslationalSensor"}
"""Version 4 dropped these."""
OPERATORS = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "^": operator.pow,
}


def inside(package):
    return {e.name: e for e in package.body.elements if not isinstance(e, tree.Extends)} | {
        name: package.stored[name] for name in package.stored
    }


class Library:
    """Finds names by their last part alone, which is enough for units and constants."""

    def __init__(self, *paths):
        top = top_level(paths)
        stored = top["Modelica"].stored
        self.packages = {name: inside(stored[name]) for name in ("Constants", "Icons")}
        for name in ("SI", "NonSI", "Conversions"):
            self.packages[name] = inside(inside(stored["Units"])[name])
        self.types = self.packages["SI"] | self.packages["NonSI"]
        self.constants = dict(self.packages["Constants"])
        if "ModelicaServices" in top:
            self.constants |= inside(inside(top["ModelicaServices"])["Machine"])

    def unit(self, element):
        is_type = isinstance(element, tree.Class)
        modification = element.body.modification if is_type else element.modification
        for argument in modification.arguments if modification else ():
            if argument.name == ("unit",):
                return argument.modification.value.value
        base = (element.body.base if is_type else element.type).parts[-1]
        return self.unit(self.types[base]) if base in self.types else ""

    def value(self, node, known):
        match node:
            case tree.Literal():
                return node.value
            case tree.Reference() if (name := node.name.parts[-1]) not in known:
                return self.value(self.constants[name].modification.value, {})
            case tree.Reference():
                return known[name]
            case tree.Unary(operator="-"):
                return -self.value(node.operand, known)
            case tree.Call():
                function = getattr(math, node.function.name.parts[-1])
                return function(*(self.value(each, known) for each in node.positional))
        result = self.value(node.first, known)
        for symbol, operand in node.rest:
            result = OPERATORS[symbol](result, self.value(operand, known))
        return result

    def constant(self, name):
        declared = self.constants[name]
        return self.value(declared.modification.value, {}), self.unit(declared)

    def conversion(self, name):
        body = self.packages["Conversions"][name].body
        given, result = (each for each in body.elements if isinstance(each, tree.Component))
        (assignment,) = body.sections[0].body
        values = [self.value(assignment.value, {given.name: x}) for x in (-7, 300)]
        return values, (given.name, self.unit(given), self.unit(result))


@pytest.fixture(scope="module")
def ours():
    return Library(STAND_IN)


@pytest.fixture(scope="module")
def real(shared):
    return Library(shared("modelica/Modelica"), shared("modelica/ModelicaServices"))


def test_units(ours, real):
    assert {name: ours.unit(each) for name, each in ours.types.items()} == {
        name: real.unit(real.types[name]) for name in ours.types
    }


def test_constants(ours, real):
    assert set(real.packages["Constants"]) <= set(ours.constants)
    for name in ours.constants.keys() - OLD_NAMES:
        value, unit = real.constant(name)
        assert ours.constant(name) == (pytest.approx(value, rel=1e-14, abs=0), unit), name


def test_conversions(ours, real):
    names = {name for name in real.packages["Conversions"] if name.startswith(("to_", "from_"))}
    assert names == set(ours.packages["Conversions"])
    for name in sorted(names):
        values, signature = real.conversion(name)
        assert ours.conversion(name) == (pytest.approx(values, rel=1e-14), signature), name


def test_icons(ours, real):
    for name in ours.packages["Icons"].keys() - OLD_NAMES:
        mine, theirs = ours.packages["Icons"][name], real.packages["Icons"][name]
        assert (mine.restriction, mine.partial) == (theirs.restriction, theirs.partial), name
