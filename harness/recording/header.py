"""All of a recording but its samples."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

COMPLETE = "complete"
INTERRUPTED = "interrupted"


class Change(NamedTuple):
    """At `time`, `size` was added to `input`."""

    time: float
    input: str
    size: float


class Header(NamedTuple):
    """What is known before the first sample. `Recording` describes the fields."""

    channels: Sequence[str]
    units: Sequence[str]
    inputs: Sequence[str]
    events: Sequence[Change]
    provenance: Mapping[str, Any]
