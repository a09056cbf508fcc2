"""Which column is the time, which are channels, and which are neither."""

import re
from collections.abc import Collection, Mapping, Sequence

import numpy as np

from harness import names
from harness.arrays import Floats
from harness.errors import InputError
from harness.recording.readers import units
from harness.recording.readers.samples import Options, Samples
from harness.recording.readers.tables import labels, long_table, status
from harness.recording.readers.tables.labels import Label
from harness.recording.readers.time import dates, hhmmss

_TIME = re.compile(
    r"(utc|gps|unix|epoch|local|sim(ulation)?|elapsed|rel(ative)?|sample)?"
    r"(t|tout|times?|timestamps?|datetime|datenum|seconds|secs?|soc|epoch|utc|domain|hhmmss"
    r"|zeit|zeitstempel|temps|tiempo|tempo|tijd|tid|czas|время|时间|時間|時刻|시간)"
    r"(utc|in)?([mun]?s|secs?|seconds|min|h)?"
)
_MILLISECONDS = re.compile(r"ms|msec|milli(sec(ond)?)?s?")
_DATE = re.compile(r"date|datum|utcdate|dateutc")
_COUNTERS = ((), ("n",), ("k",), ("#",), ("count",))
_BOOKKEEPING = re.compile(
    r"(status|quality)(word|flags?|code)?|stat|flags?|digitals?\d*|timecode|timequality|fracsec"
    r"|(term|pmu)?id(code)?|index|idx|row|no|nr|(sample|frame|record)(no|number)?|unnamed\d+|date"
)


def _says(pattern: re.Pattern[str], parts: Sequence[str]) -> bool:
    return any(pattern.fullmatch(re.sub(r"\(.*\)|[\W_]", "", part.lower())) for part in parts)


def is_time(label: Label) -> bool:
    """Tell whether a header announces time."""
    return _says(_TIME, label.parts) and (
        label.unit in units.SECONDS or not units.known(label.unit)
    )


def is_bookkeeping(label: Label) -> bool:
    """Tell whether a header announces a status word, an identifier or a counter."""
    return _says(_BOOKKEEPING, label.parts[-1:]) or bool(
        label.parts and re.search(r"[\s:_](status|stat|flags)$|[-:]sf$", label.parts[-1].lower())
    )


def is_status(label: Label) -> bool:
    """Tell whether a header announces a status word, and no channel."""
    return is_bookkeeping(label) and status.is_status(label)


def name(label: Label, column: int) -> str:
    """Join the parts of a name."""
    return ".".join(label.parts) or f"column {column + 1}"


def find(place: str, header: Sequence[Label], wanted: str) -> int:
    """Give the column that the user names, with or without its unit."""
    known = [name(label, k) for k, label in enumerate(header)]
    for spelling in (wanted, units.split(wanted.strip())[0]):
        if spelling in known:
            return known.index(spelling)
    raise InputError(f"{place}: {names.unknown('column', wanted, known)}")


def sort_out(
    samples: Samples,
    header: Sequence[Label],
    options: Options,
    stamps: tuple[Sequence[int], Sequence[str]] = ((), ()),
    text_columns: Collection[int] = (),
    texts: Mapping[int, Sequence[str]] | None = None,
) -> None:
    """Move the time out of the values, drop what is no channel, and name the rest.

    Parameters
    ----------
    stamps
        The columns of a clock time, and their text joined.
    text_columns
        Those that hold no numbers.
    texts
        The cells of such columns, as far as they were kept.
    """
    values, texts = samples.values, texts or {}
    empty = set(np.flatnonzero(np.isnan(values).all(axis=0)).tolist())
    numeric = [k for k in range(len(header)) if k not in empty and k not in text_columns]
    clocks = [k for k in numeric if _is_clock(header[k], values[:, k])]
    other_clocks = clocks[1:] if options.time_column is None or options.continued else []
    for k in other_clocks:
        same_name = header[k].parts[-1:] == header[clocks[0]].parts[-1:]
        if same_name and np.nanmax(np.abs(values[:, k] - values[:, clocks[0]]), initial=0) > 1e-3:
            raise samples.error(
                f"columns {clocks[0] + 1} and {k + 1} hold different times. "
                "Give each clock a file of its own."
            )
    used = _take_time(samples, header, options, numeric, clocks, stamps, texts)
    rest = [k for k in range(len(header)) if k not in used]
    keys, tags = long_table.find_tags(samples, header, rest, texts)
    rest = [k for k in rest if k not in keys]

    counter = [
        k for k in numeric[:1] if header[k].parts in _COUNTERS and _counts_rows(values[:, k])
    ]
    others = {*text_columns, *clocks, *counter, *(k for k in rest if is_bookkeeping(header[k]))}
    kept = [k for k in rest if k not in others and (header[k].parts or k not in empty)]
    if left_out := [name(header[k], k) for k in rest if k in others]:
        samples.notes.append(
            f"Left out columns of text, status or count: {names.listed(left_out)}."
        )
    if not set(kept) - empty and not options.continued:
        raise samples.error("found no channel with numbers beside the time.")
    if kept:
        words = [k for k in rest if is_status(header[k])]
        status.mark(samples, header, words, kept, texts, options.continued)
    samples.values = values.take(kept, axis=1)
    samples.units = [header[k].unit for k in kept]
    samples.names = labels.distinct([name(header[k], k) for k in kept], samples.units)
    if tags:
        long_table.widen(samples, tags, header, texts)


