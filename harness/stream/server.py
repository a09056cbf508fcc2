"""A network or a recording that stands in for a data concentrator."""

import ipaddress
import itertools
import math
import os
import warnings
from collections.abc import Iterable, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from harness import names
from harness.arguments import check_kind, check_one_or_more
from harness.arrays import Floats, check_number
from harness.c37118.configuration import Format
from harness.c37118.frames import LARGEST_IDCODE
from harness.cosim import Plant, Pmu, simulate
from harness.cosim.controllers import BRIDGED, UNLIMITED, Limits
from harness.errors import InputError
from harness.files import PathLike
from harness.recording import Recording
from harness.stream.address import LARGEST_PORT
from harness.stream.broadcast import Broadcast
from harness.stream.listener import Listener
from harness.stream.packing import NUMBERS, Packing, data_rate
from harness.stream.plant_feed import Wire, homes, streamed_channels
from harness.stream.remote_inputs import RemoteInputs
from harness.tables import Table, Tabular

if TYPE_CHECKING:
    from harness.cosim.events import Event
    from harness.cosim.sources import Source

USUAL_PORT = 4712
LONGEST_RUN = 1e6
"""Seconds, or 11.5 days. Much later, a float no longer tells the loop's instants apart."""


@dataclass(frozen=True, repr=False)
class Served(Tabular):
    """How the run of a `Server` went.

    Attributes
    ----------
    start
        The stamp of the run's time zero, in ISO 8601.
    frames
        Data frames that were sent, or would have been to any client.
    lag
        The most seconds of the clock by which a frame left late.
    clients, cut_off
        How many connected, and how many of those were too slow.
    commands, late_commands
        Control commands that were obeyed, and those that came too late for that.
    delay, longest_delay
        The age of the frame that an acting command had answered, in seconds of the run: its mean
        and its largest over all steps. It is what `Pmu` calls a delay. NaN if no command acted.

    Examples
    --------
    >>> served = Server(0, speed=100).simulate(Plant("kundur"), 1, dt=0.1)
    >>> served.frames, served.clients
    (11, 0)
    """

    start: str
    frames: int
    lag: float
    clients: int
    cut_off: int
    commands: int
    late_commands: int
    delay: float
    longest_delay: float

    def table(self) -> Table:
        """Give the counts and the delays."""
        rows = [
            ("frames", str(self.frames)),
            ("latest frame, ms", f"{1000 * self.lag:.1f}"),
            ("clients", str(self.clients)),
            ("cut off as too slow", str(self.cut_off)),
        ]
        if self.commands or self.late_commands:
            rows += [
                ("commands", str(self.commands)),
                ("commands too late", str(self.late_commands)),
                ("mean delay, ms", f"{1000 * self.delay:.1f}"),
                ("longest delay, ms", f"{1000 * self.longest_delay:.0f}"),
            ]
        return Table(("the stream", "had"), rows)


