"""From named channels to PMUs: which of them sends what, and the body of each frame."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from harness import names
from harness.arrays import Floats
from harness.c37118.channels import analog_name, phasor_name
from harness.c37118.configuration import (
    PHASOR_SCALE_UNIT,
    Analog,
    Configuration,
    Format,
    Phasor,
    Station,
)
from harness.c37118.data import ABSENT_DATA, Layout
from harness.c37118.frames import LARGEST_BODY
from harness.conventions import RADIANS_PER_UNIT
from harness.errors import InputError

NUMBERS = {
    "mixed": Format.FLOAT_PHASORS | Format.FLOAT_ANALOGS,
    "float": Format.FLOAT_PHASORS | Format.FLOAT_ANALOGS | Format.FLOAT_FREQUENCY,
    "integer": Format.FLOAT_ANALOGS,
}
"""The formats that a server offers. An analog value has no known range, so it is never whole."""

_PHASORS = {"voltage": "phase", "current": "current_phase"}
_TO_BASE_UNIT = {"kV": ("V", 1e3), "kA": ("A", 1e3), "mHz": ("Hz", 1e-3)}
_HEADROOM = 2
"""An integer phasor reaches so many times the largest of its first values."""
_LARGEST_COUNT = 0x7FFF
_NONE = -1
"""The column of NaN that is put after a row."""

_Source = tuple[int, float]
"""A column of a row, and the factor that gives the protocol's unit."""


@dataclass
class _Place:
    """The channels of one PMU, while they are being sorted."""

    phasors: list[tuple[Phasor, _Source, _Source]] = field(default_factory=list)
    analogs: list[tuple[Analog, _Source]] = field(default_factory=list)
    frequency: _Source = (_NONE, 1)
    rocof: _Source = (_NONE, 1)


