"""The HDF5 file of a campaign. ``docs/formats.md`` gives its layout.

Every run has its row from the beginning, and a result only overwrites numbers in place, its status
last. Whatever changes the file's structure writes a new file. So a kill or a full disk can
spoil nothing. The numbers are overwritten without HDF5, which thus never holds the file.
"""

import json
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any, BinaryIO

import h5py
import numpy as np

from harness.files import needing_room, writing
from harness.recording.hdf5 import check_format, creating, reading
from harness.study.campaign.plan import Plan

FORMAT = "grid-harness campaign"
VERSION = 1
FILE = "campaign.h5"

TABLES = ("metrics", "truth", "standard_errors")
_EMPTY = {"seconds": ("f8", np.nan), "error": ("S500", b""), "status": ("S8", b"")}
_NO_READ_AHEAD = 2
"""The least size of a buffer. A larger one could hold numbers that are older than their status."""


@dataclass(frozen=True)
class Outcome:
    """How one run went."""

    status: str
    """``ok``, ``error``, ``diverged``, ``timeout`` or ``crashed``."""
    error: str = ""
    seconds: float = np.nan
    tables: Mapping[str, Mapping[str, float]] = field(default_factory=dict)
    recordings: Mapping[str, bytes] = field(default_factory=dict)
    published: Mapping[str, str] = field(default_factory=dict)
    labels: Mapping[str, str] = field(default_factory=dict)


@dataclass
class About:
    """What a report needs beside the numbers. It reaches the file whenever that is rewritten."""

    command: list[str] | None = None
    started: str = ""
    versions: dict[str, str] = field(default_factory=dict)
    published: dict[str, dict[str, str]] = field(default_factory=dict)
    """By the number of the grid's point, and by metric."""
    tables: list[dict[str, Any]] = field(default_factory=list)
    """What the experiment's ``summarize`` made of all the runs."""
    labels: dict[str, str] = field(default_factory=dict)
    """What a report calls the metrics."""


@dataclass
class Contents:
    """A whole file."""

    plan: Plan
    names: list[str] = field(default_factory=list)
    """Of the metrics."""
    arrays: dict[str, np.ndarray] = field(default_factory=dict)
    about: About = field(default_factory=About)

    def grow(self, runs: int, names: list[str]) -> None:
        """Make room for more runs or more metrics."""
        old, columns = self.arrays, [names.index(name) for name in self.names]
        self.arrays = {key: np.full(runs, value, dtype) for key, (dtype, value) in _EMPTY.items()}
        self.arrays |= {key: np.full((runs, len(names)), np.nan) for key in TABLES}
        for key, values in old.items():
            self.arrays[key][(slice(len(values)), columns)[: values.ndim]] = values
        self.names = names


def load(folder: Path) -> Contents:
    """Read a campaign, also while it runs."""
    with (
        reading(path := folder / FILE, "campaign"),
        # Given a path, HDF5 would refuse a file that this process has open with other settings.
        path.open("rb", buffering=_NO_READ_AHEAD) as handle,
        h5py.File(handle) as file,
    ):
        check_format(file, path, FORMAT, VERSION)
        arrays = {key: file[key][()] for key in ("status", "error", "seconds", *TABLES)}
        plan, about = Plan.from_json(file["plan"][()]), About(**json.loads(file["about"][()]))
        return Contents(plan, list(file["metric_names"].asstr()), arrays, about)


class Store:
    """Writes results as they arrive."""

    def __init__(self, folder: Path, contents: Contents) -> None:
        self.contents, self._folder = contents, folder
        self._file: BinaryIO | None = None
        self.rewrite()

    def rewrite(self) -> None:
        """Replace the file with the contents."""
        self.close()
        plan, runs = self.contents.plan, np.arange(len(self.contents.arrays["status"]))
        with writing(self._folder / FILE, overwrite=True) as scratch, creating(scratch) as file:
            file.attrs.update(format=FORMAT, format_version=VERSION)
            file.update(
                self.contents.arrays,
                plan=plan.to_json(),
                about=json.dumps(asdict(self.contents.about)),
                seed=plan.seeds(runs),
                point=runs % len(plan.points),
            )
            file["metric_names"] = np.array(self.contents.names, dtype=h5py.string_dtype())
            self._offsets = {key: file[key].id.get_offset() for key in self.contents.arrays}
        self._file = (self._folder / FILE).open("r+b")

    def add(self, index: int, outcome: Outcome) -> None:
        """Keep one run."""
        for name, content in outcome.recordings.items():
            with writing(
                self._folder / "runs" / str(index) / f"{name}.h5", overwrite=True
            ) as scratch:
                scratch.write_bytes(content)
        contents = self.contents
        contents.about.labels |= outcome.labels
        if outcome.published:
            contents.about.published[str(index % len(contents.plan.points))] = {**outcome.published}
        if not outcome.tables.get("metrics", {}).keys() <= set(contents.names):
            contents.grow(
                len(contents.arrays["status"]),
                sorted({*contents.names, *outcome.tables["metrics"]}),
            )
            self.rewrite()
        row: dict[str, object] = {
            key: [outcome.tables.get(key, {}).get(name, np.nan) for name in contents.names]
            for key in TABLES
        }
        self._write(
            index,
            row | {"seconds": outcome.seconds, "error": outcome.error.encode(errors="replace")},
        )
        self._write(index, {"status": outcome.status})

    def _write(self, index: int, row: Mapping[str, object]) -> None:
        assert self._file is not None
        with needing_room(self._folder / FILE):  # some file systems copy what is overwritten
            for key, value in row.items():
                array = self.contents.arrays[key]
                array[index] = value
                if content := array[index : index + 1].tobytes():
                    self._file.seek(self._offsets[key] + index * len(content))
                    self._file.write(content)
            self._file.flush()

    def close(self) -> None:
        """Close the file."""
        if self._file is not None:
            with suppress(OSError):  # all was flushed, but for a write whose failure is known
                self._file.close()
