"""The options that say what happens to a model during a run."""

from dataclasses import dataclass
from typing import Annotated, Any

import typer

import harness
from harness.cli.options import Seed, number
from harness.errors import InputError

_FAULT, _TRIP, _STEP = "BUS:START:LENGTH", "NAME:TIME", "INPUT:TIME:SIZE"
_FORCING = "INPUT:START:AMPLITUDE:HZ"


@dataclass(frozen=True)
class Disturbances:
    """Noise, events and forcing."""

    seed: Seed = 0
    noise: Annotated[
        float, typer.Option(metavar="SIGMA", help="Load noise, as a share of each load.")
    ] = 0
    fault: Annotated[
        list[str] | None, typer.Option(metavar=_FAULT, help="A three-phase fault.")
    ] = None
    trip: Annotated[
        list[str] | None,
        typer.Option(metavar=_TRIP, help="Open a branch, unit or load: 7-8-1:2, G3:1."),
    ] = None
    step: Annotated[
        list[str] | None, typer.Option(metavar=_STEP, help="Add to an input: G1_v_ref:1:0.01.")
    ] = None
    force: Annotated[
        list[str] | None, typer.Option(metavar=_FORCING, help="Add a sine: G2_p_ref:60:0.05:0.9.")
    ] = None

    def keywords(self) -> dict[str, Any]:
        """Give the sources, the events and the seed, as `simulate` takes them."""
        events = [
            *(harness.Fault(*_fields(each, "--fault", _FAULT)) for each in self.fault or ()),
            *(harness.Trip(*_fields(each, "--trip", _TRIP)) for each in self.trip or ()),
            *(harness.Step(*_fields(each, "--step", _STEP)) for each in self.step or ()),
        ]
        sources: list[Any] = [harness.LoadNoise(self.noise)] if self.noise else []
        for each in self.force or ():
            name, start, amplitude, hz = _fields(each, "--force", _FORCING)
            sources.append(harness.Forcing(name, amplitude, hz, start))
        return {"sources": sources, "events": events, "seed": self.seed}


def _fields(text: str, flag: str, form: str) -> list[Any]:
    name, *numbers = text.split(":")
    if len(numbers) != form.count(":"):
        raise InputError(f"{flag} takes {form}, not '{text}'.")
    parts = zip(numbers, form.split(":")[1:], strict=True)
    return [name, *(number(each, f"{part} in {flag}") for each, part in parts)]
