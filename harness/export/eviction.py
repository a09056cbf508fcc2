"""Keeping the cache within its size. Its folder may hold other files, which are never touched."""

import os
import re
import stat
import time
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from harness.errors import InputError

OBJECTS = ".objects"
"""The cache's folder for object files."""

MEGABYTE = 10**6
DEFAULT_LIMIT = 2000 * MEGABYTE

_IN_USE = 30
"""Seconds for which a file stays after a use, so that whoever was given its path can read it."""
_ABANDONED = 24 * 3600
"""Seconds after which a lock or a half-written file belongs to no build that still runs."""

_FMU = re.compile(r"\w+-[0-9a-f]{16}([0-9a-f]{8})?\.fmu")
_OBJECT = re.compile(r"[0-9a-f]{32}\.o")
_LEFTOVER = re.compile(r"\.\w+-[0-9a-f]{16}([0-9a-f]{8})?\.lock|\.[0-9a-f]{32}\.(fmu|o)")


class Entry(NamedTuple):
    """A file of the cache, with its size in bytes and the time of its last use."""

    path: Path
    size: int
    used: float


def size_limit() -> int:
    """Give the bytes that the cache may hold: ``$HARNESS_CACHE_LIMIT``, which is in megabytes."""
    text = os.environ.get("HARNESS_CACHE_LIMIT", "").strip()
    if not text:
        return DEFAULT_LIMIT
    if not re.fullmatch(r"\d{1,15}(\.\d+)?", text):
        raise InputError(f"HARNESS_CACHE_LIMIT must be a number of megabytes, not '{text}'.")
    return round(float(text) * MEGABYTE)


def note_use(path: Path) -> None:
    """Set a file's time of access, which many file systems do not keep by themselves."""
    with suppress(OSError):
        os.utime(path, ns=(time.time_ns(), path.stat().st_mtime_ns))


def entries(folder: Path) -> list[Entry]:
    """Give a cache's FMUs and object files, the least recently used first."""
    found = [*_matching(folder, _FMU), *_matching(folder / OBJECTS, _OBJECT)]
    return sorted(found, key=lambda entry: entry.used)


def trim(folder: Path, limit: int) -> None:
    """Remove the least recently used files until the rest fit a limit, or are all in use."""
    kept = entries(folder)
    excess = sum(entry.size for entry in kept) - limit
    for entry in kept:
        if excess <= 0:
            break
        with suppress(OSError):
            # Another process may have used it since it was listed.
            if time.time() - entry.path.stat().st_atime > _IN_USE:
                entry.path.unlink()
                excess -= entry.size
    _remove_leftovers(folder)


def clear(folder: Path) -> list[Entry]:
    """Remove all FMUs and object files that can be removed, and give those."""
    removed = _remove(entries(folder))
    _remove_leftovers(folder)
    return removed


def _remove_leftovers(folder: Path) -> None:
    found = [*_matching(folder, _LEFTOVER), *_matching(folder / OBJECTS, _LEFTOVER)]
    _remove(entry for entry in found if time.time() - entry.used > _ABANDONED)


def _remove(unwanted: Iterable[Entry]) -> list[Entry]:
    removed = []
    for entry in unwanted:
        with suppress(OSError):
            entry.path.unlink()
            removed.append(entry)
    return removed


def _matching(folder: Path, pattern: re.Pattern[str]) -> Iterator[Entry]:
    with suppress(OSError):
        for path in folder.iterdir():
            with suppress(OSError):
                if pattern.fullmatch(path.name) and stat.S_ISREG((status := path.lstat()).st_mode):
                    yield Entry(path, status.st_size, status.st_atime)