def _take_time(
    samples: Samples,
    header: Sequence[Label],
    options: Options,
    numeric: Sequence[int],
    clocks: Sequence[int],
    stamps: tuple[Sequence[int], Sequence[str]],
    texts: Mapping[int, Sequence[str]],
) -> list[int]:
    """Set the times, and give the columns that they came from."""
    values, used, written = samples.values, list(stamps[0]), stamps[1]
    if samples.time is not None:  # the file has a type for times
        return used
    if options.time_column is not None:
        chosen = find(samples.place, header, options.time_column)
        if chosen not in numeric and chosen not in used:
            raise samples.error(f"'{options.time_column}' holds no times that can be read.")
        clocks, written = ([chosen], ()) if chosen in numeric else ([], written)
    fine = [k for k in numeric if _says(_MILLISECONDS, header[k].parts)][:1]
    if written and (
        fine or not clocks or len(set(written)) == len(written) or _repeats(values, clocks)
    ):
        dates.read_stamps(samples, written, options.day_first)
    else:
        used = [*clocks[:1]] or _unannounced(samples, header, numeric, options)
        if used:
            samples.time_column = name(header[used[0]], used[0])
            used += _read_numbers(samples, header, used[0], options, texts)
    if fine and fine != used and samples.time is not None and not (samples.time % 1 > 0).any():
        samples.time = samples.time + values[:, fine[0]] / 1000
        used += fine
    return used


def _read_numbers(
    samples: Samples,
    header: Sequence[Label],
    clock: int,
    options: Options,
    texts: Mapping[int, Sequence[str]],
) -> list[int]:
    """Set the times from a column of numbers, and give the column of dates if one was used."""
    label, column = header[clock], samples.values[:, clock].copy()
    dated = [k for k, each in enumerate(header) if _says(_DATE, each.parts)][:1]
    # Beside a date, seconds since midnight may fit by chance. Only a whole minute tells.
    expected = options.hhmmss or "hhmmss" in name(label, clock).lower()
    expected |= bool(dated and (np.nanmax(column) > 86400 or _is_one_minute(column)))
    if label.unit or not (hhmmss.shows(column) or (expected and hhmmss.fits(column))):
        dates.read_counts(samples, column, units.SECONDS.get(label.unit))
        return []
    days = None
    for k in dated:
        days = (
            [*texts[k]]
            if k in texts
            else hhmmss.dates_as_text(samples.values[:, k], options.day_first)
        )
    samples.hhmmss = True
    samples.notes.append("Took the times as hours, minutes and seconds: HHMMSS.")
    if dated and not days:
        samples.notes.append(
            "Gave the start no date: its digits need day_first= (--day-first or --month-first)."
        )
    dates.read_stamps(samples, hhmmss.as_stamps(column, days), options.day_first)
    return dated


def _is_one_minute(column: Floats) -> bool:
    low, high = np.nanmin(column), np.nanmax(column)
    return bool(low > 0 and low % 100 < 1 and 59 <= high - low < 60)


def _repeats(values: Floats, clocks: Sequence[int]) -> bool:
    return bool(np.mean(np.diff(values[:, clocks[0]]) == 0) > 0.3)


def _runs_one_way(column: Floats) -> bool:
    steps = np.diff(column[~np.isnan(column)])
    return bool(steps.any() and ((steps >= 0).all() or (steps <= 0).all()))


def _counts_rows(column: Floats) -> bool:
    return bool(column[0] in (0, 1) and (np.diff(column) == 1).all())


def _is_clock(label: Label, column: Floats) -> bool:
    """Go by the name, unless it may as well be a torque's or a state of charge's."""
    if not is_time(label):
        return label.unit in units.SECONDS and _runs_one_way(column)
    if label.parts[-1].lower() == "soc":
        return bool(np.nanmin(column) > 3e8)
    if not label.unit and not _says(_TIME, [part for part in label.parts if part != "T"]):
        return _is_even(column) or (_runs_one_way(column) and bool(column[0] == 0))
    return True


def _is_even(column: Floats) -> bool:
    steps = np.diff(column)
    return len(steps) > 1 and bool(np.mean(abs(steps - np.median(steps)) < 0.1 * steps) > 0.9)


def _unannounced(
    samples: Samples, header: Sequence[Label], numeric: Sequence[int], options: Options
) -> list[int]:
    """Take the first column as time if it looks like nothing else."""
    if options.rate is not None:
        return []
    for k in numeric[:-1][:2]:
        column, label = samples.values[:, k], header[k]
        if _counts_rows(column) or is_bookkeeping(label):
            continue
        rises = _runs_one_way(column) and column[-1] > column[0]
        # Under a name it may be an angle that drifts, so there it must start like a clock.
        named_time = _is_even(column) and (column[0] == 0 or column[0] > 2e4)
        if rises and not label.unit and (not label.parts or named_time):
            samples.notes.append(f"Took {name(label, k)} as the time, since it rises like one.")
            return [k]
        break
    return []
