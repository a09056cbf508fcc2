"""A tracker's reports over a whole recording."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from harness.arrays import Floats
from harness.monitor.reports import Alarm, Report
from harness.recording.clock_time import clock_time
from harness.tables import Table, Tabular

if TYPE_CHECKING:
    from matplotlib.figure import Figure

ALARM_TITLES = {
    "damping": "low damping",
    "forcing": "forcing",
    "sustained": "forcing or low damping",
}
_DRAWN_MODES = 8
"""The longest tracks are drawn. More could not be told apart by their colours."""
_BAND_95 = 1.96
"""Standard errors on either side that hold 95 % of a normal distribution."""


class Track(NamedTuple):
    """One mode over time."""

    time: Floats
    frequency_hz: Floats
    frequency_std: Floats
    damping_ratio: Floats
    damping_std: Floats


@dataclass(frozen=True, repr=False, eq=False)
class History(Tabular):
    """A tracker's reports in the order of time, as `watch` gives them.

    It prints as each mode's last estimate and the alarms.

    Parameters
    ----------
    reports
        As from ``Tracker(..., on_report=reports.append)``.
    start
        The clock time of time zero in ISO 8601, with or without a date, if it is known.
    notes
        What was mended or left out.

    Examples
    --------
    >>> from scipy import signal
    >>> y = signal.lfilter([1], [1, -1.8, 0.96], np.random.default_rng(0).normal(size=2000))
    >>> history = watch(Recording(np.arange(2000) / 10, y[:, None], ["flow"]), every=20)
    >>> [round(float(track.frequency_hz[-1]), 1) for track in history.tracks().values()]
    [0.6]
    """

    reports: Sequence[Report]
    start: str | None = None
    notes: Sequence[str] = ()

    def clock(self, time: float | None) -> str | None:
        """Give the clock time of a time in the recording.

        Parameters
        ----------
        time
            In seconds, such as an alarm's `raised` or `cleared`.

        Returns
        -------
        str or None
            In ISO 8601. It is None if the time or the recording's `start` is not known.
        """
        return None if time is None else clock_time(self.start, time)

    def tracks(self) -> dict[int, Track]:
        """Give each mode's estimates over time.

        Returns
        -------
        dict of int to Track
            By the modes' numbers, in the order of rising frequency. A track has the arrays `time`,
            `frequency_hz`, `frequency_std`, `damping_ratio` and `damping_std`, each (reports,).
        """
        rows: dict[int, list[Any]] = {}
        for report in self.reports:
            modes = report.modes
            columns = (
                modes.frequency_hz,
                modes.frequency_std,
                modes.damping_ratio,
                modes.damping_std,
            )
            for number, row in zip(report.identities, np.transpose(columns), strict=True):  # type: ignore[arg-type]
                rows.setdefault(number, []).append([report.time, *row])
        tracks = {number: Track(*np.transpose(each)) for number, each in rows.items()}
        return dict(sorted(tracks.items(), key=lambda each: float(np.median(each[1].frequency_hz))))

    def alarms(self) -> list[Alarm]:
        """Give all alarms, each with the time at which it was cleared, if it was."""
        cleared: dict[Alarm, float | None] = {}
        standing: set[Alarm] = set()
        for report in self.reports:
            cleared |= dict.fromkeys(standing - set(report.alarms), report.time)
            cleared |= dict.fromkeys(standing := set(report.alarms))
        return sorted(
            (a._replace(cleared=t) for a, t in cleared.items()), key=lambda a: (a.raised, a[:2])
        )

    def _columns(self) -> dict[str, Any]:
        tracks = self.tracks()
        columns: dict[str, Any] = {"mode": [k for k, track in tracks.items() for _ in track.time]}
        for name in Track._fields:
            columns[name] = np.concatenate([[], *(getattr(each, name) for each in tracks.values())])
        return columns

    def table(self) -> Table:
        """Give each mode's last estimate and its least damping, and then the alarms."""
        rows = [
            (
                str(number),
                f"{track.time[0]:.0f}",
                f"{track.time[-1]:.0f}",
                *(f"{each[-1]:.3f}" for each in track[1:3]),
                *(f"{100 * each[-1]:.1f}" for each in track[3:]),
                f"{100 * track.damping_ratio.min():.1f}",
            )
            for number, track in self.tracks().items()
        ]
        alarms = [
            f"Alarm: {ALARM_TITLES[kind]} at {hz:.3f} Hz from "
            f"{self._when(raised)} {'on' if cleared is None else f'to {self._when(cleared)}'}."
            for kind, hz, raised, cleared in self.alarms()
        ]
        header = ("mode", "from s", "to s", "Hz", "std", "damping %", "std", "least %")
        verdict = ["No natural mode was found."] * (not rows) + (alarms or ["No alarm."])
        return Table(header if rows else (), rows, "\n".join([*verdict, *self.notes]))

    def _when(self, time: float) -> str:
        clock = self.clock(time)
        return f"{time:.0f} s ({clock})" if clock else f"{time:.0f} s"

    def draw(self, figure: "Figure") -> None:
        """Draw frequency and damping over time with their 95 % bands, and the alarms.

        Parameters
        ----------
        figure
            An empty figure, which gets two axes.
        """
        figure.set_size_inches(9, 6)
        upper, lower = figure.subplots(2, sharex=True)
        tracks = self.tracks()
        longest = sorted(tracks, key=lambda number: -len(tracks[number].time))[:_DRAWN_MODES]
        step = np.median(np.diff([report.time for report in self.reports] or [0, 1]))
        for number in filter(longest.__contains__, tracks):
            breaks = np.flatnonzero(np.diff(tracks[number].time) > 1.5 * step) + 1
            time, hz, hz_std, ratio, std = np.insert(tracks[number], breaks, np.nan, axis=1)
            for ax, value, error in ((upper, hz, hz_std), (lower, 100 * ratio, 100 * std)):
                (line,) = ax.plot(time, value, label=f"mode {number}")
                edges = value - _BAND_95 * error, value + _BAND_95 * error
                ax.fill_between(time, *edges, color=line.get_color(), alpha=0.2, linewidth=0)
        forced = [(report.time, hz) for report in self.reports for hz in report.forced_hz]
        if forced:
            upper.plot(*np.transpose(forced), "kx", markersize=4, label="forced")
        for k, (_, _, raised, cleared) in enumerate(
            a for a in self.alarms() if a.kind != "forcing"
        ):
            end = self.reports[-1].time if cleared is None else cleared
            lower.axvspan(
                raised, end, fill=False, hatch="//", color="gray", label=None if k else "alarm"
            )
        upper.set(ylabel="frequency (Hz)")
        lower.set(xlabel="time (s)", ylabel="damping (%)")
        for ax in (upper, lower):
            ax.grid(alpha=0.3)
            if ax.get_legend_handles_labels()[0]:
                ax.legend(loc="upper left", bbox_to_anchor=(1, 1))
