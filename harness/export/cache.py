"""Built FMUs, kept under a hash of all that went into them."""

import hashlib
import os
import zipfile
from collections.abc import Callable, Iterable
from pathlib import Path

import filelock
import platformdirs

from harness.errors import InputError
from harness.files import CHECKOUT, writing

WARNINGS = "resources/warnings.json"
"""In an FMU, what its compiler warned of, so that a build from the cache warns as well."""
TABLE_FILES = "resources/table_files.json"
"""In an FMU of the built-in compiler: the hash of each file that a table was read from."""


def cache_folder() -> Path:
    """Give ``$HARNESS_CACHE``, else a checkout's ``fmus/``, else the user's cache folder."""
    if chosen := os.environ.get("HARNESS_CACHE"):
        return Path(chosen).absolute()
    if CHECKOUT and os.access(CHECKOUT, os.W_OK):
        return CHECKOUT / "fmus"
    return platformdirs.user_cache_path("grid-harness")


def digest(parts: Iterable[str | bytes]) -> str:
    """Hash a sequence of texts, so that no other sequence gives the same hash."""
    whole = hashlib.sha256()
    for part in parts:
        whole.update(hashlib.sha256(part.encode() if isinstance(part, str) else part).digest())
    return whole.hexdigest()


def cached(label: str, key: str, make: Callable[[Path], None]) -> Path:
    """Give the FMU for a key, making it if need be. Of several processes, one makes it."""
    path = cache_folder() / f"{label}-{key[:16]}.fmu"
    if zipfile.is_zipfile(path):
        return path
    lock = filelock.FileLock(path.with_name(f".{path.stem}.lock"))
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        lock.acquire()
    except OSError as error:
        raise InputError(
            f"Cannot write the cache {path.parent}: {error.strerror}. Set HARNESS_CACHE."
        ) from error
    try:
        if not zipfile.is_zipfile(path):
            with writing(path, overwrite=True) as scratch:
                make(scratch)
    finally:
        lock.release()
    return path
