"""The bodies of configuration frames.

Frames 1 and 2 have one layout, with names of 16 bytes and whole numbers for scales. Frame 3 has
long names and floating-point scales, and may come in several fragments.
"""

import io
import math
import struct
from collections.abc import Callable
from typing import Any

from harness.c37118.configuration import (
    PHASOR_SCALE_UNIT,
    Analog,
    Configuration,
    Format,
    Phasor,
    Station,
)
from harness.c37118.frames import LARGEST_BODY
from harness.errors import InputError

SHORT_NAME_BYTES = 16
LONG_NAME_BYTES = 255
MAX_FRAGMENTED_BYTES = 2**24
"""Of a configuration 3: room for names of full length on all that a data frame can hold."""

_BITS_A_WORD = 16
_LOW_24_BITS = 0xFFFFFF
"""They hold the time base, or a scale. The byte above them holds flags."""
_IS_CURRENT, _POSITIVE_SEQUENCE = 0x08, 0x01
"""In a phasor's type in configuration 3."""
_ALL_BITS_IN_USE = struct.pack(">HH", 0, 0xFFFF)
_PLACE_AND_FILTER = struct.Struct(">3fc2i")
"""Latitude, longitude, elevation, performance class, window and group delay."""
_ONLY_FRAGMENT, _FIRST_FRAGMENT, _LAST_FRAGMENT = 0, 1, 0xFFFF
_FRAGMENT_BYTES = 60_000
"""So that a fragment also fits a datagram."""


def decode_2(body: bytes) -> Configuration:
    """Read the body of a configuration frame 1 or 2, or raise `InputError`."""
    return _decode(body, _decode_station_2)


def encode_2(configuration: Configuration) -> bytes | None:
    """Give the body of a configuration frame 1 or 2, with names cut to fit. None if too large."""
    body = _encode(configuration, _encode_station_2)
    return body if len(body) <= LARGEST_BODY else None


def encode_3(configuration: Configuration) -> list[bytes]:
    """Give the bodies of the fragments of a configuration frame 3."""
    whole = _encode(configuration, _encode_station_3)
    parts = [whole[at : at + _FRAGMENT_BYTES] for at in range(0, len(whole), _FRAGMENT_BYTES)]
    numbers = [_ONLY_FRAGMENT] if len(parts) == 1 else [*range(1, len(parts)), _LAST_FRAGMENT]
    return [struct.pack(">H", number) + part for number, part in zip(numbers, parts, strict=True)]


class Fragments:
    """Joins the fragments of configuration frames 3."""

    def __init__(self) -> None:
        self._count, self._joined = 0, bytearray()

    def add(self, body: bytes) -> Configuration | None:
        """Give the configuration that a fragment completes, if any, or raise `InputError`."""
        number = int.from_bytes(body[:2], "big")
        if number in (_ONLY_FRAGMENT, _FIRST_FRAGMENT):
            self._count, self._joined = 0, bytearray()
        elif not self._count or number not in (self._count + 1, _LAST_FRAGMENT):
            self._count = 0
            raise InputError("a fragment of it is missing")
        if len(self._joined) + len(body) > MAX_FRAGMENTED_BYTES:
            self._count = 0
            raise InputError(f"it is over the limit of {MAX_FRAGMENTED_BYTES >> 20} MiB")
        self._count += 1
        self._joined += body[2:]
        if number not in (_ONLY_FRAGMENT, _LAST_FRAGMENT):
            return None
        self._count = 0
        return _decode(bytes(self._joined), _decode_station_3)


def _decode(body: bytes, decode_station: Callable[[io.BytesIO], Station]) -> Configuration:
    source = io.BytesIO(body)
    time_base, count = _take(source, ">IH")
    stations = tuple(decode_station(source) for _ in range(count))
    (data_rate,) = _take(source, ">h")
    if source.read(1):
        raise InputError("it is longer than its channels need")
    if not (stations and data_rate and time_base & _LOW_24_BITS):
        raise InputError("it has no PMU, no rate or no time base")
    return Configuration(stations, data_rate, time_base & _LOW_24_BITS)


def _decode_station_2(source: io.BytesIO) -> Station:
    def name() -> str:
        return _text(*_take(source, f"{SHORT_NAME_BYTES}s"))

    station = name()
    idcode, flags, phasor_count, analog_count, words = _take(source, ">5H")
    number_format = Format(flags & 0xF)
    phasor_names = [name() for _ in range(phasor_count)]
    # ANUNIT's scale has no defined meaning, so analog values stay as they are sent.
    analogs = tuple(Analog(name()) for _ in range(analog_count))
    _take(source, f"{words * _BITS_A_WORD * SHORT_NAME_BYTES}x")  # the names of digital bits
    phasors = []
    for phasor_name in phasor_names:
        (unit,) = _take(source, ">I")
        is_scaled = Format.FLOAT_PHASORS in number_format
        scale = 1.0 if is_scaled else (unit & _LOW_24_BITS) * PHASOR_SCALE_UNIT
        phasors.append(Phasor(phasor_name, unit > _LOW_24_BITS, scale))
    _take(source, f"{4 * (analog_count + words)}x")  # ANUNIT and DIGUNIT
    nominal = _decode_nominal_frequency(source)
    return Station(station, idcode, number_format, tuple(phasors), analogs, words, nominal)


