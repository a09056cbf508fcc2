"""What a result keeps, so that it can be made again."""

import datetime
import functools
import os
import platform
from importlib import metadata

from harness.files import PathLike

_LIBRARIES = ("numpy", "scipy", "control", "h5py", "fmpy", "casadi")


@functools.cache
def versions() -> dict[str, str]:
    """Give the versions of this package, of Python, and of the libraries that results depend on."""
    own = {"grid-harness": metadata.version("grid-harness"), "python": platform.python_version()}
    return own | {name: metadata.version(name) for name in _LIBRARIES}


def now() -> str:
    """Give the time in UTC, as ISO 8601 writes it."""
    return datetime.datetime.now(datetime.UTC).isoformat(timespec="seconds")


def argument(path: PathLike) -> str:
    """Write a name or a path so that the command line does not take it for an option."""
    text = os.fspath(path)
    return f".{os.sep}{text}" if text.startswith("-") else text
