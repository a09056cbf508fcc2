"""Where Modelica libraries are: those that the user names, and those that are installed."""

import os
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from harness import names
from harness.compiler.syntax.storage import PACKAGE_FILE, is_class_name, library_name, top_file
from harness.errors import InputError
from harness.export.missing import where_to_get
from harness.files import PathLike


@dataclass(frozen=True)
class LibraryPath:
    """The libraries at hand for one model. Each is a ``.mo`` file or a package's folder."""

    loaded: list[Path]
    """The libraries that were named by their path or with their version."""
    folders: list[Path]
    """Where any other library is looked for, in order."""
    installed: list[Path]
    """The libraries in those folders, in the folders' order."""


def as_entries(libraries: Sequence[PathLike] | PathLike) -> tuple[str, ...]:
    """Give the ``libraries`` argument as texts. One path stands for a list of one."""
    several = [libraries] if isinstance(libraries, str | os.PathLike) else libraries
    return tuple(os.fspath(entry) for entry in several)


def library_path(
    wanted: Sequence[PathLike], own: Path | None = None, fallback: Iterable[Path] = ()
) -> LibraryPath:
    """Find the libraries that a model may use.

    Parameters
    ----------
    wanted
        Libraries' folders and files, folders of libraries, and names of installed libraries.
    own
        The file or the package of the model. As omc does, this looks beside each package.
    fallback
        Folders to search last, unless ``$OPENMODELICALIBRARY`` is set.
    """
    loaded, folders, by_name = [], [], []
    for entry in as_entries(wanted):
        path = Path(os.path.normpath(Path(entry).absolute()))
        if path.name == PACKAGE_FILE:
            path = path.parent
        if _is_library(path):
            loaded.append(path)
        elif libraries_in(path):
            folders.append(path)
        elif re.fullmatch(r"\w+( [^/\\]+)?", entry):
            by_name.append(entry)
        elif os.path.lexists(path):
            raise InputError(f"{entry}: not a Modelica library, which is or holds a .mo file.")
        else:
            raise InputError(f"{entry}: no such file or folder.")

    packages = [path for path in [*loaded, own] if path and path.is_dir()]
    folders += [each.parent for path in packages for each in (path, path.resolve())]
    folders += _folders_in("MODELICAPATH")
    folders += _folders_in("OPENMODELICALIBRARY") or [*_openmodelica_folder(), *fallback]
    folders = list(dict.fromkeys(folders))
    installed = [library for folder in folders for library in libraries_in(folder)]

    versions = {path.name.removesuffix(".mo"): path for path in reversed(installed)}
    for name in by_name:
        if " " in name and name in versions:
            loaded.append(versions[name])
        elif name not in map(library_name, installed):  # else `uses` picks the version
            error = names.unknown("installed Modelica library", name, sorted(versions))
            raise InputError(f"{error} {where_to_get(name.partition(' ')[0])}".rstrip())
    return LibraryPath(list(dict.fromkeys(loaded)), folders, installed)


def libraries_in(folder: Path) -> list[Path]:
    """Give the libraries in a folder. One that cannot be listed has none."""
    try:
        entries = sorted(folder.iterdir())
    except OSError:
        return []
    return [path for path in entries if is_class_name(library_name(path)) and _is_library(path)]


def _is_library(path: Path) -> bool:
    try:
        return top_file(path).suffix == ".mo" and top_file(path).is_file()
    except OSError:
        return False


def _folders_in(variable: str) -> list[Path]:
    listed = filter(None, os.environ.get(variable, "").split(os.pathsep))
    return [Path(os.path.realpath(folder)) for folder in listed]


def _openmodelica_folder() -> list[Path]:
    """Give the folder of OpenModelica's package manager, unless the user has no home."""
    try:
        return [Path(os.environ.get("APPDATA") or Path.home()) / ".openmodelica" / "libraries"]
    except RuntimeError:
        return []
