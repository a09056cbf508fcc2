"""The bodies of data frames, for all PMUs and many frames at a time.

A body is a row of 16-bit words. Each number takes one word, or two if it is floating-point, and
is a column of the result: ``value = scale * sent + offset``. A phasor takes two columns, which are
its magnitude and its angle whichever way it was sent.
"""

from collections.abc import Iterator, Sequence
from enum import IntEnum
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from harness.arrays import Floats, Indices, wrapped
from harness.c37118.configuration import Configuration, Format, Station

ERROR_BITS = 0xC000
"""Of a status word: the PMU has an error, is in test mode, or its data are absent."""
ABSENT_DATA = 0x8000
UNSYNCHRONIZED_BITS = 0x3000
"""Its clock is not locked, or a concentrator has placed its frame by the time of arrival."""
CONFIGURATION_CHANGE_BIT = 0x0400

_ABSENT_INTEGER = -0x8000
_RADIANS_A_COUNT = 1e-4
_HERTZ_A_COUNT = 1e-3
_HERTZ_A_SECOND_A_COUNT = 1e-2


class _Type(IntEnum):
    FLOAT = 0
    SIGNED = 1
    UNSIGNED = 2


class _Role(IntEnum):
    """What a number is. That of a phasor is followed by its angle or its imaginary part."""

    STATUS = 0
    MAGNITUDE = 1
    REAL_PART = 2
    FREQUENCY = 3
    OTHER = 4


class _Number(NamedTuple):
    type: _Type
    role: _Role = _Role.OTHER
    scale: float = 1.0
    offset: float = 0.0


