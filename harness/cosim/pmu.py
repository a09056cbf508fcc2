"""What measuring and sending do to the signals."""

from collections import deque
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from harness import names
from harness.arrays import Floats, check_number


@dataclass(frozen=True)
class Pmu:
    """Imperfect measurement. There is a frame at each sample of the run.

    The recording holds the frames under their own time stamps, as a data concentrator's would.
    Controllers get the newest frame that is `delay` old; before the first one they get NaN.

    Parameters
    ----------
    noise
        Standard deviations by channel pattern, as in ``{"*.angle": 1e-3, "*.speed": 1e-6}``.
    delay
        Seconds that a frame takes to reach a controller.
    loss
        The chance that a frame is lost, and so is NaN on all channels.
    """

    noise: Mapping[str, float] = field(default_factory=dict)
    delay: float = 0
    loss: float = 0

    def __post_init__(self) -> None:
        for pattern, sigma in self.noise.items():
            check_number(f"The noise on {pattern}", sigma, least=0)
        check_number("delay", self.delay, least=0)
        check_number("loss", self.loss, least=0, most=1)


class Link:
    """The frames of one run, on their way to the controllers."""

    def __init__(self, pmu: Pmu, channels: Sequence[str], seed: np.random.SeedSequence) -> None:
        self._pmu = pmu
        self._sigma = np.zeros(len(channels))
        for pattern, sigma in pmu.noise.items():
            self._sigma[np.isin(channels, names.select(pattern, channels, "channel"))] = sigma
        self._noisy = np.flatnonzero(self._sigma)
        self._noise, self._loss = map(np.random.default_rng, seed.spawn(2))
        self._under_way: deque[tuple[float, Floats]] = deque()
        self._newest = np.full(len(channels), np.nan)

    def errors(self, frames: int) -> Floats:
        """Draw what is added to each of the next frames."""
        errors = np.zeros((frames, len(self._sigma)))
        draws = self._noise.standard_normal((frames, len(self._noisy)))
        errors[:, self._noisy] = self._sigma[self._noisy] * draws
        errors[self._loss.random(frames) < self._pmu.loss] = np.nan
        return errors

    def send(self, time: float, frame: Floats) -> None:
        """Put a frame on its way."""
        self._under_way.append((time + self._pmu.delay - 1e-9, frame))

    def receive(self, time: float) -> Floats:
        """Give the newest frame that has arrived."""
        while self._under_way and self._under_way[0][0] <= time:
            self._newest = self._under_way.popleft()[1]
        return self._newest
