"""The damping that a loop really has, from one new record of it.

The closed loop is identified as a whole, from the probe, or from the random load alone. Its poles
are the loop's modes. Neither the law nor the model that it was designed on has any part in this.
"""

import math
from dataclasses import dataclass

import numpy as np

from harness.arrays import Floats
from harness.damping.output.ensemble import Ensemble
from harness.damping.output.goal import Goal
from harness.damping.output.record import Record, best_model, lost_frames, moving
from harness.damping.output.signals import Signals
from harness.identify.subspace.predictor import Predictor

DRAWS = 12
"""Models that the record allows. Their median is the estimate, and their scatter its error."""
SIGNIFICANT = 2.5
"""Standard errors. Several modes are tested in record after record, so two would often mislead."""


@dataclass(frozen=True)
class Measurement:
    """Of the least damped mode. All are NaN if no mode stands out in the band."""

    frequency_hz: float = math.nan
    damping_ratio: float = math.nan
    damping_std: float = math.nan

    def is_under(self, ratio: float, std: float = 0) -> bool:
        """Tell whether the damping is significantly less than a ratio, which may be an estimate."""
        return self.damping_ratio + SIGNIFICANT * math.hypot(self.damping_std, std) < ratio

    def __str__(self) -> str:
        if math.isnan(self.damping_ratio):
            return "no weak mode"
        damping = f"{100 * self.damping_ratio:.1f} ± {100 * self.damping_std:.1f} %"
        return f"{damping} at {self.frequency_hz:.2f} Hz"


def measure(
    probes: Floats, frames: Floats, signals: Signals, goal: Goal, rng: np.random.Generator
) -> Measurement:
    """Estimate the least damping in the band. The arrays have a row for each frame."""
    values = signals.of(frames, goal.period)
    record = Record(probes[:, moving(probes)], values, lost_frames(frames), goal.period)
    predictor = Predictor(record.moments)
    order = len(best_model(predictor, goal.band, rng).A)
    found = Ensemble(predictor, [order] * DRAWS, goal, rng).open_loop
    if not found.frequency_hz:
        return Measurement()
    # Whatever few draws suggest, T seconds tell a damping ratio to about sqrt(zeta / (omega T)).
    radians = 2 * np.pi * found.frequency_hz * record.moments.samples * goal.period
    std = max(found.spread, math.sqrt(abs(found.median) / radians))
    return Measurement(found.frequency_hz, found.median, std)
