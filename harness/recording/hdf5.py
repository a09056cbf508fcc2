"""The HDF5 file of a recording. ``docs/formats.md`` gives its layout."""

import bisect
import io
import json
import math
import os
import re
import sys
import weakref
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, BinaryIO

import h5py
import numpy as np

from harness.arrays import Floats
from harness.errors import InputError
from harness.files import needing_room, writing
from harness.recording.header import INTERRUPTED, Change, Header

FORMAT = "grid-harness recording"
VERSION = 1
MAX_VALUES = 2**31

_TEXT = h5py.string_dtype()
_EVENT = np.dtype([("time", float), ("input", _TEXT), ("size", float)])
_STATUS_BYTES = 1024

_INDEX_BYTES = 2**14
"""Room for a dataset's index of chunks to split at each of its levels. A node takes 2.6 kB."""
_INDEX_BYTES_A_CHUNK = 256
"""Room for a chunk's entry in that index: 40 bytes in a node that may be half empty, and spare."""
_ZEROS_BYTES = 2**20
_READ_AT_ONCE_BYTES = 2**26
"""Windows cannot replace a file that is open, so one up to this size is not kept open there."""


class Writer:
    """Appends to a file that stays readable if the process is killed, or the disk fills up.

    The oldest HDF5 file format is used, which has no mark for "open" that a crash would leave
    set. Values reach the file before their times, so a row that has a time is whole. HDF5 does not
    recover from a write that fails, so the room for new rows is taken before it sees them.
    """

    def __init__(self, path: Path) -> None:
        self._path = path.absolute()
        self._file = h5py.File(path, "r+", rdcc_nbytes=0, locking=False)
        self._datasets = self._file["values"], self._file["time"]

    def append(self, time: Floats, values: Floats) -> None:
        """Add rows."""
        for dataset, rows in zip(self._datasets, (values, time), strict=True):
            first = len(dataset)
            with needing_room(self._path):
                if needed := _growth(dataset, len(rows)):
                    self._reserve(needed)
                with self._giving_up_on_failure():
                    dataset.resize(first + len(rows), axis=0)
                    dataset[first:] = rows
                    self._file.flush()

    def describe(self, provenance: Mapping[str, Any]) -> None:
        """Replace the provenance, unless the file was given up."""
        if self._file:
            text = _json(provenance)
            with needing_room(self._path):
                self._reserve(len(text) + _INDEX_BYTES)
                with self._giving_up_on_failure():
                    self._file["provenance"][()] = text
                    self._file.flush()

    def _reserve(self, size: int) -> None:
        """Write zeros past the end. HDF5 writes over them, and cuts the rest off on flushing."""
        with self._path.open("ab", buffering=0) as file:
            end = file.tell()
            try:
                while size > 0:
                    size -= file.write(bytes(min(size, _ZEROS_BYTES)))
            except OSError:
                with suppress(OSError):
                    file.truncate(end)
                raise

    @contextmanager
    def _giving_up_on_failure(self) -> Iterator[None]:
        """Leave the file as a kill would, if a write fails although its room was taken.

        That happens where overwriting makes a copy, as on APFS and Btrfs. HDF5 would try again on
        closing, and then crash. So its further writes go to the null device.
        """
        try:
            yield
        except (OSError, RuntimeError) as error:
            with open(os.devnull, "r+b") as null:  # noqa: PTH123
                os.dup2(null.fileno(), self._file.id.get_vfd_handle())
            with suppress(OSError, RuntimeError):
                self._file.close()
            if found := re.search(r"errno = (\d+)", str(error)):  # a RuntimeError has it as text
                raise OSError(code := int(found[1]), os.strerror(code)) from error
            raise

    def close(self, status: str) -> None:
        """Say how the run ended, unless the file was given up."""
        if self._file:
            with needing_room(self._path), self._giving_up_on_failure():
                (dataset := self._file["status"])[()] = _status_bytes(status)
                dataset.flush()
            self._file.close()


def _growth(dataset: h5py.Dataset, rows: int) -> int:
    """Give the most bytes by which some more rows can lengthen the file."""
    length, *width = dataset.chunks
    chunks = math.ceil((len(dataset) + rows) / length) - math.ceil(len(dataset) / length)
    chunk_bytes = length * math.prod(width) * dataset.dtype.itemsize
    return int(chunks * (chunk_bytes + _INDEX_BYTES_A_CHUNK) + _INDEX_BYTES) if chunks else 0


def begin(path: Path, header: Header, overwrite: bool) -> Writer:
    """Write a recording that has no rows yet, and open it for more."""
    with writing(path, overwrite) as scratch, creating(scratch) as file:
        _lay_out(file, header)
    return Writer(path)


def write(
    path: Path, header: Header, time: Floats, values: Floats, status: str, overwrite: bool
) -> None:
    """Write a whole recording, or nothing."""
    with writing(path, overwrite) as scratch:
        with creating(scratch) as file:
            _lay_out(file, header)
        writer = Writer(scratch)
        try:
            writer.append(time, values)
        finally:
            writer.close(status)


