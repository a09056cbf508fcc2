"""The commands that take a model."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

import harness
from harness.cli.disturbances import Disturbances
from harness.cli.options import (
    ChannelMap,
    Compiler,
    Interface,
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
    from harness import Modes, Plant, Recording

Band = Annotated[
    str | None,
    typer.Option(
        metavar="LOW:HIGH", help="Only the modes in this band, in Hz, under 30 % damping."
    ),
]


def build(
    model: Model,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="FILE.fmu", help="Copy the FMU here.")
    ] = None,
    compiler: Compiler = "builtin",
    libraries: Libraries = None,
    platforms: Annotated[
        list[str] | None,
        typer.Option(
            "--platform",
            metavar="NAME",
            help="Add binaries for win64, darwin64, linux64, aarch64-linux or linux64-arm. "
            "May be repeated.",
        ),
    ] = None,
    overwrite: Overwrite = False,
) -> Output:
    """Compile Modelica to an FMU."""
    fmu = harness.build(
        model,
        output,
        compiler=compiler,
        libraries=libraries or (),
        overwrite=overwrite,
        platforms=platforms or (),
    )
    return Output(str(fmu), {"fmu": str(fmu)})


def modes(
    model: Model,
    changes: Settings = None,
    everything: Annotated[bool, typer.Option("--all", help="Show every eigenvalue.")] = False,
    band: Band = None,
    compiler: Compiler = "builtin",
    libraries: Libraries = None,
    channel_map: ChannelMap = None,
    isolated: Isolated = False,
) -> Output:
    """Linearize a model at its start, and show its modes."""
    from harness.cosim.band import MOST_DAMPING, modes_in_band

    edges = band_edges(band)
    if edges and everything:
        raise InputError("Give --all or --band, not both.")
    plant = plant_of(model, changes, libraries, channel_map, compiler=compiler, isolated=isolated)
    found = modes_in_band(plant, edges)
    data = {"modes": mode_rows(found), "max_real": found.max_real}
    is_unstable = found.max_real > 1e-6
    if edges:
        which = f"from {edges[0]:g} to {edges[1]:g} Hz with under {100 * MOST_DAMPING:g} % damping"
        if not len(found):
            return Output(f"No modes {which}", data)
        title, shown = f"Modes {which}", found
        verdict = "unstable" if is_unstable else "no mode in the band grows"
    else:
        swings = found.electromechanical()
        title, shown = f"Electromechanical modes (--all shows all {len(found)})", swings
        if everything or not len(swings):
            title, shown = "Modes", found
        verdict = "unstable" if is_unstable else "no mode grows"
    return Output(f"{title}\n{shown}\nLargest real part: {found.max_real:.4g} 1/s, {verdict}", data)


def simulate(
    model: Model,
    duration: Annotated[float, typer.Option(metavar="S", help="Seconds to simulate.")],
    output: Annotated[Path, typer.Option("--output", "-o", metavar="FILE.h5", help="Record here.")],
    disturbances: Disturbances,
    dt: Annotated[float, typer.Option(metavar="S", help="Seconds between samples.")] = 0.02,
    channels: Annotated[
        list[str] | None, typer.Option(metavar="GLOB", help="What to log; by default the outputs.")
    ] = None,
    against_linear: Annotated[
        bool,
        typer.Option(
            "--against-linear",
            help="Run the linearization too, print the errors, and draw FILE.linear.png.",
        ),
    ] = False,
    changes: Settings = None,
    compiler: Compiler = "builtin",
    libraries: Libraries = None,
    channel_map: ChannelMap = None,
    interface: Interface = None,
    isolated: Isolated = False,
    overwrite: Overwrite = False,
) -> Output:
    """Run a model, and record it to HDF5."""
    from harness.files import check_writable

    beside = [output.with_suffix(f".linear{kind}") for kind in (".h5", ".png")]
    for path in [output, *beside] if against_linear else [output]:
        check_writable(path, overwrite)
    happenings = disturbances.keywords()
    if against_linear and not (happenings["events"] or happenings["sources"]):
        raise InputError("--against-linear has nothing to compare without --step or --noise.")
    options = {"compiler": compiler, "interface": interface, "isolated": isolated}
    plant = plant_of(model, changes, libraries, channel_map, **options)

    def record(which: "Plant", path: Path) -> "Recording":
        try:
            return harness.simulate(
                which,
                duration,
                dt=dt,
                channels=channels or None,
                log=path,
                overwrite=overwrite,
                **happenings,
            )
        except harness.SimulationError as error:
            raise harness.RunError(f"{error} What was logged is in {path}.") from error

    # The linear plant goes first, since it may refuse the events.
    linear = record(plant.linear(), beside[0]) if against_linear else None
    recording = record(plant, output)
    text = f"Recorded {len(recording.channels)} channels for {duration:g} s in {output}"
    data: dict[str, Any] = {"recording": str(output), "channels": recording.channels}
    if linear is not None:
        from harness.drawing import save_figure

        comparison = harness.compare_responses(linear, recording)
        save_figure(comparison.draw, beside[1], overwrite)
        columns = columns_of(comparison)
        data["against_linear"] = {
            "recording": str(beside[0]),
            "figure": str(beside[1]),
            "channels": [
                dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)
            ],
        }
        text += f"\n{comparison}\nThe linear run is in {beside[0]}, and the overlay in {beside[1]}"
    return Output(text, data)


def mode_rows(found: "Modes") -> list[dict[str, Any]]:
    """Give modes as JSON."""
    return [
        {"frequency_hz": hz, "damping_ratio": ratio, "real": value.real, "imag": value.imag}
        for hz, ratio, value in zip(
            found.frequency_hz, found.damping_ratio, found.eigenvalues, strict=True
        )
    ]


def band_edges(band: str | None) -> tuple[float, float] | None:
    """Read ``--band``, before any time is spent on the model."""
    from harness.cosim.band import checked_band

    if band is None:
        return None
    low, colon, high = band.partition(":")
    if not colon:
        raise InputError(f"--band takes LOW:HIGH, not '{band}'.")
    return checked_band((number(low, "An edge of the band"), number(high, "An edge of the band")))


def plant_of(
    model: str, changes: Settings, libraries: Libraries, channel_map: ChannelMap, **options: Any
) -> "Plant":
    """Make the plant that the common options describe."""
    return harness.Plant(
        model,
        {name: number(value, name) for name, value in settings(changes).items()},
        libraries=libraries or (),
        channel_map=settings(channel_map, "--map takes OLD=NEW"),
        **options,
    )
