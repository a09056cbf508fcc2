"""The commands that take a recording."""

from typing import TYPE_CHECKING, Annotated, Any

import typer

import harness
from harness.cli.models import mode_rows
from harness.cli.options import Output
from harness.cli.reading import Analysis, Channels, File

if TYPE_CHECKING:
    from harness.identify import Estimate


def identify(
    file: File,
    analysis: Analysis,
    method: Annotated[
        str, typer.Option(metavar="NAME", help="auto, ringdown, ambient, or an estimator's name.")
    ] = "auto",
    channels: Channels = None,
    inputs: Annotated[
        list[str] | None, typer.Option("--input", metavar="GLOB", help="A known probe, for armax.")
    ] = None,
    order: Annotated[int | None, typer.Option(help="States; by default the data decide.")] = None,
    denoise: Annotated[
        str | None, typer.Option(metavar="WAVELET", help="Denoise first, as with db10.")
    ] = None,
) -> Output:
    """Estimate the modes in a recording, with standard errors."""
    recording = analysis.load(file)
    if denoise:
        recording = harness.identify.denoise(recording, denoise)
    found = harness.identify.estimate(
        recording,
        method,
        channels=channels or None,
        inputs=inputs or (),
        start=analysis.start,
        end=analysis.end,
        band=analysis.edges,
        order=order,
    )
    analysis.draw(lambda figure: found.plot(figure.add_subplot()))
    text = "\n".join([*found.notes, "", str(found).lstrip()]).lstrip()
    if 1 < len(groups := found.modes.coherent_groups()) and sum(map(len, groups)) <= 70:
        text += "\nCoherent groups: " + " | ".join(", ".join(group) for group in groups)
    return Output(text, _document(found))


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
