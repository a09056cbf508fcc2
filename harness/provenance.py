"""What a result keeps, so that it can be made again."""

import datetime
import functools
import os
import platform
import re
import shlex
import sys
from collections.abc import Iterable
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


def command_line(words: Iterable[str]) -> str:
    """Write a command so that it can be pasted into this system's shell."""
    if sys.platform == "win32":
        return " ".join(map(_quoted_for_windows, words))
    return shlex.join(words)


def _quoted_for_windows(word: str) -> str:
    """Use double quotes, which both cmd and PowerShell know, as the C runtime reads them."""
    if re.fullmatch(r"[\w./\\:=+-]+", word):
        return word
    backslashes_doubled = re.sub(r'(\\+)(?="|\Z)', r"\1\1", word)
    return '"' + backslashes_doubled.replace('"', '""') + '"'


def argument(path: PathLike) -> str:
    """Write a name or a path so that the command line does not take it for an option."""
    text = os.fspath(path)
    return f".{os.sep}{text}" if text.startswith("-") else text
