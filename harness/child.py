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

ONE_THREAD = dict.fromkeys(
    ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"), "1"
)
"""The environment in which each BLAS uses one thread, and so always adds in the same order."""

_DEAD_PIPE = (OSError, ValueError)
"""A pipe without a reader gives EPIPE, or EINVAL on Windows. One that we closed is a ValueError."""
_GRACE_SECONDS = 2
"""The time in which a child whose input has ended may clean up."""
_WINDOWS_EXCEPTIONS = 0xC0000000
"""From here on, an exit status on Windows is the code of a crash, and is known in hexadecimal."""


class DiedError(RunError):
    """The process at the other end is gone."""


class Channel:
    """Sends and receives objects."""

    def __init__(self, incoming: IO[bytes], outgoing: IO[bytes]) -> None:
        self._incoming, self._outgoing = incoming, outgoing

    def send(self, message: object) -> None:
        """Send an object. If nobody listens, the next `receive` tells."""
        content = pickle.dumps(message)
        with contextlib.suppress(*_DEAD_PIPE):
            self._outgoing.write(content)
            self._outgoing.flush()

    def receive(self) -> Any:
        """Wait for an object."""
        try:
            return pickle.load(self._incoming)
        except (EOFError, pickle.UnpicklingError):
            raise DiedError(self._cause()) from None
        except ValueError:
            if not self._incoming.closed:
                raise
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

    def was_killed(self) -> bool:
        """Tell whether the process, which has ended, was killed from outside and did not crash."""
        status = self.process.wait()
        if sys.platform == "win32":
            return status in (1, signal.SIGTERM)  # as taskkill and os.kill leave it
        return -status in (signal.SIGTERM, signal.SIGKILL)

    def _cause(self) -> str:
        status = self.process.wait()
        if status < 0:
            return str(signal.strsignal(-status))
        return (
            f"exit status 0x{status:X}"
            if status >= _WINDOWS_EXCEPTIONS
            else f"exit status {status}"
        )


def _stop(process: "subprocess.Popen[bytes]") -> None:
    """End the input, so that an idle child can clean up, and then make sure."""
    with contextlib.suppress(*_DEAD_PIPE), process:
        assert process.stdin
        try:
            process.stdin.close()
            process.wait(timeout=_GRACE_SECONDS)
        except (*_DEAD_PIPE, subprocess.TimeoutExpired):
            process.kill()


def _wait_for_end(parent: int) -> None:
    if sys.platform == "win32":  # there, a process keeps the number of a parent that has ended
        import _winapi

        with contextlib.suppress(OSError):  # it has ended already
            handle = _winapi.OpenProcess(_winapi.SYNCHRONIZE, False, parent)
            _winapi.WaitForSingleObject(handle, _winapi.INFINITE)
    else:
        while os.getppid() == parent:
            time.sleep(0.5)


def _serve(function: Callable[[Channel], None], parent: int) -> None:
    channel = Channel(os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb"))
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)  # what the work prints must not mix with the messages
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def watch() -> None:
        _wait_for_end(parent)
        time.sleep(_GRACE_SECONDS)
        os._exit(1)  # the work is stuck, or it would have seen its input end

    threading.Thread(target=watch, daemon=True).start()
    with contextlib.suppress(DiedError):
        function(channel)
