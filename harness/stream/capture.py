"""Writing the pieces of a stream to HDF5 as they come."""

import itertools
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from harness import names
from harness.errors import InputError, RunError
from harness.files import check_writable
from harness.recording import Recording, hdf5, portable
from harness.recording.header import Header

MAX_FILES = 100
"""Of one capture. A stream that brings new channels more often is broken."""

_Channel = tuple[str, str]
"""A name and its unit."""


class Capture:
    """The file of a capture and, since a file's channels are fixed, one for each set of new ones.

    A channel that the stream no longer has is NaN.
    """

    def __init__(self, path: Path, overwrite: bool, on_note: Callable[[str], None]) -> None:
        if path.suffix.lower() in portable.WRITERS:
            raise InputError(f"A capture grows in an .h5 file. Save that as {path.suffix} later.")
        check_writable(path, overwrite)
        self._path, self._overwrite, self._on_note = path, overwrite, on_note
        self._files: list[tuple[hdf5.Writer, list[_Channel]]] = []
        self._stored_notes = 0

    def append(self, piece: Recording) -> None:
        """Add rows to each file."""
        column = {each: k for k, each in enumerate(zip(piece.channels, piece.units, strict=True))}
        known = {channel for _, channels in self._files for channel in channels}
        if new := [channel for channel in column if channel not in known]:
            self._begin(new, piece)
        padded = np.column_stack([piece.values, np.full(len(piece), np.nan)])
        for writer, channels in self._files:
            writer.append(piece.time, padded[:, [column.get(each, -1) for each in channels]])
        if len(notes := piece.provenance["reading"]) != self._stored_notes:
            self._stored_notes = len(notes)
            for writer, _ in self._files:
                writer.describe(piece.provenance)

    def close(self, status: str, provenance: Mapping[str, Any]) -> None:
        """Say how the capture went."""
        for writer, _ in self._files:
            try:
                writer.describe(provenance)
            finally:
                writer.close(status)

    def _begin(self, channels: list[_Channel], piece: Recording) -> None:
        named, units = zip(*channels, strict=True)
        path, overwrite = self._path, self._overwrite
        if self._files:
            if len(self._files) >= MAX_FILES:
                raise RunError(f"The stream has brought new channels {MAX_FILES} times.")
            beside = (path.with_suffix(f".{k}{path.suffix}") for k in itertools.count(2))
            path, overwrite = next(each for each in beside if not each.exists()), False
            self._on_note(
                f"From {piece.time[0]:g} s on, {names.listed(named, 3)} go to {path.name}."
            )
        header = Header(named, units, (), (), piece.provenance)
        self._files.append((hdf5.begin(path, header, overwrite), channels))
