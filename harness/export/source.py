"""Finding the Modelica text that a model's name stands for."""

import functools
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from harness import names
from harness.compiler.syntax.storage import (
    PACKAGE_FILE,
    is_package,
    library_name,
    members,
    top_file,
    within_of,
)
from harness.errors import InputError, ModelError
from harness.export.contents import code_only, read_texts
from harness.export.libraries import libraries_in, library_path
from harness.export.missing import where_to_get
from harness.export.versions import choose
from harness.files import SHIPPED, PathLike, read_text

LIBRARY = SHIPPED / "modelica" / "GridHarness"

NETWORKS = {
    "two_area": "TwoArea",
    "kundur": "Kundur",
    "kundur_hvdc": "KundurHVDC",
    "ieee68": "IEEE68",
    "ieee68_vsc": "IEEE68VSC",
    "nordic44": "Nordic44",
    "kundur_inverters": "KundurInverters",
    "microgrid": "Microgrid",
    "ieee13_bess": "IEEE13BESS",
}

IDENTIFIER = r"(?:[A-Za-z_]\w*|'(?:[^'\\\n]|\\.)+')"
_DOTTED = re.compile(rf"{IDENTIFIER}(?:\.{IDENTIFIER})*")
_CLASS = re.compile(
    rf"\b(?P<partial>partial\s+)?(?P<kind>model|block|class|package|function|record|connector)\s+"
    rf"(?:extends\s+)?(?P<name>{IDENTIFIER})(?P<short>\s*=)?|\bend\s+(?P<end>{IDENTIFIER})"
)


@dataclass(frozen=True)
class Source:
    """A Modelica class, with the user's files that define it. The library is always at hand."""

    name: str
    """Full name of the class."""
    label: str
    """A short name that is safe in file names and in C."""
    root: Path | None = None
    """The user's file, or the top folder of the user's package."""
    part: Path | None = None
    """The file or folder in that package that the user named. It wins over any namesake there."""
    modifiers: Mapping[str, str] = field(default_factory=dict)
    """Modelica expressions that replace the values of parameters."""

    @property
    def paths(self) -> list[Path]:
        """`root` and `part`, where there are such."""
        return [path for path in (self.root, self.part) if path]

    @functools.cached_property
    def texts(self) -> Mapping[Path, str]:
        """The user's files."""
        return read_texts(*self.paths)

    @property
    def top_name(self) -> str:
        """The first part of the name."""
        return _parts(self.name)[0]

    def modified(self, modifiers: Mapping[str, str]) -> "Source":
        """Give the same class with other values for some parameters."""
        return replace(self, modifiers={**self.modifiers, **modifiers})

    def modification(self) -> str:
        """Give the modifiers as Modelica, in brackets, or nothing if there are none."""
        modifiers = ", ".join(f"{name}={value}" for name, value in sorted(self.modifiers.items()))
        return f"({modifiers})" if modifiers else ""

    def extends(self) -> str:
        """Give the clause by which another class becomes this one."""
        return f"extends .{self.name}{self.modification()};"


def networks() -> dict[str, str]:
    """List the shipped networks.

    Returns
    -------
    dict
        A line of description by each name that `Plant` and `build` take.

    Examples
    --------
    >>> print(networks()["kundur"])
    Kundur's two areas: 4 machines, 11 buses
    """
    texts = {
        name: read_text(LIBRARY / "Networks" / f"{file}.mo") for name, file in NETWORKS.items()
    }
    return {name: text.split('"', 2)[1] for name, text in texts.items()}


def find_source(model: PathLike, libraries: Sequence[PathLike] = ()) -> Source:
    """Find the class that a model's name stands for.

    Parameters
    ----------
    model
        A network's name, ``FILE.mo``, ``FILE.mo:Class``, ``FOLDER:Class``, or the full name of a
        class in a library. ``FOLDER`` is a package, a folder of libraries or a library's name.
    libraries
        As for `build`.
    """
    text = str(model)
    if text in NETWORKS:
        return Source(f"GridHarness.Networks.{NETWORKS[text]}", text)
    path, wanted = _locate(text, libraries)
    if path.is_file() and path.suffix.lower() != ".mo":
        raise InputError(f"{path}: a model is a .mo file, a package folder or a .fmu file.")

    scope = path.parent if path.name == PACKAGE_FILE else path
    root = _root(scope, libraries)
    if root.is_dir():
        scope = scope.resolve() if scope.is_dir() else scope.parent.resolve() / scope.name
    name = _find_model(path, scope, wanted)
    label = re.sub(r"\W", "_", name.rpartition(".")[2], flags=re.ASCII).strip("_")[:60]
    label = label if label[:1].isalpha() else f"model{label}"
    if root.resolve() == LIBRARY:
        return Source(name, label)
    return Source(name, label, root, None if scope == root else scope)


