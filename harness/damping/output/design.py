"""From a probed record to an output feedback with a promise."""

import math
import warnings

import numpy as np

from harness import names
from harness.arguments import check_kind
from harness.damping.output.designer import Designer
from harness.damping.output.goal import BAND, Goal
from harness.damping.output.law import OutputFeedback
from harness.damping.output.other_channels import with_other_channels
from harness.damping.output.record import record_of
from harness.damping.output.signals import Signals
from harness.errors import InputError
from harness.identify.preprocessing.decimation import Band
from harness.recording import Recording


def output_feedback(
    recording: Recording,
    measures: names.Patterns,
    drives: names.Patterns,
    target: float = 0.10,
    *,
    band: Band = BAND,
    sigmas: float = 2.0,
    delay: float = 0,
    limits: tuple[float, float] = (-math.inf, math.inf),
    seed: int = 0,
) -> OutputFeedback:
    """Design a damping controller from a probed recording of a few signals.

    A model in innovations form is identified from the drives u to the measures y:

        x(k+1) = A x(k) + B u(k) + K e(k),    y(k) = C x(k) + D u(k) + e(k).

    It is extended by the delay, a washout, and a low-pass filter that rolls the commands off above
    the band, where the model is least sure. A Kalman filter follows the state, and a modal
    regulator as in `modal_lqr` moves the weak modes. The law is then closed on other models that
    the data allow. Of the least damping ratio over those models, the law's `promise` is

        median - sigmas * std - 0.1 * (median - median without the law).

    The last term allows for the bias of a reduced model. The law is made just so strong that this
    lower confidence bound meets the target.

    Parameters
    ----------
    recording
        Of one operating point, with each frame under its own time stamp, as `simulate` logs it. It
        may hold wrapped phases, noise and lost frames, and may be of a closed loop. If it has more
        channels than the measures, they are searched for modes that the measures miss.
    measures
        Channels of any kind, such as bus phases, frequencies and tie flows.
    drives
        The actuators' inputs, each with a probe of its own in the recording.
    target
        The damping ratio, as a fraction.
    band
        The lowest and the highest frequency of the modes to damp, in Hz.
    sigmas
        The margin, in standard deviations of the least damping ratio.
    delay
        Seconds by which frames will reach the controller late: a whole number of frames.
    limits
        The least and the greatest command.
    seed
        Draws the models on which the law is tried.

    Returns
    -------
    OutputFeedback
        A controller for `simulate` and `Plant.modes`, with its `promise`.

    Raises
    ------
    RunError
        If no law is sure to be stable.

    Warns
    -----
    UserWarning
        If the promise is under the target, if the signals show no weak mode, if another mode is
        likely to lose a point of damping, or if the recording holds a disturbance.

    References
    ----------
    Guo, Zenelis, Wang and Ooi, section IV, for the modal regulator.
    Anderson and Moore (1990), for a regulator on the state of a Kalman filter.

    Examples
    --------
    A mode at 0.5 Hz with 1.6 % of damping is driven by noise and by a binary probe:

    >>> from scipy import signal
    >>> rng = np.random.default_rng(0)
    >>> u = np.repeat(rng.choice([-1.0, 1.0], 500), 4)
    >>> y = signal.lfilter([0, 1], [1, -1.893, 0.99], u + 0.2 * rng.normal(size=2000))
    >>> record = Recording(np.arange(2000) / 10, np.c_[y, u], ["flow", "u"])
    >>> output_feedback(record, "flow", "u", target=0.10, delay=0.1).promise >= 0.10
    True
    """
    check_kind("recording", recording, Recording)
    measured, driven = recording.select(measures), recording.select(drives)
    if not measured.channels or not driven.channels:
        raise InputError("A design takes at least one measured channel, and one drive.")
    if both := [name for name in driven.channels if name in measured]:
        raise InputError(f"{names.listed(both)} cannot be both measured and driven.")
    goal = Goal(recording.dt, target, band, sigmas, delay, limits)
    signals = Signals(measured.channels, measured.units)
    record = record_of(driven.values, measured.values, signals, driven.channels, goal.period)
    if disturbances := record.disturbances:
        times = names.listed(f"{recording.time[0] + each:.0f} s" for each in disturbances)
        warnings.warn(
            f"The recording has a disturbance or bad data at {times}, which are left out. If the"
            " grid changed there, the promise does not hold: design from what follows it.",
            stacklevel=2,
        )
    rng = np.random.default_rng(seed)
    designer = Designer(record.moments, signals, driven.channels, goal, rng)
    if (wider := with_other_channels(recording, measured, driven, goal.band)) is not None:
        designer.add_other_channels(wider, rng)
    law, doubt = designer.design()
    if doubt:
        warnings.warn(doubt, stacklevel=2)
    return law
