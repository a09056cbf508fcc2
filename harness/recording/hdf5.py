"""The HDF5 file of a recording. ``docs/formats.md`` gives its layout."""

import json
import os
import weakref
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

import h5py
import numpy as np

from harness.arrays import Floats
from harness.errors import InputError
from harness.files import writing
from harness.recording.header import INTERRUPTED, Change, Header

FORMAT = "grid-harness recording"
VERSION = 1
MAX_VALUES = 2**31

_TEXT = h5py.string_dtype()
_EVENT = np.dtype([("time", float), ("input", _TEXT), ("size", float)])
_STATUS_BYTES = 1024


class Writer:
    """Appends to a file that stays readable if the process is killed at any moment.

    The oldest HDF5 file format is used, which has no mark for "open" that a crash would leave
    set. Values reach the file before their times, so a row that has a time is whole.
    """

    def __init__(self, path: Path, header: Header, overwrite: bool) -> None:
        with writing(path, overwrite) as scratch, h5py.File(scratch, "w") as file:
            _lay_out(file, header)
        self._file = h5py.File(path, "r+", rdcc_nbytes=0, locking=False)
        self._datasets = self._file["values"], self._file["time"]

    def append(self, time: Floats, values: Floats) -> None:
        """Add rows."""
        for dataset, rows in zip(self._datasets, (values, time), strict=True):
            first = len(dataset)
            dataset.resize(first + len(rows), axis=0)
            dataset[first:] = rows
            self._file.flush()

    def close(self, status: str) -> None:
        """Say how the run ended."""
        _set_status(self._file, status)
        self._file.close()


def write(
    path: Path, header: Header, time: Floats, values: Floats, status: str, overwrite: bool
) -> None:
    """Write a whole recording, or nothing."""
    with writing(path, overwrite) as scratch:
        writer = Writer(scratch, header, overwrite=True)
        try:
            writer.append(time, values)
        finally:
            writer.close(status)


def _lay_out(file: h5py.File, header: Header) -> None:
    width = len(header.channels)
    file.attrs.update(format=FORMAT, format_version=VERSION)
    file.create_dataset("channels", data=list(header.channels), shape=width, dtype=_TEXT)
    file.create_dataset("units", data=list(header.units), shape=width, dtype=_TEXT)
    file["is_input"] = np.isin(header.channels, header.inputs)
    file["events"] = np.array([tuple(event) for event in header.events], dtype=_EVENT)
    try:
        file["provenance"] = json.dumps(header.provenance, default=lambda value: value.tolist())
    except (AttributeError, TypeError) as error:
        raise InputError(f"The provenance must be numbers, texts and mappings: {error}.") from error
    file.create_dataset("status", shape=(), dtype=h5py.string_dtype(length=_STATUS_BYTES))
    _set_status(file, INTERRUPTED)
    file.create_dataset("time", (0,), float, maxshape=(None,), chunks=(4096,), fillvalue=np.nan)
    file["time"].attrs["unit"] = "s"
    chunk = (max(1, min(4096, 2**15 // max(width, 1))), max(width, 1))
    file.create_dataset("values", (0, width), float, maxshape=(None, chunk[1]), chunks=chunk)


def _set_status(file: h5py.File, status: str) -> None:
    file["status"][()] = status.encode()[:_STATUS_BYTES].decode(errors="ignore").encode()


def read(path: Path) -> tuple[Header, str, Callable[[], tuple[Floats, Floats]]]:
    """Give the header, the status, and a function that reads the samples.

    The file stays open until then, so the samples are these even if the path is used again.
    """
    with reading(path):
        handle = path.open("rb")

    def samples() -> tuple[Floats, Floats]:
        with reading(path), h5py.File(handle) as file:
            if file["values"].size > MAX_VALUES or file["time"].size > MAX_VALUES:
                raise InputError(f"{path}: more than {MAX_VALUES} values. Read parts with h5py.")
            time = file["time"][()]
            rows = int(np.isfinite(time).sum())
            values = file["values"][:rows]
        if values.shape != (rows, len(channels)) or not (np.diff(time[:rows]) > 0).all():
            raise InputError(f"{path}: the recording is damaged: its times do not fit its values.")
        return time[:rows], values

    weakref.finalize(samples, handle.close)
    with reading(path), h5py.File(handle) as file:
        check_format(file, path, FORMAT, VERSION)
        channels = list(file["channels"].asstr()[()])
        header = Header(
            channels,
            list(file["units"].asstr()[()]),
            [name for name, flag in zip(channels, file["is_input"][()], strict=True) if flag],
            [Change(float(t), name.decode(), float(size)) for t, name, size in file["events"][()]],
            json.loads(file["provenance"][()]),
        )
        return header, file["status"][()].decode(), samples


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
