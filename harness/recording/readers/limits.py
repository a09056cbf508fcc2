"""How much is read, and the unpacking that keeps to it."""

import gzip
import zlib
from pathlib import Path

from harness.errors import InputError

MAX_BYTES = 2**30
MAX_CELLS = 2**27
MAX_ROWS = 2**24
MAX_COLUMNS = 2**17
MAX_EXPANSION = 200
FREE_BYTES = 64 * 2**20
"""Up to this size a packed file may expand by any factor."""


def read_bytes(path: Path) -> bytes:
    """Give a file's content, unpacked if it is gzipped."""
    try:
        if path.exists() and not path.is_file():
            raise InputError(f"{path}: not a regular file.")
        size = path.stat().st_size
        check_bytes(str(path), size, size)
        with path.open("rb") as file:
            if file.peek(2)[:2] != b"\x1f\x8b":
                return file.read()
            content = gzip.GzipFile(fileobj=file).read(unpacked_limit(size) + 1)
    except (gzip.BadGzipFile, EOFError, zlib.error) as error:
        raise InputError(f"{path}: the gzip file is damaged or cut off.") from error
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}.") from error
    check_bytes(str(path), size, len(content))
    return content


def unpacked_limit(packed: int) -> int:
    """Give the most that a file of this size may unpack to."""
    return min(MAX_BYTES, max(FREE_BYTES, MAX_EXPANSION * packed))


def check_bytes(place: str, packed: int, unpacked: int) -> None:
    """Refuse what is too large, or expands as no measurement does."""
    if unpacked > (limit := unpacked_limit(packed)):
        raise InputError(
            f"{place}: its content is over the limit of {limit >> 20} MiB for a file of its size. "
            "Save a shorter stretch or fewer channels."
        )


def check_shape(place: str, rows: int, columns: int) -> None:
    """Refuse a table before memory is taken for it."""
    if rows > MAX_ROWS or columns > MAX_COLUMNS or rows * columns > MAX_CELLS:
        raise InputError(
            f"{place}: {rows} rows by {columns} columns is over the limit of {MAX_ROWS} rows, "
            f"{MAX_COLUMNS} columns or {MAX_CELLS} cells. Save a shorter stretch or fewer channels."
        )
