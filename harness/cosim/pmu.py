"""What measuring and sending do to the signals."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from harness import names
from harness.arrays import Floats, check_number
from harness.errors import InputError

ON_TIME = 1e-9
"""Seconds of grace, so that rounding does not make a frame late for the instant it is due at."""


@dataclass(frozen=True)
class Pmu:
    """Imperfect measurement. There is a frame at each sample of the run.

    The recording holds the frames under their own time stamps, as a data concentrator's would.
    Controllers get, from each PMU, the newest frame that has arrived; before the first one they get
    NaN. A PMU is the device before the last dot in a channel's name.

    For any ``bus7.phase``, a run with a `Pmu` can log and measure ``bus7.frequency``, in Hz. It is
    derived from the noisy phase, and lags it by the filter of the performance class.

    Parameters
    ----------
    noise
        Standard deviations by channel pattern, as in ``{"*.angle": 1e-3, "*.speed": 1e-6}``.
    delay
        Seconds that a frame takes to reach a controller, or seconds by channel pattern, as in
        ``{"*": 0.1, "bus7.*": 0.15}``. The last pattern that matches a channel holds.
    loss
        The chance that a frame is lost, and so is NaN on all channels.
    jitter
        Seconds. Each frame of each PMU is late by its delay plus a uniform draw within ± `jitter`.
        A frame that a newer one has overtaken is dropped.
    performance_class
        Which reference filter of IEEE C37.118.1 derives a frequency. That of ``"P"`` lags by one
        cycle. That of ``"M"`` is smoother, and lags by about five frames.
    nominal_frequency
        In Hz, for a derived frequency. By default it is the model's.

    Examples
    --------
    At rest a speed is 1 per unit, so all that is recorded here is the noise.

    >>> pmu = Pmu(noise={"*.speed": 1e-4}, delay=0.1)
    >>> recording = simulate(Plant("kundur"), 5, pmu=pmu)
    >>> round(float(recording["G1.speed"].std()), 4)
    0.0001
    """

    noise: Mapping[str, float] = field(default_factory=dict)
    delay: float | Mapping[str, float] = 0
    loss: float = 0
    jitter: float = 0
    performance_class: Literal["P", "M"] = "P"
    nominal_frequency: float | None = None

    def __post_init__(self) -> None:
        for pattern, sigma in self.noise.items():
            check_number(f"The noise on {pattern}", sigma, least=0)
        check_number("jitter", self.jitter, least=0)
        if isinstance(self.delay, Mapping):
            delays = {f"The delay of {pattern}": each for pattern, each in self.delay.items()}
        else:
            delays = {"delay": self.delay}
        for what, delay in delays.items():
            check_number(what, delay, least=0)
            if delay < self.jitter:
                raise InputError(
                    f"A jitter of {self.jitter:g} s on a delay of {delay:g} s would let a frame "
                    "arrive before it is measured."
                )
        check_number("loss", self.loss, least=0, most=1)
        if self.performance_class not in ("P", "M"):
            raise InputError(
                f"The performance class is 'P' or 'M', not {self.performance_class!r}."
            )
        if self.nominal_frequency is not None:
            check_number("nominal_frequency", self.nominal_frequency, above=0)


def mean_delays(pmu: Pmu, measured: Sequence[str], channels: Sequence[str]) -> Floats:
    """Give the mean delay in seconds of each measured channel, which are among `channels`."""
    if not isinstance(pmu.delay, Mapping):
        return np.full(len(measured), float(pmu.delay))
    delays: dict[str, float] = {}
    for pattern, delay in pmu.delay.items():
        delays |= dict.fromkeys(names.select(pattern, channels, "channel"), delay)
    if missing := [name for name in measured if name not in delays]:
        raise InputError(
            f"No delay is given for {names.listed(missing)}. "
            "A first pattern of '*' gives one to all channels."
        )
    return np.array([delays[name] for name in measured], float)
