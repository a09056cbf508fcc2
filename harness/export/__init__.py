"""Modelica to FMU."""

import functools
import hashlib
import json
import os
import re
import warnings
import zipfile
from collections.abc import Sequence
from contextlib import suppress
from importlib import metadata
from pathlib import Path
from typing import TypeVar

from harness import names
from harness.errors import InputError, ModelError
from harness.export import openmodelica
from harness.export.binaries import compiling
from harness.export.cache import TABLE_FILES, WARNINGS, digest
from harness.export.loading import load_classes
from harness.export.platforms import binary_folders
from harness.export.source import Source, find_source, networks
from harness.export.toolchain import Toolchain, compiled
from harness.files import PathLike, copy

__all__ = ["COMPILERS", "build", "build_source", "find_source", "networks"]

COMPILERS = ("builtin", "openmodelica")

_Stored = TypeVar("_Stored")

_HINT = "Try --compiler openmodelica."
_MAY_BE_VALID = re.compile("built-in compiler|nest more than|FMU's own|default of the input")


def build(
    model: PathLike,
    output: PathLike | None = None,
    *,
    compiler: str = "builtin",
    libraries: Sequence[PathLike] = (),
    overwrite: bool = False,
    platforms: Sequence[str] = (),
) -> Path:
    """Compile a Modelica model to an FMU, or find it in the cache.

    Parameters
    ----------
    model
        A shipped network's name, ``FILE.mo``, ``FILE.mo:Class``, ``FOLDER:Class``, or the full name
        of a class in a library.
    output
        Where to put a copy of the FMU.
    compiler
        ``"builtin"`` or ``"openmodelica"``.
    libraries
        Modelica libraries. Each is a library's folder or file, a folder of libraries, or the name
        of an installed library. ``$MODELICAPATH`` and OpenModelica's own folder are searched too.
    overwrite
        Whether `output` may replace a file.
    platforms
        Other platforms to add binaries for: ``"win64"``, ``"darwin64"`` (Intel and ARM),
        ``"linux64"``, ``"aarch64-linux"`` or ``"linux64-arm"``. They need the ``ziglang`` extra
        and the built-in compiler.

    Returns
    -------
    Path
        `output` if it is given, else the FMU in the cache.

    Raises
    ------
    ModelError
        If the model cannot be compiled.

    Examples
    --------
    >>> fmu = build("kundur", "kundur.fmu")
    >>> Plant(fmu).modes().electromechanical().frequency_hz.round(2)
    array([0.61, 1.3 , 1.35])
    """
    platforms = [platforms] if isinstance(platforms, str) else list(platforms)
    fmu = build_source(find_source(model, libraries), compiler, libraries, platforms)
    if output is None:
        return fmu
    copy(fmu, Path(output), overwrite)
    return Path(output)


def build_source(
    source: Source,
    compiler: str = "builtin",
    libraries: Sequence[PathLike] = (),
    platforms: Sequence[str] = (),
) -> Path:
    """Give the cached FMU of a class."""
    if compiler not in COMPILERS:
        raise names.unknown("compiler", compiler, COMPILERS)
    if compiler == "openmodelica":
        if platforms:
            raise InputError("Only the built-in compiler builds for other platforms.")
        return openmodelica.build_fmu(source, libraries)
    try:
        fmu = _build_builtin(source, libraries, platforms)
    except ModelError as error:
        if _MAY_BE_VALID.search(str(error)):
            raise ModelError(f"{error} {_HINT}") from error
        raise
    for message in _stored(fmu, WARNINGS, list[str]()):
        warnings.warn(message, stacklevel=2)
    return fmu


def _stored(fmu: Path, name: str, default: _Stored) -> _Stored:
    """Give what the compiler has left in an FMU as a JSON file, if it has."""
    with zipfile.ZipFile(fmu) as archive:
        return json.loads(archive.read(name)) if name in archive.namelist() else default


def _build_builtin(source: Source, libraries: Sequence[PathLike], platforms: Sequence[str]) -> Path:
    top, fingerprint = load_classes(source, libraries)
    here = Path(__file__).parent
    own = [
        *sorted(here.glob("*.*")),
        *sorted(here.with_name("compiler").rglob("*.*")),
    ]
    # The C compilers stay out of the GUID, so that two machines can give the same bytes.
    guid = digest(
        [
            source.extends(),
            source.label,
            fingerprint,
            *(path.read_bytes() for path in own if path.suffix != ".pyc"),
            metadata.version("casadi"),
        ]
    )

    def make(guid: str, target: Path) -> None:
        with compiling(binary_folders(platforms)) as binaries:
            # The compiler's imports take about as long as the runtime's C files do meanwhile.
            from harness.export.builtin import compile_fmu

            compile_fmu(source, top, guid, binaries, target)

    def toolchains() -> list[Toolchain]:
        return [each for some in binary_folders(platforms).values() for each in some]

    def built(guid: str) -> Path:
        key = digest([guid, *sorted(set(platforms))])
        return compiled(source.label, key, toolchains, functools.partial(make, guid))

    # A model may work out the name of a table's file, and then only its FMU knows that file.
    fmu = built(guid)
    if not _stored(fmu, TABLE_FILES, dict[str, str]()):
        return fmu
    # The same text means other files in another folder.
    places = [Path.cwd(), *(path.resolve() for path in source.paths)]
    guid = digest([guid, *map(os.fsencode, places)])
    fmu = built(guid)
    if changed := _changed_table_files(fmu):
        fmu = built(digest([guid, *changed]))
    return fmu


def _changed_table_files(fmu: Path) -> list[str]:
    """Give the present hashes of the files that an FMU's tables were read from, if any differs."""
    stored = _stored(fmu, TABLE_FILES, dict[str, str]())
    present = dict.fromkeys(stored, "unreadable")
    for name in stored:
        with suppress(OSError):
            present[name] = hashlib.sha256(Path(name).read_bytes()).hexdigest()
    return [] if present == stored else list(present.values())
