"""The platforms that an FMU can have binaries for, and where importers look for each."""

import struct
import sys
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from harness import names
from harness.errors import InputError
from harness.export.toolchain import SYSTEM, Toolchain, cross_toolchain, native_toolchain

Folders = Mapping[str, Sequence[Toolchain]]
"""For each folder in ``binaries/``, the compiler of each processor that its library serves."""


@dataclass(frozen=True)
class _Platform:
    system: str
    targets: dict[str, tuple[str, ...]]
    """For each folder, the targets as zig names them, with the oldest macOS or glibc to run on."""


_INTEL_MAC, _ARM_MAC = "x86_64-macos.11.0", "aarch64-macos.11.0"
_ARM_LINUX = "aarch64-linux-gnu.2.17"

# FMI 2.0 first had no folders for ARM. Some importers look in those that FMI 3.0 has for it, and
# others, FMPy among them, in those of Intel's processors. Only macOS has a file format for both.
PLATFORMS = {
    "win64": _Platform("win", {"win64": ("x86_64-windows-gnu",)}),
    "darwin64": _Platform(
        "darwin", {"darwin64": (_INTEL_MAC, _ARM_MAC), "aarch64-darwin": (_ARM_MAC,)}
    ),
    "linux64": _Platform("linux", {"linux64": ("x86_64-linux-gnu.2.17",)}),
    "aarch64-linux": _Platform("linux", {"aarch64-linux": (_ARM_LINUX,)}),
    "linux64-arm": _Platform("linux", {"linux64": (_ARM_LINUX,), "aarch64-linux": (_ARM_LINUX,)}),
}

_UNIVERSAL_MAGIC = 0xCAFEBABE
_PAGE_BITS = 14
"""Each part of a universal library begins on a page, which on ARM has 16 KiB."""


def binary_folders(platforms: Sequence[str]) -> Folders:
    """Give the folders of some platforms, and this machine's own unless one of them takes it."""
    for name in platforms:
        if name not in PLATFORMS:
            raise names.unknown("platform", name, PLATFORMS)
    if {"linux64", "linux64-arm"} <= set(platforms):
        raise InputError("linux64 and linux64-arm need the same folder. Build an FMU for each.")
    folders = {
        folder: [cross_toolchain(target, PLATFORMS[name].system) for target in targets]
        for name in sorted(platforms)
        for folder, targets in PLATFORMS[name].targets.items()
    }
    own = SYSTEM + ("64" if sys.maxsize > 2**32 else "32")
    return folders if own in folders else {own: [native_toolchain()], **folders}


def joined(libraries: Sequence[bytes]) -> bytes:
    """Give the only library, or one universal library of those for macOS's processors.

    The format is that of ``<mach-o/fat.h>``: a big-endian table, and then each library unchanged.
    """
    if len(libraries) == 1:
        return libraries[0]
    page = 1 << _PAGE_BITS
    table, body = struct.pack(">2I", _UNIVERSAL_MAGIC, len(libraries)), b""
    for library in libraries:
        body += bytes(-len(body) % page)
        processor, variant = struct.unpack_from("<2I", library, offset=4)
        table += struct.pack(">5I", processor, variant, page + len(body), len(library), _PAGE_BITS)
        body += library
    return table.ljust(page, b"\0") + body
