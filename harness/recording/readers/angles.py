"""Which channels are angles, and in what unit. The methods unwrap what is in deg or rad."""

import re
from collections.abc import Sequence
from pathlib import PurePath

import numpy as np

from harness import names
from harness.arrays import Floats
from harness.conventions import FULL_TURN
from harness.recording.readers import quantities
from harness.recording.readers.samples import Options, Samples

MIN_SAMPLES = 20
"""Over fewer, nothing shows that a channel is smooth but for its wraps."""
_WRAPS_AGAINST_A_UNIT = 3
"""So many wraps overrule a unit such as V, which recorders give to both halves of a phasor."""
_BESIDE_MAGNITUDE = re.compile(r"(?:(?<=[VI])A$|(?<=PM_)A$|(?<=\b[VI])a(?=$|[_ ]?\d))")
"""The letter of an angle that has an M for its magnitude: "VA" is otherwise a phase's voltage."""


def find_units(samples: Samples, options: Options) -> None:
    """Give "deg" or "rad" to the angles that have no unit, where the values or the user tell."""
    declared = names.select(options.angles, samples.names, "channel")
    for name in declared:
        if samples.units[k := samples.names.index(name)] not in FULL_TURN:
            samples.units[k] = ""
    if options.angle_unit:
        for k in _unitless_angles(samples, declared):
            if (shown := _wraps_by(samples.values[:, k])) not in ("", options.angle_unit):
                raise samples.error(
                    f"{samples.names[k]} wraps like an angle in {shown}. "
                    "Leave out angle_unit= (--angle-unit)."
                )
            samples.units[k] = options.angle_unit
    _find(samples, declared, at_start=True)
    if left := [name for name in declared if not samples.units[samples.names.index(name)]]:
        raise samples.error(
            f"nothing tells deg from rad for {names.listed(left, 2)}. "
            "Give angle_unit= (--angle-unit)."
        )


def find_more_units(samples: Samples) -> None:
    """Do the same for later rows, where only a wrap tells: radians may have drifted anywhere."""
    _find(samples, (), at_start=False)


def undecided(samples: Samples) -> list[str]:
    """Give a note on the angles that still have no unit, if there are any."""
    left = [samples.names[k] for k in _unitless_angles(samples, ())]
    return [f"Nothing tells deg from rad for {names.listed(left, 2)}."] if left else []


def _find(samples: Samples, declared: Sequence[str], at_start: bool) -> None:
    named = _unitless_angles(samples, declared)
    verdicts = {k: _unit_of_angle(samples.values[:, k], at_start) for k in named}
    settled = set(verdicts.values()) - {""}
    for k in named:
        samples.units[k] = verdicts[k] or (min(settled) if len(settled) == 1 else "")
    wrapping = []
    for k, unit in enumerate(samples.units):
        if unit in FULL_TURN or k in verdicts or (unit and samples.simulated):
            continue
        if shown := _wraps_by(samples.values[:, k], _WRAPS_AGAINST_A_UNIT if unit else 1):
            samples.units[k] = shown
            wrapping.append(k)
    for unit in FULL_TURN:
        if found := [samples.names[k] for k in named if samples.units[k] == unit]:
            samples.notes.append(f"The values show the unit {unit} for {names.listed(found, 2)}.")
        if found := [samples.names[k] for k in wrapping if samples.units[k] == unit]:
            samples.notes.append(f"Took what wraps as angles in {unit}: {names.listed(found, 3)}.")


def _unitless_angles(samples: Samples, declared: Sequence[str]) -> list[int]:
    """Give the columns that have no unit, and are angles by a name or by the user's word."""
    file_name, known = PurePath(samples.place).name.lower(), set(samples.names)
    whole_file = re.search(r"(vol|volt|voltage|cur|current)_?ang", file_name)

    def is_angle(name: str) -> bool:
        magnitude = _BESIDE_MAGNITUDE.sub(lambda found: "M" if found[0] == "A" else "m", name)
        paired = magnitude != name and magnitude in known
        return bool(whole_file) or paired or name in declared or quantities.is_angle(name)

    return [k for k, name in enumerate(samples.names) if not samples.units[k] and is_angle(name)]


def _unit_of_angle(angle: Floats, at_start: bool) -> str:
    """Go by the size of a wrap, or by a start beyond any angle in radians."""
    if not len(angle := angle[~np.isnan(angle)]):
        return ""
    jumps, largest = np.abs(np.diff(angle)), np.abs(angle).max()
    if largest <= 2 * np.pi + 1e-3:
        return "rad" if (np.abs(jumps - 2 * np.pi) < 0.5).any() else ""
    wraps = largest <= 360.001 and (np.abs(jumps - 360) < 30).any()
    return "deg" if wraps or (at_start and 2 * np.pi < abs(angle[0]) <= 720) else ""


def _wraps_by(column: Floats, least: int = 1) -> str:
    """Give the unit in which a channel wraps at `least` so often, or nothing.

    It must stay within one turn, and be as smooth across its wraps as elsewhere. That tells an
    angle from noise of that size, from a square wave, and from 358 kV that drop to zero.
    """
    low, high = np.fmin.reduce(column), np.fmax.reduce(column)
    for unit, turn in FULL_TURN.items():
        edge = 1.002 * turn  # pi may be rounded up to 3.142
        within = max(-low, high) <= edge / 2 or (low * high >= 0 and max(-low, high) <= edge)
        if not (within and high - low > 0.75 * turn):
            continue
        if len(values := column[~np.isnan(column)]) < MIN_SAMPLES:
            continue
        steps = np.abs(np.diff(values))
        wraps = steps > 0.75 * turn
        if not least <= wraps.sum() < len(steps) / 3:
            continue
        usual = np.quantile(steps[~wraps], 0.95)
        smooth = 0 < usual < turn / 8 and np.median(np.abs(turn - steps[wraps])) <= 3 * usual
        at_zero = (values[1:] * values[:-1] == 0)[wraps].all() and np.mean(steps == 0) > 0
        if smooth and not at_zero:
            return unit
    return ""


class LateAngles:
    """Unwraps the channels that show themselves as angles only after a stream's first piece.

    Whoever reads the stream has taken the units by then, and would leave these wrapped.
    """

    def __init__(self, units: Sequence[str]) -> None:
        self.units = list(units)
        self._last = np.full(len(units), np.nan)

    def unwrap(self, channels: Sequence[str], units: Sequence[str], values: Floats) -> list[str]:
        """Unwrap the next piece in place, and give a note if any channel needs it."""
        late = [k for k, unit in enumerate(units) if unit != self.units[k]]
        for k in late:
            there = ~np.isnan(column := np.append(self._last[k], values[:, k]))
            column[there] = np.unwrap(column[there], period=FULL_TURN[units[k]])
            values[:, k] = column[1:]
        last_rows = len(values) - 1 - np.argmax(~np.isnan(values[::-1]), axis=0)
        last = values[last_rows, np.arange(len(units))]
        self._last = np.where(np.isnan(last), self._last, last)
        listed = names.listed((channels[k] for k in late), 3)
        return [f"Unwrapped the angles that first wrap late: {listed}."] if late else []
