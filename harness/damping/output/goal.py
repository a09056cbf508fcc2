"""What a design is asked for."""

from dataclasses import dataclass

import numpy as np

from harness.arrays import Floats
from harness.damping.lqr import INTER_AREA_BAND, check_design
from harness.damping.regulator import check_limits
from harness.errors import InputError
from harness.identify.preprocessing.decimation import Band
from harness.modal.sampled import delay_periods

BAND = INTER_AREA_BAND
FRAMES_PER_CYCLE = 10
"""Of the band's highest frequency. Fewer leave the commands no room to roll off."""
EDGE, CLEARLY_WEAK = 0.03, 0.75
"""A mode that is no further outside the band than this share may well be inside it. It counts if
it has less than the second share of the target."""


@dataclass(frozen=True)
class Goal:
    """The fields are the arguments of `output_feedback`, and the seconds between frames."""

    period: float
    target: float
    band: Band
    sigmas: float
    delay: float
    limits: tuple[float, float]

    def __post_init__(self) -> None:
        check_design(self.target, sigmas=self.sigmas, floor=0)
        check_limits(self.limits)
        delay_periods(self.delay, self.period)
        check_band(self.band, self.period)

    @property
    def lag(self) -> int:
        """The delay, in frames."""
        return delay_periods(self.delay, self.period)

    def covers(self, hz: Floats, ratios: Floats) -> np.ndarray:
        """Tell for some modes whether they are to have the target."""
        low, high = self.band
        is_near = (hz > (1 - EDGE) * low) & (hz < (1 + EDGE) * high)
        return np.asarray(
            (hz > low) & (hz < high) | is_near & (ratios < CLEARLY_WEAK * self.target)
        )


def check_band(band: Band, period: float) -> None:
    """Refuse a band that is none, or that the frames are too slow for."""
    if np.shape(band) != (2,) or not 0 < band[0] < band[1]:
        raise InputError(f"The band must be two rising frequencies in Hz, not {band}.")
    if (rate := FRAMES_PER_CYCLE * band[1]) * period > 1:
        raise InputError(
            f"Modes of up to {band[1]:g} Hz take {rate:g} frames a second,"
            f" and there are {1 / period:.3g}."
        )
