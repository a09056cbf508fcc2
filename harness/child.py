"""A Python child process, and objects sent to and from it over its standard streams."""

import contextlib
import os
import pickle
import signal
import subprocess
import sys
import threading
import time
import weakref
from collections.abc import Callable, Mapping
from typing import IO, Any

from harness.errors import RunError


class DiedError(RunError):
    """The process at the other end is gone."""


class Channel:
    """Sends and receives objects."""

    def __init__(self, incoming: IO[bytes], outgoing: IO[bytes]) -> None:
        self._incoming, self._outgoing = incoming, outgoing

    def send(self, message: object) -> None:
        """Send an object. If nobody listens, the next `receive` tells."""
        with contextlib.suppress(BrokenPipeError):
            self._outgoing.write(pickle.dumps(message))
            self._outgoing.flush()

    def receive(self) -> Any:
        """Wait for an object."""
        try:
            return pickle.load(self._incoming)
        except (EOFError, pickle.UnpicklingError):
            raise DiedError(self._cause()) from None

    def _cause(self) -> str:
        return "the parent is gone"


class Child(Channel):
    """Runs ``function(channel)`` in a new process, which ends with this object or this process."""

    def __init__(
        self, function: Callable[[Channel], None], environment: Mapping[str, str] | None = None
    ) -> None:
        code = (
            "import sys; sys.path[:] = sys.argv[2:]; "
            f"from {function.__module__} import {function.__name__} as main; "
            f"from {__name__} import _serve; _serve(main, int(sys.argv[1]))"
        )
        self.process = process = subprocess.Popen(
            [sys.executable, "-c", code, str(os.getpid()), *sys.path],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env={**os.environ, **(environment or {})},
        )
        assert process.stdout
        assert process.stdin
        super().__init__(process.stdout, process.stdin)
        self.stop = weakref.finalize(self, _stop, process)

    def _cause(self) -> str:
        status = self.process.wait()
        return str(signal.strsignal(-status)) if status < 0 else f"exit status {status}"


def _stop(process: "subprocess.Popen[bytes]") -> None:
    """End the input, so that an idle child can clean up, and then make sure."""
    with contextlib.suppress(BrokenPipeError), process:
        assert process.stdin
        try:
            process.stdin.close()
            process.wait(timeout=2)
        except (BrokenPipeError, subprocess.TimeoutExpired):
            process.kill()


def _serve(function: Callable[[Channel], None], parent: int) -> None:
    channel = Channel(os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb"))
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)  # what the work prints must not mix with the messages
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def watch() -> None:
        while os.name != "posix" or os.getppid() == parent:
            time.sleep(0.5)
        time.sleep(2)
        os._exit(1)  # the work is stuck, or it would have seen its input end

    threading.Thread(target=watch, daemon=True).start()
    with contextlib.suppress(DiedError):
        function(channel)
