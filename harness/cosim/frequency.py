"""Frequency from the phase, as the reference PMUs of IEEE C37.118.1 derive it.

Such a PMU samples at intervals h, passes the phasor through a low-pass filter with weights w(i),
i = 0 ... N, and takes a central difference of its angle. For small swings that is

    f(t) = f0 + sum_i w(i) [phase(t - i h) - phase(t - (i + 2) h)] / (4 pi h),

a weighted mean of the phase's slope that is (N / 2 + 1) h late. A run knows the phase only at its
frames, so the phase is taken to be straight between them. docs/simulation.md gives the sources.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from harness import fmi, names
from harness.arrays import Floats, wrapped
from harness.cosim.pmu import Pmu
from harness.cosim.setup import Setup
from harness.errors import InputError

SAMPLES_PER_CYCLE = 16
"""Of the nominal frequency, so that h is 1 / (16 f0). The orders N below are for this rate."""
MAX_WINDOW_FRAMES = 2000
"""The most frames that a filter may span, since each costs a product at every frame."""

# By nominal frequency and frames per second: the reference frequency in Hz, and the order N.
_M_CLASS_FILTERS: dict[float, dict[int, tuple[float, int]]] = {
    50: {10: (1.779, 806), 25: (4.355, 338), 50: (7.75, 142), 100: (14.1, 66)},
    60: {
        10: (1.78, 968),
        12: (2.125, 816),
        15: (2.64, 662),
        20: (3.5, 502),
        30: (5.02, 306),
        60: (8.19, 164),
        120: (16.25, 70),
    },
}
_NOMINAL_FREQUENCIES = ("system.frequency", "SysData.fn")  # in our library, and in OpenIPSL
_TURN = 2 * math.pi


@dataclass(frozen=True)
class FrequencyFilter:
    """``f[k] = nominal + sum_j gains[j] (phase[k - j] - phase[k - j - 1])`` at frame k."""

    nominal: float
    """Hz."""
    gains: Floats
    """Hz per radian."""


def frequency_filter(pmu: Pmu, setup: Setup, dt: float) -> FrequencyFilter:
    """Give the filter of a PMU on a plant, for frames that are `dt` seconds apart."""
    nominal = pmu.nominal_frequency or _nominal_frequency(setup)
    weights = _p_class() if pmu.performance_class == "P" else _m_class(nominal, 1 / dt)
    # The central difference spreads each weight over the slopes of two intervals.
    slope_weights = np.convolve(weights / weights.sum(), [0.5, 0.5])
    ages = np.arange(len(slope_weights) + 1) / (SAMPLES_PER_CYCLE * nominal)
    frames = math.ceil(ages[-1] / dt * (1 - 1e-9))
    if frames > MAX_WINDOW_FRAMES:
        raise InputError(
            f"With dt = {dt:g} s, the PMU's window of {ages[-1]:.3g} s holds {frames} frames. "
            f"It may hold {MAX_WINDOW_FRAMES}."
        )
    weight_within = np.interp(np.arange(frames + 1) * dt, ages, [0, *np.cumsum(slope_weights)])
    return FrequencyFilter(nominal, np.diff(weight_within) / (_TURN * dt))


def _p_class() -> Floats:
    """Give the weights of the P class filter: a triangle over two cycles."""
    offsets = np.arange(1 - SAMPLES_PER_CYCLE, SAMPLES_PER_CYCLE)
    return np.asarray(1 - np.abs(offsets) / SAMPLES_PER_CYCLE)


def _m_class(nominal: float, frame_rate: float) -> Floats:
    """Give the weights of the M class filter of the nearest rate: a sinc under a Hamming window."""
    if nominal not in _M_CLASS_FILTERS:
        raise InputError(f"The M class has filters for 50 and 60 Hz, not for {nominal:g} Hz.")
    filters = _M_CLASS_FILTERS[nominal]
    reference, order = filters[min(filters, key=lambda rate: abs(math.log(rate / frame_rate)))]
    seconds = (np.arange(order + 1) - order / 2) / (SAMPLES_PER_CYCLE * nominal)
    return np.asarray(np.sinc(4 * reference * seconds) * np.hamming(order + 1))


def _nominal_frequency(setup: Setup) -> float:
    for name in _NOMINAL_FREQUENCIES:
        if name in setup.variables:
            with setup.started() as instance:
                return float(fmi.instance.read(instance, setup.named([name]))[0])
    raise InputError(
        "The model does not tell its nominal frequency, which a PMU needs to derive a frequency. "
        "Give it, as in Pmu(nominal_frequency=50)."
    )


class FrequencyMeter:
    """Derives frequencies from one frame's phases after another. Before the first, they rest."""

    def __init__(self, design: FrequencyFilter) -> None:
        self._nominal, self._gains = design.nominal, design.gains[::-1].copy()
        self._window: Floats | None = None  # the latest phases, the newest last

    def step(self, phases: Floats) -> Floats:
        """Give the frequencies in Hz of the next frame, from its phases in radians."""
        window = self._window_before(phases)
        window[:-1] = window[1:]
        window[-1] = phases
        frequencies: Floats = self._nominal + self._gains.dot(_advances(window))
        return frequencies

    def run(self, phases: Floats) -> Floats:
        """Do as `step` does for many frames at once, (frames, channels)."""
        if not len(phases):
            return phases
        window = self._window_before(phases[0])
        joined = np.vstack([window[1:], phases])
        window[:] = joined[-len(window) :]
        filtered = [np.correlate(each, self._gains) for each in _advances(joined).T]
        return np.asarray(self._nominal + np.column_stack(filtered))

    def _window_before(self, phases: Floats) -> Floats:
        if self._window is None:
            self._window = np.tile(phases, (len(self._gains) + 1, 1))
        return self._window


def _advances(phases: Floats) -> Floats:
    """Give the change from row to row, by the shorter way round."""
    return wrapped(phases[1:] - phases[:-1])


def derivable(setup: Setup) -> dict[str, str]:
    """Give each frequency that the model lacks and a PMU can derive, with its phase."""
    phases = {
        name.removesuffix("phase") + "frequency": name
        for name, variable in setup.variables.items()
        if name.endswith(".phase") and variable.is_real
    }
    return {name: phase for name, phase in phases.items() if name not in setup.variables}


def select_channels(patterns: names.Patterns, setup: Setup) -> list[str]:
    """Give the variables that match or, for a pattern that matches none, the frequencies."""
    chosen: dict[str, None] = {}
    for pattern in [patterns] if isinstance(patterns, str) else patterns:
        found = names.matching(pattern, setup.variables)
        found = found or names.select(pattern, [*setup.variables, *derivable(setup)], "variable")
        chosen |= dict.fromkeys(found)
    return list(chosen)


def derived_among(channels: Sequence[str], setup: Setup, pmu: Pmu | None) -> dict[str, str]:
    """Give those of some channels that the PMU must derive, each with its phase."""
    foreign = [name for name in channels if name not in setup.variables]
    phases = derivable(setup) if foreign else {}
    for name in foreign:
        if name not in phases:
            raise names.unknown("variable", name, [*setup.variables, *phases])
        if pmu is None:
            raise InputError(
                f"No variable '{name}', but a PMU can derive it from {phases[name]}. "
                "Give one, as in pmu=Pmu()."
            )
        if (unit := setup.variables[phases[name]].unit) not in ("rad", ""):
            raise InputError(f"To give {name}, {phases[name]} must be in rad, not in {unit}.")
    return {name: phases[name] for name in foreign}