class Layout:
    """Where each number stands in the data frames of one configuration.

    Attributes
    ----------
    size
        Of a body, in bytes.
    status_columns, frequency_columns
        One for each PMU.
    """

    def __init__(self, configuration: Configuration) -> None:
        stations = configuration.stations
        by_station = [list(_numbers(station)) for station in stations]
        numbers = [number for each in by_station for number in each]
        types, roles, self._scales, self._offsets = map(np.array, zip(*numbers, strict=True))
        self._station_of = np.repeat(np.arange(len(stations)), [len(each) for each in by_station])

        widths = np.where(types == _Type.FLOAT, 2, 1)
        self._words: Indices = np.cumsum(widths) - widths
        self.size = 2 * int(widths.sum())
        self._floats, self._signed, self._unsigned = (np.flatnonzero(types == t) for t in _Type)

        self.status_columns = np.flatnonzero(roles == _Role.STATUS)
        self.frequency_columns = np.flatnonzero(roles == _Role.FREQUENCY)
        self._is_measured = roles != _Role.STATUS
        self._magnitudes = np.flatnonzero((roles == _Role.MAGNITUDE) | (roles == _Role.REAL_PART))
        self._real_parts = np.flatnonzero(roles == _Role.REAL_PART)
        self._angle_offsets = np.array([p.angle_offset for s in stations for p in s.phasors])

        change_bits = np.zeros(self.size // 2, ">u2")
        change_bits[self._words[self.status_columns]] = CONFIGURATION_CHANGE_BIT
        self._change_mask = int.from_bytes(change_bits.tobytes(), "big")

    def change_bits(self, body: bytes) -> int:
        """Give a number that tells which PMUs announce a change of configuration."""
        return int.from_bytes(body, "big") & self._change_mask

    def decode(self, bodies: Sequence[bytes]) -> Floats:
        """Give a row for each body. A value is NaN if it is absent, or its PMU has an error."""
        words = np.frombuffer(b"".join(bodies), ">u2").reshape(len(bodies), self.size // 2)
        values: Floats = np.empty((len(bodies), len(self._words)))
        with np.errstate(invalid="ignore"):  # NaN and infinity are legal on the wire
            values[:, self._unsigned] = words[:, self._words[self._unsigned]]
            signed = words[:, self._words[self._signed]].astype(np.int16)
            values[:, self._signed] = np.where(signed == _ABSENT_INTEGER, np.nan, signed)
            high, low = (words[:, self._words[self._floats] + k].astype(np.uint32) for k in (0, 1))
            values[:, self._floats] = (high << np.uint32(16) | low).view(np.float32)
            values *= self._scales
            values += self._offsets
            values[np.isinf(values)] = np.nan
            self._to_polar(values)
        has_error = self.status(values) & ERROR_BITS != 0
        values[has_error[:, self._station_of] & self._is_measured] = np.nan
        return values

    def status(self, values: Floats) -> NDArray[np.intp]:
        """Give the status words of decoded rows, (rows, PMUs)."""
        return values[:, self.status_columns].astype(np.intp)

    def encode(self, row: Floats) -> bytes:
        """Give the body of one row. A value that is NaN, or out of range, is sent as absent."""
        sent = row.astype(float)
        angles = self._magnitudes + 1
        sent[angles] = wrapped(sent[angles] + self._angle_offsets)
        phasors = sent[self._real_parts] * np.exp(1j * sent[self._real_parts + 1])
        sent[self._real_parts], sent[self._real_parts + 1] = phasors.real, phasors.imag
        sent = (sent - self._offsets) / self._scales

        # An integer magnitude has no code for absence. Its angle's stands for both.
        unsigned = np.rint(sent[self._unsigned])
        is_unfit = np.zeros(len(sent), bool)
        is_unfit[self._unsigned] = ~((unsigned >= 0) & (unsigned <= 0xFFFF))
        sent[angles[is_unfit[self._magnitudes]]] = np.nan
        signed = np.rint(sent[self._signed])

        words = np.empty(self.size // 2, ">u2")
        words[self._words[self._unsigned]] = np.where(is_unfit[self._unsigned], 0, unsigned)
        signed = np.where(np.abs(signed) <= 0x7FFF, signed, _ABSENT_INTEGER)
        words[self._words[self._signed]] = signed.astype(np.int16).view(np.uint16)
        with np.errstate(over="ignore"):
            halves = sent[self._floats].astype(">f4").view(">u2")
        words[self._words[self._floats]] = halves[::2]
        words[self._words[self._floats] + 1] = halves[1::2]
        return words.tobytes()

    def _to_polar(self, values: Floats) -> None:
        phasors = values[:, self._real_parts] + 1j * values[:, self._real_parts + 1]
        values[:, self._real_parts] = np.abs(phasors)
        values[:, self._real_parts + 1] = np.angle(phasors)
        magnitudes, angles = values[:, self._magnitudes], values[:, self._magnitudes + 1]
        if self._angle_offsets.any():
            angles = wrapped(angles - self._angle_offsets)
        is_absent = np.isnan(magnitudes + angles)
        values[:, self._magnitudes] = np.where(is_absent, np.nan, magnitudes)
        values[:, self._magnitudes + 1] = np.where(is_absent, np.nan, angles)


def _numbers(station: Station) -> Iterator[_Number]:
    """Give the numbers of one PMU in the order of the frame."""

    def type_for(flag: Format) -> _Type:
        return _Type.FLOAT if flag in station.format else _Type.SIGNED

    yield _Number(_Type.UNSIGNED, _Role.STATUS)
    part = type_for(Format.FLOAT_PHASORS)
    for phasor in station.phasors:
        if Format.POLAR not in station.format:
            yield _Number(part, _Role.REAL_PART, phasor.scale)
            yield _Number(part, scale=phasor.scale)
        elif part is _Type.FLOAT:
            yield _Number(part, _Role.MAGNITUDE, phasor.scale)
            yield _Number(part)
        else:
            yield _Number(_Type.UNSIGNED, _Role.MAGNITUDE, phasor.scale)
            yield _Number(part, scale=_RADIANS_A_COUNT)
    if Format.FLOAT_FREQUENCY in station.format:
        yield _Number(_Type.FLOAT, _Role.FREQUENCY)
        yield _Number(_Type.FLOAT)
    else:  # an integer is the deviation from the nominal frequency
        yield _Number(_Type.SIGNED, _Role.FREQUENCY, _HERTZ_A_COUNT, station.nominal_frequency)
        yield _Number(_Type.SIGNED, scale=_HERTZ_A_SECOND_A_COUNT)
    for analog in station.analogs:
        yield _Number(type_for(Format.FLOAT_ANALOGS), scale=analog.scale, offset=analog.offset)
    for _ in range(station.digital_words):
        yield _Number(_Type.UNSIGNED)
