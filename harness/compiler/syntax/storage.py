"""Which files and folders hold classes, by the specification's section 13.4. None is parsed."""

import os
import re
from collections.abc import Iterator
from pathlib import Path

from harness.compiler.syntax.lexer import BLANK, IDENTIFIER, KEYWORDS
from harness.errors import InputError

PACKAGE_FILE = "package.mo"

_IDENTIFIER = re.compile(IDENTIFIER)
_WITHIN = re.compile(rf"{BLANK}within\b((?:{BLANK}(?:{IDENTIFIER}|\.))*+){BLANK};")
_FIRST_CLASS = re.compile(rf"(?:{BLANK}(?:{'|'.join(sorted(KEYWORDS))})\b)++{BLANK}({IDENTIFIER})")
_PART = re.compile(rf"{BLANK}(?:({IDENTIFIER})|\.)")


def top_file(stored: Path) -> Path:
    """Give the file that defines the class of a file or of a package's folder."""
    return stored / PACKAGE_FILE if stored.is_dir() else stored


def library_name(library: Path) -> str:
    """Give ``Modelica`` for ``Modelica 4.0.0``, and ``Complex`` for ``Complex 4.0.0.mo``."""
    return library.name.removesuffix(".mo").partition(" ")[0]


def is_class_name(name: str) -> bool:
    """Tell whether a file or a folder of this name can hold a class."""
    return bool(_IDENTIFIER.fullmatch(name)) and name not in KEYWORDS


def within_of(text: str) -> tuple[str, ...]:
    """Give the package that a file's text says it is in."""
    found = _WITHIN.match(text)
    return tuple(filter(None, _PART.findall(found[1]))) if found else ()


def seems_to_hold_only(text: str, name: str) -> bool:
    """Tell whether a text begins and ends with a long class of some name."""
    within = _WITHIN.match(text)
    first = _FIRST_CLASS.match(text, within.end() if within else 0)
    return first is not None and first[1] == name and text.rstrip().endswith(f"end {name};")


def members(folder: Path) -> dict[str, Path]:
    """Give the file that defines each class in a package's folder.

    A folder with no ``package.mo`` is no part of the package. Nor is anything whose name is not
    that of a class, such as ``._A.mo``, ``A copy.mo`` or ``Sub.bak``. Of ``A.mo`` and ``A/``, the
    file defines the class.
    """
    try:
        with os.scandir(folder) as listing:
            entries = sorted(listing, key=lambda entry: entry.name)
    except OSError as error:
        raise InputError(f"{folder}: {error.strerror}.") from error
    found = {}
    for entry in entries:
        name = entry.name.removesuffix(".mo")
        if not is_class_name(name):
            continue
        if name == entry.name and is_package(folder / name):
            found[name] = folder / name / PACKAGE_FILE
        elif name != entry.name and not entry.is_dir():
            found[name] = folder / entry.name
    return found


def is_package(folder: Path) -> bool:
    """Tell whether a path is a folder with a ``package.mo``."""
    try:
        return (folder / PACKAGE_FILE).is_file()
    except OSError:
        return False


def files_of(library: Path) -> Iterator[Path]:
    """Give all the Modelica files of a library, each package before what is in it."""
    if library.is_dir():
        yield library / PACKAGE_FILE
        yield from _files_below(library, (library.resolve(),))
    else:
        yield library


def _files_below(folder: Path, enclosing: tuple[Path, ...]) -> Iterator[Path]:
    try:
        files = members(folder).values()
    except InputError:  # it is reported if the model needs the folder
        return
    for file in files:
        yield file
        if file.name == PACKAGE_FILE:
            inner = file.parent
            real = inner.resolve() if inner.is_symlink() else enclosing[-1] / inner.name
            if real not in enclosing:  # a link may lead back
                yield from _files_below(inner, (*enclosing, real))
