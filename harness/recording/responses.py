"""Bringing two recordings to the same names, units and times, so that they can be compared."""

from collections.abc import Mapping
from datetime import datetime
from typing import NamedTuple

import numpy as np

from harness import names
from harness.arguments import check_kind, check_mapping
from harness.arrays import Floats, check_number
from harness.conventions import FULL_TURN
from harness.errors import InputError
from harness.recording.recording import Recording
from harness.recording.response_comparison import ResponseComparison, first_known

_PER_UNIT = {"1", "pu", "p.u."}
_SAME_TIME = 1e-3
"""Of a recording's usual step. Times that are closer are one, since files round their stamps."""
_GAP = 1.5
"""In usual steps. A longer step has lost a frame, and nothing is interpolated across it."""


def compare_responses(
    recording: Recording,
    reference: Recording,
    channels: names.Patterns | None = None,
    *,
    channel_map: Mapping[str, str] | None = None,
    scale: Mapping[str, float] | None = None,
    offset: float | None = None,
    angle_reference: str | None = None,
    deviations: bool = False,
) -> ResponseComparison:
    """Give the error of each channel of a recording against a reference, and their overlay.

    They are compared over the time that both cover, at the samples of the one with the lower rate.
    The other is interpolated linearly, its inputs are held, and no lost frame is filled in. Angles,
    which are the channels in ``deg`` or ``rad``, are converted, and a wrap is no error.

    Parameters
    ----------
    recording, reference
        Any two, such as a linear plant's run and the FMU's, or a run and a field recording.
    channels
        Which to compare, by the reference's names. By default all that both have, but inputs.
    channel_map
        For a name in `recording`, the name of the same quantity in `reference`.
    scale
        Factors that bring channels of `recording` to the reference's units, by the reference's
        names or patterns: ``{"*.voltage": 230}``. Units that differ are refused without one.
    offset
        Seconds that are added to the times of `recording`. By default it is the difference of their
        ``provenance["start"]`` if both have a date and time there, and otherwise zero.
    angle_reference
        An angle that is subtracted from all other angles of its recording. Measured angles drift
        together whenever the frequency is off nominal, so only their differences can be compared.
    deviations
        Compare the changes since the first common sample, so that a constant bias is no error.

    Returns
    -------
    ResponseComparison
        With `max_error`, `rms_error`, `swing` and `relative_error` for each channel, and `plot`.

    Examples
    --------
    >>> model = Recording([0, 0.5, 1, 1.5, 2], [[0], [1], [2], [3], [4]], ["p"])
    >>> field = Recording([0, 1, 2], [[0], [2], [5]], ["P7"])
    >>> found = compare_responses(model, field, channel_map={"p": "P7"})
    >>> found.max_error, found.relative_error
    (array([1.]), array([0.2]))
    """
    check_kind("recording", recording, Recording)
    check_kind("reference", reference, Recording)
    check_mapping("channel_map", channel_map := {} if channel_map is None else channel_map)
    check_mapping("scale", scale := {} if scale is None else scale)
    if min(len(recording), len(reference)) < 2:
        raise InputError("A recording needs two samples or more to be compared.")
    own_name = _own_names(recording, reference, channel_map)
    chosen = _chosen(own_name, recording, reference, channels, angle_reference)
    factors = _factors(scale, own_name)
    offset = _clock_offset(recording, reference) if offset is None else offset
    check_number("offset", offset)
    time = _common_times(recording.time + offset, reference.time)

    def pair(name: str) -> _Pair:
        own_unit = recording.units[recording.channels.index(own_name[name])]
        unit = reference.units[reference.channels.index(name)]
        factor = factors[name] if name in factors else _conversion(name, own_unit, unit)
        unit = unit or ("" if name in factors else own_unit)
        own = _Trace(recording, own_name[name], offset, factor, FULL_TURN.get(unit))
        other = _Trace(reference, name, 0, 1, FULL_TURN.get(unit))
        both = np.column_stack([own.at(time), other.at(time)])
        both[np.isnan(both).any(axis=1)] = np.nan
        return _Pair(both, unit, own.wraps or other.wraps)

    pairs = [pair(name) for name in chosen]
    if angle_reference is not None:
        if (base := pair(angle_reference)).unit not in FULL_TURN:
            raise InputError(f"{angle_reference} is no angle: its unit is not deg or rad.")
        pairs = [each.against(base) for each in pairs]
    units = [each.unit for each in pairs]
    values = np.stack([each.compared(deviations) for each in pairs], axis=-1)
    if np.isnan(values).all():
        raise InputError("There is no time at which both recordings have a value.")
    return ResponseComparison(
        Recording(time, values[:, 0], chosen, units=units, provenance=_model_of(recording)),
        Recording(time, values[:, 1], chosen, units=units, provenance=_model_of(reference)),
    )


class _Pair(NamedTuple):
    """One channel of the recording and of the reference, at the same times."""

    both: Floats
    """(times, 2)."""
    unit: str
    wraps: bool
    """It is an angle that one of them had wrapped."""

    def against(self, base: "_Pair") -> "_Pair":
        """Subtract another angle, if this is one."""
        if self.unit not in FULL_TURN:
            return self
        both = self.both - base.both * FULL_TURN[self.unit] / FULL_TURN[base.unit]
        return _Pair(both, self.unit, self.wraps or base.wraps)

    def compared(self, deviations: bool) -> Floats:
        """Give the values or their changes, without the whole turns between two angles."""
        both = self.both - (first_known(self.both) if deviations else 0)
        if turn := FULL_TURN.get(self.unit):
            # A wrapped angle may have lost turns in a gap. Otherwise a slipped pole is an error.
            apart = both[:, :1] - both[:, 1:]
            both[:, :1] -= turn * np.round((apart if self.wraps else first_known(apart)) / turn)
        return both


