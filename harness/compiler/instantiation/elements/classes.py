"""Classes, their instances, and the scopes in which names are looked up (specification, 5.6).

Everything is made when it is first asked for, so what a model does not use cannot fail its build.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from harness.compiler.instantiation.elements.modifiers import Modifiers
from harness.compiler.instantiation.values import Type, Value
from harness.compiler.syntax import tree

if TYPE_CHECKING:
    from harness.compiler.instantiation.context import Context
    from harness.compiler.instantiation.elements.components import Component

RECORDS = ("record", "operator record")
CONNECTORS = ("connector", "expandable connector")
FUNCTIONS = ("function", "operator function")


@dataclass(slots=True, eq=False)
class Scope:
    """The text of one class, as a part of an instance that has it or inherits it."""

    instance: Instance
    definition: tree.Class
    enclosing: Scope | None
    rank: int = 0
    """How many texts of the instance come before it, if each comes before those that it extends."""
    names: set[str] = field(default_factory=set)
    """Of this text's own elements and those that it inherits; not of the classes that extend it."""
    values: dict[tree.Expression, Value] = field(default_factory=dict)
    """Of those modifiers written here that several elements or fields share."""


@dataclass(slots=True, eq=False)
class Class:
    """A class definition where it stands, with all that modifies it."""

    definition: tree.Class
    enclosing: Scope
    modifiers: Modifiers = ()
    """Those of a short class definition are among them."""
    replaced: Class | None = None
    """The class that ``model extends Name`` extends."""
    content: Instance | None = None
    """Its own instance, in which its constants and classes are looked up."""

    @property
    def name(self) -> str:
        """The last part of its name."""
        return self.definition.name

    @property
    def restriction(self) -> str:
        """Its kind, such as ``model``."""
        return self.definition.restriction

    @property
    def full_name(self) -> tuple[str, ...]:
        """Its name from the top level on."""
        parts, scope = [self.name], self.enclosing
        while scope.enclosing and scope.definition.name:
            parts.append(scope.definition.name)
            scope = scope.enclosing
        return tuple(reversed(parts))


@dataclass(slots=True, eq=False)
class Member:
    """A named element of an instance, before any redeclaration is carried out."""

    name: str
    source: tree.Component | tree.Class | Mapping[str, tree.Class]
    """Its declaration, or the folder in which that lies unread."""
    scope: Scope
    modifiers: Modifiers
    protected: bool
    resolved: Class | Component | None = None

    @property
    def declaration(self) -> tree.Component | tree.Class:
        """How it is first declared."""
        source = self.source
        return source if isinstance(source, tree.Component | tree.Class) else source[self.name]

    @property
    def is_component(self) -> bool:
        """Whether it is a component, and not a class."""
        return isinstance(self.source, tree.Component)


@dataclass(slots=True, eq=False)
class Instance:
    """A class with all its inherited elements: a part of the model, a package, or one call."""

    context: Context
    of: Class | None
    parent: Instance | None
    """Where an ``outer`` element looks for its ``inner`` one."""
    path: str = ""
    """What the names of its variables begin with, such as ``G1.``."""
    has_variables: bool = False
    """It is a part of the model. In any other instance a component is only a name for a value."""
    component: Component | None = None
    """What it is the instance of, or one of the instances."""
    modifiers: Modifiers = ()
    """What modifies it from outside its class."""
    depth: int = 0
    arguments: dict[str, Value] = field(default_factory=dict)
    guard: Value = True
    """The condition under which a call is made."""
    is_initial: bool = False
    """The call is made at the start only."""
    caller: Instance | None = None

    members: dict[str, Member] = field(default_factory=dict)
    scopes: list[Scope] = field(default_factory=list)
    """Of its long class definitions, the base classes first."""
    scopes_begun: int = 0
    scalar: Type | None = None
    """The predefined type or enumeration that it stands for, if any."""
    attributes: Modifiers = ()
    """What modifies that type."""
    dimensions: tuple[tuple[tree.Subscript, Scope], ...] = ()
    causality: str = ""
    """This and the dimensions come from short class definitions."""
    partial: bool = False

    @property
    def restriction(self) -> str:
        """The kind of its class."""
        return self.of.restriction if self.of else "package"

    @property
    def label(self) -> str:
        """Its name for a message."""
        return self.path[:-1] or (self.of.name if self.of else "the top level")

    def sections(self) -> Iterator[tuple[tree.Section, Scope]]:
        """Give its equation and algorithm sections, each with its scope."""
        for scope in self.scopes:
            assert isinstance(scope.definition.body, tree.Composition)
            for section in scope.definition.body.sections:
                yield section, scope
