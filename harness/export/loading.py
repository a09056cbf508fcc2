"""The classes that the built-in compiler sees: the user's, then the libraries', then our own."""

import functools
import warnings
from collections.abc import Callable, Sequence
from pathlib import Path

from harness.compiler.syntax.packages import Package, strays, top_level
from harness.compiler.syntax.storage import library_name, top_file, within_of
from harness.export.contents import Reach
from harness.export.libraries import LibraryPath, library_path
from harness.export.missing import STAND_IN
from harness.export.source import LIBRARY, Source
from harness.export.versions import Versions, choose, versions_of
from harness.files import PathLike, read_text

_MAX_ROUNDS = 5
"""Of choosing versions. A chosen library's `uses` can change the choice of another."""


def load_classes(source: Source, libraries: Sequence[PathLike] = ()) -> tuple[Package, str]:
    """Give the top-level classes for a model, and a hash of every file that it can reach.

    Parameters
    ----------
    source
        The model.
    libraries
        As for `build`.

    Returns
    -------
    top
        A mapping from names to classes, which parses a file when a class in it is asked for. Its
        ``warnings`` are those of the files that have been parsed so far.
    fingerprint
        It does not cover the model's name and modifiers.

    Warns
    -----
    UserWarning
        If a `uses` annotation asks for a version of a library that is not there.
    """
    path = library_path(libraries, source.root)
    reach, versions = Reach(source.top_name, source.paths), functools.cache(versions_of)
    own = [source.root] if source.root else []

    wanted: dict[str, str] = {}
    for _ in range(_MAX_ROUNDS):
        installed = _one_of_each(source, path, wanted)
        reached = reach.libraries(path.loaded, installed)
        # Of two users of a library, the one nearer to the model decides.
        users = reversed([*own, *reached])
        before, wanted = wanted, {n: v for user in users for n, v in versions(user).uses.items()}
        if wanted == before:
            break
    _warn_of_versions(own, reached, versions)

    given = source.paths[::-1]  # the part that the user named wins over its package
    if reach.own and reach.own.root.is_dir():
        given += strays(reach.own.root, reach.own.texts)
    return top_level([*given, *path.loaded], installed), reach.fingerprint(reached)


def _one_of_each(source: Source, path: LibraryPath, wanted: dict[str, str]) -> list[Path]:
    """Choose a copy of each library that is neither the model's own nor loaded."""
    copies: dict[str, list[Path]] = {}
    for library in path.installed:
        copies.setdefault(library_name(library), []).append(library)
    copies[LIBRARY.name] = [LIBRARY]
    copies.setdefault(STAND_IN.name, [STAND_IN])
    taken = set(map(library_name, path.loaded))
    if source.root and not within_of(read_text(top_file(source.root))):
        taken.add(source.top_name)
    return [
        choose(each, wanted.get(name, "")) for name, each in copies.items() if name not in taken
    ]


def _warn_of_versions(
    own: list[Path], reached: list[Path], versions: Callable[[Path], Versions]
) -> None:
    taken = {library_name(path): path for path in reversed(reached)}
    for user in [*own, *reached]:
        for name, wanted in versions(user).uses.items():
            # A library that states no version, such as the stand-in, is taken on trust.
            if name in taken and (found := versions(taken[name])).own and not found.serves(wanted):
                warnings.warn(
                    f"{library_name(user)} uses {name} {wanted}, but gets version {found.own} "
                    f"from {taken[name]}.",
                    stacklevel=3,
                )
