"""Asking a stream for its configuration and its data, again and again until they come."""

import itertools
import math
import socket
import time
from collections.abc import Callable, Generator, Iterator
from contextlib import closing, suppress

from harness.c37118.configuration import Configuration
from harness.c37118.configuration_frames import SHORT_NAME_BYTES
from harness.c37118.frames import Command, Frame, Kind
from harness.c37118.receiver import Block, Receiver
from harness.errors import InputError, RunError
from harness.stream.address import Address
from harness.stream.messages import END_OF_STREAM, REFUSAL
from harness.stream.transport import Transport

FIRST_PATIENCE = 10.0
"""Seconds within which a stream must begin, so that a wrong address is not tried for ever."""
_FIRST_PATIENCE_UNASKED = 130.0
"""The same for a device that takes no commands. It sends its configuration once a minute."""
_DEFAULT_IDCODE = 1
_TICK = 0.1
"""Seconds after which the caller gets its turn, also if nothing has come."""
_ANSWER_TIME = 1.0
"""Seconds after which a request for a configuration counts as unanswered."""
_SILENCE = 4.0
"""Seconds without data after which a connection counts as dead; frames, if those take longer."""
_RETRY = 0.5
"""Seconds between attempts to connect."""


class Subscription:
    """Keeps a stream flowing. `patience` is how many seconds it may be silent once it has begun."""

    def __init__(self, address: Address, patience: float, on_note: Callable[[str], None]) -> None:
        self.address, self.patience, self.receiver = address, patience, Receiver(on_note)
        self._on_note, self._idcode = on_note, address.idcode
        self._transport: Transport | None = None
        self._heard = time.monotonic()
        self._is_lost = self._has_ended = self._has_configuration_3 = False

    def batches(self) -> Generator[list[Block], None, None]:
        """Yield what has come, which may be nothing, at least ten times a second while connected.

        It ends when our own server says that its run is over.
        """
        self._heard, self._has_ended = time.monotonic(), False
        while True:
            try:
                with closing(Transport(self.address, self.receiver.counts)) as self._transport:
                    yield from self._converse(self._transport)
                cause = ""
            except OSError as error:
                if isinstance(error, socket.gaierror) and not self.receiver.counts.frames:
                    raise InputError(f"{self.address.text}: {error.strerror}.") from error
                cause = error.strerror or str(error)
            finally:
                self._transport, rest = None, self.receiver.interrupt()
            yield rest
            if self._has_ended:
                return
            self._tell_of_loss(cause)
            self._check_patience(cause)
            time.sleep(_RETRY)

    def send(self, body: bytes, stamped_as: Frame | None = None) -> None:
        """Send a command frame. If the connection has failed, the next read finds that out."""
        second, fraction = int(time.time()), 0
        if stamped_as:
            second, fraction = stamped_as.second, stamped_as.fraction
        idcode = _DEFAULT_IDCODE if self._idcode is None else self._idcode
        if self._transport and self.address.takes_commands:
            with suppress(OSError):
                self._transport.send(Frame(Kind.COMMAND, idcode, body, second, fraction))

    def _converse(self, transport: Transport) -> Iterator[list[Block]]:
        """Go through one connection. Commands go singly, since some devices take no two at once."""
        receiver, opened = self.receiver, time.monotonic()
        requests = self._requests()
        asked, is_started, awaits_long_names = -math.inf, False, False
        try:
            while not self._has_ended:
                is_overdue = time.monotonic() - asked > _ANSWER_TIME
                if receiver.wants_configuration:
                    if is_overdue:
                        self._command(next(requests))
                        asked = time.monotonic()
                elif not is_started and (is_overdue or not awaits_long_names):
                    self._command(Command.START)
                    is_started = True

                frames = self._own(transport.receive(_TICK))
                kinds = {frame.kind for frame in frames}
                blocks = receiver.take(frames)
                if Kind.CONFIGURATION_3 in kinds and not receiver.wants_configuration:
                    self._has_configuration_3, awaits_long_names = True, False
                    requests, asked = self._requests(), -math.inf
                elif Kind.CONFIGURATION_2 in kinds and receiver.description:
                    requests, asked = self._requests(), -math.inf
                    if not is_started and _may_be_cut(receiver.description.configuration):
                        self._command(Command.SEND_CONFIGURATION_3)
                        asked, awaits_long_names = time.monotonic(), True
                if blocks:
                    self._hear()
                yield blocks
                self._check_silence(opened)
        finally:
            if is_started:
                self._command(Command.STOP)  # over UDP, nothing else would stop the frames

    def _requests(self) -> Iterator[Command]:
        """Give the requests to try in turn. Configuration 3 is optional, and 2 may be too small."""
        order = [Command.SEND_CONFIGURATION_2, Command.SEND_CONFIGURATION_3]
        return itertools.cycle(order[::-1] if self._has_configuration_3 else order)

    def _command(self, command: Command) -> None:
        self.send(command.to_bytes(2, "big"))

    def _own(self, frames: list[Frame]) -> list[Frame]:
        """Keep this stream's frames. Without an ID code, the first configuration chooses it."""
        configurations = (Kind.CONFIGURATION_2, Kind.CONFIGURATION_3)
        if self.address.idcode is None and (self._is_lost or not self.receiver.description):
            self._idcode = next(
                (f.idcode for f in frames if f.kind in configurations), self._idcode
            )
        own = [frame for frame in frames if self._idcode in (None, frame.idcode)]
        for header in (frame.body for frame in own if frame.kind is Kind.HEADER):
            self._has_ended |= header == END_OF_STREAM
            if header.startswith(REFUSAL):
                said = header.removeprefix(REFUSAL).decode(errors="replace")
                raise InputError(f"{self.address.text} refuses the commands: {said!r}")
        return own

    def _hear(self) -> None:
        if self._is_lost:
            self.receiver.counts.reconnections += 1
            self._on_note(f"The stream is back after {time.monotonic() - self._heard:.1f} s.")
        self._heard, self._is_lost = time.monotonic(), False

    def _check_silence(self, opened: float) -> None:
        if time.monotonic() - max(self._heard, opened) <= _SILENCE * self._slowness():
            return
        if not self.receiver.wants_configuration:
            cause = "it sends no data"
        elif self.receiver.fault:
            cause = self.receiver.fault
        elif self.address.takes_commands and self.address.idcode is None:
            cause = "it sends no configuration. It may need its ID code, as in tcp://HOST:PORT/7"
        else:
            cause = "it sends no configuration"
        if self.address.takes_commands:
            raise TimeoutError(cause)
        self._tell_of_loss(cause)
        self._check_patience(cause)

    def _tell_of_loss(self, cause: str) -> None:
        if self.receiver.counts.frames and not self._is_lost:
            self._is_lost = True
            self._on_note(f"Lost the stream after {self.receiver.counts.frames} frames: {cause}.")

    def _check_patience(self, cause: str) -> None:
        patience = self.patience
        if not self.receiver.counts.frames:
            first = FIRST_PATIENCE if self.address.takes_commands else _FIRST_PATIENCE_UNASKED
            patience = min(first * self._slowness(), patience)
        if time.monotonic() - self._heard > patience:
            raise RunError(f"Nothing came from {self.address.text} for {patience:.0f} s: {cause}.")

    def _slowness(self) -> float:
        """Give the seconds between frames, if they are more than one."""
        description = self.receiver.description
        return max(1 / description.configuration.rate, 1) if description else 1


def _may_be_cut(configuration: Configuration) -> bool:
    """Tell whether a name fills its field, but for a last blank."""
    return any(
        len(name) >= SHORT_NAME_BYTES - 1
        for station in configuration.stations
        for name in [station.name, *(each.name for each in station.phasors + station.analogs)]
    )
