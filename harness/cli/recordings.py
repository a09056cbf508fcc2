"""The commands that take a recording."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal

import typer

import harness
from harness.cli.models import mode_rows
from harness.cli.options import Output, Overwrite, number
from harness.errors import InputError

if TYPE_CHECKING:
    from harness.identify import Estimate

File = Annotated[
    Path, typer.Argument(metavar="RECORDING", help="A file, or a folder of files on one clock.")
]
Channels = Annotated[
    list[str] | None, typer.Option(metavar="GLOB", help="The channels to use. May be repeated.")
]
Start = Annotated[float | None, typer.Option(metavar="S", help="Use nothing before this time.")]
End = Annotated[float | None, typer.Option(metavar="S", help="Use nothing after this time.")]
Band = Annotated[str, typer.Option(metavar="LOW:HIGH", help="The frequencies to search, in Hz.")]
Picture = Annotated[Path | None, typer.Option(metavar="FILE.png", help="Draw the result here.")]
Rate = Annotated[
    float | None, typer.Option(metavar="HZ", help="Samples a second, if the file has no times.")
]
Decimal = Annotated[
    Literal[".", ","] | None, typer.Option(help="The decimal mark, if the file leaves it open.")
]
DayFirst = Annotated[
    bool | None, typer.Option("--day-first/--month-first", help="How to read 01/02/2024.")
]
Sheet = Annotated[str | None, typer.Option(metavar="NAME", help="A sheet, or a MAT variable.")]


def identify(
    file: File,
    method: Annotated[
        str, typer.Option(metavar="NAME", help="auto, ringdown, ambient, or an estimator's name.")
    ] = "auto",
    channels: Channels = None,
    inputs: Annotated[
        list[str] | None, typer.Option("--input", metavar="GLOB", help="A known probe, for armax.")
    ] = None,
    start: Start = None,
    end: End = None,
    band: Band = "0.1:3",
    order: Annotated[int | None, typer.Option(help="States; by default the data decide.")] = None,
    denoise: Annotated[
        str | None, typer.Option(metavar="WAVELET", help="Denoise first, as with db10.")
    ] = None,
    figure: Picture = None,
    rate: Rate = None,
    decimal: Decimal = None,
    day_first: DayFirst = None,
    sheet: Sheet = None,
    overwrite: Overwrite = False,
) -> Output:
    """Estimate the modes in a recording, with standard errors."""
    check_picture(figure, overwrite)
    recording = harness.Recording.load(
        file, rate=rate, decimal=decimal, day_first=day_first, sheet=sheet
    )
    if denoise:
        recording = harness.identify.denoise(recording, denoise)
    found = harness.identify.estimate(
        recording,
        method,
        channels=channels or None,
        inputs=inputs or (),
        start=start,
        end=end,
        band=band_edges(band),
        order=order,
    )
    drawn(found.plot, figure, overwrite)
    text = "\n".join([*found.notes, "", str(found).lstrip()]).lstrip()
    if 1 < len(groups := found.modes.coherent_groups()) and sum(map(len, groups)) <= 70:
        text += "\nCoherent groups: " + " | ".join(", ".join(group) for group in groups)
    return Output(text, _document(found))


def band_edges(text: str) -> tuple[float, float]:
    """Read ``LOW:HIGH``."""
    low, colon, high = text.partition(":")
    if not colon:
        raise InputError(f"--band takes LOW:HIGH, not '{text}'.")
    return number(low, "An edge of the band"), number(high, "An edge of the band")


def check_picture(path: Path | None, overwrite: bool) -> None:
    """Refuse a figure that could not be written, before the work is done."""
    from harness.files import check_writable

    if path:
        if path.suffix.lower() not in (".png", ".svg", ".pdf"):
            raise InputError(f"{path}: a figure's name must end in .png, .svg or .pdf.")
        check_writable(path, overwrite)


def drawn(plot: Callable[[Any], object], path: Path | None, overwrite: bool) -> None:
    """Write what a function draws on one pair of axes, if a figure is wanted."""
    if path:
        from harness.drawing import save_figure

        save_figure(lambda page: plot(page.add_subplot()), path, overwrite)


def _document(found: "Estimate") -> dict[str, Any]:
    import numpy as np

    modes = found.modes
    assert modes.frequency_std is not None
    assert modes.damping_std is not None
    rows = [
        row
        | {
            "frequency_std": modes.frequency_std[k],
            "damping_std": modes.damping_std[k],
            "share": found.shares[k],
            "shape": {
                name: {"size": abs(value), "degrees": np.angle(value, deg=True)}
                for name, value in zip(modes.channels, modes.shapes[:, k], strict=True)
            },
            "participation": modes.participants(k),
        }
        for k, row in enumerate(mode_rows(modes))
    ]
    fit = "simulation_fit" if found.kind == "ringdown" else "prediction_fit"
    told = {key: getattr(found, key) for key in ("kind", "method", "order", "window", "whiteness")}
    groups = {"coherent_groups": modes.coherent_groups()}
    return {"modes": rows, **told, fit: found.fit, **groups, "notes": found.notes}
