"""The tree of a Modelica file. Its names follow the grammar in the specification's appendix A."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple


class Place(NamedTuple):
    """Where something is written."""

    file: str
    line: int

    def __str__(self) -> str:
        return f"{self.file}:{self.line}" if self.line else self.file

    @property
    def short(self) -> str:
        """Without the folders, so that an FMU does not depend on where its source lay."""
        *folders, name = self.file.replace("\\", "/").split("/")
        file = f"{folders[-1]}/{name}" if folders and name == "package.mo" else name
        return f"{file}:{self.line}"


class Name(NamedTuple):
    """The name of a class, such as ``A.B``. A quoted identifier keeps its quotes."""

    parts: tuple[str, ...]
    is_global: bool = False
    """It begins with a dot."""

    def __str__(self) -> str:
        return "." * self.is_global + ".".join(self.parts)


# Expressions


@dataclass(slots=True, eq=False)
class Literal:
    """A number, a truth value, or a string with its escapes resolved."""

    place: Place
    value: bool | int | float | str


@dataclass(slots=True, eq=False)
class Reference:
    """``a[1].b``. The subscripts are one list for each part, empty where there are none."""

    place: Place
    name: Name
    subscripts: tuple[tuple[Subscript, ...], ...]


@dataclass(slots=True, eq=False)
class Colon:
    """The subscript ``:``."""

    place: Place


@dataclass(slots=True, eq=False)
class End:
    """``end`` in a subscript."""

    place: Place


@dataclass(slots=True, eq=False)
class Unary:
    """``-``, ``+``, ``.-``, ``.+`` or ``not`` before an operand."""

    place: Place
    operator: str
    operand: Expression


@dataclass(slots=True, eq=False)
class Chain:
    """Binary operators of one precedence, applied from the left, so a long sum is not deep."""

    place: Place
    first: Expression
    rest: tuple[tuple[str, Expression], ...]
    """Each operator as it is written, and its right operand."""


@dataclass(slots=True, eq=False)
class Conditional:
    """An if-expression."""

    place: Place
    branches: tuple[tuple[Expression, Expression], ...]
    """The condition and the value of the ``if`` and of each ``elseif``."""
    otherwise: Expression


@dataclass(slots=True, eq=False)
class Range:
    """``start:stop`` or ``start:step:stop``."""

    place: Place
    start: Expression
    step: Expression | None
    stop: Expression


@dataclass(slots=True, eq=False)
class Iterator:
    """``i in range``. With no range, it follows from where ``i`` is a subscript."""

    name: str
    range: Expression | None


@dataclass(slots=True, eq=False)
class Array:
    """``{a, b}`` or, with iterators and then one element, ``{a for i in range}``."""

    place: Place
    elements: tuple[Expression, ...]
    iterators: tuple[Iterator, ...] = ()


@dataclass(slots=True, eq=False)
class Matrix:
    """``[a, b; c, d]``."""

    place: Place
    rows: tuple[tuple[Expression, ...], ...]


@dataclass(slots=True, eq=False)
class Call:
    """A call. ``der``, ``initial`` and ``pure`` are references like any other function's name."""

    place: Place
    function: Reference
    positional: tuple[Expression, ...]
    named: tuple[tuple[str, Expression], ...] = ()
    iterators: tuple[Iterator, ...] = ()
    """Of a reduction, which has one positional argument."""


@dataclass(slots=True, eq=False)
class PartialApplication:
    """The argument ``function f(a=1)``."""

    place: Place
    function: Name
    named: tuple[tuple[str, Expression], ...]


@dataclass(slots=True, eq=False)
class Outputs:
    """``(a, , b)``. Brackets round exactly one expression leave no node."""

    place: Place
    targets: tuple[Expression | None, ...]


@dataclass(slots=True, eq=False)
class Subscripted:
    """``(expression)[1]``."""

    place: Place
    array: Expression
    subscripts: tuple[Subscript, ...]


Expression = (
    Literal
    | Reference
    | End
    | Unary
    | Chain
    | Conditional
    | Range
    | Array
    | Matrix
    | Call
    | PartialApplication
    | Outputs
    | Subscripted
)
Subscript = Expression | Colon


# Equations and statements. The grammar decides which of these may stand in which section.


@dataclass(slots=True, eq=False)
class Equality:
    """The equation ``left = right``."""

    place: Place
    left: Expression
    right: Expression


@dataclass(slots=True, eq=False)
class Connect:
    """The equation ``connect(left, right)``."""

    place: Place
    left: Reference
    right: Reference


@dataclass(slots=True, eq=False)
class Assignment:
    """The statement ``target := value``."""

    place: Place
    target: Reference | Outputs
    value: Expression


@dataclass(slots=True, eq=False)
class If:
    """An if-equation or an if-statement."""

    place: Place
    branches: tuple[tuple[Expression, Body], ...]
    otherwise: Body


@dataclass(slots=True, eq=False)
class When:
    """A when-equation or a when-statement, with its ``elsewhen`` branches."""

    place: Place
    branches: tuple[tuple[Expression, Body], ...]


@dataclass(slots=True, eq=False)
class For:
    """A for-equation or a for-statement."""

    place: Place
    iterators: tuple[Iterator, ...]
    body: Body


@dataclass(slots=True, eq=False)
class While:
    """A while-statement."""

    place: Place
    condition: Expression
    body: Body


