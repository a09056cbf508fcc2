"""The commands that serve a PMU stream, and capture one."""

import sys
from dataclasses import asdict, dataclass
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal

import typer

import harness
from harness.cli.disturbances import Disturbances
from harness.cli.models import plant_of
from harness.cli.options import (
    ChannelMap,
    Compiler,
    Libraries,
    Output,
    Overwrite,
    Settings,
    network_names,
    number,
    settings,
    until_interrupted,
)
from harness.cli.reading import Reading
from harness.errors import InputError

if TYPE_CHECKING:
    from harness.stream import Served, Server

Duration = Annotated[
    float | None,
    typer.Option(metavar="S", help="Seconds of the stream's own time. By default, until stopped."),
]
Patience = Annotated[
    float | None, typer.Option(metavar="S", help="Give up after so long without data.")
]


@dataclass(frozen=True)
class Serving:
    """Where and how the frames are sent."""

    port: Annotated[int, typer.Option(metavar="N", help="With 0, any free one.")] = 4712
    host: Annotated[
        str, typer.Option(metavar="ADDRESS", help="To listen on. There is no authentication.")
    ] = "127.0.0.1"
    udp: Annotated[bool, typer.Option("--udp", help="Take clients over UDP too.")] = False
    speed: Annotated[float, typer.Option(metavar="X", help="Times real time.")] = 1
    wait: Annotated[bool, typer.Option("--wait", help="Begin when a client asks.")] = False
    idcode: Annotated[int, typer.Option(metavar="N", help="The stream's ID code.")] = 1
    numbers: Annotated[
        Literal["mixed", "float", "integer"],
        typer.Option(help="Mixed is floating-point phasors, and frequency in whole mHz."),
    ] = "mixed"
    rectangular: Annotated[
        bool, typer.Option("--rectangular", help="Send real and imaginary parts.")
    ] = False

    def listen(self) -> "Server":
        """Open the port, and say where it is."""
        server = harness.stream.Server(**asdict(self))
        print(f"Listening on {server.address}", file=sys.stderr, flush=True)
        return server


@dataclass(frozen=True)
class Simulating:
    """What only a model's stream has, beside its disturbances."""

    dt: Annotated[
        float | None, typer.Option(metavar="S", help="Between frames; 0.02 without this or --rate.")
    ] = None
    pmu_noise: Annotated[
        list[str] | None, typer.Option(metavar="GLOB=SIGMA", help="Measurement noise.")
    ] = None
    loss: Annotated[float, typer.Option(metavar="SHARE", help="Of frames that are lost.")] = 0
    delay: Annotated[float, typer.Option(metavar="S", help="Before a frame leaves.")] = 0
    allow: Annotated[
        list[str] | None, typer.Option(metavar="GLOB", help="Inputs that clients may drive.")
    ] = None
    limit: Annotated[float, typer.Option(metavar="SIZE", help="Of their commands.")] = float("inf")
    hold: Annotated[float, typer.Option(metavar="S", help="A command acts for so long.")] = 0.25
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="FILE.h5", help="Also record here.")
    ] = None
    changes: Settings = None
    compiler: Compiler = "builtin"
    libraries: Libraries = None
    channel_map: ChannelMap = None
    overwrite: Overwrite = False

    def keywords(self, rate: float | None) -> dict[str, Any]:
        """Give them as `Server.simulate` takes them."""
        if rate is not None and self.dt is not None:
            raise InputError("Give --rate or --dt, not both.")
        noise = settings(self.pmu_noise, "--pmu-noise takes GLOB=SIGMA")
        sigmas = {pattern: number(sigma, pattern) for pattern, sigma in noise.items()}
        return {
            "dt": 1 / rate if rate else 0.02 if self.dt is None else self.dt,
            "pmu": harness.Pmu(sigmas, self.delay, self.loss),
            "allow": self.allow or (),
            "limits": (-self.limit, self.limit),
            "hold": self.hold,
            "log": self.output,
            "overwrite": self.overwrite,
        }


def stream(
    source: Annotated[
        str,
        typer.Argument(
            metavar="MODEL", help="A model, or a recording to replay.", autocompletion=network_names
        ),
    ],
    serving: Serving,
    disturbances: Disturbances,
    simulating: Simulating,
    reading: Reading,
    duration: Duration = None,
    channels: Annotated[
        list[str] | None,
        typer.Option(metavar="GLOB", help="Further variables of a model; those of a recording."),
    ] = None,
) -> Output:
    """Serve a model or a recording as a stream of IEEE C37.118.2, with a PMU at each bus."""
    with until_interrupted():
        if _is_recording(source):
            if (disturbances, simulating) != (Disturbances(), Simulating()):
                raise InputError(f"{source} is a recording, and takes no option of a model.")
            served = _replay(Path(source), serving, reading, duration, channels)
        else:
            if reading != Reading(rate=reading.rate):
                raise InputError(f"{source} is taken for a model, and has no file to be read.")
            served = _simulate(
                source, serving, disturbances, simulating, reading.rate, duration, channels
            )
        return Output(str(served), asdict(served))
    return Output("Stopped.", {"stopped": True})


def capture(
    address: Annotated[
        str, typer.Argument(metavar="ADDRESS", help="tcp://HOST:PORT[/IDCODE], or udp://...")
    ],
    output: Annotated[Path, typer.Option("--output", "-o", metavar="FILE.h5", help="Record here.")],
    duration: Duration = None,
    patience: Patience = None,
    overwrite: Overwrite = False,
) -> Output:
    """Record a stream of IEEE C37.118.2 to HDF5, as it comes."""
    client = harness.stream.Client(address, patience=patience)
    with until_interrupted():
        client.capture(output, duration, overwrite=overwrite)
    counts = client.counts
    if not counts.frames:
        raise harness.RunError(f"Stopped before the first frame from {address}.")
    recording = harness.Recording.load(output)
    said = f"Recorded {counts.frames} frames of {len(recording.channels)} channels in {output}"
    data = {
        "recording": str(output),
        "channels": recording.channels,
        "start": client.start,
        "counts": asdict(counts),
        "notes": recording.provenance["reading"],
    }
    return Output("\n".join([said, *counts.sentences()]), data)


def _is_recording(source: str) -> bool:
    from harness.recording.readers.archives.members import SUFFIXES

    path = Path(source)
    if source in harness.networks() or path.suffix.lower() in (".mo", ".fmu"):
        return False
    if path.suffix.lower() in SUFFIXES:
        return True
    return path.exists() and not (path / "package.mo").exists()


def _replay(
    path: Path,
    serving: Serving,
    reading: Reading,
    duration: float | None,
    channels: list[str] | None,
) -> "Served":
    pieces = harness.Recording.pieces(path, channels=channels or None, **reading.keywords())
    first = next(pieces)  # a bad file is refused before the port opens
    return serving.listen().replay(chain([first], pieces), duration)


def _simulate(
    model: str,
    serving: Serving,
    disturbances: Disturbances,
    simulating: Simulating,
    rate: float | None,
    duration: float | None,
    channels: list[str] | None,
) -> "Served":
    from harness.arrays import check_number
    from harness.files import check_writable

    if rate is not None:
        check_number("--rate", rate, above=0)
    if simulating.output:
        check_writable(simulating.output, simulating.overwrite)
    keywords = simulating.keywords(rate) | disturbances.keywords()
    plant = plant_of(
        model,
        simulating.changes,
        simulating.libraries,
        simulating.channel_map,
        compiler=simulating.compiler,
    )
    return serving.listen().simulate(plant, duration, channels=channels or (), **keywords)
