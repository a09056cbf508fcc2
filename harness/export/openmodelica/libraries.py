"""Which Modelica libraries omc must load. This is known without omc, for the cache's sake."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from harness.compiler.syntax.storage import library_name, top_file
from harness.export.cache import digest
from harness.export.contents import Reach, code_only
from harness.export.libraries import library_path
from harness.export.source import LIBRARY, Source
from harness.files import PathLike, read_text


@dataclass(frozen=True)
class Libraries:
    """The libraries of one export."""

    loaded: list[Path]
    """Libraries to load, each after those that it uses."""
    folders: list[Path]
    """Where omc looks for any other library that the model names."""
    fingerprint: str
    """A hash of the model's files, and of every library that omc may read."""


def find_libraries(source: Source, wanted: Sequence[PathLike], omc: Path) -> Libraries:
    """Resolve libraries' folders and files, folders of libraries, and installed names."""
    path = library_path(wanted, source.root, [omc.parents[1] / "lib" / "omlibrary"])
    loaded, installed = list(path.loaded), path.installed
    if LIBRARY.name not in map(library_name, filter(None, [*loaded, source.root])):
        installed = [LIBRARY, *(each for each in installed if each != LIBRARY)]
    reach = Reach(source.top_name, source.paths)
    reached = reach.libraries(loaded, installed)
    if LIBRARY in reached and LIBRARY not in loaded:
        loaded.append(LIBRARY)
    fingerprint = digest([*(repr(each.name) for each in loaded), reach.fingerprint(reached)])
    return Libraries(_in_order_of_use(loaded), path.folders, fingerprint)


def _in_order_of_use(libraries: list[Path]) -> list[Path]:
    """Put a library before its users, or omc would look for another copy of it."""
    code = {path: code_only(read_text(top_file(path))) for path in libraries}
    ordered: list[Path] = []

    def place(library: Path) -> None:
        text = code.pop(library)
        for other in libraries:
            used = rf"\b{re.escape(library_name(other))}\s*\(\s*version"
            if other in code and re.search(used, text):
                place(other)
        ordered.append(library)

    while code:
        place(next(iter(code)))
    return ordered
