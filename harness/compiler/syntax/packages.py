"""Files and folders as classes, by the specification's chapter 13. Each is read on first use."""

import functools
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path

from harness.compiler.syntax.lexer import IDENTIFIER
from harness.compiler.syntax.parser import parse
from harness.compiler.syntax.storage import (
    PACKAGE_FILE,
    is_package,
    library_name,
    members,
    seems_to_hold_only,
    top_file,
    within_of,
)
from harness.compiler.syntax.tree import Class, Composition, Place, StoredDefinition
from harness.errors import ModelError
from harness.files import read_text

_FullName = tuple[str, ...]

_DEFINED = re.compile(
    r"\b(?:class|model|record|block|connector|type|package|function|operator)\b"
    rf"(?=\s*+(?:({IDENTIFIER})|/[/*]))"
)
"""Finds the name of every class in a text and some more, or nothing where a comment comes first."""


def top_level(paths: Iterable[Path], installed: Iterable[Path] = ()) -> "Package":
    """Give the top-level classes of some files and libraries, by name.

    Where several define a name, the first wins. A file is parsed when a class in it is asked for,
    and the same `Class` is given each time.

    Parameters
    ----------
    paths
        Files, and folders with a ``package.mo``. They may have any name, and a file may hold
        several classes. With a ``within``, those join that package of another path.
    installed
        Libraries that are known by the name of their file or folder alone, which may end in a
        version, as ``Modelica 4.0.0`` and ``Complex 4.0.0.mo`` do. They come after `paths`.

    Returns
    -------
    Package
        A mapping. Its ``warnings`` grow as files are read.

    Examples
    --------
    >>> top = top_level([Path("M.mo"), Path("lib/Modelica 4.0.0")])  # doctest: +SKIP
    >>> top["Modelica"].stored["Constants"].restriction  # doctest: +SKIP
    'package'
    """
    given: list[_GivenFile] = []
    for rank, path in enumerate(paths):
        folders = filter(None, (_folder_of(earlier.path) for earlier in given))
        is_stray = any(path.is_relative_to(folder) for folder in folders)
        given.append(_GivenFile(top_file(path), rank, is_stray))
    by_name = {library_name(path): top_file(path) for path in reversed(list(installed))}
    return Package((), by_name, len(given), given, [])


def strays(package: Path, texts: Mapping[Path, str]) -> Iterator[Path]:
    """Give those files of a package that hold more than their place says, or belong elsewhere.

    The specification forbids them. Given to `top_level` after the package, they supply what it
    lacks, with a warning.
    """
    for file, text in texts.items():
        stored = _folder_of(file) or file
        if stored == package:
            continue
        name, within = stored.stem, within_of(text)
        in_place = bool(within) and within[1:] == stored.parent.parts[len(package.parts) :]
        if in_place and seems_to_hold_only(text, name):
            continue
        try:
            defined = [each.name for each in parse(text, str(file)).classes]
        except ModelError:  # it is reported if the model needs the file
            continue
        # A file under another name than its class's is a copy, and may be a stale one.
        if name in defined and (len(defined) > 1 or not in_place):
            yield stored


class _GivenFile:
    """A file that counts for what it declares, whatever it is called and wherever it is."""

    def __init__(self, path: Path, rank: int, is_stray: bool) -> None:
        self.path = path
        self.rank = rank
        """Its position among the paths."""
        self.is_stray = is_stray
        """It is in the folder of an earlier path."""
        self._text = read_text(path)
        self.within = within_of(self._text)

    @functools.cached_property
    def parsed(self) -> StoredDefinition:
        return parse(self._text, str(self.path))

    @functools.cached_property
    def classes(self) -> dict[str, Class]:
        return {each.name: each for each in self.parsed.classes}

    @functools.cached_property
    def _mentioned(self) -> set[str]:
        return set(_DEFINED.findall(self._text))

    def defines(self, name: str) -> bool:
        """Tell whether it has a class. It is not parsed if a search rules that out."""
        hidden_by_comment = "" in self._mentioned and name in self._text
        return (name in self._mentioned or hidden_by_comment) and name in self.classes


