"""The multisine of least power that bounds the variance of damping ratios.

`design` states the problem. `information` gives its matrices, and `amplitudes` solves it.
"""

import math
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike
from scipy import optimize

from harness.arguments import check_kind
from harness.arrays import Floats, check_number
from harness.errors import InputError, RunError
from harness.identify import Armax
from harness.identify.polynomial.plausible import plausible_models
from harness.modal import Modes
from harness.probing.amplitudes import Limits, squared_amplitudes
from harness.probing.information import AMBIENT_CREST, Information
from harness.probing.multisine import Multisine
from harness.tables import Table, Tabular

if TYPE_CHECKING:
    from matplotlib.axes import Axes

MAX_DURATION = 4 * 3600.0
"""Seconds. The information is summed sample by sample, so this bounds the time and the memory."""
MAX_SINUSOIDS = 400
"""Each is an unknown of the LMI, with a matrix of its own."""

_PHASE_TRIES = 4
"""Sets of phases, of which the best is kept."""
_MOST_SCALE = 1000.0
"""A waveform that needs more than this factor on its amplitudes has the wrong frequencies."""
_ROUGH = 0.2
"""The power that a probe needs goes with about the fourth power of the damping ratio. If that is
uncertain by this share, the power is by a factor of two."""
_BOUND_MET = 1.0001
"""A variance within this factor of its bound meets it: the scaling has a tolerance of its own."""
_NEGLIGIBLE_POWER = 1e-4
"""A sinusoid with less than this share of the strongest one's power is the solver's round-off."""
_RESPONSE_CREST = 2
"""A response that builds up, or has several sinusoids, peaks at about twice its rms."""
_LEAST_ROOM = 0.01
"""Of the ambient variance. The LMI has so much room under the output's limits even if the noise
alone exceeds them, so that it still gives a spectrum. The scaling then enforces the limits."""
_AROUND_RESONANCE = (-2, -1, -0.5, 0, 0.5, 1, 2)
"""Where sinusoids are offered around a mode, in half-widths of its resonance."""
_HIGHEST = 0.45
"""Cycles a sample, up to which sinusoids are offered: a little under the Nyquist frequency."""
_SAMPLES_PER_CYCLE, _BETWEEN_SAMPLES = 40, 1.003
"""The peak is read from so many samples in a cycle of the fastest sinusoid. Between them it may be
higher by the second figure, which is 1 / cos(pi / 40)."""


