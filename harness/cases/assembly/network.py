"""Buses, branches and loads as components."""

import cmath

from harness import names
from harness.cases.assembly.naming import nonzero, pin_at
from harness.cases.case import Branch, Bus, BusId, Case, Load
from harness.cases.motors import check_motor_runs
from harness.cases.writer import Component, Parameters

LoadLaw = tuple[str, str]
"""How P and how Q follow the voltage."""

_LAWS = ("impedance", "current", "power", "raw")


def load_law(text: str) -> LoadLaw:
    """Read one kind of load, or two with a comma between them."""
    p, _, q = (part.strip().lower() for part in text.partition(","))
    if unknown := [kind for kind in (p, q or p) if kind not in _LAWS]:
        raise names.unknown("kind of load", unknown[0], _LAWS)
    return p, q or p


def bus_component(id_: BusId, bus: Bus) -> Component:
    """Give a bus, with its solved voltage as the guess."""
    guess: Parameters = {
        "V": round(abs(bus.voltage), 6),
        "angle": round(cmath.phase(bus.voltage), 6),
    }
    text = ", ".join(
        filter(None, [bus.name * (bus.name != str(id_)), f"{bus.base_kv:g} kV" * bool(bus.base_kv)])
    )
    return Component("Grid.Bus", pin_at(id_)["pin"], guess, {}, ("fault",), description=text)


def branch_component(label: str, branch: Branch) -> Component:
    """Give a line or a transformer."""
    first, second = branch.shunts
    parameters = nonzero(R=branch.impedance.real) | {"X": branch.impedance.imag}
    if branch.ratio is None:
        kind = "Line"
        parameters |= nonzero(B=branch.charging, G_from=first.real, B_from=first.imag)
        parameters |= nonzero(G_to=second.real, B_to=second.imag)
    else:
        kind = "Transformer"
        parameters |= {"ratio": abs(branch.ratio)} if abs(abs(branch.ratio) - 1) > 1e-12 else {}
        parameters |= nonzero(shift=cmath.phase(branch.ratio), G=first.real, B=first.imag)
    pins = {end: pin_at(bus)["pin"] for end, bus in zip(("from", "to"), branch.ends, strict=True)}
    return Component(f"Grid.{kind}", kind.lower() + label, parameters, pins, ("open",))


def load_component(
    name: str, load: Load, case: Case, law: LoadLaw, inputs: tuple[str, ...]
) -> Component:
    """Give a load. It follows its own model if it has one, and otherwise the law."""
    voltage = abs(case.buses[load.bus].voltage)
    drawn = load.drawn(voltage)
    parameters: Parameters = {"P": drawn.real, "Q": drawn.imag}
    if load.model:
        check_motor_runs(load, case)
        parameters |= load.model.parameters
        return Component(load.model.modelica, name, parameters, pin_at(load.bus), inputs)
    for letter, axis, kind in zip("PQ", ("real", "imag"), law, strict=True):
        total = getattr(drawn, axis)
        for part, value in (("current", load.current * voltage), ("power", load.power)):
            share = getattr(value, axis) / total if kind == "raw" and total else float(kind == part)
            parameters |= nonzero(**{f"{letter}_{part}": share})
    return Component("Grid.Load", name, parameters, pin_at(load.bus), inputs)
