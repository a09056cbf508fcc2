"""Modelica to FMU."""

import os
import sysconfig
from importlib import metadata
from pathlib import Path

from harness.export.cache import cached, digest
from harness.export.source import LIBRARY, Source, find_source, networks
from harness.files import PathLike, copy

__all__ = ["build", "build_source", "find_source", "networks"]


def build(model: PathLike, output: PathLike | None = None, *, overwrite: bool = False) -> Path:
    """Compile a Modelica model to an FMU, or find it in the cache.

    Parameters
    ----------
    model
        A shipped network's name, ``FILE.mo``, ``FILE.mo:Class`` or ``FOLDER:Class``.
    output
        Where to put a copy of the FMU.
    overwrite
        Whether `output` may replace a file.

    Returns
    -------
    Path
        `output` if it is given, else the FMU in the cache.
    """
    fmu = build_source(find_source(model))
    if output is None:
        return fmu
    copy(fmu, Path(output), overwrite)
    return Path(output)


def build_source(source: Source) -> Path:
    """Give the cached FMU of a class."""
    own = [*sorted(LIBRARY.rglob("*.mo")), *sorted(Path(__file__).parent.rglob("*.*"))]
    key = digest(
        [
            source.extends(),
            source.label,
            *(part for path, text in source.texts.items() for part in (path.name, text)),
            *(path.read_bytes() for path in own if path.suffix != ".pyc"),
            *map(metadata.version, ("rumoca", "casadi")),
            sysconfig.get_platform(),
            os.environ.get("CFLAGS", ""),
        ]
    )

    def make(target: Path) -> None:
        from harness.export.builtin import compile_fmu

        compile_fmu(source, key, target)

    return cached(source.label, key, make)
