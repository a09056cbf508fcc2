"""An output feedback, with what it needs in the field."""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from harness.arrays import Floats
from harness.damping.output.ensemble import Forecast
from harness.damping.output.signals import LONE_PHASE_WASHOUT, Signals, forgetting
from harness.damping.output.synthesis import Compensation
from harness.damping.regulator import BRIDGED, WASHOUT
from harness.names import signal_labels
from harness.tables import Table, Tabular

if TYPE_CHECKING:
    import control


class OutputFeedback(Tabular):
    """A controller on a few measured signals. `output_feedback` designs one.

    It forgets a lasting change of the measurements within seconds. Its model stands in for lost
    frames for half a second; from then on it commands nothing, until frames come again. It starts
    afresh in each run, and prints as its forecast.

    Attributes
    ----------
    measures, drives
        The names of its channels and of its actuators.
    period
        Seconds between its steps, which is the time between the frames of its record.
    delay
        Seconds by which it expects the frames to be late.
    limits
        The least and the greatest command.
    promise
        The damping ratio that its design is sure of, for the modes that its signals show.
    """

    def __init__(
        self,
        compensation: Compensation,
        forecast: Forecast,
        signals: Signals,
        drives: Sequence[str],
        *,
        period: float,
        delay: float,
        limits: tuple[float, float],
    ) -> None:
        self.measures, self.drives = signals.channels, tuple(drives)
        self.period, self.delay, self.limits = period, delay, limits
        self.promise, self.forecast = forecast.promise, forecast
        self.compensation, self._signals = compensation, signals
        self._advance = np.hstack(
            [compensation.transition, compensation.from_error, compensation.from_command]
        )
        self._turns = signals.is_phase / (2 * np.pi)
        self._forgetting = forgetting(WASHOUT, period)
        self._lone_forgetting = signals.is_lone * forgetting(LONE_PHASE_WASHOUT, period)
        self._has_lone_phase = bool(signals.is_lone.any())
        self._time, self._last_frame_time = math.inf, -math.inf
        self._restart()

    def step(self, time: float, measured: Floats) -> Floats:
        """Give the commands.

        Parameters
        ----------
        time
            In seconds from the start of the run.
        measured
            The values of `measures`, (measures,). A lost frame is NaN.

        Returns
        -------
        numpy.ndarray
            The command for each of `drives`, (drives,), in the unit of that input.
        """
        low, high = self.limits
        command: Floats = np.minimum(np.maximum(self.observe(time, measured), low), high)
        self.note_sent(command)
        return command

    def observe(self, time: float, measured: Floats) -> Floats:
        """Take a frame, and give the commands before any limit. `note_sent` must follow."""
        if not self._time < time <= self._last_frame_time + BRIDGED:
            self._restart()
        self._time = time
        if math.isfinite(measured.dot(measured)):
            self._last_frame_time = time
            predicted = self.compensation.prediction.dot(self._state)
            self._innovation[:] = self._swing(measured) - predicted
        else:
            self._innovation[:] = 0
        command: Floats = self.compensation.gain.dot(self._state)
        return command

    def note_sent(self, command: Floats) -> None:
        """Tell the observer what the actuators were given, with any limit or probe."""
        self._sent[:] = command
        self._state[:] = self._advance.dot(self._memory)

    def system(self) -> "control.StateSpace":
        """Give the law as a discrete system of `control`: no frame lost, and no limit met."""
        import control

        law, matrix, is_lone = self.compensation, self._signals.matrix, self._signals.is_lone
        sizes = [len(law.transition), len(matrix), is_lone.sum(), len(self.measures)]
        controller, level, lone_level, frame = np.split(np.eye(sum(sizes)), np.cumsum(sizes[:-1]))
        signals = matrix @ frame
        signals[is_lone] -= lone_level
        following = np.vstack(
            [
                law.joined() @ controller + law.from_error @ (signals - level),
                level + self._forgetting * (signals - level),
                lone_level + self._lone_forgetting[is_lone, None] * signals[is_lone],
            ]
        )
        return control.ss(
            *np.hsplit(following, [len(following)]),
            *np.hsplit(law.gain @ controller, [len(following)]),
            dt=self.period,
            inputs=signal_labels(self.measures),
            outputs=signal_labels(self.drives),
        )

    def table(self) -> Table:
        """Give the forecast for the least damped mode."""
        forecast = self.forecast
        ratios = forecast.median, forecast.spread, forecast.promise
        row = (f"{forecast.frequency_hz:.3f}", *(f"{100 * each:.1f}" for each in ratios))
        return Table(("Hz", "expected damping %", "std", "promised %"), [row])

    def _restart(self) -> None:
        self._memory = np.zeros(self._advance.shape[1])
        states, signals = self.compensation.from_error.shape
        self._state, self._innovation, self._sent = np.split(
            self._memory, [states, states + signals]
        )
        self._origin: Floats | None = None
        self._level = np.zeros(signals)
        self._last_frame_time = -math.inf

    def _swing(self, measured: Floats) -> Floats:
        """Give the signals less their recent means, whatever turns the phases have made."""
        signals = self._signals.matrix.dot(measured)
        if self._origin is None:
            self._origin = signals
        swing: Floats = signals - self._origin - self._level
        swing -= 2 * np.pi * np.rint(swing * self._turns)
        if self._has_lone_phase:
            self._origin = self._origin + self._lone_forgetting * (swing + self._level)
        self._level += self._forgetting * swing
        return swing
