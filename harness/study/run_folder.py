"""The folder of a run. ``docs/formats.md`` gives its layout."""

import json
import math
import re
import sys
from collections.abc import Callable, Iterable, Mapping
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from harness.errors import InputError, RunError
from harness.files import check_writable, read_text, writing
from harness.recording import Recording
from harness.study import stored_tables
from harness.tables import Table

FORMAT = "grid-harness run"
VERSION = 1
FILE = "run.json"

NUMBERS = ("metrics", "truth", "standard_errors")

_WINDOWS_DEVICE = re.compile(r"(con|prn|aux|nul|com[1-9]|lpt[1-9]) *(\..*)?", re.IGNORECASE)


class Run(NamedTuple):
    """What is written to a folder. `Result` describes the fields."""

    finding: str
    metrics: Mapping[str, float]
    truth: Mapping[str, float]
    standard_errors: Mapping[str, float]
    published: Mapping[str, str]
    labels: Mapping[str, str]
    tables: Mapping[str, object]
    figures: Mapping[str, Callable[[Any], object]]
    recordings: Mapping[str, Recording]
    provenance: Mapping[str, Any]


@dataclass(frozen=True)
class StoredRun:
    """What a folder holds of a `Result`, but for the recordings."""

    finding: str
    metrics: Mapping[str, float]
    truth: Mapping[str, float]
    standard_errors: Mapping[str, float]
    published: Mapping[str, str]
    labels: Mapping[str, str]
    tables: Mapping[str, Table | str]
    figures: Mapping[str, Path]
    provenance: Mapping[str, Any]


def check_name(name: str) -> str:
    """Refuse a name for a figure or a recording that would not be a plain file in the folder."""
    if not re.fullmatch(r"\w[\w .-]*", name):
        raise InputError(f"{name!r} cannot name a file. Use letters, digits, - and _.")
    return name


def check_names(names: Iterable[str]) -> None:
    """Refuse names of one kind of file that would not each have a file on this system."""
    seen: dict[str, str] = {}
    for name in map(check_name, names):
        if sys.platform == "win32" and _WINDOWS_DEVICE.fullmatch(name):
            raise InputError(f"{name!r} cannot name a file: on Windows it is a device.")
        twin = seen.setdefault(name.casefold(), name)
        if sys.platform in ("win32", "darwin") and twin != name:
            raise InputError(f"{twin!r} and {name!r} would be one file here. Rename one of them.")


def write(result: Run, folder: Path, overwrite: bool) -> None:
    """Write a run. Its index comes last, and a figure that fails costs that figure only."""
    recordings = {name: f"{name}.h5" for name in result.recordings}
    figures = {name: f"{name}.png" for name in result.figures}
    for file in (FILE, *recordings.values(), *figures.values()):
        check_writable(folder / file, overwrite)
    document: dict[str, Any] = {"format": FORMAT, "format_version": VERSION}
    document["finding"] = str(result.finding)
    for key in NUMBERS:
        document[key] = {name: _stored(value) for name, value in getattr(result, key).items()}
    document |= {"published": result.published, "tables": stored_tables.to_json(result.tables)}
    document["labels"] = result.labels
    document |= {"figures": figures, "recordings": recordings, "provenance": result.provenance}

    pictures, failures = {}, {}
    for name, draw in result.figures.items():
        from harness.drawing import picture

        try:
            pictures[figures[name]] = picture(draw)
        except Exception as error:
            failures[figures.pop(name)] = error

    # All files are written before any takes its name, so a full disk leaves an earlier run whole.
    # The stack names them in reverse order.
    with ExitStack() as written:
        index = written.enter_context(writing(folder / FILE, overwrite))
        index.write_text(json.dumps(document, indent=2) + "\n", encoding="utf-8")
        for name, recording in result.recordings.items():
            recording.save(written.enter_context(writing(folder / recordings[name], overwrite)))
        for file, content in pictures.items():
            written.enter_context(writing(folder / file, overwrite)).write_bytes(content)
        (folder / FILE).unlink(missing_ok=True)  # an old index must never describe new files
    if failures:
        file, cause = next(iter(failures.items()))
        raise RunError(
            f"{file} could not be drawn: {type(cause).__name__}: {cause}. The rest is in {folder}."
        ) from cause


def read(folder: Path) -> StoredRun:
    """Open a run. None of its code is run."""
    text = read_text(path := folder / FILE)
    try:
        document = json.loads(text)
        if document["format"] != FORMAT:
            raise ValueError
        if (version := document["format_version"]) > VERSION:
            raise InputError(f"{path}: format version {version} needs a newer grid-harness.")
        return StoredRun(
            finding=str(document["finding"]),
            **{
                key: {
                    name: math.nan if v is None else float(v) for name, v in document[key].items()
                }
                for key in NUMBERS
            },
            published={name: str(text) for name, text in document["published"].items()},
            labels={name: str(text) for name, text in document.get("labels", {}).items()},
            tables=stored_tables.from_json(document["tables"]),
            figures={name: folder / check_name(file) for name, file in document["figures"].items()},
            provenance=dict(document["provenance"]),
        )
    except InputError:
        raise
    except (
        AttributeError,
        KeyError,
        OverflowError,
        RecursionError,
        TypeError,
        ValueError,
    ) as error:
        raise InputError(f"{path}: not the index of a run, or a damaged one.") from error


def _stored(value: float) -> float | str | None:
    """JSON has no NaN and no infinity."""
    return value if math.isfinite(value) else None if math.isnan(value) else str(value)
