"""The versions of libraries, and the choice among them, by the specification's section 18.8."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from harness.compiler.syntax import tree
from harness.compiler.syntax.parser import parse
from harness.compiler.syntax.storage import top_file
from harness.errors import InputError
from harness.files import read_text

_NUMBERED = re.compile(r"([0-9]{1,9}(?:\.[0-9]{1,9})*)(.*)")
_ANNOTATED = re.compile(r"ersion\s*=")
"""In ``version =`` and ``noneFromVersion =``. A file with neither need not be parsed."""


@dataclass(frozen=True)
class Versions:
    """What a library says of versions."""

    own: str = ""
    replaces: tuple[str, ...] = ()
    """The earlier versions whose users need no change."""
    uses: dict[str, str] = field(default_factory=dict)
    """The version of each library that it was written for."""

    def serves(self, wanted: str) -> bool:
        """Tell whether it can stand for a version."""
        return _same(self.own, wanted) or any(_same(old, wanted) for old in self.replaces)


def versions_of(library: Path) -> Versions:
    """Read the annotation of a library's top class. The version in its path's name comes first."""
    try:
        text = read_text(top_file(library))
        classes = parse(text, str(library)).classes if _ANNOTATED.search(text) else ()
        annotations = [each.annotation() for each in classes if each.annotation]
    except InputError:  # the compiler reports it, if the model needs what is broken
        annotations = []
    uses = {
        name: version
        for name, used in _arguments(_named(annotations, "uses"))
        for version in _strings([used], "version")
    }
    own = _in_name(library) or next(_strings(annotations, "version"), "")
    replaces = _strings(_named(annotations, "conversion"), "noneFromVersion")
    return Versions(own, tuple(replaces), uses)


def choose(copies: Sequence[Path], wanted: str = "") -> Path:
    """Choose among the installed copies of one library, which are in the order of their folders.

    That is the first with the wanted version, else the first that replaces it. Failing both, it is
    from the first folder: the copy with no version in its name, else the latest.
    """
    if wanted and len(copies) > 1:
        versions = {path: versions_of(path) for path in copies}
        exact = [path for path in copies if _same(versions[path].own, wanted)]
        if fitting := exact or [path for path in copies if versions[path].serves(wanted)]:
            return fitting[0]
    first = [path for path in copies if path.parent == copies[0].parent]
    return max(first, key=lambda path: (not _in_name(path), _order(_in_name(path))))


def _in_name(library: Path) -> str:
    return library.name.removesuffix(".mo").partition(" ")[2]


def _order(version: str) -> tuple[list[int], bool, str]:
    """Give a key by which 4.0.0 follows 4.0.0 Beta 1, and equals 4.0 and 4.0.0+maint.om."""
    found = _NUMBERED.fullmatch(version.partition("+")[0])
    if not found:
        return [], False, version
    numbers = [int(number) for number in found[1].split(".")]
    while len(numbers) > 1 and not numbers[-1]:
        numbers.pop()
    return numbers, not found[2], found[2]


def _same(version: str, other: str) -> bool:
    return _order(version) == _order(other)


def _arguments(outer: Sequence[tree.Modification]) -> Iterator[tuple[str, tree.Modification]]:
    for modification in outer:
        for argument in modification.arguments:
            if isinstance(argument, tree.ElementModification) and argument.modification:
                yield ".".join(argument.name), argument.modification


def _named(outer: Sequence[tree.Modification], wanted: str) -> list[tree.Modification]:
    return [inner for name, inner in _arguments(outer) if name == wanted]


def _strings(outer: Sequence[tree.Modification], name: str) -> Iterator[str]:
    for inner in _named(outer, name):
        if isinstance(inner.value, tree.Literal) and isinstance(inner.value.value, str):
            yield inner.value.value
