"""Modelica to FMU."""

import functools
import hashlib
import json
import os
import re
import sysconfig
import warnings
import zipfile
from collections.abc import Sequence
from contextlib import suppress
from importlib import metadata
from pathlib import Path

from harness import names
from harness.errors import ModelError
from harness.export import openmodelica
from harness.export.cache import TABLE_FILES, WARNINGS, cached, digest
from harness.export.loading import load_classes
from harness.export.source import Source, find_source, networks
from harness.files import PathLike, copy

__all__ = ["COMPILERS", "build", "build_source", "find_source", "networks"]

COMPILERS = ("builtin", "openmodelica")

_HINT = "Try --compiler openmodelica."
_MAY_BE_VALID = re.compile("built-in compiler|nest more than|FMU's own|default of the input")


def build(
    model: PathLike,
    output: PathLike | None = None,
    *,
    compiler: str = "builtin",
    libraries: Sequence[PathLike] = (),
    overwrite: bool = False,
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

    Returns
    -------
    Path
        `output` if it is given, else the FMU in the cache.
    """
    fmu = build_source(find_source(model, libraries), compiler, libraries)
    if output is None:
        return fmu
    copy(fmu, Path(output), overwrite)
    return Path(output)


def build_source(
    source: Source, compiler: str = "builtin", libraries: Sequence[PathLike] = ()
) -> Path:
    """Give the cached FMU of a class."""
    if compiler not in COMPILERS:
        raise names.unknown("compiler", compiler, COMPILERS)
    if compiler == "openmodelica":
        return openmodelica.build_fmu(source, libraries)
    try:
        fmu = _build_builtin(source, libraries)
    except ModelError as error:
        if _MAY_BE_VALID.search(str(error)):
            raise ModelError(f"{error} {_HINT}") from error
        raise
    for message in _stored_warnings(fmu):
        warnings.warn(message, stacklevel=2)
    return fmu


def _stored_warnings(fmu: Path) -> list[str]:
    with zipfile.ZipFile(fmu) as archive:
        return json.loads(archive.read(WARNINGS)) if WARNINGS in archive.namelist() else []


def _build_builtin(source: Source, libraries: Sequence[PathLike]) -> Path:
    top, fingerprint = load_classes(source, libraries)
    here = Path(__file__).parent
    own = [
        *sorted(here.glob("*.*")),
        *sorted(here.with_name("compiler").rglob("*.*")),
    ]
    key = digest(
        [
            source.extends(),
            source.label,
            fingerprint,
            *(path.read_bytes() for path in own if path.suffix != ".pyc"),
            metadata.version("casadi"),
            sysconfig.get_platform(),
            os.environ.get("CFLAGS", ""),
        ]
    )

    def make(guid: str, target: Path) -> None:
        from harness.export.builtin import compile_fmu

        compile_fmu(source, top, guid, target)

    # A model may work out the name of a table's file, and then only its FMU knows that file.
    fmu = cached(source.label, key, functools.partial(make, key))
    if changed := _changed_table_files(fmu):
        key = digest([key, *changed])
        fmu = cached(source.label, key, functools.partial(make, key))
    return fmu


def _changed_table_files(fmu: Path) -> list[str]:
    """Give the present hashes of the files that an FMU's tables were read from, if any differs."""
    with zipfile.ZipFile(fmu) as archive:
        stored = json.loads(archive.read(TABLE_FILES)) if TABLE_FILES in archive.namelist() else {}
    present = dict.fromkeys(stored, "unreadable")
    for name in stored:
        with suppress(OSError):
            present[name] = hashlib.sha256(Path(name).read_bytes()).hexdigest()
    return [] if present == stored else list(present.values())