@contextmanager
def creating(path: Path) -> Iterator[h5py.File]:
    """Yield a new file that is built in memory, so that HDF5 needs no lock and no write fails."""
    with h5py.File(image := io.BytesIO(), "w") as file:
        yield file
    path.write_bytes(image.getbuffer())


def _lay_out(file: h5py.File, header: Header) -> None:
    width = len(header.channels)
    file.attrs.update(format=FORMAT, format_version=VERSION)
    file.create_dataset("channels", data=list(header.channels), shape=width, dtype=_TEXT)
    file.create_dataset("units", data=list(header.units), shape=width, dtype=_TEXT)
    file["is_input"] = np.isin(header.channels, header.inputs)
    file["events"] = np.array([tuple(event) for event in header.events], dtype=_EVENT)
    file["provenance"] = _json(header.provenance)
    file.create_dataset("status", shape=(), dtype=h5py.string_dtype(length=_STATUS_BYTES))
    file["status"][()] = _status_bytes(INTERRUPTED)
    file.create_dataset("time", (0,), float, maxshape=(None,), chunks=(4096,), fillvalue=np.nan)
    file["time"].attrs["unit"] = "s"
    chunk = (max(1, min(4096, 2**15 // max(width, 1))), max(width, 1))
    file.create_dataset("values", (0, width), float, maxshape=(None, chunk[1]), chunks=chunk)


def _json(provenance: Mapping[str, Any]) -> str:
    try:
        return json.dumps(provenance, default=lambda value: value.tolist())
    except (AttributeError, TypeError) as error:
        raise InputError(f"The provenance must be numbers, texts and mappings: {error}.") from error


def _status_bytes(status: str) -> bytes:
    return status.encode(errors="replace")[:_STATUS_BYTES].decode(errors="ignore").encode()


def read(path: Path) -> tuple[Header, str, Callable[[], tuple[Floats, Floats]]]:
    """Give the header, the status, and a function that reads the samples.

    The file stays open until then, so the samples are these even if the path is used again.
    """
    with reading(path):
        handle: BinaryIO = path.open("rb")
        if sys.platform == "win32" and path.stat().st_size <= _READ_AT_ONCE_BYTES:
            with handle as opened:
                handle = io.BytesIO(opened.read())

    def samples() -> tuple[Floats, Floats]:
        with reading(path), h5py.File(handle) as file:
            if file["values"].size > MAX_VALUES or file["time"].size > MAX_VALUES:
                raise InputError(f"{path}: more than {MAX_VALUES} values. Give start= and end=.")
            time = file["time"][()]
            rows = int(np.isfinite(time).sum())
            values = file["values"][:rows]
        if values.shape != (rows, len(channels)) or not (np.diff(time[:rows]) > 0).all():
            raise InputError(f"{path}: the recording is damaged: its times do not fit its values.")
        return time[:rows], values

    weakref.finalize(samples, handle.close)
    with reading(path), h5py.File(handle) as file:
        header, status = read_header(file, path)
        channels = header.channels
        return header, status, samples


def read_header(file: h5py.File, path: Path) -> tuple[Header, str]:
    """Give the header and the status."""
    check_format(file, path, FORMAT, VERSION)
    channels = list(file["channels"].asstr()[()])
    header = Header(
        channels,
        list(file["units"].asstr()[()]),
        [name for name, flag in zip(channels, file["is_input"][()], strict=True) if flag],
        [Change(float(t), name.decode(), float(size)) for t, name, size in file["events"][()]],
        json.loads(file["provenance"][()]),
    )
    return header, file["status"][()].decode()


def rows_before(file: h5py.File, time: float) -> int:
    """Count the rows before a time, by bisection. A killed run may leave times of NaN last."""
    return bisect.bisect_left(file["time"], time)


def read_rows(file: h5py.File, path: Path, start: int, stop: int) -> tuple[Floats, Floats]:
    """Give the times and the values of some rows."""
    time, values = file["time"][start:stop], file["values"][start:stop]
    if values.shape != (len(time), len(file["channels"])) or not (np.diff(time) > 0).all():
        raise InputError(f"{path}: the recording is damaged: its times do not fit its values.")
    return time, values


@contextmanager
def reading(path: Path, kind: str = "recording") -> Iterator[None]:
    """Turn whatever a wrong or damaged file raises into an error that names it."""
    try:
        yield
    except InputError:
        raise
    except (OSError, KeyError, ValueError, TypeError, RuntimeError) as error:
        code = getattr(error, "errno", None)
        cause = os.strerror(code) if code else f"not a {kind}, or a damaged one"
        raise InputError(f"{path}: {cause}.") from error


def check_format(file: h5py.File, path: Path, name: str, newest: int) -> None:
    """Refuse a file of another format, or of a newer version."""
    if file.attrs.get("format") != name:
        raise InputError(f"{path}: an HDF5 file, but not a {name}.")
    if (version := file.attrs["format_version"]) > newest:
        raise InputError(f"{path}: format version {version} needs a newer grid-harness.")
