"""The recursive estimator as a whole: frames in, reports out."""

import math
from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from harness import names
from harness.arguments import check_kind, check_list, check_pair
from harness.arrays import Complexes, Floats, check_number
from harness.conventions import ELECTROMECHANICAL_BAND
from harness.errors import InputError
from harness.identify import forced_detection
from harness.identify.candidates import scatter
from harness.identify.preprocessing.cleaning import full_turns
from harness.identify.preprocessing.decimation import Band
from harness.modal import Modes
from harness.modal.eigen import normalized
from harness.monitor.following import ModeFollower, SinusoidFollower
from harness.monitor.intake import Intake, projection, without_sinusoids
from harness.monitor.memory import GROUPS, Memory
from harness.monitor.r3ls import R3LS
from harness.monitor.reports import Report
from harness.monitor.subspace import RecursiveSubspace

METHODS = ("subspace", "r3ls")
BAND = ELECTROMECHANICAL_BAND
"""Where modes and forced oscillations are sought by default, in Hz."""
WARM_UP = 30.0
"""Seconds from which the components are chosen."""

_COMPONENTS = 8
"""The most principal components that are modelled. It bounds the cost for many channels."""
_RECENT = 145.0
"""Seconds that are searched for forced oscillations."""
_DELAY = 30.0
"""Seconds. The modes come from older samples than this, so that a new forcing is known by then."""
_SPAN = 2
"""Memory lengths after which a frame no longer counts."""
_SHORTEST_SPAN = 900
"""Samples. With fewer, the shortest memory would hold too little for a model."""
_STUDENT = float(special.stdtrit(GROUPS - 1, 0.975) / special.ndtri(0.975))
"""Errors from a few groups are uncertain themselves. So widened, 1.96 of them still hold 95 %."""
_DITHER = 0.01
"""White noise of this size is added to the components, whose changes have an rms of 1. It keeps the
moments regular where data are free of noise."""
_MAX_DAMPING = 0.25
"""A pole with a higher damping ratio hardly rings, and mostly describes the colour of the noise."""
_MAX_ERROR = 0.04
"""A pole is not reported if its damping ratio, or its relative frequency, has a larger error."""
_MAX_ERROR_IF_WEAK = 0.015
"""A mode with little damping rings for long, and so is known well. A made-up pole is not."""
_HIGHEST = 0.45
"""Cycles a sample at which the band ends at the latest: a little under the Nyquist frequency."""
_GAP_MEMORIES, _LONGEST_GAP = 5, 3600
"""A gap is stepped through frame by frame for so many memory lengths, or seconds, at most. By then
the past has faded, and the rest of the gap is skipped."""
_SEARCH_LENGTHS = (1, 2.5, 7)
"""Of the stretches that are searched for sinusoids, in shortest stretches. A short one finds a
strong forcing soon, and a long one finds a faint one."""
_ROWS_PER_COLUMN, _FEWEST_ROWS = 2, 250
"""No model is made from fewer rows than this for each column of the memory, or than this in all."""


