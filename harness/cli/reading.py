"""The options of the commands that take a recording."""

from collections.abc import Iterator
from dataclasses import dataclass, fields
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal

import typer

import harness
from harness.cli.figures import check_figure
from harness.cli.options import Overwrite, number
from harness.conventions import ELECTROMECHANICAL_BAND
from harness.errors import InputError

if TYPE_CHECKING:
    from harness.drawing import Draw

File = Annotated[
    Path, typer.Argument(metavar="RECORDING", help="A file, or a folder or zip file of them.")
]
Channels = Annotated[
    list[str] | None, typer.Option(metavar="GLOB", help="The channels to use. May be repeated.")
]


@dataclass(frozen=True)
class Reading:
    """What a file may leave open."""

    rate: Annotated[
        float | None,
        typer.Option(
            metavar="HZ", help="Samples a second: of a file with no times, or of a served model."
        ),
    ] = None
    decimal: Annotated[
        Literal[".", ","] | None, typer.Option(help="The decimal mark, if the file leaves it open.")
    ] = None
    day_first: Annotated[
        bool | None, typer.Option("--day-first/--month-first", help="How to read 01/02/2024.")
    ] = None
    sheet: Annotated[
        str | None, typer.Option(metavar="NAME", help="A sheet, or a MAT variable.")
    ] = None
    time_column: Annotated[
        str | None, typer.Option(metavar="NAME", help="The column that holds the times.")
    ] = None
    angles: Annotated[
        list[str] | None,
        typer.Option("--angle", metavar="GLOB", help="Channels that are angles. May be repeated."),
    ] = None
    angle_unit: Annotated[
        Literal["deg", "rad"] | None, typer.Option(help="Of the angles that have no unit.")
    ] = None

    def keywords(self) -> dict[str, Any]:
        """Give them as `Recording.load` takes them."""
        return {each.name: getattr(self, each.name) for each in fields(Reading)}


@dataclass(frozen=True)
class Analysis(Reading):
    """Also which part of the recording to analyse, and where to draw the result."""

    start: Annotated[
        float | None, typer.Option(metavar="S", help="Use nothing before this time.")
    ] = None
    end: Annotated[float | None, typer.Option(metavar="S", help="Use nothing after this time.")] = (
        None
    )
    band: Annotated[
        str, typer.Option(metavar="LOW:HIGH", help="The frequencies to search, in Hz.")
    ] = "{:g}:{:g}".format(*ELECTROMECHANICAL_BAND)
    figure: Annotated[
        Path | None, typer.Option(metavar="FILE.png", help="Draw the result here.")
    ] = None
    overwrite: Overwrite = False

    def __post_init__(self) -> None:
        """Refuse a figure that could not be written, before the work is done."""
        check_figure(self.figure, self.overwrite)

    @property
    def edges(self) -> tuple[float, float]:
        """Those of the band."""
        low, colon, high = self.band.partition(":")
        if not colon:
            raise InputError(f"--band takes LOW:HIGH, not '{self.band}'.")
        return number(low, "An edge of the band"), number(high, "An edge of the band")

    def load(self, file: Path) -> "harness.Recording":
        """Read the whole recording."""
        return harness.Recording.load(file, **self.keywords())

    def window(self, file: Path, channels: list[str] | None = None) -> "harness.Recording":
        """Read the part from the start to the end, of some channels or of all."""
        return harness.Recording.load(file, **self._part(channels))

    def pieces(
        self, file: Path, channels: list[str] | None = None
    ) -> Iterator["harness.Recording"]:
        """Read the same piece by piece."""
        return harness.Recording.pieces(file, **self._part(channels))

    def _part(self, channels: list[str] | None) -> dict[str, Any]:
        return self.keywords() | {
            "start": self.start,
            "end": self.end,
            "channels": channels or None,
        }

    def draw(self, draw: "Draw") -> None:
        """Write the figure, if one is wanted."""
        if self.figure:
            from harness.drawing import save_figure

            save_figure(draw, self.figure, self.overwrite)
