"""The frames of one run: their noise and loss, and when each reaches the controllers."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from harness import names
from harness.arrays import Floats
from harness.cosim.frequency import FrequencyFilter, FrequencyMeter
from harness.cosim.pmu import ON_TIME, Pmu, mean_delays


class Link:
    """Makes frames of what is read, and works out their arrivals a stretch at a time.

    Parameters
    ----------
    pmu
        The noise, delays and loss.
    read
        The variables that are read from the plant. They are the first channels of a frame.
    measured
        The channels that controllers get.
    seed
        Noise, loss, jitter and the noise on frequencies each draw from a stream of their own.
    derived, design
        The frequencies that follow in a frame, each with its phase among `read`, and their filter.
    """

    def __init__(
        self,
        pmu: Pmu,
        read: Sequence[str],
        measured: Sequence[str],
        seed: np.random.SeedSequence,
        derived: Mapping[str, str] | None = None,
        design: FrequencyFilter | None = None,
    ) -> None:
        derived = derived or {}
        self._pmu, self._width = pmu, len(read)
        self.channels = channels = [*read, *derived]
        self._sigma = np.zeros(len(channels))
        for pattern, sigma in pmu.noise.items():
            self._sigma[np.isin(channels, names.select(pattern, channels, "channel"))] = sigma
        noise, self._loss, self._jitter, derived_noise = map(np.random.default_rng, seed.spawn(4))
        noisy = np.flatnonzero(self._sigma)
        self._streams = [
            (noise, noisy[noisy < len(read)]),
            (derived_noise, noisy[noisy >= len(read)]),
        ]

        # A row is logged after the commands of its time, and sent before them. So each has a meter.
        self._phases = np.array([read.index(phase) for phase in derived.values()], int)
        self._logged_meter = FrequencyMeter(design) if design else None
        is_sent = not derived.keys().isdisjoint(measured)
        self._sent_meter = FrequencyMeter(design) if design and is_sent else None

        measured = list(dict.fromkeys(measured))
        self._measured = [channels.index(name) for name in measured]
        self._delays = mean_delays(pmu, measured, channels)
        devices = [name.rpartition(".")[0] or name for name in measured]
        self._devices, self._device_of = np.unique(devices, return_inverse=True)

        # A frame of NaN has always been there, for the time before the first one arrives.
        self._frames = np.full((1, len(channels)), np.nan)
        self._arrivals = np.full((1, len(measured)), -np.inf)
        # Of the present stretch: its frames, what is added to each, and the noise on the phases.
        self._unsent = self._errors = self._phase_noise = np.empty((0, 0))

    def prepare(self, stamps: Floats, after: float) -> None:
        """Draw the errors and the arrivals of the next stretch of frames.

        `stamps` are their times. Frames that are superseded by the time `after` are dropped.
        """
        self._errors = np.zeros((len(stamps), len(self.channels)))
        for stream, columns in self._streams:
            draws = stream.standard_normal((len(stamps), len(columns)))
            self._errors[:, columns] = self._sigma[columns] * draws
        self._phase_noise = self._errors[:, self._phases]  # a PMU has the frames that get lost
        self._errors[self._loss.random(len(stamps)) < self._pmu.loss] = np.nan

        superseded = self._newest(np.array([after])).min(initial=len(self._frames) - 1)
        spread = self._pmu.jitter
        jitter = self._jitter.uniform(-spread, spread, (len(stamps), len(self._devices)))
        arrivals = stamps[:, None] + (self._delays + jitter[:, self._device_of]) - ON_TIME
        arrivals = np.vstack([self._arrivals[superseded:], arrivals])
        # A frame counts as there once it, or any later one, has arrived. So the times are sorted.
        self._arrivals = np.minimum.accumulate(arrivals[::-1])[::-1]
        kept = self._frames[superseded:]
        self._frames = np.vstack([kept, self._errors])
        self._unsent = self._frames[len(kept) :]

    def send(self, row: int, values: Floats) -> None:
        """Complete a frame of the stretch, which holds its errors, with the values read."""
        frame = self._unsent[row]
        frame[: self._width] += values
        if self._sent_meter:
            phases = values[self._phases] + self._phase_noise[row]
            frame[self._width :] += self._sent_meter.step(phases)

    def recorded(self, values: Floats) -> Floats:
        """Give the first frames of the stretch, from rows of the values that are read."""
        if self._logged_meter:
            phases = values[:, self._phases] + self._phase_noise[: len(values)]
            values = np.hstack([values, self._logged_meter.run(phases)])
        return values + self._errors[: len(values)]

    def deliveries(self, times: Floats, columns: Sequence[int]) -> Iterator[Floats]:
        """Give, for one time after another, some measured columns of the newest frames there.

        Each is looked up when it is asked for, so the frames may be sent in between.
        """
        rows = self._newest(times)[:, [self._measured.index(column) for column in columns]]
        places = rows * self._frames.shape[1] + np.array(columns, int)
        return map(self._frames.ravel().__getitem__, places)

    def _newest(self, times: Floats) -> NDArray[np.intp]:
        """Give the row of the newest frame that has arrived, (times, measured channels)."""
        rows = np.empty((len(times), len(self._measured)), np.intp)
        for channel, arrivals in enumerate(self._arrivals.T):
            rows[:, channel] = np.searchsorted(arrivals, times, side="right") - 1
        return rows
