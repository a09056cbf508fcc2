"""Where the rows of a run go: to a file, to memory, or nowhere."""

import os
from pathlib import Path
from typing import Protocol

import numpy as np

from harness.arrays import Floats
from harness.errors import DiskFullError, InputError, RunError
from harness.extras import require
from harness.files import check_writable
from harness.recording import hdf5, portable
from harness.recording.header import Header
from harness.recording.recording import Recording, from_header

MAX_MEMORY_BYTES = 8 * 2**30


class Sink(Protocol):
    """Takes rows as they come."""

    def append(self, time: Floats, values: Floats) -> None:
        """Add rows."""

    def finish(self, status: str) -> Recording:
        """Give all that was added."""


class _File:
    def __init__(self, header: Header, path: Path, overwrite: bool) -> None:
        self._path, self._writer = path.absolute(), hdf5.begin(path, header, overwrite)

    def append(self, time: Floats, values: Floats) -> None:
        try:
            self._writer.append(time, values)
        except DiskFullError as error:  # it stops the run, which keeps its rows as after a failure
            raise RunError(str(error)) from error

    def finish(self, status: str) -> Recording:
        self._writer.close(status)
        return Recording.load(self._path)


class _Memory:
    def __init__(self, header: Header, rows: int) -> None:
        if 8 * rows * (len(header.channels) + 1) > MAX_MEMORY_BYTES:
            raise InputError(
                f"The run would take over {MAX_MEMORY_BYTES >> 30} GiB of memory. "
                "Stream it to an .h5 file with log=, or choose fewer channels."
            )
        self._header, self._filled = header, 0
        self._time, self._values = np.empty(rows), np.empty((rows, len(header.channels)))

    def append(self, time: Floats, values: Floats) -> None:
        rows = slice(self._filled, self._filled + len(time))
        self._time[rows], self._values[rows], self._filled = time, values, rows.stop

    def finish(self, status: str) -> Recording:
        rows = slice(self._filled)
        return from_header(self._header, self._time[rows], self._values[rows], status)


class _SavedAtEnd(_Memory):
    """For the formats that cannot grow. What would keep the file from being written shows first."""

    def __init__(self, header: Header, rows: int, path: Path, overwrite: bool) -> None:
        super().__init__(header, rows)
        if path.suffix.lower() == ".parquet":
            require("pyarrow", "Parquet")
        check_writable(path, overwrite)
        self._path, self._overwrite = path.absolute(), overwrite

    def finish(self, status: str) -> Recording:
        recording = super().finish(status)
        recording.save(self._path, overwrite=self._overwrite)
        return recording


class _Nowhere(_Memory):
    def __init__(self, header: Header) -> None:
        super().__init__(header, 0)

    def append(self, time: Floats, values: Floats) -> None:
        pass


def open_sink(header: Header, rows: int, path: Path | None, overwrite: bool) -> Sink:
    """Prepare for a run of so many rows."""
    if path is None:
        return _Memory(header, rows)
    if path == Path(os.devnull):
        return _Nowhere(header)
    if path.suffix.lower() in portable.WRITERS:
        return _SavedAtEnd(header, rows, path, overwrite)
    return _File(header, path, overwrite)
