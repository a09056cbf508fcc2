"""Modelica text to its tree, by recursive descent over the grammar of Modelica 3.6.

Beyond that grammar it takes ``(expression)[1]``, and with a warning a few slips whose meaning is
clear. Each of those is a call of `Cursor.tolerate`.
"""

from harness.compiler.syntax.classes import class_definition
from harness.compiler.syntax.cursor import Cursor
from harness.compiler.syntax.declarations import modification
from harness.compiler.syntax.lexer import END_OF_FILE
from harness.compiler.syntax.tree import (
    Class,
    Modification,
    Name,
    Place,
    Prefixes,
    StoredDefinition,
)
from harness.errors import ModelError


def parse(text: str, file: str) -> StoredDefinition:
    """Parse the text of a file.

    Parameters
    ----------
    text
        Modelica.
    file
        The file's name, for the places in the tree and in messages.

    Raises
    ------
    ModelError
        At the first syntax error outside an annotation, with its file and line.

    Examples
    --------
    >>> stored = parse("within Grid; model Load Real p; end Load;", "Load.mo")
    >>> stored.within, stored.classes[0].name
    (('Grid',), 'Load')
    """
    cursor = Cursor(text, Place(file, 1))
    within: tuple[str, ...] = ()
    if cursor.accept("within"):
        within = () if cursor.token == ";" else cursor.dotted()
        cursor.expect(";")
    classes: dict[str, Class] = {}
    try:
        while cursor.token != END_OF_FILE:
            found = class_definition(cursor, Prefixes(final=cursor.accept("final")))
            if classes.setdefault(found.name, found) is not found:
                raise ModelError(f"{found.place}: {found.name} is defined twice in this file.")
            cursor.expect(";")
    except RecursionError:  # the caller was deep already
        raise cursor.too_deep() from None
    return StoredDefinition(within, tuple(classes.values()), tuple(cursor.warnings))


def parse_modification(text: str, file: str) -> Modification:
    """Parse a modification on its own, such as ``(a.b=1, c=true)``.

    Parameters
    ----------
    text
        Modelica.
    file
        What to call the text in places and messages.
    """
    cursor = Cursor(text, Place(file, 1))
    try:
        found = modification(cursor)
    except RecursionError:
        raise cursor.too_deep() from None
    if found is None:
        raise cursor.unexpected("`(` or `=`")
    if cursor.token != END_OF_FILE:
        raise cursor.unexpected("the end of the modification")
    return found


def parse_name(text: str) -> Name:
    """Parse the full name of a class, such as ``Grid.'Case 1'``."""
    cursor = Cursor(text, Place(text, 1))
    parts = cursor.dotted()
    if cursor.token != END_OF_FILE:
        raise cursor.unexpected("the end of the name")
    return Name(parts, is_global=True)
