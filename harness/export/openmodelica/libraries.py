"""Which Modelica libraries a model can reach. This is known without omc, for the cache's sake."""

import os
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from harness import names
from harness.errors import InputError
from harness.export.cache import digest
from harness.export.source import LIBRARY, Source, code_only
from harness.files import PathLike, read_text


@dataclass(frozen=True)
class Libraries:
    """The libraries of one export."""

    loaded: list[Path]
    """Libraries to load, each after those that it uses."""
    folders: list[Path]
    """Where omc looks for any other library that the model names."""
    fingerprint: str
    """A hash of every library that omc may read."""


def find_libraries(source: Source, wanted: Sequence[PathLike], omc: Path) -> Libraries:
    """Resolve libraries' folders and files, folders of libraries, and installed names."""
    loaded, folders, by_name = [], [], []
    for entry in [wanted] if isinstance(wanted, str | os.PathLike) else wanted:
        path = Path(os.path.normpath(Path(entry).absolute()))
        if path.name == "package.mo":
            path = path.parent
        if _is_library(path):
            loaded.append(path)
        elif any(_inside(path)):
            folders.append(path)
        elif re.fullmatch(r"\w+( [^/\\]+)?", str(entry)):
            by_name.append(str(entry))
        elif os.path.lexists(path):
            raise InputError(f"{entry}: not a Modelica library, which is or holds a .mo file.")
        else:
            raise InputError(f"{entry}: no such file or folder.")

    own = [source.root.resolve()] if source.root else []
    # omc looks next to each package that it loads.
    packages = [path for path in [*loaded, *own] if path.is_dir()]
    folders += [each.parent for path in packages for each in (path, path.resolve())]
    folders = list(dict.fromkeys([*folders, *_installation_folders(omc)]))
    installed = [library for folder in folders for library in _inside(folder)]
    versions = {path.name.removesuffix(".mo"): path for path in reversed(installed)}
    for name in by_name:
        if name in versions:
            loaded.append(versions[name])
        elif name not in map(_name, installed):  # else `uses` picks the version
            raise names.unknown("installed Modelica library", name, sorted(versions))

    text = "\n".join([source.extends(), *source.texts.values()])
    if LIBRARY.name not in map(_name, [*loaded, *own]):
        installed.insert(0, LIBRARY)
    reached = _reachable(text.encode(), loaded, installed)
    if LIBRARY in reached:
        loaded.append(LIBRARY)
    resources = [part for path in own for part in _resources(path)]
    fingerprint = digest([*map(str, map(_name, loaded)), *reached.values(), *resources])
    return Libraries(_in_order_of_use(loaded), folders, fingerprint)


def top_file(library: Path) -> Path:
    """Give the file by which a library is loaded."""
    return library / "package.mo" if library.is_dir() else library


def _installation_folders(omc: Path) -> list[Path]:
    chosen = os.environ.get("OPENMODELICALIBRARY", "").split(os.pathsep)
    home = Path(os.environ.get("APPDATA") or Path.home())
    usual = [home / ".openmodelica" / "libraries", omc.parents[1] / "lib" / "omlibrary"]
    return [Path(folder).resolve() for folder in chosen if folder] or usual


def _is_library(path: Path) -> bool:
    try:
        return top_file(path).suffix == ".mo" and top_file(path).is_file()
    except OSError:
        return False


def _inside(folder: Path) -> list[Path]:
    try:
        return sorted(filter(_is_library, folder.iterdir()))
    except OSError:
        return []


def _name(library: Path) -> str:
    """Give ``Modelica`` for ``Modelica 4.0.0``."""
    return library.name.removesuffix(".mo").partition(" ")[0]


def _reachable(text: bytes, loaded: list[Path], installed: list[Path]) -> dict[Path, str]:
    """Hash the loaded libraries, those that the text names, those that they name, and so on."""

    def named(code: bytes) -> list[Path]:
        return [path for path in installed if os.fsencode(_name(path)) in code]

    hashes: dict[Path, str] = {}
    waiting = [*loaded, *named(text)]
    while waiting:
        if (library := waiting.pop(0)) not in hashes:
            files = sorted(library.rglob("*.mo")) if library.is_dir() else [library]
            try:
                texts = [file.read_bytes() for file in files]
            except OSError as error:
                raise InputError(f"{error.filename}: {error.strerror}.") from error
            hashes[library] = digest([os.fsencode(library.name), *texts, *_resources(library)])
            waiting += named(b"\n".join(texts))
    return hashes


def _resources(library: Path) -> Iterator[str]:
    """Describe the tables and the C code that come with a library. They can be large."""
    folder = (library if library.is_dir() else library.parent) / "Resources"
    for file in sorted(filter(Path.is_file, folder.rglob("*"))):
        status = file.stat()
        yield f"{file.relative_to(folder)!r} {status.st_size} {status.st_mtime_ns}"


def _in_order_of_use(libraries: list[Path]) -> list[Path]:
    """Put a library before its users, or omc would look for another copy of it."""
    code = {path: code_only(read_text(top_file(path))) for path in libraries}
    ordered: list[Path] = []

    def place(library: Path) -> None:
        text = code.pop(library)
        for other in libraries:
            if other in code and re.search(rf"\b{re.escape(_name(other))}\s*\(\s*version", text):
                place(other)
        ordered.append(library)

    while code:
        place(next(iter(code)))
    return ordered