class Package(Mapping[str, Class]):
    """The classes of the top level, or those that a package has outside its own text."""

    def __init__(
        self,
        name: _FullName,
        files: Mapping[str, Path],
        rank: int,
        given: Sequence[_GivenFile],
        warnings: list[str],
    ) -> None:
        self._name, self._files, self._rank, self._given = name, files, rank, given
        self._joining = [file for file in given if file.within == name]
        self._read: dict[str, Class] = {}
        self.warnings = warnings
        """Of all that has been read so far, in this package or any other of its top level."""

    def __contains__(self, name: object) -> bool:
        return name in self._files or any(file.defines(str(name)) for file in self._joining)

    def __iter__(self) -> Iterator[str]:
        joined = [name for file in self._joining for name in file.classes]
        return iter(dict.fromkeys([*joined, *self._files]))

    def __len__(self) -> int:
        return sum(1 for _ in self)

    def __bool__(self) -> bool:
        return bool(self._files or self._joining)

    def __getitem__(self, name: str) -> Class:
        if name not in self._read:
            self._read[name] = self._find(name)
        return self._read[name]

    def _find(self, name: str) -> Class:
        for file in self._joining:
            comes_first = file.rank < self._rank and not file.is_stray
            if (comes_first or name not in self._files) and file.defines(name):
                self._warn(*file.parsed.warnings)
                if file.is_stray:
                    place, full = file.classes[name].place.short, ".".join([*self._name, name])
                    self._warn(f"{place}: {full} is not in the file that its name stands for.")
                # A second class in a package.mo has no share in the folder.
                is_first = file.classes[name] is file.parsed.classes[0]
                folder = _folder_of(file.path) if is_first else None
                return self._filled(file.classes[name], folder, file.rank)
        path = self._files[name]
        return self._filled(self._stored_class(name, path), _folder_of(path), self._rank)

    def _stored_class(self, name: str, path: Path) -> Class:
        """Read a file whose place says which class it holds."""
        parsed, start = parse(read_text(path), str(path)), Place(str(path), 1)
        self._warn(*parsed.warnings)
        found = next((each for each in parsed.classes if each.name == name), None)
        if found is None:
            held = f"it defines {parsed.classes[0].name}" if parsed.classes else "it has no class"
            line = parsed.classes[0].place.line if parsed.classes else 1
            raise ModelError(
                f"{path}:{line}: by its name this file must define {name}, but {held}."
            )
        if parsed.within != self._name:
            has = f"`within {'.'.join(parsed.within)};`" if parsed.within else "no package named"
            problem = (
                f"by its place this file must begin with "
                f"`within {'.'.join(self._name)};`, but it has {has}."
            )
            # In an enclosing package, its names would be looked up in the same scopes, or fewer.
            if parsed.within != self._name[: len(parsed.within)]:
                raise ModelError(f"{start}: {problem}")
            self._warn(f"{start.short}: {problem}")
        if self._name and path.name != PACKAGE_FILE and is_package(path.with_suffix("")):
            self._warn(
                f"{start.short}: the folder beside it defines {name} too. This file is used."
            )
        return found

    def _filled(self, found: Class, folder: Path | None, rank: int) -> Class:
        """Give a class those in its folder, and those of files that say they are within it."""
        name = (*self._name, found.name)
        inside = [file for file in self._given if file.within[: len(name)] == name]
        if folder or inside:
            files = members(folder) if folder else {}
            found.stored = package = Package(name, files, rank, inside, self.warnings)
            elements = found.body.elements if isinstance(found.body, Composition) else ()
            for element in elements:
                if isinstance(element, Class):
                    package._filled(element, None, rank)
        return found

    def _warn(self, *warnings: str) -> None:
        known = set(self.warnings)
        self.warnings += [each for each in dict.fromkeys(warnings) if each not in known]


def _folder_of(file: Path) -> Path | None:
    """Give the folder that holds the members of a file's class, if there is one."""
    return file.parent if file.name == PACKAGE_FILE else None