class _Trace:
    """One channel in the reference's unit and on its clock, unwrapped if it has a `turn`."""

    def __init__(
        self, recording: Recording, name: str, offset: float, factor: float, turn: float | None
    ) -> None:
        self._time, self._is_held = recording.time + offset, name in recording.inputs
        self._values = np.where(np.isfinite(recording[name]), recording[name] * factor, np.nan)
        known = ~np.isnan(self._values)
        self.wraps = bool(turn and (np.abs(np.diff(self._values[known])) > turn / 2).any())
        if turn and self.wraps:
            self._values[known] = np.unwrap(self._values[known], period=turn)

    def at(self, times: Floats) -> Floats:
        """Give its values at times within its span, and NaN next to a lost frame."""
        time, values, step = self._time, self._values, _usual_step(self._time)
        before = np.searchsorted(time, times + _SAME_TIME * step, side="right").clip(1) - 1
        after = np.minimum(before + 1, len(time) - 1)
        is_sample = np.abs(times - time[before]) <= _SAME_TIME * step
        between = values[before] if self._is_held else np.interp(times, time, values)
        between = np.where(time[after] - time[before] > _GAP * step, np.nan, between)
        return np.where(is_sample, values[before], between)


def _own_names(
    recording: Recording, reference: Recording, channel_map: Mapping[str, str]
) -> dict[str, str]:
    """Give, for each of the reference's channels that the recording has, its name there."""
    for own, other in channel_map.items():
        if own not in recording:
            raise names.unknown("channel of the first recording named", own, recording.channels)
        if other not in reference:
            raise names.unknown("channel of the reference named", other, reference.channels)
    mapped = {other: own for own, other in channel_map.items()}
    if len(mapped) < len(channel_map):
        raise InputError("channel_map gives two channels one name.")
    found = {name: name for name in recording.channels if name not in channel_map} | mapped
    return {name: found[name] for name in reference.channels if name in found}


def _chosen(
    own_name: Mapping[str, str],
    recording: Recording,
    reference: Recording,
    channels: names.Patterns | None,
    angle_reference: str | None,
) -> list[str]:
    kind = "channel that both recordings have named"
    if channels is not None:
        chosen = names.select(channels, own_name, kind)
    else:
        chosen = [
            name
            for name, own in own_name.items()
            if own not in recording.inputs or name not in reference.inputs
        ]
    if angle_reference is not None and angle_reference not in own_name:
        raise names.unknown(kind, angle_reference, own_name)
    chosen = [name for name in chosen if name != angle_reference]
    if not chosen:
        raise InputError(
            f"There is no channel to compare: one has {names.listed(recording.channels, 3)}, "
            f"and the other {names.listed(reference.channels, 3)}. Pair them with channel_map."
        )
    return chosen


def _factors(scale: Mapping[str, float], channels: Mapping[str, str]) -> dict[str, float]:
    factors: dict[str, float] = {}
    for pattern, factor in scale.items():
        check_number(f"The scale of {pattern}", factor)
        factors |= dict.fromkeys(names.select(pattern, channels, "channel"), factor)
    return factors


def _conversion(name: str, own: str, other: str) -> float:
    """Give the factor from one unit to another. A unit that is unknown is taken for the other."""
    if own in FULL_TURN and other in FULL_TURN:
        return FULL_TURN[other] / FULL_TURN[own]
    if own == other or not own or not other or {own, other} <= _PER_UNIT:
        return 1
    own, other = ("pu" if unit in _PER_UNIT else unit for unit in (own, other))
    raise InputError(
        f"{name} is in {own} in the first recording, and in {other} in the reference. "
        f"Give the factor from {own} to {other}, as scale={{{name!r}: ...}}."
    )


def _clock_offset(recording: Recording, reference: Recording) -> float:
    starts = [str(each.provenance.get("start")) for each in (recording, reference)]
    try:
        own, other = map(datetime.fromisoformat, starts)
    except ValueError:
        return 0
    if (own.tzinfo is None) != (other.tzinfo is None):
        raise InputError("Only one of the recordings names its time zone. Give their offset.")
    return (own - other).total_seconds()


def _common_times(own: Floats, other: Floats) -> Floats:
    """Give the times of the recording with the lower rate that the other one covers."""
    is_coarser = _usual_step(own) > (1 + _SAME_TIME) * _usual_step(other)
    coarse, fine = (own, other) if is_coarser else (other, own)
    slack = _SAME_TIME * _usual_step(fine)
    common: Floats = coarse[(coarse >= fine[0] - slack) & (coarse <= fine[-1] + slack)]
    if len(common) < 2:
        raise InputError(
            f"The recordings do not overlap: on the reference's clock one runs from {own[0]:g} s "
            f"to {own[-1]:g} s, and the reference from {other[0]:g} s to {other[-1]:g} s. "
            "Give an offset."
        )
    return common


def _usual_step(time: Floats) -> float:
    return float(np.median(np.diff(time)))


def _model_of(recording: Recording) -> dict[str, object]:
    return {key: value for key, value in recording.provenance.items() if key == "model"}
