"""Finding a swing that grows, and the part of it that is still linear.

An unstable mode soon leaves the linear range: it meets a limiter, slows down, sprouts harmonics or
pulls the machines out of step. No sum of exponentials fits all that. So the swing is followed by
its complex envelope z(t), which a window of a few cycles gives (complex demodulation). A linear
mode has z = c exp(s t) whatever the window, so the rate d log(z) / dt is its eigenvalue, and the
linear part is where that rate holds steady.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import linalg, ndimage, signal

from harness.arrays import Complexes, Floats
from harness.identify.preprocessing.cleaning import MIN_SAMPLES, Signals
from harness.identify.preprocessing.decimation import Band, Decimator

_SPACING = 1.3
"""Of the frequencies that are tried. A window of three cycles passes that much on either side."""
_COMPONENTS = 8
"""More channels are reduced to so many principal components, as for a ringdown."""
_POINTS = 150
"""The envelope is looked at so many times at most, as every pair of them is tried as a part."""
_SLACK = 0.1
"""A rate that changes by less than this share of itself counts as steady."""
_EVIDENT = 5.0
"""The rate over its standard error. The best part of a stable, random swing seldom has 4."""
_GAIN = 2.0
"""A swing that grows by less is near enough to linear for the ordinary fits."""
_STANDS_OUT = 5.0
"""Over the median size at other times. A random swing of steady size reaches about 3.5."""
_FASTEST = 0.1
"""Negative damping beyond this is the onset of an event, smeared by the window."""
_OFF_TUNE = 0.2
"""An envelope that turns by more than this share of its frequency belongs to another one."""
_ASTRAY = 0.5
"""How far the logarithm of the size may lie off the steady growth, and still be part of it."""
_CLEARLY = 0.5
"""A swing that levels off may be forced. An exponential must then miss its rise by less than this
share of what a straight line does."""
_STEADY = 0.2
"""A limit cycle's rate scatters by less than this a cycle. That of slipping poles does not."""
_HARMONIC = 0.05
"""A harmonic is worth a word from this share of the fundamental on."""
_FEWEST_CYCLES, _MANY_CYCLES = 4.5, 25
"""The window has two cycles, or three in a record of many. The fewest hold it about twice."""
_SHORTEST_RUN = 2.4
"""The independent rates in a linear part, at least. Fewer have no scatter to judge by."""
_SURELY_POSITIVE = 1.5
"""The growth over its final error, which also covers the drift of the rate."""
_PLATEAU_BEGINS, _PLATEAU_ENDS, _PLATEAU_CYCLES = 0.8, 0.7, 3
"""Shares of the largest size between which a swing has levelled off, and its fewest cycles."""


@dataclass(frozen=True)
class Growth:
    """A swing that grows exponentially."""

    eigenvalue: complex
    """In 1/s, over the linear part."""
    error: float
    """The standard error of its real and of its imaginary part, in 1/s."""
    rows: slice
    """The linear part."""
    gain: float
    """The swing's largest size, over its size where that part begins."""
    sequel: str
    """What becomes of it, in a sentence. Empty if it is linear to the end."""

    @property
    def hz(self) -> float:
        """The frequency."""
        return self.eigenvalue.imag / (2 * np.pi)


