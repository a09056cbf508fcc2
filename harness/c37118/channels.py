"""The names and the units that a stream's numbers get in a recording."""

import re
from collections import Counter

from harness.c37118.configuration import Analog, Configuration, Phasor, Station
from harness.names import BITS

TIME_QUALITY = "time_quality"
"""The channel that holds each frame's byte of that name."""

_UNKNOWN_UNIT = "?"
_PHASOR_WITH_UNIT = re.compile(r"(.*) \((pu|\?)\)")
_FULL_ANALOG_NAME = re.compile(r"\.(.+) \(([^()]*(?:\([^()]*\)[^()]*)*)\)")


def channels(configuration: Configuration) -> tuple[list[str], list[str]]:
    """Give the name and the unit of each number in a data frame, in the order of the frame."""
    uses = Counter(station.name for station in configuration.stations)
    named = []
    for station in configuration.stations:
        is_telling = station.name and uses[station.name] == 1
        prefix = station.name if is_telling else f"{station.name}#{station.idcode}"
        named += _of_station(station, prefix)
    return distinct([name for name, _ in named]), [unit for _, unit in named]


def distinct(names: list[str]) -> list[str]:
    """Give a number to the second and later uses of a name, as in ``spare #2``."""
    taken, uses, result = {TIME_QUALITY}, Counter[str](), []
    for name in names:
        free = name
        while free in taken:
            uses[name] += 1
            free = f"{name} #{uses[name] + 1}"
        taken.add(free)
        result.append(free)
    return result


def phasor_name(name: str, unit: str) -> str:
    """Name a phasor so that its unit shows, if that is not the protocol's V or A."""
    if unit in ("V", "A"):
        return name
    return f"{name} ({'pu' if unit in ('1', 'pu') else _UNKNOWN_UNIT})"


def analog_name(channel: str, unit: str) -> str:
    """Name an analog value so that it comes back as this channel, whichever PMU sends it."""
    return f".{channel} ({unit})"


def _of_station(station: Station, prefix: str) -> list[tuple[str, str]]:
    named = [(f"{prefix}.status", BITS)]
    for number, phasor in enumerate(station.phasors, 1):
        named += _of_phasor(phasor, prefix, number)
    named += [(f"{prefix}.frequency", "Hz"), (f"{prefix}.rocof", "Hz/s")]
    named += [_of_analog(each, prefix, number) for number, each in enumerate(station.analogs, 1)]
    return named + [(f"{prefix}.digital{k + 1}", BITS) for k in range(station.digital_words)]


def _of_phasor(phasor: Phasor, prefix: str, number: int) -> list[tuple[str, str]]:
    name, unit = phasor.name or f"phasor{number}", "A" if phasor.is_current else "V"
    if found := _PHASOR_WITH_UNIT.fullmatch(name):
        name, unit = found[1], found[2].replace(_UNKNOWN_UNIT, "")
    magnitude, angle = ("current", "current_phase") if phasor.is_current else ("voltage", "phase")
    place = prefix if name == magnitude else f"{prefix}.{name}"
    return [(f"{place}.{magnitude}", unit), (f"{place}.{angle}", "rad")]


def _of_analog(analog: Analog, prefix: str, number: int) -> tuple[str, str]:
    if found := _FULL_ANALOG_NAME.fullmatch(analog.name):
        return found[1], found[2]
    return f"{prefix}.{analog.name or f'analog{number}'}", ""