@dataclass(slots=True, eq=False)
class Break:
    """The statement ``break``."""

    place: Place


@dataclass(slots=True, eq=False)
class Return:
    """The statement ``return``."""

    place: Place


Clause = Equality | Connect | Assignment | If | When | For | While | Break | Return | Call
Body = tuple[Clause, ...]


@dataclass(slots=True, eq=False)
class Section:
    """An equation section or an algorithm section."""

    place: Place
    is_algorithm: bool
    is_initial: bool
    body: Body


# Modifications


@dataclass(slots=True, eq=False)
class Modification:
    """``(arguments) = value``, of which either part may be missing."""

    place: Place
    arguments: tuple[ElementModification | Redeclaration, ...] = ()
    value: Expression | None = None
    """``= break``, which removes a value, is a reference to the name ``break``."""


@dataclass(slots=True, eq=False)
class ElementModification:
    """``each final a.b(...) = value "description"``, as an argument of a modification."""

    place: Place
    name: tuple[str, ...]
    modification: Modification | None
    each: bool = False
    final: bool = False
    description: str = ""


@dataclass(slots=True, eq=False)
class Redeclaration:
    """A declaration as an argument of a modification, begun by ``redeclare`` or ``replaceable``."""

    place: Place
    element: Component | Class
    each: bool = False


Annotation = Callable[[], Modification]
"""Parses an annotation when it is called. Most are drawings, which nothing asks for."""


# Elements


@dataclass(slots=True, eq=False)
class Constraint:
    """``constrainedby name(modification)``."""

    place: Place
    name: Name
    modification: Modification | None


@dataclass(frozen=True, slots=True)
class Prefixes:
    """What may stand before the declaration of a component or of a class."""

    protected: bool = False
    redeclare: bool = False
    final: bool = False
    inner: bool = False
    outer: bool = False
    replaceable: bool = False


@dataclass(slots=True, eq=False)
class Component:
    """The declaration of one component. ``Real a, b`` gives two."""

    place: Place
    name: str
    type: Name
    prefixes: Prefixes = Prefixes()
    connection: str = ""
    """``flow``, ``stream`` or nothing."""
    variability: str = ""
    """``discrete``, ``parameter``, ``constant`` or nothing."""
    causality: str = ""
    """``input``, ``output`` or nothing."""
    dimensions: tuple[Subscript, ...] = ()
    """Those after the name, and then those after the type."""
    modification: Modification | None = None
    condition: Expression | None = None
    constraint: Constraint | None = None
    description: str = ""
    annotation: Annotation | None = None


@dataclass(slots=True, eq=False)
class Extends:
    """An extends-clause."""

    place: Place
    name: Name
    modification: Modification | None = None
    protected: bool = False
    removed: tuple[str | Connect, ...] = ()
    """The components and connections that it leaves out, by ``break`` in its modification."""


@dataclass(slots=True, eq=False)
class Import:
    """An import-clause. ``import A.{B, C}`` gives two."""

    place: Place
    name: Name
    alias: str | None
    """The name that it brings in, or None for ``import name.*``."""


@dataclass(slots=True, eq=False)
class External:
    """``external "language" result = function(arguments)``, of which any part may be missing."""

    place: Place
    language: str | None = None
    function: str | None = None
    arguments: tuple[Expression, ...] = ()
    result: Reference | None = None


@dataclass(slots=True, eq=False)
class Composition:
    """The body of a long class definition."""

    elements: tuple[Component | Class | Extends, ...] = ()
    imports: tuple[Import, ...] = ()
    sections: tuple[Section, ...] = ()
    external: External | None = None
    class_extends: Modification | None = None
    """For ``model extends Name(modification)``. It is then there even if it is empty."""


@dataclass(slots=True, eq=False)
class ShortClass:
    """The body of ``type Name = input Base[dimensions](modification)``."""

    base: Name
    causality: str = ""
    dimensions: tuple[Subscript, ...] = ()
    modification: Modification | None = None


@dataclass(slots=True, eq=False)
class Enumeration:
    """The body of ``type Name = enumeration(literals)``. None stands for ``enumeration(:)``."""

    literals: tuple[str, ...] | None


@dataclass(slots=True, eq=False)
class PartialDerivative:
    """The body of ``function Name = der(function, inputs)``."""

    function: Name
    inputs: tuple[str, ...]


@dataclass(slots=True, eq=False)
class Class:
    """A class definition."""

    place: Place
    name: str
    restriction: str
    """``class``, ``model``, ``block``, ``record``, ``operator record``, ``connector``,
    ``expandable connector``, ``type``, ``package``, ``function``, ``operator function`` or
    ``operator``. ``pure`` and ``impure`` are left out."""
    body: Composition | ShortClass | Enumeration | PartialDerivative
    prefixes: Prefixes = Prefixes()
    partial: bool = False
    encapsulated: bool = False
    constraint: Constraint | None = None
    description: str = ""
    annotation: Annotation | None = None
    stored: Mapping[str, Class] = field(default_factory=dict)
    """The classes in files and folders beside its ``package.mo``. Each is read when it is asked
    for; asking whether one is there reads none."""


@dataclass(slots=True, eq=False)
class StoredDefinition:
    """One file."""

    within: tuple[str, ...]
    classes: tuple[Class, ...]
    warnings: tuple[str, ...] = ()
    """Of departures from the grammar whose meaning is clear, each with its place."""
