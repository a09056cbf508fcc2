"""A gain on measured states, with what it needs in the field."""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from harness.arguments import check_kind, check_pair
from harness.arrays import Floats
from harness.damping.cross_check import Finding, Law, cross_check
from harness.errors import InputError
from harness.identify import StateModel
from harness.identify.regression.state_model import Evidence
from harness.modal.modes import swinging
from harness.modal.sampled import delay_periods, held
from harness.names import signal_labels

if TYPE_CHECKING:
    import control

WASHOUT = 3.0
"""Seconds in which the regulator forgets a lasting change, such as a new operating point. The
corner, at 0.05 Hz, lies under the slowest swing."""
BRIDGED = 0.5
"""Seconds for which the model stands in for lost frames. The commands are zero from then on."""


def check_limits(limits: tuple[float, float]) -> None:
    """Refuse limits that leave no room to swing."""
    check_pair("limits", limits)
    if not limits[0] < 0 < limits[1]:
        raise InputError(f"The limits must lie on both sides of zero, not at {limits}.")


class Regulator:
    """``u = -gain x``, where x is the deviation of the state that the model predicts for now.

    A frame is d periods old when it arrives. Its angles are referred to the first angle, and a
    washout of 3 s takes out the operating point, which leaves the deviation x(k-d). The model,
    sampled as ``x(k+1) = F x(k) + G u(k)``, carries that forward with the commands sent since:

        x(k) = F^d x(k-d) + sum over i from 1 to d of  F^(i-1) G u(k-i).

    The model also stands in for lost frames for half a second; from then on the commands are zero.
    `modal_lqr` designs a regulator. It starts afresh in each run.

    Parameters
    ----------
    model
        Names the measurements and the actuators, and bridges the delay and lost frames.
    gain
        (inputs, states), in each actuator's unit per unit of each state.
    delay
        Seconds by which the frames are late: a whole number of the model's periods.
    limits
        The least and the greatest command, in the actuators' unit.
    promise
        The damping ratio that its design is sure of: a lower confidence bound, or NaN for none.

    Attributes
    ----------
    measures, drives, period
        The model's states, its inputs, and its sampling period in seconds.

    Examples
    --------
    The first frame is taken as the operating point, and the command is limited:

    >>> A, B = np.array([[-0.1]]), np.array([[0.01]])
    >>> model = identify.StateModel(A, B, ["G1.speed"], ["p"], [], np.ones(1), dt=0.02)
    >>> regulator = Regulator(model, np.array([[100.0]]), limits=(-0.5, 0.5))
    >>> regulator.step(0.0, np.array([1.0])), regulator.step(0.02, np.array([1.01]))
    (array([0.]), array([-0.5]))
    """

    def __init__(
        self,
        model: StateModel,
        gain: Floats,
        delay: float = 0,
        limits: tuple[float, float] = (-math.inf, math.inf),
        promise: float = math.nan,
    ) -> None:
        check_kind("model", model, StateModel)
        check_limits(limits)
        self.promise = promise
        self.model, self.gain, self.delay, self.limits = model, gain, delay, limits
        self.measures, self.drives, self.period = model.states, model.inputs, model.dt
        n, self._lag = len(model.states), delay_periods(delay, model.dt)
        self._transition = held(model.A, model.B, model.dt)

        # The state now is that of the frame, and the effect of each command since.
        ahead, since = gain, []
        for _ in range(self._lag):
            since.append(ahead @ self._transition[:, n:])
            ahead = ahead @ self._transition[:, :n]
        self._gains = -np.hstack([ahead, *since, np.zeros((len(gain), len(gain)))])

        is_angle = np.isin(model.states, model.angles)
        self._relative = np.eye(n) - np.outer(is_angle, np.arange(n) == is_angle.argmax())
        self._turns_per_unit = is_angle / (2 * np.pi)
        self._forgetting = -math.expm1(-model.dt / WASHOUT)
        self._time = math.inf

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
        n, m = self.gain.T.shape
        if time <= self._time:
            self._operating_point: Floats | None = None
            self._memory = np.zeros(self._gains.shape[1])  # the swing, then the past commands
            self._last_frame_time = -math.inf
        self._time, memory = time, self._memory

        if math.isfinite(measured.dot(measured)):
            if self._operating_point is None:
                self._operating_point = measured.copy()
            swing = self._relative.dot(measured - self._operating_point)
            swing -= 2 * np.pi * np.rint(swing * self._turns_per_unit)  # PMUs wrap their angles
            self._operating_point += self._forgetting * swing
            memory[:n], self._last_frame_time = swing, time
        elif time - self._last_frame_time <= BRIDGED:
            memory[:n] = self._transition.dot(np.concatenate([memory[:n], memory[-m:]]))
        else:
            memory[:], self._operating_point = 0, None
        command: Floats = np.minimum(
            np.maximum(self._gains.dot(memory), self.limits[0]), self.limits[1]
        )
        memory[n + m :] = memory[n:-m]
        memory[n : n + m] = command
        return command

    def system(self) -> "control.StateSpace":
        """Give the law as a discrete system of `control`: no frame lost, and no limit met."""
        import control

        inputs, outputs = signal_labels(self.measures), signal_labels(self.drives)
        return control.ss(*self._law(), dt=self.period, inputs=inputs, outputs=outputs)

    def tried_on(self, records: Sequence[Evidence], band: tuple[float, float]) -> Finding:
        """Close this law on an input-output model of some records, which is not its own model.

        Parameters
        ----------
        records
            Of one operating point with probed inputs, such as a `StateModel`'s ``evidence``.
        band
            The frequencies, in Hz, of the modes that count. A growing mode always does.

        Returns
        -------
        Finding
            The `damping_ratio` and the `frequency_hz` of the least damped mode of that loop.
        """
        is_speed = np.isin(self.measures, swinging(self.measures))
        return cross_check(
            self._law(), records, is_speed, period=self.period, lag=self._lag, band=band
        )

    def _law(self) -> Law:
        """Give the law's matrices. Its states are the washout's, and the commands under way."""
        (m, n), under_way = self.gain.shape, len(self.gain) * self._lag
        level, past, frame = np.split(np.eye(m + under_way + n), [m, m + under_way])
        swing = self._gains[:, :n] @ self._relative @ frame - level
        command = swing + self._gains[:, n:-m] @ past
        following = np.vstack([level + self._forgetting * swing, command, past])[: m + under_way]
        return Law(*np.hsplit(following, [m + under_way]), *np.hsplit(command, [m + under_way]))
