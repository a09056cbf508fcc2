"""From a power flow and a DYR file to a Modelica file."""

import re
import warnings
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from harness.cases.assembly import assemble, load_law
from harness.cases.case import Case
from harness.cases.dyr import equip, read_dyr
from harness.cases.powerflow import solve
from harness.cases.readers import read_case
from harness.cases.readers.recognition import check_is_dyr
from harness.cases.stand_ins import take_stand_ins
from harness.cases.writer import Network, write
from harness.files import PathLike, check_writable, is_text, is_unicode, writing

_SAME_VOLTAGE = 1e-3
"""In pu. A solution that moves no bus further than this is the stored one."""


@dataclass(frozen=True)
class Imported:
    """What an import made."""

    path: Path
    buses: int
    machines: int
    converters: int
    notes: list[str]
    """Every way in which the model differs from the files, as its documentation also says."""


def import_case(
    raw: PathLike,
    dyr: PathLike,
    output: PathLike,
    *,
    loads: str = "impedance",
    unknown: Literal["refuse", "drop", "net"] = "refuse",
    injections: bool = False,
    strict_limits: bool = False,
    overwrite: bool = False,
) -> Imported:
    """Write a PSS/E case as a Modelica model that uses the library.

    Parameters
    ----------
    raw
        The power flow: a RAW file up to version 36, a RAWX file, or a MATPOWER case (``.m`` or
        ``.mat``). Its content tells which. One that is not solved gets solved.
    dyr
        The dynamic data.
    output
        The ``.mo`` file to write.
    loads
        How loads follow the voltage: ``"impedance"``, ``"current"`` or ``"power"``; two of them
        for P and Q, as in ``"current,impedance"``; or ``"raw"`` for the file's own three parts.
    unknown
        What to do with models that the library lacks. ``"drop"`` leaves their records out.
        ``"net"`` turns each unit that has one into a negative load. With either, a unit that is
        left without a machine model becomes a negative load.
    injections
        Let DC lines, FACTS devices and induction machines stand as loads that draw what they do
        in the power flow. By default a case with one in service is refused.
    strict_limits
        Make the model refuse to start if the power flow puts a control past a limit. By default
        it widens that limit, and warns.
    overwrite
        Whether `output` may replace a file.

    Returns
    -------
    Imported
        The ``path`` of the model, the numbers of its ``buses``, ``machines`` and ``converters``,
        and ``notes``: every way in which the model differs from the files.

    Warns
    -----
    UserWarning
        For each note, and if the code page of the RAW file had to be guessed.

    Examples
    --------
    One classical machine that serves a load over a line, as a MATPOWER case:

    >>> from pathlib import Path
    >>> _ = Path("two.m").write_text('''function mpc = two
    ... mpc.version = '2';
    ... mpc.baseMVA = 100;
    ... mpc.bus = [1 3 0 0 0 0 1 1 0 230 1 1.1 0.9; 2 1 50 10 0 0 1 1 0 230 1 1.1 0.9];
    ... mpc.gen = [1 50 0 99 -99 1 100 1 100 0];
    ... mpc.branch = [1 2 0.01 0.1 0 0 0 0 0 0 1 -360 360];''')
    >>> _ = Path("two.dyr").write_text("1 'GENCLS' 1 5.0 0.0 /")
    >>> imported = import_case("two.m", "two.dyr", "Two.mo")
    >>> imported.path.name, imported.buses, imported.machines
    ('Two.mo', 2, 1)
    """
    raw, dyr, output = Path(raw), Path(dyr), Path(output)
    law = load_law(loads)
    case = read_case(raw, injections)
    check_is_dyr(dyr)
    equip(case, read_dyr(dyr), dyr, unknown)
    check_writable(output, overwrite)
    _solve(case)
    stand_ins = take_stand_ins(case)
    components = assemble(case, law) + stand_ins

    # A capital keeps the name clear of Modelica's keywords.
    name = re.sub(r"\W", "_", output.stem, flags=re.ASCII)
    name = name[0].upper() + name[1:] if name[0].isalpha() else f"Case{name}"
    system = {"frequency": case.frequency, "base": case.base, "turbine_power": True}
    source = f"Imported from {raw.name} and {dyr.name}. Loads: {loads}."
    network = Network(
        name
        if name not in ("GridHarness", "Real", "Integer", "Boolean", "String")
        else f"Case{name}",
        case.title[0] if case.title else raw.stem,
        system | ({} if strict_limits else {"widen_limits": True}),
        components,
        [source, *case.title[1:], *case.notes],
    )
    with writing(output, overwrite) as scratch:
        scratch.write_text(write(network), encoding="utf-8", newline="\n")
    content = raw.read_bytes()
    if is_text(content) and not is_unicode(content):
        guess = f"{raw}: names are read as Windows-1252. If they look wrong, save it as UTF-8."
        warnings.warn(guess, stacklevel=2)
    for note in case.notes:
        warnings.warn(note, stacklevel=2)
    machines = sum(component.kind.startswith("Machines.") for component in components)
    converters = sum(unit.is_converter for unit in case.units)
    return Imported(output, len(case.buses), machines, converters, case.notes)


def _solve(case: Case) -> None:
    """Solve a case, and name the controls that would have acted if that changes its voltages."""
    stored = {number: bus.voltage for number, bus in case.buses.items()}
    solve(case)
    has_moved = any(
        abs(bus.voltage - stored[number]) > _SAME_VOLTAGE
        for number, bus in case.buses.items()
        if isinstance(number, int)  # files often leave a star point at its default
    )
    if has_moved and case.idle_controls:
        case.notes.append(
            f"The power flow leaves these controls as stored: {'; '.join(case.idle_controls)}."
        )
