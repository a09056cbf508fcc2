"""Which channels belong to which end of which branch."""

import csv
import difflib
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, fields
from pathlib import Path

import numpy as np

from harness import names
from harness.arguments import check_path
from harness.arrays import Floats
from harness.conventions import RADIANS_PER_UNIT
from harness.errors import InputError
from harness.files import PathLike, read_text
from harness.recording import Recording

_PREFIXES = {"kV": 1e3, "kA": 1e3, "MW": 1e6, "Mvar": 1e6, "kW": 1e3, "kvar": 1e3}


@dataclass(frozen=True)
class Terminal:
    """A place where a voltage is measured, and a current or a power.

    Parameters
    ----------
    name
        What the results call it.
    bus
        Where it is measured.
    to
        The bus at the far end of its branch; the flow counts from `bus` towards it. If it is empty,
        the flow is what a device delivers to `bus`.
    voltage, phase
        The channels of the voltage's magnitude, and of its phase in degrees or radians.
    current, current_phase
        The channels of the current's magnitude and phase, if `p` and `q` are not given.
    p, q
        The channels of the active and the reactive power.

    Examples
    --------
    >>> tie = Terminal("tie", "7", "8", "V", "theta", current="I", current_phase="phi")
    >>> channels, units = ["V", "theta", "I", "phi"], ["pu", "deg", "pu", "deg"]
    >>> frames = Recording([0, 0.02], [[1, 30, 2, 0]] * 2, channels, units=units)
    >>> tie.quantities(frames)[0].round(3)
    array([1.732, 1.   , 0.   , 0.524])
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
        lacking = [each for each in ("name", "bus", "voltage", "phase") if not getattr(self, each)]
        if not ((self.current and self.current_phase) or (self.p and self.q)):
            lacking.append("either current and current_phase or p and q")
        if lacking:
            raise InputError(f"The terminal '{self.name}' needs: {', '.join(lacking)}.")
        if self.bus == self.to:
            raise InputError(f"The terminal '{self.name}' leads from bus {self.bus} to itself.")

    def quantities(self, recording: Recording) -> Floats:
        """Give what the flow of energy is computed from.

        Parameters
        ----------
        recording
            With this terminal's channels. Those in kV, kA, kW, kvar, MW or Mvar lose their prefix.

        Returns
        -------
        numpy.ndarray
            (frames, 4): P, Q, the logarithm of the voltage, and its phase in radians.
        """

        def values(channel: str) -> Floats:
            column = recording[channel]
            return column * _PREFIXES.get(recording.units[recording.channels.index(channel)], 1)

        def radians(channel: str) -> Floats:
            column, unit = recording[channel], recording.units[recording.channels.index(channel)]
            if unit not in RADIANS_PER_UNIT:
                raise InputError(
                    f"{channel} may be in degrees or radians. Add (deg) or (rad) to its name."
                )
            return column * RADIANS_PER_UNIT[unit]

        voltage, phase = values(self.voltage), radians(self.phase)
        if self.p and self.q:
            power = values(self.p) + 1j * values(self.q)
        else:
            power = (
                voltage * values(self.current) * np.exp(1j * (phase - radians(self.current_phase)))
            )
        log_voltage = np.log(np.where(voltage > 0, voltage, np.nan))
        return np.column_stack([power.real, power.imag, log_voltage, phase])


_FIELDS = [field.name for field in fields(Terminal)]


def read_map(path: PathLike) -> list[Terminal]:
    """Read a channel map, which says which channels belong to which terminal.

    Parameters
    ----------
    path
        A CSV file with a row for each terminal, and the fields of `Terminal` as its header.

    Returns
    -------
    list of Terminal
        In the order of the rows, for the `terminals` of `sources`.

    Raises
    ------
    InputError
        If the header or a row is wrong. The message gives the line.

    Examples
    --------
    >>> with open("map.csv", "w") as file:
    ...     print("name,bus,to,voltage,phase,p,q", file=file)
    ...     print("tie,7,8,V7,A7,P78,Q78", file=file)
    >>> [(each.name, each.bus, each.to, each.p) for each in read_map("map.csv")]
    [('tie', '7', '8', 'P78')]
    """
    check_path("path", path)
    lines = read_text(Path(path)).split("\n")
    words = (set(re.findall(r"\w+", line.lower())) for line in lines)
    first = next((k for k, each in enumerate(words) if {"bus", "voltage", "phase"} <= each), None)
    if first is None:
        raise InputError(f"{path}: a channel map needs a header such as {','.join(_FIELDS[:7])}.")
    separator = max(",;\t|", key=lines[first].count)
    rest = (line + "\n" for line in lines[first:])
    reader = csv.reader(rest, delimiter=separator, skipinitialspace=True)
    terminals: dict[str, Terminal] = {}
    try:
        header = _header(next(reader))
        for row in reader:
            if "".join(row).strip() and not row[0].startswith("```"):
                terminal = _terminal(header, [cell.strip() for cell in row])
                if terminals.setdefault(terminal.name, terminal) != terminal:
                    raise InputError(f"Another terminal is named '{terminal.name}'. Rename one.")
    except (csv.Error, InputError) as error:
        raise InputError(f"{path}, line {first + reader.line_num}: {error}") from None
    if not terminals:
        raise InputError(f"{path}: the header is followed by no terminal.")
    return list(terminals.values())


def _header(cells: Sequence[str]) -> list[str]:
    """Let other columns pass, unless one may be a field under another name."""
    header = [re.sub(r"[ -]", "_", cell.strip().lower()) for cell in cells]
    absent = [field for field in _FIELDS if field not in header]
    for name in filter(None, header):
        if name in _FIELDS and header.count(name) > 1:
            raise InputError(f"The column '{name}' is there twice.")
        if name not in _FIELDS and difflib.get_close_matches(name, absent, cutoff=0.75):
            raise names.unknown("column", name, _FIELDS)
        if name not in _FIELDS and "to" in absent:
            raise InputError(
                f"If '{name}' holds the far buses, name it 'to'. If not, add an empty column 'to'."
            )
    return header


def _terminal(header: Sequence[str], row: Sequence[str]) -> Terminal:
    if any(row[len(header) :]):
        raise InputError("The row has more cells than the header.")
    given = dict(zip(header, row, strict=False))
    cells = {field: given.get(field, "") for field in _FIELDS}
    return Terminal(**cells | {end: _bus(cells[end]) for end in ("bus", "to")})


def _bus(cell: str) -> str:
    """Give 8 for the 8.0 that a column of numbers with blanks is often saved as."""
    if re.fullmatch(r"(?!0\d)\d{1,15}(\.0*|,0)?|\d(\.\d*)?[eE]\+\d\d?", cell):
        number = float(cell.replace(",", "."))
        return f"{number:.0f}" if number.is_integer() else cell
    return cell


def recognized(recording: Recording) -> list[Terminal]:
    """Find the terminals from the channels' names, which must follow a known convention."""
    found = [*_own(recording), *_contest(recording.channels), *_test_cases(recording.channels)]
    if not found:
        raise InputError(
            "The channels' names do not tell which voltage and current belong together. "
            "Give a channel map (--map, or terminals=): a CSV file with the header "
            "name,bus,to,voltage,phase, and then current,current_phase or p,q."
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
