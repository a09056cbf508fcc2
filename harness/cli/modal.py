"""The commands that linearize a model many times."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

import harness
from harness.cli.figures import FigureFile, check_figure
from harness.cli.models import Band, band_edges, plant_of
from harness.cli.options import (
    ChannelMap,
    Compiler,
    Isolated,
    Libraries,
    Model,
    Output,
    Overwrite,
    Settings,
    number,
    settings,
)
from harness.errors import InputError
from harness.tables import columns_of

if TYPE_CHECKING:
    from harness import Outages, Sweep


def sweep(
    model: Model,
    changes: Annotated[
        list[str] | None,
        typer.Option(
            "--set",
            metavar="NAME=A,B,...",
            help="The parameter and its values. Repeat it as NAME=VALUE to change others.",
        ),
    ] = None,
    band: Band = None,
    figure: FigureFile = None,
    compiler: Compiler = "builtin",
    libraries: Libraries = None,
    channel_map: ChannelMap = None,
    isolated: Isolated = False,
    overwrite: Overwrite = False,
) -> Output:
    """Follow a model's modes over the values of a parameter."""
    given = settings(changes, "--set takes NAME=A,B,...")
    lists = [name for name, text in given.items() if "," in text]
    if len(lists) != 1:
        raise InputError("Give exactly one parameter several values, as in --set pss_gain=0,10,20.")
    (name,) = lists
    values = [number(each.strip(), name) for each in given.pop(name).split(",")]
    edges = band_edges(band)
    check_figure(figure, overwrite)

    others = [f"{other}={text}" for other, text in given.items()]
    plant = plant_of(model, others, libraries, channel_map, compiler=compiler, isolated=isolated)
    found = harness.sweep(plant, name, values, band=edges)
    _draw(found, figure, overwrite)
    columns = found.frequency_hz.T, found.damping_ratio.T, found.eigenvalues.T, found.likeness.T
    modes = [
        {
            "frequency_hz": hz.tolist(),
            "damping_ratio": ratio.tolist(),
            "real": eigenvalues.real.tolist(),
            "imag": eigenvalues.imag.tolist(),
            "likeness": likeness.tolist(),
        }
        for hz, ratio, eigenvalues, likeness in zip(*columns, strict=True)
    ]
    data = {"parameter": name, "values": values, "modes": modes, "reasons": found.reasons}
    return Output(str(found), data)


def outages(
    model: Model,
    changes: Settings = None,
    band: Band = None,
    figure: FigureFile = None,
    compiler: Compiler = "builtin",
    libraries: Libraries = None,
    channel_map: ChannelMap = None,
    isolated: Isolated = False,
    overwrite: Overwrite = False,
) -> Output:
    """Show the least damped electromechanical mode without each branch."""
    edges = band_edges(band)
    check_figure(figure, overwrite)
    plant = plant_of(model, changes, libraries, channel_map, compiler=compiler, isolated=isolated)
    found = harness.outages(plant, band=edges)
    _draw(found, figure, overwrite)
    columns = columns_of(found)
    rows = [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]
    return Output(str(found), {"outages": rows})


def _draw(result: "Sweep | Outages", file: Path | None, overwrite: bool) -> None:
    if file is not None:
        from harness.drawing import on_axes, save_figure

        save_figure(on_axes(result.plot), file, overwrite)
