"""Between recordings and the data frames of pandas."""

import re
from collections.abc import Mapping
from datetime import datetime
from typing import Any

import numpy as np

from harness import names
from harness.arguments import check_kind, check_mapping
from harness.arrays import Floats, check_number
from harness.errors import InputError
from harness.extras import require
from harness.recording.description import describe, restore
from harness.recording.header import Header

_TIME_TITLE = re.compile(r"((?-i:t)|time|timestamp|seconds)( ?[(\[]s[)\]])?( {.*})?", re.IGNORECASE)
"""A capital T may be a temperature or a torque. Braces follow in a CSV file of ours."""
_EVEN = 1e-3
"""Steps that differ by less than this part of one are even, as for `Recording.dt`."""
_LATEST_SECONDS = 1e11
"""Seconds since 1970 stay below this for 3,000 years, and milliseconds passed it in 1973."""


def to_frame(header: Header, time: Floats, values: Floats, status: str, clock: bool) -> Any:
    """Copy the samples into a data frame, and the rest into its ``attrs``."""
    pandas = require("pandas", "A data frame")
    index = pandas.Index(time, name="time", copy=True)
    if clock:
        if (start := _dated_start(pandas, header)) is None:
            raise InputError('The recording has no date in provenance["start"]. Leave out clock=.')
        index = start + pandas.to_timedelta(index, unit="s")
    frame = pandas.DataFrame(values, index, list(header.channels), copy=True)
    frame.attrs = {"units": dict(zip(header.channels, header.units, strict=True))}
    frame.attrs |= describe(header, status)
    return frame


def from_frame(
    frame: Any, time_column: str | None, rate: float | None, units: Mapping[str, str]
) -> tuple[Header, Floats, Floats, str]:
    """Give the parts of a recording. `Recording.from_pandas` describes the arguments."""
    pandas = require("pandas", "A data frame")
    check_kind("frame", frame, pandas.DataFrame, pandas.Series)
    check_mapping("units", units)
    facts = frame.attrs
    frame = pandas.DataFrame(frame)
    frame = frame.set_axis([_name(column) for column in frame.columns], axis="columns")
    if rate is None:
        stamps, frame = _times(frame, time_column)
    elif time_column is None:
        check_number("rate", rate, above=0)
        stamps = pandas.Index(np.arange(len(frame)) / rate)
        frame = frame.drop(columns=_time_columns(frame))
    else:
        raise InputError("Give time_column= or rate=, but not both.")

    channels = list(frame.columns)
    if others := [name for name, kind in frame.dtypes.items() if kind.kind not in "biuf"]:
        raise InputError(
            f"These columns are not real numbers: {names.listed(others)}. Convert them, or keep "
            'the others with frame.select_dtypes("number").'
        )
    if unknown := [name for name in units if name not in channels]:
        raise names.unknown("column", str(unknown[0]), channels)
    try:
        known = {**facts.get("units", {}), **units}
        header, status = restore(facts, channels, [str(known.get(name, "")) for name in channels])
    except (TypeError, ValueError) as error:
        raise InputError("The frame's attrs are not those of a recording. Clear them.") from error
    header, time = _seconds(pandas, header, stamps)
    values = frame.to_numpy(float, copy=True, na_value=np.nan)
    steps = np.diff(time)
    is_ours = "status" in facts
    if not is_ours and len(steps) and np.ptp(steps) > _EVEN * steps.mean():
        return (*_on_even_grid(header, time, values), status)
    return header, time, values, status


def _on_even_grid(header: Header, time: Floats, values: Floats) -> tuple[Header, Floats, Floats]:
    """Undo the rounding of times and put in the rows that are lost, as for a file."""
    from harness.recording.readers.samples import Samples
    from harness.recording.readers.time import clock

    samples = Samples("The frame", [*header.channels], [*header.units], values, time)
    clock.settle(samples, None)
    provenance = {**header.provenance, "reading": samples.notes}
    return header._replace(provenance=provenance), samples.seconds, samples.values


def _name(column: object) -> str:
    """Join the levels of a column's title, so that ("G1", "speed") is G1.speed."""
    return ".".join(filter(None, map(str, column))) if isinstance(column, tuple) else str(column)


def _time_columns(frame: Any) -> list[str]:
    kinds = frame.dtypes.items()
    return [name for name, kind in kinds if kind.kind in "mM" or _TIME_TITLE.fullmatch(name)]


def _times(frame: Any, time_column: str | None) -> tuple[Any, Any]:
    """Give the index or the column that holds the times, and the other columns."""
    if time_column is None:
        index, candidates = frame.index, _time_columns(frame)
        is_named_time = _TIME_TITLE.fullmatch(str(index.name))
        if (
            is_named_time
            or index.dtype.kind in "mM"
            or (index.dtype.kind == "f" and not candidates)
        ):
            return index, frame
        if len(candidates) != 1:  # an index of whole numbers may only count the rows
            raise InputError(
                "It is not clear where the frame has its times. Name their column with "
                'time_column=, name the index "time", or give the samples a second with rate=.'
            )
        time_column = candidates[0]
    if time_column not in frame.columns:
        if time_column == frame.index.name:
            return frame.index, frame
        raise names.unknown("column", str(time_column), list(frame.columns))
    frame = frame.set_index(time_column)
    return frame.index, frame


def _seconds(pandas: Any, header: Header, stamps: Any) -> tuple[Header, Floats]:
    """Give the times in seconds, and the header with the clock time of their zero."""
    if stamps.dtype.kind not in "mMiuf":
        raise InputError(
            f"The times are of type {stamps.dtype}. Convert them with pandas.to_datetime or "
            "pandas.to_numeric."
        )
    if stamps.hasnans or not (stamps.is_monotonic_increasing and stamps.is_unique):
        raise InputError("The times must rise. Sort the frame, and drop missing or repeated ones.")
    if stamps.dtype.kind == "M" and len(stamps):
        start = _dated_start(pandas, header)
        if start is None or (start.tz is None) != (stamps.tz is None):
            start = stamps[0].floor("us") if stamps[0].nanosecond else stamps[0]
            provenance = {**header.provenance, "start": start.isoformat()}
            header = header._replace(provenance=provenance, events=())  # their zero is lost
        stamps = stamps - start
    if stamps.dtype.kind == "m":
        stamps = stamps / pandas.Timedelta(seconds=1)
    time = np.array(stamps, float)
    if (np.abs(time) > _LATEST_SECONDS).any():
        raise InputError(
            "The times are too large for seconds. Convert them with pandas.to_datetime(unit=...)."
        )
    return header, time


def _dated_start(pandas: Any, header: Header) -> Any:
    try:
        return pandas.Timestamp(datetime.fromisoformat(str(header.provenance.get("start"))))
    except ValueError:
        return None
