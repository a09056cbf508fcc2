"""Which channels belong to which end of which branch."""

import csv
import io
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, fields
from pathlib import Path

import numpy as np

from harness import names
from harness.arrays import Floats
from harness.errors import InputError
from harness.files import PathLike, read_text
from harness.recording import Recording

_PREFIXES = {"kV": 1e3, "kA": 1e3, "MW": 1e6, "Mvar": 1e6, "kW": 1e3, "kvar": 1e3}


@dataclass(frozen=True)
class Terminal:
    """A place where a voltage is measured, and a current or a power.

    The flow counts from `bus` towards `to`. With no `to`, it is what a device delivers to `bus`.
    The other fields name channels: the voltage's, and those of either the current or the power.
    """

    name: str
    bus: str
    to: str
    voltage: str
    phase: str
    current: str = ""
    current_phase: str = ""
    p: str = ""
    q: str = ""

    def __post_init__(self) -> None:
        flows = (self.current and self.current_phase) or (self.p and self.q)
        if not (self.name and self.bus and self.voltage and self.phase and flows):
            raise InputError(
                f"The terminal '{self.name}' needs a name, a bus, voltage and phase, and either "
                "current and current_phase or p and q."
            )

    def quantities(self, recording: Recording) -> Floats:
        """Give columns of P, Q, the logarithm of the voltage, and its phase in radians."""

        def values(channel: str) -> Floats:
            column = recording[channel]
            return column * _PREFIXES.get(recording.units[recording.channels.index(channel)], 1)

        def radians(channel: str) -> Floats:
            column, unit = recording[channel], recording.units[recording.channels.index(channel)]
            if unit not in ("deg", "rad"):
                raise InputError(
                    f"{channel} may be in degrees or radians. Add (deg) or (rad) to its name."
                )
            return np.radians(column) if unit == "deg" else column

        voltage, phase = values(self.voltage), radians(self.phase)
        if self.p:
            power = values(self.p) + 1j * values(self.q)
        else:
            power = (
                voltage * values(self.current) * np.exp(1j * (phase - radians(self.current_phase)))
            )
        level = np.log(np.where(voltage > 0, voltage, np.nan))
        return np.column_stack([power.real, power.imag, level, phase])


def read_map(path: PathLike) -> list[Terminal]:
    """Read a CSV file with a row for each terminal, and the fields of `Terminal` as its header."""
    lines = [line for line in read_text(Path(path)).splitlines() if line.strip(' \t,;"')]
    known = [field.name for field in fields(Terminal)]
    first = next(
        (k for k, line in enumerate(lines) if re.search(r"(?i)\bvoltage\b.*\bphase\b", line)), None
    )
    if first is None:
        raise InputError(f"{path}: a channel map needs a header such as {','.join(known[:7])}.")
    separator = max(",;\t|", key=lines[first].count)
    try:
        header, *rows = csv.reader(
            io.StringIO("\n".join(lines[first:])), delimiter=separator, skipinitialspace=True
        )
    except csv.Error as error:
        raise InputError(f"{path}: {error}.") from error
    header = [re.sub(r"[ -]", "_", cell.strip().lower()) for cell in header]
    for name in set(header) - {*known, ""}:
        raise InputError(f"{path}: {names.unknown('column', name, known)}")
    terminals = []
    for row in rows:
        if any(cell.strip() for cell in row[len(header) :]):
            raise InputError(f"{path}: the row of {row[0]} has more cells than the header.")
        cells = {name: cell.strip() for name, cell in zip(header, row, strict=False) if name}
        try:
            terminals.append(Terminal(**dict.fromkeys(known, "") | cells))
        except InputError as error:
            raise InputError(f"{path}: {error}") from None
    return terminals


def recognized(recording: Recording) -> list[Terminal]:
    """Find the terminals from the channels' names, which must follow a known convention."""
    found = [*_own(recording), *_contest(recording.channels), *_test_cases(recording.channels)]
    if not found:
        raise InputError(
            "The channels' names do not tell which voltage and current belong together. "
            "Give a channel map (--map, or terminals=)."
        )
    return found


def _own(recording: Recording) -> Iterator[Terminal]:
    """As `simulate` logs them: ``G1.p`` and ``G1.q``, at the bus that the provenance tells."""
    for device, (bus, *far) in recording.provenance.get("buses", {}).items():
        channels = f"{bus}.voltage", f"{bus}.phase", f"{device}.p", f"{device}.q"
        if all(map(recording.__contains__, channels)):
            ends = (each.removeprefix("bus") for each in (bus, "".join(far)))
            yield Terminal(
                device, next(ends), next(ends), *channels[:2], p=channels[2], q=channels[3]
            )


def _contest(channels: Sequence[str]) -> Iterator[Terminal]:
    """As in the 2021 contest: ``BusVolMag:bus|name`` and ``LinCurMag:bus|name|to|name|circuit``."""
    for channel in channels:
        if found := re.fullmatch(r"LinCurMag:((\d+)\|[^|]*)\|(\d+)\|[^|]*\|(.*)", channel):
            place, bus, to, circuit = found.groups()
            others = f"BusVolMag:{place}", f"BusVolAng:{place}", channel.replace("Mag", "Ang", 1)
            # A name that is repeated is the same measurement twice.
            if set(others) <= set(channels) and not re.search(r"#(?!1$)\d+$", circuit):
                name = f"{bus}-{to}-{circuit.removesuffix(' #1')}"
                yield Terminal(name, bus, to, *others[:2], channel, others[2])


def _test_cases(channels: Sequence[str]) -> Iterator[Terminal]:
    """As in the Test Cases Library: ``Sub:2:Ln:7.VM``, with VA, IM and IA beside it."""
    ends = [
        found
        for channel in channels
        if (found := re.fullmatch(r"((Sub:[^:]+):(.+))\.VM", channel))
        and all(f"{found[1]}.{each}" in channels for each in ("VA", "IM", "IA"))
    ]
    for end in ends:
        far = [
            each[2]
            for each in ends
            if each is not end and each[3] == end[3] and end[3].startswith("Ln")
        ]
        to = far[0] if len(far) == 1 else f"beyond {end[1]}"
        yield Terminal(
            end[1], end[2], to, *(f"{end[1]}.{each}" for each in ("VM", "VA", "IM", "IA"))
        )
