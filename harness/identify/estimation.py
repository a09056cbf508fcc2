"""From a recording to its modes, by any of the methods."""

import numbers

from harness import names
from harness.arguments import check_kind, check_pair, check_span
from harness.arrays import check_number
from harness.conventions import ELECTROMECHANICAL_BAND
from harness.errors import InputError
from harness.identify.ambient import fitting as ambient
from harness.identify.episodes import find_episodes
from harness.identify.fits import fit_ambient, no_modes, screened
from harness.identify.polynomial import channels as armax_components
from harness.identify.preprocessing.cleaning import measured, prepare
from harness.identify.preprocessing.decimation import Band
from harness.identify.preprocessing.event_detection import find_event
from harness.identify.result import Estimate
from harness.identify.ringdown import fitting as ringdown
from harness.identify.survey import Survey, judged
from harness.recording import Recording

METHODS = (*ringdown.METHODS, *ambient.METHODS, "armax")
"""The names of the estimators: first those for ringdowns, then those for ambient data."""

_MAX_ORDER = 400
"""A higher one is taken for a mistake: no record shows 200 modes."""
_HIGHEST_VISIBLE = 0.45
"""Of the sampling rate. Nearer to half of it, a mode merges with its own alias."""
_NARROWEST_BAND = 2.5
"""The least ratio of the band's ends that a low sampling rate may leave."""


def estimate(
    recording: Recording,
    method: str = "auto",
    *,
    channels: names.Patterns | None = None,
    inputs: names.Patterns = (),
    start: float | None = None,
    end: float | None = None,
    band: Band = ELECTROMECHANICAL_BAND,
    order: int | None = None,
    event: int | None = None,
) -> Estimate:
    """Estimate the modes in a recording, with standard errors.

    The data are cleaned first; `Estimate.notes` tells how. Poles that the data do not support are
    rejected, so the result may have no modes: `Estimate.verdict` then says why. A swing that grows
    is estimated from the part where it is linear.

    Parameters
    ----------
    recording
        Measurements of any kind: speeds, frequencies, angles, powers, voltages.
    method
        One of `METHODS`; ``"ringdown"`` or ``"ambient"`` for the best of that kind; or
        ``"auto"``, which looks for an event to choose between those two.
    channels
        By default the rotors' angles and speeds or, where there are none, all but the inputs.
    inputs
        The channels of a known probe, for ``"armax"``.
    start, end
        In seconds. Without `start`, a ringdown is taken from the end of its disturbance.
    band
        The lowest and the highest frequency of a mode, in Hz.
    order
        The number of states. By default the data decide.
    event
        The number of the event to analyse, from 1, as in `Estimate.events`. By default it is a
        growing swing, or else the largest event if that outweighs the ambient swings.

    Returns
    -------
    Estimate
        The modes, the verdict, and the events in the record.

    Raises
    ------
    InputError
        If there are too few data to tell anything.

    Examples
    --------
    A ringdown of 0.64 Hz with 5 % damping, in noise:

    >>> time = np.arange(1000) / 50
    >>> swing = np.exp(-0.2 * time) * np.cos(4 * time)
    >>> power = np.random.default_rng(0).normal(swing, 0.002)
    >>> found = estimate(Recording(time, power[:, None], ["power"]))
    >>> found.verdict, found.kind
    ('modes', 'ringdown')
    >>> print(f"{found.modes.frequency_hz[0]:.2f} Hz, {found.modes.damping_ratio[0]:.1%}")
    0.64 Hz, 5.0%
    """
    check_kind("recording", recording, Recording)
    check_kind("method", method, str)
    check_pair("band", band)
    check_span(start, end)
    if method not in (known := ("auto", "ringdown", "ambient", *METHODS)):
        raise names.unknown("method", method, known)
    check_number("The band's lowest frequency", band[0], above=0)
    check_number("The band's highest frequency", band[1], above=band[0])
    if order is not None and not (isinstance(order, numbers.Integral) and 2 <= order <= _MAX_ORDER):
        raise InputError(f"The order must be a whole number from 2 to {_MAX_ORDER}, not {order!r}.")
    is_ambient = method in ("ambient", "armax", *ambient.METHODS)
    if event is not None and not (isinstance(event, numbers.Integral) and event >= 1):
        raise InputError(f"Events are numbered from 1, so there is none numbered {event!r}.")
    if event is not None and is_ambient:
        raise InputError(f"An event is fitted as a ringdown, which {method} does not do.")
    notes, zero = list(recording.provenance.get("reading", ())), recording.provenance.get("start")
    probes = names.select(inputs, recording.channels, "channel")
    if probes and method != "armax":
        raise InputError("Only the method armax takes inputs.")
    recording = recording.between(start, end) if len(recording) else recording
    outputs = [name for name in measured(recording, channels, notes) if name not in probes]
    if tuple(outputs + probes) != recording.channels:
        recording = recording.select(outputs + probes)
    signals = prepare(recording, notes)
    del recording  # its samples may fill much of the memory
    if band[1] > (top := _HIGHEST_VISIBLE / signals.dt):
        if top < _NARROWEST_BAND * band[0]:
            raise InputError(f"Too few samples: {1 / signals.dt:.3g} a second show no such swings.")
        notes.append(f"At this sampling rate, only modes up to {top:.3g} Hz can be seen.")
        band = band[0], top

    if not signals.channels:
        return judged(no_modes(signals, "ambient", notes), signals, band)
    if method == "armax":
        series, poles = armax_components.analyse(signals, probes, band, order, notes)
        signals = signals.without(probes)
        found = screened(signals, series, poles, "ambient", method, band, notes)
        return judged(found, signals, band)
    if is_ambient:
        method = "subspace" if method == "ambient" else method
        return judged(fit_ambient(signals, method, band, order, notes), signals, band)

    largest = find_event(signals, band)
    episodes = find_episodes(signals, band, largest)
    survey = Survey(signals, method, band, order, notes, episodes, zero)
    if event is None:
        return survey.as_a_whole(largest, start is not None, end is not None)
    if event > len(episodes):
        raise InputError(f"There is no event {event}: the record has {len(episodes) or 'none'}.")
    return survey.of_event(event - 1)
