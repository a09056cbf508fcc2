"""The commands that look at a model without running it."""

from typing import Annotated

import typer

from harness.cli.figures import FigureFile, check_figure
from harness.cli.models import plant_of
from harness.cli.options import (
    ChannelMap,
    Compiler,
    Isolated,
    Libraries,
    Model,
    Output,
    Overwrite,
    Settings,
)


def variables(
    model: Model,
    pattern: Annotated[
        str, typer.Argument(metavar="[PATTERN]", help="A name, in which * stands for any text.")
    ] = "*",
    changes: Settings = None,
    compiler: Compiler = "builtin",
    libraries: Libraries = None,
    channel_map: ChannelMap = None,
    isolated: Isolated = False,
) -> Output:
    """List a model's variables and parameters, with their values at the start."""
    plant = plant_of(model, changes, libraries, channel_map, compiler=compiler, isolated=isolated)
    found = plant.variables(pattern)
    return Output(repr(found), {"variables": [each._asdict() for each in found]})


def flow(
    model: Model,
    changes: Settings = None,
    figure: FigureFile = None,
    compiler: Compiler = "builtin",
    libraries: Libraries = None,
    isolated: Isolated = False,
    overwrite: Overwrite = False,
) -> Output:
    """Show a model's power flow: its buses, branches and devices."""
    check_figure(figure, overwrite)
    found = plant_of(
        model, changes, libraries, None, compiler=compiler, isolated=isolated
    ).power_flow()
    if figure:
        from harness.drawing import save_figure

        save_figure(found.draw, figure, overwrite)
    data = {
        "buses": [row._asdict() for row in found.buses],
        "branches": [row._asdict() for row in found.branches],
        "devices": [row._asdict() for row in found.devices],
    }
    return Output(repr(found), {**data, "losses": found.losses, "mismatch": found.mismatch})
