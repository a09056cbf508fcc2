"""Knowing OpenIPSL's synchronous machines and buses among the variables of an FMU.

An FMU does not tell the classes of its components, so each is known by a set of variables that
no other class of the library has together. That works whichever tool has compiled it.
"""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from harness.fmi import Variable


class Channel(NamedTuple):
    """A variable under the name by which the methods know it."""

    name: str
    source: str
    """The variable's Modelica name."""
    offset: float
    """What is added to the variable."""
    unit: str


class _Kind(NamedTuple):
    """A family of classes, with each channel as it is named inside a component."""

    magnitude: Channel
    angle: Channel
    marks: tuple[str, ...]
    """Further variables that it has. None is protected, since some tools hide those."""


_SPEED = Channel("speed", "w", 0, "1")
_ROTOR_ANGLE = Channel("angle", "delta", 0, "rad")
_VOLTAGE = Channel("voltage", "v", 0, "1")
_PHASE = Channel("phase", "angle", 0, "rad")
_STATOR = ("p.vr", "p.vi", "p.ir", "p.ii", "id", "iq", "anglev")

_MACHINES = (
    # PSS/E's GENROU, GENROE, GENSAL, GENSAE and GENTPJ, whose w is the speed less 1.
    _Kind(_SPEED._replace(offset=1), _ROTOR_ANGLE, (*_STATOR, "SPEED", "PMECH", "EFD")),
    # PSS/E's GENCLS, whose omega is the speed less 1.
    _Kind(_SPEED._replace(source="omega", offset=1), _ROTOR_ANGLE, (*_STATOR, "eq", "vd", "vq")),
    # PSAT's machines of order 2 to 6, whose w is the speed itself.
    _Kind(_SPEED, _ROTOR_ANGLE, (*_STATOR, "vf", "vf0", "pm", "pm0")),
)
# Loads have a v and an angle too. Bus is told by its display, and BusExt by its counts of pins.
_BUSES = (
    _Kind(_VOLTAGE, _PHASE, ("p.vr", "p.vi", "angleDisplay")),
    _Kind(_VOLTAGE, _PHASE, ("np", "nn", "v_0", "angle_0")),
)


def recognised_channels(variables: Mapping[str, Variable]) -> list[Channel]:
    """Give the speed and angle of each machine, and then the voltage and phase of each bus.

    Parameters
    ----------
    variables
        Of an FMU, by their Modelica names.

    Returns
    -------
    list of Channel
        Such as ``g1.gENSAL.speed``, which is ``g1.gENSAL.w`` plus 1. A model that is not of
        OpenIPSL has none.
    """
    return [*_channels(variables, _MACHINES), *_channels(variables, _BUSES)]


def _channels(variables: Mapping[str, Variable], kinds: tuple[_Kind, ...]) -> Iterator[Channel]:
    endings = tuple({f".{kind.angle.source}" for kind in kinds})
    for component in [name.rpartition(".")[0] for name in variables if name.endswith(endings)]:
        kind = next((kind for kind in kinds if _is_of(kind, component, variables)), None)
        if kind is not None:
            for each in (kind.magnitude, kind.angle):
                name, source = f"{component}.{each.name}", f"{component}.{each.source}"
                yield each._replace(name=name, source=source)


def _is_of(kind: _Kind, component: str, variables: Mapping[str, Variable]) -> bool:
    needed = kind.magnitude.source, kind.angle.source, *kind.marks
    return (
        all(f"{component}.{name}" in variables for name in needed)
        # An angle that is in degrees, or in no stated unit, cannot be passed on as one in radians.
        and variables[f"{component}.{kind.angle.source}"].unit == "rad"
        # A component that has one of the names already means something of its own by it.
        and not any(
            f"{component}.{each.name}" in variables for each in (kind.magnitude, kind.angle)
        )
    )
