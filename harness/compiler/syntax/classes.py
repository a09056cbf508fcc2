"""Class definitions and their elements, by the specification's appendix A.2.2 and A.2.3."""

import functools

from harness.compiler.syntax import declarations, tree
from harness.compiler.syntax.clauses import begins_section, connect, section
from harness.compiler.syntax.cursor import Cursor
from harness.compiler.syntax.declarations import description
from harness.compiler.syntax.expressions import call, reference
from harness.compiler.syntax.lexer import END_OF_FILE, is_identifier, string_value, syntax_error

_FIRST_OF_COMPONENT = (
    "flow",
    "stream",
    "discrete",
    "parameter",
    "constant",
    "input",
    "output",
    ".",
)


def class_definition(cursor: Cursor, prefixes: tree.Prefixes) -> tree.Class:
    """Take a class, up to its semicolon."""
    place, encapsulated = cursor.place, cursor.accept("encapsulated")
    partial, restriction = declarations.class_prefixes(cursor)
    extends_namesake, name = cursor.accept("extends"), cursor.identifier()
    body = tree.Composition()
    found = tree.Class(place, name, restriction, body, prefixes, partial, encapsulated)
    if cursor.token == "=" and not extends_namesake:
        found.body = declarations.short_class(cursor)
        found.description, found.annotation = description(cursor)
        return found

    if extends_namesake:
        body.class_extends = declarations.class_modification(cursor) or tree.Modification(place)
    found.description = declarations.description_string(cursor)
    cursor.descend()
    found.annotation = _composition(cursor, body)
    cursor.ascend()
    if not (cursor.accept("end") and cursor.accept(name)):
        raise cursor.unexpected(f"`end {name}`")
    if any(description(cursor)):
        cursor.tolerate(f"a description after `end {name}`")
    return found


def _composition(cursor: Cursor, body: tree.Composition) -> tree.Annotation | None:
    """Fill in the body of a long class, and give the class's annotation."""
    elements: list[tree.Component | tree.Class | tree.Extends] = []
    imports: list[tree.Import] = []
    sections: list[tree.Section] = []
    annotations: list[tree.Annotation] = []
    protected = False
    while cursor.token not in ("end", "external", END_OF_FILE):
        if cursor.token in ("public", "protected"):
            protected = cursor.take() == "protected"
        elif begins_section(cursor):
            clauses, among_them = section(cursor)
            sections.append(clauses)
            annotations += among_them
        elif annotation := declarations.class_annotation(cursor):
            annotations.append(annotation)
        elif cursor.token == "import":
            imports += _import_clause(cursor)
        elif cursor.token == "extends":
            elements.append(_extends_clause(cursor, protected))
        else:
            elements += _declared(cursor, protected)
    body.elements, body.imports, body.sections = tuple(elements), tuple(imports), tuple(sections)
    if cursor.token == "external":
        body.external = _external(cursor)
        if annotation := declarations.class_annotation(cursor):
            annotations.append(annotation)
    if len(annotations) > 1:
        return functools.partial(_joined, annotations)
    return annotations[0] if annotations else None


def _joined(annotations: list[tree.Annotation]) -> tree.Modification:
    parsed = [annotation() for annotation in annotations]
    return tree.Modification(parsed[0].place, tuple(a for each in parsed for a in each.arguments))


def _declared(cursor: Cursor, protected: bool) -> list[tree.Component | tree.Class]:
    """Take a class or a clause of components, with its prefixes and its semicolon."""
    prefixes = tree.Prefixes(
        protected,
        redeclare=cursor.accept("redeclare"),
        final=cursor.accept("final"),
        inner=cursor.accept("inner"),
        outer=cursor.accept("outer"),
        replaceable=cursor.accept("replaceable"),
    )
    elements: list[tree.Component | tree.Class]
    if cursor.token in declarations.FIRST_OF_CLASS or cursor.token == "encapsulated":
        elements = [class_definition(cursor, prefixes)]
    elif is_identifier(cursor.token) or cursor.token in _FIRST_OF_COMPONENT:
        elements = [*declarations.component_clause(cursor, prefixes)]
    else:
        raise cursor.unexpected("a declaration")
    if cursor.token == "constrainedby":
        constraint = declarations.constraint(cursor, prefixes)
        text, annotation = description(cursor)
        for element in elements:
            element.constraint = constraint
            element.description = element.description or text
            element.annotation = element.annotation or annotation
    cursor.expect(";")
    return elements


def _import_clause(cursor: Cursor) -> list[tree.Import]:
    place = cursor.place
    cursor.expect("import")
    alias = None
    if cursor.following == "=":
        alias = cursor.identifier()
        cursor.take()
    if cursor.accept("."):
        cursor.tolerate("a dot before an imported name")
    parts = [cursor.identifier()]
    while cursor.token == "." and cursor.following not in ("*", "{"):
        cursor.take()
        parts.append(cursor.identifier())

    if alias or cursor.token not in (".", ".*"):
        found = [tree.Import(place, tree.Name(tuple(parts)), alias or parts[-1])]
    elif cursor.take() == ".*" or cursor.accept("*"):
        found = [tree.Import(place, tree.Name(tuple(parts)), None)]
    else:
        cursor.expect("{")
        names = [cursor.identifier() for _ in cursor.items("}")]
        found = [tree.Import(place, tree.Name((*parts, name)), name) for name in names]
    description(cursor)
    cursor.expect(";")
    return found


def _extends_clause(cursor: Cursor, protected: bool) -> tree.Extends:
    place = cursor.place
    cursor.expect("extends")
    found = tree.Extends(place, cursor.type_specifier(), protected=protected)
    if cursor.token == "(":
        found.modification = tree.Modification(cursor.place)
        arguments = []
        removed: list[str | tree.Connect] = []
        for _ in declarations.argument_list(cursor):
            if cursor.accept("break"):
                removed.append(
                    connect(cursor) if cursor.token == "connect" else cursor.identifier()
                )
            else:
                arguments.append(declarations.argument(cursor))
        found.modification.arguments, found.removed = tuple(arguments), tuple(removed)
    declarations.annotation(cursor)
    cursor.expect(";")
    return found


def _external(cursor: Cursor) -> tree.External:
    found = tree.External(cursor.place)
    cursor.expect("external")
    if cursor.token[:1] == '"':
        found.language = string_value(cursor.take(), found.place)
    if cursor.token not in ("annotation", ";"):
        if cursor.following != "(":
            found.result = reference(cursor)
            cursor.expect("=")
        found.function = cursor.identifier()
        called = call(cursor, tree.Reference(found.place, tree.Name((found.function,)), ((),)))
        if called.named or called.iterators:
            raise syntax_error(found.place, "expected only plain arguments in an external call")
        found.arguments = called.positional
    declarations.annotation(cursor)
    cursor.expect(";")
    return found
