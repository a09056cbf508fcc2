"""Named channels on one clock."""

import warnings
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike

from harness import names
from harness.arguments import check_list, check_mapping, check_pair, check_path, check_span
from harness.arrays import Floats
from harness.errors import InputError
from harness.files import PathLike
from harness.recording import frames, hdf5, portable
from harness.recording.header import COMPLETE, Change, Header
from harness.tables import Table, Tabular

if TYPE_CHECKING:
    import pandas
    from matplotlib.axes import Axes

__all__ = ["Change", "Recording"]

_ONLY_READ = (".xlsx", ".xls", ".mat", ".cfg", ".cff", ".tsv", ".gz", ".zip")
"""A file of such a name that holds HDF5 will puzzle the program that it is meant for."""


class Recording(Tabular):
    """Samples of named channels, with their units and where they came from.

    Parameters
    ----------
    time
        Rising times in seconds, one for each row.
    values
        A column for each channel. NaN stands for a lost frame.
    channels
        Their names.
    units
        Their units; empty where unknown.
    inputs
        Which of the channels were applied to the system. Row k of an input holds from time k on.
    events
        The faults, trips and steps that were applied.
    provenance
        Numbers, texts and mappings of them: the seed, the parameters, the FMU's hash.
    status
        ``"complete"``, or why the run ended early.

    Examples
    --------
    >>> time = np.arange(5) * 0.02
    >>> recording = Recording(time, np.c_[50 + time, 1 - time], ["f", "v"], units=["Hz", "pu"])
    >>> recording.dt, recording.between(0.04, 0.08)["f"]
    (0.02, array([50.04, 50.06, 50.08]))
    """

    def __init__(
        self,
        time: ArrayLike,
        values: ArrayLike,
        channels: Sequence[str],
        *,
        units: Sequence[str] | None = None,
        inputs: Sequence[str] = (),
        events: Sequence[Change] = (),
        provenance: Mapping[str, Any] | None = None,
        status: str = COMPLETE,
    ) -> None:
        self._samples = (_numbers("time", time), _numbers("values", values))
        is_a_letter_each = isinstance(channels, str) and self._samples[1].shape[1:] == (
            len(channels),
        )
        check_list("channels", [*channels] if is_a_letter_each else channels, of=str)
        if units is not None and not (isinstance(units, str) and len(units) == 1):
            check_list("units", units, of=str)
        check_list("events", events)
        check_mapping("provenance", {} if provenance is None else provenance)
        self.channels = tuple(channels)
        self.units = ("",) * len(self.channels) if units is None else tuple(units)
        self.inputs = tuple(names.select(inputs, self.channels, "channel"))
        self.events, self.provenance, self.status = tuple(events), dict(provenance or {}), status
        self._pending: Callable[[], tuple[Floats, Floats]] | None = None
        if self.time.ndim != 1 or self.values.shape != (len(self.time), len(self.channels)):
            raise InputError(
                f"{self.time.size} times and {len(self.channels)} channels do not fit values of "
                f"shape {self.values.shape}."
            )
        if len(self.units) != len(self.channels):
            raise InputError(
                f"There are {len(self.units)} units for {len(self.channels)} channels."
            )
        if repeated := [name for name, count in Counter(self.channels).items() if count > 1]:
            raise InputError(f"Channel names must differ, but {names.listed(repeated)} repeats.")
        if not (np.isfinite(self.time).all() and (np.diff(self.time) > 0).all()):
            raise InputError("The times of a recording must be finite and rising.")

    @classmethod
    def load(
        cls,
        path: PathLike,
        *,
        rate: float | None = None,
        decimal: str | None = None,
        day_first: bool | None = None,
        sheet: str | None = None,
        time_column: str | None = None,
        angles: names.Patterns = (),
        angle_unit: str | None = None,
        start: float | None = None,
        end: float | None = None,
        channels: names.Patterns | None = None,
    ) -> "Recording":
        """Open a recording in any format of ``docs/reading.md``.

        ``provenance["reading"]`` says what was done to a foreign file, and ``provenance["start"]``
        gives the clock time at which `time` is zero, which is that of the file's first sample. The
        samples of a whole HDF5 file of ours are read when they are first used.

        Parameters
        ----------
        path
            A file, or a folder or zip file of files that follow each other or share a clock.
        rate
            Samples a second, for a file whose times are missing, unusable or without a unit.
        decimal
            ``"."`` or ``","``, where the numbers do not tell.
        day_first
            Whether 01/02/2024 is the first of February.
        sheet
            The sheet of a workbook, or the variable of a MAT file. By default, the largest.
        time_column
            The name of the column that holds the times, where its name does not tell.
        angles
            Channels that are angles, although neither their names nor their values show it.
        angle_unit
            ``"deg"`` or ``"rad"``, for the angles that have no unit.
        start, end
            Read only these seconds, both included, as `between` would keep them. The rest of a
            long file is not parsed, so it may have any length.
        channels
            Keep only the channels that match, as `select` would.

        Returns
        -------
        Recording
            With times in seconds, and NaN for lost frames.

        Examples
        --------
        >>> from pathlib import Path
        >>> _ = Path("pmu.csv").write_text('''time,f (Hz)
        ... 0.00,50.01
        ... 0.02,50.02
        ... 0.04,50.00''')
        >>> Recording.load("pmu.csv").units
        ('Hz',)
        """
        from harness.recording import readers

        check_path("path", path)
        path, window = Path(path), readers.Window.of(start, end, channels)
        options = readers.Options.of(
            rate, decimal, day_first, sheet, time_column, angles, angle_unit
        )
        if not readers.is_hdf5(path) or window != readers.Window() or options.angles:
            return from_header(*readers.read(path, options, window))
        header, status, pending = hdf5.read(path)
        recording = from_header(header, np.empty(0), np.empty((0, len(header.channels))), status)
        recording._pending = pending
        if rate is not None and abs(recording.dt * rate - 1) > 1e-3:
            raise InputError(f"{path}: it has its own times. Leave out rate= (--rate).")
        return recording

    @classmethod
    def pieces(
        cls,
        path: PathLike,
        *,
        start: float | None = None,
        end: float | None = None,
        channels: names.Patterns | None = None,
        **reading: Any,
    ) -> Iterator["Recording"]:
        """Read a recording of any length piece by piece, in bounded memory.

        Parameters
        ----------
        path, start, end, channels
            As for `load`.
        **reading
            The other arguments of `load`, such as ``rate``.

        Yields
        ------
        Recording
            Consecutive pieces of up to 2**21 values, with the same channels and units, and the
            times that `load` would give. ``provenance["start"]`` is the clock time of time zero in
            all of them, and ``provenance["reading"]`` says what has been done so far. Lost frames
            are rows of NaN, but over a gap of more than an hour the time jumps between two pieces.

        Examples
        --------
        >>> Recording([0, 1, 2], [[50.0], [49.8], [50.1]], ["f"]).save("archive.h5")
        >>> float(min(piece["f"].min() for piece in Recording.pieces("archive.h5")))
        49.8
        """
        from harness.recording import readers

        check_path("path", path)
        options, window = readers.Options.of(**reading), readers.Window.of(start, end, channels)
        return (from_header(*piece) for piece in readers.stream(Path(path), options, window))

    @classmethod
    def from_pandas(
        cls,
        frame: "pandas.DataFrame | pandas.Series",
        *,
        time_column: str | None = None,
        rate: float | None = None,
        units: Mapping[str, str] | None = None,
    ) -> "Recording":
        """Make a recording of a copy of a data frame.

        Rounded times and missing rows are treated as by `load`, but no value is mended.

        Parameters
        ----------
        frame
            A row for each time and a column of numbers for each channel. The times are its index,
            or a column that is named or typed as one: seconds, timedeltas or timestamps. What
            `to_pandas` has put into ``frame.attrs`` is taken over.
        time_column
            The column that holds the times, where its name does not tell.
        rate
            Samples a second. The rows are then counted, and the frame's own times ignored.
        units
            By the name of the column.

        Returns
        -------
        Recording
            With timestamps, ``provenance["start"]`` is the clock time of its time zero.

        Examples
        --------
        >>> import pandas
        >>> frame = pandas.DataFrame({"time": [0, 0.02], "f": [50.0, 50.1]})
        >>> Recording.from_pandas(frame, units={"f": "Hz"}).dt
        0.02
        """
        units = {} if units is None else units
        return from_header(*frames.from_frame(frame, time_column, rate, units))

    def to_pandas(self, *, clock: bool = False) -> "pandas.DataFrame":
        """Give a copy of the samples as a data frame.

        Parameters
        ----------
        clock
            Whether the index holds timestamps, from ``provenance["start"]``, and not seconds.

        Returns
        -------
        pandas.DataFrame
            A row for each sample and a column for each channel, with the index ``time``. Its
            ``attrs`` hold the units by channel, the inputs, events, provenance and status.

        Examples
        --------
        >>> float(Recording([0, 0.5], [[50.0], [50.1]], ["f"]).to_pandas().loc[0.5, "f"])
        50.1
        """
        return frames.to_frame(self._header(), self.time, self.values, self.status, clock)

    def save(self, path: PathLike, *, overwrite: bool = False) -> None:
        """Write a file, whole or not at all, from which `load` gives the same recording.

        Parameters
        ----------
        path
            It is CSV if the name ends in ``.csv``, Parquet for ``.parquet``, and otherwise HDF5.
        overwrite
            Whether to replace a file that exists.

        Examples
        --------
        >>> Recording([0, 0.5], [[50.0], [50.1]], ["f"]).save("frequency.csv")
        >>> Recording.load("frequency.csv")["f"]
        array([50. , 50.1])
        """
        check_path("path", path)
        if (suffix := Path(path).suffix.lower()) in _ONLY_READ:
            warnings.warn(
                f"{path} gets HDF5, despite its name. Recordings are .h5, .csv or .parquet.",
                stacklevel=2,
            )
        write = portable.WRITERS.get(suffix, hdf5.write)
        write(Path(path), self._header(), self.time, self.values, self.status, overwrite)

    @property
    def time(self) -> Floats:
        """The time of each sample, in seconds, (samples,)."""
        return self._loaded()[0]

    @property
    def values(self) -> Floats:
        """The samples, (samples, channels), each channel in its own unit."""
        return self._loaded()[1]

    @property
    def dt(self) -> float:
        """The sampling period, in seconds. It is an error if the samples are not evenly spaced."""
        steps = np.diff(self.time)
        if not len(steps):
            raise InputError("The recording has fewer than two samples.")
        if np.ptp(steps) > 1e-3 * steps.mean():
            at = self.time[np.argmax(np.abs(steps - np.median(steps)))]
            raise InputError(f"The samples are not evenly spaced, as after {at:g} s.")
        return float(f"{steps.mean():.12g}")

    def __len__(self) -> int:
        return len(self.time)

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> Floats:
        return np.array(self.values, dtype=dtype, copy=copy)

    def __contains__(self, channel: str) -> bool:
        return channel in self.channels

    def __getitem__(self, channel: str) -> Floats:
        if not isinstance(channel, str):
            raise InputError(
                f"A recording is indexed by a channel's name, not by {type(channel).__name__}. "
                "Use .select(channels), .between(start, end) or .values."
            )
        if channel not in self.channels:
            raise names.unknown("channel", channel, self.channels)
        return self.values[:, self.channels.index(channel)]

    def __getstate__(self) -> dict[str, Any]:
        self._loaded()
        return self.__dict__

    def select(self, channels: names.Patterns) -> "Recording":
        """Keep some of the channels.

        Parameters
        ----------
        channels
            Names or patterns, such as ``"*.speed"``. It is an error if one matches nothing.

        Returns
        -------
        Recording
            With those channels, in the order of the patterns.
        """
        place = {name: k for k, name in enumerate(self.channels)}
        chosen = names.select(channels, place, "channel")
        columns = [place[name] for name in chosen]
        units = [self.units[k] for k in columns]
        inputs = [name for name in chosen if name in self.inputs]
        header = Header(chosen, units, inputs, self.events, self.provenance)
        return from_header(header, self.time, self.values[:, columns], self.status)

    def between(self, start: float | None = None, end: float | None = None) -> "Recording":
        """Keep the samples of a span of time.

        Parameters
        ----------
        start, end
            In seconds, both included. By default, the first and the last sample.

        Returns
        -------
        Recording
            With those samples, at the times that they had.
        """
        check_span(start, end)
        start, end = -np.inf if start is None else start, np.inf if end is None else end
        rows = slice(*np.searchsorted(self.time, [start - 1e-9, end + 1e-9]))
        if rows.start >= rows.stop:
            raise InputError(f"There are no samples from {start:g} s to {end:g} s.")
        return from_header(self._header(), self.time[rows], self.values[rows], self.status)

    def with_values(self, values: ArrayLike) -> "Recording":
        """Give the same recording with other samples, as after adding noise to them.

        Parameters
        ----------
        values
            The new samples, in the shape of the old.

        Returns
        -------
        Recording
            With the same times, channels, units, inputs, events and provenance.
        """
        return from_header(self._header(), self.time, _numbers("values", values), self.status)

    def plot(
        self,
        channels: names.Patterns = "*",
        ax: "Axes | None" = None,
        *,
        reference: str | None = None,
        **style: Any,
    ) -> "Axes":
        """Draw some channels against time.

        Parameters
        ----------
        channels
            Names or patterns.
        ax
            The axes to draw on, or None for a new figure.
        reference
            A channel that is subtracted from each, such as one machine's angle.
        **style
            For Matplotlib's ``plot``. With a ``label``, all these channels look alike, so that two
            runs can share the axes, as with the loop open and closed.

        Returns
        -------
        Axes
            Those that were drawn on.
        """
        from harness.drawing import axes, literal
        from harness.recording import figures

        shown = self.select(channels)
        values = shown.values - (self[reference][:, None] if reference else 0)
        figures.curves(ax := axes(ax), shown.time, values, shown.channels, style)
        named = [literal(shown.channels[0])] if len(shown.channels) == 1 else []
        named += [f"less {literal(reference)}"] if reference else []
        unit = figures.unit(shown.units)
        named += [f"({unit})" if named else unit] if unit else []
        ax.set(xlabel="time (s)", ylabel=" ".join(named))
        return ax

    def plot_spectrum(
        self,
        channels: names.Patterns = "*",
        ax: "Axes | None" = None,
        *,
        band: tuple[float, float] = (0, 3),
        **style: Any,
    ) -> "Axes":
        """Draw the power spectral densities of some channels, by Welch's method.

        Parameters
        ----------
        channels
            Names or patterns.
        ax
            The axes to draw on, or None for a new figure.
        band
            The lowest and the highest frequency to show, in Hz.
        **style
            As for `plot`.

        Returns
        -------
        Axes
            Those that were drawn on.
        """
        from harness.drawing import axes
        from harness.recording import figures

        check_pair("band", band)
        shown = self.select(channels)
        hz, densities = figures.spectra(shown.time, shown.values, band)
        figures.curves(ax := axes(ax), hz, densities, shown.channels, style)
        unit = figures.unit(shown.units) or "unit"
        squared = f"{unit}²" if unit.isalpha() else f"({unit})²"
        ax.set(xlabel="frequency (Hz)", ylabel=f"power density ({squared}/Hz)")
        ax.set_yscale("log" if (densities > 0).any() else "linear")
        return ax

    def table(self) -> Table:
        """Give the range of the first channels."""
        low, high = (f.reduce(self.values, initial=np.nan) for f in (np.fmin, np.fmax))
        rows = [
            (name, unit, f"{least:.6g}", f"{most:.6g}")
            for name, unit, least, most in zip(
                self.channels[:12], self.units, low, high, strict=False
            )
        ]
        span = f" from {self.time[0]:g} s to {self.time[-1]:g} s" if len(self) else ""
        note = f"{len(self.channels)} channels, {len(self)} samples{span}; {self.status}"
        return Table(("channel", "unit", "lowest", "highest"), rows, note)

    def _loaded(self) -> tuple[Floats, Floats]:
        if self._pending:
            self._samples, self._pending = self._pending(), None
        return self._samples

    def _header(self) -> Header:
        return Header(self.channels, self.units, self.inputs, self.events, self.provenance)


def _numbers(name: str, given: ArrayLike) -> Floats:
    """Convert to floats, but not from what NumPy would turn into wrong ones."""
    try:
        kind = np.asarray(given).dtype.kind
        numbers = None if kind in "cmM" else np.asarray(given, dtype=float)
    except (TypeError, ValueError):
        numbers = None
    if numbers is None:
        raise InputError(
            f"{name} must be an array of real numbers. For a data frame or for timestamps, use "
            "Recording.from_pandas; for a file, Recording.load."
        )
    return numbers


def from_header(header: Header, time: Floats, values: Floats, status: str) -> Recording:
    """Join a header and its samples."""
    return Recording(time, values, status=status, **header._asdict())