class Server:
    """Listens from now on, and serves one run: `simulate` or `replay`. Then it closes.

    The protocol has no authentication and no encryption. Whoever reaches the port gets the data,
    and can drive the inputs that are allowed.

    Parameters
    ----------
    port
        With 0 the system chooses a free one, and `address` tells which.
    host
        The address of this machine to listen on. By default only its own programs can connect.
    udp
        Whether to take clients over UDP too, on the port of the same number.
    speed
        Seconds of the run in a second of the clock. It may be infinite.
    wait
        Whether the run begins only when a client asks for data.
    idcode
        That of the stream. The PMUs are numbered from 1.
    numbers
        ``"mixed"`` sends floating-point phasors, and the frequency in whole mHz, which all clients
        read. With ``"float"`` or ``"integer"``, both are of that kind.
    rectangular
        Whether phasors are sent as real and imaginary parts, and not as magnitudes and angles.

    Attributes
    ----------
    address
        For a `Client`, such as ``tcp://127.0.0.1:4712``.

    Examples
    --------
    >>> server = Server(0, speed=100)
    >>> server.simulate(Plant("kundur"), 1, sources=[LoadNoise(0.01)]).frames
    51
    """

    def __init__(
        self,
        port: int = USUAL_PORT,
        *,
        host: str = "127.0.0.1",
        udp: bool = False,
        speed: float = 1,
        wait: bool = False,
        idcode: int = 1,
        numbers: Literal["mixed", "float", "integer"] = "mixed",
        rectangular: bool = False,
    ) -> None:
        for name, value, most in (("port", port, LARGEST_PORT), ("idcode", idcode, LARGEST_IDCODE)):
            check_kind(name, value, int)
            check_number(name, value, least=0, most=most)
        check_number("speed", 1 if speed == math.inf else speed, above=0)
        check_kind("host", host, str)
        if numbers not in NUMBERS:
            raise names.unknown("kind of numbers", str(numbers), NUMBERS)
        self._format = NUMBERS[numbers] | (Format(0) if rectangular else Format.POLAR)
        self._pace: dict[str, Any] = {"idcode": idcode, "speed": speed, "waits_for_client": wait}
        self._listener, self._is_used = Listener(host, port, udp), False
        bound = self._listener.host
        self.address = f"tcp://{f'[{bound}]' if ':' in bound else bound}:{self._listener.port}"
        if not ipaddress.ip_address(bound).is_loopback:
            warnings.warn(
                f"Other machines can reach {self.address}, and the protocol has no authentication.",
                stacklevel=2,
            )

    def simulate(
        self,
        plant: Plant,
        duration: float | None = None,
        *,
        dt: float = 0.02,
        sources: Sequence["Source"] = (),
        events: Sequence["Event"] = (),
        pmu: Pmu | None = None,
        seed: int = 0,
        channels: names.Patterns = (),
        allow: names.Patterns = (),
        limits: Limits = UNLIMITED,
        hold: float = BRIDGED,
        log: PathLike | None = None,
        overwrite: bool = False,
    ) -> Served:
        """Run a plant, with a PMU at each bus that sends its voltage phasor and its frequency.

        Parameters
        ----------
        plant, sources, events, seed
            As for `harness.simulate`, which gives the same run while no command acts.
        duration
            Seconds of the run; by default 11.5 days.
        dt
            Seconds between frames. A second must hold a whole number of them.
        pmu
            Noise, lost frames, and one delay without jitter, which is rounded to whole frames.
        channels
            Further variables to send as analog values, such as ``"G*.speed"``.
        allow
            The inputs to which clients may add commands. By default there is none.
        limits
            The lowest and the highest command, each one number or one for each allowed input.
        hold
            Seconds of the run for which a command acts if no newer one comes.
        log, overwrite
            An HDF5 file for the outputs, the channels that are sent and the inputs, and whether it
            may replace one.

        Returns
        -------
        Served
            The counts of frames and commands, and the delay round the loop.
        """
        with closing(self._take_listener()) as listener:
            check_kind("plant", plant, Plant)
            check_kind("pmu", pmu := pmu or Pmu(), Pmu)
            check_number("dt", dt, above=0)
            check_number("hold", hold, least=dt if allow else 0)
            data_rate(dt)
            if not isinstance(delay := pmu.delay, int | float) or pmu.jitter:
                raise InputError("A stream's frames hold all PMUs: give one delay, and no jitter.")
            inputs = RemoteInputs(plant.select_inputs(allow), limits, hold)
            units = streamed_channels(plant, channels)
            sent = list(units)

            def begin(first: Floats) -> Broadcast:
                packing = Packing(
                    sent, [*units.values()], first[None], dt, self._format, homes=homes(plant)
                )
                header = f"Simulated: {plant.name}, by grid-harness. Magnitudes are per unit."
                return Broadcast(
                    listener, packing, inputs, header=header, delay=delay, **self._pace
                )

            wire = Wire(sent, inputs.allowed, dt, begin)
            simulate(
                plant,
                LONGEST_RUN if duration is None else duration,
                dt=dt,
                sources=sources,
                events=events,
                controllers=[wire],
                pmu=replace(pmu, delay=0),
                seed=seed,
                channels=[*plant.outputs, *sent] if log else sent,
                log=log or os.devnull,
                overwrite=overwrite,
            )
            if wire.broadcast is None:
                raise InputError("Every frame was lost, so nothing was sent.")
            return self._end(wire.broadcast, inputs, dt)

    def replay(
        self, recording: Recording | Iterable[Recording], duration: float | None = None
    ) -> Served:
        """Send a recording as if it were measured now.

        ``X.voltage`` with ``X.phase``, ``X.current`` with ``X.current_phase``, and ``X.frequency``
        are sent as a PMU's phasors and frequency. All other channels are analog values, and a
        `Client` gives them their names and units again.

        Parameters
        ----------
        recording
            A whole one, or its pieces, as from `Recording.pieces`. It must be evenly sampled.
        duration
            Seconds to send; by default all.

        Returns
        -------
        Served
            The counts of frames and clients.
        """
        with closing(self._take_listener()) as listener:
            check_one_or_more("recording", recording, Recording)
            if duration is not None:
                check_number("duration", duration, above=0)
            pieces = iter([recording] if isinstance(recording, Recording) else recording)
            if (first := next(pieces, None)) is None:
                raise InputError("There is no piece of a recording to replay.")
            dt, inputs = first.dt, RemoteInputs((), UNLIMITED, 0)
            packing = Packing(first.channels, first.units, first.values, dt, self._format)
            header = "A recording, replayed by grid-harness."
            broadcast = Broadcast(listener, packing, inputs, header=header, **self._pace)
            rows = (
                each
                for piece in itertools.chain([first], pieces)
                for each in zip((piece.time - first.time[0]).tolist(), piece.values, strict=True)
            )
            for time, row in rows:
                if time > (duration or math.inf) + dt / 2:
                    break
                broadcast.step(time, None if np.isnan(row).all() else row)
            return self._end(broadcast, inputs, dt)

    def close(self) -> None:
        """Stop listening, without a run."""
        self._is_used = True
        self._listener.close()

    def _take_listener(self) -> Listener:
        if self._is_used:
            raise InputError("A server serves one run, and this one is closed. Make another.")
        self._is_used = True
        return self._listener

    def _end(self, broadcast: Broadcast, inputs: RemoteInputs, dt: float) -> Served:
        broadcast.end()
        delays = inputs.delays
        mean = np.average([*delays], weights=[*delays.values()]) if delays else math.nan
        return Served(
            broadcast.start,
            broadcast.frames,
            broadcast.lag,
            self._listener.connections,
            self._listener.cut_off,
            inputs.taken,
            inputs.late,
            float(mean) * dt,
            max(delays, default=math.nan) * dt,
        )