def _decode_station_3(source: io.BytesIO) -> Station:
    def name() -> str:
        (size,) = _take(source, "B")
        return _text(*_take(source, f"{size}s"))

    station = name()
    idcode, flags, phasor_count, analog_count, words = _take(source, ">H16x4H")
    phasor_names = [name() for _ in range(phasor_count)]
    analog_names = [name() for _ in range(analog_count)]
    for _ in range(words * _BITS_A_WORD):
        name()
    phasors = []
    for phasor_name in phasor_names:
        kind, scale, angle_offset = _take(source, ">2xBx2f")
        phasors.append(Phasor(phasor_name, bool(kind & _IS_CURRENT), scale, angle_offset))
    analogs = tuple(Analog(each, *_take(source, ">2f")) for each in analog_names)
    _take(source, f"{4 * words + _PLACE_AND_FILTER.size}x")
    nominal = _decode_nominal_frequency(source)
    return Station(station, idcode, Format(flags & 0xF), tuple(phasors), analogs, words, nominal)


def _decode_nominal_frequency(source: io.BytesIO) -> int:
    flags, _change_count = _take(source, ">HH")
    return 50 if flags & 1 else 60


def _take(source: io.BytesIO, layout: str) -> tuple[Any, ...]:
    try:
        return struct.unpack(layout, source.read(struct.calcsize(layout)))
    except struct.error:
        raise InputError("it is shorter than its channels need") from None


def _text(name: bytes) -> str:
    """Read a name, without the padding and with nothing that could steer a terminal."""
    name = name.split(b"\0")[0]
    try:
        text = name.decode()
    except UnicodeDecodeError:
        text = name.decode("latin-1")
    return "".join(letter if letter.isprintable() else " " for letter in text).strip()


def _encode(configuration: Configuration, encode_station: Callable[[Station], bytes]) -> bytes:
    head = struct.pack(">IH", configuration.time_base, len(configuration.stations))
    stations = b"".join(map(encode_station, configuration.stations))
    return head + stations + struct.pack(">h", configuration.data_rate)


def _encode_station_2(station: Station) -> bytes:
    def name(text: str) -> bytes:
        return text.encode("ascii", "replace")[:SHORT_NAME_BYTES].ljust(SHORT_NAME_BYTES)

    parts = [name(station.name), struct.pack(">H", station.idcode), _encode_counts(station)]
    parts += map(name, _channel_names(station))
    for phasor in station.phasors:
        scale = round(phasor.scale / PHASOR_SCALE_UNIT)
        if not 0 < scale <= _LOW_24_BITS:
            raise InputError(f"The scale {phasor.scale:g} of {phasor.name} does not fit 24 bits.")
        parts.append(bytes([phasor.is_current]) + scale.to_bytes(3, "big"))
    parts += [struct.pack(">I", 1)] * len(station.analogs)
    parts += [_ALL_BITS_IN_USE] * station.digital_words
    return b"".join([*parts, _encode_nominal_frequency(station)])


def _encode_station_3(station: Station) -> bytes:
    def name(text: str) -> bytes:
        if len(encoded := text.encode()) > LONG_NAME_BYTES:
            raise InputError(f"The name '{text[:40]}...' has over {LONG_NAME_BYTES} bytes.")
        return bytes([len(encoded)]) + encoded

    parts = [name(station.name), struct.pack(">H16x", station.idcode), _encode_counts(station)]
    parts += map(name, _channel_names(station))
    for phasor in station.phasors:
        kind = _IS_CURRENT * phasor.is_current | _POSITIVE_SEQUENCE
        parts.append(struct.pack(">2xBx2f", kind, phasor.scale, phasor.angle_offset))
    parts += [struct.pack(">2f", analog.scale, analog.offset) for analog in station.analogs]
    parts += [_ALL_BITS_IN_USE] * station.digital_words
    nowhere = [math.inf] * 3
    parts.append(_PLACE_AND_FILTER.pack(*nowhere, b"P", 0, 0))
    return b"".join([*parts, _encode_nominal_frequency(station)])


def _channel_names(station: Station) -> list[str]:
    named = [each.name for each in station.phasors] + [each.name for each in station.analogs]
    return named + [""] * (_BITS_A_WORD * station.digital_words)


def _encode_counts(station: Station) -> bytes:
    counts = len(station.phasors), len(station.analogs), station.digital_words
    return struct.pack(">4H", station.format, *counts)


def _encode_nominal_frequency(station: Station) -> bytes:
    return struct.pack(">HH", station.nominal_frequency == 50, 0)
