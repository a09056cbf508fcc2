"""Compiling an FMU that has C sources, and no binary for this platform."""

import io
import os
import zipfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

from harness.errors import InputError
from harness.export.cache import digest
from harness.export.toolchain import compiled, native_toolchain
from harness.fmi.archive import is_inside
from harness.fmi.description import Description

# The ways in which sources are told to leave the model's name off their function names.
_NO_PREFIX = [
    "-DFMI2_OVERRIDE_FUNCTION_PREFIX",
    "-DFMI3_OVERRIDE_FUNCTION_PREFIX",
    "-DDISABLE_PREFIX",
]


def with_binary(archive: bytes, folder: Path, description: Description, model: Any) -> Path:
    """Give a cached copy of an unpacked FMU, with a binary added."""
    sources = folder / "sources"
    units: dict[Path, list[str]] = {}
    file_sets = model.buildConfigurations[0].sourceFileSets if model.buildConfigurations else ()
    for file_set in file_sets:
        if not all(map(is_inside, file_set.sourceFiles + file_set.includeDirectories)):
            raise InputError("it names a source outside its folder.")
        flags = [
            "-O2",
            *_NO_PREFIX,
            *(f"-I{sources / each}" for each in (".", *file_set.includeDirectories)),
        ]
        flags += [
            f"-D{each.name}" + (f"={each.value}" if each.value else "")
            for each in file_set.preprocessorDefinitions
            if not each.optional
        ]
        units |= {sources / name: flags for name in file_set.sourceFiles if not name.endswith(".h")}
    binaries = sorted({description.binary(folder, kind) for kind in description.identifiers})
    if not units or not all(unit.is_file() for unit in units):
        platforms = sorted(each.name for each in folder.glob("binaries/*"))
        has = f"It has binaries for {', '.join(platforms)}" if platforms else "It has no binaries"
        raise InputError(
            f"it lacks {binaries[0]}, which this platform needs. {has}, and no C sources."
        )

    def make(target: Path) -> None:
        toolchain = native_toolchain()

        def compile_one(number: int, unit: Path) -> str:
            toolchain.compile(folder, os.path.relpath(unit, folder), units[unit], f"{number}.o")
            return f"{number}.o"

        largest_first = sorted(units, key=lambda unit: -unit.stat().st_size)
        with ThreadPoolExecutor(os.cpu_count()) as pool:
            objects = list(pool.map(compile_one, range(len(units)), largest_first))
        library = folder / f"library{toolchain.library_ending}"
        toolchain.link(library, objects)
        packed = io.BytesIO(archive)
        with zipfile.ZipFile(packed, "a") as files:
            for name in binaries:
                files.writestr(zipfile.ZipInfo(name), library.read_bytes())
        target.write_bytes(packed.getvalue())

    return compiled("compiled", digest([archive, *binaries]), lambda: [native_toolchain()], make)