class _Envelope(NamedTuple):
    """The logarithm of z(t) exp(-j 2 pi hz t), for windows of `length` rows, `hop` rows apart."""

    log: Complexes
    hz: float
    length: int
    hop: int
    skipped: int
    """Rows before the first window, so that the last one ends with the data."""
    period: float

    @property
    def step(self) -> float:
        """Seconds from one window to the next."""
        return self.hop * self.period

    @property
    def size(self) -> Floats:
        return np.asarray(np.exp(self.log.real))

    @property
    def rates(self) -> Complexes:
        return np.asarray(np.diff(self.log) / self.step + 2j * np.pi * self.hz)

    @property
    def settling(self) -> int:
        """The hops in a window."""
        return -(-self.length // self.hop)

    @property
    def overlap(self) -> float:
        """How many rates in a row tell as much as one: the windows' halves are independent."""
        return max(self.length / (2 * self.hop), 1)


def find_growth(signals: Signals, rows: slice, band: Band) -> Growth | None:
    """Find the strongest swing that grows exponentially, in some rows that have no gap."""
    values = signals.values[rows]
    if len(values) < MIN_SAMPLES:
        return None
    decimator = Decimator.choose(values, signals.dt, band, [])
    changes = _components(np.diff(decimator(values), axis=0))
    if not changes.size:
        return None
    count = int(np.ceil(np.log(band[1] / band[0]) / np.log(_SPACING))) + 1
    candidates = []
    for tried in np.geomspace(*band, count):
        if found := _follow(changes, decimator.period, tried):
            hz = _eigenvalue(*found)[0].imag / (2 * np.pi)
            inside = band[0] <= hz <= band[1]
            if inside and (found := _follow(changes, decimator.period, hz)) and _is_growth(*found):
                candidates.append(found)
    if not candidates:
        return None
    # Harmonics grow too, but their fundamental is larger.
    envelope, part = max(candidates, key=lambda each: np.median(each[0].size) / each[0].hz)
    first = (envelope.skipped + part.start * envelope.hop) * decimator.factor
    count = (part.stop - part.start) * envelope.hop + envelope.length
    last = first + count * decimator.factor + len(decimator.taps)
    linear = slice(rows.start + first, min(rows.start + last, rows.stop))
    return Growth(
        *_eigenvalue(envelope, part),
        linear,
        float(envelope.size[part.start :].max() / envelope.size[part.start]),
        _sequel(envelope, part, signals.rows(slice(linear.start, rows.stop))),
    )


def _components(changes: Floats) -> Floats:
    """Give the principal components, with every channel and every moment weighed alike."""
    if len(changes) < 4:
        return changes[:0]
    changes = changes[:, np.ptp(changes, axis=0) > 0]
    changes = changes / np.maximum(
        np.median(np.abs(np.diff(changes, axis=0)), axis=0), 1e-2 * changes.std(axis=0)
    )
    if changes.shape[1] <= _COMPONENTS:
        return np.asarray(changes)
    power = ndimage.uniform_filter1d((changes**2).sum(axis=1), 30)
    level = changes / np.sqrt(np.maximum(power, 1e-12 * power.max()))[:, None]
    return np.asarray(changes @ linalg.eigh(level.T @ level)[1][:, -_COMPONENTS:])


def _follow(changes: Floats, period: float, hz: float) -> tuple[_Envelope, slice] | None:
    """Give the envelope around a frequency, and the rates of its steadiest growth, if evident."""
    cycles = len(changes) * period * hz
    if cycles < _FEWEST_CYCLES:
        return None
    # A Hann window of whole cycles shuts out the drift, and the harmonics.
    length = round((2 if cycles < _MANY_CYCLES else 3) / (hz * period))
    turning = np.exp(-2j * np.pi * hz * period * np.arange(len(changes)))
    window = signal.windows.hann(length + 1)[1:]
    z = signal.fftconvolve(changes * turning[:, None], window[:, None], "valid", axes=0)
    sizes = linalg.norm(z, axis=1, keepdims=True)
    directions = z / np.maximum(sizes, 1e-6 * sizes.max())
    along = z @ np.linalg.eigh(directions.conj().T @ directions)[1][:, -1]
    hop = max(length // 4, len(along) // _POINTS, 1)
    log = np.log(np.abs(along).clip(1e-9 * sizes.max())) + 1j * np.unwrap(np.angle(along))
    skipped = (len(log) - 1) % hop
    envelope = _Envelope(log[skipped::hop], hz, length, hop, skipped, period)
    evidence, part = _steadiest(envelope)
    return (envelope, _traced_back(envelope, part)) if evidence > _EVIDENT else None


def _steadiest(envelope: _Envelope) -> tuple[float, slice]:
    """Give the run of rates whose mean growth is the most standard errors, and that number.

    Noise scatters the rates while the swing is small, and so do a disturbance and any nonlinearity.
    """
    rates = envelope.rates - 2j * np.pi * envelope.hz
    sums, squares = (np.r_[0, np.cumsum(each)] for each in (rates, np.abs(rates) ** 2))
    first, last = np.triu_indices(len(sums), int(np.ceil(_SHORTEST_RUN * envelope.overlap)))
    if not len(first):
        return 0.0, slice(0)
    count = last - first
    mean = (sums[last] - sums[first]) / count
    scatter = np.maximum((squares[last] - squares[first]) / count - np.abs(mean) ** 2, 0) / 2
    freedom = count / envelope.overlap - 1
    evidence = mean.real * np.sqrt(freedom / (scatter + (_SLACK * mean.real) ** 2 + 1e-300))
    relative = mean / (2 * np.pi * envelope.hz)
    evidence[(relative.real > _FASTEST) | (np.abs(relative.imag) > _OFF_TUNE)] = 0
    best = int(evidence.argmax())
    return float(evidence[best]), slice(int(first[best]), int(last[best]))


def _traced_back(envelope: _Envelope, part: slice) -> slice:
    """Extend a steady part back to where the swing left the noise, or was excited."""
    slope = envelope.rates[part].mean().real * envelope.step
    before = envelope.log.real[: part.start + 1]
    astray = before - before[-1] - slope * (np.arange(len(before)) - part.start)
    off = np.flatnonzero(np.abs(astray) > _ASTRAY)
    # The window smears a disturbance over its own length.
    start = (off[-1] if len(off) else 0) + envelope.settling
    return slice(int(min(start, part.start)), part.stop)


def _eigenvalue(envelope: _Envelope, part: slice) -> tuple[complex, float]:
    """Give the mean rate, and an error that covers both its scatter and its drift.

    The smaller the swing, the more noise moves it. So the first half counts by its size.
    """
    rates, size = envelope.rates[part], envelope.size[part]
    weights = np.minimum(size, np.median(size)) ** 2
    weights /= weights.sum()
    mean = complex(weights @ rates)
    freedom = max(1 / (weights @ weights) / envelope.overlap - 1, 1)
    variance = weights @ np.abs(rates - mean) ** 2 / 2 / freedom
    early, late = (
        np.average(rates[half], weights=weights[half])
        for half in np.array_split(np.arange(len(rates)), 2)
    )
    return mean, float(np.sqrt(variance + abs(late - early) ** 2 / 8))


def _is_growth(envelope: _Envelope, part: slice) -> bool:
    """Tell an unstable mode from a random swell, from a beat, and from the onset of a forcing."""
    size = envelope.size
    top = size[part.start :].max()
    eigenvalue, error = _eigenvalue(envelope, part)
    if top < _GAIN * size[part.start] or eigenvalue.real < _SURELY_POSITIVE * error:
        return False
    last_large = np.flatnonzero(size > size[part.stop] / _GAIN)[-1]
    others = np.r_[size[: part.start], size[last_large + 1 :]]
    if len(others) > 3 * envelope.settling and top < _STANDS_OUT * np.median(others):
        return False
    # A forced swing rises along a straight line at first, and then more slowly. So does a beat.
    rise = size[part.start : part.stop + 1]
    steps = np.arange(len(rise))
    line = np.polyval(np.polyfit(steps, rise, 1), steps)
    exponential = np.exp(np.polyval(np.polyfit(steps, np.log(rise), 1, w=rise), steps))
    margin = 1 if _plateau(envelope, part) is None else _CLEARLY
    return bool(linalg.norm(rise - exponential) < margin * linalg.norm(rise - line))


def _plateau(envelope: _Envelope, part: slice) -> slice | None:
    """Give the rates over which a swing stays at its largest, if that is long beside its growth."""
    size = envelope.size[part.start :]
    reached = int(np.argmax(size > _PLATEAU_BEGINS * size.max()))
    held = int(np.argmax(np.r_[size[reached:-1], 0] < _PLATEAU_ENDS * size.max()))
    plateau = slice(part.start + reached, part.start + reached + held)
    least = max(_PLATEAU_CYCLES / envelope.hz, 1 / _eigenvalue(envelope, part)[0].real)
    if held * envelope.step > least and envelope.rates[plateau].std() < _STEADY * envelope.hz:
        return plateau
    return None


def _sequel(envelope: _Envelope, part: slice, since: Signals) -> str:
    """Say what a swing does after its linear part. `since` runs from that part's start."""
    later, step = envelope.rates[part.stop :], envelope.step
    if len(later) < envelope.overlap:
        return ""
    if plateau := _plateau(envelope, part):
        hz = float(np.median(envelope.rates[plateau].imag)) / (2 * np.pi)
        # A window tells of its middle.
        first, last = (
            round((k - part.start + envelope.overlap) * step / since.dt)
            for k in (plateau.start, plateau.stop)
        )
        harmonics = _harmonics(since.values[first:last], hz * since.dt)
        level = f"By {since.time[first]:.1f} s it has levelled off"
        if envelope.size[-1] > envelope.size[plateau].max() / _GAIN:
            return f"{level} into a limit cycle at {hz:.3g} Hz{harmonics}."
        return (
            f"{level} at {hz:.3g} Hz{harmonics}, and after {since.time[last]:.1f} s it dies away. "
            "Its cause has then gone: an instability, or a forcing that swelled."
        )
    size = envelope.size[part.start :]
    if size[-1] < size.max() / _GAIN:
        peak = since.time[0] + (size.argmax() + envelope.overlap) * step
        return f"It is largest at {peak:.1f} s, and then dies away or breaks up."
    eigenvalue, error = _eigenvalue(envelope, part)
    if abs(later.mean() - eigenvalue) > max(2 * _SLACK * eigenvalue.real, 2 * error):
        return "After that its rate or its frequency changes, as in a large, nonlinear swing."
    return ""


def _harmonics(values: Floats, cycles_a_row: float) -> str:
    """Name the largest of the second and third harmonics of a limit cycle, if it matters."""
    values = signal.detrend(values[-round(10 / cycles_a_row) :], axis=0)
    orders = np.array([k for k in (1, 2, 3) if k * cycles_a_row < 0.5])
    waves = np.exp(-2j * np.pi * cycles_a_row * np.outer(orders, np.arange(len(values))))
    sizes = np.abs(waves * np.hanning(len(values)) @ values)
    # Only channels that hold the swing have a say.
    holds = sizes[0] > 0.2 * len(values) * values.std(axis=0)
    shares = sizes[1:, holds] / sizes[0, holds]
    if shares.max(initial=0) < _HARMONIC:
        return ""
    return f", with harmonics of up to {shares.max():.0%} of it"
