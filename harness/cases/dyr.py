"""The dynamic data of a DYR file, and fitting it to the units."""

from collections import defaultdict
from dataclasses import replace
from pathlib import Path

from harness import names
from harness.cases.case import Case, Device, Unit
from harness.cases.catalogue import CONTROLS, MODELS
from harness.cases.records import Record, split
from harness.errors import InputError
from harness.files import read_text

_COMMENTS = ("@!", "//", "#", "!", "%")
_INFINITE_INERTIA = 1e9


def read_dyr(path: Path) -> list[Record]:
    """Give the records, each with its model's name as its kind."""
    records: list[Record] = []
    fields: list[str] = []
    first, open_comma = 0, False
    for number, line in enumerate(read_text(path).split("\n"), start=1):
        if line.lstrip().startswith(_COMMENTS):
            continue
        found, closed = split(line)
        if fields and found[:1] == [""] and not open_comma:
            del found[0]  # the comma that the line before left out
        first = first if fields else number
        fields += found
        open_comma = line.rstrip().endswith(",") if line.strip() else open_comma
        if closed and fields:
            records.append(_record(path, first, fields))
            fields = []
    if fields:
        raise _record(path, first, fields).error("the file is cut off: no / ends this record")
    if not records:
        raise InputError(f"{path}: there are no DYR records in it.")
    return records


def _record(path: Path, line: int, fields: list[str]) -> Record:
    record = Record(path, line, "DYR", fields)
    model = record.text(1).upper()
    if not model[:1].isalpha():
        raise record.error("it must begin with a bus and a model's name. Begin a comment with /")
    return replace(
        record, kind=f"{model} {record.text(3).upper()}" if model.startswith("USR") else model
    )


def equip(case: Case, records: list[Record], path: Path, unknown: str) -> None:
    """Give each unit its machine and controls."""
    if unknown not in ("refuse", "drop", "net"):
        raise names.unknown("way with unknown models named", unknown, ["refuse", "drop", "net"])
    units = {(str(unit.bus), unit.id): unit for unit in case.units}
    idle = {(str(bus), id_) for bus, id_ in case.idle_units}
    foreign: dict[str, list[int]] = defaultdict(list)
    with_foreign, strays, fitted = set(), [], []
    for record in records:
        key = (record.text(0).lstrip("0"), record.id(2))
        if key in idle:
            continue
        if record.kind not in MODELS:
            foreign[record.kind].append(record.line)
            with_foreign.add(key)
        elif key in units:
            _fit(record, units[key], case)
            fitted.append((record, units[key]))
        else:
            strays.append(f"{record.kind} at {record.integer(0)} '{key[1]}' (line {record.line})")

    listing = "; ".join(
        f"{model}: {len(lines)}, at line {names.listed(map(str, lines), most=5)}"
        for model, lines in foreign.items()
    )
    if foreign and unknown == "refuse":
        raise InputError(
            f"{path}: unknown models. {listing}. "
            "Leave them out with --unknown drop, or turn their units into loads with --unknown net."
        )
    netted = [
        key
        for key, unit in units.items()
        if "machine" not in unit.devices or (unknown == "net" and key in with_foreign)
    ]
    which = names.listed(f"{bus} '{id_}'" for bus, id_ in netted)
    if len(netted) == len(units):
        raise InputError(f"{path}: no unit of {case.file} is left with a machine model.")
    if netted and unknown == "refuse":
        raise InputError(
            f"{path}: no machine model for the units {which}. Add them, or use --unknown net."
        )
    for key in netted:
        units[key].devices.clear()
    for record, unit in fitted:
        _check_partner(record, unit, case)
    if foreign:
        case.notes.append(f"Unknown models are dropped. {listing}.")
    if netted:
        case.notes.append(f"{len(netted)} units are netted as negative loads: {which}.")
    if strays:
        case.notes.append(
            f"Records for units that the RAW lacks are ignored: {names.listed(strays)}."
        )


def _fit(record: Record, unit: Unit, case: Case) -> None:
    model = MODELS[record.kind]
    if model.slot in unit.devices:
        raise record.error(f"the unit {unit.bus} '{unit.id}' already has its {model.slot}")
    values = record.fields[3:]
    while len(values) > len(model.fields) and not values[-1]:
        values.pop()
    if len(values) != len(model.fields):
        hint = ". Is its / missing?" if len(values) > len(model.fields) + 2 else ""
        raise record.error(
            f"it takes {len(model.fields)} values, but has {len(values)}{hint}".rstrip("?.")
        )
    parameters: dict[str, float | str] = {}
    for index, field in enumerate(model.fields, start=3):
        if field.startswith("@"):
            is_own = field == "@M" and record.id(index) == unit.id
            if not is_own and record.number(index, 0) not in (0, unit.bus):
                raise record.error(
                    f"{field[1:]} names another bus or machine, which is not supported"
                )
        elif field[0] in "#?":
            among = range(2) if field[0] == "?" else None
            parameters[field[1:]] = record.integer(index, among=among)
        elif field[0] not in "->":
            parameters[field] = record.number(index)
    if model.slot == "plant":
        _watch(record, unit, case)
    if model.modelica.startswith("Machines."):
        parameters |= {"Ra": unit.source.real} if unit.source.real else {}
    if record.kind == "GENCLS":
        parameters["Xpd"] = unit.source.imag
        if not parameters["H"]:
            parameters["H"] = _INFINITE_INERTIA
            case.notes.append(
                f"{unit.bus} '{unit.id}' is an infinite bus: H = 0 becomes {_INFINITE_INERTIA:g} s."
            )
    unit.devices[model.slot] = Device(model.modelica, parameters)


def _watch(record: Record, unit: Unit, case: Case) -> None:
    """Find the bus and the branch that a plant's control measures. Zeros mean the unit itself."""
    bus, start, end = (record.integer(index, 0) for index in (3, 4, 5))
    if bus and bus not in case.buses:
        raise record.error(f"the RAW has no bus {bus} in service. Give 0 for the unit's own")
    unit.watched_bus = bus or None
    if not (start or end):
        return
    for branch in case.branches:
        if set(branch.ends) == {start, end} and branch.circuit == record.id(6):
            unit.watched_branch = branch, start
            return
    raise record.error(
        f"the RAW has no line or two-winding transformer {start}-{end} '{record.id(6)}' in service."
        " Give zeros for the unit's own power"
    )


def _check_partner(record: Record, unit: Unit, case: Case) -> None:
    """Refuse a control on the wrong kind of unit, and note one that has nothing to act through."""
    slot, which = MODELS[record.kind].slot, f"{unit.bus} '{unit.id}'"
    if slot == "machine" or not unit.devices:
        return
    machine = unit.devices["machine"]
    if slot not in CONTROLS[machine.package]:
        raise record.error(f"it cannot control the {machine.modelica} of {which}. Remove it")
    if slot == "plant" and "electrical" not in unit.devices:
        del unit.devices[slot]
        unit.watched_bus = unit.watched_branch = None
        case.notes.append(f"{which} has no electrical control, so its {record.kind} is left out.")
