"""What a channel measures, as far as its name and its values tell."""

import re
from pathlib import PurePath

import numpy as np

from harness import names
from harness.arrays import Floats
from harness.recording.readers.samples import Samples

FREQUENCY = {"f", "fr", "freq", "frequency", "frequenz", "hz"}
VOLTAGE = {"v", "u", "vm", "vpm", "vmag", "vol", "volt", "volts", "voltage", "vrms", "kv"}
ANGLE = {"ang", "angle", "angles", "vang", "iang", "vpa", "ipa", "theta", "winkel"}
DERIVED = {"der", "delta", "dev", "deviation", "diff", "err", "error", "ref", "pss", "rate"}
_OTHERS = {"va", "ia", "im", "ipm", "i", "imag", "cur", "current", "mag", "magnitude", "phase"}
_OTHERS |= {"p", "q", "dfdt", "rocof", "deg", "rad", "mw", "mvar", "pu"}


def words(name: str) -> list[str]:
    """Part a name at blanks, signs, digits and capitals: "BusVolAng" has three words."""
    return [word.lower() for word in re.findall(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\d+", name)]


def terminal(name: str) -> tuple[str, ...]:
    """Give what is left of a name without its quantity."""
    quantity = FREQUENCY | VOLTAGE | ANGLE | _OTHERS
    return tuple(word for word in words(name) if word not in quantity)


def is_angle(name: str) -> bool:
    """Tell whether a name announces an angle."""
    found = words(name)
    # In "angle_test:Freq" the last word decides.
    last = found[-1] if found else ""
    other = last in {"freq", "frequency", "f", "mag", "magnitude", "speed", "p", "q"}
    return (bool(ANGLE.intersection(found)) or last == "phase") and not other and "der" not in found


def find_angle_units(samples: Samples) -> None:
    """Give "deg" or "rad" to the angles that have no unit, where the values settle it."""
    whole_file = re.search(
        r"(vol|volt|voltage|cur|current)_?ang", PurePath(samples.place).name.lower()
    )
    known = set(samples.names)
    angles = [
        k
        for k, name in enumerate(samples.names)
        if not samples.units[k]
        # "VA" is an angle beside "VM", and a phase's voltage otherwise.
        and (
            whole_file or is_angle(name) or (name[-2:] in ("VA", "IA") and name[:-1] + "M" in known)
        )
    ]
    verdicts = {k: _angle_unit(samples.values[:, k]) for k in angles}
    settled = set(verdicts.values()) - {""}
    for k in angles:
        samples.units[k] = verdicts[k] or (min(settled) if len(settled) == 1 else "")
    for unit in ("deg", "rad", ""):
        if found := [samples.names[k] for k in angles if samples.units[k] == unit]:
            what = f"The values show the unit {unit}" if unit else "Nothing tells deg from rad"
            samples.notes.append(f"{what} for {names.listed(found, 2)}.")


def _angle_unit(angle: Floats) -> str:
    """Go by the size of a wrap, or by a start beyond any angle in radians."""
    if not len(angle := angle[~np.isnan(angle)]):
        return ""
    jumps, largest = np.abs(np.diff(angle)), np.abs(angle).max()
    if largest <= 2 * np.pi + 1e-3:
        return "rad" if (np.abs(jumps - 2 * np.pi) < 0.5).any() else ""
    wraps = largest <= 360.001 and (np.abs(jumps - 360) < 30).any()
    return "deg" if wraps or 2 * np.pi < abs(angle[0]) <= 720 else ""
