"""What a tracker tells."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from harness.modal import Modes


class Alarm(NamedTuple):
    """A mode with too little damping, a forced oscillation, or one that may prove to be either.

    Attributes
    ----------
    kind
        ``"damping"``, ``"forcing"``, or ``"sustained"`` while the data cannot tell which.
    frequency_hz
        Of the oscillation when the alarm was raised, in Hz.
    raised
        When, in seconds of the frames' time.
    cleared
        When it ended, in seconds, or None. Only `History.alarms` fills it in.

    Examples
    --------
    >>> time, rng = np.arange(700) / 10, np.random.default_rng(0)
    >>> y = rng.normal(size=700) + 10 * np.sin(2 * np.pi * 1.2 * time)
    >>> (alarm,) = watch(Recording(time, y[:, None], ["flow"])).alarms()
    >>> alarm.kind, round(alarm.frequency_hz, 1), alarm.cleared
    ('forcing', 1.2, None)
    """

    kind: Literal["damping", "forcing", "sustained"]
    frequency_hz: float
    raised: float
    cleared: float | None = None


@dataclass(frozen=True, eq=False)
class Report:
    """What a `Tracker` knows of the grid at one time.

    Attributes
    ----------
    time
        Of the last frame, in seconds.
    modes
        The natural modes, with their standard errors.
    identities
        A number for each of those modes, which it keeps from report to report.
    forced_hz
        The frequencies of the forced oscillations in Hz, harmonics included.
    alarms
        The alarms that stand.

    Examples
    --------
    >>> from scipy import signal
    >>> y = signal.lfilter([1], [1, -1.8, 0.96], np.random.default_rng(0).normal(size=2000))
    >>> report = watch(Recording(np.arange(2000) / 10, y[:, None], ["flow"]), every=20).reports[-1]
    >>> round(report.time), report.identities, report.forced_hz
    (200, [1], [])
    """

    time: float
    modes: Modes
    identities: Sequence[int]
    forced_hz: Sequence[float]
    alarms: Sequence[Alarm]