@dataclass(frozen=True, repr=False, eq=False)
class Design(Tabular):
    """A probe, and the accuracy that it is predicted to give together with the record before it.

    Attributes
    ----------
    probe
        The waveform, whose time starts at 0. It has no sinusoids if no probing is needed.
    duration
        Of the probe, in seconds.
    modes
        The critical modes, as they are known before the probe.
    damping_std
        The standard error of each mode's damping ratio after the probe, as a fraction, (modes,).
    power
        The probe's mean square, in the square of the input's unit.
    peak
        The probe's largest magnitude, in the input's unit.
    output_power
        The output's predicted variance while the probe lasts, ambient noise included.
    swing
        The output's predicted peak about its mean, in its unit: the response, and three standard
        deviations of ambient noise.

    Examples
    --------
    >>> from scipy import signal
    >>> rng, time = np.random.default_rng(0), np.arange(1200) / 10
    >>> u = Multisine.flat(1, rng)(time)
    >>> y = signal.lfilter([0, 1], [1, -1.82, 0.98], u + rng.normal(size=1200))
    >>> model = identify.armax(Recording(time, np.c_[y, u], ["y", "u"]), "y", "u")
    >>> found = design(model, 5e-4, duration=120, shape=Multisine([0.64], [1], [0]))
    >>> found.damping_std.round(5), round(found.peak / found.power**0.5, 1)
    (array([0.0005]), 1.4)
    """

    probe: Multisine
    duration: float
    modes: Modes
    damping_std: Floats
    power: float
    peak: float
    output_power: float = math.nan
    swing: float = math.nan

    def table(self) -> Table:
        """Give a row for each mode, and a note on the probe."""
        assert self.modes.damping_std is not None
        shares = self.modes.damping_ratio, self.modes.damping_std, self.damping_std
        rows = [
            (f"{hz:.4f}", *(f"{100 * each[k]:.3g}" for each in shares))
            for k, hz in enumerate(self.modes.frequency_hz)
        ]
        if self.power:
            rms, count = math.sqrt(self.power), len(self.probe.amplitudes)
            note = (
                f"{count} sinusoids for {self.duration:g} s: rms {rms:.3g}, peak {self.peak:.3g}."
            )
            note += f" The output will swing by up to {self.swing:.3g}."
            if (self.modes.damping_std > _ROUGH * self.modes.damping_ratio).any():
                note += " The record tells little of the damping, so this is rough."
                note += " Probe for a part of the time, and design again."
        else:
            more = f": {self.duration:g} s more of ambient data will do" * bool(self.duration)
            note = f"No probing is needed{more or ': the record already meets the bound'}."
        return Table(("Hz", "damping %", "std now", "std after"), rows, note)

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the probe's spectrum, and mark the modes.

        Parameters
        ----------
        ax
            Where to draw. By default a new figure is made.

        Returns
        -------
        matplotlib.axes.Axes
            With each sinusoid's amplitude over its frequency in Hz.
        """
        from harness.drawing import BLACK, BLUE, axes

        ax = axes(ax)
        ax.vlines(self.probe.frequencies_hz, 0, self.probe.amplitudes, BLUE, label="probe")
        for k, hz in enumerate(self.modes.frequency_hz):
            ax.axvline(hz, color=BLACK, linestyle=":", label=None if k else "mode")
        ax.set(xlabel="frequency (Hz)", ylabel="amplitude", ylim=(0, None))
        ax.legend()
        return ax


class UnreachableError(RunError):
    """No probe within the limits meets the bound on the standard error.

    Parameters
    ----------
    message
        What the limits allow, and how long the bound would take.
    best
        The design that comes closest. It is kept as an attribute.

    Examples
    --------
    >>> from scipy import signal
    >>> rng, time = np.random.default_rng(0), np.arange(1200) / 10
    >>> u = Multisine.flat(1, rng)(time)
    >>> y = signal.lfilter([0, 1], [1, -1.82, 0.98], u + rng.normal(size=1200))
    >>> model = identify.armax(Recording(time, np.c_[y, u], ["y", "u"]), "y", "u")
    >>> try:
    ...     design(model, 1e-4, duration=120, max_peak=0.5, shape=Multisine([0.64], [1], [0]))
    ... except UnreachableError as error:
    ...     print(round(error.best.peak, 2))
    0.5
    """

    def __init__(self, message: str, best: Design | None = None) -> None:
        super().__init__(message)
        self.best = best


def design(
    model: Armax,
    damping_std: ArrayLike,
    duration: float,
    *,
    modes: Modes | None = None,
    weights: tuple[float, float] = (1, 0),
    max_power: float = math.inf,
    max_peak: float = math.inf,
    max_line: float = math.inf,
    max_output_power: float = math.inf,
    max_swing: float = math.inf,
    frequencies_hz: ArrayLike | None = None,
    shape: Multisine | None = None,
    input: str | None = None,
) -> Design:
    """Design the probe to follow a record, so that the two give damping ratios to a bound.

    The probe is a `Multisine`. Its squared amplitudes solve a convex problem:

        minimize    sum over r of  A_r^2 (c_1 + c_2 |G(f_r)|^2) / 2
        subject to  [[eta_i, g_i'], [g_i, inv(P)]] >= 0  for each critical mode i,  and  A_r^2 >= 0.

    G is the model's response from the probe to the output. P is the covariance of the model's
    parameters after the probe; its inverse, the information matrix, is affine in the A_r^2. With
    g_i the gradient of a damping ratio by the parameters, this linear matrix inequality (LMI) says
    that its variance ``g_i' P g_i`` is at most eta_i, the square of `damping_std`.

    Then the phases are chosen for a low peak, and the waveform is scaled until it meets the bound
    exactly. The model is itself an estimate, so the variance that has to meet the bound is the mean
    over several models that the record allows: with more and with less damping, and of higher
    orders.

    Parameters
    ----------
    model
        From the record so far, with the probe as an input.
    damping_std
        The standard error that is wanted, as a fraction: one for all modes, or one for each.
    duration
        Of the probe, in seconds.
    modes
        The critical ones of ``model.modes()``; by default the least damped.
    weights
        Of the probe's power and of the output's: c_1 and c_2.
    max_power, max_peak, max_line
        Limits on the probe's mean square, on its peak, and on the amplitude of each sinusoid.
    max_output_power, max_swing
        Limits on the output's variance and on its peak about its mean, in the output's unit. They
        count ambient noise, and hold for each of those models.
    frequencies_hz
        Where sinusoids may lie. By default every 0.1 Hz, and closely around each critical mode.
    shape
        A waveform that is only to be scaled, such as a flat probe, in place of the LMI's.
    input
        Which input to probe, if the model has several.

    Returns
    -------
    Design
        The probe, and the standard errors and the output's swing that it predicts.

    Raises
    ------
    UnreachableError
        If the limits do not allow it. It says what they allow, and how long it would take.

    References
    ----------
    Boersma and others (2021), section 3.1, eq. 16 and 17. Their parameters include the damping
    ratios, so their g_i is the unit vector e_i. They leave the phases random, and set no limits.

    Examples
    --------
    >>> from scipy import signal
    >>> from harness import Recording, identify
    >>> rng, time = np.random.default_rng(0), np.arange(1200) / 10
    >>> u = Multisine.flat(1, rng)(time)
    >>> y = signal.lfilter([0, 1], [1, -1.82, 0.98], u + rng.normal(size=1200))
    >>> model = identify.armax(Recording(time, np.c_[y, u], ["y", "u"]), "y", "u")
    >>> design(model, damping_std=5e-4, duration=120).damping_std.round(5)
    array([0.0005])
    """
    check_kind("model", model, Armax)
    if modes is not None:
        check_kind("modes", modes, Modes)
    if shape is not None:
        check_kind("shape", shape, Multisine)
    if input is None and len(model.inputs) != 1:
        raise InputError("A probe is designed from a model with one input, or for a named `input`.")
    if input is not None and input not in model.inputs:
        raise InputError(f"'{input}' is not among the model's inputs: {', '.join(model.inputs)}.")
    check_number("duration", duration, least=10 * model.period, most=MAX_DURATION)
    check_number("The weights", min(weights), least=0)
    check_number("The sum of the weights", sum(weights), above=0)
    limits = Limits(max_power, max_peak, max_line, max_output_power, max_swing)
    for name, limit in limits._asdict().items():
        check_number(f"The limit on the {name.replace('_', ' ')}", min(limit, 1e300), above=0)
    modes = _critical(model, modes)
    wanted = np.asarray(damping_std, dtype=float)
    if wanted.size not in (1, len(modes)) or not (np.isfinite(wanted) & (wanted > 0)).all():
        raise InputError("damping_std must be one positive number, or one for each mode.")
    bounds = np.broadcast_to(wanted**2, len(modes))

    column = 0 if input is None else list(model.inputs).index(input)
    models = [Information(each, duration, column) for each in plausible_models(model, modes)]
    information = models[0]  # of the estimate itself
    prior = np.mean([each.prior_variances for each in models], axis=0)
    ambient = np.mean([each.variances(0) for each in models], axis=0)
    silence = Multisine(*np.zeros((3, 0)))
    for seconds, variances in ((0.0, prior), (duration, ambient)):
        if (variances <= bounds).all():
            return Design(silence, seconds, modes, np.sqrt(variances), 0, 0)

    if shape is None:
        hz = _candidate_frequencies(model, modes, duration, frequencies_hz)
        # The LMI sees only the estimate. Its bounds allow for how the other models differ from it.
        nominal_bounds = bounds * information.variances(0) / ambient
        spectrum = _spectrum(information, hz, weights, nominal_bounds, limits)
        rng = np.random.default_rng(0)  # the same record must give the same probe
        waveforms = [spectrum.with_low_peak(duration, rng) for _ in range(_PHASE_TRIES)]
    elif shape.amplitudes.any():
        waveforms = [shape]
    else:
        raise InputError("The shape of a probe needs an amplitude that is not zero.")
    tries = [_scaled(each, models, bounds, limits, modes, duration) for each in waveforms]

    def excess(found: Design) -> float:
        """Give the largest variance over its bound. All designs that meet the bounds tie."""
        return max(float((found.damping_std**2 / bounds).max()), _BOUND_MET)

    def cost(found: Design) -> float:
        """Give the weighted power times the crest factor."""
        power = weights[0] * found.power + weights[1] * found.output_power
        return power * found.peak / math.sqrt(found.power + 1e-300)

    best = min(tries, key=lambda found: (excess(found), cost(found)))
    if excess(best) > _BOUND_MET:
        # Information, which is the inverse of a variance, grows in proportion to the time.
        durations = ((1 / bounds - 1 / prior) / (best.damping_std**-2 - 1 / prior)).max()
        raise UnreachableError(
            f"Within these limits, {duration:g} s of probing reach a standard error of "
            f"{', '.join(f'{each:.3g}' for each in best.damping_std)} at best. "
            f"The bound would take about {durations * duration:.0f} s.",
            best,
        )
    return best


def _spectrum(
    information: Information,
    hz: Floats,
    weights: tuple[float, float],
    bounds: Floats,
    limits: Limits,
) -> Multisine:
    """Solve the LMI for the amplitudes, with the output's limits as one more linear constraint."""
    added, output = map(np.array, zip(*map(information.of_sinusoid, hz), strict=True))
    noise = information.ambient_output_power
    peak = max(limits.swing - AMBIENT_CREST * math.sqrt(noise), 0)
    room = min(
        limits.output_power - noise - information.ringdown_power, (peak / _RESPONSE_CREST) ** 2
    )
    shares = output / 2 / max(room, _LEAST_ROOM * noise)
    costs = weights[0] + weights[1] * output
    squares = squared_amplitudes(information, added / 2, costs, bounds, limits, shares)
    used = squares > _NEGLIGIBLE_POWER * squares.max()
    return Multisine(hz[used], np.sqrt(squares[used]), 0 * hz[used])


def _critical(model: Armax, modes: Modes | None) -> Modes:
    if modes is None:
        modes = model.modes()
        modes = modes[np.argsort(modes.damping_ratio)[:1]]
    if not len(modes):
        raise RunError(
            "The record shows no mode to design for. Record for longer, or probe harder."
        )
    if modes.max_real >= 0:
        raise RunError("A critical mode does not decay, as estimated. It must not be probed.")
    return modes


def _candidate_frequencies(
    model: Armax, modes: Modes, duration: float, given: ArrayLike | None
) -> Floats:
    """Sinusoids 0.1 Hz apart straddle a sharp resonance, so more are put where it is."""
    if given is None:
        widths = np.hypot(modes.eigenvalues.real / (2 * np.pi), 1 / duration)
        around = modes.frequency_hz + np.outer(_AROUND_RESONANCE, widths)
        hz = np.r_[np.arange(1, 10 * model.band[1] + 0.5) / 10, around.ravel()]
        return np.unique(hz[(hz > 0) & (hz < _HIGHEST / model.period)])
    hz = np.unique(np.asarray(given, dtype=float))
    if not (0 < len(hz) <= MAX_SINUSOIDS and hz[0] > 0 and hz[-1] < 0.5 / model.period):
        raise InputError(
            f"Give 1 to {MAX_SINUSOIDS} frequencies between 0 and {0.5 / model.period:g} Hz."
        )
    return hz


def _scaled(
    probe: Multisine,
    models: list[Information],
    bounds: Floats,
    limits: Limits,
    modes: Modes,
    duration: float,
) -> Design:
    """Scale a waveform until the models' mean variances just meet the bounds, or a limit binds."""
    values = probe(np.arange(0, duration, 1 / (_SAMPLES_PER_CYCLE * probe.frequencies_hz.max())))
    power, peak = (values**2).mean(), _BETWEEN_SAMPLES * np.abs(values).max()
    added = [each.of_probe(probe) for each in models]
    responses = [each.response(probe) for each in models]

    def variances(scale: float) -> Floats:
        each = [model.variances(scale**2 * more) for model, more in zip(models, added, strict=True)]
        return np.asarray(np.mean(each, axis=0))

    def output(scale: float) -> Floats:
        each = [model.output(scale * y) for model, y in zip(models, responses, strict=True)]
        return np.asarray(np.max(each, axis=0))

    # What is left of the last probe's response may be over a limit. Then it must not grow.
    allowed = np.maximum([limits.output_power, limits.swing], 1.001 * output(0))
    most = min(
        math.sqrt(limits.power / power),
        limits.peak / peak,
        limits.amplitude / probe.amplitudes.max(),
        _MOST_SCALE,
    )
    if (output(most) > allowed).any():
        most = optimize.brentq(lambda x: (output(x) / allowed).max() - 1, 0, most, rtol=1e-6)

    def excess(scale: float) -> float:
        return float(np.log(variances(scale) / bounds).max())

    scale = most if excess(most) >= 0 else optimize.brentq(excess, 0, most, rtol=1e-6)
    return Design(
        replace(probe, amplitudes=scale * probe.amplitudes),
        duration,
        modes,
        np.sqrt(variances(scale)),
        float(scale**2 * power),
        float(scale * peak),
        *output(scale).tolist(),
    )
