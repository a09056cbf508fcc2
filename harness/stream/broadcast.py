"""One run on the wire: frames that leave on time, and answers to the clients' commands."""

import math
import time
import warnings
from collections import deque
from datetime import UTC, datetime

from harness.arrays import Floats
from harness.c37118.configuration_frames import encode_2, encode_3
from harness.c37118.frames import Command, Frame, Kind
from harness.errors import InputError
from harness.stream.listener import Listener, Peer
from harness.stream.messages import END_OF_STREAM, REFUSAL, decode_commands
from harness.stream.packing import Packing
from harness.stream.remote_inputs import RemoteInputs

_BEHIND = 1.0
"""Seconds by which frames may leave late before that is a warning."""
_LONGEST_WAIT = 0.5
"""Seconds in one wait for the sockets. Windows lets no Ctrl-C through during one."""


class Broadcast:
    """Paces the frames of a run. Frame k is stamped k periods after the clock time of the first.

    Attributes
    ----------
    frames
        How many were sent.
    lag
        The most seconds of the clock by which one left late.
    """

    def __init__(
        self,
        listener: Listener,
        packing: Packing,
        inputs: RemoteInputs,
        *,
        idcode: int,
        header: str,
        speed: float,
        waits_for_client: bool,
        delay: float = 0,
    ) -> None:
        self._listener, self._packing, self._inputs = listener, packing, inputs
        self._idcode, self._speed = idcode, speed
        self._rate, self._time_base = packing.configuration.rate, packing.configuration.time_base
        self._delay_steps = round(delay * self._rate)
        self._on_the_way: deque[tuple[int, bytes]] = deque()
        self.frames, self.lag = 0, 0.0

        short = encode_2(packing.configuration)
        fitting = [] if short is None else [short]
        self._answers: dict[int, tuple[Kind, list[bytes]]] = {
            Command.SEND_HEADER: (Kind.HEADER, [header.encode("ascii", "replace")]),
            Command.SEND_CONFIGURATION_1: (Kind.CONFIGURATION_1, fitting),
            Command.SEND_CONFIGURATION_2: (Kind.CONFIGURATION_2, fitting),
            Command.SEND_CONFIGURATION_3: (Kind.CONFIGURATION_3, encode_3(packing.configuration)),
        }
        self._step, self._first_step = 0, math.ceil(time.time() * self._rate)
        while waits_for_client and not any(peer.wants_data for peer in listener.peers):
            listener.serve(_LONGEST_WAIT, self._obey)
        self._first_step = math.ceil(time.time() * self._rate)
        self._began = time.monotonic() + (self._first_step / self._rate - time.time()) / max(
            speed, 1
        )

    @property
    def start(self) -> str:
        """The stamp of time zero, in ISO 8601."""
        return datetime.fromtimestamp(self._first_step / self._rate, UTC).isoformat()

    def step(self, seconds: float, row: Floats | None) -> Floats:
        """Wait for a time of the run, send its row unless it is lost, and give the commands."""
        step = round(seconds * self._rate)
        if row is not None:
            body = self._packing.body(seconds, row)
            self._on_the_way.append((step, self._frame(Kind.DATA, body, step)))
        self._wait(self._began + seconds / self._speed)
        self._step = step
        self._send_until(step - self._delay_steps)
        if self._inputs.allowed:
            self._inputs.release(self._listener.peers)
        return self._inputs.acting(seconds, 1 / self._rate)

    def end(self) -> None:
        """Send what is still on its way, and tell the clients that no more will come."""
        self._send_until(self._step)
        self._listener.broadcast(self._frame(Kind.HEADER, END_OF_STREAM, self._step))
        self._listener.part()

    def _send_until(self, step: int) -> None:
        while self._on_the_way and self._on_the_way[0][0] <= step:
            self._listener.broadcast(self._on_the_way.popleft()[1])
            self.frames += 1

    def _wait(self, due: float) -> None:
        self._listener.serve(0, self._obey)
        while (left := due - time.monotonic()) > 0:
            self._listener.serve(min(left, _LONGEST_WAIT), self._obey)
        if math.isfinite(self._speed):
            if self.lag <= _BEHIND < -left:
                warnings.warn(
                    f"The stream cannot keep a speed of {self._speed:g}, and goes as fast as it "
                    "can. Its stamps are still right.",
                    stacklevel=2,
                )
            self.lag = max(self.lag, -left)

    def _frame(self, kind: Kind, body: bytes, step: int) -> bytes:
        data_rate, steps = self._packing.configuration.data_rate, self._first_step + step
        second, rest = divmod(steps, data_rate) if data_rate > 0 else (-steps * data_rate, 0)
        fraction = round(rest * self._time_base / data_rate)
        return Frame(kind, self._idcode, body, second, fraction).encode()

    def _obey(self, peer: Peer, frame: Frame) -> None:
        """Answer a command, whichever ID code it has: there is only one stream."""
        command = int.from_bytes(frame.body[:2], "big")
        if command in (Command.START, Command.STOP):
            peer.wants_data = command == Command.START
        elif command == Command.EXTENDED:
            self._take_control_command(peer, frame)
        elif command in self._answers:
            kind, bodies = self._answers[command]
            for body in bodies:
                self._listener.send(peer, self._frame(kind, body, self._step))

    def _take_control_command(self, peer: Peer, frame: Frame) -> None:
        stamp = frame.second + frame.fraction / self._time_base
        answered = round(stamp * self._rate) - self._first_step
        age = (self._step - self._delay_steps - answered) / self._rate
        try:
            commands = decode_commands(frame.body)
            self._inputs.take(peer, commands, answered / self._rate, age, self._step / self._rate)
        except InputError as error:
            said = REFUSAL + str(error).encode("ascii", "replace")
            self._listener.send(peer, self._frame(Kind.HEADER, said, self._step))
