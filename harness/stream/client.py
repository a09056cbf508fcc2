"""What can be done with a stream: read it, capture it, watch it, and close a loop on it."""

import math
import warnings
from collections.abc import Generator, Iterator
from contextlib import closing
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Any

from harness import names
from harness.arguments import check_path
from harness.arrays import check_number
from harness.c37118.counts import Counts
from harness.c37118.receiver import Block
from harness.errors import HarnessError, InputError, RunError
from harness.files import PathLike
from harness.recording import Recording
from harness.recording.header import COMPLETE, INTERRUPTED
from harness.stream import gathering
from harness.stream.address import Address
from harness.stream.capture import Capture
from harness.stream.messages import encode_commands
from harness.stream.subscription import FIRST_PATIENCE, Subscription

if TYPE_CHECKING:
    from harness.cosim import Controller
    from harness.monitor import Report

MAX_NOTES = 100
"""So many are kept. Later ones are only given as warnings."""


class Client:
    """Reads a PMU or a data concentrator, and reconnects whenever the stream is lost.

    Each method connects when it begins, and disconnects when it ends. Time zero is that of the
    first frame. What happens on the way, such as a loss or a new configuration, is a warning.

    Parameters
    ----------
    address
        ``tcp://HOST:PORT`` or ``udp://HOST:PORT``, followed by ``/IDCODE`` if the device answers
        only to its own. ``tcp://HOST:PORT?data_port=N`` takes the data by UDP on a port of ours.
        ``udp-listen://HOST:PORT`` is an address of ours to which a device sends unasked.
    patience
        Seconds without data after which it gives up with a `RunError`. By default a stream must
        begin within 10 s. It may then pause for the duration that was asked for, or else for ever.

    Examples
    --------
    >>> import threading
    >>> sent = Recording(np.arange(50) / 10, np.full((50, 1), 59.98), ["A.frequency"], units=["Hz"])
    >>> server = Server(0, speed=100, wait=True)
    >>> threading.Thread(target=server.replay, args=[sent]).start()
    >>> recording = Client(server.address).capture("stream.h5", duration=3)
    >>> len(recording), float(recording["A.frequency"][0].round(3))
    (30, 59.98)
    """

    def __init__(self, address: str, *, patience: float | None = None) -> None:
        if patience is not None:
            check_number("patience", min(patience, 1e300), above=0)
        self._address, self._patience = Address.parse(address), patience
        self._notes: list[str] = []
        self._subscription = Subscription(self._address, math.inf, self._note)

    @property
    def counts(self) -> Counts:
        """The frames that were taken and dropped since the latest method began."""
        return self._subscription.receiver.counts

    @property
    def start(self) -> str | None:
        """The clock time of time zero in ISO 8601, once a frame has come."""
        start = self._subscription.receiver.timeline.start
        return start.isoformat() if start else None

    def pieces(self, duration: float | None = None) -> Generator[Recording, None, None]:
        """Read the stream piece by piece, in bounded memory.

        Parameters
        ----------
        duration
            Seconds of the stream's own time. By default it goes on until the stream ends.

        Yields
        ------
        Recording
            About four a second, with a row of NaN for each lost frame. The channels are those of
            the configuration at the time, and ``provenance["rate"]`` is its frames a second.
        """
        reached = 0.0
        with closing(self._subscribe(duration)) as batches:
            for block in gathering.stretches(batches, duration or math.inf):
                description = block.description
                reached = block.time[-1] + 1 / description.configuration.rate
                yield Recording(
                    block.time,
                    block.values,
                    description.channels,
                    units=description.units,
                    provenance=self._provenance() | {"rate": description.configuration.rate},
                )
        if duration and reached < duration * (1 - 1e-4):
            self._note(f"The stream ended after {reached:g} s, of the {duration:g} s asked for.")

    def capture(
        self, path: PathLike, duration: float | None = None, *, overwrite: bool = False
    ) -> Recording:
        """Write the stream to a file as it comes. The file opens also if the process is killed.

        Parameters
        ----------
        path
            An HDF5 file. Channels that a later configuration adds go to ``NAME.2.h5`` beside it.
        duration
            Seconds of the stream's own time. By default it goes on until the stream ends.
        overwrite
            Whether to replace a file that exists.

        Returns
        -------
        Recording
            The file. Its ``provenance["counts"]`` holds the `counts`.
        """
        check_path("path", path)
        files, status = Capture(Path(path), overwrite, self._note), INTERRUPTED
        try:
            with closing(self.pieces(duration)) as pieces:
                for piece in pieces:
                    files.append(piece)
            status = COMPLETE
        except HarnessError as error:
            status = str(error)
            if self.counts.frames and isinstance(error, RunError):
                raise RunError(f"{error} What came before is in {path}.") from error
            raise
        finally:
            notes = self._notes + self.counts.sentences()
            files.close(
                status, self._provenance() | {"reading": notes, "counts": asdict(self.counts)}
            )
        if not self.counts.frames:
            raise RunError(f"{self._address.text} ended before its first frame.")
        return Recording.load(path)

    def watch(
        self,
        channels: names.Patterns | None = None,
        duration: float | None = None,
        *,
        inputs: names.Patterns = (),
        **options: Any,
    ) -> Iterator["Report"]:
        """Follow the modes of the stream, as `monitor.watch` does those of a recording.

        Parameters
        ----------
        channels, inputs
            Those that are measured, by default all, and those of known probes.
        duration
            Seconds of the stream's own time. By default it goes on until the stream ends.
        **options
            Those of `monitor.Tracker`.

        Yields
        ------
        monitor.Report
            Each as soon as it is made. None is kept.
        """
        from harness.stream.watching import reports

        with closing(self.pieces(duration)) as pieces:
            yield from reports(pieces, channels, inputs, options, self._note)

    def control(self, controller: "Controller", duration: float | None = None) -> None:
        """Run a controller on the stream of a `Server`, and send its commands back.

        Parameters
        ----------
        controller
            Any that `simulate` takes. The server must send what it measures, and allow what it
            drives. Its period is a whole number of frames, and its time zero is the first frame's.
        duration
            Seconds of the stream's own time. By default it goes on until the stream ends.

        Raises
        ------
        InputError
            If the server refuses the commands.
        """
        from harness.cosim.arguments import as_controllers
        from harness.stream.control import RemoteLoop

        loop = RemoteLoop(*as_controllers([controller]))
        if controller.drives and not self._address.takes_commands:
            raise InputError(f"{self._address.text} only listens, and so cannot carry commands.")
        with closing(self._subscribe(duration)) as batches:
            for batch in filter(None, batches):
                # Only the newest command is sent, so that one who falls behind does not act late.
                *_, commands = map(loop.commands, batch)
                if batch[-1].time[-1] >= (duration or math.inf):
                    return
                if commands:
                    self._subscription.send(encode_commands(commands), batch[-1].last_frame)

    def _subscribe(self, duration: float | None) -> Generator[list[Block], None, None]:
        if duration is not None:
            check_number("duration", duration, above=0)
        patience = self._patience or max(duration or math.inf, FIRST_PATIENCE)
        self._notes, self._subscription = [], Subscription(self._address, patience, self._note)
        return self._subscription.batches()

    def _provenance(self) -> dict[str, Any]:
        return {"source": self._address.text, "start": self.start, "reading": [*self._notes]}

    def _note(self, text: str) -> None:
        if len(self._notes) < MAX_NOTES:
            self._notes.append(text)
        warnings.warn(text, stacklevel=2)