class Tracker:
    """Follows modes and forced oscillations, at a cost and a memory that do not grow with time.

    It is a controller for `simulate` that drives nothing, and `watch` runs it over a recording.
    For each report it mends the new frames, decimates them to a period h of about 0.1 s, and
    reduces the channels to at most eight principal components. It searches the recent samples for
    forced oscillations and subtracts those. The rest updates a recursive estimate of

        x(k+1) = A x(k) + B u(k) + noise,    y(k) = C x(k) + D u(k) + noise,

    in which a sample of age t has the weight ``exp(-t / memory)``. Each eigenvalue z of A is a mode
    ``s = ln(z) / h``, and C times its eigenvector is its shape. The standard errors come from a
    jackknife: the estimate is repeated with each of 16 groups of the samples left out.

    Parameters
    ----------
    channels
        The names of what is measured.
    period
        Seconds between frames.
    method
        ``"subspace"``, which is the combined deterministic-stochastic one if there are `inputs`,
        or ``"r3ls"``.
    inputs
        The channels of known probes, which follow `channels` in a frame. They must not depend on
        the grid's swings, as a terminal voltage does.
    memory
        Seconds in which the past fades to 1/e; infinite for no forgetting. Frames that are twice
        as old do not count at all.
    every
        Seconds between reports.
    alarm_below
        A damping ratio that is two standard errors under this raises an alarm.
    band
        Where modes and forced oscillations are sought, in Hz.
    units
        Of the channels, which tells the angles among them. ``*.angle`` and ``*phase`` are radians.
    on_report
        Is called with each report. The last one is also kept as `report`.

    Attributes
    ----------
    report : Report or None
        The latest report.

    References
    ----------
    Al Hasnain, sections 3.2.5 to 3.2.7 and 5.3.1, for ``"subspace"``.
    Zhou, Trudnowski, Pierre and Mittelstadt (2008), for ``"r3ls"``.
    The modules ``harness.monitor.subspace`` and ``harness.monitor.r3ls`` give the equations.

    Examples
    --------
    >>> from scipy import signal
    >>> y = signal.lfilter([1], [1, -1.8, 0.96], np.random.default_rng(0).normal(size=2000))
    >>> tracker = Tracker(["flow"], period=0.1, every=20)
    >>> for k, value in enumerate(y):
    ...     _ = tracker.step(k / 10, [value])
    >>> bool(abs(tracker.report.modes.frequency_hz[0] - 0.646) < 0.02)
    True
    """

    drives: Sequence[str] = ()

    def __init__(
        self,
        channels: Sequence[str],
        period: float,
        *,
        method: str = "subspace",
        inputs: Sequence[str] = (),
        memory: float = 120,
        every: float = 5,
        alarm_below: float = 0.03,
        band: Band = BAND,
        units: Sequence[str] | None = None,
        on_report: Callable[[Report], object] | None = None,
    ) -> None:
        check_kind("method", method, str)
        check_pair("band", band)
        if units is not None:
            check_list("units", units, of=str)
        if method not in METHODS:
            raise names.unknown("method", method, METHODS)
        if isinstance(channels, str) or isinstance(inputs, str) or not len(channels):
            raise InputError("A tracker's channels and inputs are lists of names.")
        check_list("channels", channels, of=str)
        check_number("period", period, above=0, most=0.5)
        check_number("memory", min(memory, 1e300), least=30)
        check_number("every", every, least=1, most=60)
        check_number("alarm_below", alarm_below, least=-1, most=1)
        check_number("The band's lowest frequency", band[0], above=0)
        check_number("The band's highest frequency", band[1], above=band[0])
        self.measures, self.period = [*channels, *inputs], period
        self.report: Report | None = None
        self._channels, self._method, self._on_report = list(channels), method, on_report
        turns = full_turns(list(channels), list(units or [""] * len(channels)))
        self._intake = Intake(turns, len(inputs), period, band)
        self._sample_period = self._intake.period
        self._band = band[0], min(band[1], _HIGHEST / self._sample_period)
        self._memory_samples = memory / self._sample_period
        self._frames = np.empty((max(round(every / period), 1), len(self.measures)))
        self._count, self._start = 0, math.nan
        self._recent, self._unlearnt = np.zeros((0, len(self.measures))), 0
        self._projection = np.zeros((len(self.measures), 0))
        self._modes, self._sinusoids = ModeFollower(alarm_below), SinusoidFollower(alarm_below)
        self._settled = False
        self._rng = np.random.default_rng(0)  # the same frames must give the same reports

    @property
    def discarded(self) -> float:
        """The seconds so far in which a channel was left out, because it jumped or then stuck."""
        return self._intake.discarded * self.period

    def step(self, time: float, measured: ArrayLike) -> tuple[()]:
        """Take a frame. Frames that were skipped count as lost, and an old one is an error.

        Parameters
        ----------
        time
            Of the frame, in seconds.
        measured
            The values of the channels and then of the inputs, (measures,). A lost value is NaN.

        Returns
        -------
        tuple
            An empty one, since a tracker commands nothing.
        """
        if self._count == 0:
            self._start = float(time)
        skipped = round((time - self._start) / self.period) - self._count
        if skipped < 0:
            raise InputError(
                f"The frame at {time:g} s comes too soon for a period of {self.period:g} s."
            )
        faded_after = _GAP_MEMORIES * self._memory_samples * self._sample_period
        longest = round(min(faded_after, _LONGEST_GAP) / self.period)
        self._count += max(skipped - longest, 0) // len(self._frames) * len(self._frames)
        while self._start + (self._count + 0.5) * self.period < time:
            self._put(np.nan)
        self._put(measured)
        return ()

    def _put(self, frame: ArrayLike) -> None:
        self._frames[self._count % len(self._frames)] = frame
        self._count += 1
        if self._count % len(self._frames) == 0:
            self.report = self._report(self._start + (self._count - 1) * self.period)
            if self._on_report:
                self._on_report(self.report)

    def _report(self, time: float) -> Report:
        samples = self._intake.take(self._frames)
        if self._projection.size:
            samples = self._rng.normal(samples @ self._projection, _DITHER)
        self._recent = np.vstack([self._recent, samples])[-round(_RECENT / self._sample_period) :]
        self._unlearnt += len(samples)
        if not self._projection.size:
            self._warm_up()
        if not self._projection.size:
            return Report(time, self._estimate(), [], [], [])

        if self._sinusoids.follow(time, self._find_sinusoids()):
            self._forget()  # or the sinusoid would linger as a mode without damping
        settled, self._settled = self._settled, self._sinusoids.age(time) >= _RECENT
        if self._settled and not settled:
            self._forget()
            self._unlearnt = len(self._recent)
        self._learn()
        modes = self._sinusoids.natural(time, self._estimate(), self._modes.alarms)
        self._modes.dismiss(self._sinusoids.confirmed_hz)
        numbers = np.array(self._modes.follow(time, modes, self._sinusoids.wandered_hz), int)
        alarms = self._modes.alarms + self._sinusoids.alarms
        return Report(
            time,
            modes[numbers > 0],
            numbers[numbers > 0].tolist(),
            self._sinusoids.confirmed_hz,
            alarms,
        )

    def _warm_up(self) -> None:
        """Choose the components, once enough has moved."""
        outputs, inputs = np.hsplit(self._recent, [len(self._channels)])
        if np.isfinite(np.diff(outputs[:, 0])).sum() * self._sample_period < WARM_UP:
            return
        components = projection(outputs, _COMPONENTS, self._band[1] * self._sample_period)
        if not components.size:
            return
        sizes = np.nanstd(inputs, axis=0)
        self._components = components.shape[1]
        scales = np.nanstd(outputs, axis=0)[:, None]
        self._loadings = np.linalg.pinv(components * scales).T * scales
        self._projection = np.zeros((len(self.measures), self._components + len(sizes)))
        self._projection[: len(components), : self._components] = components
        self._projection[len(components) :, self._components :] = np.diag(
            1 / np.where(sizes > 0, sizes, 1)
        )
        self._recent = self._rng.normal(self._recent @ self._projection, _DITHER)
        self._forget()
        self._unlearnt = len(self._recent)

    @property
    def _fewest_rows(self) -> int:
        return max(_ROWS_PER_COLUMN * self._estimator.size, _FEWEST_ROWS)

    def _forget(self) -> None:
        kind = RecursiveSubspace if self._method == "subspace" else R3LS
        self._estimator = kind(self._components, self._projection.shape[1] - self._components)
        span = max(_SPAN * self._memory_samples - _DELAY / self._sample_period, _SHORTEST_SPAN)
        self._memory = Memory(self._estimator.size, self._memory_samples, span)

    def _find_sinusoids(self) -> list[forced_detection.Sinusoid]:
        count = len(self._recent)
        lengths = [
            round(forced_detection.SHORTEST * k / self._sample_period) for k in _SEARCH_LENGTHS
        ]
        gates = [slice(count - n, count) for n in lengths if n < count] or [slice(0, count)]
        outputs, inputs = np.hsplit(self._recent, [self._components])
        return forced_detection.find_sinusoids(
            outputs, self._sample_period, self._band, gates, inputs
        )

    def _learn(self) -> None:
        """Learn without the sinusoids, since a model that follows many makes up unstable poles.

        The lowest may be resonant. Only a long fit can take it out and leave its mode, so the
        model follows it until it has settled.
        """
        delay, per_row = round(_DELAY / self._sample_period), self._estimator.samples_per_row
        wanted = self._unlearnt + per_row - 1
        cycles, lowest = (
            np.multiply(self._sinusoids.confirmed_hz, self._sample_period),
            int(self._settled),
        )
        samples = without_sinusoids(self._recent, cycles[:lowest])[-wanted - delay :]
        ready = without_sinusoids(samples, cycles[1:])[-wanted:-delay]
        if len(ready) >= per_row:
            self._memory.add(self._estimator.rows(ready))
            self._unlearnt = delay

    def _estimate(self) -> Modes:
        """Give the modes that the memory supports."""
        s, shapes = np.zeros(0, complex), np.zeros((len(self._channels), 0), complex)
        errors: tuple[Floats, Floats] = np.zeros(0), np.zeros(0)
        if self._projection.size and self._memory.weight > self._fewest_rows:
            self._estimator.update(self._memory)
            A, C = self._estimator.model(self._memory.factor)
            poles, vectors = np.linalg.eig(A)
            s, shapes = self._continuous(poles), self._loadings @ C @ vectors[:, poles.imag > 0]
            models = map(self._estimator.model, self._memory.replicas() if len(s) else ())
            replicas = [self._continuous(np.linalg.eigvals(each)) for each, _ in models]
            errors = scatter(s, replicas or [s])
        # A jackknife's standard error is sqrt(groups - 1) times the scatter of its replicas.
        frequency_std, damping_std = (each * _STUDENT * math.sqrt(GROUPS - 1) for each in errors)
        modes = Modes(
            s,
            self._channels,
            normalized(shapes),
            (),
            np.zeros((0, len(s))),
            frequency_std,
            damping_std,
        )
        hz, ratio = modes.frequency_hz, modes.damping_ratio
        kept = (hz >= self._band[0]) & (hz <= self._band[1]) & (np.abs(ratio) < _MAX_DAMPING)
        kept &= np.maximum(damping_std, frequency_std / np.maximum(hz, 1e-9)) < _MAX_ERROR
        kept &= damping_std < np.maximum(ratio, _MAX_ERROR_IF_WEAK)
        return modes[np.flatnonzero(kept)[np.argsort(hz[kept])]]

    def _continuous(self, poles: np.ndarray) -> Complexes:
        return np.asarray(np.log(poles[poles.imag > 0].astype(complex)) / self._sample_period)