class Packing:
    """Sorts channels into PMUs by their names, so that our client gives them those names again.

    ``X.voltage`` and ``X.phase`` are a phasor, and so are ``X.current`` and ``X.current_phase``.
    X is a PMU, unless it is ``P.NAME`` and P has a ``P.frequency``. All else is an analog value.

    Parameters
    ----------
    channels, units
        Of the columns of a row.
    first_rows
        They tell the range of integer phasors, and whether the nominal frequency is 50 Hz.
    homes
        For a device, the PMU that sends its analog values. By default that is the first.
    """

    def __init__(
        self,
        channels: Sequence[str],
        units: Sequence[str],
        first_rows: Floats,
        period: float,
        number_format: Format,
        homes: Mapping[str, str] | None = None,
    ) -> None:
        self._format, self._units = number_format, units
        self._peaks = np.fmax.reduce(np.abs(first_rows), initial=0)
        self._unsorted = {name: k for k, name in enumerate(channels) if units[k] != names.BITS}
        places = self._sort(homes or {})

        frequencies = [place.frequency for place in places.values() if place.frequency[0] != _NONE]
        highest = max((self._peaks[k] * factor for k, factor in frequencies), default=0)
        nominal = 50 if 0 < highest < 55 else 60
        stations, sources = [], list[_Source]()
        for idcode, (name, place) in enumerate(places.items(), 1):
            phasors = tuple(phasor for phasor, _, _ in place.phasors)
            analogs = tuple(analog for analog, _ in place.analogs)
            stations.append(Station(name, idcode, number_format, phasors, analogs, 0, nominal))
            sources += [(_NONE, 1), *(each for _, *parts in place.phasors for each in parts)]
            sources += [place.frequency, place.rocof, *(source for _, source in place.analogs)]
        self.configuration = Configuration(tuple(stations), data_rate(period))
        self._layout = Layout(self.configuration)
        if self._layout.size > LARGEST_BODY:
            raise InputError(
                f"These channels take {self._layout.size} bytes, and a frame holds {LARGEST_BODY}."
            )
        self._columns, self._factors = map(np.array, zip(*sources, strict=True))
        frequency_columns = self._layout.frequency_columns
        self._without_rocof = frequency_columns[self._columns[frequency_columns + 1] == _NONE]
        self._earlier: tuple[float, Floats] | None = None

    def body(self, time: float, row: Floats) -> bytes:
        """Give the body of a data frame. A missing rate of change is the frequency's difference."""
        values = np.append(row, np.nan)[self._columns] * self._factors
        frequencies = values[self._without_rocof]
        earlier_time, earlier = self._earlier or (-math.inf, frequencies)
        values[self._without_rocof + 1] = (frequencies - earlier) / (time - earlier_time)
        self._earlier = time, frequencies
        is_absent = np.logical_and.reduceat(np.isnan(values), self._layout.status_columns)
        values[self._layout.status_columns] = ABSENT_DATA * is_absent
        return self._layout.encode(values)

    def _sort(self, homes: Mapping[str, str]) -> dict[str, _Place]:
        places: dict[str, _Place] = {}
        with_frequency = {n.removesuffix(".frequency") for n in self._unsorted if self._is_hz(n)}
        for name in [*self._unsorted]:
            owner, _, quantity = name.rpartition(".")
            if owner and quantity in _PHASORS and self._is_angle(f"{owner}.{_PHASORS[quantity]}"):
                parent, _, own_name = owner.rpartition(".")
                is_part = owner not in with_frequency and parent in with_frequency
                station, label = (parent, own_name) if is_part else (owner, quantity)
                phasor = self._take_phasor(owner, quantity, label)
                places.setdefault(station, _Place()).phasors.append(phasor)
        # A device's own frequency, such as that of an inverter, makes no PMU beside the buses.
        for station in places.keys() & with_frequency if places else sorted(with_frequency):
            place = places.setdefault(station, _Place())
            place.frequency = self._take(f"{station}.frequency")[1]
            if f"{station}.rocof" in self._unsorted:
                place.rocof = self._take(f"{station}.rocof")[1]
        if not places:
            places["PMU"] = _Place()
        for name, column in self._unsorted.items():
            owner = name.rpartition(".")[0]
            place = places.get(homes.get(owner, owner)) or next(iter(places.values()))
            place.analogs.append((Analog(analog_name(name, self._units[column])), (column, 1)))
        return places

    def _take_phasor(
        self, owner: str, quantity: str, label: str
    ) -> tuple[Phasor, _Source, _Source]:
        unit, (column, factor) = self._take(f"{owner}.{quantity}")
        angle_unit, (angle_column, _) = self._take(f"{owner}.{_PHASORS[quantity]}")
        scale = 1.0
        if Format.FLOAT_PHASORS not in self._format:
            reach = _HEADROOM * (self._peaks[column] * factor or 1)
            scale = math.ceil(reach / _LARGEST_COUNT / PHASOR_SCALE_UNIT) * PHASOR_SCALE_UNIT
        phasor = Phasor(phasor_name(label, unit), quantity == "current", scale)
        return phasor, (column, factor), (angle_column, RADIANS_PER_UNIT[angle_unit])

    def _take(self, name: str) -> tuple[str, _Source]:
        column = self._unsorted.pop(name)
        unit, factor = _TO_BASE_UNIT.get(self._units[column], (self._units[column], 1.0))
        return unit, (column, factor)

    def _is_angle(self, name: str) -> bool:
        return name in self._unsorted and self._units[self._unsorted[name]] in RADIANS_PER_UNIT

    def _is_hz(self, name: str) -> bool:
        return name.endswith(".frequency") and self._units[self._unsorted[name]] in ("Hz", "mHz")


def data_rate(period: float) -> int:
    """Give the protocol's rate: whole frames a second or, negative, whole seconds a frame."""
    exact = 1 / period if period <= 1 else -period
    if not math.isclose(exact, round(exact), rel_tol=1e-6) or abs(exact) > _LARGEST_COUNT:
        raise InputError(
            f"A stream has a whole number of frames a second, up to {_LARGEST_COUNT}, and not "
            f"{1 / period:.7g}."
        )
    return round(exact)
