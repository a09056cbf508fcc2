"""An FMU's shared library: which file it is on this machine, and loading it once."""

import contextlib
import copy
import functools
import struct
from pathlib import Path
from typing import Any, Literal

import fmpy
from fmpy import fmi2, fmi3

from harness.errors import ModelError

Kind = Literal["cosimulation", "exchange"]

_CLASSES = {
    (2, "cosimulation"): fmi2.FMU2Slave,
    (2, "exchange"): fmi2.FMU2Model,
    (3, "cosimulation"): fmi3.FMU3Slave,
    (3, "exchange"): fmi3.FMU3Model,
}

# How the headers name processors: e_machine of <elf.h>, and cputype of <mach-o/loader.h>.
_ELF, _ELF_PROCESSORS = b"\x7fELF", {62: "x86_64", 183: "aarch64"}
_MACH_O, _MACH_O_PROCESSORS = b"\xcf\xfa\xed\xfe", {0x01000007: "x86_64", 0x0100000C: "aarch64"}
_HEADER_BYTES = 20


def binary_place(folder: Path, version: int, identifier: str) -> str:
    """Give the place in an unpacked FMU at which this machine's library is, or belongs.

    FMI 2.0 means ``linux64`` and ``darwin64`` for Intel's processors, and FMI 3.0's folders for
    all others. Many tools on ARM write to the former all the same, so the file itself is asked.
    """
    usual, exact = (
        f"binaries/{platform}/{identifier}{fmpy.sharedLibraryExtension}"
        for platform in (fmpy.platform, fmpy.platform_tuple)
    )
    if version == 3 or (folder / exact).is_file() or _is_for_another_processor(folder / usual):
        return exact
    return usual


def _is_for_another_processor(library: Path) -> bool:
    if not library.is_file():
        return False
    with library.open("rb") as file:
        header = file.read(_HEADER_BYTES).ljust(_HEADER_BYTES)
    processor = None
    if header.startswith(_ELF):
        processor = _ELF_PROCESSORS.get(struct.unpack_from("<H", header, 18)[0])
    elif header.startswith(_MACH_O):
        processor = _MACH_O_PROCESSORS.get(struct.unpack_from("<I", header, 4)[0])
    return processor not in (None, fmpy.architecture)


def functions(folder: Path, version: int, kind: Kind, identifier: str, token: str) -> Any:
    """Give an object of fmpy with the library's functions, and no instance yet."""
    return copy.copy(_loaded(folder, version, kind, identifier, token))


# A library stays loaded: some crash after they have been unloaded a thousand times.
@functools.cache
def _loaded(folder: Path, version: int, kind: Kind, identifier: str, token: str) -> Any:
    try:
        with contextlib.chdir("."):  # fmpy does not come back if loading fails
            return _CLASSES[version, kind](
                guid=token,
                modelIdentifier=identifier,
                unzipDirectory=str(folder),
                libraryPath=str(folder / binary_place(folder, version, identifier)),
            )
    except Exception as error:  # fmpy raises plain exceptions
        cause = str(error).replace(str(folder / "binaries"), "binaries")
        raise ModelError(f"its binary cannot be loaded: {cause}") from error