def _locate(text: str, libraries: Sequence[PathLike]) -> tuple[Path, str]:
    """Give the file or the package in which to look, and the name of the class if there is one."""
    location, _, wanted = text.rpartition(":")
    if (
        not location
        or Path(text).exists()
        or (re.search(r"[/\\]", wanted) and not _DOTTED.fullmatch(wanted))
    ):
        location, wanted = text, ""
    path = Path(location)
    if path.exists():
        if path.is_dir() and not is_package(path) and (inside := libraries_in(path)):
            return _library_in(path, inside, wanted), wanted
        return path, wanted

    hint = ""
    if _DOTTED.fullmatch(location) and path.suffix.lower() != ".mo":
        library, *rest = _parts(location)
        if not (rest and wanted) and (found := _library(library, libraries)):
            return found, location if rest else wanted
        hint = where_to_get(library)
    if path.suffix or len(path.parts) > 1 or hint:
        where = "" if path.is_absolute() else f" in {Path.cwd()}"
        raise InputError(f"{path}: no such file or folder{where}. {hint}".rstrip())
    raise names.unknown("network or file", location, NETWORKS)


def _library(name: str, libraries: Sequence[PathLike]) -> Path | None:
    path = library_path(libraries)
    for among in (path.loaded, [LIBRARY], path.installed):
        if copies := [library for library in among if library_name(library) == name]:
            return choose(copies)
    return None


def _library_in(folder: Path, inside: list[Path], wanted: str) -> Path:
    """Give the one of a folder's libraries with whose name that of a class begins."""
    first = wanted.partition(".")[0]
    if copies := [library for library in inside if library_name(library) == first]:
        return choose(copies)
    held = names.listed(dict.fromkeys(map(library_name, inside)))
    raise InputError(
        f"{folder} has no package.mo. It holds {held}: name one of those, or give the full name of "
        f"a class in one, as in {folder}:{library_name(inside[0])}.Model."
    )


def _root(scope: Path, libraries: Sequence[PathLike]) -> Path:
    """Give the top folder of the package of which a file or a folder is a part, else the file."""
    root = (scope if scope.is_dir() else scope.parent).resolve()
    if not scope.is_dir():
        within = within_of(read_text(scope))
        if not within or (not is_package(root) and _library(within[0], libraries)):
            return scope
    if not is_package(root):
        raise InputError(f"{scope}: it belongs to a package, but {root} has no package.mo.")
    while within_of(read_text(root / PACKAGE_FILE)) and root.name and is_package(root.parent):
        root = root.parent
    return root


def _find_model(path: Path, scope: Path, wanted: str) -> str:
    """Give the full name of a model, and scan as few files as may be for it."""
    text = read_text(scope if scope.is_file() else _file_by_name(scope, wanted))
    if wanted in _models_in(text, with_partial=True):
        return wanted  # the compiler says so if it is partial
    if scope.is_file():
        return _choose(path, wanted, _models([text]))
    texts = read_texts(scope).values()
    last = wanted.rpartition(".")[2]
    likely = _models(text for text in texts if last in text) if wanted else []
    return _choose(path, wanted, likely if _ending_in(wanted, likely) else _models(texts))


def _file_by_name(package: Path, name: str) -> Path:
    """Give the file in a package's folder that would hold a class, by the class's full name."""
    file = top_file(package)
    for part in _parts(name)[len(within_of(read_text(file))) + 1 :]:
        inner = members(file.parent).get(part) if file.name == PACKAGE_FILE else None
        if inner is None:
            break
        file = inner
    return file


def _parts(name: str) -> list[str]:
    return re.findall(IDENTIFIER, name)


def _models(texts: Iterable[str]) -> list[str]:
    return list(dict.fromkeys(name for text in texts for name in _models_in(text)))


def _models_in(text: str, with_partial: bool = False) -> Iterator[str]:
    """Give the full names of the models in a text, but for those inside other models.

    This is a scan and no parse, so that a broken file cannot hide the models of another.
    """
    within = within_of(text)
    nesting: list[tuple[str, str]] = []
    for found in _CLASS.finditer(code_only(text)):
        if found["name"]:
            kinds = ("model", "block") if found["short"] else ("model", "block", "class")
            runnable = found["kind"] in kinds and (with_partial or not found["partial"])
            if runnable and all(kind == "package" for kind, _ in nesting):
                yield ".".join([*within, *(name for _, name in nesting), found["name"]])
            if not found["short"]:
                nesting.append((found["kind"], found["name"]))
        elif nesting and nesting[-1][1] == found["end"]:
            nesting.pop()


def _ending_in(ending: str, models: list[str]) -> list[str]:
    return [name for name in models if f".{name}".endswith(f".{ending}")]


def _choose(path: Path, wanted: str, models: list[str]) -> str:
    if not models:
        raise ModelError(f"{path}: there is no Modelica model in it.")
    if wanted in models:
        return wanted
    if len(models) == 1 and not wanted:
        return models[0]
    fitting = _ending_in(wanted or path.stem, models)
    if len(fitting) == 1:
        return fitting[0]
    if wanted and not fitting:
        raise names.unknown(f"model in {path} named", wanted, models)
    raise InputError(
        f"{path} holds several models: {names.listed(fitting or models)}. "
        f"Name one, as in {path}:{(fitting or models)[-1]}."
    )
